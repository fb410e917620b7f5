"""The years that a document treats specially, from one river's `year_rules` table."""

import pandas as pd


def years(rules: pd.DataFrame, rule: str) -> list[int]:
    """The years to which `rule` applies, in order."""
    return sorted(rules.loc[rules["rule"] == rule, "year"])


def keep_partial_counts(by_year: pd.DataFrame, rules: pd.DataFrame) -> pd.DataFrame:
    """`by_year` with the status `kept` on the partial counts that are to enter means."""
    kept = by_year.index.isin(years(rules, "keep_partial_count")) & (by_year["status"] == "partial")
    return by_year.assign(status=by_year["status"].mask(kept, "kept"))
