"""The caveats of a river's report, gathered from its topics in the order of the assessment."""

from grilse.assessment import Assessment
from grilse.present.topics import (
    egg_limits,
    eggs,
    fish,
    outlook,
    recaptures,
    sources,
    spawners,
    tagging,
    timing,
    trend,
)


def caveats(stock: Assessment) -> list[str]:
    """A paragraph for each step that has any, but one for each gap in the losses."""
    by_step = (
        [
            *sources.set_aside(stock),
            timing.repaired(stock),
            tagging.bias_warning(stock.tagging_studies),
        ],
        recaptures.assumptions(stock),
        *([sentence] for sentence in spawners.assumptions(stock)),
        [eggs.assumptions(stock), *fish.assumptions(stock)],
        egg_limits.findings(stock),
        trend.assumptions(stock),
        [
            *outlook.assumptions(stock),
            *outlook.cautions(stock),
            *outlook.doubts_about_neighbours(stock),
        ],
    )
    return [" ".join(filter(None, told)) for told in by_step]
