"""What may follow a heading or a picture in braces: `{.replace}`, `{#fig-fence width=50%}`."""

import re

from grilse.build.text.draft import Draft, words

PATTERN = r"\{(?P<attributes>\s*(?:[#.][^\W\d]|[\w-]+=|-(?=\}))[^{}]*)\}"


def supported(draft: Draft, given: str, line: int, known: str) -> list[str]:
    """The attributes that match the `known` pattern. Any others get a note."""
    each = words(draft.inlines(given)).replace(",", " ").split()
    if others := [attribute for attribute in each if not re.fullmatch(known, attribute)]:
        draft.note(
            line,
            f"{{{' '.join(others)}}} has no effect. A heading takes {{.replace}} or {{.omit}}, "
            "and a picture {#fig-NAME width=50%}.",
        )
    return [attribute for attribute in each if attribute not in others]
