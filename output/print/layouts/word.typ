// One word for pdflatex to draw: regular on the first page, and bold on the second.
// A page's top is the baseline, and its width is the word's.
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(
  10pt, font: ("New Computer Modern", ..json(bytes(sys.inputs.fonts))),
  dir: if sys.inputs.direction == "rtl" { rtl } else { ltr },
  top-edge: "baseline", bottom-edge: "baseline", overhang: false,
)
// The empty boxes keep Typst from trimming East Asian punctuation, as it would at a line's ends.
#let word = box() + sys.inputs.word + box()
#text(weight: 400, word)
#pagebreak()
#text(weight: "bold", word)
