"""What grilse.toml, languages and text ask for. Only the last starts a kernel."""

import json
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image

from grilse._paths import NOTEBOOKS
from grilse._project import catalogue, config, originals, request
from grilse.build import front_pages
from grilse.build.output import Manifest, Output
from grilse.build.plan import Plan
from grilse.build.run import Build, Outcome
from grilse.build.workers import Workers
from grilse.cli import main
from grilse.errors import InputError

COUNTS = "river,year,small,large\nAny Brook,2020,400,30\nOther Brook,2021,900,70\n"
PROJECT = 'data = ["data"]\nreports = ["region", "river"]\n'
ANY, OTHER = "rivers/any-brook", "rivers/other-brook"


@pytest.fixture
def write(workspace):
    def write(name, text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")

    write("data/counts.csv", COUNTS)
    write("grilse.toml", PROJECT)
    return write


@pytest.fixture
def builds(monkeypatch):
    """Each build that the command would run."""
    builds = []
    monkeypatch.setattr(Build, "run", lambda build: builds.append(build) or Outcome())
    return builds


def plan(*names, made=None, **asked):
    return Plan(request.orders(names, **asked, project=config.read()), ["html"], "", made)


def jobs(*names, **asked):
    return {job.folder: job for job in plan(*names, **asked).jobs}


def grilse(*arguments):
    return CliRunner().invoke(main, arguments)


def test_a_project_builds_its_own_rivers_and_their_region(write):
    planned = jobs()
    assert list(planned) == ["region", ANY, OTHER]
    links = {"Any Brook": f"../{ANY}", "Other Brook": f"../{OTHER}"}
    assert planned["region"].values == {"data": ["data"], "links": links}
    assert list(jobs(rivers=["Middle Brook"])) == ["rivers/middle-brook"]
    write("grilse.toml", PROJECT + 'rivers = ["any brook", "WAB"]')
    assert list(jobs()) == ["region", ANY, "rivers/western-arm-brook"]
    assert "rivers" not in jobs("trends")["trends"].values


def test_the_region_assumes_what_each_rivers_report_does(write):
    tables = """
        [parameters]
        release_mortality = 0.12
        ratio_years = 3
        date = 2025-03-01
        [river."any brook"]
        release_mortality = 0.15
        title = "Ours"
    """
    write("grilse.toml", PROJECT + tables)
    planned = jobs()
    assert planned[ANY].values["date"] == planned["region"].values["date"] == "2025-03-01"
    assert [job.values["release_mortality"] for job in planned.values()] == [0.12, 0.15, 0.12]
    assert jobs("region")["region"].values["river_settings"] == {
        "Any Brook": {"release_mortality": 0.15, "ratio_years": 3},
        "Other Brook": {"ratio_years": 3},
    }
    flagged = jobs(pairs=[("release_mortality", "0.2")])
    assert {job.values["release_mortality"] for job in flagged.values()} == {0.2}
    assert flagged["region"].values["river_settings"]["Any Brook"] == {"ratio_years": 3}


def test_the_region_follows_a_default_changed_in_the_river_notebook(workspace, write, builds):
    workspace.notebook(
        "river", parameters="river = ''\ndata: Paths = None\nrelease_mortality = 0.3"
    )
    settings = jobs()["region"].values["river_settings"]
    assert settings["Any Brook"] == {"release_mortality": 0.3}
    write("grilse.toml", PROJECT + '[parameters]\nauthors = ["A. Author"]')
    assert "That copy has no authors" in grilse("build").output


def test_a_region_built_alone_links_only_to_reports_that_agree_with_it(write):
    whole = jobs()
    made = {folder: Manifest(job.fingerprint, ["html"]) for folder, job in whole.items()}
    assert jobs("region", made=made)["region"].fingerprint == whole["region"].fingerprint
    write("data/counts.csv", COUNTS.replace("400", "401"))
    assert list(jobs("region", made=made)["region"].values["links"]) == ["Other Brook"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('langauges = ["fr"]', "no key 'langauges'. Did you mean languages"),
        ('languages = ["de"]', "'de' is not one of en, fr"),
        ("formats = 3", "formats cannot be 3"),
        ('authors = ["A"]', "Move it under [parameters]"),
        ('river = "Any Brook"', "Did you mean rivers"),
        ('word_template = "none.docx"', "word_template cannot be"),
        ("title = Ours", "line 3"),
        pytest.param("a = " + "[" * 600 + "]" * 600, "brackets within brackets", id="nested"),
        ("[paramters]", "Did you mean parameters"),
        (
            '[parameters]\nauthor = "A"',
            "[parameters]: There is no parameter 'author'. Did you mean",
        ),
        ('[parameters]\nformats = ["pdf"]', "above the first [table]"),
        ("[parameters]\nrelease_mortality = 15", "release_mortality cannot be 15"),
        ('[parameters]\ntitle = { en = "A", de = "B" }', "'de' is not one of"),
        ('[rivers."Any Brook"]\nrisk = 0.1', "Did you mean [river."),
        ('[river."Any Brok"]\nrisk = 0.1', "Did you mean Any Brook"),
        ('[river."Any Brook"]\nrisc = 0.1', "Did you mean risk"),
        ('[river."Any Brook"]\nyear = 2020', "the same for every river"),
        ('[river."Any Brook"]\n[river."any brook"]\n', "two tables for Any Brook"),
        ('[report.regoin]\ntitle = "A"', "Did you mean region"),
        ("[report.region]\nrelease_mortality = 0.2", "the region and its rivers agree"),
    ],
)
def test_a_slip_in_the_file_is_refused_with_its_fix(write, monkeypatch, line, message):
    monkeypatch.setattr(Workers, "start_workers", lambda *_: None)
    write("grilse.toml", PROJECT + line)
    result = grilse("build")
    assert result.exit_code == 2, result.output
    assert "grilse.toml" in result.output
    assert message in result.output


def test_a_flag_overrides_the_file(write, builds):
    write("grilse.toml", f'\ufeff{PROJECT}formats = ["docx"]\nlanguages = ["en", "fr"]')
    grilse("build")
    grilse("build", "river", "--format", "pdf", "--language", "fr", "--data", "other")
    filed, flagged = builds
    assert (filed.formats, len(filed.orders)) == (["docx"], 4)
    [order] = flagged.orders
    assert (flagged.formats, order.values) == (["pdf"], {"data": ["other"], "language": "fr"})


def test_french_is_laid_out_as_english_is_and_the_documents_stay_in_english(write):
    write("grilse.toml", PROJECT + '[report.region]\ntitle = { en = "Ours", fr = "Nos" }')
    planned = jobs("gander", "region", "river", languages=["en,fr"])
    english = {"region", ANY, OTHER}
    assert set(planned) == {"gander", *english, *(f"fr/{folder}" for folder in english)}
    changed = {"language": "fr", "title": "Nos"}
    assert planned["fr/region"].values == planned["region"].values | changed
    assert list(jobs(rivers=["Any Brook"], pairs=[("language", "fr")])) == [f"fr/{ANY}"]

    del planned[f"fr/{OTHER}"]
    pages = front_pages.pages({f: Manifest(entry={"name": j.name}) for f, j in planned.items()})
    assert {language: {e["folder"] for e in page} for language, page in pages.items()} == {
        "en": {"gander", *english},
        "fr": {"../gander", "region", ANY},
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "stale"),
    [
        ("text/any-brook.md", {ANY}),
        ("text/any-brook.fr.md", {f"fr/{ANY}"}),
        ("text/other-brook.md", {OTHER}),
        ("pictures/weir.png", {ANY}),
        ("text/references.bib", {"region"}),
        ("text/unused.png", set()),
        ("agency.docx", {ANY, OTHER, "region", f"fr/{ANY}", f"fr/{OTHER}", "fr/region"}),
    ],
)
def test_a_change_of_text_rebuilds_that_report_and_no_other(write, file, stale):
    def state():
        orders = request.orders([], languages=["en", "fr"], project=config.read())
        asked = Build(orders, ["html"], Output(Path("reports")), None)._request
        return asked, {job.folder: job.fingerprint for job in Plan(orders, ["html"], "").jobs}

    write("grilse.toml", PROJECT + 'word_template = "agency.docx"')
    write("agency.docx", "")
    write("text/any-brook.md", "![The weir](../pictures/weir.png)")
    write("text/region.md", "As found [@doe2020].")
    asked, before = state()
    write(file, "New")
    asked_now, after = state()
    assert {folder for folder in after if after[folder] != before[folder]} == stale
    assert (asked_now != asked) == bool(stale)


def test_a_picture_in_a_notebook_counts_as_part_of_it(workspace, write):
    path = workspace.notebook("mine")
    rewritten(path, lambda cells: cells[3].update(source="![A weir](../pictures/weir.png)"))
    before = jobs("mine")["mine"].fingerprint
    write("pictures/weir.png", "New")
    assert jobs("mine")["mine"].fingerprint != before


def test_text_that_is_not_used_is_pointed_out(write):
    write("text/any-brok.md", "Words.")
    write("text/region.md", "Words.")
    untranslated, stray = sorted(plan(languages=["en", "fr"]).notes)
    assert "text/any-brok.md is not used" in stray
    assert "Did you mean any-brook.md" in stray
    assert "there is no text/region.fr.md" in untranslated


def test_a_new_folder_builds_the_example_until_it_has_data(workspace, builds):
    grilse("init", ".")
    assert "the made-up example" in grilse("build").output
    grilse("build", "gander")
    Path("data/counts.csv").write_text(COUNTS)
    assert "example" not in grilse("build").output
    assert [build.orders[0].data for build in builds] == [[Path("example")], [], [Path("data")]]
    assert "Any Brook" in grilse("list").output


def test_a_new_folder_builds_a_river_of_the_example_by_its_name(workspace, builds):
    grilse("init", ".")
    assert "the made-up example" in grilse("build", "--river", "example brook").output
    grilse("build", "region", "-p", "river", "Pretend Brook")
    grilse("build", "--river", "Middle Brook")
    example = [Path("example")]
    assert [build.orders[0].data for build in builds] == [example, example, []]


def test_every_line_of_the_new_file_can_be_used(workspace):
    grilse("init", ".")
    lines = config.FILE.read_text(encoding="utf-8").splitlines()
    used = [line.removeprefix("# ") for line in lines if "=" in line or "[" in line]
    config.FILE.write_text("\n".join(used), encoding="utf-8")
    Path("agency.docx").touch()
    assert config.read().by_river == {"Any Brook": {"release_mortality": 0.15}}


def rewritten(path, change):
    notebook = json.loads(path.read_bytes())
    change(notebook["cells"])
    path.write_text(json.dumps(notebook), encoding="utf-8")


def test_a_copy_gives_way_to_a_later_version_unless_it_was_edited(workspace):
    copy = workspace.notebook("river")  # As an earlier version's init wrote it.
    originals.remember([copy])
    rewritten(copy, lambda cells: cells[0].update(execution_count=1, id="run-and-saved"))
    assert catalogue.available()["river"].path == NOTEBOOKS / "river.ipynb"
    rewritten(copy, lambda cells: cells[3].update(source="## Mine"))
    assert catalogue.available()["river"].path == copy


@pytest.mark.parametrize("name", ["river", "gander", "humber", "eight_rivers", "trends", "island"])
def test_the_first_releases_copies_give_way(workspace, name):
    try:
        command = ["git", "show", f"c4f166c:notebooks/{name}.ipynb"]
        released = subprocess.run(command, cwd=NOTEBOOKS, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("The released notebooks are in git history, which is not here.")
    Path("notebooks").mkdir()
    Path(f"notebooks/{name}.ipynb").write_bytes(released)
    assert not catalogue.select([name])[0].is_edited


def test_the_summary_says_what_more_data_would_add(write, monkeypatch):
    wishes = {ANY: ["Smolts.", "Catch."], OTHER: ["Smolts."]}
    headlines = {f: {"river": f[7:], "wanted": wanted} for f, wanted in wishes.items()}
    monkeypatch.setattr(Build, "run", lambda _: Outcome(current=list(wishes)))
    monkeypatch.setattr(Output, "manifest", lambda _, f: Manifest(entry={"headline": headlines[f]}))
    assert "  any-brook, other-brook: Smolts.\n  any-brook: Catch.\n" in grilse("build").output


def test_the_summary_names_the_rivers_whose_steps_were_edited(write, monkeypatch):
    steps = {ANY: ["spawners", "eggs"], OTHER: []}
    headlines = {f: {"river": f[7:], "edited_steps": edited} for f, edited in steps.items()}
    monkeypatch.setattr(Build, "run", lambda _: Outcome(current=list(steps)))
    monkeypatch.setattr(Output, "manifest", lambda _, f: Manifest(entry={"headline": headlines[f]}))
    assert "does not follow:\n  any-brook: spawners, eggs\nOpen" in grilse("build").output


def test_a_river_table_for_other_data_is_only_noted(write):
    write("grilse.toml", PROJECT + '[river."Any Brook"]\nrisk = 0.1')
    write("other/counts.csv", COUNTS.replace("Any", "Third"))
    assert any("is not used with this data" in note for note in plan(data=["other"]).notes)
    write("data/counts.csv", COUNTS.replace("Any", "Third"))
    with pytest.raises(InputError, match="no river"):
        plan()


@pytest.mark.slow
def test_a_build_in_both_languages_and_then_with_a_text_changed(workspace):
    parameters = """\
from grilse.parameters import Language
river: River = "Gander River"
year: Year = None
data: Paths = None
release_mortality: Proportion = 0.1
language: Language = "en"
"""
    workspace.notebook("mine", parameters=parameters)
    Path("text").mkdir()
    for name in ("mine.md", "mine.fr.md"):
        Path("text", name).write_text("## The trial\nRate {{ release_mortality }} here.")
    build = ("build", "mine", "--language", "en,fr", "--format", "html", "--jobs", "1")
    status, said = workspace.run(*build)
    assert status == 0, said
    english, french = workspace.files("mine"), workspace.files("fr/mine")
    assert b"Rate 0.1 here." in english["report.html"]
    assert b"Rate 0,1 here." in french["report.html"]
    assert english["results.csv"] == french["results.csv"]
    front_page = workspace.files("fr")["index.html"]
    assert b'<html lang="fr' in front_page
    assert b'href="mine/report.html"' in front_page

    Path("text/mine.fr.md").write_text("\n{{ release_mortalty }}")
    status, said = workspace.run(*build)
    assert (status, "1 up to date, 1 failed" in said) == (2, True), said
    assert "text/mine.fr.md, line 2" in said
    assert workspace.files("fr/mine") == french


@pytest.mark.parametrize(
    ("typed", "limit"),
    [("Words. " * 80_000, "0.5 MB"), ("![](map.png)", "150 million")],
    ids=["text", "picture"],
)
def test_what_is_too_large_is_refused_before_any_worker_starts(write, monkeypatch, typed, limit):
    write("text/any-brook.md", typed)
    Image.new("1", (12_500, 12_500)).save("text/map.png", compress_level=1)
    for name in ("start_workers", "run"):
        monkeypatch.setattr(Workers, name, lambda *_: pytest.fail("A worker was started."))
    result = CliRunner().invoke(main, ["build", "--river", "Any Brook"])
    assert result.exit_code == 2
    assert "text/any-brook.md" in result.output and f"limit of {limit}" in result.output
