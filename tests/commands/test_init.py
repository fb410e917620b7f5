import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from grilse import inputs, scorecard
from grilse._paths import DATA, NOTEBOOKS
from grilse.cli import main


def init(folder):
    return CliRunner().invoke(main, ["init", str(folder)])


def test_the_folder_has_the_notebooks_and_an_example_marked_as_one(tmp_path):
    assert init(tmp_path / "new" / "work").exit_code == 0
    folder = tmp_path / "new" / "work"
    copy = folder / "notebooks" / "river.ipynb"
    assert copy.read_bytes() == (NOTEBOOKS / "river.ipynb").read_bytes()
    example = inputs.load([], data=folder / "example")
    assert example.river_names == ["Example Brook", "Imaginary River", "Pretend Brook"]
    assert example.warnings + example.notices == []
    assert {note for rows in example.given.values() for note in rows["note"]} == {"Made-up example"}


@pytest.mark.slow
def test_the_example_gives_a_full_report_with_nothing_to_warn_of():
    report = scorecard.run_notebook("river", river="Example Brook", data=str(DATA / "example"))
    warnings = [block["spans"][0]["text"] for block in report.blocks if block["kind"] == "warning"]
    assert [text for text in warnings if "not a management decision" not in text] == []
    assert report.blocks[-1]["headline"]["wanted"] == []
    assert {"largest_catch", "smolt_survival"} <= set(report.results["quantity"])


def test_nothing_is_overwritten_and_what_is_missing_is_restored(tmp_path):
    init(tmp_path)
    edited, deleted = tmp_path / "notebooks" / "river.ipynb", tmp_path / "data" / "template.xlsx"
    edited.write_text("mine")
    deleted.unlink()
    assert "Wrote 1 of" in init(tmp_path).output
    assert edited.read_text() == "mine"
    assert deleted.exists()


def test_a_filled_in_template_is_read_without_remark(tmp_path):
    init(tmp_path)
    template = tmp_path / "data" / "template.xlsx"
    book = load_workbook(template)
    assert any("Unit: kg" in cell.value for cell in book["biology"][2])
    book["counts"].append(["Any Brook", 2020, 120, 8])
    book["rivers"].append(["Any Brook", "14A"])
    book.save(template)
    records = inputs.load([], data=template.parent)
    assert records.counts[["year", "small", "large"]].to_numpy().tolist() == [[2020, 120, 8]]
    assert records.river("Any Brook").facts["sfa"] == "14A"
    assert records.warnings + records.notices == []


def test_a_folder_that_cannot_be_made_is_bad_input(tmp_path):
    (tmp_path / "file").touch()
    result = init(tmp_path / "file" / "work")
    assert result.exit_code == 2
    assert "cannot be written" in result.output
