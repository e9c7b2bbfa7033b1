"""How each language writes numbers, dates and lists, from Babel's locale data."""

from functools import cache

# British English, since it writes the day first and no comma before "and".
LOCALES = {"de": "de_DE", "en": "en_GB"}


@cache  # Asked for each number in a text, and Babel parses the locale's name every time.
def decimal_sign(language: str) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(LOCALES[language])
