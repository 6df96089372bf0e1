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

// A little too much for one page is set smaller. Far too much runs on.
#page(header: banner, {
  listed(1, "", "In brief")
  context {
    let (width, room) = (page.width - 2 * margin.x, page.height - margin.top - margin.bottom)
    let whole = block(width: width, brief + contents)
    let fit = (room - 4pt) / measure(whole).height
    if 0.75 < fit and fit < 1 { align(center, scale(fit * 100%, reflow: true, align(left, whole))) } else { whole }
  }
})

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
