// review.pdf: one page that stands alone, and then the sheets that support it.

#import "frame.typ": *

#show: framed.with("Review: " + data.title)

#let brief = {
  set text(size: 10.5pt)
  block(width: 100%, stroke: (top: 3pt + accent), inset: (top: 8pt), {
    block(below: 2pt, text(size: 13pt, fill: muted, "Review"))
    strong(size: 18pt, fill: accent, data.cover-title)
  })
  result(24pt)
  whole-banner
  data.brief.map(set-block).join()
}

#let contents = block(width: 100%, stroke: (top: hair), inset: (top: 6pt), above: 12pt, {
  set text(size: 9pt, fill: muted)
  context query(<listed>)
    .slice(1)
    .map(each => link(each.location(), box[#each.value.title, page #each.location().page()]))
    .join([ · ])
  if data.notice != "" { par(data.notice) }
})

#page(header: banner, listed(1, "", "In brief") + on-one-page(margin.x, brief + contents))

#for (number, run) in data.runs.enumerate() {
  let mark = label("run-" + str(number))
  let continued = context {
    let (sheets, starts) = sheets-here(mark)
    if sheets != () and not starts { sheets.first().short-title + ", continued" }
  }
  page(flipped: run.landscape, header: header(continued, "Review"), {
    for each in run.sheets {
      sheet(each + (short-title: each.title), mark, part-title("", each.title))
    }
  })
}
