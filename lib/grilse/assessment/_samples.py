"""From individual fish to the river's biology and smolt ages."""

from functools import cached_property

import pandas as pd

from grilse.assessment._river import Steps
from grilse.methods import fish_samples


class Samples(Steps):
    @cached_property
    def fish(self) -> pd.DataFrame:
        """The `fish` table, with each one's size where its length or age tells it."""
        fish = self.records.fish
        return fish_samples.sized(fish) if len(fish) else fish

    @cached_property
    def biology(self) -> pd.DataFrame:
        """The `biology` table, with what only the `fish` give."""
        given = self.records.biology
        return fish_samples.with_samples(given, self.fish) if len(self.fish) else given

    @cached_property
    def smolt_ages(self) -> pd.DataFrame:
        """The `smolt_ages` table or, without one, the river ages of the `fish`."""
        given = self.records.smolt_ages
        if len(given) or self.fish.empty:
            return given
        origin = self.fish.iloc[-1][["river", "layer", "layer_name"]]
        return fish_samples.smolt_ages(self.fish).assign(**origin).reindex(columns=given.columns)
