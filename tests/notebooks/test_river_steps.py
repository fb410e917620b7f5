"""The river notebook's own cells work the assessment: unedited they change nothing, and an edit
reaches every later figure."""

import json

import pytest
from pytest import approx

import grilse
from grilse._paths import NOTEBOOKS
from grilse.assessment.region import assess as assess_region
from grilse.errors import InputError
from grilse.present import topics

CELLS = {
    cell["id"]: "".join(cell["source"])
    for cell in json.loads((NOTEBOOKS / "river.ipynb").read_bytes())["cells"]
    if cell["id"].startswith("work-")
}
IMPORTS = "import grilse\nfrom grilse.methods import escapement, forecast, requirement"
CATCH = "year,section,small_retained,small_released,large_retained,large_released"
BIOLOGY = "size,proportion_female,female_weight_kg,eggs_per_kg;small,0.5,2,2000;large,0.8,4,1500"
YEARS = range(2016, 2025)
RIVER = {
    "counts": "year,small,large" + "".join(f";{y},{1000 + 30 * (y % 3)},50" for y in YEARS),
    "angling": CATCH + "".join(f";{y},above,100,50,0,10;{y},below,20,0,0,0" for y in YEARS),
    "biology": BIOLOGY,
    "rivers": "river,egg_requirement;Test Brook,1400000",
}
# Each differs from RIVER in the tables named; None is no such table.
RECORDS = {
    "whole": {},
    "angling not in yet": {"angling": RIVER["angling"].split(";2024")[0]},
    "no angling": {"angling": None},
    "spawners alone": {
        "counts": None,
        "angling": None,
        "spawners": RIVER["counts"],
        "removals": "year,small,large;2024,30,0",
    },
    "count and spawners": {"spawners": "year,small,large,total;2022,600,30,;2023,,,700"},
    "a total, a partial count and none at all": {
        "counts": "year,small,large,total,status;2021,900,0,,;2022,50,,,partial;2023,,,0,;"
        "2024,,,1000,",
        "angling": f"{CATCH};2022,above,100,0,0,0;2024,above,100,0,0,0",
    },
    "eggs per spawner, of one size": {"biology": "size,eggs_per_spawner;small,2000"},
    "only smolts": dict.fromkeys(("counts", "angling", "biology"))
    | {"smolts": "year,smolts;2023,9000;2024,8000"},
}


def work(namespace, *edits, only=CELLS):
    for name in only:
        source = CELLS[name]
        for old, new in edits:
            source = source.replace(old, new)
        exec(source, namespace)
    return namespace["stock"]


@pytest.fixture
def notebook(tmp_path):
    def namespace(river="Test Brook", **tables):
        for name, rows in (RIVER | tables).items() if river == "Test Brook" else ():
            if rows:
                (tmp_path / f"{name}.csv").write_text(rows.replace(";", "\n"))
        settings = {"data": [str(tmp_path)]} if river == "Test Brook" else {}
        names = {"river": river, "settings": settings, "release_mortality": 0.1, "seed": 1}
        exec(IMPORTS, names)
        return names

    return namespace


@pytest.mark.parametrize("record", RECORDS)
def test_unedited_cells_change_nothing(notebook, record):
    assert work(notebook(**RECORDS[record])).edited == ()


@pytest.mark.parametrize("river", ["Humber River", "Lomond River", "Western Arm Brook"])
def test_nor_do_they_for_a_bundled_river(notebook, river):
    stock = work(notebook(river))
    assert stock.edited == ()
    assert stock.status.equals(grilse.assess(river).status)


TENTH_OFF = ("stock.spawners = spawners.", "stock.spawners = 0.9 * spawners.")


def test_a_tenth_off_the_spawners_reaches_the_eggs_interval_zone_options_and_page_one(notebook):
    usual, stock = work(notebook()), work(notebook(), TENTH_OFF)
    assert stock.edited == ("spawners",)
    # 2024: 1,060 counted, less 100 retained and 5 dead after release; 50 large, less 1.
    assert stock.eggs.at[2024, "all"] == approx(0.9 * (955 * 2000 + 49 * 4800))
    ends = ["percent", "low", "high"]
    assert list(stock.quoted_limits[ends]) == approx(list(0.9 * usual.quoted_limits[ends]), 0.01)
    assert (usual.zone, stock.zone) == ("healthy", "cautious")
    medians = [each.harvest_options.at[0, "median_percent"] for each in (usual, stock)]
    assert medians[1] == approx(0.9 * medians[0], 0.015)
    assert stock.largest_catch < usual.largest_catch
    page_one = topics.summary.abstract(stock)
    assert page_one[0].startswith("The author changed the standard calculation of the spawners.")
    assert "138% of the conservation requirement" in " ".join(page_one)
    assert topics.spawners.steps(stock).frame.at["Less the author's change", "small"] == approx(
        95.5
    )


@pytest.mark.parametrize(
    ("step", "edit"),
    [
        ("returns", ("assign(**returns)", "assign(**returns * 0.9)")),
        ("spawners", TENTH_OFF),
        ("eggs", ("biology.female_weight_kg *", "0.9 * biology.female_weight_kg *")),
        ("requirement", ("(stock.facts)", "(stock.facts) / 0.9")),
        ("percent", ("= 100 *", "= 90 *")),
        ("forecast", ("seed=seed)", "seed=seed) * 0.9")),
    ],
)
def test_an_edit_lowers_the_options_is_not_applied_twice_and_can_be_undone(notebook, step, edit):
    def median(stock):
        return stock.harvest_options.at[0, "median_percent"]

    names, later = notebook(), list(CELLS)[1:]
    usual = median(work(names))
    for _run in range(2):
        stock = work(names, edit, only=later)
        assert stock.edited == (step,)
        assert median(stock) == approx(0.9 * usual, 0.015)
    assert work(names, only=later).edited == ()


def test_a_loss_that_the_author_adds_is_expected_next_year_too(notebook):
    poached = "stock.losses = stock.losses.assign(small_above=stock.losses.small_above + 200)"
    usual, stock = work(notebook()), work(notebook(), ("def by_size", f"{poached}\ndef by_size"))
    assert stock.edited == ("losses",)
    assert "that the author added: 200 small salmon a year" in topics.harvest.in_brief(stock)
    medians = [each.harvest_options.at[0, "median_percent"] for each in (usual, stock)]
    assert medians[0] - medians[1] == approx(100 * 200 * 2000 / 1_400_000, 0.05)
    # A fish retained costs one spawner, or 0.9 of one if it would otherwise have been released.
    assert 200 <= usual.largest_catch - stock.largest_catch <= 200 / 0.9


@pytest.mark.parametrize("step", ["returns", "spawners"])
def test_a_change_made_in_place_stops_the_next_step_until_it_is_assigned(notebook, step):
    shown, change = f"stock.{step}.tail", f'stock.{step}.loc[2024, "small"] = 500\n'
    shown = "stock.returns[[*sizes" if step == "returns" else shown
    with pytest.raises(InputError, match=rf"add the line: stock\.{step} = stock\.{step}"):
        work(notebook(), (shown, change + shown))
    stock = work(notebook(), (shown, f"{change}stock.{step} = stock.{step}\n{shown}"))
    small = {"returns": 500 - 120 - 5, "spawners": 500}[step]
    assert stock.edited == (step,)
    assert stock.eggs.at[2024, "all"] == approx(small * 2000 + 49 * 4800)


def test_a_change_in_place_is_never_cancelled_by_a_later_step_and_can_be_undone(notebook):
    stock = work(notebook())
    stock.returns.loc[2024, "small"] = 500
    with pytest.raises(InputError, match=r"stock\.returns was changed in place"):
        stock.spawners = stock.spawners
    stock.returns = stock.returns
    assert (stock.edited, stock.spawners.at[2024, "small"]) == (("returns",), 375)
    stock.returns.loc[2024, "small"] = 1080
    stock.returns = stock.returns
    assert stock.spawners.at[2024, "small"] == 955


def test_a_change_to_the_total_alone_of_an_edited_step_is_refused(notebook):
    stock = work(notebook(), ("spawners = spawners.fillna", "spawners = 0.9 * spawners.fillna"))
    stock.spawners.loc[2024, "all"] = 500
    with pytest.raises(InputError, match="all is small plus large"):
        stock.spawners = stock.spawners


def test_a_change_within_a_regions_index_is_noticed_and_followed():
    region = assess_region(year=2008)
    region.index = region.index
    assert region.edited == () and region.index_changes["small"].percent > 0
    region.index["small"].effects.loc[2008] -= 0.7
    with pytest.raises(InputError, match=r"region\.index was changed in place"):
        region.tally = region.tally
    region.index = region.index
    assert region.edited == ("index",) and region.index_changes["small"].percent < 0


def test_a_change_made_in_place_that_nothing_takes_up_is_refused(notebook):
    stock = work(notebook())
    stock.forecast.loc["small", "value"] = 500
    with pytest.raises(InputError, match=r"add the line: stock\.forecast = stock\.forecast"):
        topics.results.record(None, stock)
    stock.forecast = stock.forecast
    assert stock.edited == ("forecast",)
    assert stock.next_season.returns["small"].median() == approx(500, 0.02)


def test_the_total_and_the_interval_follow_an_authors_forecast_of_one_size(notebook):
    stock = work(notebook())
    usual = stock.forecast.copy()
    for share in (0.5, 0.25):  # The second change is made to the first.
        stock.forecast.loc["small", "value"] = share * usual.at["small", "value"]
        stock.forecast = stock.forecast
        assert list(stock.forecast.loc["small"]) == approx(list(share * usual.loc["small"]))
        assert stock.forecast.loc["large"].equals(usual.loc["large"])
        value, low, high = stock.forecast.loc["all"]
        assert value == approx(share * usual.at["small", "value"] + usual.at["large", "value"])
        assert low < value < high < usual.at["all", "low"] * 1.1
    stock.forecast = usual
    assert stock.edited == ()
    with pytest.raises(InputError, match="all is small plus large"):
        stock.forecast = usual.assign(value=usual["value"] * [1, 1, 2])


def with_small(table, **figures):
    table = table.copy()
    table.loc["small", list(figures)] = list(figures.values())
    return table


def test_the_options_and_the_total_follow_an_authors_interval(notebook):
    stock = work(notebook())
    stock.forecast = with_small(stock.forecast, low=500, value=900, high=2000)
    assert list(stock.forecast.loc["small"]) == [900, 500, 2000]
    drawn = stock.next_season.returns["small"].quantile([0.1, 0.5, 0.9])
    assert list(drawn) == approx([500, 900, 2000], 0.01)
    assert stock.next_season.ceiling == approx(0.4 * 500, abs=1)
    assert list(stock.forecast.loc["all"]) == approx([950, 550, 2050], 0.02)  # with 50 large


def test_an_authors_interval_does_not_depend_on_what_was_assigned_before(notebook):
    stock = work(notebook())
    for own in ([900, 500, 2000], [700, 500, 2000], [0, 0, 100]):
        stock.forecast = with_small(stock.forecast, value=own[0], low=own[1], high=own[2])
        stock.forecast = stock.forecast
        assert list(stock.forecast.loc["small"]) == own


def test_the_rounded_forecast_that_the_notebook_shows_can_be_edited(notebook):
    stock = work(notebook())
    usual = stock.forecast.copy()
    stock.forecast = with_small(usual.round().convert_dtypes(), value=500)
    assert stock.forecast.at["small", "low"] == approx(
        500 * usual.at["small", "low"] / usual.at["small", "value"]
    )
    stock.forecast = usual
    assert stock.edited == ()


def test_a_river_with_no_forecast_can_assign_its_empty_one():
    stock = grilse.assess("Indian Bay Brook")
    stock.forecast = stock.forecast.copy()
    stock.forecast = stock.forecast
    assert stock.forecast.empty and stock.edited == ()


def test_a_forecast_of_another_shape_is_refused(notebook):
    stock = work(notebook())
    usual = stock.forecast
    for own in (500, usual.reset_index(), usual.iloc[[0, 0, 1]], usual.assign(low="1,000")):
        with pytest.raises(InputError, match="must be a DataFrame of numbers"):
            stock.forecast = own


def test_a_forecast_can_be_raised_again_from_zero(notebook):
    stock = work(notebook())
    usual = stock.forecast.copy()
    stock.forecast = with_small(usual, value=0)
    assert list(stock.forecast.loc["all"]) == approx(list(usual.loc["large"]), 0.01)
    stock.forecast = with_small(stock.forecast, value=2 * usual.at["small", "value"])
    assert list(stock.forecast.loc["small"]) == approx(list(2 * usual.loc["small"]))


@pytest.mark.parametrize("columns", [["value"], ["low", "value", "high"]])
def test_a_forecasts_columns_are_read_by_name(notebook, columns):
    stock = work(notebook())
    usual = stock.forecast.copy()
    stock.forecast = (usual / 2)[columns].assign(note="halved")
    assert stock.forecast.to_numpy() == approx(usual.to_numpy() / 2)


@pytest.mark.parametrize(
    "figures", [{"value": -100}, {"value": float("nan")}, {"low": 5000}, {"high": 1}]
)
def test_an_impossible_forecast_is_refused(notebook, figures):
    stock = work(notebook())
    with pytest.raises(InputError, match="the row small needs a value"):
        stock.forecast = with_small(stock.forecast, **figures)
    with pytest.raises(InputError, match="the row large needs a value"):
        stock.forecast = stock.forecast.drop("large")


def test_a_size_that_the_river_has_never_had_cannot_be_forecast(tmp_path):
    rows = "".join(f"{year},{1000 + 30 * (year % 3)},0\n" for year in YEARS)
    (tmp_path / "counts.csv").write_text("year,small,large\n" + rows)
    stock = grilse.assess("Test Brook", data=tmp_path)
    own = stock.forecast.copy()
    stock.forecast = own
    assert stock.edited == ()
    own.loc["large", "value"] = 500
    with pytest.raises(InputError, match="too few large salmon"):
        stock.forecast = own


def test_a_forecast_of_the_total_must_be_given_again_once_the_returns_are_split(tmp_path):
    rows = "".join(f"{year},{1000 + 30 * (year % 3)}\n" for year in YEARS)
    (tmp_path / "returns.csv").write_text("year,total\n" + rows)
    stock = grilse.assess("Test Brook", data=tmp_path)
    stock.forecast = stock.forecast / 2
    total = stock.returns["all"]
    stock.returns = total.to_frame("small").assign(small=0.9 * total, large=0.1 * total)
    with pytest.raises(InputError, match="Assign the returns first"):
        topics.outlook.findings(stock)
    stock.forecast = stock.forecast.reindex(["small", "large"]).assign(value=[450, 50])
    assert stock.next_season.returns["small"].median() == approx(450, 0.02)


def test_a_change_in_place_to_the_counts_is_noticed(notebook):
    stock = work(notebook())
    stock.counts.loc[stock.counts["year"] == 2024, "small"] = 500
    with pytest.raises(InputError, match=r"stock\.counts was changed in place"):
        topics.results.record(None, stock)


def test_a_change_in_place_is_noticed_after_a_later_step_was_edited(notebook):
    stock = work(notebook(), ("spawners = spawners.fillna", "spawners = 0.9 * spawners.fillna"))
    stock.requirement = 1_000_000
    assert stock.percent[2024] == approx(stock.eggs.at[2024, "all"] / 10_000)
    stock._refuse_changes_in_place()  # What follows from an edit is no change in place.
    stock.returns.loc[2024, "small"] = 500
    with pytest.raises(InputError, match=r"stock\.returns was changed in place"):
        topics.results.record(None, stock)


def test_losses_added_before_the_latest_generation_are_not_said_to_continue(notebook):
    stock = work(notebook())
    losses = stock.losses.copy()
    losses.loc[2016, losses.columns.str.contains("small")] += 200
    stock.losses = losses
    assert stock.edited == ("losses",) and "author" not in topics.harvest.in_brief(stock)


def test_a_step_that_is_no_table_is_not_taken_for_changed_in_place(notebook):
    stock = work(notebook())
    stock.simulation = stock.simulation
    stock._refuse_changes_in_place()
    assert stock.zone == "healthy"


def test_an_operator_that_works_in_place_is_an_edit(notebook):
    stock = grilse.assess("Test Brook", notebook()["settings"])
    assert stock.zone == "healthy"
    stock.percent *= 0.5
    assert (stock.edited, stock.zone) == (("percent",), "critical")


def test_the_authors_biology_reaches_a_year_with_only_a_total(notebook):
    record = RECORDS["a total, a partial count and none at all"]
    lighter = ("biology.female_weight_kg *", "0.9 * biology.female_weight_kg *")
    usual, stock = work(notebook(**record)), work(notebook(**record), lighter)
    assert stock.eggs.at[2024, "all"] == approx(0.9 * usual.eggs.at[2024, "all"])


def test_undoing_an_edit_to_the_returns_restores_their_intervals(notebook):
    names = notebook("Humber River")
    assert work(names, ("assign(**returns)", "assign(**returns * 0.9)")).edited == ("returns",)
    assert work(names, only=list(CELLS)[1:]).edited == ()


def test_a_bound_stays_a_bound_when_its_figure_is_changed(notebook):
    counts = RIVER["counts"].replace("large", "large,status").replace(",50", ",50,") + "partial"
    for edit in (TENTH_OFF, ("assign(**returns)", "assign(**returns * 0.9)")):
        assert work(notebook(counts=counts), edit).bound == "at least"
