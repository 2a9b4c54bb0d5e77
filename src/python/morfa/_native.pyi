from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Final, TypeAlias, final

from typing_extensions import Self, disjoint_base

from ._results import Part, Results

__all__ = [
    "PICKLE_VERSION",
    "VERSION",
    "Analyzer",
    "Net",
    "Reading",
    "Sources",
    "Token",
    "Words",
    "combine",
    "coverage",
    "diff",
    "paradigm",
    "restore_reading",
    "restore_token",
    "substitute",
    "suggest",
    "transform",
]

PICKLE_VERSION: Final[int]
VERSION: Final[str]

_Part: TypeAlias = tuple[str, Sequence[str]]
_Tally: TypeAlias = tuple[int, int, float, float]
_Failure: TypeAlias = tuple[int | None, str, str, list[str]]

@final
class Reading:
    @property
    def output(self) -> str: ...
    @property
    def weight(self) -> float: ...
    @property
    def lemma(self) -> str: ...
    @property
    def tags(self) -> tuple[str, ...]: ...
    @property
    def parts(self) -> tuple[Part, ...]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def __lt__(self, other: Reading, /) -> bool: ...
    def __le__(self, other: Reading, /) -> bool: ...
    def __gt__(self, other: Reading, /) -> bool: ...
    def __ge__(self, other: Reading, /) -> bool: ...

@final
class Token:
    @property
    def text(self) -> str: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def readings(self) -> Results[Reading]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@disjoint_base
class Analyzer:
    def __new__(cls, net: Net) -> Self: ...
    @property
    def _net(self) -> Net: ...
    def analyze(
        self,
        word: str,
        *,
        limit: int | None = None,
        exact: bool = False,
        ignore_case: bool = False,
        max_steps: int | None = None,
    ) -> Results[Reading]: ...
    def generate(
        self,
        analysis: str,
        *,
        limit: int | None = None,
        exact: bool = False,
        ignore_case: bool = False,
        max_steps: int | None = None,
    ) -> Results[Reading]: ...
    def analyze_many(
        self,
        words: Iterable[str],
        *,
        limit: int | None = None,
        exact: bool = False,
        ignore_case: bool = False,
        max_steps: int | None = None,
        threads: int | None = None,
    ) -> list[Results[Reading]]: ...
    def generate_many(
        self,
        analyses: Iterable[str],
        *,
        limit: int | None = None,
        exact: bool = False,
        ignore_case: bool = False,
        max_steps: int | None = None,
        threads: int | None = None,
    ) -> list[Results[Reading]]: ...
    def analyze_text(
        self,
        text: str,
        *,
        limit: int | None = None,
        exact: bool = False,
        ignore_case: bool | None = None,
        max_steps: int | None = None,
    ) -> list[Token]: ...

@final
class Net:
    @staticmethod
    def from_bytes(data: bytes) -> Net: ...
    def to_bytes(self) -> bytes: ...
    def save(self, path: str, format: str | None, invert: bool, inputs: list[str]) -> list[str]: ...
    def size(self) -> tuple[int, int, bool]: ...
    def alphabet(self) -> list[str]: ...
    def to_svg(self) -> str: ...
    def to_dot(self) -> str: ...

@final
class Sources:
    def __new__(
        cls, parts: list[tuple[str, str | None]], folder: str, options: dict[str, Any]
    ) -> Self: ...
    def load(self, for_lookup: bool) -> tuple[Net, list[tuple[str, str]], list[Path]]: ...
    def explain(self, analysis: str, form: str | None) -> tuple[str, str]: ...
    def test(
        self,
        files: list[str],
        ignore_extra_analyses: bool,
        direction: str | None,
        group: str | None,
        net_type: str | None,
    ) -> list[tuple[str, int, list[_Failure], str | None]]: ...

@final
class Words:
    def __new__(cls, net: Net, sides: str) -> Self: ...
    def take(self, count: int) -> list[tuple[str, str]]: ...

def transform(operation: str, net: Net) -> Net: ...
def combine(operation: str, left: Net, right: Net) -> Net: ...
def substitute(net: Net, old: str, new: str) -> Net: ...
def diff(old: Net, new: Net, limit: int | None, ignore_weights: bool, effort: float) -> str: ...
def paradigm(net: Net, lemma: str, limit: int | None) -> tuple[list[tuple[str, str]], bool]: ...
def coverage(net: Net, text: str) -> tuple[_Tally, _Tally, list[tuple[str, int]], int]: ...
def suggest(
    net: Net,
    word: str,
    limit: int | None,
    distance: int,
    transpose: bool,
    errors: Net | None,
    max_errors: float | None,
) -> tuple[list[tuple[str, float]], bool]: ...
def restore_reading(output: str, weight: float, whole: _Part, parts: list[_Part]) -> Reading: ...
def restore_token(text: str, start: int, end: int, readings: Results[Reading]) -> Token: ...
