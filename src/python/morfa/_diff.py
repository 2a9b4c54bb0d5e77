"""What an edit changed."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _native
from ._grammar import load
from ._sources import Options, Recipe, Sources
from ._transducer import Transducer

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Change:
    """A pair that two nets disagree on.

    Only a reweighted pair has weights. `only` is set if the other direction of lookup does not
    show the same change.
    """

    analysis: str
    form: str
    old_weight: float | None = None
    new_weight: float | None = None
    only: Literal["analyze", "generate"] | None = None


@dataclass(frozen=True)
class Lemma:
    """A lemma with a word that has changed."""

    lemma: str

    def __str__(self) -> str:
        return self.lemma


@dataclass(frozen=True)
class Pattern:
    """A text that has become another in so many `lemmas`. As `from` is a keyword, it is `from_`."""

    side: Literal["analysis", "form"]
    from_: str
    to: str
    lemmas: int

    if not TYPE_CHECKING:
        # For those who read the fields by their names in the JSON.
        def __getattr__(self, name: str) -> str:
            return self.__getattribute__("from_" if name == "from" else name)


@dataclass(frozen=True, repr=False)
class Difference:
    """The changes from one net to another, with the fields of `morfa diff --format json`.

    If the lists are not `complete`, they still hold every changed pair of fewer characters than
    `complete_below_length`. `lemmas` names those affected, however much the lists leave out, and
    `lemmas_complete` says that there is no other. `forms_changed` says whether either net has a
    written word that the other lacks, or is None if that is not known.
    """

    verdict: Literal["same", "different", "unproven"]
    complete: bool
    added: list[Change]
    removed: list[Change]
    reweighted: list[Change]
    lemmas: list[Lemma]
    lemmas_complete: bool
    forms_changed: bool | None
    patterns: list[Pattern]
    complete_below_length: int | None = None

    def __repr__(self) -> str:
        lists = {"added": self.added, "removed": self.removed, "reweighted": self.reweighted}
        facts = [f"{len(changes)} {name}" for name, changes in lists.items() if changes]
        facts += [] if self.complete else ["incomplete"]
        return f"<morfa.Difference: {', '.join([self.verdict, *facts])}>"


def diff(
    old: Transducer | Sources,
    new: Transducer | Sources,
    *,
    limit: int | None = None,
    ignore_weights: bool = False,
    effort: float = 1.0,
    **options: "Unpack[Options]",
) -> Difference:
    """Compares two nets over their whole languages. Each is a transducer or what `compile` takes.

    At most `limit` changes of each kind are listed: by default 100,000, or 1,000 if they may be
    endless. `effort` multiplies the work that is done before the verdict is "unproven".

    >>> import morfa
    >>> difference = morfa.diff(morfa.regex("{cat} | {dog}"), morfa.regex("{cat} | {fox}"))
    >>> difference
    <morfa.Difference: different, 1 added, 1 removed>
    >>> difference.removed[0].form, difference.added[0].form
    ('dog', 'fox')
    """
    nets = _net(old, options), _net(new, options)
    data = json.loads(_native.diff(*nets, limit, ignore_weights, effort))
    for kind in ("added", "removed", "reweighted"):
        data[kind] = [Change(**change) for change in data[kind]]
    data["lemmas"] = [Lemma(**lemma) for lemma in data["lemmas"]]
    data["patterns"] = [Pattern(from_=each.pop("from"), **each) for each in data["patterns"]]
    return Difference(**data)


def _net(grammar: Transducer | Sources, options: Options) -> _native.Net:
    if isinstance(grammar, Transducer):
        return grammar._net
    return load(Recipe.of(grammar, options), for_lookup=False)._net
