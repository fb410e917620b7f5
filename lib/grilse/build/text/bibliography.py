"""The reference files, split into entries, so that only those that are cited need be valid."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from grilse.build.export import latex
from grilse.build.text.draft import FOLDER, Node, words
from grilse.build.text.sections import key as simplified
from grilse.build.text.source import read
from grilse.errors import InputError

FILES = [FOLDER / f"references.{ending}" for ending in ("bib", "ris", "json")]

_MOST_BYTES = 50_000_000
_BIBTEX_START = r"(?m)^[ \t]*%.*|(?<![\w\\])@\s*(?P<kind>\w+)\s*[{(]\s*(?P<key>[^,={}]*)"
_FIELD = rf'(?P<name>[\w-]+)\s*=\s*(?P<value>{latex.GROUP}|"(?:\\.|[^"\\])*")'
_VERBATIM = ("url", "doi", "eprint", "file", "crossref", "xdata")
_ABBREVIATIONS = "@string"  # The key under which BibTeX's are kept.
_AGENCY = r"(?i)\b(fisheries|pêches|depart?e?ment|minist\w+|council|commi[st]\w+|agency|canada)\b"


@dataclass(frozen=True)
class Entry:
    """`format` is pandoc's name for it. `fields` are in CSL, and overrule what pandoc reads."""

    key: str
    place: str
    format: str
    text: str
    fields: dict[str, Any] = field(default_factory=dict)


def entries() -> dict[str, list[Entry]]:
    """The entries of every reference file, by key."""
    by_key: dict[str, list[Entry]] = {}
    for path, reader in zip(FILES, (_bibtex, _ris, _csl_json), strict=True):
        if path.is_file():
            for entry in reader(read(path, _MOST_BYTES), path.as_posix()):
                by_key.setdefault(entry.key, []).append(entry)
    return by_key


def prepared(entry: Entry, others: dict[str, list[Entry]]) -> Entry:
    """A BibTeX entry that pandoc will read as it was typed, with the entries that it draws on."""
    if entry.format != "biblatex":
        return entry
    typed = _fields(entry)
    parents = [
        each for name in ("crossref", "xdata") for each in others.get(typed.get(name, ""), [])
    ]
    before = " ".join(" ".join(each.text.split()) for each in others.get(_ABBREVIATIONS, []))
    text = re.sub(_FIELD, _escaped_field, "\n".join(each.text for each in (entry, *parents)))
    # pandoc puts a title that it takes for English in small letters, losing "Atlantic" and "Salmo".
    # Without `useprefix`, it cites van der Berg as Berg.
    settings = "langid = {latin}, options = {useprefix=true},"
    text = re.sub(r"(@\s*\w+\s*[{(][^,={}]+,)", rf"\1 {settings}", text)
    date = re.sub("[{}]", "", typed.get("year") or typed.get("date", "")).strip()
    is_read = re.fullmatch(r"\d{4}" if "year" in typed else r"\d{4}.*", date)
    return replace(entry, text=before + text, fields={} if is_read else _undated(date))


def unreadable(entry: Entry, complaint: str) -> str:
    """What to tell the author of an entry that pandoc cannot read."""
    if entry.format != "biblatex":
        return f"{entry.place}: The work {entry.key!r} cannot be read: {complaint}"
    file, _, first = entry.place.rpartition(" ")
    within = re.search(r"line (\d+)", complaint)
    line = int(first) + (int(within[1]) - 1 if within else 0)
    return (
        f"{file} {line}: The work {entry.key!r} is not BibTeX. Look for a missing comma or brace."
    )


def warnings_about(entry: Entry, work: Node) -> Iterator[str]:
    """Notes on any part of a cited entry that may not be listed as its author meant."""
    typed = _fields(entry) if entry.format == "biblatex" else {}
    listed = words(work["inlines"])
    title = re.findall(
        r"\w+", re.sub(r"\\[a-zA-Z]+|</?\w+>|\$[^$]*\$", " ", typed.get("title", ""))
    )
    lost = [word for word in title if len(word) > 3 and simplified(word) not in simplified(listed)]
    if lost or "\\" in listed:
        yield f"{entry.place}: Check the LaTeX of {entry.key!r}, which is listed as: {listed}"
    names = re.sub(latex.GROUP, "", typed.get("author", ""))
    if re.search(_AGENCY, names) and " " in names.strip():
        yield (
            f"{entry.place}: The author of {entry.key!r} is read as people's names. For an "
            f"organization, double the braces: author = {{{{{typed['author']}}}}}."
        )


def _bibtex(text: str, file: str) -> Iterator[Entry]:
    starts = [start for start in re.finditer(_BIBTEX_START, text) if start["kind"]]
    for start, place, whole in _split(text, starts, file):
        key = _ABBREVIATIONS if start["kind"].lower() == "string" else start["key"].strip()
        yield Entry(key, place, "biblatex", re.sub(r"(?m)^[ \t]*%.*(?=[^}]*\Z)", "", whole))


def _ris(text: str, file: str) -> Iterator[Entry]:
    for _start, place, whole in _split(text, list(re.finditer(r"(?m)^\ufeff?TY +-", text)), file):
        tags = re.findall(r"(?m)^\ufeff?([A-Z]\w) +- *(.*(?:\n(?![A-Z]\w +-).+)*)", whole)
        tags = [(tag, " ".join(value.split())) for tag, value in tags if value.strip()]
        first = dict(reversed(tags))
        date = first.get("PY") or first.get("Y1") or first.get("DA", "")
        names = [_ris_name(value) for tag, value in tags if tag in ("AU", "A1")]
        years = re.findall(r"\d{4}", date)[:1]
        given = {"author": names, "note": first.get("N1"), "DOI": first.get("DO")}
        given["genre"] = first.get("M3") if first.get("TY") == "THES" else None  # "M.Sc. thesis"
        fields = {name: it for name, it in given.items() if it} | ({} if years else _undated(date))
        # pandoc takes the slashes of "1995/03/01/" for a range, so it is given the year alone.
        kept = [pair for pair in tags if pair[0] not in ("PY", "Y1", "DA", "ER", "ID")]
        kept += [*(("PY", year) for year in years), ("ER", "")]
        record = "".join(f"{tag}  - {value}\n" for tag, value in kept)
        editors = [_ris_name(value) for tag, value in tags if tag in ("ED", "A2", "A3")]
        key = first.get("ID") or _made_key(names or editors, date)
        yield Entry(key, place, "ris", record, fields)


def _ris_name(name: str) -> dict[str, str]:
    """A name in CSL. An organization's has no comma, or ends with one."""
    family, _, given = (part.strip() for part in name.partition(","))
    return {"family": family, "given": given} if given else {"literal": family}


def _csl_json(text: str, file: str) -> Iterator[Entry]:
    try:
        for number, item in enumerate(json.loads(text or "[]"), 1):
            key = str(item.get("citation-key") or item.get("id", ""))
            if not key or "://" in key:  # Zotero's own identifiers are addresses.
                names = item.get("author") or item.get("editor", [])
                key = _made_key(names, str(item.get("issued", "")))
            yield Entry(key, f"{file}, item {number}", "csljson", json.dumps([item]))
    except json.JSONDecodeError as error:
        raise InputError(f"{file}, line {error.lineno}: This is not JSON ({error.msg}).") from None
    except (AttributeError, LookupError, TypeError, RecursionError):
        raise InputError(f"{file} is not a list of works. Export it again as CSL JSON.") from None


def _split(
    text: str, starts: list[re.Match[str]], file: str
) -> Iterator[tuple[re.Match[str], str, str]]:
    """Each start, with its file and line, and the text from there to the next."""
    line, counted = 1, 0
    ends = [*(each.start() for each in starts[1:]), len(text)]
    for start, end in zip(starts, ends, strict=False):
        line, counted = line + text.count("\n", counted, start.start()), start.start()
        yield start, f"{file}, line {line}", text[counted:end]


def _made_key(authors: list[dict[str, str]], date: str) -> str:
    """`oconnell1995`, for a work that has no key."""
    surname = (authors[0].get("family") or authors[0].get("literal", "")) if authors else ""
    return simplified(surname) + "".join(re.findall(r"\d{4}", date)[:1])


def _undated(date: str) -> dict[str, Any]:
    """The CSL for a date that is printed as typed, such as "in press". False removes a field."""
    return {"issued": False, "status": date} if date else {}


def _fields(entry: Entry) -> dict[str, str]:
    return {each["name"].lower(): each["value"][1:-1] for each in re.finditer(_FIELD, entry.text)}


def _escaped_field(field: re.Match[str]) -> str:
    """A field with LaTeX's special characters escaped, outside its formulas."""
    name = field["name"].lower()
    if name in ("langid", "hyphenation"):
        return "langid = {latin}"
    if name in _VERBATIM:
        return field[0]
    value, formulas = latex.lifted(field["value"])
    pieces = re.split(r"(\\url\{[^{}]*\})", value)
    pieces[::2] = map(_escaped, pieces[::2])
    return f"{name} = {latex.restored(''.join(pieces), formulas)}"


def _escaped(text: str) -> str:
    """A tilde between words is LaTeX's space, but one that opens a number means "about"."""
    text = re.sub(r'(?<=[\s({"])~(?= ?\d)', r"{\\textasciitilde}", text)
    return re.sub(r"(?<!\\)[%#$&_]", r"\\\g<0>", text)
