"""One call from an instance to a result."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._assembly import Assembly, assemble
from ._files import Instance, assemble_file, file_of
from ._initial import start_from
from ._options import Number, Path, SolveOptions, given, is_path, unscaled, warn
from ._result import Result
from ._values import gather

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Progress:
    """Where a search stands. The fields are those of a Result."""

    seconds: float
    nodes: int
    lower_bound: float | None
    cost: float | None
    gap: float | None


def solve(
    instance: Instance | Path | Any = None,
    *,
    points: ArrayLike | Mapping[Any, Any] | None = None,
    lonlat: ArrayLike | Mapping[Any, Any] | None = None,
    costs: ArrayLike | Any = None,
    graph: Any = None,
    weight: str | None = None,
    labels: Iterable[Hashable] | None = None,
    max_load: Number | Mapping[Any, Number] | None = None,
    initial: Result | Path | Iterable[Any] | None = None,
    progress: bool | Callable[[Progress], object] | None = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """Finds the cheapest capacitated spanning tree, and proves it.

    The root is vertex 0 and demands are 1, unless they are given.

    Args:
        instance: What `read` returns, or anything that it takes.
        points: Rows of x and y. Beside costs or a graph they only place the vertices.
        lonlat: The same in degrees, for costs in metres.
        costs: A square matrix, dense or SciPy's sparse. Infinity stands for no edge.
        graph: A NetworkX graph. Nodes may have a `demand` and a `pos`.
        weight: The edges' attribute that is their cost; by default weight, cost or length.
        labels: What to call the vertices of points or costs, in place of their numbers.
        max_load: The most demand on each root, or a dict of that by root.
        initial: An earlier Result, also of points that have since moved; or a valid tree as a
            file, as edges or as parents.
        progress: True prints the command's table. A function gets each Progress, and stops the
            search by returning True.
        **options: The command's options with underscores: capacity, root, demands, decimals,
            max_feeders, max_degree, cables, no_crossings, zones, clearance, time_limit, gap (in
            percent), algorithm, seed, checkpoint, output and the others of SolveOptions.

    Raises:
        ValueError: For bad input, with a message that names the place and the cause.
        KeyboardInterrupt: At Ctrl-C. Its attribute `result` holds what was found.
    """
    stated = given("solve", options)
    if is_path(initial):
        stated["initial"], initial = initial, None
    shown = stated.get("quiet") is False or (bool(progress) and not callable(progress))
    stated.pop("quiet", None)
    assembly = build(instance, (points, lonlat, costs, graph, labels, weight), max_load, stated)
    warn(new_notices(assembly, instance))
    if initial is not None:
        start_from(initial, assembly, stated.get("tree_format"))

    said: list[str] = []

    def tell(message: str) -> None:
        said.append(message)
        if shown:
            _show(f"cmst: {message}\n")

    solved, error = assembly.job.solve(
        assembly.dataset,
        tell,
        _show if shown else None,
        _watcher(progress, assembly) if callable(progress) else None,
        threading.current_thread() is threading.main_thread(),
    )
    try:
        solved.write_outputs(said)
    except (OSError, ValueError) as failure:
        error = error or failure
    result = Result(assembly, solved, said)
    if error is not None:
        vars(error).setdefault("result", result)
        raise error
    if not solved.saved:
        warn(["the checkpoint was not saved: " + "; ".join(said)])
    return result


def build(
    instance: Any,
    values: tuple[Any, Any, Any, Any, Any, Any],
    max_load: Any,
    options: dict[str, Any],
    needs_capacity: bool = True,
) -> Assembly:
    """From a file, or else from points, lonlat, costs, graph, labels and weight."""
    if instance is None:
        return assemble(gather(*values), max_load, options, needs_capacity)
    if any(value is not None for value in (*values, max_load)):
        raise ValueError("a file has its own points, costs, labels and max_load")
    return assemble_file(file_of(instance), options, needs_capacity)


def new_notices(assembly: Assembly, instance: Any) -> list[str]:
    """Without those that `read` has given already."""
    known = instance.notices if isinstance(instance, Instance) else []
    return [notice for notice in assembly.notices if notice not in known]


def _show(text: str) -> None:
    if text:
        print(text, end="", file=sys.stderr, flush=True)


def _watcher(
    callback: Callable[[Progress], object], assembly: Assembly
) -> Callable[[float, int, int | None, int | None, float], bool]:
    decimals = assembly.dataset.decimals

    def watch(seconds: float, nodes: int, bound: int | None, cost: int | None, gap: float) -> bool:
        amounts = (None if n is None else unscaled(n, decimals) for n in (bound, cost))
        lower_bound, best = amounts
        answer = callback(
            Progress(seconds, nodes, lower_bound, best, None if cost is None else gap)
        )
        return answer is True or answer is np.True_

    return watch
