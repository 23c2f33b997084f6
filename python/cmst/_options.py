"""Keywords are the core's options. Its table says which there are, and judges their values."""

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal, TypedDict, TypeGuard

from . import _native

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
    layer: str | None
    name: str | None
    capacity: Number | None
    root: Hashable | Iterable[Hashable]
    #: A second file, or a data frame.
    roots: Path | Any
    demands: Path | float | Mapping[Any, Number] | Iterable[Number | None] | None
    decimals: int | None
    symmetrize: Literal["min", "max"] | None
    encoding: str | None
    decimal_mark: Literal["point", "comma"] | None
    crs: str | int | None
    strict: bool | None
    max_feeders: int | Literal["min"] | Mapping[Any, int] | None
    max_degree: int | None
    cables: Path | Iterable[Any] | None
    rated_power: Number | None
    power_factor: Number | None
    loss_price: Number | None
    no_crossings: bool | None
    #: A file, a data frame, or a dict with the keys "border" and "obstacles".
    zones: Path | Mapping[str, Any] | Any
    detours: bool | None
    clearance: Number | None
    feeder_cost: Number | None
    extra_length: Number | None
    opening_cost: Number | Mapping[Any, Number] | None
    max_roots: int | None
    #: A file, a data frame, a Result, or rows of from, to, rule, capacity and cost.
    links: Path | Iterable[Any] | Any
    max_length: Number | None
    max_feeder_length: Number | None
    min_feeder_load: Number | None
    balanced: bool | None
    rings: bool | None
    junctions: Literal["zero", "unlisted"] | None


class SolveOptions(ReadOptions, total=False):
    """Those, and the keywords that steer the search."""

    algorithm: Literal["auto", "partition", "cut", "price", "heuristic"] | None
    seed: int | None
    threads: int | None
    time_limit: Number | None
    total_time: Number | None
    work_limit: Number | None
    memory_limit: int | str | None
    alone: bool | None
    node_limit: int | None
    gap: Number | None
    target: Number | None
    cutoff: Number | None
    checkpoint: Path | None
    checkpoint_every: Number | None
    certificate: Path | None
    output: Path | Iterable[Path] | None
    quiet: bool | None
    stats: bool | None
    set: Mapping[str, bool | float | str] | str | Iterable[str] | None
    tree_format: Literal["edges", "parents", "groups"] | None
    penalty: Literal["none", "classic", "cycle", "exact"] | None
    no_central_arc_rule: bool | None
    node_memory: int | None
    debug_tree: Path | None


class VerifyOptions(ReadOptions, total=False):
    """The keywords of the instance, and those of `verify`."""

    as_drawn: bool | None
    tree_format: Literal["edges", "parents", "groups"] | None
    output: Path | Iterable[Path] | None


def given(function: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that are not None. Raises TypeError for one that the function does not have."""
    # Only the command prints, and a function always gives a result, so these two are no keywords.
    for key in options.keys() - (_native.keywords[function].keys() - {"json", "dry_run"}):
        raise TypeError(f"{function}() got an unexpected keyword argument '{key}'")
    return {
        key: list(value) if isinstance(value, Iterator) else value
        for key, value in options.items()
        if value is not None
    }


def is_path(value: object) -> TypeGuard[Path]:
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


def arguments(options: Mapping[str, Any], *functions: str) -> list[tuple[str, bytes]]:
    """Keywords of these functions as the core takes them: an option's name, and a value as text."""
    table = {key: kind for name in functions for key, kind in _native.keywords[name].items()}
    pairs = []
    for key, value in options.items():
        is_switch, repeats = table[key]
        if is_switch:
            if value not in (True, False):
                raise ValueError(f"{key} is True or False, not {value!r}")
            values: list[Any] = [bool(value)]
        elif isinstance(value, Mapping) and key in ("columns", "set"):
            values = [f"{name}={text(item)}" for name, item in value.items()]
            values = values if repeats else [",".join(values)]
        elif key in ("time_limit", "total_time", "work_limit") and value == float("inf"):
            values = []
        else:
            values = (several(value) or [""]) if repeats else [value]
        pairs += [(key.replace("_", "-"), encoded(text(item))) for item in values]
    return pairs


def warn(notices: Iterable[str]) -> None:
    """To be called by a public function, whose caller is then named."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)


def unscaled(number: int, decimals: int) -> float:
    """In the user's units, and an int if those are the solver's."""
    return float(Fraction(number, 10**decimals)) if decimals else number
