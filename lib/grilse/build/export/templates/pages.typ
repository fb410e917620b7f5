// The report, already dealt onto pages.
#import "style.typ": draw, quiet, styled
#let report = json("data.json")

#let day = if report.iso_date != "" {
  let (year, month, day) = report.iso_date.split("-").map(int)
  datetime(year: year, month: month, day: day)
}
#set document(
  title: report.title, author: report.authors, date: day,
  description: if report.affiliation != "" { report.affiliation },
  keywords: (report.document_number, report.date).filter(it => it != ""),
)
#show: styled.with(lang: report.lang)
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
