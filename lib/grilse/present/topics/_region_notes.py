"""What a reader must know of a region's figures: what is left out, estimated or not returns."""

from grilse.assessment.region import Region
from grilse.methods.count_repair import LARGE_ADJUSTMENT
from grilse.present import words
from grilse.present.language import N_, _, plural
from grilse.present.topics import returns, species
from grilse.present.topics.region import named


def on_page_one(region: Region) -> list[str]:
    """Each note that bears on the figures of page one."""
    notes = (_totals, _other_species, _estimated, _adjusted, _adjusted_earlier)
    return [*(note(region) for note in notes), species.caveat(region.species)]


def spawners_alone(region: Region) -> str:
    """Says where the figures called returns are spawners."""
    if not region.spawners_alone:
        return ""
    if all_spawners(region):
        return _("No catch is known, so every figure given as returns is of spawners.")
    message = N_(
        "In {rivers}, spawners are used in place of returns in the years for which no catch is "
        "known."
    )
    return _(message, rivers=named(region.spawners_alone))


def all_spawners(region: Region) -> bool:
    """Whether spawners stand for every run of every river."""
    return bool(region.spawners_alone) and all(returns.are_spawners(region.river_years))


def _totals(region: Region) -> str:
    if not region.totals:
        return ""
    return plural(
        "{names} is treated as the total of the other series, not as a river. It is left out of "
        "the tallies, the sums and the index.",
        "{names} are treated as totals of other series, not as rivers. They are left out of the "
        "tallies, the sums and the index.",
        len(region.totals),
        names=named(region.totals),
    )


def _other_species(region: Region) -> str:
    each = region.other_species.items()
    rivers = [_("{river} ({species})", river=river, species=name) for river, name in each]
    message = N_("Rivers of another species are left out of this report: {rivers}.")
    return _(message, rivers=named(rivers)) if rivers else ""


def _estimated(region: Region) -> str:
    rivers = region.status.query("returns_estimated or eggs_estimated").index
    message = N_(
        "For {rivers}, losses in {year} that were not recorded are estimated from the river's "
        "other years."
    )
    return _(message, rivers=named(rivers), year=region.year) if len(rivers) else ""


def _adjusted(region: Region) -> str:
    each = N_("{river} (from {counted} counted to an estimated {total})")
    seasons = region.large_adjustments.query("year == @region.year").droplevel("year")
    rivers = [_(each, river=river, **fish.map(words.number)) for river, fish in seasons.iterrows()]
    message = N_("In {rivers}, the count for {year} has a large adjustment for days not counted.")
    return _(message, year=region.year, rivers=named(rivers)) if rivers else ""


def _adjusted_earlier(region: Region) -> str:
    seasons = region.large_adjustments.query("year < @region.year").reset_index()
    rivers = [
        _("{river} ({years})", river=river, years=words.years(years))
        for river, years in seasons.groupby("river")["year"]
    ]
    message = N_(
        "In {rivers}, over {share} of an earlier year's total is an adjustment for days not "
        "counted."
    )
    return _(message, share=words.share(LARGE_ADJUSTMENT), rivers=named(rivers)) if rivers else ""
