// The report, already dealt onto pages.
#import "style.typ": draw, quiet, styled
#let report = json("data.json")

#set document(title: report.title, date: none)
#show: styled
#set page(
  paper: "us-letter", margin: 1in, numbering: "1",
  header: context if here().page() > 1 {
    text(9pt, fill: quiet, style: "italic", report.running_title)
  },
  header-ascent: 24pt,
  footer: context align(center, text(9.5pt, fill: quiet, counter(page).display())),
)

#for sheet in report.pages {
  let body = for item in sheet.items {
    block(width: 100%, above: item.above * 1pt, below: 0pt, draw(item))
  }
  if not sheet.runs_on { pagebreak(weak: true) }
  if sheet.turned { page(flipped: true, body) } else { body }
}
