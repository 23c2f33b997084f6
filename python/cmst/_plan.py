"""A result's cable schedule as a data frame, and the gradient of its cost."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._cells import Floats

_Point = tuple[float, float]
_LABEL_COLUMNS = ("root", "parent", "child")


@dataclass(frozen=True)
class Plan:
    """What the core knows of a tree beyond its JSON, in plain values that can be pickled."""

    #: The schedule's columns: each one's name, whether it holds numbers, and its unit.
    columns: list[tuple[str, bool, str]]
    rows: list[list[str]]
    routes: list[list[_Point]]
    #: The system of the routes and the slopes, and that of the input. Each may be empty.
    measured_in: str
    given_in: str
    #: For each vertex in the core's order; empty where the costs are stated.
    slopes: list[_Point]

    def frame(self, labels: Mapping[str, Any]) -> Any:
        """`labels` gives the caller's label for each of the core's."""
        import pandas

        def value(name: str, is_number: bool, cell: str) -> Any:
            return (
                json.loads(cell) if is_number else labels[cell] if name in _LABEL_COLUMNS else cell
            )

        frame = pandas.DataFrame(
            {
                name: [value(name, is_number, row[at]) for row in self.rows]
                for at, (name, is_number, _) in enumerate(self.columns)
            }
        )
        frame.attrs["units"] = {name: unit for name, _, unit in self.columns if unit}
        return frame

    def geographic_frame(self, labels: Mapping[str, Any]) -> Any:
        import geopandas
        import shapely

        lines = [shapely.LineString(route) for route in self.routes]
        table = self.frame(labels)
        frame = geopandas.GeoDataFrame(table, geometry=lines, crs=self.measured_in or None)
        frame = frame.to_crs(self.given_in) if self._is_converted() else frame
        frame.attrs.update(table.attrs)
        return frame

    def gradient(self, order: list[int], points: list[_Point]) -> Floats:
        """For the core's vertices in this order, which lie at these points."""
        slopes: Floats = np.array(self.slopes)[order]
        return self._by_given_system(slopes, points) if self._is_converted() else slopes

    def _is_converted(self) -> bool:
        """A map that distorts lengths is measured on the globe instead."""
        return bool(self.measured_in and self.given_in and self.measured_in != self.given_in)

    def _by_given_system(self, slopes: Floats, points: list[_Point]) -> Floats:
        """By the chain rule, with central differences of the projection."""
        import pyproj

        given = pyproj.CRS(self.given_in)
        step = 1e-5 if given.is_geographic else 1 / given.axis_info[0].unit_conversion_factor
        measure = pyproj.Transformer.from_crs(given, self.measured_in, always_xy=True).transform
        east, north = np.transpose(points)
        x, y = measure(east, north, direction="INVERSE")
        by_x = np.subtract(measure(x + step, y), measure(x - step, y))
        by_y = np.subtract(measure(x, y + step), measure(x, y - step))
        return np.stack([(slopes * moved.T).sum(axis=1) / (2 * step) for moved in (by_x, by_y)], 1)
