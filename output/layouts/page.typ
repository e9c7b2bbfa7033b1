<# One student's pages, for Typst. Each field is a string, with its quotes. Keep `body`. #>
<% include "style.typ" %>

#set document(title: << title or '""' >>, date: none)
#set text(lang: "<< language >>")
#set page(
  paper: "a4", margin: (x: (210mm - 476pt) / 2, top: 20mm, bottom: 24mm),
  footer: context text(8pt, titled(
    (<% for part in [title, student_id, code] | select %><< part >>, <% endfor %>).join(" · "),
    (<< words.page >>, str(here().page()), << words.of >>, str(counter(page).final().first())).join(" "),
  )),
)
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
  columns: (60%, 40%), align: (left + bottom, right + bottom),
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
