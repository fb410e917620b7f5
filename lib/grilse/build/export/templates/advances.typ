// The width in ems of each character in a table. Bars on both sides keep a space from collapsing.
#import "style.typ": styled, tabular
#show: styled
#tabular(100pt, context {
  let width(character) = measure("|" + character + "|").width
  [#metadata(json("data.json").map(it => (width(it) - width("")) / 100pt))<answer>]
})
