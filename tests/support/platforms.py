"""Files as Moodle and ILIAS write them, and uploads read by those systems' rules."""

import csv
import io
import re
import zipfile
from datetime import datetime
from typing import NamedTuple


class Member(NamedTuple):
    """`number` is the participant's in Moodle, or the user's in ILIAS."""

    first: str
    last: str
    email: str
    number: int
    login: str = ""

    @property
    def name(self):
        return f"{self.first} {self.last}"

    @property
    def upload(self):
        name = re.sub(r"['/]", "", self.name.replace("_", " "))
        return f"{name}_{self.number}_assignsubmission_file"

    @property
    def ilias_folder(self):
        text = f"{self.last}_{self.first}_{self.login}_{self.number}"
        text = text.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}))
        return re.sub(rb"[\x7f-\xff/]", b"_", text.encode()).decode()


ANNA = Member("Anna", "Müller", "anna@example.invalid", 7, "amueller")
NAMESAKE = Member("Anna", "Müller", "a.mueller@example.invalid", 2, "amueller2")
SEAN = Member("Seán", "O'Neil_Smith", "sean@example.invalid", 5, "s_oneil")
WANG = Member("小明", "王", "wang@example.invalid", 11, "xwang")
COURSE = [ANNA, NAMESAKE, SEAN, WANG]

WORKSHEET_HEADERS = {
    "en": "Identifier;Full name;Email address;Status;Grade;Maximum grade;Grade can be changed;"
    "Last modified (submission);Online text;Last modified (grade);Feedback comments",
    "de": "ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;"
    "Bewertung kann geändert werden;Zuletzt geändert (Abgabe);Texteingabe online;"
    "Zuletzt geändert (Bewertung);Feedback als Kommentar",
}
PARTICIPANT = {"en": "Participant ", "de": "Teilnehmer/in"}
RESPONSES_HEADERS = {
    "en": "Last name;First name;Email address;Status;Started;Completed;Duration;Grade/10.00",
    "de": "Nachname;Vorname;E-Mail-Adresse;Status;Begonnen;Beendet;Dauer;Bewertung/10,00",
}


def write_csv(path, rows):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    return path


def read_csv(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


def worksheet(path, members, language="en", maximum=10, without=(), more=None, text=""):
    """`without` holds the positions of columns to leave out, and `more` the cells of further ones."""
    most = f"{maximum:.2f}".replace(".", "," if language == "de" else ".")
    rows = [WORKSHEET_HEADERS[language].split(";")]
    for member in members:
        who = [f"{PARTICIPANT[language]}{member.number}", member.name, member.email]
        rows.append([*who, "No submission -  - ", "", most, "Yes", "-", text, "-", ""])
    rows = [[cell for column, cell in enumerate(row) if column not in without] for row in rows]
    for header, cells in (more or {}).items():
        for row, cell in zip(rows, [header, *cells], strict=True):
            row.append(cell)
    return write_csv(path, rows)


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def ilias_list(path, members):
    return zipped(path, {f"multi_feedback_Blatt_1_42/{m.ilias_folder}/": "" for m in members})


def lines(answers):
    return "".join(f"{name} = {value}\n" for name, value in answers.items())


def handed_out_by_moodle(*zips):
    """Each participant's files, by the number. Moodle splits a folder's name at underscores."""
    files = {}
    for path in zips:
        with zipfile.ZipFile(path) as archive:
            for entry in archive.namelist():
                folder, name = entry.split("/")
                _, number, kind, plugin = folder.split("_")
                assert (kind, plugin) == ("assignsubmission", "file") and name[0] not in ".~"
                files.setdefault(int(number), {})[name] = archive.read(entry)
    return files


def handed_out_by_ilias(path):
    """ILIAS takes paths of three parts, and the number at the end of the second."""
    files = {}
    with zipfile.ZipFile(path) as archive:
        for entry in archive.namelist():
            top, folder, name = entry.split("/")
            assert top == "multi_feedback_Blatt_1_42" and name.isascii()
            files.setdefault(int(folder.split("_")[-1]), {})[name] = archive.read(entry)
    return files


def grades_taken_by_moodle(path, language, recorded_at):
    """By the participants' numbers. A row that is older than Moodle's record is passed over."""
    header, *rows = read_csv(path)
    assert header == WORKSHEET_HEADERS[language].split(";")
    grades = {}
    for row in rows:
        is_fresh = (
            row[9] != "-" and (recorded_at - datetime.fromisoformat(row[9])).total_seconds() <= 60
        )
        if row[4] and is_fresh and float(row[4]) <= float(row[5].replace(",", ".")):
            grades[int(row[0].removeprefix(PARTICIPANT[language]))] = float(row[4])
    return grades


def responses(path, attempts, language="en", with_text=True):
    """An attempt is a member, and a pair of question text and response for each question."""
    question, response = {"en": ("Question", "Response"), "de": ("Frage", "Antwort")}[language]
    header = RESPONSES_HEADERS[language].split(";")
    for number in range(1, len(attempts[0][1]) + 1):
        header += [f"{question} {number}", f"{response} {number}"][not with_text :]
    rows = [header]
    for member, pairs, *status in attempts:
        row = [member.last, member.first, member.email, *(status or ["Finished"])]
        row += ["24 December 2026  10:48 PM"] * 2 + ["5 secs", "0.00"]
        for pair in pairs:
            row += pair[not with_text :]
        rows.append(row)
    return write_csv(path, rows)


def parts(*texts, word="part"):
    return "; ".join(f"{word} {number}: {text}" for number, text in enumerate(texts, 1)).strip()
