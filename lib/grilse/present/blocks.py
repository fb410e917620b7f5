"""The structured form of everything a report shows.

Each notebook output carries one block as JSON under `MIME`, beside HTML for JupyterLab. The
exporters and the build read only these blocks and the Markdown cells, so a notebook writes no
files and one run by hand exports like one run by `grilse build`.
"""

from typing import Any, Literal, NotRequired, TypedDict

MIME = "application/vnd.grilse.block+json"
Closing = Literal["data", "references", "provenance"]


class Span(TypedDict):
    """A run of literal text. For `ref`, `text` is the name of a table or figure."""

    style: Literal["plain", "emph", "strong", "ref", "link"]
    text: str
    url: NotRequired[str]  # of a link


class Title(TypedDict):
    kind: Literal["title"]
    title: str
    subtitle: str
    notice: str
    # Absent from notebooks that were run with an earlier release.
    lang: NotRequired[str]
    authors: NotRequired[list[str]]
    affiliation: NotRequired[str]
    document_number: NotRequired[str]
    date: NotRequired[str]  # as it reads
    iso_date: NotRequired[str]  # empty unless the date names a day


class Passage(TypedDict):
    heading: str
    lang: str
    paragraphs: list[list[Span]]
    bullets: NotRequired[bool]  # whether each paragraph is an item of a list


class KeyFigure(TypedDict):
    label: str
    value: str
    detail: str


class Summary(TypedDict):
    """What stands between the title and the contents: key figures, abstract and résumé."""

    kind: Literal["summary"]
    key_figures: list[KeyFigure]
    passages: list[Passage]
    figure: NotRequired["Figure"]  # unnumbered, between the first passage and the second


class Heading(TypedDict):
    """`level` is the number of Markdown hashes: 2 for a section, 3 for a subsection."""

    kind: Literal["heading"]
    level: int
    text: str
    closing: NotRequired[Closing]  # which of the sections that `Report.finish` adds


class Paragraph(TypedDict):
    kind: Literal["paragraph", "warning"]
    spans: list[Span]


class Bullets(TypedDict):
    kind: Literal["bullets"]
    items: list[list[Span]]


class Header(TypedDict):
    """Neighbouring columns with the same non-empty `group` share an upper header."""

    group: str
    label: str
    align: Literal["left", "right"]


class Row(TypedDict):
    """A `heading` row has one cell, which spans the table."""

    style: Literal["body", "summary", "heading"]
    cells: list[str]
    links: NotRequired[list[str]]  # each cell's address, or nothing


class Table(TypedDict):
    """`rows` are formatted for reading; `csv` is unrounded and safe to open in a spreadsheet."""

    kind: Literal["table"]
    name: str
    label: str
    series: NotRequired[str]  # the label less its number, if an export may renumber it
    caption: list[Span]
    headers: list[Header]
    rows: list[Row]
    notes: list[list[Span]]
    csv: str


class Figure(TypedDict):
    kind: Literal["figure"]
    name: str
    label: str
    series: NotRequired[str]
    caption: list[Span]
    alt: str
    svg: str


class Missing(TypedDict):
    """A numbered item that cannot be made, with one line on the data it lacks."""

    kind: Literal["missing"]
    name: str
    label: str
    series: NotRequired[str]
    spans: list[Span]


class Record(TypedDict):
    """Not shown: `results.csv`, `provenance.json` and the report's line on the front page.

    A river's `headline` has `river`, `year`, `returns`, `percent_of_requirement`, `zone`,
    `change` (percent, against the previous generation), `series` ([year, returns] pairs),
    `latitude` and `longitude`; what is unknown is null. `bound` is empty, or says that the
    percentage is `at most`, `at least` or `roughly` that. `made_up` marks the example's data,
    `returns_estimated` and `eggs_estimated` an estimated loss, and `size` the fish in `returns`.
    """

    kind: Literal["record"]
    results: str
    provenance: dict[str, Any]
    headline: dict[str, Any]


Block = Title | Summary | Heading | Paragraph | Bullets | Table | Figure | Missing | Record
