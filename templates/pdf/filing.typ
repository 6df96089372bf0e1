// filing.pdf: the cover, the contents, the narrative and the exhibits.

#import "frame.typ": *

#let cover-words(gap) = {
  set text(size: 11pt)
  gap
  block(width: 100%, stroke: (top: 3pt + accent), inset: (top: 14pt), below: 16pt, {
    strong(size: 26pt, fill: accent, data.cover-title)
  })
  grid(
    columns: (auto, 1fr),
    column-gutter: 18pt,
    row-gutter: 4pt,
    ..data.cover.map(((name, fact)) => (text(fill: muted, name), fact)).flatten()
  )
  gap
  result(32pt)
  data.meaning.map(set-block).join()
  chart(data.chart)
  whole-banner
  if data.warnings > 0 {
    let count = if data.warnings == 1 [warning] else [#data.warnings warnings]
    strong(fill: alert)[Before relying on this, read the #count in the accompanying review.]
  }
  gap
  if data.notice != "" {
    block(width: 100%, stroke: (top: hair), inset: (top: 8pt), text(size: 10pt, data.notice))
  }
}

#let cover = page(header: banner, footer: none, margin: prose-margin, {
  on-one-page(prose-margin.x, cover-words(none), roomy: cover-words(v(1fr)))
})

#let contents = page(header: header(none, "Contents"), {
  block(below: 10pt, text(size: 18pt, fill: accent, "Contents"))
  let leader = box(width: 1fr, inset: (left: 4pt), line(length: 100%, stroke: hair))
  context {
    let entries = query(<listed>)
    // To keep to one page, a long list leaves the narrative's headings to the bookmarks.
    if entries.len() > 100 {
      entries = entries.filter(each => each.value.level == 1 or each.value.name != "")
    }
    let half = range(calc.div-euclid(entries.len(), 2), entries.len())
    let second = if 40 < entries.len() and entries.len() < 80 {
      half.find(at => entries.at(at).value.level == 1)
    }
    let lines = for (at, (each, following)) in entries.zip(entries.slice(1) + (none,)).enumerate() {
      if at == second { colbreak(weak: true) }
      let (level, name, title) = each.value
      let part = level == 1
      let number = text(fill: muted, name.split(" ").last())
      block(
        above: if part { 6pt } else { 0.5pt },
        below: 0pt,
        breakable: false,
        sticky: part and following != none and following.value.level == 2,
        link(each.location(), grid(
          columns: (if part { 0pt } else { 20pt }, 1fr, 22pt),
          align: (right, left, right + bottom),
          if not part { pad(right: 6pt, number) },
          if part { strong(if name != "" { text(fill: accent, name + "  ") } + title) } else { title }
            + leader,
          str(each.location().page()),
        )),
      )
    }
    if entries.len() <= 40 { text(size: 10.5pt, lines) } else {
      columns(2, gutter: 22pt, text(size: if entries.len() > 90 { 8.8pt } else { 10pt }, lines))
    }
  }
})

#let titles(sheet) = {
  if sheet.number == 1 { part-title(sheet.exhibit, sheet.exhibit-title) }
  if sheet.listed != "" { listed(2, sheet.name, sheet.listed) }
  if sheet.title != "" {
    grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      align: bottom,
      strong(size: 13pt, fill: accent, sheet.title),
      if sheet.listed != "" { text(fill: muted, sheet.name) },
    )
  }
}

#show: framed.with(data.title)

#if "alone" not in data { cover + contents }

#if data.narrative != () {
  page(header: header(none, data.narrative-title), margin: prose-margin, {
    set text(size: data.narrative-size * 1pt)
    part-title("", data.narrative-title)
    data.narrative.map(set-block).join()
    context [#metadata((here().position().y - margin.top) / (11in - margin.top - margin.bottom)) <last-page>]
  })
}

#for (number, run) in data.runs.enumerate() {
  let mark = label("run-" + str(number))
  page(flipped: run.landscape, header: running(mark), {
    for each in run.sheets { sheet(each, mark, titles(each)) }
  })
}
