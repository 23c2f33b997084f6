"""What python/module.cpp defines."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

version: str

class Dataset:
    name: str
    reading: str
    labels: list[str]
    roots: int
    points: list[tuple[float, float]]
    demands: tuple[list[int], int]
    decimals: int
    rounded: bool
    notices: list[str]

class Report: ...

class Values:
    labels: list[str]
    roots: list[int]
    root_reason: str
    on_globe: bool
    demands: list[str]
    limits: list[tuple[int, str, str]]
    notices: list[str]

class Job:
    def __init__(self, arguments: list[bytes], needs_capacity: bool, /) -> None: ...
    def set_demands(self, table: str, /) -> None: ...
    def add_cable(self, name: str, capacity: str, price: str, /) -> None: ...
    def add_zone(self, name: str, border: bool, rings: list[list[list[float]]], /) -> None: ...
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
    def start_from(self, dataset: Dataset, edges: str, /) -> None: ...
    def start_near(self, parent: list[int], /) -> None: ...
    def solve(
        self,
        dataset: Dataset,
        tell: Callable[[str], None],
        show: Callable[[str], None] | None,
        watch: Callable[[float, int, int | None, int | None, float], bool] | None,
        main_thread: bool,
        /,
    ) -> tuple[Report, bool, BaseException | None]: ...

def render(dataset: Dataset, report: Report, format: str, /) -> str | None: ...
def load(path: bytes, /) -> bytes: ...
def save(path: bytes, dataset: Dataset, report: Report, /) -> None: ...
def write(path: bytes, text: str, /) -> None: ...
