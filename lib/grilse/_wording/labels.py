"""How a sentence names a table or figure: "in Table 2", but « au tableau 2 »."""

import re

from grilse._wording import language

# Nothing, or the end of a sentence; then only spaces, brackets and quotation marks.
_BEFORE_A_SENTENCE = re.compile(r"""(\A|(?<!\bcf)(?<!\bex)[.!?…])[\s()\[\]«»“”"]*\Z""")


def after(words: str, label: str) -> str:
    """The label as it is written after these words of its paragraph."""
    if language.current() != "fr" or _BEFORE_A_SENTENCE.search(words):
        return label
    return label[:1].lower() + label[1:]
