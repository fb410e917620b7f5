{# Styles that replace or join pandoc's. Sizes and spaces are in points. #}
{% macro style(id, name, size=none, before=0, after=0, base="Normal", keep=false, border="", layout="", font="") %}
<w:style w:type="paragraph" w:styleId="{{ id }}">
<w:name w:val="{{ name }}"/><w:basedOn w:val="{{ base }}"/><w:next w:val="BodyText"/><w:qFormat/>
<w:pPr>
{% if keep %}<w:keepNext/>{% endif %}
{% if border %}<w:pBdr><w:{{ border }} w:val="single" w:sz="{{ 12 if border == "left" else 4 }}" w:space="{{ 6 if border == "left" else 1 }}" w:color="555555"/></w:pBdr>{% endif %}
<w:spacing w:before="{{ (before * 20) | int }}" w:after="{{ (after * 20) | int }}"/>{{ layout | safe }}
</w:pPr>
<w:rPr>{{ font | safe }}{% if size %}<w:sz w:val="{{ (size * 2) | int }}"/>{% endif %}</w:rPr>
</w:style>
{% endmacro %}
{% set ACCENT = '<w:color w:val="17475E"/>' %}
{% set STRONG = "<w:b/>" ~ ACCENT %}
{% set QUIET = '<w:i/><w:color w:val="555555"/>' %}
{% set CENTRED = '<w:jc w:val="center"/>' %}
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults>
<w:rPrDefault><w:rPr>
<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>
<w:sz w:val="22"/><w:lang w:val="{{ current_language() }}-CA"/>
</w:rPr></w:rPrDefault>
<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>
</w:docDefaults>
{{ style("Title", "Title", 20, after=6, font=STRONG) }}
{{ style("Subtitle", "Subtitle", 13, after=8) }}
{{ style("Author", "Author", 11.5, after=2) }}
{{ style("Affiliation", "Affiliation", 10, after=2) }}
{{ style("Date", "Date", 10, after=2) }}
{{ style("Notice", "Notice", 9.5, 4, 10, font=QUIET) }}
{{ style("KeyFigure", "Key Figure", 15, 5, font=STRONG) }}
{{ style("KeyDetail", "Key Detail", 9, 1, 2) }}
{{ style("TOCHeading", "TOC Heading", 13, 14, 5, keep=true, font=STRONG) }}
{{ style("TOC1", "toc 1", before=3) }}
{{ style("TOC2", "toc 2", layout='<w:ind w:left="280"/>') }}
{{ style("Heading1", "heading 1", 15, 18, 6, keep=true, layout='<w:outlineLvl w:val="0"/>', font=STRONG) }}
{{ style("Heading2", "heading 2", 12, 13, 4, keep=true, layout='<w:outlineLvl w:val="1"/>', font=STRONG) }}
{{ style("Heading3", "heading 3", 11, 10, 3, keep=true, layout='<w:outlineLvl w:val="2"/>', font="<w:b/><w:i/>" ~ ACCENT) }}
{{ style("BodyText", "Body Text", before=6, after=6) }}
{{ style("Compact", "Compact", before=2, after=2, base="BodyText") }}
{{ style("SummaryPoint", "Summary Point", 10, after=4) }}
{{ style("BlockText", "Block Text", before=5, after=5, layout='<w:ind w:left="480" w:right="480"/>') }}
{{ style("FootnoteText", "footnote text", 9, after=2) }}
{{ style("Aside", "Aside", 10, 8, 8, border="left", layout='<w:ind w:left="160"/>') }}
{{ style("Printed", "Printed", 8.5, font='<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>') }}
{{ style("Figure", "Figure", before=10, keep=true, layout=CENTRED) }}
{{ style("Picture", "Picture", before=10, after=10, layout=CENTRED) }}
{{ style("Caption", "caption", 9.5, 5, 12) }}
{{ style("TableCaption", "Table Caption", 9.5, 12, 5, base="Caption", keep=true) }}
{{ style("TableText", "Table Text", 9.5, 1, 1) }}
{{ style("TableGroup", "Table Group", 9.5, 2, 1, base="TableText", border="bottom") }}
{{ style("TableNote", "Table Note", 8.5, 3, 3) }}
{{ style("Header", "header", 9, font=QUIET) }}
{{ style("Footer", "footer", 9.5, layout=CENTRED) }}
<w:style w:type="character" w:styleId="Label"><w:name w:val="Label"/><w:rPr>{{ STRONG | safe }}</w:rPr></w:style>
<w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/><w:rPr>{{ ACCENT | safe }}</w:rPr></w:style>
<w:style w:type="character" w:styleId="FootnoteReference"><w:name w:val="footnote reference"/><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>
<w:style w:type="character" w:styleId="VerbatimChar"><w:name w:val="Verbatim Char"/><w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/><w:sz w:val="18"/></w:rPr></w:style>
<w:style w:type="table" w:styleId="Table">
<w:name w:val="Table"/>
<w:tblPr><w:tblBorders>
<w:top w:val="single" w:sz="8" w:space="0" w:color="auto"/><w:bottom w:val="single" w:sz="8" w:space="0" w:color="auto"/>
</w:tblBorders>
<w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar></w:tblPr>
</w:style>
<w:style w:type="table" w:styleId="TextTable">
<w:name w:val="Text Table"/><w:basedOn w:val="Table"/>
<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="auto"/></w:tcBorders></w:tcPr></w:tblStylePr>
</w:style>
</w:styles>
