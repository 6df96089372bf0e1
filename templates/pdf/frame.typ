// What both PDFs have: the page, its running header, the result, and sheets.

#import "theme.typ": *
#import "blocks.typ": *

#let data = json(bytes(sys.inputs.document))
#let margin = data.margin.pairs().map(((side, points)) => (side, points * 1pt)).to-dict()
#let prose-margin = margin + (x: data.prose-margin * 1pt)
#let footer = data.footer

#let banner = if data.banner != "" {
  block(width: 100%, fill: alert-tint, inset: (x: 6pt, y: 3pt), below: 5pt, {
    strong(size: 9pt, fill: alert, data.banner)
  })
}

#let whole-banner = if data.whole-banner != "" {
  block(text(size: 9pt, fill: alert, data.whole-banner))
}

#let header(title, name) = {
  banner
  block(stroke: (bottom: 0.5pt + accent), inset: (bottom: 3pt), width: 100%, {
    text(size: 9pt, fill: muted, title) + h(1fr) + strong(size: 10pt, fill: accent, name)
  })
}

#let framed(title, body) = {
  set document(title: title, date: none)
  set text(font: font, size: 9.5pt, fill: ink, lang: "en", top-edge: 0.85em, bottom-edge: -0.3em)
  set par(leading: 0.1em, spacing: 7pt)
  show heading: none
  set page(
    paper: "us-letter",
    margin: margin,
    header-ascent: 12pt,
    footer-descent: 14pt,
    footer: small(footer + h(1fr) + context [Page #here().page()]),
  )
  body
}

// A little too much for one page is set smaller. Far too much runs on.
#let on-one-page(side, body, roomy: none) = context {
  let whole = block(width: page.width - 2 * side, body)
  let fit = (page.height - margin.top - margin.bottom - 4pt) / measure(whole).height
  if fit >= 1 and roomy != none { roomy } else if fit <= 0.7 or fit >= 1 { body } else {
    align(center, scale(fit * 100%, reflow: true, align(left, whole)))
  }
}

#let result(size) = block(width: 100%, fill: tint, inset: (x: 14pt, y: 10pt), above: 14pt, {
  block(below: 0pt, text(size: 13pt, data.label))
  strong(size: size, fill: accent, data.value)
})

// The sheets that have a part on this page, and whether the first of them starts on it.
// Typst hashes all that a function can see each time it is called, so what runs on every page must
// not see the sheets' contents: the time would grow with the square of the pages.
#let sheets-here(mark) = {
  let (starts, now) = (query(mark), here().page())
  let begun = starts.filter(start => start.location().page() <= now)
  let above = begun.filter(start => {
    let at = start.location().position()
    at.page < now or at.y < margin.top + 1pt
  })
  if above == () { return ((), false) }
  (begun.slice(above.len() - 1).map(start => start.value), above.last().location().page() == now)
}

// "Exhibit E, sheets 1–3", under its title unless the page opens with that.
#let running(mark) = context {
  let (sheets, starts) = sheets-here(mark)
  let names = for exhibit in sheets.map(each => each.exhibit).dedup() {
    let own = sheets.filter(each => each.exhibit == exhibit)
    let (first, last) = (own.first(), own.last())
    (if first == last { first.name } else [#exhibit, sheets #first.number–#last.number],)
  }
  if names == none { header(none, none) } else {
    let first = sheets.first()
    let is-told = (starts and first.number == 1) or names.len() > 2
    header(if not is-told { first.short-title }, names.join([ · ]))
  }
}

#let part-title(name, title) = block(sticky: true, below: 8pt, {
  let name = if title.starts-with(name + " ") or title == name { "" } else { name }
  listed(1, name, title)
  set text(size: 18pt, fill: accent)
  if name != "" { strong(name) + h(0.6em) }
  title
})

// `titles` sets what stands above a sheet's blocks.
#let sheet(data, mark, titles) = block(breakable: not data.whole, width: 100%, above: 22pt, {
  block(sticky: true, breakable: false, width: 100%, below: 6pt, {
    let (exhibit, short-title, name, number) = data
    [#metadata((exhibit: exhibit, short-title: short-title, name: name, number: number))#mark]
    titles
    if data.subtitle != "" { block(above: 1pt, text(size: 10pt, fill: muted, data.subtitle)) }
  })
  data.blocks.map(set-block).join()
})
