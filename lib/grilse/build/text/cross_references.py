"""`@fig-NAME` and `@tbl-NAME`, as links that the exporters turn into "Figure 3"."""

import re
from collections.abc import Collection

from grilse._hints import hint
from grilse.build.export.latex import MARK
from grilse.build.text.draft import NO_ATTRIBUTES, Draft, string
from grilse.build.text.sections import headings
from grilse.errors import InputError

_REFERENCE = r"(?P<bracket>\[)?(?<![\w.@])@(?P<key>(?i:fig|tbl)-[\w-]*\w)(?(bracket)\])"
# Cross-references in bookdown, LaTeX, pandoc-crossref and Quarto. MARK matches an escaped @.
_OTHER_TOOLS = (
    rf"(?:@|{MARK})ref\([\w:-]+\)|\\(?:auto|[cC]|page)?ref\{{(?:fig|tab|sec)[^}}]*\}}"
    r"|\\cite[a-z]*\{[^}]*\}|(?<![\w.@])@(?:(?:fig|tbl|sec|eq):|(?:tab|sec|eq)-)[\w-]+"
    r"|\{#(?:fig|tbl|tab|sec|eq)[-:][^{}]*\}|(?m:^):::.*"
)


def refuse_other_syntax(draft: Draft, works: Collection[str]) -> None:
    """Refuse other tools' cross-reference syntax, unless it is a citation key in `works`."""

    def refused(match: re.Match[str], _line: int) -> str:
        if match[0][1:] in works:
            return match[0]
        raise InputError(
            f"{match[0]} is another tool's syntax. Write @fig-NAME or "
            "@tbl-NAME for a figure or table of the report, and [@key] for a citation."
        )

    references = [run for run in draft.formulas.values() if run.text.startswith("\\ref")]
    draft.replace(_OTHER_TOOLS, refused, draft.runs + references)


def link(draft: Draft, works: Collection[str]) -> list[tuple[str, int]]:
    """Turn each cross-reference into a link. Return each target, as `fig-NAME`, and its line."""
    referred = []

    def linked(match: re.Match[str], line: int) -> str:
        if match["key"] in works:
            return match[0]
        key = match["key"].lower()
        referred.append((key, line))
        return draft.mark({"t": "Link", "c": [NO_ATTRIBUTES, [string(f"@{key}")], [f"#{key}", ""]]})

    draft.replace(_REFERENCE, linked, [heading["c"][2] for heading in headings(draft)])
    for key, line in referred:
        draft.fault(line, f"A heading cannot hold @{key}. Move it into the text.")
    draft.replace(_REFERENCE, linked)
    return referred


def check(
    draft: Draft, referred: list[tuple[str, int]], own: list[tuple[str, int]], shown: dict[str, str]
) -> None:
    """Report unknown targets. `own` names the author's pictures; `shown`, the report's items."""
    kinds = dict(shown)
    for name, line in own:
        if name in kinds:
            draft.fault(line, f"A figure or table is already named {name}. Choose another name.")
        kinds.setdefault(name, "figure")
    prefixes = {"figure": ["fig"], "table": ["tbl"], "missing": ["fig", "tbl"], "omitted": []}
    known = [f"@{prefix}-{name}" for name, kind in kinds.items() for prefix in prefixes[kind]]
    for key, line in referred:
        if f"@{key}" not in known:
            draft.fault(line, f"The report shows no @{key}. {hint(f'@{key}', known)}")
