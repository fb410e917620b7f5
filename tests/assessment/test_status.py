"""Returns, spawners, eggs and zones on data where a figure could be surer than it should be."""

import re
import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import grilse
from grilse import inputs
from grilse.assessment import Assessment
from grilse.methods import fecundity, requirement, uncertainty
from grilse.present import Report, topics
from grilse.present.tables import Layout

DATA = Path(__file__).parents[2] / "data"
CATCH = "year,section,rod_days,small_retained,small_released,large_retained,large_released"
# 2,016 eggs per small spawner and 5,040 per large.
BIOLOGY = (
    "size,proportion_female,female_weight_kg,eggs_per_kg;small,0.7,1.6,1800;large,0.8,3.5,1800"
)
ONE_YEAR = {
    "counts": "year,small,large;2024,1000,50",
    "angling": "year,small_retained,small_released;2024,0,0",
    "biology": BIOLOGY,
    "rivers": "river,egg_requirement;Test Brook,2000000",
}
TAGS = "year,tags_applied,tags_returned,median_days_at_large,reporting_rate;2024,500,30,0,1"


@pytest.fixture
def assess(tmp_path_factory):
    def run(tables, river="Test Brook", **parameters):
        folder = tmp_path_factory.mktemp("mine")
        for name, rows in tables.items():
            (folder / f"{name}.csv").write_text(rows.replace(";", "\n"), encoding="utf-8")
        return grilse.assess(river, data=folder, **parameters)

    return run


def yearly(header, row, first, last):
    return header + "".join(f";{year},{row}" for year in range(first, last + 1))


def key_figures(stock):
    return [figure[1:] for figure in topics.summary.key_figures(stock)]


def opening(stock):
    return " ".join(topics.summary.abstract(stock)[:3])


def last_row(table):
    layout = Layout(table.frame, table.columns, None, "")
    return dict(zip(layout.names(), layout.rows()[-1]["cells"], strict=True))


def flagged(stock, quantity):
    report = Report("Flags", {}, stock.records)
    topics.spawners.record_caveats(report, stock)
    return report.results.query("quantity == @quantity and value == 1").year.tolist()


# An empty cell is never zero


@pytest.mark.parametrize("last", ["", ";2024,below,,,,,", ";2024,,,400,0,0,0"])
def test_a_count_without_its_catch_below_is_a_minimum_not_a_decline(assess, last):
    tables = {
        "counts": yearly("year,small,large", "600,50", 2015, 2024),
        "angling": yearly(CATCH, "below,,400,0,0,0", 2015, 2023) + last,
    }
    assert assess(ONE_YEAR | tables).returns.loc[2023:, "small"].tolist() == approx([1000, 1000])
    stock = assess(ONE_YEAR | tables, estimate_losses=False)
    assert stock.returns.loc[2023:, "small"].tolist() == [1000, 600]
    assert flagged(stock, "returns_are_minimum") == [2024]
    assert stock.changes.isna().all(axis=None)
    assert topics.returns.declines(stock) == ""
    assert "at least 600 small" in topics.summary.abstract(stock)[0]
    assert "lowest" not in opening(stock)
    assert stock.forecast.at["small", "value"] == approx(1000, rel=0.02)
    assert last_row(topics.returns.table(stock))["bound"] == "At least"


def test_counts_from_before_a_large_catch_below_was_recorded_show_no_rise(assess):
    tables = {
        "counts": yearly("year,small,large", "600,50", 2019, 2024),
        "angling": f"{CATCH};2024,below,,400,0,0,0",
    }
    assert assess(tables, estimate_losses=False).changes.isna().all(axis=None)
    assert assess(tables).changes.abs().max(axis=None) == approx(0)


def test_spawners_are_exact_though_the_catch_below_is_unknown(assess):
    angling = f"{CATCH};2024,below,,,0,0,0;2024,above,,100,0,0,0"
    stock = assess(ONE_YEAR | {"angling": angling})
    assert stock.returns.at[2024, "bound"] == "at least"
    assert stock.spawners.loc[2024, ["small", "bound"]].tolist() == [900, ""]


@pytest.mark.parametrize("releases", [",0,", "0,0,", ",0,0"])
def test_unrecorded_releases_make_eggs_a_maximum(assess, releases):
    tables = {
        "counts": "year,small,large;2023,1010,51;2024,990,50",
        "angling": f"{CATCH};2023,above,1508,0,508,0,25;2024,above,1509,0,{releases}",
        "rivers": "river,egg_requirement;Test Brook,2200000",
    }
    stock = assess(ONE_YEAR | tables, estimate_losses=False)
    assert stock.percent[2024] == approx(102.2, abs=0.05)
    assert key_figures(stock)[3] == ("102%", "of the requirement, at most")
    assert flagged(stock, "eggs_are_maximum") == [2024]
    assert "Releases are not fully recorded" in opening(stock)
    # Had 16% of the large salmon alone died, the eggs would still be 100.3%.
    assert key_figures(stock)[4][0] == ("Cautious" if releases == "0,0," else "Cautious at best")


def test_unrecorded_releases_cannot_make_a_strong_run_critical(assess):
    tables = {
        "counts": "year,small,large;2024,3100,0",
        "angling": "year,small_retained;2024,100",
    }
    stock = assess(ONE_YEAR | tables)
    assert stock.least_percent[2024] == approx((3000 - 0.16 * 3100) * 2016 / 20_000)
    assert (stock.bound, stock.zone_bound, stock.may_be_critical) == ("at most", "", False)
    assert assess(ONE_YEAR | tables | {"angling": "year,rod_days;2024,900"}).may_be_critical


def test_a_regular_removal_that_is_not_in_yet_makes_a_bound(assess):
    removals = yearly("year,kind,small,large", "broodstock,200,0", 2021, 2023)
    assert assess(ONE_YEAR | {"removals": removals}, estimate_losses=False).bound == "at most"
    assert assess(ONE_YEAR | {"removals": removals}).spawners.at[2024, "small"] == approx(800)
    assert assess(ONE_YEAR | {"removals": removals + ";2024,broodstock,0,0"}).bound == ""
    once = assess(ONE_YEAR | {"removals": "year,kind,small,large;2023,broodstock,200,0"})
    assert "large salmon are assumed to be zero" in " ".join(topics.spawners.assumptions(once))


def test_catch_is_not_divided_by_one_sections_effort(assess):
    angling = f"{CATCH};2023,below,100,30,0,0,0;2023,above,400,70,0,0,0"
    stock = assess({"angling": angling + ";2024,below,100,30,0,0,0;2024,above,,200,0,0,0"})
    assert stock.catch["cpue"].tolist() == approx([0.2, np.nan], nan_ok=True)
    assert "Effort in 2024 is not recorded" in " ".join(topics.fishery.table(stock).notes)


@pytest.mark.parametrize("above", [";2024,above,", ";2023,above,90"])
def test_tags_with_part_of_their_catch_give_no_estimate(assess, above):
    stock = assess(
        {"tagging": TAGS, "angling": "year,section,small_retained;2024,below,60" + above}
    )
    assert stock.returns.empty
    assert "No estimate for 2024" in topics.tagging.caveats(stock.tagging_studies)[0]


def test_a_sample_that_cannot_be_used_is_warned_of_and_not_shown_as_used(assess):
    header = "size,year,proportion_female,sexed_n,female_weight_kg,eggs_per_kg,eggs_per_spawner"
    rows = f"{header};small,,,,,,2016;large,,,,,,5040;small,2024,0.35,200,1.6,"
    stock = assess(ONE_YEAR | {"biology": rows + ","})
    assert re.search("2024 is not used.*eggs per kg", " ".join(topics.egg_limits.cautions(stock)))
    assert topics.eggs.biology(stock).frame["proportion_female"].isna().all()
    assert "own sample could not be used" in opening(stock)
    assert stock.quoted_limits is None
    assert stock.may_be_critical
    mended = assess(ONE_YEAR | {"biology": rows + "1800,"})
    assert mended.eggs.at[2024, "all"] == approx(1_008_000 + 252_000)


def test_a_mean_needs_half_its_years_and_says_how_many_it_has(assess):
    counts = "year,small,large;2008,2000,100;2022,1000,50;2023,500,25"
    thin = assess({"counts": counts})
    assert thin.changes["all"].dropna().to_dict() == {"2022": -50}
    assert "mean" not in opening(thin) + topics.returns.declines(thin)
    assert "mean" not in topics.returns.chart(thin).caption
    enough = assess({"counts": counts + ";2019,1000,50;2020,1000,50"})
    for text in (opening(enough), topics.returns.declines(enough)):
        assert "50% below the 2018–2022 mean (3 of 5 years known)" in text


# Limits hold, or are not printed


def test_default_biology_borrows_a_spread_between_years(assess):
    header = "size,proportion_female,sexed_n,female_weight_kg,female_weight_sd,female_weight_n"
    pooled = f"{header},eggs_per_kg;small,0.7,600,1.6,0.3,400,1800;large,0.8,,3.5,,,1800"
    stock = assess(ONE_YEAR | {"biology": pooled})
    limits = stock.quoted_limits
    assert limits["percent"] == approx(113.4)
    assert 0.55 < limits["low"] / 113.4 < 0.75 and 1.25 < limits["high"] / 113.4 < 1.55
    assert 0.15 < limits["critical"] < 0.35
    assert "sampled Newfoundland rivers" in " ".join(topics.egg_limits.table(stock).notes)


def test_the_borrowed_spread_holds_the_sampled_years_of_rivers_that_did_not_lend_it():
    bundled, held = inputs.load(), []
    for river, rows in bundled.biology.query("size == 'small'").groupby("river"):
        others = bundled.biology[bundled.biology["river"] != river]
        spread = uncertainty.spread_between_years(others, bundled.returns)["eggs_per_spawner"]
        eggs = fecundity.biology_by_year(rows, "small", [0, *rows["year"].dropna()])
        ratios = eggs["eggs_per_spawner"].drop_duplicates().drop(0) / eggs.at[0, "eggs_per_spawner"]
        held += list((ratios - 1).abs() < 1.96 * spread)
    assert 0.90 <= np.mean(held) <= 0.98, f"{sum(held)} of {len(held)}"


def test_humbers_reported_totals_carry_the_error_of_their_tagging_studies():
    stock = grilse.assess("Humber River", year=1997)
    limits = stock.limits
    assert limits.loc[1997, ["percent", "low", "high"]].tolist() == approx([115, 50, 196], abs=4)
    assert limits.at[1997, "critical"] == approx(0.35, abs=0.03)
    # Wider than from the tags alone, as their biology has no sample size.
    assert (limits.loc[[1993, 1995], "low"] < [83, 77]).all()
    assert (limits.loc[[1993, 1995], "high"] > [128, 181]).all()
    assert limits.loc[:1989, "low"].isna().all()
    assert stock.returns.at[1996, "small_low"] == stock.tagging_studies.at[1996, "wider_small_low"]


@pytest.mark.parametrize(
    ("run", "reason"),
    [
        ({"counts": "year,small,large,status;2024,1000,50,adjusted"}, "adjusted count is unknown"),
        ({"returns": "year,small,large;2024,1000,50"}, "reported run is unknown"),
    ],
)
def test_a_run_of_unknown_error_gives_no_limits(assess, run, reason):
    stock = assess({name: rows for name, rows in ONE_YEAR.items() if name != "counts"} | run)
    assert stock.status[["low", "high"]].isna().all(axis=None)
    assert topics.egg_limits.table(stock) is None
    assert reason in topics.egg_limits.findings(stock)[0]


def test_the_limits_of_a_count_reach_the_returns_and_the_eggs(assess):
    stock = assess(ONE_YEAR | {"angling": f"{CATCH};2024,below,,100,0,0,0"})
    stock.counts = stock.counts.assign(status="adjusted", small_low=600.0, small_high=1800.0)
    assert stock.returns.loc[2024, ["small_low", "small_high"]].tolist() == [700, 1900]
    assert stock.quoted_limits["low"] < 0.6 * 113.4 and stock.quoted_limits["high"] > 1.8 * 113.4


def test_the_error_of_a_repaired_count_reaches_the_eggs(assess):
    daily = "date,small,large"
    for year, peak, days in ((2021, 41, 102), (2022, 48, 102), (2023, 55, 102), (2024, 41, 50)):
        fish = np.round(800 * np.exp(-0.5 * ((np.arange(days) - peak) / 13) ** 2) / 32.6)
        dates = pd.date_range(f"{year}-06-01", periods=days)
        daily += "".join(f";{date:%F},{n:.0f},0" for date, n in zip(dates, fish, strict=True))
    tables = {name: rows for name, rows in ONE_YEAR.items() if name != "counts"}
    stock = assess(tables | {"daily_counts": daily}, season_over=True)
    # The run was 800, but the other seasons had 74%, 54% and 33% in by that day.
    counted = stock.records.daily_counts["small"].tail(50).sum()
    low, high = (100 * counted / share * 2016 / 2e6 for share in (0.74, 0.33))
    assert stock.quoted_limits["low"] < low < 100 < 150 < high < stock.quoted_limits["high"]
    assert stock.quoted_limits[stock.zone] < 0.6


@pytest.mark.slow
@pytest.mark.parametrize("basis", ["count, default biology", "reported with limits", "tagging"])
def test_limits_hold_the_true_eggs_of_made_up_rivers(basis):
    """A short run of the benchmark: 89% is 2.7 standard errors under 95% in a hundred years."""
    benchmark = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "limits.py"))
    rows = benchmark["score"](basis, rivers=2, years=50)
    assert rows["low"].count() == 100
    assert benchmark["held"](rows) >= 0.89


# Sources that do not fit together


@cache
def bundled(river):
    return Assessment(inputs.load(), river)


def test_a_later_documents_returns_are_not_mixed_with_an_earlier_ones_catch():
    lomond = bundled("Lomond River")
    assert (lomond.returns.at[1994, "small"], lomond.spawners.at[1994, "small"]) == (1292, 701)
    assert lomond.percent[1994] == approx(143, abs=0.5)
    assert bundled("Western Arm Brook").percent[1990] == approx(114, abs=0.5)
    assert list(lomond.caveats.query("code == 'spawners from count'").year) == [1994, 1995]


def test_more_spawners_than_were_counted_is_warned_of(assess):
    stock = assess(ONE_YEAR | {"returns": "year,small,large;2024,1300,50"})
    assert "2024 (1,350 against 1,050)" in topics.egg_limits.cautions(stock)[0]
    assert "more spawners than salmon counted" in opening(stock)
    assert stock.quoted_limits is None


# River-years whose zone is not that of the percentage in their document, and why.
OTHER_ZONES = {}


def test_each_bundled_year_is_in_its_documents_zone_or_is_listed():
    eight = (pd.read_csv(path) for path in DATA.glob("eight_rivers/printed/eggs-1?.csv"))
    gander = pd.read_csv(DATA / "gander/printed/egg-deposition.csv")
    humber = pd.read_csv(DATA / "humber/printed/status.csv")
    printed = pd.concat(
        [
            *eight,
            gander.assign(river="Gander River", percent=gander["achieved_eggs"]),
            humber.assign(river="Humber River", percent=humber["percent_all"]),
        ]
    ).dropna(subset="percent")
    differ = {
        (row.river, row.year)
        for row in printed.itertuples()
        if bundled(row.river).zones["zone"].get(row.year) != requirement.zone(row.percent)
    }
    assert len(printed) == 101
    assert differ == set(OTHER_ZONES)
    assert all(bundled(river).beyond_count.empty for river in set(printed["river"]))


# What is measured


def test_totals_give_returns_changes_and_a_table(assess):
    stock = assess(
        {"counts": "year,total;2018,900;2019,1100;2020,1000;2021,950;2022,1050;2023,500"}
    )
    assert key_figures(stock)[:3] == [
        ("500", "not split by size"),
        ("−52%", "2022"),
        ("−50%", "2018–2022"),
    ]
    assert "52% below 2022" in topics.returns.declines(stock)
    assert last_row(topics.returns.table(stock))["all"] == "500"
    assert len(topics.returns.chart(stock).figure.axes) == 1


def test_the_eggs_of_a_total_take_the_usual_share_of_large_salmon_and_its_error(assess):
    counts = "year,small,large,total;2022,850,150,;2023,750,250,;2024,"
    tables = ONE_YEAR | {"angling": f"{CATCH};2024,above,,100,0,10,0"}
    total, split = (assess(tables | {"counts": counts + run}) for run in (",,1000", "800,200,"))
    assert total.spawners.at[2024, "all"] == 890
    assert total.eggs.at[2024, "all"] == approx(700 * 2016 + 190 * 5040)
    assert total.eggs.loc[2024, ["small", "large"]].isna().all()
    assert total.quoted_limits["low"] < split.quoted_limits["low"]
    assert total.quoted_limits["high"] > split.quoted_limits["high"]
    assert "usual share of large salmon, 20%" in opening(total)
    assert last_row(topics.spawners.steps(total)) == {"step": "Spawners", "all": "890.0"}
    assert last_row(topics.eggs.table(total))["eggs_all"] == "2.369"


def test_a_total_with_no_usual_share_has_no_eggs(assess):
    stock = assess(ONE_YEAR | {"counts": "year,total;2024,1000"})
    assert key_figures(stock)[3] == ("Unknown", "the share of large salmon is unknown")


def test_totals_join_a_bundled_series(assess):
    stock = assess({"counts": "year,total;2009,1000"}, "Western Arm Brook")
    before = bundled("Western Arm Brook").returns.at[2008, "all"]
    assert stock.changes.at["2008", "all"] == approx(100 * (1000 / before - 1))
    assert stock.zone == "healthy"


def test_a_river_with_only_spawners_has_a_status(assess):
    tables = {name: ONE_YEAR[name] for name in ("biology", "rivers")} | {
        "spawners": "year,small,large;2023,500,25;2024,1000,50",
        "angling": f"{CATCH};2024,above,,300,900,,",
    }
    stock = assess(tables)
    assert (stock.year, stock.percent[2024], stock.bound) == (2024, approx(113.4), "")
    # 300 were retained, and a tenth of the 900 released died.
    assert topics.summary.key_figures(stock)[0][:2] == ("Returns in 2024", "1,440")
    assert stock.returns.at[2023, "small"] == approx(500 * 1.39)
    alone = assess({name: rows for name, rows in tables.items() if name != "angling"})
    assert topics.summary.key_figures(alone)[0][:2] == ("Spawners in 2024", "1,050")
    assert key_figures(stock)[1] == ("+100%", "2023")
    assert last_row(topics.eggs.table(stock))["zone"] == "Cautious"


@pytest.mark.parametrize(("status", "small"), [("complete", 800), ("partial", 1000)])
def test_counted_spawners_stand_unless_they_are_partial(assess, status, small):
    stock = assess(ONE_YEAR | {"spawners": f"year,small,large,status;2024,800,40,{status}"})
    assert (stock.returns.at[2024, "small"], stock.spawners.at[2024, "small"]) == (1000, small)


def test_eggs_per_female_stand_for_weight_and_eggs_per_kg(assess):
    header = "size,year,proportion_female,eggs_per_female,female_weight_kg"
    biology = f"{header};small,,0.5,3000,;large,,0.8,6000,;small,2021,0.6,,;small,2022,,,2"
    stock = assess(
        {"returns": yearly("year,small,large", "200,50", 2020, 2022), "biology": biology}
    )
    assert stock.eggs["all"].tolist() == approx([540_000, 600_000, 540_000])
    assert stock.unused_samples == [2022]
    assert last_row(topics.eggs.biology(stock))["eggs_per_female"] == "6,000"


def test_recaptures_in_traps_give_returns_and_take_no_fish(assess):
    stock = assess({"recaptures": "year,stage,marked,caught,recaptured;2020,small,100,50,20"})
    assert stock.returns.at[2020, "small"] == approx(101 * 51 / 21 - 1, abs=0.5)
    assert stock.spawners.at[2020, "small"] == approx(stock.returns.at[2020, "small"])
    assert stock.spawners.at[2020, "bound"] == "at most"
    assert "mark-recapture estimate, with a 95% interval" in topics.summary.abstract(stock)[0]


def test_a_river_has_its_own_upper_reference(assess):
    rivers = "river,egg_requirement,upper_reference_percent;Test Brook,1134000,250"
    stock = assess(ONE_YEAR | {"rivers": rivers})
    assert (stock.percent[2024], stock.zone) == (approx(200), "cautious")
    assert stock.quoted_limits["cautious"] > 0.85
    assert last_row(topics.eggs.table(stock))["zone"] == "Cautious"
    (ax,) = topics.eggs.chart(stock).figure.axes
    assert [band.get_y() for band in ax.patches[-3:]] == [0, 100, 250]


# Page one


def test_a_run_of_large_salmon_leads_with_the_whole_run(assess):
    stock = assess({"returns": "year,small,large;2019,100,800;2020,105,820"})
    assert topics.summary.abstract(stock)[0].startswith("In 2020, 925 salmon returned")


def test_a_middling_run_has_no_rank_and_the_abstract_no_list_of_years():
    stock = grilse.assess("Humber River", year=1997)
    assert not re.search("highest|lowest", topics.returns.standing_of(stock, "small"))
    bullets = topics.summary.abstract(stock)
    assert not re.search(r"highest|lowest|\d{4}(,| and) \d{4}", " ".join(bullets))
    assert 3 <= len(bullets) <= 6 and len(" ".join(bullets).split()) < 200
    assert [ax.get_title("left") for ax in topics.summary.chart(stock).figure.axes] == [
        "Returns",
        "Eggs",
    ]
