import datetime

import pytest

from baustatik.output.language.wording import Words


@pytest.mark.parametrize(
    ("items", "german", "english"),
    [
        ("", "", ""),
        ("a", "a", "a"),
        ("ab", "a und b", "a and b"),
        ("abcd", "a, b, c und d", "a, b, c and d"),
    ],
)
def test_lists(items, german, english):
    assert "".join(Words("de").listing(items)) == german
    assert "".join(Words("en").listing(items)) == english


EAST = datetime.timezone(datetime.timedelta(hours=2))


@pytest.mark.parametrize(
    ("date", "german", "english"),
    [
        (datetime.date(2027, 3, 5), "5. März 2027", "5 March 2027"),
        (datetime.date(2027, 1, 1), "1. Januar 2027", "1 January 2027"),
        (datetime.datetime(2027, 2, 15, 9), "15. Februar 2027, 9:00 Uhr", "15 February 2027, 9:00"),
        (
            datetime.datetime(2027, 7, 1, 0, 5, tzinfo=EAST),
            "1. Juli 2027, 0:05 Uhr",
            "1 July 2027, 0:05",
        ),
        (datetime.datetime(2027, 7, 1, 14, 30), "1. Juli 2027, 14:30 Uhr", "1 July 2027, 14:30"),
    ],
)
def test_dates(date, german, english):
    assert Words("de").date(date) == german
    assert Words("en").date(date) == english


def test_points_keep_their_digits():
    assert Words("de").points(12345.67) == "12345,67 Punkte"
    assert Words("en").points(2e6) == "2000000 points"
