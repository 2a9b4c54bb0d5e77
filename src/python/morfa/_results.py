"""What lookup, paradigm, suggest and coverage give."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from . import _pickling

T = TypeVar("T")


class Results(list[T]):
    """A list that says whether it was cut short.

    >>> import morfa
    >>> endless = morfa.regex("a 0:b*")
    >>> found = endless.generate("a")
    >>> len(found), found.truncated
    (1000, True)
    >>> endless.generate("a", limit=2).truncated
    False
    """

    # The compiled module makes one for each word, so it has no `__init__` and no `__dict__`.
    __slots__ = ("_truncated",)
    _truncated: bool

    @property
    def truncated(self) -> bool:
        """Whether there are or may be more. In lookup, a `limit` of your own does not count."""
        return getattr(self, "_truncated", False)

    def __repr__(self) -> str:
        return super().__repr__() + (" (truncated)" if self.truncated else "")

    def __reduce__(self) -> _pickling.Reduced:
        return _pickling.reduce("Results", list(self), self.truncated)


def results(items: Iterable[T], truncated: bool) -> Results[T]:
    made = Results(items)
    made._truncated = truncated
    return made


_pickling.RESTORERS["Results"] = results


class Part(NamedTuple):
    """One lemma of an analysis, with its own tags."""

    lemma: str
    tags: tuple[str, ...]


class Pair(NamedTuple):
    """An analysis and its written form."""

    analysis: str
    form: str


class Suggestion(NamedTuple):
    """A word that may have been meant. The cost is that of its errors, plus its weight."""

    word: str
    cost: float


class Unknown(NamedTuple):
    """A word with no analysis, and how often it came."""

    word: str
    frequency: int


@dataclass(frozen=True)
class Tally:
    """How many words there are, and how many are known.

    `coverage` is the known share, from 0 to 1, and `ambiguity` the analyses of a known word.
    """

    total: int
    known: int
    coverage: float
    ambiguity: float


@dataclass(frozen=True)
class Coverage:
    """How much of a text is known.

    `tokens` counts a word each time it comes, and `types` once. `unknown` has the commonest
    first. `truncated` says that some word had more analyses than were counted.
    """

    tokens: Tally
    types: Tally
    unknown: list[Unknown] = field(repr=False)
    truncated: bool
