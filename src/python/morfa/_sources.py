"""From what a caller names to the sources of a grammar."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, TypedDict

from . import _native
from ._messages import plain_error

StrPath = str | os.PathLike[str]
Sources = StrPath | Mapping[str, str] | Iterable[StrPath | Mapping[str, str]]


class Options(TypedDict, total=False):
    """The keyword arguments for reading a grammar. They beat what its morfa.toml says.

    - invert: swap the sides of each compiled net that is read, as HFST's analyzers need.
    - target: one of the targets in morfa.toml.
    - dialect: the tool that the grammar was written for.
    - encoding: that of files that are neither UTF-8 nor UTF-16, such as "latin1".
    - allow: the names of warnings to keep quiet about.
    - deny_warnings: make any other warning an error.
    - resolve_left_conflicts: let the more specific of two two-level `<=` rules win.
    - split_marks: in lexd, take a combining mark for a symbol of its own.
    - att_epsilon: what AT&T text calls the empty string, beside @0@.
    - max_memory: the megabytes that one operation on nets may take.
    - max_depth: the deepest that expressions may nest.
    - threads: how many to use, in place of one for each core.
    - cache: False neither reads nor writes the cache of compiled grammars.
    """

    invert: bool
    target: str | None
    dialect: Literal["standard", "foma", "hfst"] | None
    encoding: str | None
    allow: Iterable[str]
    deny_warnings: bool
    resolve_left_conflicts: bool | None
    split_marks: bool | None
    att_epsilon: str | None
    max_memory: int | None
    max_depth: int | None
    threads: int | None
    cache: bool


class Recipe(NamedTuple):
    """All that is needed to read a grammar again, whatever the working folder is by then."""

    # Each is a path with None, or a name with its text.
    parts: list[tuple[str, str | None]]
    folder: str
    options: dict[str, Any]

    @classmethod
    def of(cls, sources: Sources, options: Options) -> "Recipe":
        parts = list(_parts(sources))
        if not parts:
            raise ValueError("there is no source to compile")
        # In place, as an iterator is spent by the first grammar that these options serve.
        allowed = options.get("allow")
        if isinstance(allowed, Iterable) and not isinstance(allowed, str):
            options["allow"] = list(allowed)
        return cls(parts, working_folder(), dict(options))

    def sources(self) -> _native.Sources:
        return _native.Sources(*self)


def _parts(sources: Sources) -> Iterator[tuple[str, str | None]]:
    is_one = isinstance(sources, str | bytes | os.PathLike | Mapping)
    several: Iterable[Any] = sources if isinstance(sources, Iterable) and not is_one else [sources]
    for source in several:
        if isinstance(source, Mapping):
            for name, text in source.items():
                if not isinstance(text, str):
                    raise TypeError(
                        f"the text of {name!r} must be a str, not {type(text).__name__}"
                    )
                yield path_of(name), text
        elif isinstance(source, str) and "\n" in source and not os.path.exists(source):
            raise plain_error('a str is taken for a path; give a text as {"name.lexc": text}')
        else:
            yield path_of(source), None


def working_folder() -> str:
    try:
        return os.getcwd()
    except FileNotFoundError:
        # It has been removed. Samples, texts and absolute paths need none.
        return ""


def path_of(path: StrPath) -> str:
    # Encoding it refuses a lone surrogate that stands for no byte.
    return os.fsdecode(os.fsencode(path))
