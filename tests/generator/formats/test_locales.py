from baustatik.generator.formats.locales import decimal_sign
from baustatik.generator.formats.value_types import LANGUAGES


def test_each_language_has_its_decimal_sign():
    assert {language: decimal_sign(language) for language in LANGUAGES} == {"de": ",", "en": "."}
