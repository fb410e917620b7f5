"""Net marks and postsmolts as shares of the fish seen at a counting fence (96/106)."""

import pandas as pd


def percentages(observations: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    """One river's `fence_observations` by year, with the salmon `counted` and `percent_<column>`.

    Postsmolts are not in the count, so they are added to it for their own share.
    """
    seen = observations.set_index("year").filter(regex="^(net_marked|postsmolts|kelts_)")
    count = counts.set_index("year").reindex(seen.index)
    seen["counted"] = count["small"] + count["large"]
    wholes = {
        "net_marked": seen["counted"],
        "postsmolts": seen["counted"] + seen["postsmolts"],
        "kelts_no_sea_year": seen["kelts_sampled"],
        "kelts_no_sea_year_repeat": seen["kelts_sampled"],
    }
    for name, whole in wholes.items():
        seen[f"percent_{name}"] = 100 * seen[name] / whole.where(whole > 0)
    return seen
