"""How each language writes numbers, dates and lists, from Babel's locale data.

Babel is imported on first use, so that commands which print no page start without it.
"""

import datetime

# British English, since it writes the day first and no comma before "and".
LOCALES = {"de": "de_DE", "en": "en_GB"}


def decimal_sign(language: str) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(LOCALES[language])


def list_joints(language: str, count: int) -> tuple[str, ...]:
    """What follows each of `count` items in a list: ", ", " and " and "" for three in English."""
    from babel.lists import format_list

    if count == 0:
        return ()
    _, *joints = format_list(["\0"] * count, locale=LOCALES[language]).split("\0")
    return tuple(joints)


def long_date(language: str, date: datetime.date) -> str:
    """15 February 2027"""
    from babel.dates import format_date

    return format_date(date, "long", locale=LOCALES[language])


def clock_time(language: str, time: datetime.time) -> str:
    """9:00, as the author gave it, in whichever time zone."""
    from babel.dates import format_time

    return format_time(time, "H:mm", locale=LOCALES[language])
