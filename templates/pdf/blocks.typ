// Tables, charts and prose. Every text is a string from the data, and so never markup.

#import "theme.typ": *

#let small = text.with(size: 8pt, fill: muted)

// Lines of (key, text, quarters of the page's width). A key is a footnote's number or a mark.
#let notes(lines) = {
  set text(size: 8pt, fill: muted, top-edge: 0.85em, bottom-edge: -0.3em)
  set par(leading: 0pt, spacing: 1.5pt)
  for each in lines {
    let (key, words, span) = each.first()
    let keyed(key, words) = {
      box(width: 16pt, if key.starts-with("(") { key } else { strong(fill: alert, key) }) + words
    }
    if key == "" { par(words) } else if span == 4 {
      par(hanging-indent: 16pt, keyed(key, words))
    } else {
      par(each.map(((key, words, span)) => box(width: span * 24.9%, keyed(key, words))).join())
    }
  }
}

#let sticky(data) = data.at("sticky", default: false)

#let caption(title) = strong(size: 10pt, title)

// A number is padded to bring its point into line, and its mark hangs in the margin.
#let entry(cell) = if type(cell) == str { cell } else {
  let (words, padding, mark) = cell
  words
  if mark != "" {
    box(width: 0pt, place(bottom + left, dx: 0.1em, dy: -0.02em, box(
      width: 3em,
      strong(size: 0.72em, fill: alert, tracking: 0pt, mark),
    )))
  }
  h(padding * 1em)
}

#let grid-of(data) = {
  set text(size: data.size * 1pt, top-edge: 0.97em, bottom-edge: -0.39em)
  set par(leading: -0.23em)
  let count = data.columns.len()
  let across = table.cell.with(align: left, stroke: none)
  let line = table.hline.with(end: count)
  // Two columns follow the table's own: one fills the page, and one holds rows together.
  let spare = table.cell(stroke: none, none)
  let heading(words, ..options) = table.cell(stroke: none, ..options, strong(fill: accent, words))
  // Narrowed to the width of plain digits, which then stand in line with it.
  let emphasised(cell, column) = strong(
    tracking: if column.right { -0.025em } else { 0em },
    entry(cell),
  )

  let head = ()
  if data.title != "" { head += (across(colspan: count + 2, inset: 0pt, caption(data.title)),) }
  head.push(line(stroke: 0.8pt + accent))
  if data.groups != () {
    for (words, span) in data.groups {
      head.push(table.cell(colspan: span, align: center + bottom, stroke: none, inset: (left: 0.5em), {
        if words != "" {
          block(width: 100%, stroke: (bottom: 0.4pt + accent), strong(fill: accent, words))
        }
      }))
    }
    head += (spare, spare)
  }
  head += data.columns.map(column => heading(column.heading, align: bottom)) + (spare, spare)
  if data.columns.any(column => column.number != "") {
    head += data.columns.map(column => table.cell(stroke: none, text(fill: muted, column.number)))
    head += (spare, spare)
  }
  head.push(line(stroke: 0.5pt + accent))

  let body = for (at, (style, cells, _, held)) in data.rows.enumerate() {
    if style == "heading" {
      // As a header, it is never a page's last row, and it stands again on the next page.
      let words = table.cell(colspan: count, align: left + bottom, strong(fill: accent, cells.first()))
      (table.header(level: 2, words, none, none),)
      continue
    }
    // No rule parts a line from its note.
    let noted = at + 1 < data.rows.len() and data.rows.at(at + 1).first() == "note"
    let cell = if noted { table.cell.with(stroke: none) } else { table.cell }
    if style == "note" {
      let words = text(size: 0.9em, fill: muted, cells.first())
      (table.cell(colspan: count, align: left, inset: (x: 0.3em, bottom: 0.4em), words),)
    } else if style == "plain" {
      if noted { cells.map(each => cell(entry(each))) } else { cells.map(entry) }
    } else {
      if style == "total" and at > 0 and data.rows.at(at - 1).first() != "total" {
        (line(stroke: rule),)
      }
      let fill = if style == "result" { tint }
      cells.zip(data.columns).map(pair => cell(fill: fill, emphasised(..pair)))
    }
    (none,)
    if held != 0 { (table.cell(rowspan: calc.abs(held), breakable: held < 0, none),) }
  }
  if body == none { body = () }

  block(breakable: not data.whole, sticky: sticky(data), above: 12pt, below: 12pt, table(
    columns: data.columns.map(column => column.width * 1em) + (1fr, 0pt),
    rows: (auto,) * data.head-rows
      + data.rows.map(row => if row.at(2) == none { auto } else { row.at(2) * 1em })
      + (auto,),
    align: data.columns.map(column => if column.right { right } else { left }) + (left, left),
    inset: data.columns.map(column => (
      left: column.before * 1em,
      right: column.after * 1em,
      y: 0pt,
    ))
      + (0pt, 0pt),
    stroke: ((bottom: hair),) * count + (none, none),
    table.header(..head),
    ..body,
    line(stroke: 0.5pt + accent),
    across(
      colspan: count + 1,
      inset: (x: 0pt, top: if data.notes == () { 0pt } else { 4pt }),
      notes(data.notes),
    ),
  ))
}

#let chart(data) = block(width: 100%, breakable: false, sticky: sticky(data), above: 12pt, below: 12pt, {
  block(below: 5pt, caption(data.title))
  image(bytes(data.svg), format: "svg", width: data.width * 1pt, alt: data.title)
  if data.note != "" { block(above: 4pt, notes(((("", data.note, 4),),))) }
})

// A bookmark and a line of the contents, where it stands.
#let listed(level, name, title) = {
  heading(level: level, if name == "" { title } else { name + ": " + title })
  [#metadata((level: level, name: name, title: title)) <listed>]
}

// A line does not break between a minus sign and its amount.
#let words(text) = if "-$" not in text { text } else {
  show regex("-\\$[\\d,]+"): box
  text
}

#let set-block(data) = if data.kind == "table" { grid-of(data) } else if data.kind == "chart" {
  // In the narrative, the words run on to fill the page that a chart would leave.
  if data.at("floats", default: false) {
    place(auto, float: true, align(left, chart(data)))
  } else { chart(data) }
} else if data.kind == "heading" {
  if data.listed { place.flush() }
  block(sticky: true, above: 16pt, below: 5pt, {
    if data.listed { listed(2, "", data.text) }
    strong(size: 1.15em, fill: accent, data.text)
  })
} else if data.kind == "bullets" {
  block(breakable: not data.whole, {
    list(marker: text(fill: accent, "•"), spacing: 4pt, indent: 4pt, ..data.items.map(words))
  })
} else {
  block(sticky: sticky(data), par(words(data.text)))
}
