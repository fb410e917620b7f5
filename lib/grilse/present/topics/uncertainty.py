"""Sources of uncertainty: those that bear on the year assessed, and a table of them all."""

import pandas as pd

from grilse import _released
from grilse.assessment import Assessment
from grilse.present import words
from grilse.present.language import N_, _
from grilse.present.tables import Table
from grilse.present.topics import (
    _caveats,
    egg_limits,
    fish,
    outlook,
    recaptures,
    sources,
    spawners,
    tagging,
    timing,
    trend,
)

_COLUMNS = {"assumption": N_("Assumed, estimated or unknown"), "years": N_("Years")}


def leading(stock: Assessment) -> list[str]:
    """What bears on the year assessed and on the forecast, with the largest first."""
    this_year = stock.caveats[stock.caveats["year"] == stock.year]
    # That a blank is assumed to be none changes no figure, and is left to the table.
    this_year = this_year[~this_year["code"].str.endswith(" none")]
    runs, eggs = (
        [sentence for sentence, _years in _caveats.sentences(this_year, table)]
        for table in (_caveats.RUNS, _caveats.EGGS)
    )
    study = stock.tagging_studies[stock.tagging_studies.index == stock.year]
    runs += [tagging.bias_warning(study), timing.repaired(stock, since=stock.year)]
    interval, forecast = egg_limits.findings(stock), outlook.cautions(stock)
    paragraphs = [runs, interval, eggs] if stock.bound else [interval, runs, eggs]
    if _biology_matters_most(stock, set(this_year["code"])):
        paragraphs = [interval, eggs, runs]
    paragraphs.append([*forecast, *outlook.doubts_about_neighbours(stock)])
    return [" ".join(filter(None, sentences)) for sentences in paragraphs]


def table(stock: Assessment) -> Table | None:
    """Every assumption of the report, by the step that it belongs to."""
    by_step = {
        _("Returns and spawners"): [
            *_undated(*sources.set_aside(stock), timing.repaired(stock)),
            *_undated(tagging.bias_warning(stock.tagging_studies), *recaptures.assumptions(stock)),
            *_caveats.sentences(stock.caveats, _caveats.RUNS),
            *_undated(spawners.mortality(stock)),
        ],
        _("Eggs"): [
            *_caveats.sentences(stock.caveats, _caveats.EGGS),
            *_undated(*fish.assumptions(stock)),
        ],
        _("Trend and forecast"): _undated(*trend.assumptions(stock), *outlook.assumptions(stock)),
    }
    rows = [
        (step, sentence, words.years(years) if years else "")
        for step, found in by_step.items()
        for sentence, years in found
    ]
    caption = _("What this assessment assumes, estimates or leaves unknown.")
    frame = pd.DataFrame(rows, columns=["step", *_COLUMNS])
    return Table(frame, _COLUMNS, caption, group="step") if len(frame) else None


def _biology_matters_most(stock: Assessment, codes: set[str]) -> bool:
    """Whether it makes most of the year's interval, and no sources disagree."""
    if stock.quoted_limits is None or codes & {"conflict", "beyond count"}:
        return False
    shares = stock.simulation.influence(stock.year).groupby("input").sum()
    return bool(shares.filter(["returns", "losses", "release_mortality"]).sum() < 0.5)


def _undated(*sentences: str) -> list[tuple[str, frozenset[int]]]:
    return [(sentence, frozenset()) for sentence in sentences if sentence]


__getattr__ = _released.names(__name__, "topics", "caveats")
