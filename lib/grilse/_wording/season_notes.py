"""What the report says of a season's repairs. Each is called when shown, in that language."""

import datetime
from collections.abc import Callable, Sequence

from grilse._wording import formats
from grilse._wording.language import N_, _, plural

Note = Callable[[], str]

# By whether the count began late, has a gap and ended early.
_FAULTS = {
    (True, False, False): N_("The count began late."),
    (False, True, False): N_("The count has a gap."),
    (False, False, True): N_("The count ended early."),
    (True, True, False): N_("The count began late and has a gap."),
    (True, False, True): N_("The count began late and ended early."),
    (False, True, True): N_("The count has a gap and ended early."),
    (True, True, True): N_("The count began late, has a gap and ended early."),
}
# By whether small and large salmon were recorded.
_RAISED = {
    (True, True): N_(
        "It is adjusted for the days missed, which usually hold {small} of small and {large} of "
        "large salmon."
    ),
    (True, False): N_(
        "It is adjusted for the days missed, which usually hold {small} of small salmon."
    ),
    (False, True): N_(
        "It is adjusted for the days missed, which usually hold {large} of large salmon."
    ),
    (False, False): N_(
        "It is adjusted for the days missed, which usually hold {total} of the run."
    ),
}


def absent_as_zeros(days: int) -> str:
    return plural(
        "{days} day with no row: assumed to have no fish, as only days with fish are listed (for a "
        "day missed, add an empty row).",
        "{days} days with no row: assumed to have no fish, as only days with fish are listed (for "
        "a day missed, add an empty row).",
        days,
        days=days,
    )


def absent_as_missed(days: int) -> str:
    return plural(
        "{days} day with no row: assumed not counted (for a day with no fish, enter 0).",
        "{days} days with no row: assumed not counted (for a day with no fish, enter 0).",
        days,
        days=days,
    )


def may_be_zeros(size: str) -> str:
    if size == "small":
        return _(
            'Empty cells for small salmon may be zeros: enter 0 if so, or write blanks = "zero" in '
            "columns.toml."
        )
    return _(
        'Empty cells for large salmon may be zeros: enter 0 if so, or write blanks = "zero" in '
        "columns.toml."
    )


def filled(days: int) -> str:
    return plural(
        "{days} day not counted: filled with the mean of the days before.",
        "{days} days not counted: filled with the mean of the days before.",
        days,
        days=days,
    )


def unsized(days: int) -> str:
    return plural(
        "The fish of {days} day have no size, so the season has only a total of both sizes.",
        "The fish of {days} days have no size, so the season has only a total of both sizes.",
        days,
        days=days,
    )


def stray(date: datetime.date, days_apart: int, fish: float) -> str:
    """`days_apart` is negative for a row before the season."""
    message = N_(
        "The row of {date} comes {days} days after the season's last one. Its count ({fish}) is in "
        "the total but not in the run's timing: check its date."
    )
    if days_apart < 0:
        message = N_(
            "The row of {date} comes {days} days before the season's first one. Its count ({fish}) "
            "is in the total but not in the run's timing: check its date."
        )
    return _(
        message,
        date=formats.date(date, "d MMMM y"),
        days=abs(days_apart),
        fish=formats.exact(fish),
    )


def faults(late: bool, gap: bool, early: bool) -> str:
    return _(_FAULTS[late, gap, early])


def raised(shares: Sequence[float]) -> str:
    """From the usual shares of small, large and unsized fish; NaN for those not recorded."""
    small, large, total = (formats.percent(100 * share, 1) for share in shares)
    message = _RAISED[bool(shares[0] >= 0), bool(shares[1] >= 0)]
    return _(message, small=small, large=large, total=total)


def not_over() -> str:
    return _("The run was not over on the last day.")


def cannot_repair(table: str) -> str:
    return _(
        "That is judged from the fish on its first and last days and from its gaps, and no "
        "complete season shows how much was missed. If the count is complete, give its total in "
        "the table {table}.",
        table=table,
    )


def mostly_missed() -> str:
    return _("Over half of the run would have to be estimated, so the count is not adjusted.")


def net_loss() -> str:
    return _("More fish went down than up, so the net count does not measure the run.")
