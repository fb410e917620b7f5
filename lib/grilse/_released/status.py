"""The first release's `certainty` and `ledger`: the limits of eggs, and the steps to spawners."""

import pandas as pd

from grilse._released.sentences import of_years
from grilse.methods import bounds, escapement
from grilse.methods.escapement import SIZES
from grilse.methods.uncertainty import ZONES, EggSimulation
from grilse.present import words
from grilse.present.tables import Column, Columns

NOTE = "A dash: no error is known for that year. Chances are rounded."
STEP_COLUMNS: Columns = {"step": "Salmon", "small": ("Small", 1), "large": ("Large", 1)}


def results(status: pd.DataFrame) -> pd.DataFrame:
    return status.rename(columns={"percent": "all", "low": "all_low", "high": "all_high"})


def columns(status: pd.DataFrame) -> Columns:
    figures = {"percent": "Estimate", "low": "Lower limit", "high": "Upper limit"}
    return {
        "year": "Year",
        **{name: (f"Percent of requirement | {label}", 1) for name, label in figures.items()},
        **{zone: Column(f"Chance of zone (%) | {zone.title()}", unit=0.01) for zone in ZONES},
        **({} if status["catch_known"].all() else {"catch_known": "Catch known"}),
    }


def verdict(status: pd.DataFrame, assessed: int) -> str:
    year, row = status.index[-1], status.iloc[-1]
    figure = words.bounded(words.achieved(row["percent"]), bounds.of(results(status))[year])
    text = f"Eggs in {year} were {figure} of the requirement"
    if pd.notna(row["low"]):
        text += f", with 95% limits of {words.achieved(row['low'])} to "
        text += f"{words.achieved(row['high'])}. The chance of the critical zone is "
        text += words.chance(row["critical"])
    return f"{text}." if year == assessed else f"No limits can be given for {assessed}. {text}."


def influence(shares: pd.Series) -> str:
    names = (name.replace("_weight_kg", " weight") for name, _size in shares.index[shares > 0])
    varied = dict.fromkeys(name.replace("_", " ") for name in names)
    return f"The limits carry only the error in {words.listed(varied)}." if varied else ""


def too_narrow(status: pd.DataFrame, simulation: EggSimulation) -> str:
    if simulation.varied(status.index[-1]) != {"release_mortality"}:
        return ""
    return "Do not rely on these limits or chances: they leave out the error in the biology."


def unknown_catch(status: pd.DataFrame) -> str:
    return of_years(
        "The retained catch is unknown for {}. There, spawners and eggs are upper bounds, and the "
        "chance of the critical zone may be higher than shown.",
        status.index[~status["catch_known"].astype(bool)],
    )


def steps(
    returns: pd.DataFrame,
    spawners: pd.DataFrame,
    angling: pd.DataFrame,
    removals: pd.DataFrame,
    *,
    year: int,
    release_mortality: float,
) -> pd.DataFrame:
    """No rows if the year has no returns, or no fish was lost."""
    losses = escapement.losses(angling, removals, release_mortality=release_mortality)
    of_year = losses[losses.index == year]
    lost = pd.Series({s: of_year.filter(regex=f"{s}_(below|above)").sum().sum() for s in SIZES})
    if year not in returns.index or not lost.any():
        return pd.DataFrame()
    rows = {"Returns": returns.loc[year], "Less all losses": lost, "Spawners": spawners.loc[year]}
    return pd.DataFrame(rows).T[list(SIZES)].astype(float).rename_axis("step")
