"""Reading pickles. Stored ones name `morfa._pickling.restore`, so that name stays."""

from collections.abc import Callable
from typing import Any

from . import _native
from ._messages import plain_error

Reduced = tuple[Callable[..., Any], tuple[Any, ...]]

RESTORERS: dict[str, Callable[..., Any]] = {
    "Reading": _native.restore_reading,
    "Token": _native.restore_token,
}


def reduce(kind: str, *state: object) -> Reduced:
    """What `__reduce__` returns, for `RESTORERS[kind]` to be called with `state`."""
    return restore, (_native.PICKLE_VERSION, kind, state)


def restore(version: int, kind: str, state: tuple[Any, ...]) -> Any:
    if version != _native.PICKLE_VERSION:
        raise plain_error(
            f"this pickle has version {version}, and this morfa reads version "
            f"{_native.PICKLE_VERSION}; upgrade morfa"
        )
    return RESTORERS[kind](*state)
