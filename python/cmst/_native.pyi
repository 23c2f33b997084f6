"""What python/module.cpp and python/values.cpp define."""

from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str
#: For each function its keywords, each with whether it is a switch and whether it takes a list.
keywords: dict[str, dict[str, tuple[bool, bool]]]

_Arguments = list[tuple[str, bytes]]
_Files = list[tuple[int, bytes, bytes]]

class Dataset:
    name: str
    reading: str
    labels: list[str]
    file_positions: list[int]
    roots: int
    points: list[tuple[float, float]]
    demands: tuple[list[int], int]
    capacity: int
    decimals: int
    rounded: bool
    notices: list[str]
    def fill_costs(self, costs: NDArray[np.int64], /) -> None: ...

class Result:
    saved: bool
    files: _Files
    def write_outputs(self, said: list[str], /) -> None: ...
    def save(self, path: bytes, said: list[str], /) -> None: ...
    def plan(self) -> tuple[Any, ...]:
        """The fields of a Plan."""
    def render(self, format: str, /) -> str | None: ...

class Values:
    labels: list[str]
    roots: list[int]
    root_reason: str
    on_globe: bool
    crs: str
    unit: str
    demands: list[str]
    demand_unit: str
    limits: list[tuple[int, str, str]]
    opening_costs: list[tuple[int, str]]

class CellType(Enum):
    TEXT = ...
    NUMBER = ...
    DATE = ...
    TIME = ...

class ColumnName:
    #: Those of `columns=` that the name fits, such as "x" or "lat".
    roles: list[str]
    may_be_load: bool
    length_unit: str
    load_unit: str
    def __init__(self, name: str, /) -> None: ...

class Held:
    zones_crs: str
    def add_table(
        self,
        role: str,
        header: list[str],
        columns: list[NDArray[Any] | list[tuple[str, CellType]]],
        column: str,
        crs: str,
        points: Sequence[list[float]],
        places: Sequence[list[float]],
        distorts: bool,
        /,
    ) -> None: ...
    def transform_by_geopandas(self) -> None: ...
    def add_zone(self, name: str, border: bool, rings: list[list[list[float]]], /) -> None: ...
    def notice(self, text: str, /) -> None: ...
    def guess(self, choice: str, remedy: str, /) -> None: ...
    def doubt(self, choice: str, remedy: str, /) -> None:
        """A guess that also gets a notice."""

class Job:
    def __init__(
        self, name: bytes, arguments: _Arguments, needs_capacity: bool, held: Held, /
    ) -> None: ...
    def read_file(self, content: bytes | None, /) -> Dataset: ...
    def read_values(
        self,
        values: Values,
        points: NDArray[np.float64] | None,
        floats: NDArray[np.float64] | None,
        integers: NDArray[np.int64] | None,
        ends: NDArray[np.int64] | None,
        /,
    ) -> Dataset: ...
    def start_from(self, dataset: Dataset, content: bytes, /) -> None: ...
    def export(self, dataset: Dataset, /) -> None: ...
    def start_near(self, parent: list[int], /) -> None: ...
    def solve(
        self,
        dataset: Dataset,
        tell: Callable[[str], None],
        show: Callable[[str], None] | None,
        watch: Callable[[float, int, int | None, int | None, float], bool] | None,
        main_thread: bool,
        /,
    ) -> tuple[Result, BaseException | None]: ...
    # These three return JSON and a text for people, and add their notices to `said`.
    def verify(
        self,
        dataset: Dataset,
        path: bytes,
        content: bytes | None,
        said: list[str],
        /,
    ) -> tuple[str, str]: ...
    def inspect(self, dataset: Dataset, said: list[str], /) -> tuple[str, str]: ...
    def status(
        self, checkpoint: bytes, dataset: Dataset | None, said: list[str], /
    ) -> tuple[str, str]: ...

def generate(arguments: _Arguments, /) -> str: ...
def names_root(text: str, /) -> bool: ...
def without_noise(digits: str, /) -> str: ...
def load(path: bytes, /) -> bytes: ...
def format_of(path: bytes, /) -> str: ...
def save(path: bytes, text: str, files: _Files, has_tree: bool, said: list[str], /) -> None: ...
