"""Other scripts on the page. What is expected follows from how each script is written."""

import numpy as np
import pytest
import typst
from fontTools.ttLib import TTFont
from support.commands import ENGINES, pdf_text
from support.fonts import ink, needs_noto, needs_poppler, no_installed_fonts, word_boxes

from baustatik.output.model.document import Document, Paragraph, Strong, Table
from baustatik.output.model.parse_tex import tex
from baustatik.output.print.fonts import advice_for, choose_fonts, notice_new_fonts
from baustatik.output.print.latex.text_and_math import text
from baustatik.output.print.page_layout import Layout
from baustatik.output.print.pdf.engines import typeset
from baustatik.output.print.scripts import is_right_to_left, passages

pytestmark = needs_poppler
each_engine = pytest.mark.parametrize("engine", ENGINES)
LEFT_MARGIN, RIGHT_MARGIN = 59.6, 535.7  # pt


@pytest.fixture(autouse=True)
def fonts_of_this_machine():
    notice_new_fonts()


@pytest.fixture
def names(tmp_path, engine):
    """The ink of each name, on a lecturer's own layout that prints nothing else."""
    (tmp_path / "page.tex").write_text(r"{\huge << student >>}\bsfinish{}")
    (tmp_path / "page.typ").write_text(
        '#import "style.typ": *\n#show: lettered\n#text(20pt, << student >>)'
    )

    def names(*names):
        documents = [Document("de", "", (), student=name) for name in names]
        return [ink(pdf) for pdf in typeset(documents, engine, Layout(tmp_path))]

    return names


def page(engine, *blocks, title="Blatt", **head):
    return typeset([Document("de", title, blocks, **head)], engine, Layout())[0]


def place(pdf, part):
    """The left and top edge of the lowest word that holds it."""
    corners = [(left, top) for word, left, top, _ in word_boxes(pdf) if part in word]
    return max(corners, key=lambda corner: corner[1])


def gaps(dark):
    """How often the ink stops, from left to right."""
    return np.count_nonzero(np.diff(dark.any(axis=0).astype(int)) == -1)


def peak(dark):
    """Where the highest stroke is: 0 at the left, and 1 at the right."""
    return np.nonzero(dark[:3].any(axis=0))[0].mean() / dark.shape[1]


@each_engine
def test_hebrew_runs_from_right_to_left(names):
    """Only lamed rises above the line."""
    with no_installed_fonts():
        first, last, first_word = names("למם", "ממל", "לם מם מם")
    assert peak(first) > 0.6 and peak(last) < 0.4 and peak(first_word) > 0.8


@each_engine
def test_arabic_joins_except_at_a_non_joiner(names):
    with no_installed_fonts():
        joined, parted = names("محمد", "مح\u200cمد")
    assert (gaps(joined), gaps(parted)) == (0, 1)


@needs_noto
@each_engine
def test_devanagari_is_shaped(names):
    """The vowel i follows its consonant in the text, and stands before it on the page."""
    ka, conjunct, short_i, long_i = names("क", "क्ष", "किमम", "ममकी")
    assert conjunct.shape[1] < 1.2 * ka.shape[1]
    stem = np.nonzero(short_i[-4])[0][0]
    assert stem < 0.1 * short_i.shape[1] and peak(short_i) < 0.25 < 0.75 < peak(long_i)


@needs_noto
@each_engine
def test_east_asian_letters_and_thai_marks_have_their_shapes(names):
    one, river, korean_i, bare, marked = names("一", "川", "이", "น", "น้")
    assert one.shape[1] > 5 * one.shape[0] and gaps(river) == 2 and gaps(korean_i) == 1
    assert marked.shape[0] > 1.3 * bare.shape[0] and marked.shape[1] < 1.3 * bare.shape[1]


@each_engine
def test_korean_in_parts_is_put_together(engine, tmp_path):
    with no_installed_fonts():
        (tmp_path / "page.pdf").write_bytes(page(engine, student="\u1100\u1175\u11b7"))
    assert "(U+AE40)" in pdf_text(tmp_path / "page.pdf")


@each_engine
@pytest.mark.parametrize("name", ["Олена Ґудзь", "Γιώργος Παππάς", "Thị Phương Nguyễn"])
def test_a_name_can_be_copied_from_the_page(engine, name, tmp_path):
    (tmp_path / "page.pdf").write_bytes(page(engine, student=name))
    assert name.replace(" ", "") in pdf_text(tmp_path / "page.pdf").replace(" ", "")


def test_a_greek_letter_among_latin_ones_stays_a_symbol():
    assert text("ΔT und α") == r"\ensuremath{\Delta }T und \ensuremath{\alpha }"
    assert "ensuremath" not in text("το όνομα")


@each_engine
@pytest.mark.parametrize("title", ["תרגיל בית", "تمرين منزلي", "Blatt\u202e eins"])
def test_a_title_leaves_the_id_and_the_code_in_their_places(engine, title):
    pdf = page(engine, title=title, student_id="1001", code="XYZ")
    assert LEFT_MARGIN + 20 < place(pdf, "1001")[0] < place(pdf, "XYZ")[0]


@each_engine
def test_a_long_comment_starts_at_the_top_right(engine):
    filler = " שלום עולם " * 20
    comment = f"אחד AAA שניים BBB CCC{filler}ZZZ סוף"
    pdf = page(engine, Table((), ((("1.X1",), (comment,)),), "ll"))
    first, second, third, last = (place(pdf, word) for word in ("AAA", "BBB", "CCC", "ZZZ"))
    assert second[0] < third[0] < first[0]
    assert first[1] == pytest.approx(second[1], abs=1) and last[1] > first[1] + 8


@each_engine
def test_formulas_follow_the_direction_of_their_sentence(engine):
    pdf = page(engine, Paragraph(("חשבו את ", tex("111 + 222"), " ואת ", tex("333"), " בקורה")))
    assert place(pdf, "333")[0] < place(pdf, "111")[0] < place(pdf, "222")[0]


@needs_noto
@each_engine
@pytest.mark.parametrize("comment", ["这是评语，很长。" * 15, "เครื่องหมายไม่ถูก" * 15])
def test_text_without_spaces_stays_within_the_margins(engine, comment):
    pdf = page(engine, Paragraph((Strong(comment),)))
    assert max(right for *_, right in word_boxes(pdf)) < RIGHT_MARGIN + 12


@each_engine
def test_missing_letters_do_not_run_into_the_next_row(engine):
    with no_installed_fonts():
        pdf = page(engine, Table((), ((("小明王小",),), (("next",),)), "l"))
    lowest = max(top for word, _, top, _ in word_boxes(pdf) if "U+" in word)
    assert place(pdf, "next")[1] > lowest + 8


@pytest.mark.parametrize(
    ("parts", "right_to_left"),
    [
        (["see ", "אב 12, גד (3)", ": fine"], False),
        (["Hallo (", "שלום עולם", "), gut 12"], False),
        (["", "דוד", ", das ist gut."], False),
        (["", "דוד (", "David", ") כהן 2"], True),
        (["", "אב ", "Moment 12 kNm", ", גד."], True),
    ],
)
def test_passages_are_those_of_the_unicode_algorithm(parts, right_to_left):
    """The parts alternate, and begin with one from left to right."""
    whole = "".join(parts)
    assert is_right_to_left(whole) == right_to_left
    expected = [(part, number % 2 == 1) for number, part in enumerate(parts) if part]
    assert list(passages(whole, right_to_left)) == expected


@needs_noto
@pytest.mark.parametrize(
    ("name", "country"), [("小明", "SC"), ("山田さくら", "JP"), ("金민준", "KR")]
)
def test_a_chinese_character_has_the_form_of_its_country(name, country):
    assert [family.name for family in choose_fonts(name).families] == [f"Noto Serif CJK {country}"]


@needs_noto
@pytest.mark.parametrize("letter", "小김さ。प।ไہদதසཀሀកမܐދᏣ")
def test_the_font_that_is_advised_has_the_letter(letter):

    with no_installed_fonts():
        advice = advice_for(letter)
    faces = [face for face in typst.Fonts().fonts() if face.family.startswith(advice.family)]
    assert ord(letter) in TTFont(faces[0].path, fontNumber=faces[0].index).getBestCmap()
    assert ("CJK" in faces[0].path) == (advice.debian_package == "fonts-noto-cjk")


@each_engine
@pytest.mark.parametrize(
    ("kind", "label"),
    [("number", "Matr.-Nr."), ("email", "E-Mail"), ("login", "Benutzername"), ("other", "Kennung")],
)
def test_an_id_is_labelled_as_what_it_is(engine, kind, label):
    pdf = page(engine, student="Anna", student_id="ab12", id_kind=kind)
    assert place(pdf, label)[1] < 100


@each_engine
@pytest.mark.parametrize(
    "address", ["maximiliane.von.hohenzollern@studierende.beispieluniversitaet.example", "m" * 70]
)
def test_a_long_id_stays_in_its_corner(engine, address):
    boxes = word_boxes(page(engine, title="", student_id=address, id_kind="email"))
    head = [box for box in boxes if box[2] < 200]
    assert "".join(word for word, *_ in head).replace("\u200b", "") == f"E-Mail{address}"
    assert all(left > 340 and right < RIGHT_MARGIN + 2 for _, left, _, right in head)
