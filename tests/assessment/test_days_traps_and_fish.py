"""From files of days, recaptures and fish to the figures and sentences of a report."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from grilse import inputs
from grilse.assessment import Assessment
from grilse.present.topics import fish, in_season, recaptures, smolts, timing

EGGS = {
    "biology": "size,proportion_female,female_weight_kg,eggs_per_kg;small,0.7,1.6,1800;"
    "large,0.8,3.5,1800",
    "angling": "year,small_retained,small_released,large_retained,large_released;2024,0,0,0,0",
}
SMOLTS = [0, 0, 10, 200, 500, 250, 40, 0, 0, 0]


@pytest.fixture
def assess(tmp_path):
    def assess(tables, until=None, **assumptions):
        for name, rows in tables.items():
            (tmp_path / f"{name}.csv").write_text(rows.replace(";", "\n") + "\n")
        records = inputs.load([], data=tmp_path, river="Test Brook")
        return Assessment(records.until(until) if until else records, "Test Brook", **assumptions)

    return assess


def listed(start, counts, rest=""):
    dates = pd.date_range(start, periods=len(counts))
    return "".join(f";{day:%F},{n}{rest}" for day, n in zip(dates, counts, strict=True))


def run(year, total, peak=45, days=100, rest=",0"):
    """A bell-shaped run from 1 June, whose days add up to `total` if all 100 are counted."""
    by_day = stats.norm.cdf(np.arange(101), peak, 11)
    counts = np.diff(np.round(total * (by_day - by_day[0]) / np.ptp(by_day))).astype(int)
    return listed(f"{year}-06-01", counts[:days], rest)


def test_the_error_of_a_repaired_count_reaches_the_eggs(assess):
    earlier = run(2021, 1000, 43) + run(2022, 1000, 49) + run(2023, 1000, 55)
    tables = {"daily_counts": "date,small,large" + earlier + run(2024, 800, 43, days=50)}
    stock = assess(tables | EGGS | {"rivers": "egg_requirement;1900000"}, season_over=True)
    count = stock.counts.iloc[-1]
    # The three whole seasons would raise the 590 counted to about 800, 1,100 and 1,820.
    assert count.status == "adjusted" and 590 <= count.small_low < 800 < 1820 < count.small_high
    assert "95% interval" in timing.repairs(stock.seasons)[0]
    status = stock.status.loc[2024]
    assert status.low < 100 * 800 * 2016 / 1.9e6 and status.high > 150


def test_a_collapse_is_predicted_as_one(assess):
    sizes = [9000, 11000, 12500, 8000, 10500, 12000, 9500, 10000]
    peaks = [30, 36, 38, 29, 33, 37, 31, 34]
    earlier = "".join(map(run, range(2012, 2020), sizes, peaks))
    stock = assess({"daily_counts": "date,small,large" + earlier + run(2020, 300, 34, days=36)})
    made = stock.predicted_count["small"]
    assert 250 < made.total < 350 and made.low < 300 < made.high < 1000


def test_seasons_all_cut_at_the_peak_are_minimums(assess):
    days = "date,small,large" + run(2023, 1000, days=49) + run(2024, 1000, days=49)
    stock = assess({"daily_counts": days, "rivers": "egg_requirement;1500000"} | EGGS)
    assert stock.seasons.status.tolist() == ["partial", "partial"]
    assert stock.status.bound[2024] == "at least"


def test_a_stray_late_row_is_named(assess):
    days = "".join(run(year, 996, 40, days=81) for year in (2018, 2019, 2020))
    stock = assess({"daily_counts": f"date,small,large{days};2019-12-02,60,0"})
    assert stock.returns.small[2019] == 1056
    assert "2 December 2019 comes 104 days after" in timing.repairs(stock.seasons)[0]


def test_a_review_finds_the_season_in_progress(assess):
    days = "date,small,large" + "".join(run(year, 1000) for year in range(2020, 2025))
    stock = assess({"daily_counts": days, "counts": "year,small;2024,1000"}, until="2024-07-15")
    assert (stock.seasons.status[2024], stock.year) == ("in progress", 2023)
    assert stock.predicted_count["small"].quantile(0.5) == pytest.approx(1000, rel=0.02)


def test_totals_with_no_size_split_get_totals_repairs_timing_and_a_prediction(assess):
    days = "".join(run(year, 1000, rest="") for year in (2020, 2021, 2022))
    days += run(2023, 1000, days=55, rest="") + run(2024, 1000, days=45, rest="")
    stock = assess({"daily_counts": "date,total" + days})
    assert stock.returns["all"].tolist() == [1000] * 4 and stock.returns.small.isna().all()
    assert stock.counts.total_low.iloc[-1] < 1000 < stock.counts.total_high.iloc[-1]
    assert "Half of the salmon of 2022 had passed by 15 Jul" in timing.findings(stock)[0]
    assert "with 500 salmon counted so far" in in_season.in_brief(stock)
    assert "small" not in timing.season_totals(stock).columns
    assert timing.weekly_counts(stock, "all").frame["2020"].sum() == 1000
    assert timing.weekly_counts(stock, "small") is None
    assert "Fish counted each day" in timing.last_season(stock).alt


def test_a_negative_net_count_is_subtracted(assess):
    stock = assess({"daily_counts": "date,small" + listed("2020-07-01", [0, 12, -2, 5, 0])})
    assert stock.returns.small[2020] == 15


def test_daily_smolts_give_runs_and_timing_and_no_adults(assess):
    days = "".join(listed(f"{year}-05-01", SMOLTS) for year in (2019, 2020, 2021))
    stock = assess({"daily_smolts": "date,smolts" + days})
    assert stock.smolts.smolts.tolist() == [1000] * 3 and stock.returns.empty
    assert "Half of the smolts of 2021 had passed by 5 May" in smolts.findings(stock)[-1]
    assert smolts.table(stock).frame["median"].tolist() == ["5 May"] * 3


def test_each_year_takes_its_best_figure_for_smolts(assess):
    tables = {
        "daily_smolts": "date,smolts"
        + "".join(listed(f"{year}-05-01", SMOLTS) for year in range(2018, 2022)),
        "smolts": "year,smolts,proportion_virgin;2018,1200,;2019,,0.9",
        "recaptures": "year,stage,marked,caught,recaptured;2020,smolt,99,999,9;2021,smolt,99,999,1",
    }
    stock = assess(tables)
    runs = stock.smolts.set_index("year")
    assert runs.smolts.tolist() == [1200, 1000, 9999, 1000]
    assert runs.status.tolist() == ["complete", "complete", "complete", "partial"]
    assert runs.proportion_virgin[2019] == 0.9
    assert "marked in 2020–2021" in " ".join(smolts.findings(stock))
    assert "smolts of 2021 have no estimate" in recaptures.cautions(stock)[0]


def test_recaptures_give_returns_with_no_angling(assess):
    tables = {
        "recaptures": "year,stage,marked,recaptured,unmarked;2020,small,100,20,30",
        "daily_counts": "date,small" + run(2020, 100, rest=""),
    }
    stock = assess(tables)
    row = stock.returns.loc[2020]
    assert (round(row.small), row.basis) == (244, "recaptures")
    assert row.small_low < 244 < row.small_high and stock.spawners.small[2020] <= 250
    assert "estimated at 244" in recaptures.findings(stock)[0]
    assert recaptures.cautions(stock) == [] and recaptures.pooling(stock) is None


def sample(year, females, males, length=55):
    rows = [f"{year},{length},{1.5 + 0.2 * (n % 2)},F,3" for n in range(females)]
    return ";" + ";".join([*rows, *[f"{year},{length},2,M,4"] * males])


FISH = "year,fork_length_cm,weight_kg,sex,river_age"


def test_fish_give_a_years_biology_and_the_smolt_ages(assess):
    tables = {"fish": FISH + sample(2024, 12, 4) + sample(2024, 3, 1, length=63)}
    stock = assess(tables | EGGS | {"counts": "year,small,large;2024,100,10"})
    own = stock.biology.dropna(subset="year").set_index("size")
    figures = ["proportion_female", "sexed_n", "female_weight_kg", "female_weight_n"]
    assert list(own.index) == ["small"]
    assert own.loc["small", figures].tolist() == pytest.approx([0.75, 16, 1.6, 12])
    assert own.female_weight_sd["small"] == pytest.approx(0.1 * np.sqrt(12 / 11))
    assert stock.eggs["all"][2024] == pytest.approx(100 * 0.75 * 1.6 * 1800 + 10 * 5040)
    assert stock.smolt_ages.set_index("age").proportion.to_dict() == {3: 0.75, 4: 0.25}
    assert "fewer than 10 large salmon were sexed" in fish.assumptions(stock)[0]
    assert fish.table(stock).frame.weight_kg.iloc[0] == pytest.approx(1.7)


def test_a_row_of_biology_stands_and_fish_supply_a_missing_default(assess):
    biology = "size,year,proportion_female,eggs_per_kg;small,2023,0.5,;small,,,1800"
    tables = {"fish": FISH + sample(2023, 18, 2) + sample(2024, 2, 3), "biology": biology}
    stock = assess(tables | {"smolt_ages": "age,proportion;2,1"})
    assert stock.biology.proportion_female.tolist() == [20 / 25, 0.5]
    assert stock.biology.eggs_per_kg[0] == 1800 and stock.smolt_ages.age.tolist() == [2]
    told = " ".join(fish.assumptions(stock))
    assert "in 2023, the table of biology gives" in told and "all years are pooled" in told


def test_a_sample_of_females_alone_is_no_sex_ratio(assess):
    stock = assess({"fish": FISH + sample(2024, 12, 0)})
    assert stock.biology.proportion_female.isna().all()
    assert stock.biology.female_weight_kg.tolist() == pytest.approx([1.6, 1.6])


def test_a_river_with_none_of_these_shows_nothing(assess):
    stock = assess({"counts": "year,small;2024,100"})
    shown = [
        *(fish.findings, fish.assumptions, fish.table, fish.females),
        *(smolts.findings, smolts.repairs, smolts.season_totals, smolts.chart, smolts.table),
        *(recaptures.findings, recaptures.cautions, recaptures.assumptions),
        *(recaptures.table, recaptures.pooling),
    ]
    assert [show.__name__ for show in shown if show(stock)] == []
