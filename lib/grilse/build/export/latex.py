"""Rewriting the formulas in Markdown cells from MathJax's LaTeX into what pandoc accepts."""

import re
from collections.abc import Callable
from functools import reduce
from itertools import count

CODE = r"""
    ^[ \t>]*(?P<fence>```|~~~).*?(?:^[ \t>]*(?P=fence)|\Z)
  | (?P<ticks>`+)(?:(?!\n\n).)+?(?P=ticks)
  | (?<=\n\n)(?:(?:[ ]{4}|\t)[^\n\\]*(?:\n|\Z))++(?![ \t])
  | <!--.*?-->
"""
# A sum of money is no formula: "$5 or $6", "5 $ ou 6 $", "25$, 30$", "Cost ($) and value ($)".
# But "10$^6$" is one. Money's sign follows a number, or leads a number that words follow.
_MONEY = r"""
    (?<=\d)\$(?!\^|_[{\w]|\\[a-zA-Z%,;])
  | (?<=\d\s)\$(?=[,.;:/*](?!\d))
  | \$(?=\d[\d,.]*(?:[ ][a-z]{2,}){2})
  | \$(?=\d[^$\\=+]*\s\d[\d,.]*\$)(?=[^$]*[a-z]{2})
"""
_FORMULA = re.compile(
    rf"""{CODE}
  | \$\$(?P<display>.+?)\$\$
  | \\\\\[(?P<bracketed>.+?)\\\\\]
  | (?P<environment>\\begin\{{(?P<name>\w+\*?)\}}.+?\\end\{{(?P=name)\}})
  | \\\\\((?P<inline>.+?)\\\\\)
  | \\[\\$]
  | (?P<money>{_MONEY})
  | \$(?![\s)])(?P<tight>(?:\\.|[^$\\\n]|\n(?!\n))++)(?<=\S)\$(?!\d)
  | (?<!\d)(?<!\d\s)\$(?![\d)]|[\s|]*\$)(?P<padded>(?:\\.|[^$\\\n])++)\$(?!\d)
  | (?P<dollar>\$)
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_DISPLAYED = ("display", "bracketed", "environment")
_KINDS = (*_DISPLAYED, "inline", "tight", "padded")
_REFERENCE = r"(?P<alone>\$)?\\(?P<eq>eq)?ref\{(?P<label>[^}]*)\}(?(alone)\$)"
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


def for_pandoc(texts: list[str]) -> list[str]:
    """Rewrite all of a notebook's cells together, since macros and labels carry between them."""
    formulas = _Formulas(texts)
    return [formulas.with_references(text) for text in list(map(formulas.rewritten, texts))]


def with_formulas_replaced(text: str, by: Callable[[str], str]) -> str:
    """`by` is given each formula as it was typed, with its delimiters."""
    return _FORMULA.sub(lambda m: by(m[0]) if any(m.group(*_KINDS)) else m[0], text)


def outside_code(pattern: str, by: Callable[[re.Match[str]], str], text: str) -> str:
    """As `re.sub` with a verbose pattern, but leaving code and comments as they are."""
    either = re.compile(f"{CODE}|(?P<found>{pattern})", _FORMULA.flags)
    return either.sub(lambda match: match[0] if match["found"] is None else by(match), text)


class _Formulas:
    def __init__(self, texts: list[str]) -> None:
        self._macros: dict[str, str] = {}
        self._numbers: dict[str, str] = {}
        taken = {tag for text in texts for tag in _TAG.findall(text)}
        self._free = (str(number) for number in count(1) if str(number) not in taken)

    def rewritten(self, text: str) -> str:
        """With each formula on one line, between dollar signs that pandoc cannot mistake."""
        return _FORMULA.sub(self._formula, text)

    def with_references(self, text: str) -> str:
        def number(found: re.Match[str]) -> str:
            if found["label"] not in self._numbers:  # left for pandoc to refuse
                return found[0]
            return ("({})" if found["eq"] else "{}").format(self._numbers[found["label"]])

        return outside_code(_REFERENCE, number, text)

    def _formula(self, found: re.Match[str]) -> str:
        kind = next((kind for kind in _KINDS if found[kind]), None)
        if not kind:
            return "&#36;" if found["dollar"] or found["money"] else found[0]
        line = found.string[found.string.rfind("\n", 0, found.start()) + 1 : found.start()].lstrip()
        tex = re.sub(r"\n[ >]*", "\n", found[kind]) if line.startswith(">") else found[kind]
        if line.startswith("|"):  # in a table, where a bar would end the cell
            tex = tex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
        if not (tex := self._with_macros(self._numbered(_with_synonyms(tex)))):
            return ""
        if r"\\" in tex and r"\begin" not in tex and r"\substack" not in tex:
            tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"
        return f"$${tex}$$" if kind in _DISPLAYED else f"${tex}$"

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
