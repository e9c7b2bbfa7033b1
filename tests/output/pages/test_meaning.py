"""What the pages mean, over the library, the cases, and random and invented structures."""

import zlib

import pytest
from support.arithmetic import check_arithmetic
from support.finish import check_finish
from support.labels import check_label_meaning, check_labels
from support.load_meaning import check_load_meaning
from support.page_corpus import corpus_names, corpus_variant
from support.problems import blocks_of
from support.sources import check_sources
from support.symbols import with_numbers


def test_at_least_200_structures_are_random_or_invented():
    assert len([name for name in corpus_names() if name.startswith(("random", "invented"))]) >= 200


@pytest.mark.parametrize("name", corpus_names())
def test_labels_loads_and_numbers_say_what_they_mean(name):
    solved = corpus_variant(name)
    blocks = blocks_of(solved, ["de", "en"][zlib.crc32(name.encode()) % 2])
    check_labels(blocks)
    check_label_meaning(blocks)
    check_load_meaning(blocks, solved)
    check_sources(blocks, solved)
    check_arithmetic(with_numbers(blocks, solved.template.spec.symbols))
    check_finish(blocks)
