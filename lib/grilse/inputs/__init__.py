"""The input tables: read, checked, and laid one over another.

records = inputs.load("gander", data="my-counts.xlsx", year=1996)
records.river("Gander").counts
"""

from grilse.inputs._bundled import coastline
from grilse.inputs._load import DataError, load
from grilse.inputs._names import folders, slug
from grilse.inputs._problems import Problem
from grilse.inputs._records import Records

__all__ = ["DataError", "Problem", "Records", "coastline", "folders", "load", "slug"]
