"""Tables fit their page and pages are filled, whatever the report holds."""

import string
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from grilse.build.export import columns
from grilse.build.export.pages import HEIGHT, Piece, paginate

RULER = columns.Ruler(dict.fromkeys(string.printable + "†", 0.5))
quick = settings(max_examples=120, deadline=None, derandomize=True)


def table(headers, rows):
    return {
        "headers": [{"group": g, "label": label, "align": "right"} for g, label in headers],
        "rows": [{"style": "body", "cells": cells} for cells in rows],
    }


@quick
@given(st.data(), st.integers(1, 24))
def test_every_column_is_shown_within_the_page(data, count):
    words = st.text("ab 1", max_size=70)
    headers = [(data.draw(st.sampled_from(["", "A", "B c d"])), f"c{n}") for n in range(count)]
    rows = [[str(year), *(data.draw(words) for _ in headers[1:])] for year in (1995, 1996)]
    parts = columns.fit(table(headers, rows), 468, RULER)
    assert [h["label"] for p in parts for h in p.headers[1:]] == [name for _, name in headers[1:]]
    for part in parts:
        assert part.headers[0]["label"] == "c0"
        assert sum(part.outer_widths) * part.size <= 468.001
        for row in part.rows:
            for cell, width in zip(row["cells"], part.widths, strict=True):
                lines = RULER.wrap(cell, width)
                assert max(map(RULER.width, lines)) <= width + 1e-5
                assert "".join(lines).replace(" ", "") == cell.replace(" ", "")


def test_a_split_keeps_groups_whole_and_repeats_what_names_a_row():
    headers = [("", "River"), ("", "Year"), *((f"G{n // 4}", "n") for n in range(16))]
    rows = [["Gander", str(year), *["12,345"] * 16] for year in range(1990, 1996)]
    parts = columns.fit(table(headers, rows), 468, RULER)
    assert [columns.groups(part.headers) for part in parts] == [
        [("", 2), ("G0", 4), ("G1", 4)],
        [("", 2), ("G2", 4), ("G3", 4)],
    ]


def test_only_the_mark_after_a_number_hangs():
    cells = ["(404)", "1,200†", "44", "12 (3–15)", "Eggs (millions)", "1\u202f200,5†"]
    assert [columns.hanging_mark(cell) for cell in cells] == [")", "†", "", "", "", "†"]


def piece(kind, size, name=0):
    content = {"name": name, "level": 2}
    if kind == "table":
        rows = (13,) * (size // 6 + 1)
        return Piece(kind, content, 50, rows=rows, fixed_overleaf=(45,) * len(rows), notes=12)
    if kind == "figure":
        return Piece(kind, content, 30, picture=size)
    return Piece(kind, content, 15 if kind == "heading" else size / 4)


def order(pieces):
    return [[p.content["name"] for p in page.pieces] for page in paginate(pieces)]


def test_text_moves_up_past_a_figure_that_does_not_fit():
    text = [piece("text", 600, name) for name in "abcd"]
    assert order([*text[:2], piece("figure", 570, "F"), *text[2:]]) == [list("abcd"), ["F"]]


def test_a_table_is_divided_sooner_than_let_into_the_next_section():
    opening = [piece("text", 600, name) for name in "ab"]
    section = [piece("heading", 0, "H"), *(piece("text", 600, name) for name in "cd")]
    assert order([*opening, piece("table", 180, "T"), *section]) == [list("abT"), list("THcd")]


def test_a_paragraph_stays_with_the_equation_that_it_introduces():
    # The page has room for the paragraph, but not for its equation too.
    above = [piece("text", 1140, name) for name in "ab"]
    equation = Piece("whole", {"name": "E"}, 40, introduced=True)
    assert order([*above, piece("text", 160, "c"), equation]) == [list("ab"), list("cE")]


def test_a_table_is_turned_only_where_that_leaves_no_gap():
    halves = (piece("table", 100, "left"), piece("table", 100, "right"))
    wide = Piece("table", {"name": "wide"}, 50, rows=(13,) * 25, upright=halves)
    text = [piece("text", 600, name) for name in "abcd"]
    assert order([text[0], wide, *text[1:]]) == [list("abcd"), ["wide"]]
    assert order([text[0], wide]) == [["a", "left", "right"], ["right"]]


@quick
@given(
    st.lists(
        st.tuples(st.sampled_from(["heading", "text", "table", "figure"]), st.integers(60, 576)),
        max_size=30,
    )
)
def test_nothing_is_lost_or_reordered_or_stranded(plan):
    pieces = [piece(kind, size, n) for n, (kind, size) in enumerate([*plan, ("text", 60)])]
    pages = paginate(pieces)
    placed = [each for page in pages for each in page.pieces]
    for kinds in (("heading", "text"), ("table",), ("figure",)):
        names = [p.content["name"] for p in placed if p.kind in kinds and not p.continued]
        assert names == [p.content["name"] for p in pieces if p.kind in kinds]
    rows = Counter(p.content["name"] for p in placed for _ in p.rows)
    assert rows == Counter(p.content["name"] for p in pieces for _ in p.rows)
    for page in (page for page in pages if page.pieces):
        assert page.pieces[-1].kind != "heading"
        assert page.used <= HEIGHT or page.pieces[-1].kind == "text"
