"""An executed notebook as a report in HTML, PDF and Word, and the front page that lists them."""

from grilse.build.export.document import describe
from grilse.build.export.files import prepare, warm_up, write_report
from grilse.build.export.front_page import write_index

__all__ = ["describe", "prepare", "warm_up", "write_index", "write_report"]
