"""Roots, cables, zones and links that are Python values. The solver's readers judge them."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Number
from typing import Any

import numpy as np

from . import _native
from ._cells import (
    Floats,
    Table,
    columns_of,
    crs_of,
    field_names,
    is_geometry,
    listed,
    number_cells,
    table_of,
    typed,
)
from ._frames import is_geographic, polygon_table
from ._options import arguments, encoded, is_path, text
from ._vertices import is_keyed, pairs_of

_CABLE_KEYS = ["capacity", "price", "name"]
_LINK_KEYS = ["from", "to", "rule", "capacity", "cost"]
_IS_BORDER = {"border": True, "borders": True, "obstacle": False, "obstacles": False}


def make_job(
    name: str,
    options: Mapping[str, Any],
    needs_capacity: bool = True,
    held: _native.Held | None = None,
) -> _native.Job:
    held = held or _native.Held()
    options = dict(options)
    is_datasheet = not options.keys().isdisjoint(("rated_power", "power_factor", "loss_price"))
    hold_cables = _hold_datasheet if is_datasheet else _hold_cables
    for key, hold in (("cables", hold_cables), ("zones", _hold_zones)):
        if key in options and not is_path(options[key]):
            hold(held, options[key])
            options[key] = "none"  # A file's own must not show through an empty list.
    if "roots" in options and not is_path(options["roots"]):
        _hold_roots(held, options.pop("roots"))
    if "links" in options and not is_path(options["links"]):
        _hold_links(held, options.pop("links"))
    return _native.Job(encoded(name), arguments(options, "solve", "verify"), needs_capacity, held)


def _hold_roots(held: _native.Held, roots: Any) -> None:
    frame = roots.to_frame("geometry") if is_geometry(roots) else roots
    if not columns_of(frame):
        raise ValueError("roots is a file or a data frame of sites; root names roots by label")
    table_of(frame).hold(held, "roots")


def _hold_links(held: _native.Held, links: Any) -> None:
    if columns_of(links):
        return table_of(links).hold(held, "links")
    if hasattr(links, "edges"):  # A Result or a graph.
        edges = [*links.edges, *getattr(links, "closing_edges", ())]
        if not edges:
            raise ValueError("links: there are no edges to keep")
        links = [(edge[0], edge[1]) for edge in edges]
    elif isinstance(links, Mapping):
        if not links.keys() <= {"keep", "forbid"}:
            raise ValueError("links: a dict has the keys 'keep' and 'forbid', each with pairs")
        links = [(*pair, rule) for rule, pairs in links.items() for pair in pairs]
    if not isinstance(links, Iterable):
        raise ValueError("links is a path, a data frame, a Result, or rows of from, to and rule")
    if rows := [_link(number, link) for number, link in enumerate(links, 1)]:
        Table(_LINK_KEYS, [typed(column) for column in zip(*rows, strict=True)]).hold(held, "links")


def _link(number: int, link: Any) -> list[Any]:
    """A cell for each of _LINK_KEYS. A bare pair is kept."""
    if isinstance(link, Mapping):
        if unknown := [key for key in link if key not in _LINK_KEYS]:
            raise ValueError(f"link {number}: the keys are {_LINK_KEYS}, and not {unknown}")
        link = [link.get(key) for key in _LINK_KEYS]
    if is_path(link) or not hasattr(link, "__len__") or not 2 <= len(link) <= len(_LINK_KEYS):
        raise ValueError(
            f"link {number}: give its ends, its rule, and perhaps a capacity and a cost"
        )
    one, other, *rest = listed(link)
    rule, *amounts = [*(rest or ["keep"]), None, None][:3]
    return [one, other, rule, *(None if amount is None else text(amount) for amount in amounts)]


def _hold_datasheet(held: _native.Held, cables: Any) -> None:
    """A frame, or a dict for each row. The reader gets all columns, and knows their units."""
    if columns_of(cables):
        return table_of(cables).hold(held, "cables")
    if is_keyed(cables) or not cables or not all(isinstance(row, Mapping) for row in cables):
        return _hold_cables(held, cables)
    header = list(dict.fromkeys(key for row in cables for key in row))
    cells = [typed([row.get(key) for row in cables]) for key in header]
    Table([str(key) for key in header], cells).hold(held, "cables")


def _hold_cables(held: _native.Held, cables: Any) -> None:
    columns = dict(columns_of(cables))
    if {"capacity", "price"} <= columns.keys():
        cables = [
            dict(zip(columns, row, strict=True))
            for row in zip(*map(listed, columns.values()), strict=True)
        ]
    elif columns and not isinstance(cables, np.ndarray):
        return table_of(cables).hold(held, "cables")
    elif is_keyed(cables):
        cables = pairs_of("cables", cables, held).items()
    names = list(columns) or field_names(cables := list(cables))
    rows = [_cable(number, cable) for number, cable in enumerate(cables, 1)]
    if rows:
        _doubt_cables(held, next(iter(cables)), names, rows)
        capacities, prices, names = map(list, zip(*rows, strict=True))
        cells = [number_cells(capacities), number_cells(prices), typed(names)]
        Table(_CABLE_KEYS, cells).hold(held, "cables")


def _cable(number: int, cable: Any) -> tuple[str, str, str]:
    if isinstance(cable, Mapping):
        keys = _CABLE_KEYS if {"capacity", "price"} <= cable.keys() else []
        cable = [cable[key] for key in keys if key in cable]
    if is_path(cable) or not hasattr(cable, "__len__") or len(cable) not in (2, 3):
        raise ValueError(f"cable {number}: give its capacity, its price and perhaps a name")
    capacity, price, name = [*listed(cable), None][:3]
    return text(capacity), text(price), str(number if name is None else name)


def _doubt_cables(held: _native.Held, first: Any, names: list[str], rows: list[Any]) -> None:
    if isinstance(first, Mapping):
        if unused := [key for key in first if key not in _CABLE_KEYS]:
            held.notice(f"cables: only the capacity, price and name count, and not {unused}")
        return
    names = names or [str(key) for key in getattr(first, "keys", list)()]
    misplaced = any(
        key in name.lower() and at != place
        for place, key in enumerate(_CABLE_KEYS)
        for at, name in enumerate(names)
    )
    # A cable for a hundred terminals at a price of 3 is more likely one for 3 at a price of 100.
    swapped = not names and all(
        len(capacity.partition(".")[0]) > 2 and price.isdigit() and int(price) <= 30
        for capacity, price, _ in rows
    )
    if misplaced or (len(first) == 3 and isinstance(listed(first)[2], Number)) or swapped:
        capacity, price, name = rows[0]
        held.doubt(
            f"cables: rows go by position, so the first has the capacity {capacity}, "
            f"the price {price} and the name {name!r}",
            "give dicts with the keys capacity and price",
        )


def _hold_zones(held: _native.Held, zones: Any) -> None:
    if is_geographic(zones):
        _hold_system(held, zones)
        return polygon_table(zones).hold(held, "zones")
    if columns_of(zones):
        return table_of(zones).hold(held, "zones")
    if not isinstance(zones, Mapping) or not zones.keys() <= _IS_BORDER.keys():
        raise ValueError(
            "zones is a path, a GeoDataFrame, a table of corners, or a dict with the keys "
            "'border' and 'obstacles'"
        )
    if placed := [shapes for shapes in zones.values() if crs_of(shapes)]:
        _hold_system(held, placed[0])
        zones = {
            key: shapes.to_crs(placed[0].crs) if crs_of(shapes) else shapes
            for key, shapes in zones.items()
        }
    for key, shapes in zones.items():
        for name, shape in _named(key.removesuffix("s"), shapes):
            for rings in _polygons(name, shape):
                held.add_zone(name, _IS_BORDER[key], [_corners(name, ring, held) for ring in rings])


def _hold_system(held: _native.Held, zones: Any) -> None:
    held.zones_crs = crs_of(zones)
    held.transform_by_geopandas()


def _geometry(shape: Any) -> Mapping[str, Any] | None:
    shape = getattr(shape, "__geo_interface__", shape)
    return shape if isinstance(shape, Mapping) and "coordinates" in shape else None


def _named(kind: str, shapes: Any) -> Iterator[tuple[str, Any]]:
    """One polygon, a list of them, or a dict of them by name."""
    if is_geographic(shapes):
        shapes = list(shapes.geometry)
    if _geometry(shapes) or columns_of(shapes):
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


def _corners(name: str, ring: Any, held: _native.Held) -> list[list[float]]:
    try:
        corners: Floats = np.ma.filled(np.ma.asarray(ring, float), np.nan)
    except (TypeError, ValueError):
        corners = np.empty(0)
    if corners.shape[1:] != (2,) or not np.isfinite(corners).all():
        raise ValueError(f"zones: the zone '{name}' needs two numbers for each corner")
    for first in field_names(ring)[:1]:
        if {"y", "lat"} & set(_native.ColumnName(first).roles):
            held.doubt(
                f"zones: by position, {first!r} is taken as the x or longitude of {name!r}",
                "choose the columns in that order, or give .to_numpy()",
            )
    return [list(corner) for corner in corners.tolist()]
