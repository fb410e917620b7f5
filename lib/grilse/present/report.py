"""The report that a notebook writes as it runs."""

import math
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

import pandas as pd

from grilse.documents import DOCUMENTS
from grilse.errors import InputError
from grilse.inputs import Records
from grilse.present import _closing, _jupyter, language, style, tables
from grilse.present._results import Results
from grilse.present.blocks import Block, Closing, Figure, KeyFigure, Passage, Summary
from grilse.present.language import _
from grilse.present.markup import emph, ref, spans, unmarked


class Report:
    """Shows a title, then each paragraph, table and figure that it is given.

    Text is literal, never Markdown: see `markup` for italics and links. Tables and figures have
    a `name` (their file name, and the target of `ref`) and a label. In a document's report, give
    the document's `number`, or a whole `label` such as "Appendix 1"; the rest become S1, S2, ….
    In any other report they are numbered in order. Empty text shows nothing, and nor does a table
    or figure that is None.
    """

    ref = staticmethod(ref)

    def __init__(
        self,
        title: str,
        settings: Mapping[str, Any],
        records: Records,
        *,
        document: str = "",
        river: str = "all",
        subtitle: str = "",
    ) -> None:
        self.settings, self.records, self.river = settings, records, river
        self.document = DOCUMENTS[document] if document else None
        self.sources = [records]
        self.blocks: list[Block] = []
        self.frames: dict[str, pd.DataFrame] = {}
        self.headers: dict[str, dict[str, str]] = {}
        self._labels: dict[str, str] = {}
        self._series: dict[str, str] = {}
        self._awaiting_labels: list[tuple[Any, Block]] = []
        self._results = Results()
        if self.document and not subtitle:
            subtitle = f"A recomputation of Research Document {self.document.number}"
        self._show(_closing.title(title, subtitle, self.document, settings, records))
        self._summary: Summary = {"kind": "summary", "key_figures": [], "passages": []}
        self.blocks.append(self._summary)
        self._summary_output = _jupyter.show(self._summary, {}, revisable=True)
        self.warn(_closing.data_warning(records))

    @property
    def results(self) -> pd.DataFrame:
        """What `record` has been given, as in `results.csv`."""
        return self._results.frame()

    def heading(self, text: str, level: int = 2) -> None:
        """A section (2) or subsection (3) whose title is computed."""
        self._show({"kind": "heading", "level": level, "text": text})

    def say(self, *sentences: str) -> None:
        """One paragraph."""
        if text := _joined(sentences):
            self._show({"kind": "paragraph", "spans": spans(text)})

    def warn(self, *sentences: str) -> None:
        """One paragraph that the reader must not miss."""
        if text := _joined(sentences):
            self._show({"kind": "warning", "spans": spans(text)})

    def bullets(self, items: Iterable[str]) -> None:
        if shown := [spans(item) for item in items if item]:
            self._show({"kind": "bullets", "items": shown})

    def table(
        self,
        name: str,
        frame: pd.DataFrame | pd.Series | tables.Table | None,
        caption: str = "",
        columns: tables.Columns | None = None,
        *,
        number: int | str | None = None,
        label: str = "",
        summary: pd.DataFrame | None = None,
        group: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        """Show the `columns` of `frame` (named index levels count as columns).

        Each maps to a header, a (header, digits) pair or a `Column`. `summary` rows, such as
        `periods.means`, go underneath. Each value of the `group` column heads its run of rows.
        A topic's `Table` brings all of these with it. With no `columns`, all are shown.
        """
        if frame is None:
            return None
        if isinstance(frame, tables.Table):
            caption, columns = caption or frame.caption, columns or frame.columns
            summary, group, notes = frame.summary, frame.group, [*frame.notes, *notes]
        rows = frame.frame if isinstance(frame, tables.Table) else frame
        rows = rows.to_frame() if isinstance(rows, pd.Series) else rows
        if not columns:
            rows, columns = tables.as_it_is(rows)
        self.keep(name, rows)
        if summary is not None:
            self.keep(f"{name}-summary", summary)
        if rows.empty:
            reason = _("The data holds no rows for this table.")
            return self.missing(name, "Table", reason, number=number, label=label)
        layout = tables.Layout(rows, columns, summary, group)
        self.headers[name] = layout.names()
        return self._show(
            {
                "kind": "table",
                "name": name,
                "label": self._label(name, "Table", number, label),
                "caption": spans(caption),
                "headers": layout.headers(),
                "rows": layout.rows(),
                "notes": [spans(note) for note in (*layout.status_notes(), *notes) if note],
                "csv": layout.csv(),
            }
        )

    def figure(
        self,
        name: str,
        chart: Any,
        caption: str = "",
        *,
        number: int | str | None = None,
        alt: str = "",
    ) -> None:
        """Show a `style.Chart`; or your own figure, axes or seaborn grid, described by `alt`."""
        if chart is None:
            return
        if not isinstance(chart, style.Chart):
            chart = _own_chart(chart, alt or unmarked(caption) or name)
        label = self._label(name, "Figure", number)
        self._show(_figure(name, label, chart, caption or chart.caption))

    def missing(
        self, name: str, kind: str, reason: str, *, number: int | str | None = None, label: str = ""
    ) -> None:
        """Hold the place of a "Table" or "Figure" with one line on the data that it lacks."""
        label = self._label(name, kind, number, label)
        self._show({"kind": "missing", "name": name, "label": label, "spans": spans(reason)})

    def also_uses(self, records: Records) -> None:
        """Name a second set of records in the references and provenance."""
        self.sources.append(records)

    def keep(self, name: str, values: pd.DataFrame | Mapping[str, float]) -> None:
        """Put values that appear only in prose in `frames`, where the scorecard finds them.

        A mapping becomes a frame of `name` and `value`.
        """
        if not isinstance(values, pd.DataFrame):
            values = pd.DataFrame({"name": list(values), "value": list(values.values())})
        self.frames[name] = tables.flat(values)

    def record(
        self,
        quantity: str,
        values: pd.DataFrame | pd.Series | float,
        *,
        river: str = "",
        size: str = "all",
        year: int | None = None,
        low: float = math.nan,
        high: float = math.nan,
    ) -> None:
        """Add to `results.csv`: one number, a Series by year, or a frame by year.

        Of a frame, the columns named for a size are taken, with `<size>_low` and `<size>_high`.
        """
        river = river or self.river
        if isinstance(values, pd.Series):
            values = values.to_frame(size)
        if isinstance(values, pd.DataFrame):
            self._results.add_years(river, quantity, values)
        else:
            self._results.add((river, year, size, quantity), values, low, high)

    def summary(
        self,
        abstract: Sequence[str],
        resume: Sequence[str],
        key_figures: Iterable[tuple[str, str, str]] = (),
        *,
        bullets: bool = False,
        figure: style.Chart | None = None,
    ) -> None:
        """Fill the place under the title: sentences in English and French, and any key figures.

        A key figure is a label, a value and a few words of detail. The report's own language comes
        first, as a paragraph or as `bullets`, and then any `figure`.
        """
        self._summary["key_figures"] = [
            KeyFigure(label=label, value=value, detail=detail)
            for label, value, detail in key_figures
        ]
        both = [("Abstract", "en", abstract), ("Résumé", "fr", resume)]
        self._summary["passages"] = [
            Passage(
                heading=heading,
                lang=lang,
                paragraphs=[
                    spans(text) for text in (sentences if bullets else [_joined(sentences)]) if text
                ],
                bullets=bullets,
            )
            for heading, lang, sentences in (both[::-1] if language.current() == "fr" else both)
        ]
        if figure:
            self._summary["figure"] = _figure("summary", "", figure, figure.caption)
        _jupyter.revise(self._summary_output, self._summary, self._labels)

    def finish(
        self, references: Iterable[str] = (), headline: Mapping[str, Any] | None = None
    ) -> None:
        """Show notes on the user's data, references and provenance, and hand over the results."""
        provenance = _closing.provenance(self.settings, self.sources)
        if edited := (headline or {}).get("edited_steps"):
            provenance["edited_steps"] = list(edited)
        if _closing.is_made_up(self.document, self.records):
            headline = {**(headline or {}), "made_up": True}
        self._show_data_notes()
        if citations := sorted({*references, *_closing.citations(self.sources)}):
            self._closing_section(_("References"), "references")
            for citation in citations:
                self.say(citation.replace("Salmo salar", emph("Salmo salar")))
        self._closing_section(_("Provenance"), "provenance")
        for paragraph in _closing.provenance_text(provenance):
            self.say(paragraph)
        self._show(
            {
                "kind": "record",
                "results": tables.to_csv(self.results),
                "provenance": provenance,
                "headline": dict(headline or {}),
            }
        )
        for output, block in [(self._summary_output, self._summary), *self._awaiting_labels]:
            _jupyter.revise(output, block, self._labels)

    def _closing_section(self, text: str, which: Closing) -> None:
        self._show({"kind": "heading", "level": 2, "text": text, "closing": which})

    def _show_data_notes(self) -> None:
        records = self.records
        replaced = _closing.replaced(records) if records.has_user_data else None
        if not (replaced or records.warnings or records.notices):
            return
        self._closing_section(_("Notes on the data"), "data")
        for lead, problems in (
            (_("Possible errors:"), records.warnings),
            (_("How the data was read:"), records.notices),
        ):
            if problems:
                self.say(lead)
                self.bullets(map(str, problems))
        if replaced:
            self.say(
                _(
                    "The files supplied replaced the values in {table}.",
                    table=ref("replaced-values"),
                )
            )
            self.table("replaced-values", replaced)

    def _show(self, block: Any) -> None:
        if block.get("name") in self._series:
            block["series"] = self._series[block["name"]]
        self.blocks.append(block)
        looks_ahead = any(name not in self._labels for name in _references(block))
        output = _jupyter.show(block, self._labels, revisable=looks_ahead)
        if looks_ahead:
            self._awaiting_labels.append((output, block))

    def _label(self, name: str, kind: str, number: int | str | None, label: str = "") -> str:
        if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name):
            raise ValueError(f"{name!r} cannot name a file: use small letters, digits and hyphens.")
        kind = _("Table") if kind == "Table" else _("Figure") if kind == "Figure" else kind
        if label or number is not None:
            self._labels[name] = label or f"{kind} {number}"
            self._series.pop(name, None)
        elif name not in self._labels:  # a cell that is run again keeps its number
            prefix = f"{kind} S" if self.document else f"{kind} "
            taken = sum(label.startswith(prefix) for label in self._labels.values())
            self._labels[name], self._series[name] = f"{prefix}{taken + 1}", prefix
        elif not self._labels[name].startswith(kind):
            raise ValueError(f"A table and a figure are both named {name!r}: rename one.")
        return self._labels[name]


def _own_chart(drawn: Any, alt: str) -> style.Chart:
    figure = getattr(drawn, "figure", None)
    if not hasattr(figure, "savefig"):
        raise InputError(f"report.figure takes a figure or its axes, not a {type(drawn).__name__}.")
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # or the notebook would show it again when the cell ends
    return style.Chart(cast(Any, figure), alt)


def _figure(name: str, label: str, chart: style.Chart, caption: str) -> Figure:
    return {
        "kind": "figure",
        "name": name,
        "label": label,
        "caption": spans(caption),
        "alt": chart.alt,
        "svg": chart.svg() if _jupyter.in_notebook() else "",
    }


def _joined(sentences: Iterable[str]) -> str:
    return " ".join(sentence for sentence in sentences if sentence)


def _references(block: Mapping[str, Any]) -> list[str]:
    lists = [block.get("spans", []), block.get("caption", [])]
    lists += [*block.get("items", []), *block.get("notes", [])]
    return [span["text"] for each in lists for span in each if span["style"] == "ref"]
