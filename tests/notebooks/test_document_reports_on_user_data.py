"""A user's rows and parameters reach the results of the documents' reports, and their prose."""

import pytest

from grilse.errors import InputError
from grilse.scorecard import run_notebook

SIZES = "river,year,small,large\n"
QUICK = {"humber": {"simulated_seasons": 1, "draws": 200}, "island": {"draws": 50}}


@pytest.fixture
def run(tmp_path, run_numbers):
    def run(name, tables=None, numbers_only=False, **parameters):
        for table, rows in (tables or {}).items():
            (tmp_path / f"{table}.csv").write_text(rows, encoding="utf-8")
        data = str(tmp_path) if tables else None
        runner = run_numbers if numbers_only else run_notebook
        return runner(name, data=data, **QUICK.get(name, {}), **parameters)

    return run


def value(report, river, year, quantity, size="small"):
    rows = report.results.dropna(subset="year").set_index(["river", "year", "quantity", "size"])
    return rows.value[river, year, quantity, size]


def prose(report):
    paragraphs = [block["spans"] for block in report.blocks if "spans" in block]
    paragraphs += report.blocks[1]["passages"][0]["paragraphs"]
    return " ".join("".join(span["text"] for span in spans) for spans in paragraphs)


def test_a_reporting_rate_changes_a_year_whose_returns_were_printed(run):
    report = run("humber", year=1997, reporting_rate=0.5)
    assert value(report, "Humber River", 1997, "returns") == 316 * 2447 // 66
    assert "with the error in tag loss and size ratio" in prose(report)
    sizes = report.results.query("quantity == 'percent_of_requirement'")["size"]
    assert set(sizes) == {"all"}


def test_humber_says_when_its_status_does_not_rest_on_tags(run):
    report = run("humber", {"returns": SIZES + "Humber,1998,5000,1000\n"})
    assert "rest on the 5,000 small salmon given" in prose(report)
    assert "not on the 9,476 estimated from tags" in prose(report)


def test_humbers_abstract_warns_of_few_recaptures(run):
    tagging = (
        "year,tags_applied,tags_returned,median_days_at_large,reporting_rate,trap_small,trap_large\n"
        "1998,196,5,11,0.625,214,80\n"
    )
    report = run("humber", {"tagging": tagging})
    assert value(report, "Humber River", 1998, "returns") == 177 * 1285 // 8
    assert "may well be too high" in prose(report)


def test_a_users_early_returns_are_not_rebuilt_from_catch(run):
    tables = {"returns": SIZES + "Biscay Bay,1980,4000,100\n"}
    report = run("eight_rivers", tables, numbers_only=True, rivers=["Biscay Bay"])
    assert value(report, "Biscay Bay River", 1980, "recruits") == pytest.approx(4000 / 0.4)


def test_eight_rivers_in_another_year_neither_looks_ahead_nor_follows_first_year(run):
    report = run("eight_rivers", rivers=["Middle Brook"], year=1993, first_year=1970)
    assert "outcomes" not in report.frames
    assert "in 1984–1991 it was 74%" in prose(report)


def test_a_river_with_no_verdict_is_named(run):
    tables = {"counts": SIZES + "Lomond,1996,600,\nMy Brook,1996,100,10\n"}
    text = prose(run("eight_rivers", tables, rivers=["Lomond", "My Brook"], year=1996))
    assert "My Brook (no egg requirement is given)" in text
    assert "Lomond River (the spawners or biology of one size are unknown)" in text


@pytest.mark.parametrize("name", ["eight_rivers", "trends"])
def test_daily_counts_give_a_years_returns(run, name):
    fish = [0] * 10 + [10] * 10 + [0] * 10
    days = "".join(f"My Brook,1992-07-{day:02},{n},0\n" for day, n in enumerate(fish, 1))
    tables = {"daily_counts": "river,date,small,large\n" + days}
    report = run(name, tables, rivers=["My Brook"], year=1992)
    assert value(report, "My Brook", 1992, "returns") == 100


def test_a_count_in_trends_gains_the_catch_below_it(run):
    tables = {"counts": SIZES + "Middle Brook,1985,1000,27\n"}
    report = run("trends", tables, numbers_only=True, rivers=["Middle Brook"])
    assert value(report, "Middle Brook", 1985, "returns") == 1000 + 379


def test_trends_names_only_the_years_and_rivers_that_it_has(run):
    tables = {"returns": SIZES + "Rocky,1992,0,0\nConne,2009,1800,90\n"}
    report = run("trends", tables, rivers=["Rocky", "Conne"], moratorium="1992-2020")
    assert "periods compared are 1984–1991 and 1992–2009" in prose(report)
    assert "salmon to 1 river are scaled" in prose(report)


def test_trends_carries_on_to_a_users_latest_year(run):
    report = run("trends", {"returns": SIZES + "Conne,2009,1800,90\n"}, rivers=["Conne"])
    assert "Here the moratorium period is 1992–2009" in prose(report)


def test_a_users_count_reaches_the_islands_results(run):
    tables = {"counts": SIZES + "WAB,2008,1500,20\n"}
    report = run("island", tables, numbers_only=True, rivers=["WAB"], first_year=2007)
    assert value(report, "Western Arm Brook", 2008, "returns") == 1500
    assert value(report, "all", 2008, "fixed_set_returns") == 1500


def test_a_river_with_no_area_is_told_so(run):
    with pytest.raises(InputError, match="My Brook has no area in river_areas"):
        run("island", {"counts": SIZES + "My Brook,2008,100,10\n"}, rivers=["My Brook"])
