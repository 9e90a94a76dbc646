"""Closed sets of words, in English and Indonesian."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from xlact.errors import XlactError, show

_IGNORED = re.compile(r"[\s_\-\u200b-\u200d\u2010-\u2015\ufeff]+")


@lru_cache(maxsize=1024)
def fold(text: str) -> str:
    """The text without case, spaces, hyphens, underscores and a final full stop."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", text)).casefold().rstrip(".")


class Words:
    """Each word maps to its other spellings, separated by commas."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self.words = tuple(spellings)
        self._spellings = {
            fold(spelling): (word, spelling.strip())
            for word, others in spellings.items()
            for spelling in [word, *filter(None, others.split(","))]
        }

    def find(self, value: object) -> str | None:
        found = self._spellings.get(fold(value)) if isinstance(value, str) else None
        return found[0] if found else None

    def match(self, value: object, name: str) -> str:
        word = self.find(value)
        if word is None:
            raise XlactError(f"{name} is {show(value)}. {self.hint(value)}Use one of: {', '.join(self.words)}.")
        return word

    def hint(self, value: object) -> str:
        import difflib

        near = difflib.get_close_matches(fold(str(value)), self._spellings, n=1, cutoff=0.55)
        return f'Did you mean "{self._spellings[near[0]][1]}"? ' if near else ""

    def spellings(self) -> list[tuple[str, str]]:
        """Pairs of a folded spelling and its word."""
        return [(folded, word) for folded, (word, _) in self._spellings.items()]
