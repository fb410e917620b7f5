"""The built report of a river that has returns and catch, but no biology."""

import subprocess
import sys

import pytest
from bs4 import BeautifulSoup


@pytest.mark.slow
def test_a_river_with_no_eggs_has_no_sections_on_them_and_keeps_its_authors_text(tmp_path):
    (tmp_path / "text").mkdir()
    (tmp_path / "text/rocky-river.md").write_text(
        "## From returns to eggs\n\nMine.\n\n## Spawners and eggs\n\nOurs."
    )
    command = [sys.executable, "-m", "grilse", "build", "--river", "Rocky River", "--format=html"]
    subprocess.run(command, cwd=tmp_path, check=True)
    folder = tmp_path / "reports/rivers/rocky-river"
    page = BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")
    headings = " ".join(heading.text for heading in page.select("h2"))
    assert "to eggs" not in headings and "Harvest options" not in headings
    assert "From returns to spawners" in page.find(string="Mine.").find_previous("h2").text
    assert page.find(string="Ours.").find_previous("h2").text.strip() == "Spawners"
    assert "cannot say whether any catch" in page.text
    assert (folder / "tables/egg-deposition.csv").exists()
