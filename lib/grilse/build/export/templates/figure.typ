// A figure alone on its page, to be rasterised.
#set page(width: auto, height: auto, margin: 0pt)
#let (svg, width) = json("data.json")
#image(bytes(svg), format: "svg", width: width * 1pt)
