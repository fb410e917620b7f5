// The heights of a report's running text. A table's caption and notes are measured twice:
// upright, and on a landscape page.
#import "style.typ": draw, figure-caption, markdown, notes, section, styled, table-caption
#let (probes, width, turned_width, lang) = json("data.json")
#show: styled.with(lang: lang)

// Stand-ins for what the contents and the cross-references point to.
#for item in probes {
  if item.kind == "heading" { section(item) }
  else if "anchor" in item [#metadata(none)#label(item.anchor)]
}

#context {
  let height(body, width) = measure(block(width: width * 1pt, body)).height.pt()
  let heights(item) = if item.kind == "table" {
    for across in (width, turned_width) {
      (height(table-caption(item), across), height(notes(item), across))
    }
  } else if item.kind == "figure" {
    (height(figure-caption(item), width),)
  } else {
    // With the room that its footnotes, their indent and their rule take from the page.
    let below = item.at("footnotes", default: ()).map(note => {
      height(text(9pt, h(20pt) + markdown(item + note)), width) + 8
    })
    (height(draw(item), width) + below.sum(default: -14) + 14,)
  }
  [#metadata(probes.map(heights))<answer>]
}
