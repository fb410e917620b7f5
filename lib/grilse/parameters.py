"""A notebook's parameters: what its `parameters` cell declares, and the check of their values.

papermill passes `false` and `[1, 2]` as text and only warns of a misspelt name, so a notebook
calls `check` straight after that cell. `grilse build` reads the same cell from the file, and so
refuses a bad value before it starts a kernel.
"""

import ast
import io
import tokenize
import types
import typing
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import Field, TypeAdapter, ValidationError

from grilse import _cells, _kinds
from grilse._hints import hint
from grilse._kinds import (
    Count,
    Date,
    Language,
    Names,
    Paths,
    Percentile,
    Period,
    Periods,
    Positive,
    Proportion,
    Rate,
    River,
    Rivers,
    Seed,
    Share,
    Year,
    Years,
)
from grilse.errors import InputError

__all__ = [
    "Count",
    "Date",
    "Language",
    "Names",
    "Parameter",
    "Paths",
    "Percentile",
    "Period",
    "Periods",
    "Positive",
    "Proportion",
    "Rate",
    "River",
    "Rivers",
    "Seed",
    "Settings",
    "Share",
    "Year",
    "Years",
    "check",
    "declared",
    "refuse_unknown",
    "validate",
]

_ANNOTATIONS = {
    **vars(_kinds),
    **{name: getattr(typing, name) for name in ("Annotated", "Literal", "Optional")},
    "parameters": _kinds,
    "Field": Field,
    "int": _kinds.Whole,
    "float": _kinds.Number,
    "str": _kinds.Text,
    "bool": _kinds.Flag,
    "__builtins__": {"list": list, "tuple": tuple, "dict": dict},
}


@dataclass(frozen=True)
class Parameter:
    """One line of a `parameters` cell. `default` is `...` where it is not a literal."""

    name: str
    kind: Any
    default: Any
    help: str

    @property
    def expects(self) -> str:
        """What it must be, in words; empty for a parameter with no known kind."""
        return _describe(self.kind)

    def coerce(self, value: Any) -> Any:
        """`value` as this kind, whether given as such or as text; InputError if it is not one."""
        for reading in self._readings(value):
            try:
                return self._adapter.validate_python(reading)
            except ValidationError as error:
                cause = error.errors()[0]["msg"]
        fix = f"It must be {self.expects}." if self.expects else f"{cause}."
        raise InputError(f"Parameter {self.name} cannot be {value!r}. {fix}")

    @cached_property
    def _adapter(self) -> TypeAdapter:
        return TypeAdapter(self.kind | None if self.default is None else self.kind)

    def _readings(self, value: Any) -> list[Any]:
        if not isinstance(value, str):
            return [value]
        if value.strip().lower() in ("none", "null"):
            return [None, value]
        if self.kind is Any and not isinstance(self.default, str):
            flags = {"true": True, "false": False}
            return [flags.get(value.lower(), _kinds.from_text(value))]
        return [value, _kinds.from_text(value)]


class Settings(dict[str, Any]):
    """Checked values by name. `changed` names those that differ from the defaults."""

    changed: list[str]


def declared(cell_source: str) -> dict[str, Parameter]:
    """The parameters that the source of a `parameters` cell declares, in order."""
    try:
        assignments = _cells.assignments(cell_source)
    except SyntaxError as error:
        raise InputError(
            f"Line {error.lineno} of the parameters cell is not valid Python: {error.msg}."
        ) from None
    tokens = tokenize.generate_tokens(io.StringIO(cell_source).readline)
    comments = {t.start[0]: t.string.lstrip("# ") for t in tokens if t.type == tokenize.COMMENT}
    lines = cell_source.split("\n")
    parameters = {}
    for name, node in assignments.items():
        beside = [comments[n] for n in range(node.lineno, node.end_lineno + 1) if n in comments]
        above = node.lineno > 1 and lines[node.lineno - 2].startswith("#")
        comment = " ".join(beside) or (comments.get(node.lineno - 1, "") if above else "")
        parameters[name] = Parameter(name, _kind(node), _cells.literal(node), comment)
    return parameters


def validate(parameters: Mapping[str, Parameter], values: Mapping[str, Any]) -> Settings:
    """Every parameter's value, from `values` or else its default. InputError names each fault."""
    refuse_unknown(values, parameters)
    faults = []
    settings = Settings()
    settings.changed = []
    for name, parameter in parameters.items():
        value = values.get(name, parameter.default)
        if value is ...:
            continue
        try:
            settings[name] = parameter.coerce(value)
        except InputError as error:
            faults.append(str(error))
            continue
        if not _is_default(parameter, settings[name]):
            settings.changed.append(name)
    if faults:
        raise InputError("\n".join(faults))
    return settings


def refuse_unknown(names: Iterable[str], known: Iterable[str]) -> None:
    """InputError, with the nearest names, for any of `names` that is not `known`."""
    known = list(known)
    unknown = [name for name in names if name not in known]
    if faults := [f"There is no parameter {name!r}. {hint(name, known)}" for name in unknown]:
        raise InputError("\n".join(faults))


def check(namespace: dict[str, Any]) -> Settings:
    """Validate a running notebook's parameters and coerce them in place: `check(globals())`."""
    history = namespace.get("In", [])
    position = _cells.find_parameters(history)
    parameters = declared(history[position])
    names = list(parameters)
    for source in history[position + 1 :]:
        if _cells.is_injected(source):
            names += _cells.names(source)
    settings = validate(parameters, {name: namespace[name] for name in names if name in namespace})
    namespace.update(settings)
    return settings


def _kind(node: ast.stmt) -> Any:
    """The annotation as a type. One that is a user's own is left unchecked."""
    if not isinstance(node, ast.AnnAssign):
        return Any
    try:
        return eval(ast.unparse(node.annotation), dict(_ANNOTATIONS))
    except (NameError, AttributeError, TypeError):
        return Any


def _describe(kind: Any) -> str:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Literal:
        return "one of " + ", ".join(map(str, arguments))
    if origin in (typing.Union, types.UnionType):
        return " or ".join(filter(None, map(_describe, arguments)))
    if origin is typing.Annotated:
        return getattr(arguments[-1], "description", None) or ""
    return ""


def _is_default(parameter: Parameter, value: Any) -> bool:
    try:
        return parameter.default is not ... and bool(parameter.coerce(parameter.default) == value)
    except ValueError:
        return False
