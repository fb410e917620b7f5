"""The language in which text is written, for topics and notebooks."""

from grilse._wording.language import (
    N_,
    Message,
    _,
    bilingual,
    current,
    plural,
    prose,
    shown,
    speak,
    using,
)

__all__ = [
    "N_",
    "Message",
    "_",
    "bilingual",
    "current",
    "plural",
    "prose",
    "shown",
    "speak",
    "using",
]
