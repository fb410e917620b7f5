"""The bundled data is read without checks, so it is checked here."""

import csv

import pandas as pd
import pytest

from grilse import inputs
from grilse._paths import DATA
from grilse.documents import DOCUMENTS
from grilse.inputs._schema import TABLES

FOLDERS = ["common", *DOCUMENTS]
FILES = [
    path
    for folder in FOLDERS
    for path in sorted((DATA / folder).glob("*.csv"))
    if path.name != "spellings.csv"
]


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_each_row_fits_its_table_and_names_its_source(path):
    rivers = {row["river"] for row in rows_of(DATA / "common" / "spellings.csv")}
    for row in rows_of(path):
        assert set(row) <= set(TABLES[path.stem].columns)
        assert row["source"], row
        assert row.get("note") or row.get("origin") != "repaired", row
        assert not row.get("river") or row["river"] in rivers, row


@pytest.mark.parametrize("document", DOCUMENTS)
def test_the_checking_reader_accepts_each_file_and_reads_the_same_values(document):
    quick = inputs.load(document)
    for path in (DATA / document).glob("*.csv"):
        checked = inputs.load([], data=path)
        columns = list(TABLES[path.stem].columns)
        tables = (getattr(records, path.stem)[columns] for records in (checked, quick))
        pd.testing.assert_frame_equal(*tables, obj=path.name)


@pytest.mark.slow
def test_more_is_removed_than_counted_only_where_96_106_prints_no_section():
    with pytest.raises(inputs.DataError) as refusal:
        inputs.load([], data=[DATA / document for document in DOCUMENTS])
    assert [(p.river, p.year) for p in refusal.value.problems if p.severity == "error"] == [
        ("Terra Nova River", 1982),
        ("Northeast River (Placentia)", 1981),
        ("Northeast River (Placentia)", 1982),
    ]


def test_a_table_with_no_rows_still_has_its_columns_and_types():
    nothing = inputs.load([])
    assert list(nothing.counts.dtypes.astype(str).items())[:6] == [
        ("river", "str"),
        ("year", "int64"),
        ("small", "float64"),
        ("large", "float64"),
        ("total", "float64"),
        ("status", "str"),
    ]
    assert nothing.biology["year"].dtype == "Int64"
    assert nothing.daily_counts["date"].dt.year.empty


def test_the_newest_document_wins_and_the_change_is_listed():
    brook = inputs.load().river("Middle Brook")
    assert brook.returns.set_index("year").at[1994, "small"] == 1751
    changed = brook.replaced.query("table == 'returns' and year == 1994 and column == 'small'")
    assert changed[["old", "new", "old_layer", "new_layer", "by_user"]].to_numpy().tolist() == [
        [1844, 1751, "97/117", "2009/044", False]
    ]


def test_changing_a_table_does_not_change_the_next_load():
    records = inputs.load("gander")
    counts, before = records.counts, records.counts["small"].sum()
    counts.loc[:, "small"] = 0
    assert inputs.load("gander").counts["small"].sum() == records.counts["small"].sum() == before
