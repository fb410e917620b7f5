// The heights of a report's running text. A table's caption and notes are measured twice:
// upright, and on a landscape page.
#import "style.typ": draw, figure-caption, notes, section, styled, table-caption
#let (probes, width, turned_width) = json("data.json")
#show: styled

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
    (height(draw(item), width),)
  }
  [#metadata(probes.map(heights))<answer>]
}
