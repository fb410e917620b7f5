"""The catalogue is whole and current, and a French report has no English left in it."""

import re
import runpy
import string
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from grilse._paths import DATA
from grilse.present import language, words

CATALOGUE = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "make_catalogue.py"))
ENTRIES = [entry for entry in CATALOGUE["read"]() if entry.id]
# Common in our English, and not French. A table's or a parameter's name has an underscore or stands
# in parentheses.
ENGLISH = re.compile(
    r"(?<![\w(])(the|and|of|is|are|was|were|in|to|with|from|for|by|not|no|that|each|years?|salmon|"
    r"small|large|eggs|returns|spawners|smolts|count|counted|run|river|rivers|mean|catch|fish|"
    r"appendix|contents|healthy|cautious|critical|unknown|complete|partial|adjusted|yes|"
    r"jun|jul|aug|may)(?![\w)])",
    re.IGNORECASE,
)

# The English term, its one French term, and the French that must not stand for it.
GLOSSARY = [
    (r"\breturns\b", "montaison", r"remontée|migration"),
    (r"\bretained\b", "conserv", r"\bretenu|\bgardé"),
    (r"\badjust", "ajust|adjusted", r"corrigé|majoré"),
    (r"\bassume", "suppos|hypoth", r"\btenue?s? pour|(est|sont) supposé"),
    (r"probabilit", "probabilité", r"\bchances?\b"),
    (r"\binterval", "intervalle", r"limites? à 95"),
    (r"limit reference point", "point de référence.* limite", r"\bla limite"),
    (r"upper stock reference", "point de référence.* supérieur", r"référence supérieure"),
    (r"removal reference", "taux d’exploitation de référence", r"prélèvement de référence"),
    (r"\brequirement", "besoins", r"exigence"),
    (r"egg deposition", "ponte", r"dépôt d’œufs"),
    (r"\bspawners\b", "géniteur|multifrayeur", r"reproducteur"),
    (r"\bsmolts?\b", "saumoneau|dévalaison|smolt", r"\bsmolts? d"),
    (r"\bangling\b", "pêche|récréative|angling", r"sportive"),
    (r"\bsection", "tronçon|section", r"secteur"),
    (r"\btolerance", "seuil de tolérance", r"\bla tolérance"),
]
FAULTS = {
    "a straight apostrophe": "'",
    "no elision": r"(?<!-)\b(de|le|la|que|ne|se) [aeiouàâéèêîôœ]|\bsi ils?\b",
    "no contraction": r"\b(de|à) les?\b",
    "a breaking or missing space": r"(?<!\u00a0)[:»]|«(?!\u00a0)|[\d_] ?%|\d \d{3}\b",
    "a wide space between a number and %": r"[\d_]\u00a0%",
    "a space that Canadian French omits": r"\s[;?!]",
    "a comma before « et »": r", et\b",
    "a wrong ordinal": r"[\d_](ème|ième|ère|st|nd|rd|th)\b",
    "English quotation marks": "[“”]",
}


def forms(text):
    return text if isinstance(text, tuple | list) else (text,)


def blanks(text):
    if text.startswith("#"):  # Markdown, whose braces are LaTeX: its shape must hold instead
        return text.split(" ")[0], text.count("$"), text.count("\n\n")
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}, text.count(" | ")


def test_no_message_is_missing_or_stale():
    assert {entry.id for entry in ENTRIES} == set(CATALOGUE["messages"]()), (
        "Run `python docs/make_catalogue.py`, and translate what it adds."
    )
    assert [entry.id for entry in ENTRIES if entry.fuzzy or not all(forms(entry.string))] == []


def test_each_translation_keeps_its_blanks():
    pairs = [pair for e in ENTRIES for pair in zip(forms(e.id), forms(e.string), strict=True)]
    assert [english for english, french in pairs if blanks(english) != blanks(french)] == []


def sentences():
    """Each English message and its French, with `_` for each blank and formula."""
    for entry in ENTRIES:
        for pair in zip(forms(entry.id), forms(entry.string), strict=True):
            yield [re.sub(r"\$\$.*?\$\$|\{\w+(:\w+)?\}", "_", text) for text in pair]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_catalogue_is_set_as_french_is(fault):
    assert [french for _, french in sentences() if re.search(FAULTS[fault], french, re.I)] == []


@pytest.mark.parametrize(("english", "term", "rejected"), GLOSSARY, ids=range(len(GLOSSARY)))
def test_one_term_for_one_thing(english, term, rejected):
    uses = [french for source, french in sentences() if re.search(english, source, re.I)]
    assert uses
    assert [french for french in uses if not re.search(term, french, re.I)] == []
    assert [french for _, french in sentences() if re.search(rejected, french, re.I)] == []


def test_numbers_dates_and_lists():
    with language.using("fr"):
        assert (words.number(1315.26, 1), words.percent(14)) == ("1\u202f315,3", "14\u202f%")
        assert words.years([1990, 1991, 1994]) == "1990–1991 et 1994"
        assert words.day(186) == "5 juil."
    assert (words.number(1315.26, 1), words.day(186)) == ("1,315.3", "5 Jul")


def english_in(page):
    soup = BeautifulSoup(page, "html.parser")
    for other in soup.select("[lang|=en], script, style, annotation, code"):
        other.decompose()
    lines = [*soup.stripped_strings, *(picture["alt"] for picture in soup.select("img"))]
    cited = re.compile(r"^Paramètres|\. (19|20)\d\d\. |\bL\.\) |^Salmo salar")
    return [line for line in lines if not cited.search(line) and ENGLISH.search(unnamed(line))]


def unnamed(text):
    return re.sub(r"(\w+ )+(Brook|River)", "", text)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("report", "folder"),
    [(("river", "--river", "Example Brook"), "rivers/example-brook"), (("region",), "region")],
)
def test_a_french_report_has_the_same_results_and_no_english(workspace, report, folder):
    options = ("--data", str(DATA / "example"), "--language", "en,fr", "--format", "html")
    status, said = workspace.run("build", *report, *options)
    assert status == 0, said

    english, french = workspace.files(folder), workspace.files(f"fr/{folder}")
    assert french["results.csv"] == english["results.csv"]
    assert set(french) == set(english)
    assert b'<html lang="fr' in french["report.html"]
    assert english_in(french["report.html"]) == []
    assert english_in((workspace.reports / "fr" / "index.html").read_bytes()) == []
    drawn = b"".join(content for name, content in french.items() if name.endswith(".svg")).decode()
    labels = re.findall(r">([^<>]+)</text>", drawn)
    assert len(labels) > 100
    assert [label for label in labels if ENGLISH.search(unnamed(label))] == []
    assert len(english_in(english["report.html"].replace(b'lang="en', b'id="'))) > 50
