"""A French message joins its blanks as French does."""

import datetime

import pandas as pd
import pytest

from grilse._wording import deferred, formats, french, language
from grilse.present import _closing, words


@pytest.mark.parametrize(
    ("message", "name", "expected"),
    [
        ("dans {river}", "Conne River", "dans la rivière Conne"),
        ("de {river}", "Exploits River", "de la rivière Exploits"),
        ("de {river}", "Middle Brook", "du ruisseau Middle"),
        ("qu’à {river}", "Bear Creek", "qu’au ruisseau Bear"),
        ("À {river}", "Middle Brook", "Au ruisseau Middle"),
        ("à {river}", "Northeast River (Placentia)", "à la rivière Northeast (Placentia)"),
        ("de {river}", "Rivière à l'Ours", "de la rivière à l'Ours"),
        ("{river} est", "Harry's River", "La rivière Harry's est"),
        ("Oui. {river} est", "Middle Brook", "Oui. Le ruisseau Middle est"),
        ("de {river}", "Alder", "d’Alder"),
        ("de {river}", "River of Ponds", "de River of Ponds"),
        ("de {river}", "Le Grand Bras", "de Le Grand Bras"),
        ("{river} est", "wab {x}", "wab {x} est"),
        ("{river:bare} : 3", "Conne River", "Conne River : 3"),
    ],
)
def test_a_river_takes_its_article(message, name, expected):
    assert french.filled(message, {"river": name}) == expected


def test_each_river_of_a_list_takes_its_own_article():
    rivers = "Conne River (1990, 1992 et 1994), Alder, Middle Brook et 3 autres rivières"
    expected = "pour la rivière Conne (1990, 1992 et 1994), Alder, le ruisseau Middle et 3 autres "
    assert french.filled("pour {rivers}", {"rivers": rivers}) == expected + "rivières"
    assert french.filled("pour {met:rivers}", {"met": rivers}) == expected + "rivières"
    assert french.filled("pour {note}", {"note": rivers}) == f"pour {rivers}"


@pytest.mark.parametrize(
    ("word", "value", "expected"),
    [
        ("de", "au moins 3", "d’au moins 3"),
        ("De", "environ 3", "D’environ 3"),
        ("que", "au plus 3", "qu’au plus 3"),
        ("au", "avant-dernier rang", "à l’avant-dernier rang"),
        ("du", "indice", "de l’indice"),
        ("la", "année", "l’année"),
        ("de", "les prises", "des prises"),
        ("à", "les prises", "aux prises"),
        ("de", "la moyenne", "de la moyenne"),
        ("de", "11 saumons", "de 11 saumons"),
        ("méthode", "ancienne", "méthode ancienne"),
        ("de", "", "de "),
    ],
)
def test_a_blank_is_elided_or_contracted(word, value, expected):
    assert french.filled(word + " {blank}", {"blank": value}) == expected


def test_plural_and_deferred_messages_are_joined_too():
    critical = ("{rivers} was in the critical zone.", "{rivers} were in the critical zone.")
    message = deferred._("Returns to {river}, {years}.", river="Middle Brook", years=1995)
    with language.using("fr"):
        assert language.plural(*critical, 1, rivers="Conne River").startswith("La rivière Conne se")
        assert deferred.shown(message) == "Montaisons dans le ruisseau Middle, 1995."
    assert message == "Returns to Middle Brook, 1995."


def test_a_sentence_that_ends_in_an_abbreviation_has_one_point():
    assert (
        french.filled("Le {date}. Puis {n}.", {"date": "5 juil.", "n": 3}) == "Le 5 juil. Puis 3."
    )


def test_only_the_first_of_the_month_is_an_ordinal():
    days = [datetime.date(2024, 7, day) for day in (1, 2, 21)]
    with language.using("fr"):
        assert [words.day(day) for day in days] == ["1er juil.", "2 juil.", "21 juil."]
        assert formats.date(days[0], "d MMMM y") == "1er juillet 2024"
    assert words.day(days[0]) == "1 Jul"


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        (50, "la valeur la plus élevée"),
        (2, "la deuxième valeur la plus faible"),
        (21, "la 21e valeur la plus faible"),
        (29, "la 22e valeur la plus élevée"),
    ],
)
def test_a_rank(year, expected):
    series = pd.Series(range(1, 51), index=range(1, 51))
    with language.using("fr"):
        assert words.rank(series, year) == f"{expected} d’une série de 50 ans"


def test_a_setting_that_is_true_or_false():
    with language.using("fr"):
        assert [_closing.value_text(value) for value in (True, False, 1)] == ["vrai", "faux", "1"]
