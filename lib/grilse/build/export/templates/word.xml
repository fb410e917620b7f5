{# WordprocessingML for what pandoc does not write. Lengths are in twentieths of a point. #}

{% macro run(words, properties="") -%}
<w:r>{% if properties %}<w:rPr>{{ properties | safe }}</w:rPr>{% endif %}<w:t xml:space="preserve">{{ words }}</w:t></w:r>
{%- endmacro %}

{% macro paragraph(style, content, properties="") -%}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/>{{ properties | safe }}</w:pPr>{{ content }}</w:p>
{%- endmacro %}

{% macro field_start(code) -%}
<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText xml:space="preserve"> {{ code }} </w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>
{%- endmacro %}
{% macro field_end() %}<w:r><w:fldChar w:fldCharType="end"/></w:r>{% endmacro %}

{% macro bookmark(anchor, content) -%}
<w:bookmarkStart w:id="0" w:name="{{ bookmark_name(anchor) }}"/>{{ content }}<w:bookmarkEnd w:id="0"/>
{%- endmacro %}
{% macro link(anchor, content) -%}
<w:hyperlink w:anchor="{{ bookmark_name(anchor) }}">{{ content }}</w:hyperlink>
{%- endmacro %}

{# A path from the report's folder would lead nowhere once the file is sent on its own. #}
{% macro linked(url, words, properties="") -%}
{% if ":" in url %}
{{ field_start('HYPERLINK "%s"' % url) }}{{ run(words, '<w:rStyle w:val="Hyperlink"/>' | safe + properties | safe) }}{{ field_end() }}
{%- else %}{{ run(words, properties) }}{% endif %}
{%- endmacro %}

{% macro spans(list, lang="") %}
{% set language = '<w:lang w:val="%s"/>' | safe % (lang if "-" in lang else lang ~ "-CA") if lang else "" %}
{% set styles = {"emph": "<w:i/>", "strong": "<w:b/>", "ref": '<w:rStyle w:val="Hyperlink"/>'} %}
{% for span in list %}
{% set words = linked(span.get("url", ""), span.text, styles.get(span.style, "") | safe + language) %}
{{ link(span.anchor, words) if span.style == "ref" else words }}
{% endfor %}
{% endmacro %}

{# A plain number is a sequence field, so that Word can list the tables and figures. #}
{% macro label(item) %}
{% set name, _, number = item.label.rpartition(" ") %}
{% set strong = '<w:rStyle w:val="Label"/>' %}
{% if name.isalpha() and number.isdecimal() %}
{{ run(name ~ " ", strong) }}{{ field_start("SEQ %s \\r %s" % (name, number)) }}{{ run(number, strong) }}{{ field_end() }}{{ run(". ", strong) }}
{% elif item.label %}
{{ run(item.label ~ ". ", strong) }}
{% endif %}
{% endmacro %}

{% macro caption(item, style) %}
{% if item.label or item.caption %}
{{ paragraph(style, bookmark(item.anchor, label(item)) + spans(item.caption)) }}
{% endif %}
{% endmacro %}

{% macro heading_start(item) %}{{ bookmark(item.anchor, run(item.get("lead", ""))) }}{% endmacro %}

{% macro text(item) %}
{% if item.kind == "heading" %}
{{ paragraph("Heading%d" % (item.level - 1), bookmark(item.anchor, run(item.text))) }}
{% elif item.kind == "missing" %}
{{ paragraph("Aside", bookmark(item.anchor, label(item)) + spans(item.spans)) }}
{% elif item.kind == "printed" %}
{% for line in item.text.splitlines() %}{{ paragraph("Printed", run(line)) }}{% endfor %}
{% else %}
{{ paragraph("Aside" if item.kind == "warning" else "BodyText", spans(item.spans)) }}
{% endif %}
{% endmacro %}

{% macro table_start(widths, properties) -%}
<w:tbl><w:tblPr>{{ properties | safe }}</w:tblPr>
<w:tblGrid>{% for width in widths %}<w:gridCol w:w="{{ width }}"/>{% endfor %}</w:tblGrid>
{%- endmacro %}
{% macro cell_start(width, properties="") -%}
<w:tc><w:tcPr><w:tcW w:w="{{ width }}" w:type="dxa"/>{{ properties | safe }}</w:tcPr>
{%- endmacro %}
{% macro rule(side, size=4) -%}
<w:tcBorders><w:{{ side }} w:val="single" w:sz="{{ size }}" w:space="0" w:color="auto"/></w:tcBorders>
{%- endmacro %}
{% set FULL_WIDTH = '<w:tblW w:w="%d" w:type="dxa"/><w:tblLayout w:type="fixed"/>' % WIDTH %}

{% macro before_equation() %}
{{ table_start([WIDTH - 720, 720], FULL_WIDTH) }}<w:tr><w:trPr><w:cantSplit/></w:trPr>{{ cell_start(WIDTH - 720) }}
{% endmacro %}
{% macro after_equation(number) %}
</w:tc>{{ cell_start(720, '<w:vAlign w:val="center"/>') }}
{{ paragraph("BodyText", run("(%s)" % number if number else ""), '<w:jc w:val="right"/>') }}
</w:tc></w:tr></w:tbl>
{% endmacro %}

{# A cell from column `first`. Indents, not margins, part the columns, so that a mark can hang. #}
{% macro cell(part, words, first, align, span=1, border="", keep=false, header=false, italic=false, style="TableText", url="") %}
{% set em = part.size * 20 %}
{% set hang = ruler.width(columns.hanging_mark(words)) if align == "right" else 0 %}
{% set before, after = part.margins[first][0], part.margins[first + span - 1][1] - hang %}
{% set properties %}{% if span > 1 %}<w:gridSpan w:val="{{ span }}"/>{% endif %}{{ border }}{% if header %}<w:vAlign w:val="bottom"/>{% endif %}{% endset %}
{{ cell_start((part.outer_widths[first:first + span] | sum * em) | int, properties) }}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/>{% if keep or header %}<w:keepNext/>{% endif %}
<w:ind w:left="{{ (before * em) | int - 10 }}" w:right="{{ (after * em) | int - 10 }}"/><w:jc w:val="{{ align }}"/></w:pPr>
{{ linked(url, words, ("<w:i/>" if italic else "") ~ '<w:sz w:val="%d"/>' % (part.size * 2)) }}</w:p></w:tc>
{% endmacro %}

{% macro grid(item, part) %}
{% set widths = [] %}
{% for width in part.outer_widths %}{{ widths.append((width * part.size * 20) | int) or "" }}{% endfor %}
{% set properties %}
<w:tblStyle w:val="Table"/><w:tblW w:w="{{ widths | sum }}" w:type="dxa"/><w:tblLayout w:type="fixed"/>
<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar>
<w:tblLook w:val="0020" w:firstRow="1"/><w:tblCaption w:val="{{ item.label or wording().table }}"/>
{% endset %}
{% set header_row = "<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>" | safe %}
{{ table_start(widths, properties) }}
{% set groups = columns.groups(part.headers) %}
{% if groups %}
{{ header_row }}
{% for name, span in groups %}
{% set first = groups[:loop.index0] | sum(attribute=1) %}
{{ cell(part, name, first, "center", span, header=true, style="TableGroup" if name else "TableText") }}
{% endfor %}
</w:tr>
{% endif %}
{% if part.headers | selectattr("label") | list %}
{{ header_row }}
{% for header in part.headers %}{{ cell(part, header.label, loop.index0, header.align, border=rule("bottom"), header=true) }}{% endfor %}
</w:tr>
{% endif %}
{% for row in part.rows %}
{# A short table stays on one page; a long one leaves at least three rows on each. #}
{% set keep = (not loop.last or item.notes) and (loop.length <= 12 or loop.index < 3 or loop.revindex <= 3) %}
{% set border = rule("top", 2) if row.style == "summary" and not loop.first and loop.previtem.style == "body" else "" %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{% if row.style == "heading" %}
{{ cell(part, row.cells[0], 0, "left", widths | length, keep=true, italic=true) }}
{% else %}
{% for words in row.cells %}{{ cell(part, words, loop.index0, part.headers[loop.index0].align, border=border, keep=keep, url=row.links[loop.index0] if "links" in row else "") }}{% endfor %}
{% endif %}
</w:tr>
{% endfor %}
</w:tbl>
{% endmacro %}

{% macro gap() %}{{ paragraph("TableNote", "") }}{% endmacro %}

{% macro table(item, parts) %}
{% for part in parts %}
{% if loop.first %}{{ caption(item, "TableCaption") if item.label or item.caption else gap() }}
{% else %}{{ paragraph("TableCaption", run((item.label or wording().table) ~ ". ", '<w:rStyle w:val="Label"/>') + run(wording().continued, "<w:i/>")) }}
{% endif %}
{{ grid(item, part) }}
{% endfor %}
{% for note in item.notes %}{{ paragraph("TableNote", spans(note)) }}{% else %}{{ gap() }}{% endfor %}
{% endmacro %}

{% macro key_figures(figures) %}
{% set width = WIDTH // figures | length %}
{{ table_start([width] * figures | length, '<w:tblStyle w:val="Table"/>' ~ FULL_WIDTH) }}<w:tr>
{% for key in figures %}
{{ cell_start(width) }}
{{ paragraph("KeyFigure", run(key.value)) }}{{ paragraph("KeyDetail", run(key.label)) }}{{ paragraph("KeyDetail", run(key.detail)) }}
</w:tc>
{% endfor %}
</w:tr></w:tbl>
{% endmacro %}

{% macro title(document) %}
{% set styles = {"title": "Title", "subtitle": "Subtitle", "byline": "Author", "affiliation": "Affiliation", "issued": "Date", "notice": "Notice"} %}
{% for part, style in styles.items() if document.title[part] %}
{{ paragraph(style, run(document.title[part])) }}
{% endfor %}
{% if document.summary.key_figures %}{{ key_figures(document.summary.key_figures) }}{% endif %}
{% endmacro %}

{% macro front_heading(words, lang, new_page) %}
{{ paragraph("TOCHeading", spans([{"style": "plain", "text": words}], lang), "<w:pageBreakBefore/>" if new_page else "") }}
{% endmacro %}

{% macro passage(it) %}
{% for each in it.paragraphs %}{{ paragraph("BodyText", spans(each, it.lang)) }}{% endfor %}
{% endmacro %}

{# Only Word knows its page numbers: updating this field adds them. #}
{% macro contents(headings, new_page) %}
{% for heading in headings %}
{% if loop.first %}{{ front_heading(wording().contents, "", new_page) }}{% endif %}
{% set entry %}
{{ field_start('TOC \\o "1-2" \\h') if loop.first }}{{ link(heading.anchor, run(heading.text)) }}{{ field_end() if loop.last }}
{% endset %}
{{ paragraph("TOC%d" % (heading.level - 1), entry) }}
{% endfor %}
{% endmacro %}

{% macro page_number() -%}
<w:p xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">{{ field_start("PAGE") }}{{ run("1") }}{{ field_end() }}</w:p>
{%- endmacro %}
