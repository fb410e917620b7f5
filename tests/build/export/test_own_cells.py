"""One notebook with everything that a scientist adds, built with either kind of kernel."""

import base64
import io
import re
import subprocess
import sys
from os import environ

import docx
import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat import v4
from PIL import Image
from pypdf import PdfReader

LONG_NOTE = "The fence washed out on 3 July and went back in on 9 July when the water fell"
YEARS = range(2000, 2022)


def photo(kind, size=(60, 40), **options):
    """Red, with a blue band down its left side."""
    picture, saved = Image.new("RGB", size, "red"), io.BytesIO()
    picture.paste("blue", (0, 0, size[0] // 4, size[1]))
    picture.save(saved, kind, **options)
    return saved.getvalue()


def attached(**files):
    return {
        name: {f"image/{kind}": base64.b64encode(content).decode()}
        for name, (kind, content) in files.items()
    }


def wide_table(first_cell, start):
    rows = [["River", *YEARS], ["---", *["--:"] * 22], [first_cell, *range(start, start + 22)]]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def every_cell():
    def text(source, *tags, **more):
        return v4.new_markdown_cell(source, metadata={"tags": [*tags]}, **more)

    def code(source, *tags):
        return v4.new_code_cell(source, metadata={"tags": [*tags]})

    turned = Image.Exif()
    turned[0x0112] = 6  # the camera was on its side
    pasted = attached(
        a=("png", photo("png")),
        b=("gif", photo("gif")),
        p=("jpeg", photo("jpeg", (240, 160), exif=turned)),
    )
    return [
        code(
            "import matplotlib.pyplot as plt, pandas as pd, seaborn as sns\n"
            "import statsmodels.api as sm\n"
            "from IPython.display import HTML, Math\n"
            "from grilse import inputs\n"
            "from grilse.present import Report, style\n"
            "report = Report('Mine', {}, inputs.load('trends'))"
        ),
        text("## Plots\n\nThe method.", "optional"),
        text("My remark."),
        code("style.panels()"),
        code("plt.figure(figsize=(3, 2)); plt.semilogy([10, 1e5]); plt.ylabel('m$^{-2}$')"),
        code("pd.Series([1, 3, 2]).plot(figsize=(3, 2));"),
        code("sns.displot([1, 2, 2], height=2)"),
        code(
            "figure, ax = plt.subplots(figsize=(3, 2))\nax.semilogy([10, 1000])\n"
            "ax.set_ylabel('Fish m$^{-2}$')\nreport.figure('mine', figure, 'My caption.')\n"
            "print('Type size', plt.rcParams['font.size'], plt.rcParams['text.parse_math'])"
        ),
        text("## Frames"),
        code("pd.DataFrame({'day': range(7100, 7200)})"),
        code("pd.DataFrame([range(8100, 8125)], columns=range(1984, 2009))"),
        code(f"pd.DataFrame({{'closure': ['None', '$a_b$ <b>'], 'note': ['x', {LONG_NOTE!r}]}})"),
        code("report.table('rates', pd.DataFrame({'year': [1995], 'rate': [0.125]}), 'Rates.')"),
        code("sm.OLS([1, 2, 4, 7, 8, 9, 9, 12], sm.add_constant(range(8))).fit().summary()"),
        code("HTML('<b>Bold words</b><script>draw()</script>')"),
        text("## The ratio $R_t$\n\nArea in m<sup>2</sup> of H<sub>2</sub>O,<br>on <river>.[^1]"),
        text("Counts:\n| Pool | Fish |\n|---|---|\n| Upper | 12 |\n\n[^1]: The fence was *out*."),
        text(wide_table("Any", 12000) + "\n\n" + wide_table("**Other**", 13000)),
        text(r"Fitted $ R = aS $ for $5 or $6. $\newcommand{\F}[1]{F_{\rm #1}}$"),
        text("\\begin{align}\nR &= aS \\tag{1}\\\\\nS &= R - C \\tag{2}\n\\end{align}"),
        text(r"$$u = {K \over (R + 1)^2} \label{eq:u}$$ See $\eqref{eq:u}$ and $\F{msy}$."),
        code(r"Math(r'\hat\beta = 2')"),
        text("## Pictures\nFile: ![Linked](fence.png) <img src='fence.png' width=30 alt=Tagged>"),
        text(
            "- In a list ![Listed](attachment:a)\n\n| In a table |\n|---|\n"
            "| ![Tabled](attachment:a) |\n\n![Moving](attachment:b)\n\n"
            '![Upright](attachment:p "The fence.")',
            attachments=pasted,
        ),
        text("![Absent](lost.png)"),
        v4.new_raw_cell("Raw *words*"),
        code("print('Hidden output')", "remove-output"),
        text("Hidden cell", "remove_cell"),
        code("{}['expected']", "raises-exception"),
    ]


def build(folder, kernels, formats):
    (folder / "notebooks").mkdir()
    (folder / "notebooks" / "fence.png").write_bytes(photo("png"))
    nbformat.write(v4.new_notebook(cells=every_cell()), folder / "notebooks" / "mine.ipynb")
    command = [sys.executable, "-m", "grilse", "build", "mine", "--format", formats]
    environment = environ | {"GRILSE_KERNELS": kernels, "PYTHONUTF8": "1"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    said = (done.stdout + done.stderr).decode()
    assert done.returncode == 0, said
    return folder / "reports" / "mine", " ".join(said.split())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("own"), "", "html,pdf,docx")


@pytest.fixture(scope="module")
def folder(built):
    return built[0]


def page_of(folder):
    return BeautifulSoup((folder / "report.html").read_bytes(), "html.parser")


def words_of(folder, suffix):
    if suffix == "html":
        text = page_of(folder).main.get_text(" ")
    elif suffix == "pdf":
        text = " ".join(page.extract_text() for page in PdfReader(folder / "report.pdf").pages)
    else:
        word = docx.Document(folder / "report.docx")
        notes = word.part.part_related_by(docx.opc.constants.RELATIONSHIP_TYPE.FOOTNOTES).blob
        text = " ".join(word.element.xpath("//w:t/text()")) + re.sub("<.*?>", "", notes.decode())
    return "".join(text.split())


@pytest.mark.parametrize("suffix", ["html", "pdf", "docx"])
def test_every_format_has_every_word_and_number(folder, suffix):
    text = words_of(folder, suffix)
    expected = [
        "Plots The method. My remark.", "Figure 1. My caption.", "Type size 10.0 True",
        "None", "$a_b$ <b>", LONG_NOTE, "Table 1. Rates.", "1995 0.125", "R-squared:", "P>|t|",
        "Bold words", "<river>", "The fence was out.", "Pool Fish Upper 12", "for $5 or $6.",
        "See (3) and", "Figure 2. The fence.", "Absent", "Raw *words*", "KeyError: 'expected'",
        *range(7100, 7200), *range(8100, 8125), *range(12000, 12022), *range(13000, 13022),
    ]  # fmt: skip
    assert [each for each in map(str, expected) if each.replace(" ", "") not in text] == []
    unwanted = ["Hidden", "tabular", "<sup>", "<Axes", "FacetGrid", "^1", "|--", "draw()", "$R"]
    assert [each for each in unwanted if each in text] == []


def test_every_format_has_every_picture_once(folder):
    described = ["My caption.", "Linked", "Tagged", "Listed", "Tabled", "Moving", "Upright"]
    expected = ["A picture from the notebook"] * 3 + described
    assert [image["alt"] for image in page_of(folder).find_all("img")] == expected
    assert docx.Document(folder / "report.docx").element.xpath("//wp:docPr/@descr") == expected
    objects = PdfReader(folder / "report.pdf")
    found = (objects.get_object(n) for n in range(1, objects.trailer["/Size"]))
    figures = [each for each in found if isinstance(each, dict) and each.get("/S") == "/Figure"]
    assert sorted(each["/Alt"] for each in figures if "/Alt" in each) == sorted(expected)


def test_markup_and_mathematics_are_set(folder):
    page = page_of(folder).main
    assert page.find("h2", string="Plots") and page.select_one("h2 math msub").text == "Rt"
    assert page.select_one("p:has(br) sup").text == page.select_one("p sub").text == "2"
    assert [each.text for each in page.select(".equation mtext")] == ["(1)", "(2)"]
    assert [each.text for each in page.select(".equation > span")] == ["(3)"]
    assert {"Rt", "Fmsy"} <= {each.text for each in page.select("msub")}
    assert page.select_one("mfrac").text == "K(R+1)2"
    assert "mathdefault{10^{3}}$<" not in (folder / "figures" / "mine.svg").read_text("utf-8")


def test_a_photo_is_upright(folder):
    photo = Image.open(folder / "figures" / "figure-7.png").convert("RGB")
    assert photo.height > photo.width
    red, _, blue = photo.getpixel((photo.width // 2, 10))
    assert blue > 200 > red


def test_the_build_names_the_cells_that_it_cannot_show_and_no_others(built):
    assert re.findall(r"In cell (\d+) ", built[1]) == ["15", "25"]
    assert "<script>" in built[1] and "lost.png, as it was not found" in built[1]


def test_a_fresh_kernel_gives_the_same_report(folder, tmp_path):
    fresh, _ = build(tmp_path, "fresh", "html")
    timeless = [re.sub(r"Date:.*?Time:[\d:]+", "", words_of(f, "html")) for f in (folder, fresh)]
    assert timeless[0] == timeless[1]
    assert page_of(fresh).find_all("img") == page_of(folder).find_all("img")
