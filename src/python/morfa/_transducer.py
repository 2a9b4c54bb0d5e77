"""Transducers: their algebra, and looking into one."""

import warnings
from collections.abc import Iterable, Iterator

from . import _native, _pickling
from ._messages import Error
from ._results import Coverage, Pair, Results, Suggestion, Tally, Unknown, results
from ._sources import StrPath, path_of


class Transducer(_native.Analyzer):
    """A weighted net, with analyses on its upper side and written words on its lower.

    `regex`, `open` and `compile` make one, and operators make others:

    - `a @ b` composes. A flag diacritic passes by a net that never mentions it.
    - `a + b` concatenates.
    - `a | b`, `a & b` and `a - b` are union, intersection and difference.
    - `~a` is the complement.

    >>> import morfa
    >>> nouns = morfa.regex("{cat} | {fox}") + morfa.regex('"+Pl":s').optional()
    >>> spelt = nouns @ morfa.regex("[..] -> e || x _ s")
    >>> spelt.generate("fox+Pl")
    [Reading('foxes', weight=0.0)]

    In a notebook, one that is small enough to read draws itself.
    """

    def __matmul__(self, other: "Transducer") -> "Transducer":
        return self._combine("compose", other) if isinstance(other, Transducer) else NotImplemented

    def __add__(self, other: "Transducer") -> "Transducer":
        if not isinstance(other, Transducer):
            return NotImplemented
        return self._combine("concatenate", other)

    def __or__(self, other: "Transducer") -> "Transducer":
        return self._combine("union", other) if isinstance(other, Transducer) else NotImplemented

    def __and__(self, other: "Transducer") -> "Transducer":
        if not isinstance(other, Transducer):
            return NotImplemented
        return self._combine("intersect", other)

    def __sub__(self, other: "Transducer") -> "Transducer":
        return self._combine("subtract", other) if isinstance(other, Transducer) else NotImplemented

    def __invert__(self) -> "Transducer":
        return self._transform("complement")

    def cross(self, other: "Transducer") -> "Transducer":
        """Each upper string of this with each lower string of `other`: `a .x. b`.

        >>> import morfa
        >>> list(morfa.regex("{go}").cross(morfa.regex("{went}")).pairs())
        [Pair(analysis='go', form='went')]
        """
        return self._combine("cross", other)

    def star(self) -> "Transducer":
        """Any number of times, or not at all: `a*`."""
        return self._transform("star")

    def plus(self) -> "Transducer":
        """Once or more: `a+`."""
        return self + self.star()

    def optional(self) -> "Transducer":
        """Once or not at all: `(a)`."""
        nothing, _, _ = _native.Sources([("nothing.regex", "0")], "", {}).load(False)
        return self | Transducer(nothing)

    def invert(self) -> "Transducer":
        """With the sides swapped: `a.i`."""
        return self._transform("invert")

    def reverse(self) -> "Transducer":
        """With every path backwards: `a.r`."""
        return self._transform("reverse")

    def upper(self) -> "Transducer":
        """The analyses alone: `a.u`."""
        return self._transform("upper")

    def lower(self) -> "Transducer":
        """The written words alone: `a.l`."""
        return self._transform("lower")

    def eliminate_flags(self) -> "Transducer":
        """The paths that obey the flag diacritics, without them."""
        return self._transform("eliminate_flags")

    def minimize(self) -> "Transducer":
        """In the fewest states. The result of any other operation is so already."""
        return self._transform("minimize")

    def substitute(self, old: str, new: str) -> "Transducer":
        """With the symbol `old` made `new` on both sides, or deleted if that is empty.

        >>> import morfa
        >>> morfa.regex('{ox} "+Pl":{en}').substitute("+Pl", "<pl>").analyze("oxen")
        [Reading('ox<pl>', weight=0.0)]
        """
        return Transducer(_native.substitute(self._net, old, new))

    @property
    def state_count(self) -> int:
        """How many states it has."""
        return self._net.size()[0]

    @property
    def arc_count(self) -> int:
        """How many arcs it has."""
        return self._net.size()[1]

    @property
    def is_empty(self) -> bool:
        """Whether it has no path at all."""
        return self._net.size()[2]

    @property
    def alphabet(self) -> list[str]:
        """The symbols that it knows on either side, in byte order."""
        return self._net.alphabet()

    def pairs(self) -> Iterator[Pair]:
        """Each analysis with each of its forms, the shortest first. There may be no end to them.

        >>> import itertools
        >>> import morfa
        >>> list(itertools.islice(morfa.regex("[a:b]+").pairs(), 2))
        [Pair(analysis='a', form='b'), Pair(analysis='aa', form='bb')]
        """
        return map(Pair._make, self._words("both"))

    def analyses(self) -> Iterator[str]:
        """Each analysis, in the way of `pairs`."""
        return (analysis for analysis, _ in self._words("upper"))

    def forms(self) -> Iterator[str]:
        """Each written word, in the way of `pairs`."""
        return (form for _, form in self._words("lower"))

    def paradigm(self, lemma: str, *, limit: int | None = None) -> Results[Pair]:
        """The forms of a lemma, which may have tags after it to ask for only some.

        Of more than `limit`, by default 200, the plainest are given and marked as truncated.

        >>> import morfa
        >>> dict(morfa.open("english").paradigm("mouse+Noun"))["mouse+Noun+Plur"]
        'mice'
        """
        rows, truncated = _native.paradigm(self._net, lemma, limit)
        return results(map(Pair._make, rows), truncated)

    def suggest(
        self,
        word: str,
        *,
        limit: int | None = None,
        distance: int = 2,
        transpose: bool = False,
        errors: "Transducer | None" = None,
        max_errors: float | None = None,
    ) -> Results[Suggestion]:
        """The words that a misspelt one may stand for, the best first.

        They are within `distance` letters inserted, deleted or replaced, and with `transpose`
        also swapped. In place of those edits, `errors` is a weighted net from the word meant to
        the word typed, and `max_errors` the most that a word may weigh in it.

        >>> import morfa
        >>> morfa.regex("{receive} | {recite}").suggest("recieve", transpose=True)
        [Suggestion(word='receive', cost=1.0), Suggestion(word='recite', cost=2.0)]
        """
        model = None if errors is None else _net_of(errors)
        found, truncated = _native.suggest(
            self._net, word, limit, distance, transpose, model, max_errors
        )
        return results(map(Suggestion._make, found), truncated)

    def coverage(self, text: str | Iterable[str]) -> Coverage:
        """How many words it knows of a running text, or of its lines, such as an open file's.

        >>> import morfa
        >>> coverage = morfa.regex("{cat} | {the}").coverage("The cat, the zzz.")
        >>> coverage.tokens.coverage, coverage.unknown
        (0.75, [Unknown(word='zzz', frequency=1)])
        """
        whole = text if isinstance(text, str) else "\n".join(text)
        tokens, types, unknown, truncated = _native.coverage(self._net, whole)
        return Coverage(
            Tally(*tokens), Tally(*types), list(map(Unknown._make, unknown)), truncated > 0
        )

    def save(self, path: StrPath, *, format: str | None = None, invert: bool = False) -> None:
        """Writes it in `format`, or else in the one that the extension names.

        The formats are "morfa", "att", "att-foma", "foma", "hfst", "hfstol", "hfstol-weighted" and
        "hfstol-unweighted".

        The file is written whole or not at all, and never over a source. `invert` swaps the
        sides, as HFST expects of an analyzer. What the format cannot hold gives a warning.
        """
        for loss in self._net.save(path_of(path), format, invert, self._inputs()):
            warnings.warn(loss, stacklevel=2)

    def to_svg(self) -> str:
        """Its picture. Raises `Error` if that would be too large to read."""
        return self._net.to_svg()

    def to_dot(self) -> str:
        """Graphviz source for its picture, at any size."""
        return self._net.to_dot()

    def _repr_svg_(self) -> str | None:
        try:
            return self.to_svg()
        except Error:
            return None

    def __repr__(self) -> str:
        return f"<morfa.Transducer: {self._size()}>"

    def __reduce__(self) -> _pickling.Reduced:
        return _pickling.reduce("Transducer", self._net.to_bytes())

    def _size(self) -> str:
        return f"{counted(self.state_count, 'state')}, {counted(self.arc_count, 'arc')}"

    def _inputs(self) -> list[str]:
        return []

    def _combine(self, operation: str, other: "Transducer") -> "Transducer":
        return Transducer(_native.combine(operation, self._net, _net_of(other)))

    def _transform(self, operation: str) -> "Transducer":
        return Transducer(_native.transform(operation, self._net))

    def _words(self, sides: str) -> Iterator[tuple[str, str]]:
        words, count = _native.Words(self._net, sides), 16
        while batch := words.take(count):
            yield from batch
            count = min(2 * count, 8192)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _net_of(transducer: Transducer) -> _native.Net:
    if not isinstance(transducer, Transducer):
        raise TypeError(f"expected a morfa.Transducer, not {type(transducer).__name__}")
    return transducer._net


_pickling.RESTORERS["Transducer"] = lambda data: Transducer(_native.Net.from_bytes(data))
