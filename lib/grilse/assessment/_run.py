"""From counts and catch to returns, and how the year compares with those before it."""

from functools import cached_property

import pandas as pd

from grilse import inputs
from grilse.assessment._days import Days
from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.methods import angling, bounds, escapement, gaps, periods, samples, tagging_uncertainty
from grilse.methods.escapement import SIZES

# A reporting rate with no sample behind it is taken to be as doubtful as one from this many tags.
_ASSUMED_TAGS = 10
_FISH = ("returns", "spawners")


class Run(Days):
    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, _as_fish(value, name) if name in _FISH else value)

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
            self.counts,
            self.losses,
            reported=one.returns,
            tagging=one.tagging,
            angling=one.angling,
            recaptured=self.recaptured_returns,
        )
        if len(tagged := returns.index[returns["basis"] == "tagging"]):
            for end in (f"{size}_{end}" for size in SIZES for end in ("low", "high")):
                returns.loc[tagged, end] = self.tagging_studies.loc[tagged, f"wider_{end}"]
        bound = bounds.of(returns)
        if (returns["basis"] == "count").any():
            found = self._gaps(returns)
            bound[returns.index.isin(found["year"][found["lowers_count"]])] = bounds.AT_LEAST
        return returns.assign(bound=bound)

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """Each loss that the records leave out of a year with returns, as a `gaps.Gap`."""
        return self._gaps(self.returns)

    @cached_property
    def counted_spawners(self) -> pd.DataFrame:
        """The `spawners` table by year, with `all`."""
        rows = escapement.with_all(self.records.spawners.set_index("year"))
        return rows.dropna(subset=[*SIZES, "all"], how="all").assign(basis="spawners")

    @cached_property
    def year(self) -> int:
        """The year assessed: the latest that has returns, or spawners counted directly."""
        years = [*self.returns.index, *self.counted_spawners.index]
        return int(max(years)) if years else self.records.last_year

    @cached_property
    def mostly_large(self) -> bool:
        """Whether large salmon were most of the latest generation of runs."""
        return self._mostly_large(self.returns)

    @cached_property
    def leading_size(self) -> str:
        """The size that stands for the run: `all`, where that is known."""
        known = self.returns.reindex([self.year])[["all", *SIZES]].iloc[0].dropna()
        return str(known.index[0]) if len(known) else "all"

    @cached_property
    def generations(self) -> list[tuple[int, int]]:
        """The generation before the year assessed and, if more is known, the three before it."""
        return periods.generations_known(self.returns, self.year, self.generation_years)

    @cached_property
    def means(self) -> pd.DataFrame:
        """Mean returns in the `generations`, where at least half their years are known."""
        return self._means(self.returns)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Percent change by size, against the year before and each of the `means`."""
        return periods.change(self.returns, self.year, self.means)

    @cached_property
    def tagging_studies(self) -> pd.DataFrame:
        """Each year's mark-recapture estimate with its limits, or why it has none."""
        one, seed = self.records, self.assumptions.seed
        studies = tagging_uncertainty.estimates(self._tagging, one.angling, seed=seed)
        given = one.tagging.set_index("year").reindex(studies.index)
        return studies.assign(
            tags_observed=given["tags_observed"],
            tags_assumed=studies["tags_observed"].mask(given["tags_observed"] > 0),
            loss_assumed=given["tag_loss_per_day"].isna() & (given["median_days_at_large"] > 0),
        )

    @cached_property
    def catch(self) -> pd.DataFrame:
        """Catch and effort by year, without the years and columns that are empty."""
        catch = angling.catch_and_effort(self.records.angling)
        catch["cpue"] = catch["cpue"].mask(self.part_recorded.any(axis=1))
        return catch.dropna(how="all").dropna(axis=1, how="all")

    @cached_property
    def part_recorded(self) -> pd.DataFrame:
        """By year, whether the `effort` and the `catch` are only minimums."""
        return angling.part_recorded(self.records.angling)

    @cached_property
    def exploitation(self) -> pd.Series:
        """The share of each whole run of small salmon that anglers kept."""
        rows = self.records.angling
        kept = angling.retained_in_area(rows).drop(gaps.retained_unknown(rows), errors="ignore")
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

    @cached_property
    def _tagging(self) -> pd.DataFrame:
        rows = self.records.tagging
        unsampled = (rows["reporting_rate"] < 1) & ~(rows["tags_observed"] > 0)
        observed = rows["tags_observed"].mask(unsampled, _ASSUMED_TAGS)
        return rows.assign(tags_observed=observed)

    def _gaps(self, returns: pd.DataFrame) -> pd.DataFrame:
        counted = returns.loc[returns["basis"] == "count", [*SIZES, "all"]].max(axis=1)
        return gaps.find(
            self.records.angling,
            self.records.removals,
            list(returns.index),
            counted=counted.to_dict(),
            release_mortality=self.assumptions.release_mortality,
            mostly_large=self._mostly_large(returns),
        )

    def _mostly_large(self, returns: pd.DataFrame) -> bool:
        fish = returns[list(SIZES)].dropna().tail(self.generation_years).sum()
        return bool(fish["large"] > fish["small"])

    def _means(self, fish: pd.DataFrame) -> pd.DataFrame:
        means = periods.means(fish[[*SIZES, "all", "status", "bound"]], self.generations)
        return periods.well_founded(means, self.generations)


def _as_fish(own: object, step: str) -> pd.DataFrame:
    """A user's fish with every column. What they leave out is that of a reported whole run."""
    if isinstance(own, pd.DataFrame) and "year" in own:
        own = own.set_index("year")
    if not (
        isinstance(own, pd.DataFrame)
        and {*SIZES, "all"} & set(own)
        and own.index.is_unique
        and own.index.isin(range(1800, 2201)).all()
    ):
        raise InputError(
            f"{step.capitalize()} must be a DataFrame with one row a year, the year as its index, "
            "and the columns small and large."
        )
    figures = [*SIZES, "all", *(f"{s}_{end}" for s in (*SIZES, "all") for end in ("low", "high"))]
    told = {"basis": "reported", "status": "complete", "layer_name": "assigned"}
    rows = own.reindex(columns=[*figures, *told]).astype(dict.fromkeys(figures, float))
    rows = rows.astype(dict.fromkeys(told, "str")).fillna(told)
    rows["all"] = (rows["small"] + rows["large"]).fillna(rows["all"])
    rows["proportion_large"] = rows["large"] / rows["all"]
    rows = rows.join(own.drop(columns=[*rows.columns, "bound"], errors="ignore"))
    said = own.reindex(columns=["bound"])["bound"].astype("str").fillna("")
    rows["bound"] = said.mask(said == "", bounds.of(rows))
    if step == "spawners" and "catch_known" not in rows:
        rows["catch_known"] = True
    return rows.set_axis(rows.index.astype("int64").rename("year")).sort_index()
