"""The Humber report's computed sentences."""

import pandas as pd

from grilse.present import words
from grilse.present.language import N_, _


def percent_limits(published: pd.Series, wider: pd.Series, study: pd.Series) -> str:
    """Both kinds of limits (each a low and a high) of percent achieved."""
    if published.hasnans or wider.hasnans:
        return ""
    message = N_(
        "The percentage for {year} has 95% limits of {low} to {high} by the published method, and "
        "{lower} to {higher} with the error in tag loss and size ratio."
    )
    if study.tags_observed > 0:  # or the reporting rate was taken as exact
        message = N_(
            "The percentage for {year} has 95% limits of {low} to {high} by the published method, "
            "and {lower} to {higher} with the error in reporting rate, tag loss and size ratio."
        )
    low, high, lower, higher = map(words.achieved, (*published, *wider))
    return _(message, year=study.name, low=low, high=high, lower=lower, higher=higher)
