"""Detours through the command, and routes among more sites than are surveyed at once."""

import csv
import itertools
import json
import math
import re
from pathlib import Path

import pytest

# The feeder of the far string would cross the near one, and bends around its end B.
WALL = "name,x,y\nS,0,0\nA,1000,-100\nB,1000,100\nC,2000,10\nD,2100,20\n"
RULES = "wall.csv -Q 2 --decimals 0 --no-crossings"


@pytest.fixture
def wall(cmst):
    Path("wall.csv").write_text(WALL)
    return cmst


def result(done):
    return json.loads(done.stdout)


def length(route):
    return sum(math.dist(a, b) for a, b in itertools.pairwise(route))


def test_a_bent_feeder_is_in_every_output(wall):
    straight = result(wall(f"solve {RULES} --json"))
    bent = result(wall(f"solve {RULES} --detours --json -o r.csv -o r.geojson -o r.svg"))
    assert (bent["status"], bent["cost"], bent["lower_bound"]) == ("limit", 3314, 3305)
    assert straight["cost"] > bent["cost"]
    assert bent["rules"]["detours"]
    feeder = next(edge for edge in bent["edges"] if edge["child"] == "C")
    assert feeder["route"] == [[0, 0], [1000, 100], [2000, 10]]
    assert feeder["length"] == pytest.approx(length(feeder["route"]))
    assert feeder["cost"] == round(feeder["length"])
    assert "LINESTRING (0 0, 1000 100, 2000 10)" in Path("r.csv").read_text()
    features = json.loads(Path("r.geojson").read_text())["features"]
    assert feeder["route"] in [feature["geometry"]["coordinates"] for feature in features]
    assert re.search(r'<polyline points="\S+ \S+ [^ "]+"', Path("r.svg").read_text())


@pytest.mark.parametrize(
    "rules",
    [
        "--no-crossings",
        "--clearance 98",
        "--no-crossings --clearance 30 --cables cables.csv --extra-length 7 --feeder-cost 11",
        "--no-crossings --clearance 30 --rings",
    ],
)
@pytest.mark.parametrize("degrees", [False, True])
def test_files_and_checkpoints_bring_their_detours_back(wall, rules, degrees):
    if degrees:
        rows = [
            f"{row['name']},{8 + float(row['x']) / 64e3:.7f},{55 + float(row['y']) / 111e3:.7f}\n"
            for row in csv.DictReader(WALL.splitlines())
        ]
        Path("wall.csv").write_text("name,lon,lat\n" + "".join(rows))
    Path("cables.csv").write_text("capacity,price\n1,2\n2,3.5\n")
    Path("links.csv").write_text("from,to,rule\nA,B,keep\nC,D,keep\n")
    options = f"-Q 2 --decimals 2 --links links.csv --detours {rules}"
    outputs = "-o r.json -o r.csv -o r.geojson --checkpoint r.ckpt"
    found = result(wall(f"solve wall.csv {options} --json {outputs}"))
    assert any(len(edge["route"]) > 2 for edge in found["edges"])
    wall("status r.ckpt -o s.json")
    assert json.loads(Path("s.json").read_text())["edges"] == found["edges"]
    for tree in ("r.json", "r.csv", "r.geojson", "r.ckpt"):
        assert result(wall(f"verify wall.csv {tree} {options} --json"))["cost"] == found["cost"]
        begun = wall(f"solve wall.csv {options} --initial {tree} --node-limit 0 --json")
        assert result(begun)["edges"] == found["edges"]
    wall(f"verify wall.csv r.json {options.replace('--detours', '')}", 1)


def test_the_cables_of_a_lone_terminal_share_their_detour(wall):
    Path("line.csv").write_text("name,x,y\nS,0,0\nA,120,0\nB,240,0\n")
    once = 'from,to,route\nS,A,\nS,B,"LINESTRING (0 0, 120 50, 240 0)"\n'
    verify = "verify line.csv t.csv -Q 1 --decimals 0 --rings --detours --clearance 20"
    Path("t.csv").write_text(once)
    assert result(wall(f"{verify} --json"))["cost"] == 2 * 120 + 2 * 260
    Path("t.csv").write_text(once + 'S,B,"LINESTRING (0 0, 120 -90, 240 0)"\n')
    assert "has two routes" in wall(verify, 1).stdout


def test_a_route_of_the_users_own_counts(wall):
    def drawn(bend):
        route = f'"LINESTRING (0 0, {bend}, 2000 10)"' if bend else ""
        Path("t.csv").write_text(f"from,to,route\nS,A,\nA,B,\nC,D,\nS,C,{route}\n")

    drawn("1000 750")
    cost = 1005 + 200 + 100 + 1250 + 1244
    assert result(wall(f"verify {RULES} t.csv --detours --json"))["cost"] == cost
    begun = wall(f"solve {RULES} --detours --initial t.csv --node-limit 0 --json")
    assert result(begun)["cost"] == cost
    too_long = wall(f"verify {RULES} t.csv --detours --max-feeder-length 2400", 1)
    assert "2400" in too_long.stdout
    for bend, fault in (("1000 50", "crosses"), ("", "crosses"), ("1000 120", "closer than 40")):
        drawn(bend)
        assert fault in wall(f"verify {RULES} t.csv --detours --clearance 40", 1).stdout


def test_a_detour_keeps_to_the_longest_feeder(wall):
    found = result(wall(f"solve {RULES} --detours --max-feeder-length 2005 --json"))
    assert max(edge["length"] for edge in found["edges"]) <= 2005
    assert found["cost"] > 3314


def test_only_a_layout_that_meets_the_bound_is_optimal(wall):
    whole = result(wall(f"solve {RULES.replace('-Q 2', '-Q 4')} --detours --json"))
    assert (whole["status"], whole["cost"]) == ("optimal", whole["lower_bound"])
    for cutoff, status in ((3305, "cutoff"), (3310, "limit")):
        assert result(wall(f"solve {RULES} --detours --cutoff {cutoff} --json"))["status"] == status
    wall(f"solve {RULES} --detours --max-feeders 1", 3)
    assert "closer than the clearance" in wall(f"solve {RULES} --detours --clearance 120", 3).stderr


def test_a_saved_search_with_detours_stays_finished(wall):
    assert result(wall("status detours.ckpt --json"))["status"] == "limit"
    again = result(wall(f"solve {RULES} --detours --checkpoint detours.ckpt --json"))
    assert (again["status"], again["cost"], again["lower_bound"]) == ("limit", 3314, 3305)
    assert "rules" in wall(f"solve {RULES} --checkpoint detours.ckpt", 2).stderr


def test_detours_are_refused_where_they_mean_nothing(wall):
    assert "--no-crossings" in wall("solve wall.csv -Q 2 --detours", 2).stderr
    assert "detours" in wall(f"solve {RULES} --detours --certificate c.proof", 2).stderr


def write_plant(rows):
    sites = [f"{10 * (i % 30) + i % 7},{10 * (i // 30) + i % 3}\n" for i in range(30 * rows)]
    Path("plant.csv").write_text("x,y\n" + "".join(sites))
    corners = [f"pond,obstacle,{x},{y}\n" for x, y in ((50, 34), (150, 34), (100, 38))]
    Path("pond.csv").write_text("zone,kind,x,y\n" + "".join(corners))
    Path("cables.csv").write_text("capacity,price\n3,6\n12,11.5\n")
    return "plant.csv --zones pond.csv --cables cables.csv --clearance 0.01"


def test_a_checkpoint_whose_fingerprint_covers_all_pairs_resumes(cmst):
    line = f"solve {write_plant(14)} --checkpoint all-pairs.ckpt --node-limit 0"
    assert "another instance" in cmst(line.replace("0.01", "0.02"), 2).stderr
    for _ in range(2):
        assert "resuming" in cmst(line).stderr


def test_routes_have_no_limit_of_their_own_on_the_sites(cmst):
    assert result(cmst(f"inspect {write_plant(400)} --no-crossings --json"))["terminals"] == 11_999
