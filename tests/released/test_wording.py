"""The released functions that now go through the catalogue still write their sentences."""

import pandas as pd

from grilse.present import french, sentences


def test_french():
    returns = pd.DataFrame({"small": 2, "large": 1, "status": "complete"}, [2023])
    assert french.run(returns, 2023).endswith("2 petits saumons et 1 grand saumon.")
    assert french.changes("Elle", pd.Series({"2022": 0.3, "2018–2022": 8})) == (
        "Elle a varié de 0\u202f% par rapport à 2022 et de +8\u202f% par rapport à la moyenne de "
        "2018–2022."
    )
    assert (french.number(1234.5, 1), french.zone("cautious")) == (
        "1\u202f234,5",
        "zone de prudence",
    )
    assert french.BOUNDS["at most "] == "au plus "


def test_english():
    counts = pd.DataFrame({"small": 1200, "large": 1, "status": "complete"}, [2023])
    assert (
        sentences.run(counts, 2023, "passed") == "In 2023, 1,200 small and 1 large salmon passed."
    )
    assert sentences.bound(pd.Series({"status": "complete", "catch_known": False})) == "at most "
    assert sentences.bound(pd.Series({"status": "complete", "catch_known": True})) == ""
