"""Coordinate systems of GeoPandas. Frames transform themselves, so none of this needs GDAL."""

from collections.abc import Sequence
from typing import Any

from ._cells import Table, has, table_of


def is_geographic(data: Any) -> bool:
    """Whether it is a GeoDataFrame or a GeoSeries."""
    return has(data, "to_crs")


def transform(points: Sequence[Sequence[float]], source: str, target: str) -> list[list[float]]:
    """The core calls this for roots and zones that are in another system than the sites."""
    import geopandas

    xs, ys = [x for x, _ in points], [y for _, y in points]
    moved = geopandas.GeoSeries.from_xy(xs, ys, crs=source).to_crs(target)
    return [[x, y] for x, y in zip(moved.x, moved.y, strict=True)]


def polygon_table(frame: Any) -> Table:
    """As a file with a column of WKT has them, so that the same rules find names and kinds."""
    import pandas

    shapes = frame.geometry
    if has(frame, "columns"):
        others = pandas.DataFrame(frame.drop(columns=shapes.name))
    else:
        others = pandas.DataFrame(index=frame.index)
    if others.index.name is None and others.index.dtype.kind != "i":
        others = others.rename_axis("label")
    others.insert(0, "WKT", shapes.to_wkt(rounding_precision=-1).fillna("POLYGON EMPTY"), True)
    return table_of(others)
