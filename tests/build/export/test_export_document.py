"""What a notebook's cells become, and the files written from them."""

import base64
import io
import json
import subprocess
import sys

import pandas as pd
import pytest
from nbformat import v4
from PIL import Image

from grilse.build.export import describe, document, write_report
from grilse.errors import InputError


def kinds(draft):
    return [item["kind"] for item in document.read(draft.notebook).body]


def headings(draft):
    return [(h["level"], h["text"]) for h in document.read(draft.notebook).all("heading")]


def png(width, height):
    picture = io.BytesIO()
    Image.new("RGB", (width, height), "red").save(picture, "png")
    return base64.b64encode(picture.getvalue()).decode()


def test_an_optional_cell_stays_only_if_its_code_shows_something(draft):
    warning = v4.new_output("stream", name="stderr", text="FutureWarning")
    draft.markdown("## Smolts", "optional").code().code(warning)
    draft.markdown("## Angling", "optional").code().say("Anglers fished.")
    draft.markdown("## How to run this", "notebook-only")
    draft.markdown("## Tagging", "optional").block("record", results="", provenance={}, headline={})
    assert headings(draft) == [(2, "Angling")]
    assert kinds(draft) == ["heading", "paragraph"]


def test_an_optional_heading_stays_for_a_subsection_or_a_remark(draft):
    draft.markdown("## Days", "optional").markdown("Repairs.", "optional").code()
    draft.markdown("### Timing", "optional").markdown("Medians.", "optional").markdown("Mine.")
    draft.say("Early.").markdown("### Season", "optional").code()
    draft.markdown("## Nets", "optional").markdown("I saw one.").code()
    assert headings(draft) == [(2, "Days"), (3, "Timing"), (2, "Nets")]
    prose = [item["html"].strip() for item in document.read(draft.notebook).all("prose")]
    assert prose == ["<p>Medians.</p>", "<p>Mine.</p>", "<p>I saw one.</p>"]


def test_a_hash_in_a_code_fence_is_no_heading_and_levels_have_no_gaps(draft):
    draft.markdown("### First\n```\n## not one\n```\n#### Second\n## Third")
    assert headings(draft) == [(2, "First"), (3, "Second"), (2, "Third")]


def test_an_equation_leaves_its_paragraph_and_gives_up_its_tag(draft):
    draft.markdown("Spawners are\n$$S = R\n- C \\tag{3a}$$\nwhere $C$ is catch.")
    before, equation, after = document.read(draft.notebook).body
    assert before["html"].startswith("<p>Spawners are") and "<math" not in before["html"]
    assert equation["number"] == "3a"
    assert "<mi>C</mi>" in equation["html"] and "tag" not in equation["html"]
    assert after["html"].startswith("<p>where <math")


@pytest.mark.parametrize("dollars", ["", "$$"])
def test_a_latex_environment_is_an_equation_as_in_jupyter(draft, dollars):
    draft.markdown(
        f"So\n{dollars}\\begin{{equation}}\na = b\n\\end{{equation}}{dollars}\n\nand $c$."
    )
    assert kinds(draft) == ["prose", "equation", "prose"]


def test_mathematics_that_cannot_be_set_is_refused_once_with_its_cell_and_cause(draft):
    draft.code().notebook.cells[-1].metadata.tags = ["injected-parameters"]
    with pytest.raises(InputError) as refusal:
        document.read(draft.markdown("## Rates\n$x$ and $\\fracc{a}{b}$").notebook)
    assert str(refusal.value) == (
        r"In cell 2 (## Rates), the formula $\fracc{a}{b}$ cannot be set: "
        r"unexpected control sequence \fracc."
    )


def test_a_reference_to_nothing_is_refused(draft):
    with pytest.raises(InputError, match="'eggs'"):
        document.read(draft.say("See ", ref="eggs").notebook)


def test_a_notebook_not_run_to_its_end_is_refused(draft):
    fresh = v4.new_code_cell("1 + 1")
    with pytest.raises(InputError, match=r"The notebook has not been run.*Run All"):
        document.read(v4.new_notebook(cells=[v4.new_markdown_cell("## A"), fresh]))
    draft.notebook.cells.append(fresh)
    with pytest.raises(InputError, match="Cell 2 of the notebook has not been run"):
        document.read(draft.notebook)
    draft.code(v4.new_output("error", ename="KeyError", evalue="'small'", traceback=[]))
    with pytest.raises(InputError, match=r"stopped at cell 3 \(KeyError: 'small'\)"):
        document.read(draft.notebook)


def test_a_users_dataframe_becomes_a_table(draft):
    frame = pd.DataFrame(
        [[404, None, "=1+1"], [512, 7.5, "<b>"]],
        index=pd.MultiIndex.from_product([["Gander"], [1995, 1996]], names=["river", "year"]),
        columns=pd.MultiIndex.from_tuples([("Count", "small"), ("Count", "large"), ("note", "")]),
    )
    (table,) = document.read(draft.display({"text/html": frame._repr_html_()}).notebook).body
    assert [(h["group"], h["label"]) for h in table["headers"]] == [
        ("", "river"), ("", "year"), ("Count", "small"), ("Count", "large"), ("", "note"),
    ]  # fmt: skip
    assert [row["cells"] for row in table["rows"]] == [
        ["Gander", "1995", "404", "", "=1+1"],
        ["Gander", "1996", "512", "7.5", "<b>"],
    ]
    assert "Gander,1995,404,,'=1+1\n" in table["csv"]


def test_other_ordinary_outputs_are_kept_but_not_a_plotting_calls_leftover(draft, tmp_path):
    draft.display({"text/plain": "[<matplotlib.lines.Line2D at 0x7f>]"})
    draft.display({"image/png": png(2000, 500), "text/plain": "<Figure>"})
    draft.markdown("![Fence](attachment:a.png)", attachments={"a.png": {"image/png": png(9, 9)}})
    draft.display({"text/markdown": "**Bold**"}).display({"text/plain": "42"})
    draft.code(v4.new_output("stream", name="stdout", text="\x1b[31mprinted\x1b[0m\n"))
    assert kinds(draft) == ["figure", "figure", "prose", "printed", "printed"]
    write_report(draft.notebook, tmp_path, ["html", "pdf", "docx"])
    wide = Image.open(tmp_path / "figures" / "figure.png")
    assert (wide.size, wide.getpixel((600, 150))[:3]) == ((1300, 325), (255, 0, 0))
    assert "<pre>printed</pre>" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_reports_folder(draft, tmp_path):
    record = {
        "results": "river,value\nÀ,1\n",
        "provenance": {"seed": 1},
        "headline": {"year": 1996},
    }
    draft.counts("counts", 2, 2).counts("../counts", 2, 2).figure("returns").block(
        "record", **record
    )
    folder = tmp_path / "new"
    write_report(draft.notebook, folder, ["pdf"])
    assert sorted(path.relative_to(folder).as_posix() for path in tmp_path.rglob("*.*")) == [
        "figures/returns.png", "figures/returns.svg", "provenance.json", "report.pdf",
        "results.csv", "tables/counts-2.csv", "tables/counts.csv",
    ]  # fmt: skip
    assert (folder / "results.csv").read_bytes() == record["results"].encode()
    assert (folder / "tables" / "counts.csv").read_bytes() == b"year,small\n1996,23946.5\n"
    assert json.loads((folder / "provenance.json").read_bytes()) == {"seed": 1}
    lettering = Image.open(folder / "figures" / "returns.png").convert("L").crop((0, 0, 300, 70))
    assert lettering.getextrema()[0] < 50
    assert describe(draft.notebook) == {"title": "Salmon of Any Brook", "headline": {"year": 1996}}


def test_the_front_page_loads_no_heavy_library(tmp_path):
    script = (
        "import sys; from grilse.build.export import write_index; write_index(sys.argv[1], []);"
        "print(*{'pandas', 'matplotlib', 'nbconvert', 'typst'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path]).split() == []
    assert "Research Document 97/41" in (tmp_path / "index.html").read_text(encoding="utf-8")
