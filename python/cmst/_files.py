"""Instances from files and tables."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._assembly import Assembly, by_label
from ._loads import summable
from ._options import Path, ReadOptions, encoded, given, is_path, unscaled, warn
from ._rules import make_job

if TYPE_CHECKING:
    from typing_extensions import Unpack

_FILE_OPTIONS = ("demands", "cables", "zones")


@dataclass(frozen=True)
class File:
    path: str
    # None while it is still to be read.
    content: bytes | None
    options: Mapping[str, Any] = field(default_factory=dict)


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

    def __repr__(self) -> str:
        terminals = len(self.labels) - len(self.roots)
        return f"<cmst.Instance {self.name}: {terminals} terminals; {self.reading}>"


def read(source: Path | Any, **options: Unpack[ReadOptions]) -> Instance:
    """Reads any file that the command reads, from a path, an open file or a pandas DataFrame.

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
    if "demands" in stated and not is_path(stated["demands"]):
        stated["demands"] = dict(zip(assembly.texts, demands_of(dataset), strict=True))
    return Instance(
        name=dataset.name,
        labels=assembly.texts,
        roots=assembly.texts[: dataset.roots],
        points=dataset.points or None,
        demands=demands_of(dataset),
        reading=dataset.reading,
        notices=assembly.notices,
        _file=File(path, content, stated),
    )


def demands_of(dataset: _native.Dataset) -> list[float]:
    demands, decimals = dataset.demands
    return [unscaled(demand, decimals) for demand in demands]


def file_of(source: Any) -> File:
    if isinstance(source, Instance):
        return source._file
    if is_path(source):
        return File(os.fsdecode(source), None)
    if hasattr(source, "to_csv"):
        named = source.index.name is not None or source.index.dtype.kind != "i"
        return File("table", source.to_csv(index=named).encode())
    if hasattr(source, "read"):
        name, content = getattr(source, "name", None), source.read()
        path = name if isinstance(name, str) else "stream"
        return File(path, content.encode() if isinstance(content, str) else content)
    raise TypeError(
        f"a {type(source).__name__} is no file or table; for values, give points=, costs= or graph="
    )


def assemble_file(file: File, options: dict[str, Any], needs_capacity: bool = True) -> Assembly:
    options = {**file.options, **options}
    if isinstance(options.get("max_feeders"), Mapping):
        raise ValueError("a file gives its roots' own limits in a column max_feeders")
    demands = None if is_path(options.get("demands")) else options.pop("demands", None)
    if demands is not None and not isinstance(demands, Mapping):
        order = make_job(file.path, options, False).read_file(file.content)
        labels = order.labels
        demands = by_label(demands, labels, labels[: order.roots])
    amounts, capacity, notices = summable(list((demands or {}).values()), options.get("capacity"))
    if capacity is not None:
        options["capacity"] = capacity
    job = make_job(file.path, options, needs_capacity)
    if demands is not None:
        table = io.StringIO()
        csv.writer(table).writerows([("label", "demand"), *zip(demands, amounts, strict=True)])
        job.set_demands(table.getvalue())
    dataset = job.read_file(file.content)
    labels = dataset.labels
    return Assembly(job, dataset, [*labels], labels, dataset.notices + notices)
