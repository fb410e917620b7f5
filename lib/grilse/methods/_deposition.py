"""The one way from draws of a run to draws of its eggs.

The status, the harvest options and the review of a season in progress all call `eggs`.
"""

import numpy as np
from numpy.typing import ArrayLike

_EVEN = 0.5  # the proportion of females, where only the eggs per spawner are given


def eggs(
    run: ArrayLike,
    taken: ArrayLike,
    surviving: ArrayLike,
    eggs_per_spawner: ArrayLike,
    sex_chance: ArrayLike = 0.0,
) -> np.ndarray:
    """Eggs = (run − fish taken) × the share surviving other losses × eggs per spawner.

    With `sex_chance`, the spawners lay as if they were more or fewer by the chance in how many of
    them are female. That matters in a run of a few dozen fish.
    """
    spawners = np.maximum(np.subtract(run, taken), 0) * surviving
    return np.maximum(spawners + np.sqrt(spawners) * sex_chance, 0) * eggs_per_spawner


def sex_chance(proportion_female: float, normal: np.ndarray) -> np.ndarray:
    """Draws of the binomial's relative error for one fish, from standard `normal` ones."""
    female = proportion_female if proportion_female > 0 else _EVEN
    return normal * np.sqrt((1 - female) / female)
