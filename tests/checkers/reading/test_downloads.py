"""The zip of all submissions: whose each file is, and what a zip must not be able to do."""

import shutil
import struct
import zipfile
from pathlib import Path

import pytest
from support.commands import baustatik
from support.platforms import Member, lines, worksheet, zipped
from support.term import ANNA, JOERG, KIM, Graded, issue_record, right, row, table, without_charts

import baustatik as api
from baustatik.checkers.reading.online_text import online_text
from baustatik.generator.files import archives

CASES = Path(__file__).parents[2] / "cases" / "moodle"
MOODLE_ANNA = Member("Anna", "Beispiel", "anna@example.invalid", 3, "abeisp")
MOODLE_KIM = Member("Kim", "Probe", "kim@example.invalid", 1, "kprobe")


@pytest.fixture(scope="module")
def issued_once(tmp_path_factory):
    return issue_record(tmp_path_factory.mktemp("downloads") / "out")


@pytest.fixture
def out(issued_once, tmp_path, monkeypatch):
    without_charts(monkeypatch)
    return shutil.copytree(issued_once, tmp_path / "course" / "out")


@pytest.mark.parametrize(
    ("roster", "download", "causes"),
    [
        ("moodle-grading-worksheet", "subs-mail-flat", []),
        ("moodle-grading-worksheet", "subs-mail-folders", []),
        ("roster-ids", "subs-mixed", []),
        ("roster-ids", "subs-borrowed-name", ["other_uploader"]),
    ],
)
def test_the_downloads_of_a_running_moodle(tmp_path, monkeypatch, roster, download, causes):
    without_charts(monkeypatch)
    flags = ("--out", tmp_path, "--engine", "typst", "--jobs", 1)
    baustatik("sheets", CASES / "sheet.toml", "--roster", CASES / f"{roster}.csv", *flags)
    graded = Graded(tmp_path, CASES / f"{download}.zip")
    assert (list(graded.points.values()), graded.causes) == ([12, 12, 12], causes)


def test_what_cannot_be_read_is_listed_under_its_student(out, tmp_path):
    kim = MOODLE_KIM.upload
    files = {
        f"{MOODLE_ANNA.upload}/answers.TXT": lines(right(out, ANNA)),
        f"{kim}/photo.jpg": b"\xff\xd8\xff",
        f"{kim}/own page.html": "<p>1.M_a = 1</p>",
        f"{kim}/more.zip": b"PK",
        f"{kim}/broken.xlsx": b"PK\x03\x04",
        f"{kim}/issued.json": "{}",
        f"__MACOSX/{kim}/._a.txt": b"\0",
        "Kim Probe_1_assignsubmission_onlinetext/onlinetext.html": "<html><body><p></p></body></html>",
    }
    graded = Graded(out, zipped(tmp_path / "all.zip", files))
    assert graded.points == {ANNA: 10}
    listed = {Path(line["source"]).name: line["id"] for line in graded.review}
    unread = ["photo.jpg", "own page.html", "more.zip", "broken.xlsx", "issued.json"]
    assert listed == dict.fromkeys(unread, KIM)
    assert (
        api.grade(out, zipped(tmp_path / "one.zip", dict([*files.items()][:1])))[ANNA].points == 10
    )


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<p>1.X<sub>1</sub>&nbsp;= <b>-4,5</b><br>1.w = 2</p>", "1.X1 = -4,5\n1.w = 2"),
        ("<p>1.w = 1,5·10<sup>-3</sup></p>", "1.w = 1,5·10^-3"),
        ("<table><tr><td><p>1.w</p></td><td><p>2</p></td></tr></table>", "1.w 2"),
        ('<p>1.w = <s>1</s><span style="text-decoration: line-through">3</span>2</p>', "1.w = 2"),
        ("<style>p {}</style><ul><li>a &lt; b</li><li>c</li></ul>", "a < b\nc"),
    ],
)
def test_online_text_is_read_as_it_looks(html, text):
    assert online_text(html.encode()) == text


@pytest.mark.parametrize(
    "folder",
    [
        "Eve Other_9_assignsubmission_file/",
        "Eve Other_9_assignsubmission_file_",
        "Team A_1_assignsubmission_file/",
        "Blatt 1/Abgaben/Other_Eve_eve_9/",
    ],
)
def test_a_stranger_cannot_hand_in_under_a_students_id(out, tmp_path, folder):
    listed = worksheet(tmp_path / "w.csv", [MOODLE_ANNA, MOODLE_KIM])
    download = zipped(tmp_path / "all.zip", {f"{folder}{KIM}.txt": lines(right(out, KIM))})
    graded = Graded(out, download, listed)
    assert (graded.points, graded.causes) == ({}, ["unknown_uploader"])


def test_a_namesake_who_has_no_sheet_gives_nobody_marks(out, tmp_path):
    other = MOODLE_KIM._replace(number=8)
    files = {
        f"{MOODLE_KIM.upload}/a.txt": lines(right(out, KIM)),
        f"{other.upload}/a.txt": "1.M_a=1",
    }
    graded = Graded(out, zipped(tmp_path / "all.zip", files))
    assert (graded.points, graded.causes) == ({}, ["two_uploaders"] * 2)
    graded = Graded(out, worksheet(tmp_path / "w.csv", [MOODLE_KIM]))
    assert (graded.points, graded.causes) == ({KIM: 10}, ["unknown_uploader"])


def test_an_anonymous_upload_goes_by_its_number(out, tmp_path):
    files = {f"Teilnehmerin_1_assignsubmission_file/{JOERG}.txt": lines(right(out, KIM))}
    graded = Graded(
        out, zipped(tmp_path / "all.zip", files), worksheet(tmp_path / "w.csv", [MOODLE_KIM])
    )
    assert (graded.points, graded.causes) == ({KIM: 10}, ["other_uploader"])


def test_a_zip_is_marked_again_without_it_and_a_new_download_is_noticed(out, tmp_path):
    path = tmp_path / "all.zip"
    files = {f"{MOODLE_ANNA.upload}/a.txt": "1.M_a = 1", "table.csv": ""}
    files["table.csv"] = table(tmp_path / "t.csv", row(out, JOERG)).read_text()
    Graded(out, zipped(path, files))
    assert Graded(out).err == ""
    files = {f"{MOODLE_ANNA.upload}/a.txt": lines(right(out, ANNA))}
    zipped(path, files)
    assert f"grade {out} {path} --add" in Graded(out).err
    assert Graded(out, path, "--add").points == {ANNA: 10, JOERG: 10}
    assert Graded(out).err == ""
    path.unlink()
    assert Graded(out).points == {ANNA: 10, JOERG: 10}


def test_nothing_is_written_outside_the_folder(out, tmp_path):
    names = ["../../x.txt", "a/../../../x.txt", "..\\..\\x.txt", f"{tmp_path}/x.txt", "C:/x.txt"]
    download = zipped(tmp_path / "all.zip", dict.fromkeys(names, "1.M_a = 1"))
    link = zipfile.ZipInfo("link.txt")
    link.external_attr = 0o120777 << 16
    with zipfile.ZipFile(download, "a") as archive:
        archive.writestr(link, str(out / "key.csv"))
    graded = Graded(out, download)
    assert graded.points == {} and "leads out of the zip" in graded.err
    outside = [path for path in tmp_path.rglob("*") if path.is_file() and out not in path.parents]
    assert outside == [download]


def test_one_students_bomb_stops_no_other(out, tmp_path):
    kim = MOODLE_KIM.upload
    files = {f"{kim}/a.txt": b" " * 20_000_000, f"{kim}/b.txt": b" " * 4_000_000}
    download = zipped(tmp_path / "all.zip", files | {f"{ANNA}.txt": lines(right(out, ANNA))})
    # The second claims to be small.
    download.write_bytes(download.read_bytes().replace(struct.pack("<I", 4_000_000), b"\x09\0\0\0"))
    with zipfile.ZipFile(download, "a", zipfile.ZIP_BZIP2) as archive:
        archive.writestr(f"{kim}/c.txt", "1.M_a = 1")
    graded = Graded(out, download)
    assert graded.points == {ANNA: 10}
    assert all(text in graded.err for text in ("limit of 5 MB", "damaged", "unusual way"))


def test_a_zip_beyond_the_limits_is_refused_whole(out, tmp_path, monkeypatch):
    def refusal(path):
        run = baustatik("grade", out, path)
        assert run.status == 2 and str(path) in run.err and not (out / "results").exists()
        return run.err

    path = tmp_path / "all.zip"
    many = dict.fromkeys(map(str, range(archives.MAX_ENTRIES + 1)), "")
    assert "limit of 50000 files" in refusal(zipped(path, many, zipfile.ZIP_STORED))
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 2_000_000)
    assert "limit of 2 MB" in refusal(zipped(path, {f"{i}.txt": " " * 900_000 for i in range(3)}))
    path.write_bytes(path.read_bytes()[:-30])
    assert "Download it again" in refusal(path)
    assert "longer than" in refusal(zipped(path, {"_" * 60_000 + "/a.txt": ""}))
    assert "holds no file" in refusal(zipped(path, {}))
    assert "with the key" in refusal(zipped(path, {"out/issued.json": "{}", "out/key.csv": "id"}))
