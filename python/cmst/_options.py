"""Keywords become a command line, so that the command's own parser judges them."""

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal, TypedDict

Path = str | os.PathLike[str]
Number = float | Decimal | Fraction | str


class Notice(UserWarning):
    """What was assumed, rounded or skipped in reading an instance."""


class ReadOptions(TypedDict, total=False):
    """The keywords that describe an instance and its rules. None is as good as leaving one out."""

    format: str | None
    columns: str | Mapping[str, str | int] | None
    no_edge: Number | None
    sheet: str | int | None
    name: str | None
    capacity: Number | None
    root: Hashable | Iterable[Hashable]
    demands: Path | float | Mapping[Any, Number] | Iterable[Number | None] | None
    decimals: int | None
    symmetrize: Literal["min", "max"] | None
    encoding: str | None
    decimal_mark: Literal["point", "comma"] | None
    max_feeders: int | Literal["min"] | Mapping[Any, int] | None
    max_degree: int | None
    cables: Path | Iterable[Any] | None
    no_crossings: bool | None
    zones: Path | Mapping[str, Any] | None
    clearance: Number | None


class SolveOptions(ReadOptions, total=False):
    """Those, and the keywords that steer the search."""

    algorithm: Literal["auto", "partition", "cut", "price", "heuristic"] | None
    seed: int | None
    time_limit: Number | None
    node_limit: int | None
    gap: Number | None
    checkpoint: Path | None
    checkpoint_every: Number | None
    output: Path | Iterable[Path] | None
    quiet: bool | None
    penalty: Literal["none", "classic", "cycle", "exact"] | None
    no_central_arc_rule: bool | None
    node_memory: int | None
    debug_tree: Path | None


_SWITCHES = {"no_crossings", "no_central_arc_rule", "quiet"}
_REPEATED = {"root", "output"}


def given(function: str, options: Mapping[str, Any], known: frozenset[str]) -> dict[str, Any]:
    """The keywords that are not None. Raises TypeError for one that is not known."""
    for key in options.keys() - known:
        raise TypeError(f"{function}() got an unexpected keyword argument '{key}'")
    return {
        key: list(value) if isinstance(value, Iterator) else value
        for key, value in options.items()
        if value is not None
    }


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def several(value: Any) -> list[Any]:
    """One value or many, as a list."""
    return [value] if is_path(value) or not isinstance(value, Iterable) else list(value)


def text(value: Any) -> str:
    """A value as it would be typed. A float has its shortest digits, and 8.0 is 8."""
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, Fraction):
        value = value.numerator if value.denominator == 1 else float(value)
    if isinstance(value, Real) and not isinstance(value, Integral):
        return str(value).removesuffix(".0")
    return str(value)


def encoded(word: str | os.PathLike[str]) -> bytes:
    result = os.fsencode(word)
    if b"\0" in result:
        raise ValueError(f"{word!r} has a null character")
    return result


def command_line(file: str, options: Mapping[str, Any]) -> list[bytes]:
    words = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if key in _SWITCHES:
            if value not in (True, False):
                raise ValueError(f"{key} is True or False, not {value!r}")
            words += [flag] if value else []
        elif key == "columns" and isinstance(value, Mapping):
            words.append(flag + "=" + ",".join(f"{role}={name}" for role, name in value.items()))
        elif key != "time_limit" or value != float("inf"):
            values = several(value) if key in _REPEATED else [value]
            words += [f"{flag}={text(item)}" for item in values or [""]]
    return [encoded(word) for word in [*words, "--", file]]


def warn(notices: Iterable[str]) -> None:
    """To be called by a public function, whose caller is then named."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)


def unscaled(number: int, decimals: int) -> float:
    """In the user's units, and an int if those are the solver's."""
    return float(Fraction(number, 10**decimals)) if decimals else number
