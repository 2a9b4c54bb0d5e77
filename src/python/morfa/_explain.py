"""How a grammar gets from an analysis to a form, or what stops it."""

import json
from dataclasses import dataclass, field
from typing import Any, Literal

from ._messages import Place
from ._sources import Recipe


@dataclass(frozen=True)
class Cause:
    """Something that keeps an analysis from a form, with up to three places to edit.

    Kinds include "lemma", "lexicon", "flag", "rule" and "symbol". `verified` says that the
    change was tried, and gave the pair.
    """

    kind: str
    analysis: str
    text: str
    places: list[Place]
    verified: bool


@dataclass(frozen=True)
class Step:
    """An entry, named by its lexicon, or a rule. `output` is the string after it."""

    name: str
    place: Place
    output: str


@dataclass(frozen=True)
class Derivation:
    """One way from an analysis to a form."""

    analysis: str
    form: str
    steps: list[Step]


@dataclass(frozen=True)
class Explanation:
    """Why a grammar has a pair, or lacks it. It prints as on the command line.

    `causes` has the likeliest first. `derivations` shows how the pair is given or, if it is
    blocked, how the nearest ones are.
    """

    verdict: Literal["given", "blocked"]
    causes: list[Cause]
    derivations: list[Derivation]
    report: str = field(repr=False)

    def __str__(self) -> str:
        return self.report


def run_explain(recipe: Recipe, analysis: str, form: str | None) -> Explanation:
    text, report = recipe.sources().explain(analysis, form)
    data = json.loads(text)
    causes = [_read_cause(**cause) for cause in data["causes"]]
    derivations = [_read_derivation(**derivation) for derivation in data["derivations"]]
    return Explanation(data["verdict"], causes, derivations, report.rstrip("\n"))


def _read_cause(places: list[dict[str, Any]], **rest: Any) -> Cause:
    return Cause(places=[Place(**place) for place in places], **rest)


def _read_derivation(steps: list[dict[str, Any]], **rest: Any) -> Derivation:
    read = [Step(step["name"], Place(**step["place"]), step["output"]) for step in steps]
    return Derivation(steps=read, **rest)
