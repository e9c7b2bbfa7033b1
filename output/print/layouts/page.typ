<# One student's pages, for Typst. Each field is a string, with its quotes. Keep `body`. #>
#import "style.typ": *
#show: sheet.with(
  title: << title or '""' >>, language: "<< language >>",
  page-word: << words.page >>, of-word: << words.of >>,
)
#footer-text((<% for part in [title, student_id, code] | select %><< part >>, <% endfor %>).join(" · "))
<% if header or logo %>
#block(below: 14pt, grid(
  columns: (68%, 32%), align: (left + horizon, right + horizon),
  text(9pt, stack(spacing: 5pt, <% for line in header %><< line >>, <% endfor %>)),
<% if logo %>
  context {
    let size = measure(image("<< logo >>"))
    image("<< logo >>", width: calc.min(152pt, 13mm * (size.width / size.height)))
  },
<% endif %>
))
<% endif %>
<% if cover %>
<% include "cover.typ" %>

<% else %>
#block(width: 100%, inset: (bottom: 6pt), stroke: (bottom: 0.9pt), grid(
  columns: << "(60%, 40%)" if student or student_id or code else "(100%, 0%)" >>, align: (left + bottom, right + bottom),
  stack(
    spacing: 7pt,
<% if course %>
    << course >>,
<% endif %>
    text(14.4pt, weight: "bold", << title or '""' >>),
<% if kind %>
    << kind >>,
<% endif %>
  ),
  stack(
    spacing: 5pt,
<% if student %>
    << student >>,
<% endif %>
<% if student_id %>
    << words.id if student else words.number >> + " " + << student_id >>,
<% endif %>
<% if code %>
    << words.variant >> + " " + << code >>,
<% endif %>
  ),
))
<% endif %>
<< body >>
