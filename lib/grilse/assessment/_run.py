"""From counts and catch to returns, and how the year compares with those before it."""

from functools import cached_property

import pandas as pd

from grilse import inputs
from grilse.assessment._days import Days
from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.methods import angling, bounds, escapement, periods, samples, tagging_uncertainty
from grilse.methods.escapement import SIZES


class Run(Days):
    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, _as_returns(value) if name == "returns" else value)

    @cached_property
    def losses(self) -> pd.DataFrame:
        """Fish killed below and above the counting facility, by year."""
        one, mortality = self.records, self.assumptions.release_mortality
        return escapement.losses(one.angling, one.removals, release_mortality=mortality)

    @cached_property
    def returns(self) -> pd.DataFrame:
        """`small`, `large` and `all` by year, with each year's `bound`, `basis` and `status`."""
        one = self.records
        returns = escapement.total_returns(
            self.counts, self.losses, reported=one.returns, tagging=one.tagging, angling=one.angling
        )
        return returns.assign(bound=bounds.of(returns))

    @cached_property
    def year(self) -> int:
        """The year assessed: the latest that has returns."""
        return int(self.returns.index.max()) if len(self.returns) else self.records.last_year

    @cached_property
    def leading_size(self) -> str:
        """The size that stands for the run: `all`, where the year has both."""
        known = self.returns.reindex([self.year])[["all", *SIZES]].iloc[0].dropna()
        return str(known.index[0]) if len(known) else "all"

    @cached_property
    def generations(self) -> list[tuple[int, int]]:
        """The generation before the year assessed and, if more is known, the three before it."""
        return periods.generations_known(self.returns, self.year, self.generation_years)

    @cached_property
    def means(self) -> pd.DataFrame:
        """Mean returns in the `generations`."""
        return periods.means(self.returns[[*SIZES, "all", "status"]], self.generations)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Percent change by size, against the year before and each of the `means`."""
        return periods.change(self.returns, self.year, self.means)

    @cached_property
    def tagging_studies(self) -> pd.DataFrame:
        """Each year's mark-recapture estimate with its limits, or why it has none."""
        one = self.records
        return tagging_uncertainty.estimates(one.tagging, one.angling, seed=self.assumptions.seed)

    @cached_property
    def catch(self) -> pd.DataFrame:
        """Catch and effort by year, without the years and columns that are empty."""
        catch = angling.catch_and_effort(self.records.angling)
        return catch.dropna(how="all").dropna(axis=1, how="all")

    @cached_property
    def exploitation(self) -> pd.Series:
        """The share of each whole run of small salmon that anglers kept."""
        kept = angling.retained_in_area(self.records.angling)
        return angling.exploitation_rate(kept, escapement.whole_runs(self.returns)["small"])

    @cached_property
    def net_marks(self) -> pd.DataFrame:
        return samples.net_marks(self.records.net_marks)

    @cached_property
    def published_returns(self) -> dict[str, pd.DataFrame]:
        """The river's returns by each document alone."""
        mortality = self.assumptions.release_mortality
        return {
            document.number: Run(
                inputs.load(name, year=self.year), self.river, release_mortality=mortality
            ).returns
            for name, document in DOCUMENTS.items()
            if document.number in self.records.layer_names
        }


def _as_returns(own: object) -> pd.DataFrame:
    """A user's returns with every column. What they leave out is that of a reported whole run."""
    if isinstance(own, pd.DataFrame) and "year" in own:
        own = own.set_index("year")
    if not (
        isinstance(own, pd.DataFrame)
        and {*SIZES, "all"} & set(own)
        and own.index.is_unique
        and own.index.isin(range(1800, 2201)).all()
    ):
        raise InputError(
            "Returns must be a DataFrame with one row a year, the year as its index, and the "
            "columns small and large."
        )
    figures = [*SIZES, "all", *(f"{size}_{end}" for size in SIZES for end in ("low", "high"))]
    told = {"basis": "reported", "status": "complete", "layer_name": "assigned"}
    rows = own.reindex(columns=[*figures, *told]).astype(dict.fromkeys(figures, float))
    rows = rows.astype(dict.fromkeys(told, "str")).fillna(told)
    rows["all"] = (rows["small"] + rows["large"]).fillna(rows["all"])
    rows["proportion_large"] = rows["large"] / rows["all"]
    rows["bound"] = bounds.of(rows).mask(lambda bound: bound == "", own.get("bound")).fillna("")
    rows = rows.join(own.drop(columns=rows.columns, errors="ignore"))
    return rows.set_axis(rows.index.astype("int64").rename("year")).sort_index()
