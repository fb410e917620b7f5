"""The front page, led by the region."""

from bs4 import BeautifulSoup

from grilse.build.export import write_index

AT = {"latitude": 49, "longitude": -56}
REGION = {
    "name": "region",
    "folder": "region",
    "title": "Two rivers",
    "formats": ["pdf"],
    "headline": {
        "year": 2020,
        "key_figures": [["Rivers assessed", "2", "of 3"]],
        "bullets": ["<b>One</b> fell."],
        "rivers": [
            {"river": "Ash", "zone": "critical", "zone_bound": "", **AT},
            {"river": "Elm", "zone": "healthy", "zone_bound": "at most", **AT},
        ],
    },
}
ASH = {
    "name": "river",
    "folder": "rivers/ash",
    "title": "Ash",
    "formats": ["html"],
    "headline": {"river": "Ash", "year": 2020, "returns": 1315, "percent_of_requirement": 99.96},
}


def page(folder, *entries, **options):
    write_index(folder, entries, **options)
    return BeautifulSoup((folder / "index.html").read_bytes(), "html.parser")


def test_the_region_leads_and_its_map_keeps_bounds_apart(tmp_path):
    html = page(tmp_path, ASH, REGION)
    assert html.h2.text == "Two rivers"
    assert html.select_one(".findings li").text == "<b>One</b> fell."
    marks = [(mark["href"], mark.use["href"]) for mark in html.select(".map a")]
    assert marks == [("rivers/ash/report.html", "#critical"), ("region/report.pdf", "#unsure")]
    keys = [key.text.strip() for key in html.select("figcaption span")]
    assert keys == ["Critical (1)", "Zone uncertain (1)"]


def test_the_french_page_has_french_numbers_and_leads_to_the_english(tmp_path):
    html = page(tmp_path, ASH, language="fr", bilingual=True)
    assert html.html["lang"].startswith("fr")
    cells = [" ".join(cell.text.split()) for cell in html.select("#rivers td")]
    assert cells[:4] == ["2020", "1 315", "–", "99,96 %"]
    assert html.select_one("a.language")["href"] == "../index.html"


def test_the_page_says_when_its_rivers_are_made_up(tmp_path):
    assert "Made-up" not in page(tmp_path, ASH).select_one(".notice").text
    invented = ASH | {"headline": ASH["headline"] | {"made_up": True}}
    assert page(tmp_path, invented).select_one(".notice").text.startswith("Made-up example")


def test_an_authors_own_report_is_marked_if_made_up(tmp_path):
    own = ASH | {"name": "brief", "title": "A brief", "headline": {"made_up": True}}
    assert "A brief (made up)" in " ".join(page(tmp_path, own).text.split())


def test_a_rivers_row_says_what_is_made_up_estimated_or_of_one_size(tmp_path):
    marks = {"made_up": True, "size": "small", "eggs_estimated": True}
    birch = ASH | {"headline": ASH["headline"] | marks | {"river": "Birch Brook"}}
    html = page(tmp_path, ASH, birch)
    plain, marked = (" ".join(row.text.split()) for row in html.select("#rivers tbody tr"))
    assert not {"*", "("} & set(plain)
    assert marked.startswith("Birch Brook (made up) (small salmon only) 2020 1,315 – 99.96%*")
    assert "* Includes an estimate" in html.text
    assert "* Includes an estimate" not in page(tmp_path, ASH).text
