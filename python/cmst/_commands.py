"""The commands that do not search: verify, inspect, status, export and generate."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._files import Instance, read
from ._initial import as_file, start_from
from ._options import (
    Number,
    Path,
    ReadOptions,
    SolveOptions,
    VerifyOptions,
    arguments,
    encoded,
    given,
    is_path,
    warn,
)
from ._result import Result
from ._rules import make_job
from ._solve import build, new_notices

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


class Facts(Mapping[str, Any]):
    """What a command prints as JSON. Each key is also an attribute, and `str` gives the text."""

    def __init__(self, document: str, text: str) -> None:
        self._facts: dict[str, Any] = json.loads(document)
        self._text = text.rstrip()

    def __getitem__(self, key: str) -> Any:
        return self._facts[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._facts)

    def __len__(self) -> int:
        return len(self._facts)

    def __getattr__(self, key: str) -> Any:
        if key not in vars(self).get("_facts", ()):
            raise AttributeError(key)
        return self._facts[key]

    def __repr__(self) -> str:
        return self._text


class Verification(Facts):
    """The verdict on a tree, which is true if the tree is valid."""

    valid: bool
    #: None if the edges do not join all terminals to the roots.
    cost: float | None
    #: Each has a `kind`, a `message` and the labels of its `vertices`, as texts.
    violations: list[dict[str, Any]]

    def __bool__(self) -> bool:
        return self.valid


def verify(
    instance: Instance | Path | Any = None,
    tree: Result | Path | Iterable[Any] | None = None,
    *,
    points: ArrayLike | Mapping[Any, Any] | None = None,
    lonlat: ArrayLike | Mapping[Any, Any] | None = None,
    costs: ArrayLike | Any = None,
    graph: Any = None,
    weight: str | None = None,
    labels: Iterable[Hashable] | None = None,
    max_load: Number | Mapping[Any, Number] | None = None,
    **options: Unpack[VerifyOptions],
) -> Verification:
    """Checks a tree against an instance and its rules, which are given as for `solve`.

    The tree is a Result, a file, a NetworkX graph, a list of edges or of groups, or a parent for
    each vertex. A tree that is not valid raises no error: the verdict lists all its faults.
    """
    stated = given("verify", options)
    if tree is None:
        raise TypeError("verify() needs a tree")
    assembly = build(instance, (points, lonlat, costs, graph, labels, weight), max_load, stated)
    said = new_notices(assembly, instance)
    path, content = b"tree", None
    if isinstance(tree, Result):
        content = tree.to_text("json").encode()
    elif is_path(tree):
        path = encoded(tree)
    else:
        content = as_file("tree", tree, assembly.texts, stated.get("tree_format"))
    verdict = Verification(*assembly.job.verify(assembly.dataset, path, content, said))
    warn(said)
    return verdict


def inspect(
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
    **options: Unpack[SolveOptions],
) -> Facts:
    """Takes the arguments of `solve`, checks them, and says what was read and guessed.

    It does not search. It draws the sites to an output that ends in .svg, and writes no other file.
    """
    stated = given("inspect", options)
    if is_path(initial):
        stated["initial"], initial = initial, None
    values = (points, lonlat, costs, graph, labels, weight)
    assembly = build(instance, values, max_load, stated, needs_capacity=False)
    if initial is not None and not isinstance(initial, Result):
        start_from(initial, assembly, stated.get("tree_format"))
    said = new_notices(assembly, instance)
    facts = Facts(*assembly.job.inspect(assembly.dataset, said))
    warn(said)
    return facts


def status(
    checkpoint: Path,
    instance: Instance | Path | Any = None,
    *,
    points: ArrayLike | Mapping[Any, Any] | None = None,
    lonlat: ArrayLike | Mapping[Any, Any] | None = None,
    costs: ArrayLike | Any = None,
    graph: Any = None,
    weight: str | None = None,
    labels: Iterable[Hashable] | None = None,
    max_load: Number | Mapping[Any, Number] | None = None,
    output: Path | Iterable[Path] | None = None,
    **options: Unpack[ReadOptions],
) -> Facts:
    """Says where the search of a checkpoint stands, also while it runs.

    `output` gets the best tree so far. That takes the instance, which is given as for `solve`
    unless the search read it from a file that is still in its place.
    """
    stated = given("status", {**options, "output": output})
    stem, extension = os.path.splitext(os.fsdecode(checkpoint))
    if extension.lower() == ".csv" and os.path.isdir(stem + ".runs"):
        raise ValueError(
            f"{stem}{extension} is the table of a batch, not a checkpoint; batch() returns its "
            "rows, and the command `cmst status` shows where its runs stand"
        )
    values = (points, lonlat, costs, graph, labels, weight)
    if all(value is None for value in (instance, *values)):
        job, dataset = make_job("checkpoint", stated), None
    else:
        assembly = build(instance, values, max_load, stated)
        job, dataset = assembly.job, assembly.dataset
    said: list[str] = []
    facts = Facts(*job.status(encoded(checkpoint), dataset, said))
    warn(said)
    return facts


def export(
    instance: Instance | Path | Any = None,
    output: Path | Iterable[Path] | None = None,
    *,
    points: ArrayLike | Mapping[Any, Any] | None = None,
    lonlat: ArrayLike | Mapping[Any, Any] | None = None,
    costs: ArrayLike | Any = None,
    graph: Any = None,
    weight: str | None = None,
    labels: Iterable[Hashable] | None = None,
    **options: Unpack[ReadOptions],
) -> None:
    """Writes an instance, which is given as for `solve`, for another program.

    A .vrp file holds its matrix and its demands as whole numbers. An .lp or .mps file holds a flow
    model for a MIP solver. None of them holds rules, so an instance that has one is refused.
    """
    stated = given("export", {**options, "output": output})
    assembly = build(instance, (points, lonlat, costs, graph, labels, weight), None, stated)
    warn(new_notices(assembly, instance))
    assembly.job.export(assembly.dataset)


def generate(
    family: Literal["tc", "te", "cm"] | None = None,
    terminals: int | None = None,
    *,
    capacity: int | None = None,
    seed: int | None = None,
    coordinates: bool | None = None,
    output: Path | None = None,
) -> Instance:
    """A random instance in the manner of OR-Library. `output` gets it as a file in that format.

    The family tc has the root at the centre and te, the default, at a corner; cm has random costs
    and demands. There are 40 terminals by default. The same seed gives the same instance.
    With `coordinates`, tc and te keep their points, and the file is in TSPLIB's format.
    """
    recipe = dict(family=family, terminals=terminals, capacity=capacity, seed=seed, output=output)
    recipe["coordinates"] = coordinates
    return read(io.StringIO(_native.generate(arguments(given("generate", recipe), "generate"))))
