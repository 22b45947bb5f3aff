// One function for each class of reports/_blocks.py, under that class's name. All text arrives as strings.
#let content = json(bytes(sys.inputs.content))

#let (ink, quiet, rule) = (rgb("#1a1a1a"), rgb("#565656"), rgb("#c8c8c8"))
#let (blue, red, amber) = (rgb("#005a8e"), rgb("#a83c00"), rgb("#755500"))
#let tones = (consistent: blue, doubtful: amber, warning: amber, data: amber, inconsistent: red)
#let tone(word) = tones.at(word, default: quiet)
#let sans(size, body, ..rest) = text(font: "DejaVu Sans", size: size, ..rest, body)
#let anchors = content.blocks.filter(it => it.kind == "Heading").map(it => it.anchor)

#set document(title: content.title, keywords: content.generator, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, fill: ink, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.55em, spacing: 0.75em)
#set page(paper: "a4", margin: (x: 18mm, top: 18mm, bottom: 21mm), footer: context sans(7pt, fill: quiet, {
  let letters = content.title.clusters()
  box(width: 1fr, clip: true, outset: (y: 2pt), if letters.len() > 90 { letters.slice(0, 89).join() + "…" } else { content.title })
  h(5mm)
  counter(page).display("1 / 1", both: true)
}))
#show heading: it => block(above: (0em, 1.7em, 1.5em).at(it.level - 1), below: 0.8em, sticky: true, {
  sans((15pt, 10.5pt, 9pt).at(it.level - 1), weight: "bold", it.body)
})

// A word too long for its column, such as a hash or a path, may break anywhere.
#let words(string, longest: 40) = {
  let long = regex("[^ -]{" + str(longest) + ",}")
  if not string.contains(long) { return string }
  string.split(" ").map(word => if word.contains(long) { word.clusters().map(box).join() } else { word }).join(" ")
}

#let linked(target, body) = if target == none { body } else if target.starts-with("https://doi.org/") { link(target, body) } else if target.slice(1) in anchors { link(label(target.slice(1)), body) } else { body }

#let tone-of(badge) = if badge.is_weak { quiet } else { tone(badge.word) }
#let badge(it, count: 1, pad: 2.2pt, size: 6.5pt) = box(
  inset: (x: 3pt), outset: (y: pad), radius: 1.5pt, stroke: (thickness: 0.7pt, paint: tone-of(it), dash: if it.is_weak { "densely-dashed" }),
  fill: (inconsistent: red, doubtful: rgb("#fdf1c7")).at(it.word, default: none),
  sans(size, weight: "bold", fill: if it.word == "inconsistent" { white } else { tone-of(it) }, {
    if it.is_weak { "○" } else { (consistent: "✓", doubtful: "?", inconsistent: "✕").at(it.word) }
    "\u{a0}" + it.word
    if it.remark != "" { ", " + it.remark }
    if count > 1 { "\u{a0}×" + str(count) }
  }),
)

#let cited(it) = it.parts.map(part => if type(part) == str { words(part) } else { linked(part.target, text(fill: blue, words(part.text))) }).join(" ")

#let inline(cell, longest) = if type(cell) == str { words(cell, longest: longest) } else {
  (
    Badge: badge,
    Cited: cited,
    Link: it => linked(it.target, text(fill: blue, words(it.text, longest: longest))),
    Alert: it => text(fill: red, weight: "bold", it.text),
    Tally: it => linked(it.target, it.counts.map(((one, count)) => badge(one, count: count, pad: if it.counts.len() > 1 { 1.3pt } else { 2.2pt })).join(" ")),
  ).at(cell.kind)(cell)
}

#let labelled(name, colour, body) = block(spacing: 0.8em, grid(
  columns: (23mm, 1fr), pad(top: 0.9pt, sans(if name.len() > 13 { 6.9pt } else { 7.5pt }, weight: "bold", fill: colour, upper(name.first()) + name.slice(1))), body,
))
#let sentences(it) = it.sentences.map(sentence => par(spacing: 0.65em, words(sentence))).join()

#let Heading(it) = {
  if it.new_page { pagebreak(weak: true) } else if it.anchor != none {
    block(above: 2.2em, below: -0.8em, sticky: true, line(length: 100%, stroke: 1pt + ink))
  }
  let body = words(it.text) + if it.badge != none { " " + badge(it.badge) }
  [#heading(level: it.level, body)#if it.anchor != none { label(it.anchor) }]
}

// Most paragraphs introduce what follows.
#let Paragraph(it) = block(sticky: not it.quiet, par(if it.quiet { text(9pt, fill: quiet, words(it.text)) } else { words(it.text) }))

#let Passage(it) = block(width: 100%, inset: 7pt, above: 1.1em, fill: rgb("#f1f4f6"), {
  block(sticky: true, sans(7.5pt, weight: "bold", it.label))
  par(words(it.text))
})

#let Remarks(it) = labelled(it.label, quiet, text(9pt, fill: quiet, sentences(it)))

#let Cited(it) = par(text(8pt, fill: quiet, cited(it)))

#let Facts(it) = block(spacing: 0.9em, sans(7pt, grid(
  columns: (auto, 1fr), column-gutter: 3mm, row-gutter: 0.6em,
  ..it.items.map(((name, value)) => (text(fill: quiet, name), words(value))).flatten(),
)))

#let Reason(it) = labelled(if it.badge.remark != "" { it.badge.remark + ". " } + it.badge.word, tone(it.badge.word), {
  par(if it.lead != "" { strong(words(it.lead)) + " " } + words(it.text))
  if it.evidence != none { Facts(it.evidence) }
})

#let header-of(columns) = {
  let groups = ()
  for column in columns {
    if groups != () and groups.last().at(0) == column.group { groups.last().at(1) += 1 } else { groups.push((column.group, 1)) }
  }
  let above = groups.map(((title, span)) => table.cell(colspan: span, align: center, strong(title)))
  table.header(
    table.hline(stroke: 0.8pt), ..if groups.len() > 1 { above },
    ..columns.map(column => table.cell(align: bottom, strong(column.title))), table.hline(stroke: 0.5pt),
  )
}

#let (full-width, table-size) = (174mm, 6.8pt)
#let letters-of(cell) = if type(cell) == str { cell.clusters().len() } else if "text" in cell { cell.text.clusters().len() } else if "parts" in cell { 5 * cell.parts.len() } else if "counts" in cell { 14 + calc.max(..cell.counts.map(((one, count)) => one.remark.len() + if count > 1 { 4 } else { 0 })) } else { 14 }

// Typst would squeeze a badge or a number as readily as a sentence, so a table that is too wide is shared out here.
#let layout-of(it, width) = {
  let columns = it.columns.enumerate().map(((k, column)) => {
    let cells = it.rows.map(row => row.at(k))
    let is-rigid = column.numeric or cells.any(cell => type(cell) != str and cell.kind in ("Badge", "Tally"))
    let longest = calc.max(..column.title.split(" ").map(word => letters-of(word) + 1), ..cells.map(letters-of))
    (is-rigid: is-rigid, letters: longest + 2, least: if is-rigid { longest + 2 } else { calc.min(longest + 2, if column.prose { 38 } else { 14 }) }, prose: column.prose)
  })
  let size = calc.min(table-size, width / (0.62 * columns.map(column => column.least).sum()))
  let room = width / (0.62 * size)
  let wanted = columns.map(column => if column.is-rigid { 0 } else { calc.min(column.letters, if column.prose { 90 } else { 36 }) - column.least })
  let spare = room - columns.map(column => column.least).sum()
  let letters = columns.zip(wanted).map(((column, more)) => column.least + spare * more / calc.max(wanted.sum(), 1))
  let fits = columns.map(column => column.letters).sum() <= room
  (size: size, widths: letters.map(count => if fits { auto } else { count * 0.62 * size }), letters: letters.map(count => if fits { 99 } else { int(count) }))
}

// As wide as the page, with a line to a row where the names allow it.
#let dense-table(it) = block(above: 0.9em, below: 1em, {
  let shown(cell) = if type(cell) != str and cell.kind == "Badge" { badge(cell, pad: 1.4pt) } else { inline(cell, 22) }
  let length(cell) = if type(cell) == str or cell.kind not in ("Badge", "Tally") { letters-of(cell) } else {
    cell.at("counts", default: ((cell, 1),)).map(((one, _)) => one.word.len() + one.remark.len() + 6).sum()
  }
  let letters = it.columns.enumerate().map(((k, column)) => 1 + calc.max(column.title.len(), ..it.rows.map(row => length(row.at(k)))))
  sans(calc.clamp(full-width.pt() / (0.6 * letters.sum()), 5.6, table-size.pt()) * 1pt, table(
    columns: it.columns.zip(letters).map(((column, count)) => if column.prose { calc.min(count, 50) * 1fr } else { auto }),
    inset: (x: 0.45em, y: if it.rows.len() > 20 { 2.3pt } else { 3.2pt }), stroke: none, align: left, header-of(it.columns),
    ..it.rows.enumerate().map(((k, row)) => (
      ..if k > 0 and row.at(1) != it.rows.at(k - 1).at(1) { (table.hline(stroke: 0.3pt + rule),) },
      ..row.map(cell => table.cell(breakable: false, shown(cell))),
    )).flatten(),
    table.hline(stroke: 0.8pt),
  ))
  block(above: 0.5em, sans(6.5pt, fill: quiet, words(it.note)))
})

#let Table(it, width: full-width, captioned: true) = if it.dense { dense-table(it) } else { block(above: if captioned { 1.5em } else { 0.9em }, below: 1.1em, breakable: it.rows.len() > 14 or it.columns.any(column => column.prose), {
  let (size, widths, letters) = layout-of(it, width)
  let shown(cell, room) = if type(cell) != str and cell.kind == "Badge" { badge(cell, size: calc.min(6.5pt, size * if size < table-size { 0.88 } else { 1 })) } else { inline(cell, room) }
  let body(rows) = table(
    columns: widths,
    align: it.columns.map(column => if column.numeric { right } else { left }),
    inset: (x: 0.5em, y: 0.5em), stroke: none, header-of(it.columns),
    ..rows.enumerate().map(((k, row)) => (
      ..if k > 0 and row.first() != "" { (table.hline(stroke: 0.3pt + rule),) },
      ..row.zip(letters).map(((cell, room)) => table.cell(breakable: false, shown(cell, room))),
    )).flatten(),
    table.hline(stroke: 0.8pt),
  )
  if captioned { block(sticky: true, below: 0.6em, sans(7.5pt, weight: "bold", words(it.caption))) }
  sans(size, body(it.rows))
  if it.note != "" { block(above: 0.6em, sans(6.5pt, fill: quiet, words(it.note))) }
}) }

#let VerdictCard(it) = block(
  width: 100%, inset: (left: 9pt, rest: 7pt), spacing: 1em, breakable: it.uses != none,
  stroke: (left: 3pt + tone-of(it.badge), rest: 0.5pt + rule),
  {
    par(badge(it.badge) + h(5pt) + linked(it.title.target, sans(8.5pt, weight: "bold", words(it.title.text))))
    if it.good_for != "" { par(strong(words(it.good_for))) }
    if it.uses != none { Table(it.uses, width: full-width - 6mm, captioned: false) }
    par(it.summary)
    it.reasons.map(Reason).join()
    it.leads.map(lead => labelled(lead.label, ink, sentences(lead))).join()
  },
)

#let Figure(it, number, whose: "") = block(breakable: false, spacing: 1.2em, width: 100%, {
  align(center, image(bytes(it.svg), format: "svg", width: 93%))
  block(above: 0.5em, sans(7pt, fill: quiet, {
    text(fill: ink, weight: "bold", words("Figure " + str(number) + ". " + whose + it.title + "."))
    " " + words(it.caption)
  }))
})

#let beside(halves) = block(breakable: false, spacing: 1.2em, grid(columns: (1fr, 1fr), column-gutter: 4mm, ..halves))

#let plain = (
  Heading: Heading, Paragraph: Paragraph, Passage: Passage, Remarks: Remarks, Facts: Facts, Reason: Reason,
  VerdictCard: VerdictCard, Table: Table, Cited: Cited,
)

// Set on a wider sheet and scaled down, until it fits.
#let on-one-page(blocks) = layout(room => {
  set text(size: 9pt)
  set par(leading: 0.45em)
  show heading: it => block(below: 0.8em, sans(11.5pt, weight: "bold", it.body))
  let body = blocks.map(it => plain.at(it.kind)(it)).join()
  let sheet(share) = block(width: room.width / share, body)
  let share = 1.0
  while share > 0.3 and measure(sheet(share)).height * share > room.height { share -= 0.02 }
  place(top + left, scale(share * 100%, origin: top + left, reflow: true, sheet(share)))
})

#{
  if content.first_page > 0 {
    on-one-page(content.blocks.slice(0, content.first_page))
    pagebreak(weak: true)
  }
  let (number, halves) = (0, ())
  for it in content.blocks.slice(content.first_page) {
    let is-half = it.kind == "Figure" and not it.wide
    if halves != () and (halves.len() == 2 or not is-half) {
      beside(halves)
      halves = ()
    }
    if it.kind == "Figure" {
      number += 1
      if is-half { halves.push(Figure(it, number)) } else { Figure(it, number) }
    } else if it.kind == "Comparison" {
      let sides = ()
      for (side, figure) in it.sides {
        number += int(figure != none)
        let none-drawn = text(9pt, fill: quiet, side + ": there is no such figure for this set.")
        sides.push(if figure == none { par(none-drawn) } else { Figure(figure, number, whose: side + ": ") })
      }
      if it.wide { sides.join() } else { beside(sides) }
    } else {
      plain.at(it.kind)(it)
    }
  }
  if halves != () { beside(halves) }
}
