"""Errors and warnings, as data."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Place:
    """A line of a source file, counted from 1. `label` says what it has to do with a message."""

    file: str
    line: int
    column: int | None = None
    label: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" + (f":{self.column}" if self.column else "")


@dataclass(frozen=True)
class Edit:
    """A change that would mend a source. Columns count from 1, in letters as a reader sees them."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    replacement: str


@dataclass(frozen=True)
class Message:
    """An error or a warning. It prints as on the command line.

    `name` is what a warning is allowed by. The file, lines and columns are None if no place in
    a source is to blame.

    >>> import morfa
    >>> (warning,) = morfa.compile({"n.lexc": "LEXICON Root\\ncat # ;\\ndog Missing ;"}).warnings
    >>> warning.severity, warning.name, warning.file, warning.line
    ('warning', 'undefined-continuation', 'n.lexc', 3)
    """

    severity: Literal["error", "warning"]
    name: str | None
    text: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    end_line: int | None = field(default=None, repr=False)
    end_column: int | None = field(default=None, repr=False)
    help: str | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    related: tuple[Place, ...] = field(default=(), repr=False)
    edits: tuple[Edit, ...] = field(default=(), repr=False)
    report: str = field(default="", repr=False)

    def __str__(self) -> str:
        return self.report or f"{self.severity}: {self.text}"


class Error(Exception):
    """A grammar cannot be read, compiled or written. It prints as on the command line.

    `messages` holds the errors, and the warnings that were met on the way, in reading order.

    >>> import morfa
    >>> try:
    ...     morfa.regex("[a | b")
    ... except morfa.Error as error:
    ...     print(error.messages[0].severity, error.messages[0].line)
    error 1
    """

    messages: list[Message]

    def __init__(self, report: str, messages: Iterable[Message] = ()) -> None:
        super().__init__(report)
        self.messages = list(messages)


def plain_error(text: str) -> Error:
    """An error that no place in a source is to blame for."""
    message = Message("error", None, text)
    return Error(str(message), [message])


def read_error(report: str, messages: Iterable[tuple[str, str]]) -> Error:
    return Error(report, read_messages(messages))


def read_messages(messages: Iterable[tuple[str, str]]) -> list[Message]:
    """From each message's JSON and report."""
    return [_read_message(json.loads(data), report) for data, report in messages]


def _read_message(data: dict[str, Any], report: str) -> Message:
    place = data["place"] or {}
    return Message(
        data["severity"],
        data["name"],
        data["message"],
        **{key: place.get(key) for key in ("file", "line", "column", "end_line", "end_column")},
        help=data["help"],
        notes=tuple(data["notes"]),
        related=tuple(
            Place(each["file"], each["line"], each["column"], each["label"])
            for each in data["related"]
        ),
        edits=tuple(Edit(**edit) for edit in data["edits"]),
        report=report,
    )
