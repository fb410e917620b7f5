// How each item of a report is drawn. Lengths from Python are in points.

#let ink = rgb("#1b1b1b")
#let accent = rgb("#17475e")
#let quiet = rgb("#555555")
#let hairline = 0.4pt + ink

#let styled(body, lang: "en") = {
  // Fixed edges: a line is as tall whichever font a character comes from.
  set text(
    font: ("Libertinus Serif", "DejaVu Sans", "Last Resort High-Efficiency"),
    size: 11pt, fill: ink, lang: lang, region: "CA", hyphenate: false,
    top-edge: 0.8em, bottom-edge: -0.2em,
  )
  set par(justify: true, leading: 0.28em, spacing: 9pt)
  set list(indent: 2pt, body-indent: 7pt, spacing: 5pt)
  set enum(indent: 2pt, body-indent: 7pt, spacing: 5pt)
  show title: set text(size: 21pt, weight: "semibold", fill: accent)
  show heading: set text(weight: "semibold", fill: accent)
  show heading: set block(sticky: false)
  show heading.where(level: 1): set text(size: 15pt)
  show heading.where(level: 2): set text(size: 12pt)
  show heading.where(level: 3): set text(size: 11pt, style: "italic")
  show link: set text(fill: accent)
  show raw: set text(size: 8.5pt)
  // 90 of these letters fill a line.
  show raw.where(block: true): it => { show regex("\\S{90}"): run => run + "\u{200b}"; it }
  show footnote.entry: set text(size: 9pt)
  show figure: set block(breakable: true)
  set figure(numbering: none, gap: 0pt)
  body
}

// Unkerned, so that a cell is exactly as wide as the sum of its characters.
#let tabular(size, body) = {
  set text(size: size, number-width: "tabular", kerning: false, ligatures: false, overhang: false)
  set par(justify: false, leading: 0.15em, linebreaks: "simple")
  body
}

// A word longer than half a line, such as a hash, may break anywhere.
#let long-word = regex("[^\\s/]{48,}")
#let literal(words) = if words.contains(long-word) {
  show long-word: word => word.text.clusters().map(box).join()
  words
} else { words }

// A path from the report's folder would lead nowhere once the PDF is sent on its own.
#let linked(url, body) = if url.contains(":") { link(url, body) } else { body }

#let span-of-years = regex("\\d{4}–\\d{4}")
#let spans(list) = for span in list {
  let words = { show span-of-years: box; literal(span.text) }
  if span.style == "emph" { emph(words) }
  else if span.style == "strong" { strong(words) }
  else if span.style == "ref" { link(label(span.anchor), span.text.replace(" ", "\u{a0}")) }
  else { linked(span.at("url", default: ""), words) }
}

#let anchored(item, body) = [#body#label(item.anchor)]
#let lead(name) = if name != "" { text(weight: "semibold", fill: accent, name + ".") + " " }

#let markdown(item) = {
  set table(stroke: (_, y) => if y == 0 { (top: 0.8pt + ink) }, inset: (x: 6pt, y: 3pt))
  set table.hline(stroke: hairline)
  show figure.where(kind: table): it => align(left, it.caption + it.body)
  show table: it => block(stroke: (bottom: 0.8pt + ink), { set par(justify: false); text(9.5pt, it) })
  let rule = line(length: 100%, stroke: hairline)
  let picture(it) = if it.svg == "" { it.alt } else {
    box(image(bytes(it.svg), format: "svg", alt: it.alt, width: it.size.first() * 1pt))
  }
  eval(item.typst.trim(), mode: "markup", scope: (
    picture: n => picture(item.pictures.at(n)),
    reference: n => spans((item.refs.at(n),)),
    described: (alt, it) => math.equation(alt: alt, block: it.block, it.body),
    horizontalrule: rule,
    divider: () => rule,
  ))
}

// Reduced, if need be, to clear its number.
#let equation(item) = layout(area => {
  let body = markdown(item)
  let ratio = calc.min(1, (area.width - 34pt) / calc.max(1pt, measure(body).width))
  let indent = if measure(body).width < area.width - 68pt { 34pt } else { 0pt }
  grid(
    columns: (indent, 1fr, 34pt), align: (left, center, right + horizon), inset: (y: 1pt),
    [], text(11pt * ratio, body), if item.number != "" { "(" + item.number + ")" },
  )
})

#let key-figures(figures) = {
  let across = if figures.len() <= 5 { figures.len() } else { calc.ceil(figures.len() / 2) }
  block(above: 15pt, stroke: (y: 0.8pt + accent), inset: (y: 9pt), grid(
    columns: (1fr,) * across, column-gutter: 10pt, row-gutter: 12pt,
    ..figures.map(it => stack(
      spacing: 4pt,
      text(if it.value.clusters().len() > 10 { 13pt } else { 17pt }, weight: "semibold", fill: accent, top-edge: 13.6pt, bottom-edge: -3pt, it.value),
      text(9.5pt, it.label),
      text(8.5pt, fill: quiet, it.detail),
    )),
  ))
}

#let title-block(item) = {
  set par(justify: false, leading: 0.15em)
  title(literal(item.title))
  if item.subtitle != "" { block(above: 9pt, text(13pt, literal(item.subtitle))) }
  let signed = ((item.byline, 11.5pt), (item.affiliation, 10pt), (item.issued, 10pt))
  for (n, (words, size)) in signed.filter(it => it.first() != "").enumerate() {
    block(above: if n == 0 { 11pt } else { 3pt }, below: 0pt, text(size, literal(words)))
  }
  if item.notice != "" { block(above: 11pt, text(9.5pt, fill: quiet, style: "italic", item.notice)) }
  if item.key_figures != () { key-figures(item.key_figures) }
}

#let contents(item) = {
  set outline.entry(fill: repeat(text(fill: quiet, "."), gap: 3pt))
  show outline.entry: set block(above: 2.5pt)
  show outline.entry.where(level: 1): set block(above: 5pt)
  show link: set text(fill: ink)
  set text(10pt)
  set par(justify: false, leading: 0.1em)
  set outline(title: none, depth: item.depth, indent: 12pt)
  if item.middle == none { outline() } else {
    let (all, middle) = (selector(heading), label(item.middle))
    grid(
      columns: (1fr, 1fr), column-gutter: 26pt,
      outline(target: all.before(middle, inclusive: false)), outline(target: all.after(middle)),
    )
  }
}

#let caption(item, ..inset) = if item.label != "" or item.caption != () {
  block(width: 100%, inset: inset.named(), align(left, text(9.5pt, {
    lead(item.label) + spans(item.caption)
  })))
}
#let table-caption(item) = caption(item, bottom: 6pt)
#let figure-caption(item) = caption(item, top: 7pt)

#let notes(item) = if item.notes != () {
  set par(spacing: 2.5pt, justify: false)
  block(above: 0pt, inset: (top: 5pt), text(8.5pt, for note in item.notes { par(spans(note)) }))
}

#let ruled(it) = {
  let at-rule = it.at_rule * 1pt
  let margins = it.margins.map(((before, after)) => (left: before * 1pt, right: after * 1pt))
  let last = it.rows.len() - 1
  let aligns = it.aligns.map(name => if name == "left" { left } else { right })
  let head = (it.groups, it.labels).filter(row => row != none)
  let tops = head.map(row => row.above * 1pt) + it.rows.enumerate().map(((n, row)) => {
    if n == 0 { at-rule } else { row.above * 1pt }
  })
  let heights = head.map(row => row.height * 1pt) + it.rows.enumerate().map(((n, row)) => {
    let height = (row.height - row.above) * 1pt + tops.at(head.len() + n)
    if n == last { height + at-rule / 2 } else { height }
  })
  // The side away from the text has no inset, which leaves rounding no chance to wrap a line.
  let insets = it.aligns.zip(margins).map(((side, margin)) => ((side): margin.at(side)))
  let groups = if it.groups != none {
    let below = 0.24em + at-rule / 2
    it.groups.cells.zip(it.groups.spans, it.groups.ends).map(((name, span, end)) => table.cell(
      colspan: span, align: center + bottom,
      inset: (left: margins.at(end - span).left - 1pt, right: margins.at(end - 1).right - 1pt, bottom: below),
      if name != "" {
        name
        place(bottom, dy: below, pdf.artifact(line(length: 100%, stroke: hairline)))
      },
    ))
  }
  tabular(it.size * 1pt, table(
    columns: it.widths.map(width => width * 1pt), rows: heights, stroke: none,
    align: (x, y) => aligns.at(x) + if y < head.len() { bottom } else { top },
    inset: (x, y) => (rest: 0pt) + insets.at(x) + if y < head.len() {
      (bottom: 0.24em + at-rule * 0.8)
    } else { (top: 0.14em + tops.at(y)) },
    table.hline(stroke: 0.8pt + ink),
    ..if head != () { (table.header(..groups, ..it.labels.cells), table.hline(stroke: hairline)) },
    ..for (n, row) in it.rows.enumerate() {
      if row.ruled and n > 0 { (table.hline(stroke: 0.25pt + quiet),) }
      if row.style == "heading" {
        (table.cell(colspan: aligns.len(), align: left, inset: (left: margins.first().left), emph(row.cells.first())),)
      } else {
        row.cells.zip(row.hangs, row.links).map(((cell, hang, url)) => {
          if hang == 0 { linked(url, cell) } else { cell + h(-hang * 1pt) }
        })
      }
    },
    table.hline(stroke: 0.8pt + ink),
  ))
}

#let table-item(item) = {
  let above = if not item.continued { table-caption(item) } else {
    let name = if item.label == "" { item.wording.table } else { item.label }
    table-caption((label: name, caption: ((style: "emph", text: item.wording.continued),)))
  }
  let body = figure(
    block(width: 100%, align(left, ruled(item.grid))), kind: table,
    caption: if above != none { figure.caption(position: top, above) },
  )
  if item.continued { body } else { anchored(item, body) }
  notes(item)
}

#let figure-item(item) = anchored(item, figure(
  image(
    bytes(item.svg), format: "svg", alt: item.alt, fit: "contain",
    width: item.width * item.scale * 1pt, height: item.height * item.scale * 1pt,
  ),
  caption: figure-caption(item),
))

#let aside(colour, body) = block(
  width: 100%, stroke: (left: 1.5pt + colour), inset: (left: 8pt, y: 2pt), text(10pt, body),
)

#let section(item) = anchored(item, heading(level: item.level - 1, {
  if "typst" in item { item.at("lead", default: "") + markdown(item) } else { literal(item.text) }
}))
#let language(item, body) = text(lang: item.lang.split("-").first(), body)

#let drawers = (
  title: title-block,
  front-heading: it => language(it, heading(outlined: false, bookmarked: true, text(13pt, it.text))),
  passage: it => language(it, text(10.5pt, par(spans(it.spans)))),
  points: it => language(it, text(10.5pt, list(..it.items.map(spans)))),
  contents: contents,
  heading: section,
  prose: markdown,
  equation: equation,
  paragraph: it => par(spans(it.spans)),
  bullets: it => list(..it.items.map(spans)),
  warning: it => aside(rgb("#b35c00"), spans(it.spans)),
  missing: it => anchored(it, aside(luma(170), lead(it.label) + spans(it.spans))),
  printed: it => raw(it.text, block: true),
  table: table-item,
  figure: figure-item,
)
#let draw(item) = drawers.at(item.kind)(item)
