"""Functions that have left `present.topics`, and that the second river notebook calls."""

from grilse.assessment import Assessment
from grilse.present.style import legend
from grilse.present.topics import uncertainty

__all__ = ["caveats", "legend"]


def caveats(stock: Assessment) -> list[str]:
    """`uncertainty.leading`, and then the rows of its table as sentences."""
    table = uncertainty.table(stock)
    rows = table.frame[["assumption", "years"]].itertuples(index=False) if table else ()
    rest = [f"{sentence} ({years})" if years else sentence for sentence, years in rows]
    return [*uncertainty.leading(stock), *rest]
