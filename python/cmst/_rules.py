"""Cables and zones that are Python values. The solver's readers judge what they hold."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _native
from ._options import arguments, encoded, is_path, text

_IS_BORDER = {"border": True, "borders": True, "obstacle": False, "obstacles": False}


def make_job(file: str, options: Mapping[str, Any], needs_capacity: bool = True) -> _native.Job:
    adders = {"cables": _add_cables, "zones": _add_zones}
    listed = {key: options[key] for key in adders if key in options and not is_path(options[key])}
    # "none" keeps a file's own from showing through an empty list.
    stated = arguments({**options, **dict.fromkeys(listed, "none")}, "solve", "verify")
    job = _native.Job(encoded(file), stated, needs_capacity)
    for key, values in listed.items():
        adders[key](job, values)
    return job


def _add_cables(job: _native.Job, cables: Any) -> None:
    if hasattr(cables, "columns"):
        cables = cables.to_dict("records")
    elif isinstance(cables, Mapping):
        cables = cables.items()
    for number, cable in enumerate(cables, 1):
        if isinstance(cable, Mapping):
            cable = [cable[key] for key in ("capacity", "price") if key in cable] + (
                [cable["name"]] if {"capacity", "price", "name"} <= cable.keys() else []
            )
        if is_path(cable) or not hasattr(cable, "__len__") or len(cable) not in (2, 3):
            raise ValueError(f"cable {number}: give its capacity, its price and perhaps a name")
        capacity, price, name = [*list(cable), number][:3]
        job.add_cable(str(name), text(capacity), text(price))


def _add_zones(job: _native.Job, zones: Any) -> None:
    if not isinstance(zones, Mapping) or not zones.keys() <= _IS_BORDER.keys():
        raise ValueError("zones is a path, or a dict with the keys 'border' and 'obstacles'")
    for key, shapes in zones.items():
        kind = key.removesuffix("s")
        for name, shape in _named(kind, shapes):
            for rings in _polygons(name, shape):
                job.add_zone(name, _IS_BORDER[key], [_corners(name, ring) for ring in rings])


def _geometry(shape: Any) -> Mapping[str, Any] | None:
    shape = getattr(shape, "__geo_interface__", shape)
    return shape if isinstance(shape, Mapping) and "coordinates" in shape else None


def _named(kind: str, shapes: Any) -> Iterator[tuple[str, Any]]:
    """One polygon, a list of them, or a dict of them by name."""
    if _geometry(shapes):
        yield kind, shapes
    elif isinstance(shapes, Mapping):
        yield from ((str(name), shape) for name, shape in shapes.items())
    elif shapes is not None:
        shapes = list(shapes)
        if shapes and not _geometry(shapes[0]) and np.asarray(shapes[0], object).ndim < 2:
            yield kind, shapes
        else:
            yield from ((f"{kind} {number}", shape) for number, shape in enumerate(shapes, 1))


def _polygons(name: str, shape: Any) -> Any:
    """Each is its outline, and then its holes."""
    geometry = _geometry(shape)
    if geometry is None:
        return [[shape]]
    if geometry.get("type") not in ("Polygon", "MultiPolygon"):
        raise ValueError(f"zones: the zone '{name}' is a {geometry.get('type')}, not a polygon")
    parts = geometry["coordinates"]
    polygons = [parts] if geometry["type"] == "Polygon" else parts
    return [[[corner[:2] for corner in ring] for ring in rings] or [[]] for rings in polygons]


def _corners(name: str, ring: Any) -> list[list[float]]:
    try:
        corners = np.asarray(ring, float)
    except (TypeError, ValueError):
        corners = np.empty(0)
    if corners.shape[1:] != (2,) or not np.isfinite(corners).all():
        raise ValueError(f"zones: the zone '{name}' needs two numbers for each corner")
    return [list(corner) for corner in corners.tolist()]
