"""From returns to spawners and their eggs."""

from functools import cached_property

import pandas as pd

from grilse.assessment._run import Run
from grilse.documents import DOCUMENTS
from grilse.methods import bounds, escapement, fecundity, periods
from grilse.methods.escapement import SIZES

_FISH = [*SIZES, "all"]
_ROUNDING = 0.5  # fish


class Spawning(Run):
    @cached_property
    def spawner_sources(self) -> pd.DataFrame:
        """The fish from which each year's spawners are reckoned, in rows like `returns`.

        They are the returns, but for spawners counted directly, and for a whole count that the
        returns either agree with or, being a later document's, should not be mixed with.
        """
        rows, direct = self.returns, self.counted_spawners
        better = direct.index.difference(escapement.whole_runs(rows).index)
        direct = direct[(direct["status"] != "partial") | direct.index.isin(better)]
        for other in (self._counts_that_stand(), direct):
            if len(other):
                other = other.reindex(columns=rows.columns).assign(bound=bounds.of(other))
                kept = rows.drop(other.index, errors="ignore")
                rows = pd.concat([kept, other]).sort_index() if len(kept) else other
        return rows

    @cached_property
    def spawner_gaps(self) -> pd.DataFrame:
        """The `gaps` that bear on spawners: a count has already lost the fish below it."""
        found = self.gaps
        basis = found["year"].map(self.spawner_sources["basis"])
        passed = (basis == "count") & (found["side"] == "below") & ~found["misplaced"]
        return found[(basis != "spawners") & ~passed]

    @cached_property
    def spawners(self) -> pd.DataFrame:
        """Returns less every loss in the river: `small`, `large`, `all` and `bound` by year."""
        sources, found = self.spawner_sources, self.spawner_gaps
        years, direct = sources.index, sources["basis"] == "spawners"
        spawners = escapement.spawners(sources, self.losses.drop(years[direct], errors="ignore"))

        def having(rows: pd.DataFrame) -> pd.Series:
            return pd.Series(years.isin(rows["year"]), years)

        missing = found[found["missing"]]
        given = sources["bound"].mask(having(self.gaps[self.gaps["lowers_count"]]), "")
        too_low = (
            (sources["status"] == "partial")
            | given.isin([bounds.AT_LEAST, bounds.ROUGHLY])
            | having(found[found["misplaced"] & found["lowers_count"]])
        )
        too_high = having(missing) | given.isin([bounds.AT_MOST, bounds.ROUGHLY])
        uncaught = having(missing[(missing["loss"] == "retained") & (missing["size"] == "small")])
        return spawners.assign(
            catch_known=direct | (spawners["catch_known"] & ~uncaught),
            bound=bounds.combined(too_low, too_high & (too_low | (spawners["all"] != 0))),
        )

    @cached_property
    def spawner_changes(self) -> pd.DataFrame:
        """As `changes`, between years whose spawners are not bounds."""
        sure = self.spawners[self.spawners["bound"] == ""]
        return periods.change(sure, self.year, self._means(sure))

    @cached_property
    def beyond_count(self) -> pd.DataFrame:
        """The `spawners` and the `count` of each year with more of them than a whole count."""
        counts = escapement.with_all(escapement.whole_runs(self.counts.set_index("year")))[_FISH]
        fish = self.spawners[_FISH].reindex(counts.index)
        over = (fish > counts + _ROUNDING).any(axis=1)
        both = {"spawners": fish.where(counts.notna()), "count": counts.where(fish.notna())}
        return pd.DataFrame({name: _total(rows) for name, rows in both.items()})[over]

    @cached_property
    def large_share(self) -> pd.DataFrame:
        """`escapement.usual_share`, for each year whose spawners are a total with no sizes."""
        years = self.spawners.index[escapement.unsplit(self.spawners)]
        runs = self.returns.dropna(subset=list(SIZES))
        if len(others := self.spawner_sources.drop(runs.index, errors="ignore")):
            runs = pd.concat([runs, others]) if len(runs) else others
        return escapement.usual_share(runs, years)

    @cached_property
    def eggs(self) -> pd.DataFrame:
        """The eggs of `small`, `large` and `all` spawners by year, with their `bound`."""
        eggs = fecundity.egg_deposition(self._by_size, self.biology)
        eggs.loc[self.large_share.index, list(SIZES)] = float("nan")
        return eggs.assign(bound=self.spawners["bound"])

    @cached_property
    def biology_used(self) -> pd.DataFrame:
        """`fecundity.biology_by_year`, by `size` and year, for the sizes that spawned."""
        fish = self._by_size
        used = {
            s: fecundity.biology_by_year(self.biology, s, fish.index[fish[s] > 0]) for s in SIZES
        }
        return pd.concat(used, names=["size"]).dropna(subset="eggs_per_spawner")

    @property
    def unused_samples(self) -> list[int]:
        """The years whose own sample lacks something, so that the default stood in for it."""
        used = self.biology_used
        return sorted(set(used.index.get_level_values("year")[used["unused"]]))

    @cached_property
    def _runs_by_size(self) -> pd.DataFrame:
        """`spawner_sources`, with totals split at the usual share."""
        runs = self.spawner_sources.reindex(self.spawners.index)
        large = runs["all"] * self.large_share["share"]
        return runs.fillna({"small": runs["all"] - large, "large": large})

    @cached_property
    def _by_size(self) -> pd.DataFrame:
        """`spawners`, with totals split: the usual share of the run, less each size's losses."""
        fish, share = self.spawners, self.large_share["share"]
        if share.empty:
            return fish
        runs, left = self._runs_by_size.loc[share.index], fish.loc[share.index, "all"]
        lost = self.losses[["large_below", "large_above"]].sum(axis=1)
        lost = lost.reindex(share.index, fill_value=0).where(runs["basis"] != "spawners", 0)
        large = (runs["large"].fillna(share * left) - lost).clip(0, left)
        return fish.fillna({"small": left - large, "large": large})

    def _counts_that_stand(self) -> pd.DataFrame:
        """Returns as a whole count has them, where it is to be used before a reported total."""
        years = self.returns.index[self.returns["basis"] == "reported"]
        counts = escapement.whole_runs(self.counts[self.counts["year"].isin(years)])
        if counts.empty:
            return counts
        counted = escapement.total_returns(counts, self.losses)
        used = self.returns.loc[counted.index]
        reported = self.records.returns.set_index("year").reindex(counted.index)
        excess = counted[_FISH] - used[_FISH]
        comparable = (counted[_FISH].notna() == used[_FISH].notna()).all(axis=1)
        agrees = ~(excess.abs() > _ROUNDING).any(axis=1)
        # A later document revised the returns with its own figures of the catch, not the count.
        later = (
            used["layer_name"].isin([document.number for document in DOCUMENTS.values()])
            & (used["layer_name"] != counted["layer_name"])
            & (used["small"] == reported["small"])
        )
        lost = self.losses.reindex(counted.index).filter(regex="_(below|above)$").sum(axis=1)
        fits = _total(counted) - lost <= _total(used) + _ROUNDING
        return counted[comparable & (agrees | (later & fits))]


def _total(fish: pd.DataFrame) -> pd.Series:
    return fish["all"].fillna(fish["small"]).fillna(fish["large"])
