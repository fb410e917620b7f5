from functools import cache

import pytest

from grilse.scorecard import _runner


@pytest.fixture
def run_numbers():
    """`run_notebook` without the figures and prose, for a test of results and tables."""
    return lambda name, **parameters: _runner.run(name, parameters, numbers_only=True)


@pytest.fixture(scope="session")
def as_published():
    """Gives a document's whole report with its defaults, which is run only once."""
    return cache(lambda name: _runner.run(name, {}))
