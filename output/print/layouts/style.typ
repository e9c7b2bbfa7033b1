// The blocks of a problem or a solution. page.typ imports this file.
// Styles and content are made here, not in the page, so that Typst can reuse a layout from one
// student to the next.
#let accent = rgb("#1c4073")

// The families that were found for a document's letters in other scripts.
#let other-fonts = json(bytes(sys.inputs.at("fonts", default: "[]")))

#let lettered(body) = {
  set text(font: ("New Computer Modern", ..other-fonts), size: 10pt, weight: 400)
  set par(leading: 0.55em)
  show math.equation: set text(weight: 400)
  show math.equation.where(block: true): set align(start)
  show math.equation.where(block: true): set block(spacing: 7pt, breakable: false)
  body
}

// A formula is made of strings, symbols and the results of these functions.
#let joined(..parts) = ([], ..parts.pos()).sum()
#let inline(body) = math.equation(body)
#let displayed(body) = box(math.equation(block: true, body))
#let stacked(..lines) = stack(spacing: 4pt, ..lines.pos().map(displayed))
#let abreast(width, first, second) = {
  first
  context h(width - measure(math.equation(block: true, first)).width)
  second
}
#let scripted(..parts) = math.attach(..parts)
#let primes(count) = math.primes(count)
#let larger(body) = text(10pt, [#body])
#let over(top, bottom) = math.frac(top, bottom)
#let small-over(top, bottom) = math.inline(math.frac(top, bottom))
#let fenced(body) = math.lr(body)
#let radical(body) = math.sqrt(body)
#let accented(body, mark) = math.accent(body, mark)
#let matrix(side, rows) = math.mat(
  delim: none, align: side, column-gap: 1em, row-gap: 0.3em,
  ..for row in rows { (if side == left { row.map(math.display) } else { row },) },
)
#let sum-sign = math.inline(math.scripts(symbol("∑")))
#let bar = math.class("normal", symbol("|"))
#let stressed(words) = strong(words)
#let padded(body) = pad(y: 3.6pt, body)

#let titled(title, aside) = if aside == "" { title } else {
  grid(columns: (1fr, auto), column-gutter: 1em, title, aside)
}
#let small(aside) = if aside == "" { aside } else { text(9pt, aside) }
#let problem(title, aside) = block(
  above: 22pt, below: 9pt, sticky: true, width: 100%, inset: (bottom: 5pt), stroke: (bottom: 0.4pt),
  titled(text(12pt, accent, weight: "bold", title), aside),
)
#let task(title, aside) = block(
  above: 16pt, below: 8pt, sticky: true,
  titled(text(accent, weight: "bold", title), small(aside)),
)
#let step(title, aside) = block(
  above: 14pt, below: 8pt, sticky: true, titled(strong(title), small(aside)),
)
#let prose(body, keep) = block(spacing: 8pt, sticky: keep, breakable: false, body)
#let formula(indent, body, keep) = {
  let line = math.equation(block: true, h(indent) + body)
  if keep { block(spacing: 7pt, sticky: true, width: 100%, line) } else { line }
}
#let figures(keep: false, ..drawings) = block(spacing: 7pt, width: 100%, sticky: keep, breakable: false, {
  h(1fr)
  drawings.pos().join(h(1fr))
  h(1fr)
})

#let clearance = 2pt
#let tied-rows = 3
// Gutters and row heights stand in for insets, which would slow each cell down.
#let ruled(widths, heights, aligns, header, cells, total, long, keep) = block(
  spacing: 10pt, width: 100%, breakable: long, sticky: keep, {
    set text(9pt)
    // An empty row keeps the text clear of a rule.
    let gap = grid.cell(colspan: widths.len())[]
    let body = (..cells, ..if total != () { (grid.hline(stroke: 0.5pt), gap, ..total) }, gap)
    let head = if header == () { (gap,) } else { (gap, ..header, grid.hline(stroke: 0.5pt), gap) }
    let (widths, gutters) = (widths, (9pt,) * (widths.len() - 1))
    if long {
      // In one more column, of no width, tall cells tie the first and the last rows together.
      let rows = cells.map(cell => grid.cell(breakable: false, cell)).chunks(widths.len())
      let tie(count) = grid.cell(rowspan: count, breakable: false)[]
      let closing = body.slice(cells.len())
      let last-rows = if total == () { tied-rows + 1 } else { tied-rows + 3 }
      body = ()
      for (i, row) in rows.enumerate() {
        body += row
        if i == 0 { body.push(tie(tied-rows)) }
        else if i == rows.len() - tied-rows { body.push(tie(last-rows)) }
        else if tied-rows <= i and i < rows.len() - tied-rows { body.push([]) }
      }
      body += closing
      head = if header == () { (gap, []) } else { (gap, [], ..header, [], grid.hline(stroke: 0.5pt), gap, []) }
      widths.push(0pt)
      gutters.push(0pt)
    }
    let first = if header == () { 0 } else { 1 }
    let last = heights.len() - if total == () { 0 } else { 1 }
    let rows = (
      clearance, ..if header != () { (heights.first(), clearance) },
      ..heights.slice(first, last), ..if total != () { (clearance, heights.last()) }, clearance,
    )
    align(center, grid(
      columns: widths, rows: rows, column-gutter: gutters, align: aligns.map(side => side + horizon),
      grid.hline(stroke: 0.8pt),
      ..if header == () and not long { head } else { (grid.header(..head),) },
      ..body, grid.hline(stroke: 0.8pt),
    ))
  },
)

#let field(name, symbol, unit, meaning, points, keep) = block(
  spacing: 5pt, sticky: keep, breakable: false, grid(
    columns: (10%, 18%, 16%, 9%, 1fr, 6%), column-gutter: 5pt,
    align: (left, right, left, left, left, right).map(side => side + horizon),
    text(8pt, luma(35%), name), [#symbol $=$], rect(width: 100%, height: 19pt, stroke: 0.4pt),
    unit, text(8pt, meaning), text(8pt, points),
  ),
)

#let drawing(width, height, view, paths, labels) = box(width: width, height: height, baseline: height / 2, {
  let svg = ("<svg xmlns='http://www.w3.org/2000/svg' fill='none' stroke='#000' stroke-linecap='round' "
    + "stroke-linejoin='round' viewBox='" + view + "'>" + paths + "</svg>")
  place(top + left, image(bytes(svg), format: "svg", width: width, height: height))
  set text(8.5pt, top-edge: "baseline", bottom-edge: "baseline")
  labels
})
// A label, centred on a point of its baseline.
#let tag(x, y, colour, body) = place(bottom + center, dx: x, dy: y, text(rgb(colour), body))

// A4 pages. Their footer shows the text that `footer-text` was given, and the page numbers.
#let footer-text(words) = [#metadata(words)<footer-text>]
#let sheet(body, title: "", language: "de", page-word: "", of-word: "") = {
  set document(title: title, date: none)
  set text(lang: language)
  show: lettered
  set page(
    paper: "a4", margin: (x: (210mm - 476pt) / 2, top: 20mm, bottom: 24mm),
    footer: context text(8pt, titled(
      query(<footer-text>).map(entry => entry.value).join(),
      (page-word, str(here().page()), of-word, str(counter(page).final().first())).join(" "),
    )),
  )
  body
}
