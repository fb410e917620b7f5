"""The formulas in Markdown: finding them, and rewriting MathJax's LaTeX as pandoc accepts it."""

import re
from collections.abc import Callable
from functools import reduce
from itertools import count

from grilse.errors import InputError

# Private-use characters ("marks") stand in a text for whatever is not plain words.
MARK = "[\U000f0000-\U000fffff]"
_FIRST_MARK, _MOST_MARKS = 0xF0000, 0xFFF0
_DELIMITED_CODE = r"""
    ^[ \t>]*(?P<fence>```|~~~).*?(?:^[ \t>]*(?P=fence)|\Z)
  | (?P<ticks>`+)(?:(?!\n\n).)+?(?P=ticks)
  | <!--.*?-->
"""
# What is indented may instead continue a list, so formulas are lifted from it too.
CODE = _DELIMITED_CODE + r"| (?<=\n\n)(?:(?:[ ]{4}|\t)[^\n\\]*(?:\n|\Z))++(?![ \t])"
# A sum of money is no formula: "$5 or $6", "5 $ ou 6 $", "25$, 30$", "Cost ($) and value ($)".
# But "10$^6$" is one. Money's sign follows a number, or leads a number that words follow.
_MONEY = r"""
    (?<=\d)\$(?!\^|_[{\w]|\\[a-zA-Z%,;])
  | (?<=\d\s)\$(?=[,.;:/*](?!\d))
  | \$(?=\d[\d,.]*(?:[ ][a-z]{2,}){2})
  | \$(?=\d[^$\\=+]*\s\d[\d,.]*\$)(?=[^$]*[a-z]{2})
"""
_REFERENCE = re.compile(r"\\(?P<eq>eq)?ref\{(?P<label>[^}]*)\}")
_FORMULA = re.compile(
    rf"""{_DELIMITED_CODE}
  | (?P<formula>
        \$\$.+?\$\$
      | \\\\\[.+?\\\\\]
      | \\\\\(.+?\\\\\)
      | \\begin\{{(?P<name>\w+\*?)\}}.+?\\end\{{(?P=name)\}}
      | {_REFERENCE.pattern}
      | (?P<money>{_MONEY})
      | \$(?![\s)])(?:\\.|[^$\\\n]|\n(?!\n))++(?<=\S)\$(?!\d)
      | (?<!\d)(?<!\d\s)\$(?![\d)]|[\s|]*\$)(?:\\.|[^$\\\n])++\$(?!\d)
    )
  | \\[\\$]
  | https?://[^\s<>()|{{}}]+
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
# pandoc's type for a formula, by its opening delimiter. A bare \ref has none, and is text.
_KINDS = dict.fromkeys(("$$", r"\\[", r"\begin"), "DisplayMath")
_KINDS |= {"$": "InlineMath", r"\\(": "InlineMath", "": "Str"}
GROUP = reduce(lambda inner, _: rf"\{{(?:\\.|[^{{}}\\]|{inner})*+\}}", range(6), r"\{[^{}]*\}")
_DEFINITION = re.compile(
    rf"\\(?:(?:re)?newcommand|DeclareMathOperator)\*?\{{?(\\[a-zA-Z]+)\}}?(?:\[[^]]*\])*{GROUP}"
)
_LABEL = re.compile(r"\\label\{([^}]*)\}")
_TAG = re.compile(r"\\tag\*?\s*\{([^}]*)\}")
_END = "(?![a-zA-Z])"
_FONT = f"(?:rm|bf|it|cal|sf|tt){_END}"
_TERMS = rf"(?:\\(?!\\|end|right|tag|label|(?:over|atop){_END}|{_FONT}).|[^{{}}\\&]|{GROUP})*+"
_LOOKS = "tiny|small|normalsize|large|Large|LARGE|huge|Huge|scriptsize|(?:script){1,2}style"
_SYNONYMS = {
    **{"&lt;": "<", "&gt;": ">", "&amp;": "&"},  # as typed within HTML
    r"(\d ?)%": r"\1\\%",  # surely a percentage, not a comment
    r"(?<!\\)%.*": "",
    r"\s+": " ",
    rf"\\(?:nonumber|notag|mathstrut|smash|[lr]lap|{_LOOKS}){_END}": "",
    r"\\(?:textcolor|require|vphantom)\{[^{}]*\}|\\bbox(?:\[[^]]*\])?": "",
    rf"\\(?:enspace|space){_END}|\\m?kern ?[\d.]+[a-z]{{2}}": r"\\;",
    r"\\hbox": r"\\mbox",
    r"\\hphantom": r"\\phantom",
    r"\\cfrac": r"\\dfrac",
    r"\\def(\\[a-zA-Z]+)(?:#\d)*#(\d)": r"\\newcommand{\1}[\2]",
    r"\\def(\\[a-zA-Z]+)": r"\\newcommand{\1}",
    rf"\\({_FONT}) ?({_TERMS})": r"\\math\1{\2}",
    rf"(^|\{{)({_TERMS})\\over{_END}({_TERMS})": r"\1\\frac{\2}{\3}",
    rf"(^|\{{)({_TERMS})\\atop{_END}({_TERMS})": r"\1\\substack{\2\\\\\3}",
}


def lifted(text: str) -> tuple[str, dict[str, str]]:
    """The text with a mark in place of each formula; and by mark, each formula as it was typed.

    Jupyter also takes the formulas out before it reads Markdown, in which `*` and `_` are markup.
    """
    formulas: dict[str, str] = {}

    def marked(found: re.Match[str]) -> str:
        if not found["formula"] or found["money"]:
            return found[0]
        line = found.string[found.string.rfind("\n", 0, found.start()) + 1 : found.start()]
        is_quoted, mark = line.lstrip().startswith(">"), new_mark(len(formulas))
        formulas[mark] = re.sub(r"\n[ >]*", "\n", found[0]) if is_quoted else found[0]
        return mark

    return _FORMULA.sub(marked, re.sub(MARK, "\ufffd", text)), formulas


def new_mark(taken: int) -> str:
    if taken == _MOST_MARKS:
        raise InputError("The text has too much markup for one report. Shorten it.")
    return chr(_FIRST_MARK + taken)


def restored(text: str, formulas: dict[str, str]) -> str:
    return re.sub(MARK, lambda mark: formulas[mark[0]], text)


def for_pandoc(cells: list[dict[str, str]]) -> list[dict[str, dict[str, str]]]:
    """Each cell's formulas with their `kind` and `tex`. Macros and labels carry between cells."""
    notebook = _Formulas([typed for formulas in cells for typed in formulas.values()])
    rewritten = [{mark: notebook.rewritten(it) for mark, it in each.items()} for each in cells]
    return [{mark: notebook.with_references(it) for mark, it in each.items()} for each in rewritten]


def outside_code(pattern: str, by: Callable[[re.Match[str]], str], text: str) -> str:
    """As `re.sub` with a verbose pattern, but leaving code and comments as they are."""
    either = re.compile(f"{CODE}|(?P<found>{pattern})", _FORMULA.flags)
    return either.sub(lambda match: match[0] if match["found"] is None else by(match), text)


class _Formulas:
    def __init__(self, formulas: list[str]) -> None:
        self._macros: dict[str, str] = {}
        self._numbers: dict[str, str] = {}
        taken = {tag for typed in formulas for tag in _TAG.findall(typed)}
        self._free = (str(number) for number in count(1) if str(number) not in taken)

    def rewritten(self, typed: str) -> dict[str, str]:
        opening = next(each for each in _KINDS if typed.startswith(each))
        tex = typed if opening in (r"\begin", "") else typed[len(opening) : -len(opening)]
        tex = self._with_macros(self._numbered(_with_synonyms(tex)))
        if r"\\" in tex and r"\begin" not in tex and r"\substack" not in tex:
            tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
        return {"typed": typed, "kind": _KINDS[opening] if tex else "Str", "tex": tex}

    def with_references(self, formula: dict[str, str]) -> dict[str, str]:
        def number(found: re.Match[str]) -> str:
            if found["label"] not in self._numbers:  # left for pandoc to refuse
                return found[0]
            return ("({})" if found["eq"] else "{}").format(self._numbers[found["label"]])

        tex = _REFERENCE.sub(number, formula["tex"])
        is_only_a_number = tex != formula["tex"] and _REFERENCE.fullmatch(formula["tex"])
        return formula | {"tex": tex, "kind": "Str" if is_only_a_number else formula["kind"]}

    def _numbered(self, tex: str) -> str:
        """Record each label's equation number: its row's tag, or else the next unused number."""
        several = max(len(mark.findall(tex)) for mark in (_LABEL, _TAG)) > 1
        rows = tex.split(r"\\") if several else [tex]
        for place, row in enumerate(rows):
            if label := _LABEL.search(row):
                tag = _TAG.search(row)
                number = self._numbers[label[1]] = tag[1] if tag else next(self._free)
                rows[place] = row.replace(label[0], "" if tag else rf"\tag{{{number}}}")
        return r"\\".join(rows)

    def _with_macros(self, tex: str) -> str:
        self._macros |= {found[1]: found[0] for found in _DEFINITION.finditer(tex)}
        tex = re.sub(r"(?<!\\)\\$", "", _DEFINITION.sub("", tex).strip())
        return "".join(self._macros.values()) + tex if any(n in tex for n in self._macros) else tex


def _with_synonyms(tex: str) -> str:
    for pattern, synonym in _SYNONYMS.items():
        while (rewritten := re.sub(pattern, synonym, tex)) != tex:  # one may be within another
            tex = rewritten
    return tex
