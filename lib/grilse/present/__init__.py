"""Tables, figures and sentences, as a notebook shows them."""

from grilse.present import _moved
from grilse.present.report import Report
from grilse.present.tables import Column

__all__ = ["Column", "Report"]

_moved.install()
