"""Single values, columns and tables, whichever library made them."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native

Floats = NDArray[np.float64]
# As for files: below this share, a map's lengths count as true.
_HARMLESS_SCALE_ERROR = 0.005
# As the core's grid takes it: numbers, of which NaN is an empty cell, or texts with their types.
Column = NDArray[Any] | list[tuple[str, _native.CellType]]


def has(data: Any, attribute: str) -> bool:
    """Unlike hasattr, it is not misled by a pandas column or row of that name."""
    return hasattr(type(data), attribute)


def safe_text(value: Any) -> str:
    return str(value).encode(errors="backslashreplace").decode()


def plain(value: Any) -> Any:
    """None for NaN, pandas' NA and a masked entry. An array of no dimension is its value."""
    if value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return plain(value[()])
    return None if isinstance(value, float | np.floating) and value != value else value


def listed(column: Iterable[Any]) -> list[Any]:
    """Plain values. A float32 stays one, since 4.3 widens to 4.300000190734863."""
    if has(column, "to_numpy"):
        array = np.asarray(column)
        if array.dtype.kind == "f" and array.itemsize < 8:
            column = array
    if has(column, "to_pylist"):
        column = column.to_pylist()  # type: ignore[attr-defined]
    return [plain(value) for value in column]


def index_of(data: Any) -> list[Any] | None:
    """The index of a pandas Series or DataFrame."""
    return list(data.index.tolist()) if has(data, "iloc") else None


def columns_of(data: Any) -> list[tuple[Any, Any]]:
    """The named columns of a data frame or a structured array; none for anything else."""
    if has(data, "iloc"):
        return list(data.items()) if has(data, "columns") else []
    if isinstance(data, np.ndarray):
        return [(name, data[name]) for name in data.dtype.names or ()]
    names = getattr(data, "column_names", None) or getattr(data, "columns", ())
    return [(name, data[name]) for name in names]


def title(name: Any) -> str:
    """A column's name as one text, also if it has several levels."""
    levels = name if isinstance(name, tuple) else (name,)
    return " ".join(safe_text(level) for level in levels if level is not None).strip()


def field_names(rows: Any) -> list[str]:
    """What a table, or a list of named tuples, calls its columns; empty if it has no names."""
    if isinstance(rows, Sequence) and rows:
        return list(getattr(rows[0], "_fields", ()))
    return [title(name) for name, _ in columns_of(rows)]


def numbers(name: str, data: Any) -> NDArray[Any]:
    """A contiguous array of int64 or float64. Masked entries are infinity, and other gaps NaN."""
    try:
        columns = columns_of(data)
        for key, column in columns:
            if getattr(getattr(column, "dtype", None), "kind", None) in ("b", "m", "M"):
                raise TypeError(f"the column {key!r} is of the type {column.dtype}")
        if columns and isinstance(data, np.ndarray):
            data = np.ma.column_stack([column for _, column in columns])
        array = np.asarray(data)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"they are of the type {array.dtype}")
        if array.dtype.kind in "iu" and not np.ma.is_masked(data):
            if array.dtype == np.uint64:
                array = np.minimum(array, np.uint64(2**63 - 1))
            return np.ascontiguousarray(array, np.int64)
        try:
            floats = np.ascontiguousarray(array, np.float64)
        except TypeError:
            floats = np.array(listed(array.flat), np.float64).reshape(array.shape)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name}: these are not rows of real numbers: {error}") from None
    return np.where(data.mask, np.inf, floats) if np.ma.is_masked(data) else floats


def crs_of(shapes: Any) -> str:
    """The coordinate system of a GeoSeries or a GeoDataFrame; empty if there is none."""
    if not has(shapes, "to_crs") or shapes.crs is None:
        return ""
    crs = shapes.crs.sub_crs_list[0] if shapes.crs.is_compound else shapes.crs
    code = crs.to_authority("EPSG") or crs.to_authority("ESRI")
    return ":".join(code) if code else str(crs.to_wkt())


@dataclass(frozen=True)
class Table:
    """Typed cells, which the readers of files take as they take a sheet of a workbook."""

    header: list[str]
    columns: list[Column]
    index: list[Any] | None = None
    # For a GeoDataFrame of points: their column and system, the points, and their degrees.
    column: str = ""
    crs: str = ""
    points: Sequence[list[float]] = ()
    places: Sequence[list[float]] = ()
    distorts: bool = False
    notices: Sequence[str] = ()

    def hold(self, held: _native.Held, role: str) -> None:
        geometry = self.column, self.crs, self.points, self.places, self.distorts
        held.add_table(role, self.header, self.columns, *geometry)
        if self.crs:
            held.transform_by_geopandas()
        for notice in self.notices:
            held.notice(notice)


def typed(column: Any) -> Column:
    dtype = getattr(column, "dtype", None)
    is_plain = isinstance(dtype, np.dtype) and dtype in (np.float64, np.int64)
    if is_plain and not isinstance(column, np.ma.MaskedArray):
        return np.array(column)
    return [_cell(value) for value in listed(column)]


def number_cells(texts: Iterable[str]) -> Column:
    return [(text, _native.CellType.NUMBER) for text in texts]


def _cell(value: Any) -> tuple[str, _native.CellType]:
    kind = _native.CellType
    if isinstance(value, datetime.date | np.datetime64):
        return str(value), kind.DATE
    if isinstance(value, datetime.time | datetime.timedelta | np.timedelta64):
        return str(value), kind.TIME
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    text = "" if value is None else safe_text(value)
    return text, kind.NUMBER if isinstance(value, Number) else kind.TEXT


def table_of(frame: Any) -> Table:
    columns = columns_of(frame)
    index = index_of(frame)
    if index is not None and _index_is_data(frame):
        levels = enumerate(frame.index.names)
        columns = [(name, frame.index.get_level_values(at)) for at, name in levels] + columns
    sites, notices = _site_geometry(frame, columns)
    header, cells = [title(name) for name, _ in columns], [typed(column) for _, column in columns]
    if sites is None:
        return Table(header, cells, index)
    on_earth = sites.crs is not None and sites.crs.geodetic_crs is not None
    places = _xy(sites.to_crs(4326)) if on_earth else []
    distorts = on_earth and _distorts(sites.crs, places)
    geometry = title(sites.name), crs_of(sites), _xy(sites), places, distorts
    return Table(header, cells, index, *geometry, notices)


def _distorts(crs: Any, places: list[list[float]]) -> bool:
    """Whether it is no map at all, or one that stretches some direction at one of the places."""
    import pyproj  # GeoPandas needs it for any coordinate system.

    if not np.isfinite(places).all():
        return False
    if not crs.is_projected:
        return True
    factors = pyproj.Proj(crs).get_factors(*np.transpose(places))
    scales = np.array([factors.tissot_semimajor, factors.tissot_semiminor])
    return bool(np.abs(scales - 1).max() > _HARMLESS_SCALE_ERROR)


def _index_is_data(frame: Any) -> bool:
    """Integers without a name only count the rows, unless they are a matrix's shuffled labels."""
    rows, columns = frame.index, frame.columns
    if rows.name is not None or rows.dtype.kind != "i":
        return True
    if len(rows) != len(columns):
        return False
    above, beside = [title(name) for name in columns], [title(name) for name in rows]
    return above != beside and set(above) == set(beside)


def is_geometry(column: Any) -> bool:
    return str(getattr(column, "dtype", "")) == "geometry"


def _shapes(column: Any) -> Any:
    """As a GeoSeries. A plain frame, as from a merge, still has the system in its column."""
    import geopandas

    return geopandas.GeoSeries(column)


def _site_geometry(frame: Any, columns: list[tuple[Any, Any]]) -> tuple[Any, tuple[str, ...]]:
    """The column of points that places the sites, if any. Others are removed, with a notice."""
    shapes = [(name, _shapes(column)) for name, column in columns if is_geometry(column)]
    found = [
        (name, own) for name, own in shapes if {"Point", "MultiPoint"} & set(own.geom_type.dropna())
    ]
    if not found:
        return None, ()
    active = getattr(frame, "_geometry_column_name", None)
    (name, sites), *others = sorted(found, key=lambda column: column[0] != active)
    columns[:] = [column for column in columns if column[0] not in dict(others)]
    return sites, tuple(
        f"the geometry column {other!r} is not used, but {name!r}; set_geometry() chooses"
        for other, _ in others
    )


def _xy(points: Any) -> list[list[float]]:
    return list(points.bounds.to_numpy()[:, :2].tolist())
