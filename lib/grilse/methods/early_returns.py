"""Returns and spawners of small salmon in years before a river's catch was recorded by section."""

import pandas as pd


def rebuild(
    stock: pd.DataFrame, counts: pd.DataFrame, retained: pd.Series, rates: pd.DataFrame
) -> pd.DataFrame:
    """`stock` with the years of one river's `rebuilding_rates` replaced, and marked `rebuilt`.

    With an `exploitation_rate`, returns = catch / rate (96/106, equation 5). With a `share_below`
    the facility, returns = count + share × catch (equation 6), even from a partial count. Either
    way, spawners = returns − catch (equation 7). A year that lacks its catch is left as it was.
    """
    rates = rates.set_index("year")
    catch = retained.reindex(rates.index)
    count = counts.set_index("year")["small"].reindex(rates.index)
    from_catch = catch / rates["exploitation_rate"]
    returns = from_catch.fillna(count + rates["share_below"] * catch).dropna()
    rebuilt = pd.DataFrame({"returns": returns, "spawners": (returns - catch).dropna()})
    kept = stock.drop(rebuilt.index, errors="ignore")
    return pd.concat([rebuilt.assign(rebuilt=True), kept]).sort_index()


def share_caught_below(angling: pd.DataFrame, period: tuple[int, int]) -> float:
    """The share of a period's retained small salmon, of those placed, taken below the facility."""
    rows = angling[angling["year"].between(*period) & angling["section"].isin(["below", "above"])]
    total = rows["small_retained"].sum()
    below = rows.loc[rows["section"] == "below", "small_retained"].sum()
    return float(below / total) if total else float("nan")
