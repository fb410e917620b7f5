"""Small files written on the spot, and what the reader makes of them."""

from pathlib import Path

import pytest

from grilse import inputs


class Desk:
    def __init__(self, path: Path) -> None:
        self.path = path

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def layers(self, *layers: dict[str, str], documents=(), **options) -> inputs.Records:
        """Load one folder of CSV files for each of `layers`, over no bundled data by default."""
        folders = [self.path / f"layer{number}" for number in range(len(layers))]
        for folder, tables in zip(folders, layers, strict=True):
            for table, content in tables.items():
                self.write(f"{folder.name}/{table}.csv", content)
        return inputs.load(documents, data=folders, **options)

    def load(self, documents=(), **tables: str) -> inputs.Records:
        return self.layers(tables, documents=documents, river="Any Brook")

    def errors(self, documents=(), **tables: str) -> list[inputs.Problem]:
        with pytest.raises(inputs.DataError) as refusal:
            self.load(documents, **tables)
        return [problem for problem in refusal.value.problems if problem.severity == "error"]


@pytest.fixture
def desk(tmp_path: Path) -> Desk:
    return Desk(tmp_path)
