"""Rosters and answers, in the forms in which people bring them."""

import datetime
import subprocess
import sys
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest

from baustatik.checkers.marking.mark_answers import read_entry
from baustatik.checkers.reading.collecting import Submissions
from baustatik.checkers.reading.handed_files import load_files
from baustatik.checkers.reading.numbers import UnreadableError
from baustatik.errors import InputError
from baustatik.generator.answer_key.numeric_key import NumericKey
from baustatik.generator.answer_key.problem_record import ProblemRecord
from baustatik.generator.formats.template import load_template
from baustatik.generator.issued.issued_file import IssuedFolder
from baustatik.generator.issued.roster import Student, read_roster
from baustatik.generator.issued.stored_sheet import read_sheet

CLASS = [Student("0012345", "Jürgen Beispiel"), Student("0023456", "Zoë O'Example")]
ROSTER = "Matrikelnummer;Name\n0012345;Jürgen Beispiel\n0023456;Zoë O'Example\n"
ANSWERS = {"0012345": {"1.X1": -181.5, "1.w": 6.5}, "0023456": {"1.X1": 12.25}}


def saved(folder, content, name="table.csv"):
    path = folder / name
    path.parent.mkdir(exist_ok=True, parents=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def xlsx(folder, *sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(folder / "table.xlsx")
    return folder / "table.xlsx"


def ods(folder, rows, more=""):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        kind, name = (
            ("float", "value") if isinstance(value, int | float) else ("date", "date-value")
        )
        return f'<table:table-cell office:value-type="{kind}" office:{name}="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(folder / "table.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "table.ods"


def handed(*paths, students=CLASS):
    issued = IssuedFolder(read_sheet({"title": "", "problems": []}), {})
    record = ProblemRecord("t", {}, {}, NumericKey(dict.fromkeys(["X1", "w"]), (), ()))
    for student in students:
        issued.add(student, [record])
    submissions = Submissions(issued, load_files(paths, issued, paths[0].parent / "issued"))

    def value(entry, name):
        try:
            return read_entry(entry).within("mm" if name == "1.w" else "kNm")
        except UnreadableError as error:
            return error.cause

    values = {
        student: {name: value(entry, name) for name, entry in entries.items()}
        for student, entries in submissions.entries.items()
    }
    return values, [finding.cause for finding in submissions.findings]


@pytest.mark.parametrize(
    "content",
    [
        ROSTER.encode("utf-8-sig"),
        ROSTER.encode("cp1252"),
        ROSTER.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
        ROSTER.encode("utf-16-be"),
        ROSTER.replace("\n", "\r"),
        ROSTER.replace("ü", "u\u0308"),
        ROSTER.encode().replace("ë".encode(), b"\xeb"),
        "sep=;\n" + ROSTER,
        "Baustatik I, Teilnehmer;\nStand: 1.5.2026\n\n" + ROSTER.replace("\n", "\n;\n\n"),
        ROSTER.replace("Matrikelnummer", " MATRIKELNR. "),
        ROSTER.replace("Matrikelnummer", "Matr.-Nr.").replace(";", " | "),
        ROSTER.replace("0012345", '="0012345"').replace("0023456", "'0023456"),
        "Nachname,ID-Nummer,Vorname\nBeispiel,0012345,Jürgen\nO'Example,0023456,Zoë",
        "Nr.;Name;Vorname;Matrikelnr\n1;Beispiel;Jürgen;0012345\n2;O'Example;Zoë;0023456;;",
        '"First name", "Last name", "ID number", "Email address"\n'
        '"Jürgen", "Beispiel", "0012345", "a@example.org"\nZoë,O\'Example,0023456,b@example.org',
        'id,First name,Surname,Note\n0012345,Jürgen,Beispiel,"two\nlines"\n0023456,Zoë,O\'Example,',
    ],
)
def test_every_form_of_a_roster_gives_the_same_class(tmp_path, content):
    students = read_roster(saved(tmp_path, content))
    assert [Student(student.id, student.name) for student in students] == CLASS


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_roster_in_a_spreadsheet(tmp_path, save):
    rows = [["Kurs"], [], ["Name", "ID"], ["Иванов", 12345], ["", "007"]]
    assert read_roster(save(tmp_path, rows)) == [Student("12345", "Иванов"), Student("007", "")]


def test_one_stray_byte_garbles_no_other_letter(tmp_path):
    content = "id,name\n1,Jürgen Müller-Groß".encode() + b" \xe9\n```\n"
    assert read_roster(saved(tmp_path, content), list) == [Student("1", "Jürgen Müller-Groß é")]


def test_zeros_that_only_the_cell_format_shows_are_kept(tmp_path):
    book = openpyxl.load_workbook(path := xlsx(tmp_path, [["id"], [12345]]))
    book.active["A2"].number_format = "0000000"
    book.save(path)
    assert read_roster(path) == [Student("0012345")]


def test_a_bad_row_of_a_roster_is_reported_and_stops_no_other(tmp_path):
    path = saved(tmp_path, "id,name\n1,A\n,No Number\n1,A\n1.23457E+11,B\n2,Beispiel, Jürgen\n")
    warnings = []
    assert read_roster(path, warnings.extend) == [
        Student("1", "A"),
        Student("2", "Beispiel, Jürgen"),
    ]
    assert [warning.split(": ")[1] for warning in warnings] == ["line 3", "line 4", "line 5"]
    with pytest.raises(InputError, match="line 3: this row has no ID"):
        read_roster(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no row names the column of the students' IDs"),
        ("0012345,A\n", "no row names the column"),
        ("id,name\n", "lists no student"),
        ("id,name\n1,A\n1,B\n", 'line 3: the ID "1" belongs to "B" here, and to "A" in line 2'),
        ("Matrikelnummer,Student ID\n1,2\n", "can both be the ID"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"%PDF-1.7", "not a table"),
    ],
)
def test_an_ambiguous_roster_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"table.csv: .*{cause}"):
        read_roster(saved(tmp_path, content))


def test_two_different_lists_in_one_workbook_are_ambiguous(tmp_path):
    with pytest.raises(InputError, match="hold different lists"):
        read_roster(xlsx(tmp_path, [["id"], ["1"]], [["id"], ["2"]]))


@pytest.mark.parametrize(
    "content",
    [
        "id,name,1.X1,1.w\n0012345,,-181.5,6.5\n0023456,,12.25,\n",
        'id,1.X1,1.w,\n0012345,"-181,5","6,5",\n0023456,"12,25",-,\n',
        "Blatt 3\n\n1.W;Matrikelnummer;1.x1\n6,5;12345;–181,5\n\n;23456.0;12,25\n".encode("cp1252"),
        "ID\t1_X1\t1.w [cm]\r\n0012345\t−181,5 kNm\t0,65\r\n23.456\t49/4\r\n".encode("utf-16"),
        "id;X1;w\n0012345;-181,5;6,5\nid;X1;w\n0023456;12,25;\n",
    ],
)
def test_every_form_of_an_answer_table_gives_the_same_values(tmp_path, content):
    assert handed(saved(tmp_path, content)) == (ANSWERS, [])
    assert handed(saved(tmp_path, content, "export.txt")) == (ANSWERS, [])


@pytest.mark.parametrize("save", [xlsx, ods])
def test_answers_in_a_spreadsheet_and_the_dates_that_it_makes(tmp_path, save):
    rows = [
        ["id", "1.X1", "1.w"],
        [12345, -181.5, "6,5"],
        [23456, 12.25, datetime.date(2026, 5, 1)],
    ]
    expected = ANSWERS | {"0023456": {"1.X1": 12.25, "1.w": "date"}}
    assert handed(save(tmp_path, rows)) == (expected, [])


def test_each_sheet_of_a_workbook_is_read(tmp_path):
    first, second = [["id", "1.X1", "1.w"], [12345, -181.5, 6.5]], [["1.X1", "id"], [12.25, 23456]]
    assert handed(xlsx(tmp_path, [["Notes"]], first, second)) == (ANSWERS, [])


def test_a_folder_of_text_files(tmp_path):
    saved(tmp_path, "1.X1 = 5\n", "in/0012345.txt")
    saved(
        tmp_path,
        "# Blatt\r\n1.X1 = -181,5\r\n\r\n1.w: 0,65 cm\r\n".encode("utf-16"),
        "in/0012345 (1).txt",
    )
    saved(
        tmp_path,
        "\ufeff1.x1=12.25\n1.w =\n2.Y = 3\n",
        "in/Zoe_77_assignsubmission_file/blatt_23456.TXT",
    )
    saved(tmp_path, "1.X1 = 1\n", "in/99.txt")
    saved(tmp_path, b"\x81\x8d", "in/broken.txt")
    saved(tmp_path, b"%PDF", "in/scan.pdf")
    saved(tmp_path, b"\0", "in/.DS_Store")
    causes = ["replaced", "unknown_id", "bad_file", "other_file", "unknown_line"]
    assert handed(tmp_path / "in") == (ANSWERS, causes)


def test_faults_are_reported_and_all_others_are_still_read(tmp_path):
    table = "id;1.X1;1.w;9.Z\n777;1;1;1\n;2;2\n0012345;3;6,5\n0023456;12,25\n0012345;-181,5;\n"
    causes = ["unknown_column", "unknown_id", "no_id", "repeated_row", "replaced"]
    assert handed(saved(tmp_path, table)) == (ANSWERS, causes)


def test_an_id_without_its_zeros_is_matched_only_where_one_fits(tmp_path):
    students = [Student("012345"), Student("0012345"), Student("07")]
    found = handed(saved(tmp_path, "id,1.X1\n12345,1\n012345,2\n7,3\n"), students=students)
    assert found == ({"012345": {"1.X1": 2}, "07": {"1.X1": 3}}, ["ambiguous_id"])


@pytest.mark.parametrize("row", ["0012345,-181,5,6,5", "0012345,-181,5,"])
def test_a_decimal_comma_without_quotes_is_never_read_as_two_answers(tmp_path, row):
    values, causes = handed(saved(tmp_path, f"id,1.X1,1.w\n{row}\n0023456,12.25,\n"))
    assert values == ANSWERS | {"0012345": {"1.X1": "shifted", "1.w": "shifted"}}
    assert causes == ["shifted_row"]


def test_a_quote_that_is_never_closed_spoils_only_its_cell(tmp_path):
    values, _ = handed(saved(tmp_path, 'id;1.X1;1.w\n0012345;"-181,5;6,5\n0023456;"12,25";\n'))
    assert values == ANSWERS | {"0012345": {"1.X1": "not_a_number", "1.w": 6.5}}


def test_a_table_of_another_sheet_is_refused(tmp_path):
    with pytest.raises(InputError, match=r'table.csv: no column is named after .* such as "1.X1"'):
        handed(saved(tmp_path, "id,4.M\n0012345,1\n"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_problem_file_from_a_windows_editor_opens(tmp_path, encoding):
    bundled = load_template("two-span-beam")
    path = saved(tmp_path, bundled.source.replace("\n", "\r\n").encode(encoding), "own.toml")
    assert load_template(path).data == bundled.data


def _bomb(folder):
    with zipfile.ZipFile(folder / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(51_000_000))
    return folder / "bomb.xlsx"


def _huge(folder):
    with (folder / "huge.csv").open("wb") as file:
        file.truncate(2_000_000_000)
    return folder / "huge.csv"


def _far_cell(folder):
    book = openpyxl.load_workbook(path := xlsx(folder, [["id"], ["1"]]))
    book.active["XFD1048576"] = 1
    book.save(path)
    return path


def _repeated_cell(folder):
    cell = 'table:number-columns-repeated="16000" office:value-type="float" office:value="1"'
    row = f'table:number-rows-repeated="1000000"><table:table-cell {cell}/'
    return ods(folder, [["id"]], f"<table:table-row {row}></table:table-row>")


CAPPED = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
from pathlib import Path
from baustatik.generator.issued.roster import read_roster
from baustatik.generator.formats.template import load_template
from baustatik.generator.variants.variant import draw_variant
from baustatik.errors import InputError
for path in map(Path, sys.argv[1:]):
    try:
        draw_variant(load_template(path), "") if path.suffix == ".toml" else read_roster(path)
    except InputError as error:
        print(ascii(error.message))
"""


def test_each_limit_is_refused_by_name_under_a_cap_on_memory(tmp_path):
    from support.problems import toml

    def spans(count, name, at=1):
        problem = {
            "format": 1,
            "nodes": {f"n{i}": [i * at if at == 1 else at, 0] for i in range(count + 1)},
            "members": {f"n{i}-n{i + 1}": {} for i in range(count)},
            "supports": {f"n{i}": "roller" if i else "pin" for i in range(count + 1)},
            "cases": {"load": {"loads": [{"member": "n0-n1", "qz": 1}]}},
            "tasks": [{"method": "force"}],
        }
        return saved(tmp_path, toml(problem), name)

    limits = {
        _huge(tmp_path): "50 MB",
        _bomb(tmp_path): "50 MB",
        _far_cell(tmp_path): "2000 columns",
        _repeated_cell(tmp_path): "2000 columns",
        saved(
            tmp_path, "id\n" + "\n".join(map(str, range(3_000_000))), "many.csv"
        ): "20000 students",
        saved(tmp_path, "id\n" + "x," * 20_000_000, "wide.csv"): "2000 columns",
        saved(tmp_path, "#" * 1_000_001, "long.toml"): "1 MB",
        spans(201, "members.toml"): "200",
        spans(60, "unknowns.toml"): "50",
        spans(1, "expression.toml", "1+" * 100 + "1"): "200 characters",
    }
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *limits], capture_output=True, text=True, timeout=120
    )
    assert run.returncode == 0, run.stderr
    for message, limit in zip(run.stdout.splitlines(), limits.values(), strict=True):
        assert "limit" in message and limit in message
