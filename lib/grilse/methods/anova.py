"""Analysis of variance by year and river (Reddin and Veinott 2010, Tables 1 and 2)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Anova:
    """`table` is indexed by part (overall, type_1, type_3) and source."""

    table: pd.DataFrame
    observations: int
    r_squared: float
    root_mse: float
    mean: float

    @property
    def coefficient_of_variation(self) -> float:
        """The root mean square error as a percentage of the mean."""
        return 100 * self.root_mse / self.mean


def year_and_river(observations: pd.DataFrame, column: str) -> Anova | None:
    """Fit `column` = year + river by least squares, both as factors, with no interaction.

    Type I sums of squares take year first; Type III adjust each factor for the other. None if
    the data cannot separate the two, or leave nothing for the error.
    """
    # statsmodels takes a second to import, which only this analysis should cost.
    from statsmodels.formula.api import ols
    from statsmodels.stats.anova import anova_lm

    known = observations.dropna(subset=column)
    years, rivers = known.year.nunique(), known.river.nunique()
    if min(years, rivers) < 2 or len(known) < years + rivers:
        return None
    factors = pd.DataFrame(
        {"value": known[column], "year": known.year.astype(str), "river": known.river}
    )
    model = ols("value ~ year + river", factors)
    if np.linalg.matrix_rank(model.exog) < years + rivers - 1:
        return None
    fit = model.fit()
    overall = pd.DataFrame(
        {
            "df": [fit.df_model, fit.df_resid, fit.nobs - 1],
            "sum_sq": [fit.ess, fit.ssr, fit.centered_tss],
            "F": [fit.fvalue, np.nan, np.nan],
            "PR(>F)": [fit.f_pvalue, np.nan, np.nan],
        },
        index=["model", "error", "total"],
    )
    parts = {f"type_{kind}": anova_lm(fit, typ=kind).loc[["year", "river"]] for kind in (1, 3)}
    table = pd.concat({"overall": overall, **parts}, names=["part", "source"])
    table = table.rename(columns={"sum_sq": "sum_of_squares", "F": "f", "PR(>F)": "p"})
    table["mean_square"] = (table.sum_of_squares / table.df).drop(("overall", "total"))
    return Anova(
        table=table[["df", "sum_of_squares", "mean_square", "f", "p"]],
        observations=len(known),
        r_squared=float(fit.rsquared),
        root_mse=float(np.sqrt(fit.mse_resid)),
        mean=float(known[column].mean()),
    )
