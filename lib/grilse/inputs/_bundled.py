"""The bundled tables. They are clean CSV, checked by the tests, so reading them is quick."""

import csv
import hashlib
import io
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from grilse._paths import DATA
from grilse.documents import DOCUMENTS
from grilse.inputs._schema import TABLES, Column

# The layer's number and name, and the file's content.
_File = tuple[int, str, bytes]


def read(documents: Sequence[str]) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """Every layer's rows of each table that has any, and the hash of each file."""
    files: dict[str, list[_File]] = {}
    hashes = {}
    layers = [("common", "bundled"), *((name, DOCUMENTS[name].number) for name in documents)]
    for layer, (folder, layer_name) in enumerate(layers):
        for path in sorted((DATA / folder).glob("*.csv")):
            if path.stem in TABLES:
                content = path.read_bytes()
                files.setdefault(path.stem, []).append((layer, layer_name, content))
                hashes[f"data/{folder}/{path.name}"] = hashlib.sha256(content).hexdigest()
    return {name: _stack(name, tuple(found)) for name, found in files.items()}, hashes


def empty(table: str) -> pd.DataFrame:
    """A table with every column and no rows."""
    return _stack(table, ())


@lru_cache(maxsize=256)
def _stack(table: str, files: tuple[_File, ...]) -> pd.DataFrame:
    rows, layers, layer_names = [], [], []
    for layer, layer_name, content in files:
        found = list(csv.DictReader(io.StringIO(content.decode(), newline="")))
        rows += found
        layers += [layer] * len(found)
        layer_names += [layer_name] * len(found)
    columns = {
        name: _typed([row.get(name) or "" for row in rows], column)
        for name, column in TABLES[table].columns.items()
    }
    columns["layer"] = np.array(layers, dtype="int64")
    columns["layer_name"] = pd.array(layer_names, dtype="str")
    return pd.DataFrame(columns, copy=False)


def _typed(cells: list[str], column: Column) -> object:
    if column.is_text:
        return pd.array(cells, dtype=column.dtype)
    if column.dtype == "Int64":
        return pd.array([int(cell) if cell else None for cell in cells], dtype="Int64")
    if column.dtype == "float64":
        return np.array([float(cell or "nan") for cell in cells])
    return np.array(cells, dtype=column.dtype)
