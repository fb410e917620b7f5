"""Everything that exists only so that the programs of earlier releases run.

Nothing in the project uses it. A released name is kept in one of three ways:

- A module that is gone is made on import, from the table in `paths`.
- A name that left its module is served by that module's `__getattr__ = _released.names(...)`.
- A member that left its class is declared there as a `_released.Member`.

So that private helpers are free to change, the code here calls public names, but for some tables'
columns (in `paths`) and the two classes that `methods` extends. Its prose is short, and in English
unless a résumé needs it.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def names(module: str, home: str, *retired: str) -> Callable[[str], object]:
    """A `__getattr__` for `module`, which finds its `retired` names in this package's `home`."""

    def find(name: str) -> object:
        if name == "__all__":  # for `import *`
            return [*(n for n in vars(sys.modules[module]) if not n.startswith("_")), *retired]
        if name not in retired:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f".{home}", __name__), name)

    return find


class Member:
    """A method or property that is defined, under the same name, in this package's `home`."""

    def __init__(self, home: str) -> None:
        self._home = home

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> Any:
        member = getattr(import_module(f".{self._home}", __name__), self._name)
        return member.__get__(instance, owner)
