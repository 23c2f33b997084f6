"""Values of pandas, GeoPandas and their kin: each gets its right cost, a notice or a refusal."""

import io
import json
import pickle
import warnings
from collections import namedtuple
from pathlib import Path

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from scipy import sparse

import cmst

FILES = Path(__file__).resolve().parents[1] / "io/misread-files"
TABLE = pd.read_csv(FILES / "eight-turbines.csv")
DEGREES = pd.read_csv(FILES / "mercator-beside-degrees.csv")[["Longitude", "Latitude"]]
SITES = TABLE[["x", "y"]]
XY = SITES.to_numpy()
NAMES = list(TABLE.name)
MATRIX = pd.DataFrame(np.hypot(*(XY[:, None] - XY).T).round(), NAMES, NAMES)
LOADS = pd.Series([0, 1, 2, 1, 2, 1, 1, 2, 1])
ROOT_LAST = [*range(1, 9), 0]
PLACES = gpd.GeoDataFrame(TABLE[["name"]], geometry=gpd.points_from_xy(*DEGREES.T.values), crs=4326)
MAP = gpd.GeoDataFrame(TABLE[["name"]], geometry=gpd.points_from_xy(*XY.T), crs=32631)
ROCK = gpd.GeoSeries([shapely.box(*(XY[0] + 90), *(XY[0] + 95))], crs=32631)
# The optima, by a separate exact program: on the map, on the globe, with LOADS, and with CABLES.
PLANE, GLOBE, LOADED, CABLED = 9949, 9961, 10305, 2060959
CABLES = pd.DataFrame({"capacity": [2, 3], "price": [200, 290]})


def solve(*instance, **keywords):
    """The result, and the texts of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = cmst.solve(*instance, **{"capacity": 3, "decimals": 0, **keywords})
    return result, [str(warning.message) for warning in caught]


def graph(order=range(9), first=0, **attributes):
    made = nx.Graph()
    made.add_nodes_from(
        (v + first, {key: own[v] for key, own in attributes.items()}) for v in order
    )
    edges = nx.from_numpy_array(MATRIX.to_numpy()).edges(data=True)
    made.add_edges_from((u + first, v + first, data) for u, v, data in edges)
    return made


def with_centroids(frame):
    return frame.assign(centre=frame.geometry.scale(2, 2, origin=(0, 0)))[["centre", *frame]]


READ = {
    "a frame in Web Mercator": (dict(instance=PLACES.to_crs(3857)), GLOBE),
    "a map of the world": (dict(instance=PLACES.to_crs(4087)), GLOBE),
    "a map of another place": (dict(instance=PLACES.to_crs(2263)), GLOBE),
    "a frame in grads": (dict(instance=PLACES.to_crs(4807)), GLOBE),
    "geometry in a plain frame": (dict(instance=pd.DataFrame(PLACES.to_crs(3857))), GLOBE),
    "multipoints of one point": (
        dict(
            instance=PLACES.set_geometry(
                shapely.multipoints(PLACES.geometry, indices=range(9)), crs=4326
            ).to_crs(3857)
        ),
        GLOBE,
    ),
    "a frame in ED50": (dict(instance=PLACES.set_crs(4230, allow_override=True)), GLOBE),
    "a system without a code": (dict(instance=PLACES.to_crs("+proj=merc +lon_0=9")), GLOBE),
    "a system with heights": (dict(instance=PLACES.set_crs(9518, allow_override=True)), GLOBE),
    "only a geometry column": (dict(instance=PLACES[["geometry"]]), GLOBE),
    "a GeoSeries": (dict(instance=PLACES.geometry.rename(None)), GLOBE),
    "a GeoSeries as points": (dict(points=PLACES.geometry.to_crs(3857)), GLOBE),
    "a GeoDataFrame as points": (dict(points=PLACES), GLOBE),
    "Shapely's points with heights": (dict(points=list(MAP.force_3d(5))), PLANE),
    "the active geometry is the second": (dict(instance=with_centroids(MAP)), PLANE),
    "x and y beside degrees": (dict(instance=PLACES.join(SITES)), PLANE),
    "the geometry, by choice": (
        dict(instance=PLACES.join(SITES * 1.5), columns="x=geometry,y=geometry"),
        GLOBE,
    ),
    "degrees beside a map": (dict(instance=PLACES.to_crs(3857).join(DEGREES)), GLOBE),
    "x and y of the geometry": (
        dict(instance=PLACES.to_crs(3857).join(PLACES.to_crs(3857).get_coordinates())),
        GLOBE,
    ),
    "zones in the sites' system": (dict(instance=MAP, zones={"obstacles": ROCK.to_frame()}), PLANE),
    "lines that pandas did not split": (
        dict(instance=pd.read_csv(io.StringIO(TABLE.to_csv(sep=";", index=False)))),
        PLANE,
    ),
    "nullable columns": (dict(instance=TABLE.convert_dtypes()), PLANE),
    "columns of texts": (dict(instance=TABLE.astype(str)), PLANE),
    "categories": (dict(instance=TABLE.astype("category")), PLANE),
    "dates and flags": (
        dict(instance=TABLE.assign(built=pd.Timestamp(2020, 1, 2), root=TABLE.index == 0)[::-1]),
        PLANE,
    ),
    "an index of two levels": (
        dict(instance=TABLE.assign(farm="F").set_index(["farm", "name"])),
        PLANE,
    ),
    "a header of two levels": (
        dict(instance=TABLE.set_axis([("site", "name"), ("utm", "x"), ("utm", "y")], axis=1)),
        PLANE,
    ),
    "a structured array": (dict(instance=TABLE.to_records(index=False)), PLANE),
    "structured points": (dict(points=SITES.to_records(index=False)), PLANE),
    "a root by the index of names": (
        dict(points=TABLE.set_index("name")[::-1], root=NAMES[0], demands=LOADS.set_axis(NAMES)),
        LOADED,
    ),
    "a root by a mask": (dict(points=XY[ROOT_LAST], root=np.array(ROOT_LAST) == 0), PLANE),
    "columns of one shuffled frame": (
        dict(points=SITES[::-1], labels=SITES.index[::-1], demands=LOADS[::-1]),
        LOADED,
    ),
    "float32 demands": (
        dict(points=XY, demands=pd.Series([4.3] * 8, dtype="f4"), capacity=12.9),
        PLANE,
    ),
    "widened float32 demands": (
        dict(points=XY, demands=np.full(8, 4.3, "f4").tolist(), capacity=np.float32(12.9)),
        PLANE,
    ),
    "computed float32 demands": (
        dict(points=XY, demands=np.full(8, 2 / 3, "f4"), capacity=2),
        PLANE,
    ),
    "a float32 column": (dict(instance=TABLE.assign(demand=np.float32(4.3)), capacity=12.9), PLANE),
    "NA as the root's demand": (
        dict(points=XY, demands=LOADS.astype("Int64").mask(LOADS == 0)),
        LOADED,
    ),
    "a masked root's demand": (dict(points=XY, demands=np.ma.masked_equal(LOADS, 0)), LOADED),
    "a frame of demands": (
        dict(instance=TABLE, demands=TABLE[["name"]].assign(load=LOADS)),
        LOADED,
    ),
    "one column of demands": (dict(points=XY, demands=LOADS.to_frame()), LOADED),
    "noise in a limit": (
        dict(points=XY, demands=0.1, capacity=0.3, max_load=0.7999999999999999),
        PLANE,
    ),
    "a limit only in the root's row": (
        dict(points=XY, max_load=pd.Series([8], dtype=float).reindex(range(9))),
        PLANE,
    ),
    "columns in another order than rows": (dict(costs=MATRIX[NAMES[::-1]]), PLANE),
    "a header of texts above numbers": (
        dict(costs=MATRIX.set_axis(range(10, 19)).set_axis(map(str, range(10, 19)), axis=1)),
        PLANE,
    ),
    "a table of costs with shuffled rows": (
        dict(instance=pd.DataFrame(MATRIX.to_numpy()).iloc[ROOT_LAST], root=0),
        PLANE,
    ),
    "NA for no edge": (dict(costs=MATRIX.astype("Int64").mask(MATRIX > 3000)), PLANE),
    "cables as a frame": (dict(points=XY, cables=CABLES[["price", "capacity"]]), CABLED),
    "cables as a Series": (dict(points=XY, cables=CABLES.set_index("capacity").price), CABLED),
    "cables in other units": (
        dict(
            points=SITES.set_axis(["x (m)", "y (m)"], axis=1),
            demands=pd.Series([1000] * 8, name="Load (kW)"),
            cables=pd.DataFrame({"Capacity (MW)": [2, 3], "Price (EUR/km)": [200e3, 290e3]}),
            capacity=None,
        ),
        CABLED,
    ),
}

Cable = namedtuple("Cable", "price capacity")
DOUBTED = {
    "latitude first": (dict(lonlat=DEGREES[["Latitude", "Longitude"]]), "'Latitude' is taken as"),
    "latitude first in tuples": (
        dict(lonlat=list(DEGREES[["Latitude", "Longitude"]].itertuples(index=False))),
        "'Latitude' is taken as",
    ),
    "degrees as points": (dict(points=DEGREES), "give lonlat="),
    "degrees without names": (dict(points=DEGREES.to_numpy()), "degrees"),
    "y first": (dict(points=SITES[["y", "x"]]), "'y' is taken as x"),
    "a column that is no coordinate": (dict(points=SITES.assign(id=range(9))[["id", "x"]]), "'id'"),
    "an index that is not the position": (dict(points=SITES[::-1], root=0), "with the index 8"),
    "a root that the index names": (dict(points=TABLE.set_index("name")[::-1]), "the index marks"),
    "a root that a label names": (dict(costs=MATRIX.iloc[::-1, ::-1]), "its label marks"),
    "a root that an attribute marks": (
        dict(graph=graph(root=LOADS.to_numpy() == 2)),
        "'root' marks",
    ),
    "a root by row number": (dict(instance=SITES, root=4), "the row with the index 3"),
    "demands that were sorted": (
        dict(
            instance=SITES.assign(id=range(100, 109)),
            demands=LOADS.set_axis(range(100, 109)).sort_values(),
        ),
        "their index",
    ),
    "demands in the rows' order": (
        dict(instance=TABLE.iloc[ROOT_LAST], root=NAMES[0], demands=LOADS[ROOT_LAST]),
        "their index",
    ),
    "a list in the rows' order": (
        dict(instance=TABLE.iloc[ROOT_LAST], root=NAMES[0], demands=list(LOADS[ROOT_LAST])),
        "the roots come first",
    ),
    "an index that repeats": (
        dict(costs=MATRIX, demands=pd.Series(1, [*NAMES[1:], NAMES[1]])),
        "the index repeats",
    ),
    "labels in another order": (dict(points=SITES, labels=TABLE.name[::-1]), "labels: the values"),
    "labels in a set": (dict(points=XY, labels=set(range(9))), "no order"),
    "labels against a matrix's": (dict(costs=MATRIX, labels=NAMES[::-1], root=NAMES[0]), "rename"),
    "points against a matrix": (
        dict(costs=MATRIX, points=SITES.set_axis(NAMES)[::-1]),
        "their index",
    ),
    "nodes as they were added": (dict(graph=graph(ROOT_LAST, 1)), "the root is 2"),
    "demands for such nodes": (
        dict(graph=graph(ROOT_LAST, 1), root=1, demands=list(LOADS)),
        "added",
    ),
    "a load by another name": (dict(graph=graph(load=LOADS)), "'load'"),
    "two attributes of cost": (
        dict(graph=nx.Graph((u, v, {"weight": 1, "length": 7}) for u, v in graph().edges)),
        "not its 'length'",
    ),
    "an entry that is stored twice": (
        dict(costs=sparse.coo_array(([1, 1], ([0, 0], [1, 1])), shape=(2, 2))),
        "summed",
    ),
    "cables as area, capacity, price": (
        dict(points=XY, cables=np.array([[95, 2, 200], [240, 3, 290]])),
        "the capacity 95",
    ),
    "cables as price, capacity": (dict(points=XY, cables=[(200, 2), (290, 3)]), "the capacity 200"),
    "cables with other fields": (dict(points=XY, cables=[Cable(5, 3)]), "the capacity 5"),
    "corners with y first": (
        dict(points=XY[:, ::-1], zones={"obstacles": ROCK.get_coordinates()[["y", "x"]]}),
        "'y' is taken",
    ),
    "degrees that the geometry has left": (
        dict(instance=PLACES.join(DEGREES[::-1].reset_index(drop=True))),
        "the geometry differs",
    ),
}

REFUSED = {
    "points on a map of the world": (dict(points=PLACES.geometry.to_crs(4087)), "distorts"),
    "x and y off scale": (dict(instance=PLACES.join(SITES * 1.5)), "x=geometry,y=geometry"),
    "polygons as points": (dict(points=MAP.buffer(5)), "not a Polygon"),
    "a site without geometry": (dict(instance=MAP.assign(geometry=MAP.geometry[:8])), "row 9"),
    "two units": (dict(points=SITES.set_axis(["x (m)", "y (km)"], axis=1)), "different units"),
    "dates as demands": (dict(instance=TABLE.assign(demand=pd.Timestamp(2020, 1, 2))), "date"),
    "flags as a coordinate": (dict(points=SITES.assign(y=True)), "'y' is of the type bool"),
    "a terminal's demand of NA": (
        dict(points=XY, demands=LOADS.astype("Int64").mask(LOADS == 2)),
        "the demand of '2' is missing",
    ),
    "a root of True": (dict(points=XY, root=True), "True or False for each vertex"),
    "rows without a column": (
        dict(costs=MATRIX.rename({NAMES[1]: "Z"})),
        "no column is called 'Z'",
    ),
    "a whole table as points": (dict(points=SITES.assign(load=1)), "first argument"),
}


@pytest.mark.parametrize("keywords, cost", READ.values(), ids=READ)
def test_it_is_read(keywords, cost):
    result, notices = solve(**keywords)
    assert (result.status, result.cost) == ("optimal", cost)
    assert not [notice for notice in notices if "by position" in notice]


@pytest.mark.parametrize("keywords, finding", DOUBTED.values(), ids=DOUBTED)
def test_it_gets_a_notice_and_is_refused_if_strict(keywords, finding):
    result, notices = solve(**keywords)
    assert [notice for notice in notices if finding in notice], notices
    assert result.guesses
    with pytest.raises(ValueError, match="strict"):
        solve(**keywords, strict=True)


@pytest.mark.parametrize("keywords, cause", REFUSED.values(), ids=REFUSED)
def test_it_is_refused(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        solve(**keywords)


def test_positions_count_where_an_index_disagrees():
    by_frame, _ = solve(points=SITES[::-1], root=0, demands=LOADS.set_axis(range(20, 11, -1)))
    by_array, notices = solve(points=XY[::-1], root=0, demands=list(LOADS), strict=True)
    assert (by_frame.cost, by_frame.edges, notices) == (by_array.cost, by_array.edges, [])


def test_the_first_label_is_only_a_guess_at_the_root():
    sites = dict(zip("abc", XY, strict=False))
    result, notices = solve(points=sites)
    assert (len(result.guesses), notices) == (1, [])
    assert not solve(points=sites, root="a", strict=True)[0].guesses


@pytest.mark.parametrize("keyword", ["instance", "points"])
@pytest.mark.parametrize("code", [32631, 2263, 4230])
def test_geojson_keeps_the_frames_system(keyword, code, tmp_path):
    sites = PLACES.translate(-81.5, -12.8) if code == 2263 else PLACES.geometry
    sites = sites.to_crs(code)
    solve(**{keyword: sites}, output=tmp_path / "tree.geojson")
    saved = gpd.read_file(tmp_path / "tree.geojson")
    assert saved.crs.to_epsg() == code
    assert np.allclose(saved.total_bounds, sites.total_bounds, rtol=1e-9)


@pytest.mark.filterwarnings("ignore::cmst.Notice")
def test_an_instance_keeps_the_frame_as_it_was_read():
    frame = MAP.assign(demand=LOADS.astype(float))
    instance = cmst.read(frame)
    frame.loc[1:, "demand"] = 1.0
    for copy in (instance, pickle.loads(pickle.dumps(instance))):
        result, _ = solve(copy)
        assert result.cost == LOADED
        assert "32631" in json.dumps(json.loads(result.to_text("geojson"))["crs"])


def test_each_form_of_a_tree_is_verified():
    result, _ = solve(points=XY)
    frame = pd.DataFrame(edge.as_dict() for edge in result.edges)
    for tree in (
        frame[["cost", "child", "parent"]],
        {child: parent for parent, child in result.edges},
        result.to_networkx().edges,
        np.array(result.parent, float),
        pd.Series(result.parent, dtype="Int64").mask(lambda parent: parent < 0),
    ):
        verdict = cmst.verify(tree=tree, points=XY, capacity=3, decimals=0)
        assert (verdict.valid, verdict.cost) == (True, PLANE)
