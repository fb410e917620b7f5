"""What page one says of smolts, of a stratum that dominates, and of a large adjustment."""

import pandas as pd
import pytest

from grilse import inputs
from grilse.assessment import Assessment
from grilse.present.topics import recaptures, smolts, survival, timing

WEEKS = {
    18: (400, 41, 900),
    19: (600, 57, 1500),
    20: (800, 83, 2100),
    21: (900, 6, 2400),
    22: (700, 68, 1700),
    23: (500, 52, 1000),
    24: (300, 29, 500),
}
FALLING = [9163, 8386, 7802, 7631, 6959, 6361, 6079, 5356, 5049, 4666, 4107, 3547]


@pytest.fixture
def assess(tmp_path):
    def of(**tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return Assessment(inputs.load([], data=tmp_path, river="Alder Brook"), "Alder Brook")

    return of


def study(weeks=WEEKS, stage="smolt", aside=(), years=(2023,)):
    return "year,stage,week,marked,recaptured,unmarked,set aside\n" + "".join(
        f"{year},{stage},{week},{marked},{back},{unmarked},{'yes' * (week in aside)}\n"
        for year in years
        for week, (marked, back, unmarked) in weeks.items()
    )


def chapman(marked, back, unmarked):
    return (marked + 1) * (unmarked + back + 1) / (back + 1) - 1


def days(first_row_of_2023):
    """Three like seasons of 1,000 fish. The last has a zero, then no row until the day given."""
    run = [0] * 5 + [10] * 5 + [45] * 20 + [10] * 5 + [0] * 5
    return "date,total\n" + "".join(
        f"{date:%Y-%m-%d},{fish}\n"
        for year in (2021, 2022, 2023)
        for day, (date, fish) in enumerate(
            zip(pd.date_range(f"{year}-06-01", periods=40), run, strict=True)
        )
        if year < 2023 or not 0 < day < first_row_of_2023
    )


@pytest.mark.parametrize(("stage", "fish"), [("smolt", "smolts"), ("small", "small salmon")])
def test_a_stratum_that_dominates_is_named_with_its_share(assess, stage, fish):
    stock = assess(recaptures=study(stage=stage))
    found = stock.recapture_studies.iloc[0]
    others = sum(chapman(*tallies) for week, tallies in WEEKS.items() if week != 21)
    assert found["estimate"] == pytest.approx(others + chapman(900, 6, 2400))
    efficiency = (84 + 69) / (801 + 701)  # weeks 20 and 22, with the one that Chapman adds
    assert found["at_neighbours"] == pytest.approx(others + 2406 / efficiency, abs=1)
    assert recaptures.in_brief(stock) == (
        f"Stratum 21 accounts for 80% of the estimate of {fish} in 2023, on 6 of its 900 marks "
        "recaptured. At the efficiency of the neighbouring strata, the estimate would be 102,820, "
        "not 389,016."
    )


def test_setting_it_aside_gives_the_estimate_that_was_named(assess):
    before = assess(recaptures=study())
    named = before.recapture_studies["at_neighbours"][0]
    assert smolts.key_figures(before)[0][2].endswith("; 80% from one stratum")
    stock = assess(recaptures=study(aside=[21]))
    assert stock.smolts["smolts"].tolist() == [pytest.approx(named)]
    assert stock.recapture_studies["caught"][0] == sum(b + u for _m, b, u in WEEKS.values())
    assert "recaptures of stratum 21 were set aside" in recaptures.in_brief(stock)
    assert "makes" not in recaptures.in_brief(stock)
    assert "joined" not in " ".join(recaptures.findings(stock))


def test_the_first_stratum_has_one_neighbour_and_all_cannot_be_set_aside(assess):
    weeks = {1: (900, 6, 2400), 2: (700, 68, 1700)}
    found = assess(recaptures=study(weeks, aside=[1])).recapture_studies
    assert found["estimate"][0] == pytest.approx(chapman(700, 68, 1700 + 2406))
    found = assess(recaptures=study(weeks, aside=[1, 2])).recapture_studies
    assert found["problem"][0] == "too few"


def test_a_week_with_no_recaptures_is_named_with_the_one_it_joins(assess):
    stock = assess(recaptures=study(WEEKS | {20: (800, 0, 2100)}))
    assert recaptures.in_brief(stock).startswith("Strata 20 to 21 account for")


def test_a_peak_at_the_usual_efficiency_is_not_named(assess):
    assert recaptures.in_brief(assess(recaptures=study(WEEKS | {21: (900, 88, 24000)}))) == ""


def test_earlier_years_are_only_listed_and_an_estimate_not_in_use_is_not(assess):
    stock = assess(recaptures=study(years=(2021, 2022, 2023)), smolts="year,smolts\n2023,9000")
    expected = "One stratum accounts for much of the estimate of smolts in 2021–2022."
    assert recaptures.in_brief(stock) == expected


def test_smolts_alone_give_the_latest_run_and_its_change(assess):
    rows = "".join(f"\n{year},{fish}" for year, fish in enumerate(FALLING, 2012))
    stock = assess(smolts="year,smolts" + rows, rivers="generation_years\n5")
    assert [figure[1:] for figure in smolts.key_figures(stock)] == [
        ("3,547", "season total"),
        ("−14%", "2022"),  # 4,107
        ("−30%", "2018–2022"),  # 5,051
        ("−45%", "2012–2022"),  # 6,505
    ]
    (lead,) = smolts.in_brief(stock)
    assert lead.startswith("The smolt run of 2023 was 3,547.")
    assert "lowest of 12 years" in lead
    assert "3,547" in smolts.summary_chart(stock).alt
    assert recaptures.in_brief(stock) == timing.in_brief(stock) == ""


def test_no_empty_panel_of_survival_is_drawn(assess):
    assert survival.chart(assess(smolts="year,smolts\n2022,900\n2023,400")) is None
    assert len(survival.chart(assess(counts="year,small\n2010,50")).figure.axes) == 1
    assert len(survival.chart(assess(counts="year,small\n2023,50")).figure.axes) == 2


def test_a_partial_count_of_smolts_is_compared_with_nothing(assess):
    stock = assess(smolts="year,smolts\n2022,900\n2023,(400)")
    assert smolts.key_figures(stock) == [("Smolts in 2023", "400", "a minimum")]
    assert smolts.in_brief(stock) == [
        "The smolt run of 2023 was at least 400, from a partial count."
    ]


def test_a_river_with_no_smolts_has_nothing_to_say_of_them(assess):
    stock = assess(counts="year,small\n2023,50")
    assert smolts.key_figures(stock) == smolts.in_brief(stock) == []
    assert (smolts.summary_chart(stock), recaptures.in_brief(stock)) == (None, "")


def test_a_large_adjustment_is_named_and_a_small_one_is_not(assess):
    expected = (
        "The count for 2023 was adjusted from 590 to 1,000 for days not counted, so 41% of that "
        "total is estimated."
    )
    assert timing.in_brief(assess(daily_counts=days(12))) == ""
    assert timing.in_brief(assess(daily_counts=days(18))) == expected
    assert timing.in_brief(assess(counts="year,total\n2024,800")) == (
        "In 2023, over 20% of the total is an adjustment for days not counted."
    )
    assert timing.in_brief(assess(counts="year,total,status\n2023,700,adjusted")) == ""
    assert expected in smolts.in_brief(assess(daily_smolts=days(18).replace("total", "smolts")))
