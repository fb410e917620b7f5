"""The columns of the tables that several reports share."""

import pandas as pd

from grilse.present.tables import Column, Columns

_CASES = {"mean": "Mean", "high": "Highest", "low": "Lowest"}


def sizes(group: str = "", prefix: str = "", **options: object) -> dict[str, Column]:
    """A small and a large column, under `group` if there is one."""
    head = f"{group} | " if group else ""
    return {
        f"{prefix}{size}": Column(f"{head}{size.capitalize()}", **options)  # type: ignore[arg-type]
        for size in ("small", "large")
    }


def side_by_side(**frames: pd.DataFrame) -> pd.DataFrame:
    """Frames on one index, each column prefixed by its frame's name: `returns_small`."""
    return pd.concat([frame.add_prefix(f"{name}_") for name, frame in frames.items()], axis=1)


def counts(summary_digits: int = 0) -> Columns:
    """For the `counts` table by year."""
    return {"year": "Year", **sizes("Salmon", status="status", summary_digits=summary_digits)}


def catch_and_effort() -> Columns:
    """For `angling.catch_and_effort`."""
    headers = {"rod_days": "Rod days"}
    for prefix, group in (("small_", "Small salmon"), ("large_", "Large salmon"), ("", "All")):
        for part, label in (("retained", "Kept"), ("released", "Released"), ("total", "Total")):
            headers[prefix + part] = f"{group} | {label}"
    numbers = {name: Column(header, summary_digits=1) for name, header in headers.items()}
    return {"year": "Year", **numbers, "cpue": ("CPUE", 2)}


def half_widths(means: pd.DataFrame) -> pd.DataFrame:
    """`periods.means` with its limits given as ±."""
    return means[~means.index.get_level_values("statistic").isin(["low", "high"])]


def limits(means: pd.DataFrame) -> pd.DataFrame:
    """`periods.means` with its limits given as lower and upper."""
    return means[means.index.get_level_values("statistic") != "half_width"]


def recruits_per_spawner(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.recruits_per_spawner`."""
    labels = {**_ages(smolt_ages), "total": "All"}
    return {
        "year": "Year",
        "returns": "Small salmon | Returns",
        "recruits": "Small salmon | Recruits",
        "spawners": "Small salmon | Spawners",
        **{f"recruits_{age}": f"Offspring by smolt age | {text}" for age, text in labels.items()},
        **{f"ratio_{age}": (f"Offspring per spawner | {text}", 2) for age, text in labels.items()},
        "return_year": "By year of return | Year",
        "ratio_return_year": ("By year of return | Per spawner", 2),
    }


def anticipated(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.anticipated_returns`, once `named_cases` has labelled its rows."""
    return {"ratios": "Ratios used", **_by_age(smolt_ages)}


def named_cases(anticipated: pd.DataFrame) -> pd.DataFrame:
    """`recruitment.anticipated_returns` with a `ratios` column that names each row."""
    return anticipated.assign(ratios=anticipated.index.map(_CASES))


def precision(smolt_ages: pd.DataFrame) -> Columns:
    """For `recruitment.precision`."""
    return {
        "year": "Year",
        **_by_age(smolt_ages),
        "observed": "Observed",
        "difference": "Observed less anticipated | Fish",
        "percent": "Observed less anticipated | %",
    }


def net_marks() -> Columns:
    """For `samples.net_marks`."""
    columns: dict[str, str | tuple[str, int]] = {"year": "Year"}
    for size, group in (("small", "Small salmon"), ("large", "Large salmon"), ("all", "All")):
        columns[f"{size}_examined"] = f"{group} | Examined"
        columns[f"{size}_marked"] = f"{group} | Marked"
        columns[f"{size}_percent"] = (f"{group} | %", 1)
    return columns


def survival() -> Columns:
    """For `survival.smolt_to_adult`."""
    return {
        "year": "Smolt year",
        "smolts": "Smolts",
        "returns": "Small salmon a year later | All",
        "virgin_returns": "Small salmon a year later | First return",
        "survival": ("Survival (%)", 1),
    }


def egg_deposition() -> Columns:
    """For `side_by_side(returns=…, spawners=…, eggs=…)`; add the percentages achieved."""
    return {
        "year": "Year",
        **sizes("Returns", "returns_", status="returns_status"),
        **sizes("Spawners", "spawners_"),
        **sizes("Eggs (millions)", "eggs_", digits=3, unit=1e6),
    }


def small_salmon_samples() -> Columns:
    """For the table of that name by year, and `samples.by_period`."""
    columns: dict[str, str | tuple[str, int]] = {"year": "Year"}
    for prefix, share, name in (("", "repeat_spawners", "All"), ("female_", "females", "Female")):
        for measure, unit, digits in (("weight", "kg", 2), ("length", "cm", 1)):
            group = f"{name}: {measure} ({unit})"
            columns[prefix + measure] = (f"{group} | Mean", digits)
            columns[f"{prefix}{measure}_sd"] = (f"{group} | SD", 2)
            columns[f"{prefix}{measure}_n"] = f"{group} | N"
        group = share.replace("_", " ").capitalize()
        columns |= {f"percent_{share}": (f"{group} | %", int(not prefix)), share: f"{group} | N"}
    return columns


def rank_tests() -> Columns:
    """For `comparisons.between_periods`."""
    return {
        "measure": "Measure",
        "n_before": "Sample size | Before",
        "n_after": "Sample size | During",
        "z": ("Z", 2),
        "p": Column("P", 4, p_value=True),
    }


def condition() -> Columns:
    """For the `periods` of `comparisons.condition`, with their `years` added."""
    return {
        "years": "Years",
        "slope": ("ln weight on ln length | Slope", 4),
        "intercept": ("ln weight on ln length | Intercept", 4),
        "r_squared": ("ln weight on ln length | r²", 4),
        "df": "ln weight on ln length | df",
        "adjusted_mean": ("Adjusted ln weight | Mean", 4),
        "standard_error": ("Adjusted ln weight | SE", 4),
    }


def _ages(smolt_ages: pd.DataFrame) -> dict[str, str]:
    ages = sorted(smolt_ages.loc[smolt_ages["proportion"] > 0, "age"].astype(int))
    return {str(age): f"{age}+" for age in ages}


def _by_age(smolt_ages: pd.DataFrame) -> Columns:
    labels = _ages(smolt_ages)
    return {
        **{f"ratio_{age}": (f"Recruits per spawner | {text}", 4) for age, text in labels.items()},
        **{f"small_{age}": f"Small salmon anticipated | {text}" for age, text in labels.items()},
        "total": "Small salmon anticipated | All",
    }
