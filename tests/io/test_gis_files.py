"""GeoPackages and shapefiles in, and layers and drawings out. The GDAL inside GeoPandas, which is
not the one that cmst runs, writes the inputs and reads the outputs back."""

import os
import shutil
import sys
import zipfile
from decimal import Decimal

import pytest
from running import ROOT, cmst, refusal, solved

geopandas = pytest.importorskip("geopandas")
shapely = pytest.importorskip("shapely")
pytestmark = pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed")

EAST, NORTH = 400_000, 6_000_000
TURBINES = {"Å1": (900, 100), '=B"2': (1700, 300), "2020-01-02": (-800, 200), "007": (1600, 1100)}
OPTIONS = ("-Q", "3", "--decimals", "1")


def sites(places, crs=25832, **columns):
    points = [shapely.Point(EAST + x, NORTH + y) for x, y in places.values()]
    frame = geopandas.GeoDataFrame({"name": list(places), **columns}, geometry=points, crs=25832)
    return frame.to_crs(crs)


def wreck(crs=25832):
    box = shapely.box(EAST + 300, NORTH - 200, EAST + 500, NORTH + 400)
    return geopandas.GeoDataFrame({"name": ["wreck"]}, geometry=[box], crs=25832).to_crs(crs)


@pytest.fixture(scope="module")
def cost(tmp_path_factory):
    """By plain tables, which need no GDAL."""
    folder = tmp_path_factory.mktemp("plain")
    rows = [f"T{at},{x},{y}" for at, (x, y) in enumerate(TURBINES.values())]
    (folder / "farm.csv").write_text("\n".join(["name,x,y", "OSS,0,0", *rows]))
    corners = "zone,kind,x,y\nw,obstacle,300,-200\nw,,500,-200\nw,,500,400\nw,,300,400\n"
    (folder / "zones.csv").write_text(corners)
    found = solved(folder / "farm.csv", "--zones", folder / "zones.csv", *OPTIONS)["cost"]
    assert found > solved(folder / "farm.csv", *OPTIONS)["cost"]
    return found


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sites(TURBINES).to_file("study.gpkg", layer="turbines")
    sites({"OSS": (0, 0)}, 4326).to_file("study.gpkg", layer="substations")
    wreck(3035).to_file("study.gpkg", layer="exclusions")
    return ("study.gpkg", "--zones", "study.gpkg", *OPTIONS)


def test_the_layers_of_a_geopackage_may_each_have_a_system(study, cost):
    result = solved(*study, "--strict")
    assert (result["cost"], result["roots"]) == (cost, ["OSS"])
    assert {edge["child"] for edge in result["edges"]} == set(TURBINES)


def test_roots_and_zones_come_from_files_of_any_format(study, cost):
    sites(TURBINES).to_file("turbines.shp")
    sites({"OSS": (0, 0)}, 23032, max_feeder=[2]).to_file("oss.shp")
    wreck(4326).to_file("wreck.geojson", RFC7946="YES", COORDINATE_PRECISION=12)
    result = solved("turbines.shp", "--roots", "oss.shp", "--zones", "wreck.geojson", *OPTIONS)
    # Two versions of PROJ may take different ways from ED50.
    assert abs(result["cost"] - cost) < 5
    assert result["rules"]["root_limits"]

    with zipfile.ZipFile("turbines.zip", "w") as archive:
        for part in ("shp", "shx", "dbf", "prj", "cpg"):
            archive.write(f"turbines.{part}")
    others = ("--roots", "study.gpkg:substations", "--zones", "study.gpkg:exclusions")
    assert solved("turbines.zip", *others, *OPTIONS)["cost"] == cost


def test_a_file_of_roots_replaces_those_of_the_first(tmp_path):
    (tmp_path / "a.csv").write_text("name,type,x,y\nold,substation,0,0\nA,,10,0\nB,,20,0\n")
    (tmp_path / "b.csv").write_text("x,y,opening_cost\n30,0,1\n11,0,100\n")
    result = solved(tmp_path / "a.csv", "--roots", tmp_path / "b.csv", "-Q", "2")
    assert (result["cost"], result["terminals"], result["roots"]) == (21, 2, ["1", "2"])
    assert any("left out: 'old'" in notice for notice in result["notices"])

    (tmp_path / "b.csv").write_text("name,lon,lat\nS,7.5,54.1\n")
    assert "name its system with --crs" in refusal(
        tmp_path / "a.csv", "--roots", tmp_path / "b.csv", "-Q", "2"
    )
    (tmp_path / "b.csv").write_text("name,x,y\nA,50,50\n")
    assert "'A' is a terminal here" in refusal(
        tmp_path / "a.csv", "--roots", tmp_path / "b.csv", "-Q", "2"
    )


def test_a_choice_of_layers_is_a_question(study):
    sites({"X": (5, 5), "Y": (9, 9)}).to_file("study.gpkg", layer="met masts")
    assert "choose with --layer among 'turbines', 'met masts'" in refusal(*study)
    assert solved(*study, "--layer", "turbines")["terminals"] == len(TURBINES)
    assert "no layer is called 'x'" in refusal(*study, "--layer", "x")


def test_a_layer_without_a_system_is_not_taken_for_degrees(study):
    points = [shapely.Point(0, 0), shapely.Point(3, 4)]
    with pytest.warns(UserWarning, match="crs"):
        geopandas.GeoDataFrame({"name": ["OSS", "A"]}, geometry=points).to_file("bare.gpkg")
    assert solved("bare.gpkg", "-Q", "1", "-o", "out.gpkg")["cost"] == 5
    crs = geopandas.read_file("out.gpkg", layer="sites").crs
    assert crs is None or not crs.is_geographic
    assert "name it with --crs" in refusal("bare.gpkg", "-Q", "1", "-o", "out.kml")


def test_a_damaged_file_is_refused(study):
    sites(TURBINES).to_file("turbines.shp")
    os.truncate("turbines.shp", 130)
    assert "turbines.shp: reading a shapefile failed" in refusal("turbines.shp", *OPTIONS)
    os.remove("turbines.dbf")
    assert "turbines.dbf is missing" in refusal("turbines.shp", *OPTIONS)
    os.truncate("study.gpkg", 5000)
    assert "study.gpkg: reading a GeoPackage failed" in refusal(*study)


def test_each_output_reads_back_in_the_right_place(study, cost):
    solved(
        *study, *(word for kind in ("gpkg", "shp", "kml", "dxf") for word in ("-o", f"out.{kind}"))
    )
    drawing = geopandas.read_file("out.dxf").set_crs(25832, allow_override=True)
    expected = sites({"OSS": (0, 0), **TURBINES}).set_index("name").geometry
    for lines, points, key in (
        (("out.gpkg", "cables"), ("out.gpkg", "sites"), "name"),
        (("out.shp", None), ("out_sites.shp", None), "name"),
        (("out.kml", "cables"), ("out.kml", "sites"), "Name"),
        (drawing[drawing.Layer == "CABLES"], drawing[drawing.Layer == "SITE NAMES"], "Text"),
    ):
        lines, points = (
            geopandas.read_file(part[0], layer=part[1]).to_crs(25832)
            if isinstance(part, tuple)
            else part
            for part in (lines, points)
        )
        assert set(lines.geom_type) == {"LineString"}
        assert lines.length.sum() == pytest.approx(float(cost), abs=0.3)
        assert set(points[key]) == set(expected.index)
        assert all(
            at.distance(expected[name]) < 0.01
            for name, at in zip(points[key], points.geometry, strict=True)
        )
    assert geopandas.read_file("out.gpkg", layer="zones").area.sum() == pytest.approx(200 * 600)
    for tree in ("out.gpkg", "out.shp"):
        assert cmst("verify", study[0], tree, *study[1:], "--as-drawn").stdout.startswith(
            f"valid: cost {cost}"
        )


def test_a_drawing_of_sites_in_degrees_is_in_metres(study):
    sites({"OSS": (0, 0), **TURBINES}, 4326).to_file("degrees.geojson")
    with open("cables.csv", "w", encoding="utf-8") as table:
        table.write("name,capacity,price\n95 mm²,3,1\n")
    done = cmst("solve", "degrees.geojson", "--cables", "cables.csv", "-o", "out.dxf")
    assert "EPSG:32632" in done.stderr
    drawing = geopandas.read_file("out.dxf")
    assert "CABLES 95 mm²" in set(drawing.Layer)
    root = drawing[drawing.Layer == "ROOTS"].geometry.iloc[0]
    assert (root.x, root.y) == pytest.approx((EAST, NORTH), abs=0.01)
    with open("out.dxf", encoding="cp1252") as text:
        assert text.read().partition("$INSUNITS")[2].split()[1] == "6"


def test_no_part_of_a_shapefile_overwrites_an_input(study):
    sites({"OSS": (0, 0), **TURBINES}).to_file("farm_sites.shp")
    assert "would overwrite" in refusal("farm_sites.shp", *OPTIONS, "-o", "farm.shp")
    assert "would overwrite" in refusal(*study, "-o", "study.gpkg")
    # An old system must not stay beside new coordinates that have none.
    solved("farm_sites.shp", *OPTIONS, "-o", "out.shp")
    assert os.path.exists("out.prj")
    solved(ROOT / "examples/tiny.csv", "-Q", "2", "-o", "out.shp")
    assert not os.path.exists("out.prj")


def test_without_gdal_the_message_says_what_to_install(study, monkeypatch):
    sites({"OSS": (0, 0), **TURBINES}).to_file("farm.geojson")
    wreck(4326).to_file("wreck.geojson")
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable))
    for arguments in (
        study,
        ("farm.geojson", *OPTIONS, "-o", "out.dxf"),
        ("farm.geojson", *OPTIONS, "--zones", "wreck.geojson"),
    ):
        assert "apt-get install gdal-bin" in refusal(*arguments)
    assert solved("farm.geojson", *OPTIONS, "-o", "out.xlsx")["cost"] > Decimal(0)
