"""The report as one HTML file that needs no network."""

from grilse.build.export import columns, pictures
from grilse.build.export.document import Document
from grilse.build.export.templating import template


def render(document: Document) -> str:
    return template("report.html").render(document=document, columns=columns, pictures=pictures)
