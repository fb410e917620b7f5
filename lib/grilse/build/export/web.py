"""The report as one HTML file that needs no network."""

import re
from html import escape

from grilse.build.export import columns, pictures
from grilse.build.export.document import Document, Item
from grilse.build.export.templating import data_uri, template


def render(document: Document) -> str:
    footnotes: list[str] = []

    def written(item: Item) -> str:
        """pandoc's HTML filled in, and with footnotes numbered through the report."""
        html = item["html"]
        for note in item["footnotes"]:
            footnotes.append(_filled_in(note["html"], item))
            mark = '<a href="#note-{0}" id="mark-{0}" role="doc-noteref"><sup>{0}</sup></a>'
            html = html.replace("<footnote>", mark.format(len(footnotes)), 1)
        return _filled_in(html, item)

    return template("report.html").render(
        document=document, columns=columns, pictures=pictures, written=written, footnotes=footnotes
    )


def warm_up() -> None:
    template("report.html")
    template("page.html")


def _filled_in(html: str, item: Item) -> str:
    def image(mark: re.Match[str]) -> str:
        picture = item["pictures"][int(mark[1])]
        if not picture["svg"]:
            return escape(picture["alt"])
        source, width = data_uri(picture["svg"], "image/svg+xml"), picture["size"][0] * 1.57
        return f'<img alt="{escape(picture["alt"])}" width="{width:.0f}" src="{source}">'

    def reference(mark: re.Match[str]) -> str:
        span = item["refs"][int(mark[1])]
        words = escape(span["text"])
        return f'<a href="#{span["anchor"]}">{words}</a>' if "anchor" in span else words

    html = re.sub(r"<ref (\d+)>", reference, html)
    return re.sub(r"<picture (\d+)>", image, html)
