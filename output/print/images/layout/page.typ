<# Each figure and table on a page of its own size, to be saved as a picture. #>
#import "style.typ": *
#show: lettered
#set page(width: auto, height: auto, margin: 2pt, fill: white)
#let figures(drawing) = drawing
#let centred = ruled
#let ruled(widths, ..rest) = block(width: widths.sum() + 9pt * (widths.len() - 1), centred(widths, ..rest))
<< body >>
