"""An author's pictures, and an agency's Word template."""

import re
from pathlib import Path

import docx
import numpy as np
import pytest
from docx.enum.section import WD_ORIENT
from PIL import Image

from grilse.build.export import word_template
from grilse.build.text import files, weave
from grilse.errors import InputError


def drawing(content):
    namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {namespaces} width="200" height="100">{content}</svg>'


def linking(address):
    return drawing(f'<image xlink:href="{address}" width="200" height="100"/>')


def drawn(name):
    return np.asarray(Image.open(f"out/figures/{name}.png").convert("RGB"))


def test_a_sixteen_bit_picture_keeps_its_greys(built):
    ramp = np.tile(np.linspace(0, 65535, 256).astype("uint16"), (20, 1))
    Image.fromarray(ramp).save("text/ramp.png")
    built("![A ramp.](ramp.png){#fig-ramp}")
    row = drawn("ramp")[10, :, 0]
    assert [row[len(row) * n // 4] for n in (1, 2, 3)] == pytest.approx([64, 128, 192], abs=3)


def test_an_svg_is_read_in_the_encoding_that_it_declares(built):
    svg = '<?xml version="1.0" encoding="ISO-8859-1"?>' + drawing("<text>Rivière</text>")
    Path("text/latin.svg").write_text(svg, encoding="latin-1")
    assert built("![A drawing.](latin.svg){#fig-latin}").notes == []
    assert "Rivière" in Path("out/figures/latin.svg").read_text(encoding="utf-8")


def test_an_svg_takes_its_links_from_its_own_folder(built):
    Path("text/maps").mkdir()
    Path("text/maps/map.svg").write_text(linking("../fence.png"))
    assert built("![A map.](maps/map.svg){#fig-map}").notes == []
    assert tuple(drawn("map")[50, 50]) == (0, 128, 128)
    read = [path.resolve() for path in files.read_with(Path("text/any-brook.md"))]
    assert Path("text/fence.png").resolve() in read


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("text/fence.png", "it was not found"),
        ("https://example.org/a.png", "a report fetches nothing"),
        ("map.svg", "it links to itself"),
    ],
)
def test_an_svg_whose_link_leads_nowhere_stops_the_report(built, address, cause):
    Path("text/map.svg").write_text(linking(address))
    with pytest.raises(InputError, match=rf"line 2: The picture text/map\.svg .*{cause}"):
        built("Words.\n![A map.](map.svg)")


@pytest.mark.parametrize("typed", ["![Up.](../../up.png)", "<img src=../../up.png>", "![](up.svg)"])
def test_a_picture_from_outside_the_project_is_shown_and_named(built, typed):
    Image.new("RGB", (9, 9)).save("../up.png")
    Path("text/up.svg").write_text(linking("../../up.png"))
    report = built(typed)
    [note] = report.notes
    assert re.search(r"line 1: The picture .*up\.png is outside", note)
    assert len(report.page.select("img")) == 3


@pytest.mark.parametrize("side", [12_500, 14_000])
def test_a_picture_over_the_limit_is_refused_before_the_notebook_runs(built, side):
    Image.new("1", (side, side)).save("text/map.png", compress_level=1)
    Path("text/any-brook.md").write_text("![A map.](map.png)")
    with pytest.raises(InputError, match=r"text/map\.png .* limit of 150 million pixels"):
        weave.check(Path("text/any-brook.md"))


def agency(font="Arial"):
    """A cover, a body whose footer is linked to the cover's, and a landscape annex."""
    template = docx.Document()
    template.styles["Normal"].font.name = font
    template.styles.add_style("First Paragraph", 1).font.bold = True
    template.add_section(), template.add_section()
    for section, name in zip(template.sections, ("Cover", "Body", "Annex"), strict=True):
        section.header.is_linked_to_previous = False
        section.header.paragraphs[0].text = name
    cover, _body, annex = template.sections
    cover.footer.paragraphs[0].text = "Agency"
    roman = f'<w:pgNumType {docx.oxml.ns.nsdecls("w")} w:fmt="lowerRoman"/>'
    cover._sectPr.append(docx.oxml.parse_xml(roman))
    annex.orientation = WD_ORIENT.LANDSCAPE
    template.save("agency.docx")
    return "agency.docx"


def test_the_report_takes_the_templates_body_section_and_one_style_for_prose(built):
    built("## Discussion\n\nMy first.\n\nMy second.", ["html", "docx"], template=agency())
    word = docx.Document("out/report.docx")
    [page] = word.sections
    assert (page.header.paragraphs[0].text, page.footer.paragraphs[0].text) == ("Body", "Agency")
    assert not word.element.xpath("//w:pgNumType")
    prose = [each for each in word.paragraphs if each.text.startswith(("My", "Computed", "How"))]
    assert {each.style.name for each in prose[1:]} == {"Body Text"} and len(prose) == 6


def test_a_back_cover_is_not_the_templates_body(workspace):
    template = docx.Document()
    template.add_heading("Introduction")
    template.add_section().left_margin = 0
    template.save("agency.docx")
    with word_template.opened("agency.docx") as opened:
        assert opened.width == 6 * 72  # Between the first section's margins.


@pytest.mark.parametrize(("font", "is_wide"), [("Arial", False), ("Verdana", True)])
def test_tables_are_measured_for_the_templates_font(workspace, font, is_wide):
    with word_template.opened(agency(font)) as template:
        assert template.has_wide_font == is_wide
