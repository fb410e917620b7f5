"""What the README and the docs say stays true."""

import re
from pathlib import Path

import pytest

from grilse import scorecard

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_readme_has_the_scorecards_totals():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    lead = re.search(r"\*\*.*?arithmetic\.", " ".join(scorecard.recorded().split()))
    assert lead[0] in readme
    assert len(scorecard.totals()) == 5
    for number, count in scorecard.totals().items():
        some, of = scorecard.headlines()[number]
        total = sum(count.values())
        share = f"{count['reproduced'] / total:.1%} of {total:,}"
        assert re.search(rf"\| {number} \|[^|]*\| {some} of {of} \| {share} \|", readme)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(`+).*?\1", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\(([^)#:]+)[)#]", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_example_notebook_runs():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    namespace = {"In": re.findall(r"```python\n(.*?)```", page, re.DOTALL)}
    for cell in namespace["In"]:
        exec(cell, namespace)
    returns = namespace["report"].results.query("year == 1993 and size == 'small'")
    assert returns.value.tolist() == [2247]
