"""The nets under the readers of sites: each awkward file is read rightly, or says what is wrong.

All files hold one small farm. Every option that a question or a guess offers must settle it.
"""

import json
import math
import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest

CMST = Path(os.environ.get("CMST", Path(__file__).parents[2] / "build/cmst")).resolve()
# Longitude and latitude, and the same in EPSG:25832. The costs are from PROJ's geodesics,
# and from trying every tree.
FARM = {
    "S": (9.076407, 52.387129, 505200, 5804100),
    "T1": (9.057292, 52.377251, 503900, 5803000),
    "T2": (9.069777, 52.375895, 504750, 5802850),
    "T3": (9.082263, 52.375438, 505600, 5802800),
    "T4": (9.094747, 52.374529, 506450, 5802700),
}
ON_GLOBE, ON_MAP = 4410, 4408
TURBINES = list(FARM)[1:]


def table(header, row, names=FARM):
    return header + "\n" + "".join(row(name, *FARM[name]) + "\n" for name in names)


def web_mercator(lon, lat):
    return 6378137 * math.radians(lon), 6378137 * math.asinh(math.tan(math.radians(lat)))


def metres(header="name,x,y", tail="", names=FARM):
    return table(header, lambda name, _lon, _lat, x, y: f"{name},{x},{y}{tail}", names)


def degrees(header="name,x,y", tail="", names=FARM):
    return table(header, lambda name, lon, lat, *_: f"{name},{lon},{lat}{tail}", names)


def mercator(header="name,x,y", tail=""):
    return table(header, lambda name, *at: "{},{},{}{}".format(name, *web_mercator(*at[:2]), tail))


def feature(shape, coordinates, **properties):
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def point(name, **properties):
    return feature("Point", FARM[name][:2], name=name, **properties)


def square(x, y, half):
    return [
        [[x + a * half, y + b * half] for a, b in [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]]
    ]


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


def placemark(name, more=""):
    lon, lat = FARM[name][:2]
    where = f"<Point><coordinates>{lon},{lat}</coordinates></Point>"
    return f"<Placemark><name>{name}</name>{more}{where}</Placemark>"


def folder(name, content):
    return f"<Folder><name>{name}</name>{content}</Folder>"


def kml(content):
    return f"<kml><Document>{content}</Document></kml>"


POINTS = [point(name) for name in TURBINES]
PLACEMARKS = "".join(map(placemark, TURBINES))
FENCE = feature("Polygon", square(*FARM["S"][:2], 1e-4), name="Yard", power="substation")
ESRI_WKT = (
    'PROJCS["Local",GEOGCS["GCS_WGS_1984",UNIT["Degree",0.0174532925199433]],'
    'PROJECTION["{}"],UNIT["{}",{}]]'
)


@pytest.fixture
def solve(tmp_path):
    def run(text, *options):
        if text is not None:
            (tmp_path / "in").write_text(text)
        command = [CMST, "solve", "in", "-Q", "2", "--decimals", "0", "--json", "--quiet", *options]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False
        )
        assert done.returncode in (0, 2), done.stderr
        return json.loads(done.stdout) if done.returncode == 0 else {"error": done.stderr}

    return run


def offered(message, text):
    """The options in a message, each as arguments. A name that is left open is filled in."""
    found = re.findall(r"(--[a-z]+)(?: (\S+=[^\s,;]+|none|EPSG:\d+))?", message)
    open_values = {"--root": "T1", "--crs": "EPSG:25832"}
    last_column = text.partition("\n")[0].rpartition(",")[2]
    return [
        (
            option,
            re.sub(r"\b(x|y|lon|lat)=NAME", r"\1=\1", value).replace("NAME", last_column)
            or open_values[option],
        )
        for option, value in found
        if option != "--strict"
    ]


READ = {
    "a code in a comment": ("# crs = EPSG:3857\n" + mercator(), ON_GLOBE),
    "a code in a column": (mercator("name,x,y,srid", ",3857"), ON_GLOBE),
    "a code in the names": (mercator("name,X (EPSG:3857),Y (EPSG:3857)"), ON_GLOBE),
    "a name in a title": ("Layout, WGS 84 / Pseudo-Mercator\n" + mercator(), ON_GLOBE),
    "a note below": (degrees() + "Note: coordinates are in decimal degrees\n", ON_GLOBE),
    "a datum in a title": ("Positions in WGS84\n" + degrees(), ON_GLOBE),
    "a datum above metres": ("Datum: WGS84\n" + metres(), ON_MAP),
    "the system that it once had": ("# converted from EPSG:4326\n" + metres(), ON_MAP),
    "y in kilometres": (
        table("name,x (m),y (km)", lambda name, *at: f"{name},{at[2]},{at[3] / 1000}"),
        ON_MAP,
    ),
    "true degrees beside metres": (
        table("name,lon,lat,x,y", lambda *row: ",".join(map(str, row))),
        ON_MAP,
    ),
    "rounded degrees beside metres": (
        table("name,lon,lat,x,y", lambda *row: "{},{:.3f},{:.3f},{},{}".format(*row)),
        ON_MAP,
    ),
    "Mercator in GeoJSON, beside degrees": (
        collection(
            *(
                feature("Point", web_mercator(*at[:2]), name=name, lon=at[0], lat=at[1])
                for name, at in FARM.items()
            )
        ),
        ON_GLOBE,
    ),
    "a code in a foreign member": (
        collection(
            *(feature("Point", web_mercator(*at[:2]), name=name) for name, at in FARM.items()),
            metadata={"epsg": 3857},
        ),
        ON_GLOBE,
    ),
    "a dict in a cell": (
        table(
            "name,geo",
            lambda name, *at: f'{name},"{ {"type": "Point", "coordinates": at[:2]} }"',
        ),
        ON_GLOBE,
    ),
    "a root in columns of its own": (
        metres("name,x,y,oss_x,oss_y", ",505200,5804100", TURBINES),
        ON_MAP,
    ),
    "a root in the first columns": (
        table(
            "name,sub_x,sub_y,tower_x,tower_y",
            lambda n, *at: f"{n},505200,5804100,{at[2]},{at[3]}",
            TURBINES,
        ),
        ON_MAP,
    ),
    "a bare code in the names": (mercator("name,x_3857,y_3857"), ON_GLOBE),
    "a street called Mercator": (metres("name,x,y,street", ",Mercator Way"), ON_MAP),
    "a root in nested tags": (
        collection(*POINTS, point("S", tags={"power": "substation"})),
        ON_GLOBE,
    ),
    "a root in a list": (collection(*POINTS, point("S", labels=["hv", "substation"])), ON_GLOBE),
    "a root as a polygon": (collection(*POINTS, FENCE), ON_GLOBE),
    "a broken polygon beside the sites": (
        collection(point("S"), *POINTS, feature("Polygon", [[[1, None]]])),
        ON_GLOBE,
    ),
    "a root and its fence": (collection(*POINTS, FENCE, point("S", type="substation")), ON_GLOBE),
    "turbines that name their root": (
        collection(point("S"), *(point(name, to={"type": "substation"}) for name in TURBINES)),
        ON_GLOBE,
    ),
    "a root by its style": (
        kml(PLACEMARKS + placemark("S", "<styleUrl>#substation</styleUrl>")),
        ON_GLOBE,
    ),
    "a root in a line of a description": (
        kml(
            PLACEMARKS + placemark("S", f"<description>{'x ' * 60}\nRole: substation</description>")
        ),
        ON_GLOBE,
    ),
    "a root in an outer folder": (
        kml(folder("Turbines", PLACEMARKS) + folder("Substations", folder("New", placemark("S")))),
        ON_GLOBE,
    ),
    "a title that only mentions a root": (
        "Four turbines and 1 substation, 66 kV\n" + metres(),
        ON_MAP,
    ),
    "numbers that are no codes": (
        "Exported with Esri Pro 3857\n"
        + table("name,x,y,unit", lambda n, *at: f"{n},{at[2]},{at[3]},{at[2] // 200}"),
        ON_MAP,
    ),
    "distances to the root": (
        table(
            "name,x,y,to_substation",
            lambda n, *at: f"{n},{at[2] - 500_000},{at[3] - 5_800_000},{at[2] - 500_000.5}",
        ),
        ON_MAP,
    ),
    "a root's position twice": ("# substation at 505200, 5804100\n" + metres(), ON_MAP),
}


@pytest.mark.parametrize(("text", "cost"), READ.values(), ids=READ)
def test_an_awkward_file_is_read(solve, text, cost):
    result = solve(text)
    assert result.get("cost") == cost, result


ASKED = {
    "a root in a comment": ("# substation at 505200, 5804100\n" + metres(names=TURBINES), "line 1"),
    "a root in a title": ("OSS,505200,5804100\n\n" + metres(names=TURBINES), "line 1"),
    "a root in a cell": (
        degrees("name,lon,lat,substation", ",POINT (9.076407 52.387129)", TURBINES),
        "substation",
    ),
    "a root that a comment names": ("# root: T2\n" + metres(), "root: T2"),
    "degrees in a system of metres": (collection(*POINTS, crs="EPSG:25832"), "may be degrees"),
    "a root in minutes": (
        "# OSS 52°23'13\"N 9°04'35\"E\n" + degrees("name,lon,lat", "", TURBINES),
        "line 1",
    ),
    "a root with decimal commas": (
        "# Umspannwerk 505200,5 5804100,5\n" + metres(names=TURBINES).replace(",", ";"),
        "line 1",
    ),
    "a root in a foreign member": (
        collection(*POINTS, substation=point("S")["geometry"]),
        "substation",
    ),
    "a column that names the root": (
        metres("name,x,y,substation", ",North", TURBINES),
        "substation",
    ),
    "some Mercator in a title": ("Projection: Mercator\n" + metres(), "distorts"),
    "some Mercator in the names": (metres("name,mercator_x,mercator_y"), "distorts"),
    "swapped geometry": (
        collection(*(feature("Point", at[1::-1], lon=at[0], lat=at[1]) for at in FARM.values())),
        "swapped",
    ),
    "a root that is only named": (metres("name,x,y,feeds", ",OSS1", TURBINES), "OSS1"),
    "a root without a position": (
        collection(*POINTS, {**point("S", type="substation"), "geometry": None}),
        "feature 5",
    ),
    "a second root as a polygon": (
        collection(point("T1", type="substation"), *POINTS[1:], FENCE),
        "feature 5",
    ),
    "a stretched map beside degrees": (
        table("name,lon,lat,x,y", lambda n, a, b, x, y: f"{n},{a},{b},{x * 1.02},{y * 1.02}"),
        "0.98",
    ),
    "feet that are metres": (
        table("name,lon,lat,x (ft),y (ft)", lambda *row: ",".join(map(str, row))),
        "not 0.3048",
    ),
    "feet in a system of metres": (metres("name,x ft (EPSG:25832),y ft (EPSG:25832)"), "in ft"),
    "two systems": ("# EPSG:3857\n# EPSG:25832\n" + metres(), "EPSG:3857"),
    "a system that it may once have had": ("# converted from EPSG:3857\n" + metres(), "EPSG:3857"),
    "a map of the world": ("# EPSG:4087\n" + metres(), "distorts"),
    "degrees without a word": (degrees(), "may be degrees"),
}


@pytest.mark.parametrize(("text", "cause"), ASKED.values(), ids=ASKED)
def test_a_question_names_the_cause_and_an_option_that_settles_it(solve, text, cause):
    error = solve(text).get("error", "")
    assert cause in error
    assert any("cost" in solve(text, *option) for option in offered(error, text)), error


ROOTED = metres().replace("S,", "OSS,")
GUESSED = {
    "the first site": (metres(), "the first site"),
    "points by their look": (
        table("name,WKT", lambda n, *at: f"{n.replace('S', 'OSS')},POINT ({at[0]} {at[1]})"),
        "by their look",
    ),
    "lengths by their look": (
        "name,x,y\nOSS,4.35,50.85\nA,2.35,48.86\nB,9.99,53.55\n",
        "look like",
    ),
    "lengths in GeoJSON": (
        collection(
            *(feature("Point", at[2:], name=n.replace("S", "OSS")) for n, at in FARM.items())
        ),
        "not the degrees",
    ),
    "a map of a continent": ("# EPSG:3034\n" + ROOTED, "off by up to"),
    "counts that differ": ("name,x,y,turbines\nOSS,0,0,\nA,3,4,1\nB,6,8,2\n", "'turbines'"),
    "a cancelled site": (
        "name,x,y,status\nOSS,0,0,built\nA,3,4,built\nB,6,8,cancelled\n",
        "'cancelled'",
    ),
    "two layouts": ("name,x,y,layout\nOSS,0,0,A\nT1,3,4,A\nT2,6,8,B\nT3,7,9,B\n", "'layout'"),
    "a moved site": ("name,x,y,x_new\nOSS,0,0,0\nA,30,40,30\nB,60,80,75\n", "'x_new'"),
    "ratings that differ": ("name,x,y,mw\nOSS,0,0,\nA,3,4,1\nB,6,8,2\n", "'mw'"),
}


@pytest.mark.parametrize(("text", "choice"), GUESSED.values(), ids=GUESSED)
def test_each_remedy_of_a_guess_satisfies_strict(solve, text, choice):
    assert choice in json.dumps(solve(text)["guesses"])
    options = offered(solve(text, "--strict")["error"], text)
    assert options
    for option in options:
        assert solve(text, "--strict", *option).get("guesses") == [], option


NOTICED = {
    "a lost digit": (ROOTED.replace("5802800", "580280"), "'T3' lies far"),
    "swapped angles": (
        degrees("name,lon,lat").replace("9.082263,52.375438", "52.375438,9.082263"),
        "'T3' lies far",
    ),
    "radians": (
        "name,lon,lat\nS,0.15841,0.91433\nA,0.15808,0.91415\nB,0.1583,0.91413\n",
        "radians",
    ),
    "one spot": ("name,x,y\nS,5,5\nA,5,5\nB,5,5\n", "one spot"),
    "one row with two positions": (
        table("name,lon,lat,x,y", lambda *row: ",".join(map(str, row))).replace("505600", "505060"),
        "beside them for 'T3'",
    ),
}


@pytest.mark.parametrize(("text", "words"), NOTICED.values(), ids=NOTICED)
def test_what_is_implausible_gets_a_notice(solve, text, words):
    assert words in " ".join(solve(text)["notices"])


def test_inactive_rows_are_left_out_at_the_users_word(solve):
    text = metres("name,x,y,status", ",consented") + "T5,507000,5802000,Cancelled\n"
    assert solve(text)["cost"] > ON_MAP
    assert solve(text, "--columns", "active=status")["cost"] == ON_MAP


def test_strict_refuses_a_far_site(solve):
    assert "'T5'" in solve(ROOTED + "T5,0,0\n", "--strict")["error"]


def test_an_obstacle_that_is_a_point_is_refused(solve, tmp_path):
    (tmp_path / "zones").write_text(collection(FENCE, point("T1", kind="obstacle")))
    assert "not a point" in solve(degrees("name,lon,lat"), "--zones", "zones")["error"]


def test_a_plain_file_gets_no_notice_and_no_guess(solve):
    assert solve(ROOTED, "--strict")["notices"] == []


@pytest.mark.parametrize(
    ("text", "given", "written"),
    [
        (metres(), "25832", "EPSG:25832"),
        (metres(), "http://www.opengis.net/def/crs/EPSG/0/25832", "EPSG:25832"),
        (metres(), "urn:ogc:def:crs,crs:EPSG:6.12:25832,crs:EPSG:6.12:5783", "EPSG:25832"),
        (metres(), "ETRS89 / UTM zone 32N", "EPSG:25832"),
        (metres(), "+proj=utm +zone=32 +south +datum=WGS84 +type=crs", "EPSG:32732"),
        (metres(), 'PROJCRS["x",BASEGEOGCRS["y",ID["EPSG",4258]],ID["EPSG",25832]]', "EPSG:25832"),
        (metres(), "ESRI:102718", "ESRI:102718"),
        (metres(), *[ESRI_WKT.format("Transverse_Mercator", "Foot_US", 0.3048006096)] * 2),
        (degrees(), "EPSG:4230", "EPSG:4230"),
        (degrees("name,lon,lat"), "ED50", "EPSG:4230"),
        (degrees(), "urn:ogc:def:crs:OGC:1.3:CRS84", None),
        (mercator(), "ESRI:102100", None),
    ],
)
def test_the_output_keeps_the_system(solve, tmp_path, text, given, written):
    assert solve(text, "--crs", given, "-o", "out.geojson")["cost"] in (ON_MAP, ON_GLOBE)
    output = json.loads((tmp_path / "out.geojson").read_text())
    assert output.get("crs", {"properties": {"name": None}})["properties"]["name"] == written
    first = output["features"][0]["geometry"]["coordinates"]
    assert first == pytest.approx(FARM["S"][2:] if text == metres() else FARM["S"][:2])


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ("EPSG:99999", "no known"),
        ("EPSG:4978", "neither a map"),
        ("EPSG:4326", "calls for longitude"),
        (ESRI_WKT.format("Mercator", "Meter", 1), "distorts"),
    ],
)
def test_a_system_that_cannot_serve_is_refused(solve, system, cause):
    assert cause in solve(metres(), "--crs", system)["error"]


def test_a_mercator_with_its_own_origin_is_measured_on_the_globe(solve):
    # The farm in EPSG:3994, by PROJ.
    points = [
        (-7649873.33, 5167065.07),
        (-7651481.57, 5165706.92),
        (-7650431.14, 5165520.5),
        (-7649380.63, 5165457.68),
        (-7648330.29, 5165332.72),
    ]
    text = "x,y\n" + "".join(f"{x},{y}\n" for x, y in points)
    assert solve(text, "--crs", "EPSG:3994")["cost"] == ON_GLOBE


def test_zones_are_the_same_in_every_form(solve, tmp_path):
    ring = square(505000, 5803500, 400)[0]
    wkt = ", ".join(f"{x} {y}" for x, y in ring)
    forms = [
        "zone,kind,x,y\n" + "".join(f"a,obstacle,{x},{y}\n" for x, y in ring),
        "zone,kind,x (km),y (km)\n"
        + "".join(f"a,obstacle,{x / 1000},{y / 1000}\n" for x, y in ring),
        f'kind,geometry\nobstacle,"MULTIPOLYGON Z ((({wkt})))"\nobstacle,POLYGON EMPTY\n',
        f'kind;x;y;geom\nobstacle;1;2;"SRID=25832;POLYGON(({wkt}))"\n',
        collection(feature("Polygon", [ring], kind="obstacle")),
    ]
    costs = set()
    for form in forms:
        (tmp_path / "zones").write_text(form)
        costs.add(solve(ROOTED, "--zones", "zones", "--crs", "25832", "--strict").get("cost"))
    assert len(costs) == 1 and costs.pop() > ON_MAP
    for form in (forms[3], "# EPSG:25832\n" + forms[0]):
        (tmp_path / "zones").write_text(form)
        # The same numbers in the next UTM zone are some 400 km away.
        error = solve(ROOTED, "--zones", "zones", "--crs", "25833")["error"]
        assert "far from all sites" in error or "needs GDAL" in error


def test_a_kmz_takes_in_each_linked_layer_once(solve, tmp_path):
    link = "<NetworkLink><name>{0}</name><Link><href>layers/{0}.kml</href></Link></NetworkLink>"
    with zipfile.ZipFile(tmp_path / "in", "w") as archive:
        archive.writestr("doc.kml", kml("".join(map(link.format, ["WTG", "Substation", "WTG"]))))
        archive.writestr("layers/WTG.kml", '<?xml version="1.0"?>' + kml(PLACEMARKS))
        archive.writestr("layers/Substation.kml", kml(placemark("S")))
    assert solve(None, "--strict")["cost"] == ON_GLOBE
