import pytest
from click.testing import CliRunner

from grilse.cli import main


@pytest.fixture
def check(tmp_path):
    def run(text, *options):
        (tmp_path / "counts.csv").write_text(text, encoding="utf-8")
        return CliRunner().invoke(main, ["check", str(tmp_path / "counts.csv"), *options])

    return run


def test_errors_exit_2_and_are_listed_with_the_warnings(check):
    result = check("river,year,small\nGandr River,2010,-1\nGandr River,2011,x")
    assert result.exit_code == 2
    assert result.output.count("error: counts.csv, row ") == 2
    assert "2 errors, 1 warning, 0 notices" in result.output


def test_warnings_alone_exit_0(check):
    result = check("river,year,small\nGandr River,2010,1")
    assert result.exit_code == 0
    assert result.output.endswith("Read counts (1 row). 0 errors, 1 warning, 0 notices.\n")


def test_show_prints_clean_csv_and_nothing_else(check):
    result = check("Année;Grilse;Who\n2010,0;1 234;JD\n2011;(404);JD", "--show", "--river", "wab")
    assert result.stdout == (
        "river,year,small,status\n"
        "Western Arm Brook,2010,1234,complete\n"
        "Western Arm Brook,2011,404,partial\n"
    )
    assert '"Who"' in result.stderr


def test_what_is_shown_cannot_run_in_a_spreadsheet_and_reads_back_the_same(check):
    shown = check("river,year,small,note\n=1+1,2010,5,@x", "--show").stdout
    assert shown.splitlines()[1] == "'=1+1,2010,5,complete,'@x"
    assert check(shown, "--show").stdout == shown


def test_the_files_are_left_as_they_were(check, tmp_path):
    text = "river;year;small\nA;2010;1 234"
    assert check(text).exit_code == 0
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == [text]


def test_a_missing_path_is_bad_input(tmp_path):
    result = CliRunner().invoke(main, ["check", str(tmp_path / "nowhere")])
    assert result.exit_code == 2
    assert "nowhere: There is no such file or folder" in result.output


def test_a_table_with_no_river_column_is_checked_without_naming_one(check):
    result = check("Gander River fence\nyear,small\n2010,1")
    assert result.exit_code == 0
    assert "assigned to the river being built" in result.output
    assert "0 warnings" in result.output
