"""Gander River, 1996 (Research Document 97/41)."""

import pandas as pd
import seaborn as sns

from grilse.methods.escapement import whole_runs
from grilse.present import style, words
from grilse.present.style import Chart
from grilse.present.tables import Column, Columns
from grilse.present.topics import sizes
from grilse.present.words import number


def hindsight(river: str, anticipated: pd.Series, returns: pd.DataFrame, year: int) -> str:
    """How the returns anticipated for `year` compare with those that came."""
    came = whole_runs(returns)["small"].get(year, float("nan"))
    if pd.isna(came) or pd.isna(anticipated["mean"]):
        return f"The documents hold nothing with which to test the figure for {river} in {year}."
    place = "inside"
    if not anticipated["low"] <= came <= anticipated["high"]:
        place = "above" if came > anticipated["high"] else "below"
    return (
        f"In {year}, {number(came)} small salmon returned to {river} (Research Document "
        f"{returns.at[year, 'layer_name']}), against {number(anticipated['mean'])} anticipated: "
        f"{place} the range of {number(anticipated['low'])} to {number(anticipated['high'])}."
    )


def differences(tests: pd.DataFrame) -> str:
    """The verdicts of `comparisons.between_periods`."""
    significant = tests["p"] < 0.05
    verdicts = {
        "Significantly higher in the later period (P < 0.05)": significant & (tests["shift"] > 0),
        "Significantly lower in the later period (P < 0.05)": significant & (tests["shift"] < 0),
        "Not significantly different": ~significant,
    }
    return " ".join(
        f"{verdict}: {words.listed(name.lower() for name in tests.index[rows])}."
        for verdict, rows in verdicts.items()
        if rows.any()
    )


def condition(tests: pd.DataFrame) -> str:
    """The verdicts on the `tests` of `comparisons.condition`."""

    def verdict(test: str) -> str:
        f, p = tests.loc[test, ["f", "p"]]
        verb = "differed" if p < 0.05 else "did not differ"
        return f"{verb} significantly (F = {number(f, 2)}, {words.p_value(p)})"

    caution = " With unequal slopes, that holds only near the mean length."
    return (
        f"The slopes of the two periods {verdict('slopes')}. Weight at a common length "
        f"{verdict('adjusted_means')}.{caution if tests.at['slopes', 'p'] < 0.05 else ''}"
    )


def sample_columns() -> Columns:
    """For `small_salmon_samples` by year, and `samples.by_period`."""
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


def rank_test_columns() -> Columns:
    """For `comparisons.between_periods`."""
    return {
        "measure": "Measure",
        "n_before": "Sample size | Before",
        "n_after": "Sample size | During",
        "z": ("Z", 2),
        "p": Column("P", 4, p_value=True),
    }


def condition_columns() -> Columns:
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


def trade_off(mix: pd.DataFrame) -> Chart:
    """The two lines of `requirement.trade_off`."""
    figure, (ax,) = style.panels(width=5.2)
    sns.lineplot(mix[["small", "large"]].rename(columns=sizes.title), markers=True, mew=0, ax=ax)
    ax.set_xlabel("Share of the egg requirement from small salmon (%)")
    style.count_axis(ax, "Spawners required (fish)")
    ax.grid(color=style.PALE, linewidth=0.5)
    style.legend(figure)
    return Chart(
        figure,
        f"Two crossing lines: the requirement takes {words.number(mix['small'].max())} small "
        f"salmon alone or {words.number(mix['large'].max())} large alone, or a mix between.",
    )
