"""Instances from files and tables."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._assembly import Assembly
from ._cells import Table, columns_of, has, is_geometry, number_cells, table_of, typed
from ._loads import load_unit, summable
from ._options import Path, ReadOptions, encoded, given, is_path, several, unscaled, warn
from ._rules import make_job
from ._vertices import Vertices, goes_by_label, is_keyed, one_column, pairs_of

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack

_FILE_OPTIONS = ("demands", "cables", "zones", "roots", "links")


@dataclass(frozen=True)
class File:
    path: str
    # None while it is still to be read.
    content: bytes | Table | None
    options: Mapping[str, Any] = field(default_factory=dict)


class _Demands(dict[str, float]):
    """By label, with the name of the Series that they came from, which may state their unit."""

    name: Any = None


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """What `read` found. It may be solved many times, with other options each time.

    The lists have the roots first, and then the terminals in the file's order.
    """

    name: str
    labels: list[str]
    roots: list[str]
    #: Longitudes and latitudes if the costs are measured on the globe. None without coordinates.
    points: list[tuple[float, float]] | None
    demands: list[float]
    #: The format, columns, units and root.
    reading: str
    notices: list[str]
    _file: File
    #: None if neither the file nor a keyword gives one.
    capacity: float | None = None

    @cached_property
    def costs(self) -> NDArray[Any]:
        """The matrix of the edges' costs as the solver rounds them, in the order of `labels`.

        Infinity stands for no edge. With cables, an edge has the least cost under any load.
        """
        dataset = assemble_file(self._file, {}, needs_capacity=False).dataset
        scaled = np.empty((len(self.labels),) * 2, np.int64)
        dataset.fill_costs(scaled)
        if dataset.decimals == 0 and scaled.min() >= 0:
            return scaled
        return np.where(scaled < 0, np.inf, scaled / 10**dataset.decimals)

    def __repr__(self) -> str:
        terminals = len(self.labels) - len(self.roots)
        return f"<cmst.Instance {self.name}: {terminals} terminals; {self.reading}>"


def read(source: Path | Any, **options: Unpack[ReadOptions]) -> Instance:
    """Reads any file that the command reads, from a path, an open file or a data frame.

    The keywords are the command's options with underscores, and `solve` may add to them or replace
    them. Raises ValueError for bad input.
    """
    stated = given("read", options)
    file = file_of(source)
    content = _native.load(encoded(file.path)) if file.content is None else file.content
    assembly = assemble_file(File(file.path, content), dict(stated), needs_capacity=False)
    warn(assembly.notices)
    # The working directory may change before it is solved.
    for key in _FILE_OPTIONS:
        if is_path(stated.get(key)) and stated[key] != "none":
            stated[key] = os.path.abspath(stated[key])
    path = os.path.abspath(file.path) if is_path(source) else file.path
    dataset = assembly.dataset
    # The demands stay with their labels, even if another root is chosen later.
    demands = one_column(stated.get("demands"))
    if columns_of(demands) or (demands is not None and "junctions" in stated):
        stated["demands"] = copy.copy(demands)
    elif demands is not None and not is_path(demands):
        stated["demands"] = _Demands(zip(assembly.texts, demands_of(dataset), strict=True))
        stated["demands"].name = getattr(demands, "name", None)
    return Instance(
        name=dataset.name,
        labels=assembly.texts,
        roots=assembly.texts[: dataset.roots],
        points=dataset.points or None,
        demands=demands_of(dataset),
        reading=dataset.reading,
        notices=assembly.notices,
        _file=File(path, content, stated),
        capacity=unscaled(dataset.capacity, dataset.demands[1]) or None,
    )


def demands_of(dataset: _native.Dataset) -> list[float]:
    demands, decimals = dataset.demands
    return [unscaled(demand, decimals) for demand in demands]


def file_of(source: Any) -> File:
    if isinstance(source, Instance):
        return source._file
    if is_path(source):
        return File(os.fsdecode(source), None)
    frame = source.to_frame() if has(source, "to_frame") else source
    if is_geometry(source):
        frame = source.to_frame("geometry")
    columns = columns_of(frame)
    if has(source, "columns") and has(source, "to_csv") and len(columns) == 1:
        header = str(columns[0][0])
        # pandas was not told the file's delimiter, so the cells are still whole lines.
        if ";" in header or "\t" in header or len(header.split()) > 2:
            return File("table", source.to_csv(index=source.index.dtype.kind != "i").encode())
    if columns:
        return File("table", table_of(frame))
    if hasattr(source, "read"):
        name, content = getattr(source, "name", None), source.read()
        path = name if isinstance(name, str) else "stream"
        return File(path, content.encode() if isinstance(content, str) else content)
    if has(source, "to_csv"):
        raise ValueError("table: there are no columns")
    raise TypeError(
        f"a {type(source).__name__} is no file or table; for values, give points=, costs= or graph="
    )


def assemble_file(file: File, options: dict[str, Any], needs_capacity: bool = True) -> Assembly:
    options = {**file.options, **options}
    if is_keyed(options.get("max_feeders")):
        raise ValueError("a file gives its roots' own limits in a column max_feeders")
    if is_keyed(options.get("opening_cost")):
        raise ValueError("a file gives its roots' own opening costs in a column opening_cost")
    held = _native.Held()
    _doubt_row_numbers(file, options, held)
    if "demands" in options and not is_path(options["demands"]):
        _demand_table(file, options, held).hold(held, "demands")
    else:
        summable([], options, held)
    job, dataset = _read(file, options, needs_capacity, held)
    crs = file.content.crs if isinstance(file.content, Table) and "crs" not in options else ""
    return Assembly(job, dataset, [*dataset.labels], dataset.labels, dataset.notices, crs)


def _read(
    file: File, options: Mapping[str, Any], needs_capacity: bool, held: _native.Held
) -> tuple[_native.Job, _native.Dataset]:
    content = file.content
    if isinstance(content, Table):
        content.hold(held, "table")
        content = b""
    job = make_job(file.path, options, needs_capacity, held)
    return job, job.read_file(content)


def _vertices(
    file: File, options: Mapping[str, Any], held: _native.Held
) -> tuple[Vertices, _native.Dataset]:
    """By a first reading, which leaves out all that rests on the demands."""
    later = ("demands", "strict", "cables", "zones", "links", "junctions", "checkpoint")
    first = {key: value for key, value in options.items() if key not in later}
    _, dataset = _read(file, {**first, "cables": "none", "zones": "none"}, False, _native.Held())
    vertices, positions = Vertices([*dataset.labels], held=held), dataset.file_positions
    index = file.content.index if isinstance(file.content, Table) else None
    if index is not None and len(index) == len(positions) and dataset.points:
        vertices.index = [index[at] for at in positions]
    return vertices, dataset


def _demand_table(file: File, options: dict[str, Any], held: _native.Held) -> Table:
    """Takes the demands out of the options."""
    stated = one_column(options.pop("demands"))
    if columns_of(stated):
        return table_of(stated)
    if goes_by_label(stated):
        known = pairs_of("demands", stated, held)
    else:
        vertices, dataset = _vertices(file, options, held)
        roots, positions = list(range(dataset.roots)), dataset.file_positions
        # The terminals keep their order, so only a list that has the roots too is in doubt.
        if positions != sorted(positions) and np.size(stated) == len(positions):
            vertices.odd_order = "the roots come first, although they are not in the first rows"
        known = {vertices.labels[v]: load for v, load in vertices.demands(stated, roots).items()}
    amounts, unit = summable(list(known.values()), options, held), load_unit(stated)
    header = ["label", f"demand ({unit})" if unit else "demand"]
    return Table(header, [typed(known), number_cells(amounts)])


def _doubt_row_numbers(file: File, options: Mapping[str, Any], held: _native.Held) -> None:
    """Sites without labels are numbered from 1, but a frame's index mostly counts from 0."""
    table, demands = file.content, options.get("demands")
    keys = [*several(options.get("root")), *(demands if isinstance(demands, Mapping) else ())]
    if not isinstance(table, Table) or not any(isinstance(key, Integral) for key in keys):
        return
    vertices, dataset = _vertices(file, options, held)
    named = set(map(str, keys)) if "(label " not in dataset.reading else set()
    for label, row in zip(vertices.labels, vertices.index or [], strict=False):
        if label in named and label != str(row):
            held.doubt(
                f"the rows are numbered from 1 and not by the index, so vertex {label} is the row "
                f"with the index {row!r}",
                'give frame.rename_axis("label") to go by the index',
            )
            return
