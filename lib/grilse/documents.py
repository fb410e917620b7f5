"""The five research documents that the notebooks regenerate."""

from dataclasses import dataclass
from pathlib import Path

from grilse._paths import DATA


@dataclass(frozen=True)
class Document:
    """A publication; `name` is also the name of its notebook and of its data folder."""

    name: str
    number: str
    subject: str
    citation: str

    @property
    def folder(self) -> Path:
        return DATA / self.name


# Oldest first: the order in which their data is layered.
_PUBLISHED = (
    Document(
        "eight_rivers",
        "96/106",
        "Eight rivers, 1995",
        "O'Connell, M.F., D.G. Reddin and C.C. Mullins. 1996. Status of Atlantic salmon (Salmo "
        "salar L.) in eight rivers in the Newfoundland Region, 1995. DFO Atlantic Fisheries "
        "Research Document 96/106.",
    ),
    Document(
        "gander",
        "97/41",
        "Gander River, 1996",
        "O'Connell, M.F., D.G. Reddin and E.G.M. Ash. 1997. Status of Atlantic salmon (Salmo "
        "salar L.) in Gander River, Notre Dame Bay (SFA 4), Newfoundland, 1996. DFO Canadian "
        "Stock Assessment Secretariat Research Document 97/41.",
    ),
    Document(
        "trends",
        "97/117",
        "Trends in abundance, 1984–1996",
        "Dempson, J.B., D.G. Reddin, M.F. O'Connell, C.C. Mullins and C.E. Bourgeois. 1997. "
        "Trends in Atlantic salmon abundance illustrated using a scaled index of returns, and "
        "estimates of marine exploitation prior to the closure of the Newfoundland commercial "
        "fishery. DFO Canadian Stock Assessment Secretariat Research Document 97/117.",
    ),
    Document(
        "humber",
        "99/100",
        "Humber River, 1998",
        "Mullins, C.C. and D. Caines. 1999. Status of the Atlantic salmon (Salmo salar L.) stock "
        "of Humber River, Newfoundland, 1998. DFO Canadian Stock Assessment Secretariat Research "
        "Document 99/100.",
    ),
    Document(
        "island",
        "2009/044",
        "Insular Newfoundland, to 2008",
        "Reddin, D.G. and G.I. Veinott. 2010. Atlantic salmon return and spawner estimates for "
        "Newfoundland. DFO Canadian Science Advisory Secretariat Research Document 2009/044.",
    ),
)
DOCUMENTS = {document.name: document for document in _PUBLISHED}
