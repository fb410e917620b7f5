"""What the fish are called. The methods were made for Atlantic salmon, but others use them."""

from grilse.present.language import _

_ATLANTIC = "Atlantic salmon"


def name(species: str) -> str:
    """The species as a title begins with it. Any but Atlantic salmon stays as the data has it."""
    return _("Atlantic salmon") if species == _ATLANTIC else species[:1].upper() + species[1:]


def caveat(species: str) -> str:
    """That the methods were made for another species; empty for Atlantic salmon."""
    if species == _ATLANTIC:
        return ""
    return _(
        "The data is of {species}. The methods used here were made for Atlantic salmon, and may "
        "not suit another species.",
        species=species,
    )
