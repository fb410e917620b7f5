"""The findings of a river assessment in French, for its résumé. They mirror `sentences`."""

import pandas as pd

from grilse.methods import requirement
from grilse.methods.escapement import SIZES
from grilse.methods.trend import Trend
from grilse.present import sentences, words

_SIZES = {"small": "petit", "large": "grand"}
BOUNDS = {"at least ": "au moins ", "at most ": "au plus ", "roughly ": "environ ", "": ""}
_ZONES = {"critical": "critique", "cautious": "de prudence", "healthy": "saine"}
_QUALIFIERS = {
    "partial": " Le dénombrement étant partiel, il s'agit de minimums.",
    "adjusted": " Le dénombrement a été corrigé, une partie de la montaison ayant été manquée.",
}


def number(value: float, digits: int = 0) -> str:
    return words.french(words.number(value, digits))


def _salmon(fish: float, size: str) -> str:
    """French keeps the singular for none and for one."""
    plural = "" if number(fish) in ("0", "1") else "s"
    return f"{number(fish)} {_SIZES[size]}{plural} saumon{plural}"


def salmon(size: str) -> str:
    """`petits saumons`."""
    return f"{_SIZES[size]}s saumons"


def run(returns: pd.DataFrame, year: int, river: str = "") -> str:
    if year not in returns.index:
        return ""
    row = returns.loc[year]
    known = [_salmon(row[size], size) for size in SIZES if pd.notna(row[size])]
    unknown = "".join(
        f" Le nombre de {salmon(size)} est inconnu." for size in SIZES if pd.isna(row[size])
    )
    where = f" dans le cours d'eau «\u00a0{river}\u00a0»" if river else ""
    qualifier = _QUALIFIERS.get(row["status"], "")
    return f"En {year}, la remontée{where} a été de {' et de '.join(known)}.{unknown}{qualifier}"


def changes(subject: str, against: pd.Series) -> str:
    """`<subject>` (feminine singular) against each base of a column of `periods.change`."""
    parts = [
        f"de {words.french(words.signed(change))} par rapport à "
        f"{'la moyenne de ' if '–' in base else ''}{base}"
        for base, change in against.dropna().items()
    ]
    return f"{subject} a varié {words.listed(parts, 'et')}." if parts else ""


def status(percent: pd.Series, spawners: pd.DataFrame, year: int) -> str:
    known = percent.dropna()
    if year not in known.index:
        return ""
    bound = BOUNDS[sentences.bound(spawners.loc[year])]
    achieved = words.french(words.achieved(known[year]))
    text = f"La ponte de {year} représentait {bound}{achieved} des besoins de conservation."
    if len(known) == 1:
        return text
    met = known.index[known >= requirement.LIMIT_REFERENCE]
    unsure = int((~spawners.loc[met, "catch_known"]).sum())
    caveat = f", dont {unsure} sans que les prises soient connues" if unsure else ""
    text += f" Ces besoins ont été atteints {len(met)} fois en {len(known)} années{caveat}."
    if len(short := sentences.short_but_partial(percent, spawners)):
        text += f" Le déficit de {words.years(short, 'et')} peut tenir à un dénombrement partiel."
    return text


def zone(name: str) -> str:
    """`zone critique`."""
    return f"zone {_ZONES[name]}"


def trend(subject: str, line: Trend, by_year: pd.Series) -> str:
    if line.df < 1:
        return ""
    verb = "n'a pas montré de tendance significative"
    if line.significant:
        verb = f"a {'augmenté' if line.slope > 0 else 'diminué'} de façon significative"
    return f"{subject} {verb} sur la période {words.span(by_year.dropna())}."


def anticipation(anticipated: pd.Series, year: int, required: float) -> str:
    if pd.isna(anticipated["mean"]):
        return ""
    text = (
        f"D'après les recrues par géniteur, {number(anticipated['mean'])} petits saumons sont "
        f"attendus en {year} (de {number(anticipated['low'])} à {number(anticipated['high'])})"
    )
    if pd.isna(required):
        return f"{text}."
    side = "plus" if anticipated["mean"] >= required else "moins"
    return f"{text}, soit {side} que les {number(required)} géniteurs requis."


def net_marks(marks: pd.DataFrame) -> str:
    ranges = [
        f"{words.french(words.between(marks[f'{size}_percent'], 1) + '%')} des {_SIZES[size]}s"
        for size in SIZES
        if marks[f"{size}_percent"].notna().any()
    ]
    if not ranges:
        return ""
    return (
        f"En {words.span(marks)}, {' et '.join(ranges)} saumons examinés portaient des marques "
        "de filet."
    )
