"""What closes a river's report: its rows of `results.csv`, and the works that it cites."""

from grilse.assessment import Assessment
from grilse.documents import DOCUMENTS
from grilse.present import Report
from grilse.present.topics import (
    egg_limits,
    eggs,
    harvest,
    in_season,
    outlook,
    recaptures,
    recruits,
    returns,
    spawners,
    survival,
    trend,
)


def record(report: Report, stock: Assessment) -> None:
    """Every topic's results."""
    stock._refuse_changes_in_place()
    for topic in (returns, recaptures, in_season, spawners, eggs):
        topic.record(report, stock)
    spawners.record_caveats(report, stock)
    for topic in (egg_limits, trend, survival, recruits, outlook, harvest):
        topic.record(report, stock)


def references(stock: Assessment) -> list[str]:
    """The sources of the methods that this river's report describes."""
    has_days = len(stock.records.daily_counts) or len(stock.records.daily_smolts)
    cited = {
        "eight_rivers": has_days,
        "gander": has_days or stock.forecasts,
        "humber": len(stock.records.tagging),
        "island": len(stock.harvest_options) and not stock.objection,
    }
    documents = [DOCUMENTS[name].citation for name, is_cited in cited.items() if is_cited]
    return [*documents, *egg_limits.references(stock)]
