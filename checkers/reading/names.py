"""Finding the students that a name means, in any order of its words and however it is accented."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from difflib import SequenceMatcher

NameWords = frozenset[str]

# Letters that are not a plain one with an accent.
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "a", "œ": "o", "þ": "th"}
)
LONGEST_NAME = 200
# How alike two names are, from 0 to 1: with one typo, and at least if they are to be the same.
MISSPELT = 0.88
RESEMBLING = 0.6
# A name that fits nobody exactly is another's only if it is this much more like theirs.
CLEARLY_NEARER = 0.15


def name_words(name: str) -> NameWords:
    """`Müller, Jörg` and `Joerg MUELLER` both give {jorg, muller}."""
    text = unicodedata.normalize("NFKD", name[:LONGEST_NAME]).casefold()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"['’`´]", "", text.translate(PLAIN_LETTERS))
    text = re.sub(r"([aou])e", r"\1", text)
    return frozenset(re.findall(r"[^\W_]+", text))


def likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def _nearness(words: NameWords, others: NameWords) -> float:
    """How well the words of the shorter name are found in the longer, from 0 to 1."""
    shorter, longer = sorted((words, others), key=len)
    if not shorter:
        return 0.0
    found = sum(len(word) * max(likeness(word, other) for other in longer) for word in shorter)
    return found / sum(map(len, shorter))


def may_be_one_person(name: str, other: str) -> bool:
    """Also where one of the two is empty, and so says nothing."""
    words, others = name_words(name), name_words(other)
    if not words or not others or words == others:
        return True
    return _nearness(words, others) >= RESEMBLING


class NameMatcher:
    def __init__(self, names: Mapping[str, str]) -> None:
        """`names` are by ID."""
        self._words = {identity: name_words(name) for identity, name in names.items()}
        self._with_word: dict[str, list[str]] = defaultdict(list)
        for identity, words in self._words.items():
            for word in words:
                self._with_word[word].append(identity)

    def exactly(self, name: str) -> list[str]:
        words = name_words(name)
        return [identity for identity in self._sharing(words) if self._words[identity] == words]

    def fitting(self, name: str) -> list[str]:
        """Failing an exact fit, a name may lack a middle name, have one more, or hold a typo."""
        if exact := self.exactly(name):
            return exact
        words = name_words(name)
        return [
            identity
            for identity in self._sharing(words)
            if _nearness(words, self._words[identity]) >= MISSPELT
        ]

    def rivals(self, name: str, identity: str) -> list[str]:
        """The other students whose name this clearly is, if it is not that of `identity`."""
        words = name_words(name)
        if words == self._words[identity]:
            return []
        if exact := self.exactly(name):
            return exact
        own = _nearness(words, self._words[identity])
        # A single word is as likely a short form of one's own name.
        if len(words) == 1 and own >= RESEMBLING:
            return []
        return [
            other
            for other in self.fitting(name)
            if _nearness(words, self._words[other]) >= own + CLEARLY_NEARER
        ]

    def _sharing(self, words: NameWords) -> list[str]:
        return sorted({identity for word in words for identity in self._with_word.get(word, ())})
