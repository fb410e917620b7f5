"""Every layer writes a number the same way."""

import math
import subprocess
import sys

import pandas as pd
import pytest

from grilse._wording import deferred, formats, language, season_notes
from grilse.present import words


def test_a_half_rounds_up_in_a_sentence_and_in_a_seasons_note():
    assert words.percent(6.25, 1) == "6.3%"
    assert "6.3% of the run" in season_notes.raised([math.nan, math.nan, 0.0625])


@pytest.mark.parametrize(
    ("speaking", "expected"), [("en", "−1,234.5 or 1995"), ("fr", "−1\u202f234,5 ou 1995")]
)
def test_a_deferred_message_writes_its_blanks_as_a_sentence_would(speaking, expected):
    with language.using(speaking):
        assert deferred.shown(deferred.Listed([-1234.5, 1995], "or")) == expected
        assert words.listed([words.exact(-1234.5), 1995], "or") == expected


@pytest.mark.parametrize("missing", [None, math.nan, pd.NA, math.inf])
def test_a_missing_number_is_called_unknown(missing):
    assert formats.number(missing) == "unknown"


def test_wording_needs_no_pandas():
    code = "import sys, grilse._wording.deferred, grilse._wording.season_notes; "
    code += "sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
