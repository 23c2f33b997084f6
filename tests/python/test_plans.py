"""GeoDataFrames in several systems, and a result's frames and gradient."""

import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

cmst = pytest.importorskip("cmst")
geopandas = pytest.importorskip("geopandas")
pyproj = pytest.importorskip("pyproj")
shapely = pytest.importorskip("shapely")
pytestmark = pytest.mark.filterwarnings("ignore::cmst.Notice")

ROOT = Path(__file__).resolve().parents[2]
PLACES = np.array([(0, 0), (900, 100), (1700, 300), (-800, 200), (1600, 1100)]) + (4e5, 6e6)
NAMES = ["OSS", "A", "B", "C", "D"]
CABLES = [(1, 100), (3, 170)]


def frame(crs=25832):
    return geopandas.GeoDataFrame(
        {"name": NAMES}, geometry=shapely.points(PLACES), crs=25832
    ).to_crs(crs)


def wreck(crs=25832):
    box = shapely.box(400_300, 5_999_800, 400_500, 6_000_400)
    return geopandas.GeoDataFrame({"kind": ["obstacle"]}, geometry=[box], crs=25832).to_crs(crs)


def test_frames_convert_themselves_without_gdal(monkeypatch):
    monkeypatch.setenv("PATH", "")
    options = {"capacity": 3, "decimals": 1}
    cost = cmst.solve(frame(), zones=wreck(), **options).cost
    assert cost > cmst.solve(frame(), **options).cost
    lease = geopandas.GeoSeries([shapely.box(39e4, 599e4, 41e4, 601e4)], crs=25832).to_crs(3857)
    for zones in (wreck(4326), wreck(3035).geometry, {"border": lease, "obstacles": wreck(4326)}):
        assert cmst.solve(frame()[1:], roots=frame(4326)[:1], zones=zones, **options).cost == cost
    assert cmst.solve(points=frame().geometry, zones=wreck(4326), **options).cost == cost
    for crs in (4326, 3857, 4087):
        assert cmst.solve(frame(crs), zones=wreck(), **options).cost == pytest.approx(cost, 1e-3)


@pytest.mark.parametrize("crs", [25832, 4326, 3857, 4087])
def test_the_edges_come_back_in_the_sites_system(crs):
    result = cmst.solve(frame(crs), zones=wreck(), cables=CABLES)
    for own in (result, pickle.loads(pickle.dumps(result))):
        edges = own.to_geodataframe()
        assert edges.crs == crs
        assert list(zip(edges.parent, edges.child, strict=True)) == result.edges
        assert edges.cost.sum() == pytest.approx(result.cost)
        lines = edges.to_crs(25832).geometry
        assert np.allclose(lines.length, edges["length"], rtol=1e-3)
        ends = [PLACES[NAMES.index(child)] for child in edges.child]
        assert np.allclose([line.coords[-1] for line in lines], ends, rtol=0, atol=0.01)
        assert own.to_dataframe().equals(edges.drop(columns="geometry"))


def test_a_frame_keeps_the_callers_labels():
    result = cmst.solve(costs=[[0, 1, 5], [1, 0, 2], [5, 2, 0]], capacity=2)
    assert result.to_dataframe()[["parent", "child", "cost"]].values.tolist() == [
        [0, 1, 1],
        [1, 2, 2],
    ]
    assert result.gradient is None
    with pytest.raises(ValueError, match="needs coordinates"):
        result.to_geodataframe()


DATASHEET = [{"Voltage (kV)": 33, "Rating (A)": 480, "R (ohm/km)": 0.1, "Price (EUR/m)": 290}]


@pytest.mark.parametrize(
    ("crs", "step", "rules"),
    [
        (25832, 0.1, {"capacity": 3}),
        (25832, 0.1, {"cables": CABLES, "feeder_cost": 500, "extra_length": 30}),
        (25832, 0.1, {"cables": DATASHEET, "rated_power": 8, "loss_price": 3000}),
        (4326, 2e-6, {"cables": CABLES}),
        (3857, 0.2, {"cables": CABLES}),
    ],
)
def test_the_gradient_is_that_of_finite_differences(crs, step, rules):
    # The root is not in the first row, so that the orders of the input and the core differ.
    sites = frame(crs).iloc[::-1]
    places = shapely.get_coordinates(sites.geometry)

    def solve(at):
        points = geopandas.GeoSeries.from_xy(*at.T, crs=crs)
        return cmst.solve(points=points, root=4, zones=wreck(crs), decimals=5, **rules)

    result = solve(places)
    assert any(len(edge.route) > 2 for edge in result.edges)
    scale = np.abs(result.gradient).max()
    for index in np.ndindex(places.shape):
        move = np.zeros_like(places)
        move[index] = step
        slope = (solve(places + move).cost - solve(places - move).cost) / (2 * step)
        assert math.isclose(result.gradient[index], slope, abs_tol=1e-3 * scale)


def test_the_example_moves_a_substation_downhill():
    done = subprocess.run(
        [sys.executable, ROOT / "examples/move_substation.py"],
        env={"PYTHONPATH": str(Path(cmst.__file__).parents[1])},
        capture_output=True,
        text=True,
        check=True,
    )
    costs = [int(line.split()[-1]) for line in done.stdout.splitlines()]
    assert len(costs) > 1
    assert costs == sorted(set(costs), reverse=True)
