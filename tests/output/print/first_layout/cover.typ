<# An exam's first page, for Typst. Each field is a string, with its quotes. #>
#line(length: 100%, stroke: 0.9pt)
#v(24pt)
#align(center, stack(
  spacing: 18pt,
<% if course %>
  text(14.4pt, << course >>),
<% endif %>
  text(20.7pt, weight: "bold", << title or '""' >>),
  text(12pt, << words.variant >> + " " + << code >><% if not student %> + "\u{2003}·\u{2003}" + << words.number >> + " " + << student_id >><% endif %>),
))
#v(20pt)
#grid(
  columns: (24%, 76%), row-gutter: 10pt,
<% for label, value in cover.facts %>
  strong(<< label >>), << value >>,
<% endfor %>
)
#let on-rule(value) = grid.cell(stroke: (bottom: 0.4pt), text(12pt, value))
#grid(
  columns: (24%, 76%), inset: (top: 21pt, bottom: 4pt), align: bottom,
  strong(<< words.name >>), on-rule(<< student or '""' >>),
  strong(<< words.id >>), on-rule(<< student_id if student else '""' >>),
  strong(<< words.signature >>), on-rule(""),
)
#v(16pt)
<% if cover.instructions %>
#strong(<< words.instructions >>)
#list(marker: [--], tight: false, spacing: 9pt, <% for line in cover.instructions %><< line >>, <% endfor %>)
<% endif %>
#v(1fr)
#strong(<< words.examiner >>)
<% for row in cover.points %>
#block(above: 8pt, breakable: false, grid(
  columns: (70pt, ..(1fr,) * << row | length >>), rows: (18pt, 18pt, 28pt), stroke: 0.4pt,
  inset: (x, _) => if x == 0 { (left: 6pt) } else { 0pt },
  align: (x, _) => horizon + if x == 0 { left } else { center },
  << words.problem >>, <% for label, _ in row %><< label >>, <% endfor %>

  << words.possible >>, <% for _, points in row %><< points >>, <% endfor %>

  << words.reached >>,
))
<% endfor %>
#pagebreak(weak: true)
