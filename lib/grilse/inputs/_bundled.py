"""The bundled data. Its tables are clean CSV, checked by the tests, so reading them is quick."""

import csv
import hashlib
import io
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache

import numpy as np
import pandas as pd

from grilse._paths import DATA
from grilse.documents import DOCUMENTS
from grilse.inputs._names import RiverNames
from grilse.inputs._schema import TABLES, Column

# The layer's number and name, and the file's content.
_File = tuple[int, str, bytes]


@dataclass(frozen=True)
class Bundle:
    """Every layer's rows of each table that has any, and the hash of each file."""

    layers: int
    hashes: tuple[tuple[str, str], ...]  # pairs, so that a bundle can be a cache's key
    stacks: dict[str, pd.DataFrame] = field(compare=False)

    def stack(self, table: str) -> pd.DataFrame:
        return self.stacks[table] if table in self.stacks else empty(table)

    def names(self) -> RiverNames:
        names = RiverNames()
        by_river = (rows["river"] for rows in self.stacks.values() if "river" in rows)
        for name in sorted({name for rivers in by_river for name in rivers.unique() if name}):
            names.add(name)
        return names


def read(documents: Sequence[str]) -> Bundle:
    files: dict[str, list[_File]] = {}
    hashes = []
    layers = [("common", "bundled"), *((name, DOCUMENTS[name].number) for name in documents)]
    for layer, (folder, layer_name) in enumerate(layers):
        for path in sorted((DATA / folder).glob("*.csv")):
            if path.stem in TABLES:
                content = path.read_bytes()
                files.setdefault(path.stem, []).append((layer, layer_name, content))
                hashes.append((f"data/{folder}/{path.name}", hashlib.sha256(content).hexdigest()))
    stacks = {name: _stack(name, tuple(found)) for name, found in files.items()}
    return Bundle(len(layers), tuple(hashes), stacks)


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


@cache
def coastline() -> list[list[list[float]]]:
    """Newfoundland's islands (Natural Earth), each as a ring of [longitude, latitude] points."""
    feature = json.loads((DATA / "common" / "coastline.geojson").read_text(encoding="utf-8"))
    return [polygon[0] for polygon in feature["geometry"]["coordinates"]]
