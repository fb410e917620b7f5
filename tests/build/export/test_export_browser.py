"""The HTML report, the front page and JupyterLab, in headless Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from pypdf import PdfReader

from grilse import scorecard
from grilse._paths import NOTEBOOKS
from grilse.build.export import write_index, write_report

DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
SPILL = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture
def visit(browser):
    """Opens a file offline; the test fails if the page asks for anything else or logs an error."""
    context = browser.new_context(offline=True)
    trouble = []

    def open_file(path, viewport=DESKTOP):
        page = context.new_page()
        page.set_viewport_size(viewport)
        own = (path.as_uri(), "data:")
        page.on("request", lambda asked: asked.url.startswith(own) or trouble.append(asked.url))
        page.on("console", lambda said: said.type == "error" and trouble.append(said.text))
        page.on("pageerror", lambda error: trouble.append(error.message))
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert trouble == []


@pytest.fixture
def report(draft, tmp_path):
    terms = " + ".join(f"x_{{{n}}}" for n in range(15))
    draft.summary().markdown(f"## Methods\n$$S = \\sqrt{{{terms}}} \\tag{{3}}$$")
    draft.markdown("![A picture](elsewhere.png) <img src=elsewhere.png>")
    draft.say("f" * 64 + " See ", ref="returns").counts("wide", 60, 18)
    draft.table("marks", [" Year", "Small"], [["1989", "(404)"], ["1990", "512"], ["1991", "7†"]])
    draft.markdown("## Results").figure("returns", label="Figure 5")
    write_report(draft.notebook, tmp_path, ["html"])
    return tmp_path / "report.html"


def test_a_report_on_a_desktop(visit, report):
    page = visit(report)
    contents, body = (page.locator(part).bounding_box() for part in ("nav", "main"))
    assert 0 <= contents["x"] < contents["x"] + contents["width"] <= body["x"]
    page.get_by_role("link", name="Figure 5").click()
    picture = page.get_by_alt_text("They rise.")
    assert 0 <= picture.bounding_box()["y"] < DESKTOP["height"]
    assert picture.evaluate("image => image.naturalWidth") == 624
    assert page.locator("nav").bounding_box()["y"] == 0
    fonts = "document.fonts.ready.then(all => [...all].map(font => [font.family, font.status]))"
    assert ["Report Math", "loaded"] in page.evaluate(fonts)
    assert "Les retours" in page.locator("[lang=fr]").inner_text()
    assert "secret_code" not in page.content()


def test_digits_line_up_and_a_table_downloads(visit, report):
    table = visit(report).locator("#table-marks")
    ends = table.locator("td").evaluate_all(
        """cells => cells.map(cell => {
            const digits = new Range();
            digits.selectNode(cell.firstChild);
            return Math.round(digits.getBoundingClientRect().right);
        })"""
    )
    assert ends == [ends[0]] * 3
    with table.page.expect_download() as download:
        table.get_by_text("Download CSV").click()
    assert download.value.suggested_filename == "marks.csv"
    assert download.value.path().read_text(encoding="utf-8-sig") == "year,small\n1996,23946.5\n"


def test_on_a_phone_only_what_is_wide_scrolls(visit, report):
    page = visit(report, PHONE)
    assert page.evaluate(SPILL) == 0
    assert page.locator("#table-wide .scroll").evaluate("box => box.scrollWidth > box.clientWidth")


def river(name, folder, **headline):
    entry = {
        "name": "river",
        "folder": f"rivers/{folder}",
        "title": name,
        "formats": ["html", "pdf"],
    }
    return entry | {"headline": {"river": name, "year": 1996} | headline}


@pytest.fixture
def index(tmp_path, monkeypatch):
    monkeypatch.setattr(scorecard, "totals", lambda: {"97/41": {"reproduced": 1234}})
    monkeypatch.setattr(scorecard, "recorded", lambda: "| Item |\n|---|\n| <b>Table 3 |")
    series = [[1990, 10], [1991, 20], [1993, 5]]
    entries = [
        river("West Brook", "west", returns=900, percent_of_requirement=99.96, zone="critical",
              change=-12.4, series=series, latitude=49, longitude=-58, bound="at least"),
        river("<script>alert(1)</script>", "script", returns=None, latitude=60, longitude=5),
        river("East Brook", "east", returns=10000.5, zone="healthy", latitude=47.5, longitude=-53),
        {"name": "eight-rivers", "folder": "eight-rivers", "title": "Eight", "formats": ["pdf"]},
    ]  # fmt: skip
    write_index(tmp_path, entries)
    return tmp_path / "index.html"


def test_the_front_page_leads_to_every_report(visit, index):
    page = visit(index)
    west = page.locator("#rivers tr", has_text="West Brook")
    cells = [text.strip() for text in west.locator("td").all_inner_texts()]
    assert cells[:6] == ["1996", "900", "−12%", "at least 99.96%", "Critical at worst", "1990–1993"]
    assert west.locator(".spark path").get_attribute("d").count("M") == 2  # 1992 is a gap
    assert west.get_by_text("PDF").get_attribute("href") == "rivers/west/report.pdf"
    eight = page.get_by_role("link", name="Eight", exact=True)
    assert eight.get_attribute("href") == "eight-rivers/report.pdf"
    assert page.locator(".documents li").count() == 5
    east, west = (mark.bounding_box() for mark in page.locator(".map a").all())
    assert west["x"] < east["x"] and west["y"] < east["y"]
    assert "1,234" in page.locator("#scorecard").inner_text()
    assert page.locator("details td").text_content() == "<b>Table 3"
    assert visit(index, PHONE).evaluate(SPILL) == 0


def test_rivers_sort_by_value_with_the_unknown_last(visit, index):
    page = visit(index)
    for expected in (["900", "10,001", "–"], ["10,001", "900", "–"]):
        page.get_by_role("button", name="Returns").click()
        assert page.locator("#rivers tbody td:nth-child(3)").all_inner_texts() == expected


@pytest.fixture
def lab(tmp_path):
    """The address and token of a JupyterLab on loopback, with a copy of the Gander notebook."""
    shutil.copy(NOTEBOOKS / "gander.ipynb", tmp_path)
    own = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    token = secrets.token_hex()
    environment = os.environ | dict.fromkeys(own, str(tmp_path / ".own")) | {"JUPYTER_TOKEN": token}
    # The last three keep JupyterLab from asking the internet for news, updates and extensions.
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser",
        "--LabApp.news_url=", "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            started = tmp_path / ".own"
            while not list(started.glob("jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.1)
            port = json.loads(next(started.glob("jpserver-*.json")).read_bytes())["port"]
            yield f"http://127.0.0.1:{port}", token
        finally:
            server.terminate()


def test_run_all_in_jupyterlab_then_export_from_its_menu(browser, lab):
    address, token = lab
    with browser.new_context(viewport=DESKTOP) as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.goto(f"{address}/lab/tree/gander.ipynb?token={token}")
        notebook = "window.jupyterapp?.shell.currentWidget"
        page.wait_for_function(f"{notebook}?.sessionContext?.kernelDisplayStatus == 'idle'")
        assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.evaluate(f"{notebook}.context.save()")
        page.get_by_role("menuitem", name="File", exact=True).click()
        page.get_by_text("Save and Export Notebook").click()
        page.get_by_text("Grilse_pdf").wait_for()
        offered = page.get_by_text("Grilse_").all_inner_texts()
        assert [name.strip() for name in offered] == ["Grilse_docx", "Grilse_html", "Grilse_pdf"]
        with page.expect_download() as download:
            page.get_by_text("Grilse_pdf").click()
        opening = PdfReader(download.value.path()).pages[0].extract_text()
    assert "Gander River" in opening and "124%" in opening
