// One figure a page, to be rasterised.
#set page(width: auto, height: auto, margin: 0pt)
#for (svg, width) in json("data.json") {
  page(image(bytes(svg), format: "svg", width: width * 1pt))
}
