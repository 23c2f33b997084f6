"""Datasheets and schedules, against the formulas of the manual and trying every tree."""

import csv
import itertools
import math
import random

import pytest
from running import cmst, refusal, solved

HEADER = "Cable,Voltage (kV),Rating (A),R (ohm/km),Price (EUR/m)"
TYPES = {"thin": (300, 0.25, 210), "middle": (480, 0.10, 290), "thick": (650, 0.05, 420)}
LINE = "name,x,y\nOSS,0,0\n=A,1000,0\nB,2000,0\nC,3000,0\n"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(sites=LINE, header=HEADER, row="{},33,{},{},{}"):
        (tmp_path / "sites.csv").write_text(sites)
        rows = [row.format(name, *values) for name, values in TYPES.items()]
        (tmp_path / "sheet.csv").write_text("\n".join([header, *rows]))
        return "sites.csv", "--cables", "sheet.csv", "--decimals", "2"

    return write


def amperes(megawatts, factor=1):
    return megawatts * 1e3 / (math.sqrt(3) * 33 * factor)


def price_of_a_metre(current, loss_price):
    prices = (
        p + 3 * current**2 * r / 1e6 * loss_price
        for most, r, p in TYPES.values()
        if current <= most
    )
    return min(prices, default=math.inf)


def cost_of(parents, places, demands, price):
    loads = [0] * len(places)
    for v in range(1, len(places)):
        above = v
        for _ in places:
            loads[above] += demands[v] if above else 0
            above = parents[above]
        if above:
            return math.inf
    return sum(
        math.dist(places[v], places[parents[v]]) * price(loads[v]) for v in range(1, len(places))
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_is_that_of_trying_every_tree(files, seed):
    draw = random.Random(seed)
    places = [(0, 0)] + [(draw.randrange(500, 3000), draw.randrange(2000)) for _ in range(5)]
    demands = [0] + [draw.choice([0, 0.5, 1, 1, 1.25]) for _ in range(5)]
    power, factor = draw.choice([6, 8, 14]), draw.choice([1, 0.9])
    loss_price = draw.choice([0, 800, 6000])
    rows = [f"S{v},{x},{y},{demands[v]}" for v, (x, y) in enumerate(places)]
    options = (
        "--rated-power",
        str(power),
        "--power-factor",
        str(factor),
        "--loss-price",
        str(loss_price),
    )
    result = solved(*files("\n".join(["name,x,y,demand", *rows])), *options)

    def price(load):
        return price_of_a_metre(amperes(load * power, factor), loss_price)

    trees = itertools.product([0], *[range(6)] * 5)
    assert result["status"] == "optimal"
    assert float(result["cost"]) == pytest.approx(
        min(cost_of(tree, places, demands, price) for tree in trees), abs=0.03
    )


def test_losses_and_the_voltage_drop_follow_the_formulas(files):
    options = (
        "--rated-power",
        "8",
        "--power-factor",
        "0.8",
        "--loss-price",
        "2000",
        "--max-feeders",
        "1",
        "--extra-length",
        "50",
    )
    arguments = (*files(header=HEADER + ",X (mΩ/m)", row="{},33,{},{},{},0.12"), *options)
    result = solved(*arguments, "-o", "tree.csv")
    assert [edge["cable"] for edge in result["edges"]] == ["thick", "middle", "thin"]
    edges = [(amperes(8 * load, 0.8), r * 1.05) for load, r in ((3, 0.05), (2, 0.10), (1, 0.25))]
    kilowatts = sum(3 * i**2 * ohms for i, ohms in edges) / 1000
    volts = sum(math.sqrt(3) * i * (ohms * 0.8 + 0.12 * 1.05 * 0.6) for i, ohms in edges)
    electrical = result["electrical"]
    assert float(electrical["losses_kw"]) == pytest.approx(kilowatts)
    assert float(electrical["loss_cost"]) == pytest.approx(2000 * kilowatts, abs=0.02)
    assert float(electrical["cable_cost"]) == pytest.approx(1050 * (420 + 290 + 210), abs=0.02)
    assert electrical["cable_cost"] + electrical["loss_cost"] == result["cost"]
    assert float(electrical["voltage_drop"]["volts"]) == pytest.approx(volts)
    assert electrical["voltage_drop"]["site"] == "C"
    checked = cmst("verify", arguments[0], "tree.csv", *arguments[1:], "--as-drawn")
    assert checked.stdout.startswith(f"valid: cost {result['cost']}")


@pytest.mark.parametrize("voltage", ["Voltage (k V)", "U_kv", "Rated voltage [KV]", "kilovolts"])
def test_kilovolts_are_never_taken_for_volts(files, voltage):
    arguments = files(header=HEADER.replace("Voltage (kV)", voltage))
    assert solved(*arguments, "--rated-power", "8")["capacity"] == 4


def test_units_come_from_the_headers(files, tmp_path):
    options = ("--rated-power", "8", "--loss-price", "2000")
    cost = solved(*files(), *options)["cost"]
    in_kilometres = "name,x (km),y (km),demand (kW)\nOSS,0,0,\nA,1,0,8000\nB,2,0,8000\nC,3,0,8000\n"
    arguments = files(in_kilometres)
    rows = [f"{name},33000,{i / 1000},{r * 0.3048},{p * 1000}" for name, (i, r, p) in TYPES.items()]
    (tmp_path / "sheet.csv").write_text(
        "\n".join(["type,U (V),max_i_ka,r_ohm_per_kft,cost per km", *rows])
    )
    assert abs(solved(*arguments, *options[2:])["cost"] - cost) < 0.03
    assert "'demand (kW)' is in kW" in refusal(*arguments, *options)


@pytest.mark.parametrize(
    ("header", "options", "cause"),
    [
        (HEADER, (), "--rated-power"),
        (HEADER, ("--loss-price", "1"), "--rated-power"),
        (HEADER, ("--rated-power", "8", "--power-factor", "1.1"), "at most 1"),
        (
            HEADER.replace(" (kV)", ""),
            ("--rated-power", "8"),
            "sheet.csv:1: 'Voltage' states no unit",
        ),
        (HEADER.replace(" (A)", ""), ("--rated-power", "8"), "'Rating' states no unit"),
        (HEADER.replace("ohm/km", "ohm"), ("--rated-power", "8"), "no unit of ohms for a length"),
        (
            HEADER.replace("R (ohm/km)", "Weight"),
            ("--rated-power", "8", "--loss-price", "1"),
            "'R (ohm/km)'",
        ),
        (HEADER.replace("R (ohm/km)", "In air (A)"), ("--rated-power", "8"), "give the rating"),
        (HEADER.replace("Voltage (kV)", "Cores"), ("--rated-power", "8"), "'Voltage (kV)'"),
    ],
)
def test_what_a_datasheet_leaves_open_is_refused(files, header, options, cause):
    assert cause in refusal(*files(header=header), *options)


@pytest.mark.parametrize(
    ("unit", "metres"),
    [("USD per 1,000 ft", 304.8), ("EUR/1.000 m", 1000), ("EUR/10 m", 10), ("EUR 2024/m", 1)],
)
def test_a_price_may_be_for_several_units(files, unit, metres):
    cost = float(solved(*files(), "--rated-power", "5")["cost"])
    arguments = files(header=HEADER.replace("Price (EUR/m)", f'"Price ({unit})"'))
    found = float(solved(*arguments, "--rated-power", "5")["cost"])
    assert found == pytest.approx(cost / metres, 1e-4)


def test_a_price_for_an_unknown_length_is_a_guess(files):
    arguments = files(header=HEADER.replace("EUR/m", "$/MFT"))
    assert "no known length" in refusal(*arguments, "--rated-power", "5", "--strict")


@pytest.mark.parametrize("name", ["R/m\u03a9/m", "R-mOhm/m", "R (milli-ohms/m)", "r_m_ohm_per_m"])
def test_milliohms_in_any_spelling(files, name):
    options = ("--rated-power", "8", "--loss-price", "2000")
    cost = solved(*files(), *options)["cost"]
    arguments = files(header=HEADER.replace("R (ohm/km)", name))
    assert solved(*arguments, *options)["cost"] == pytest.approx(cost)


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("Voltage (kV)", "U0 (kV)"),
        ("Voltage (kV)", "Phase-to-earth voltage (kV)"),
        ("Voltage (kV)", "Max voltage (kV)"),
        ("Voltage (kV)", "mV/A/m"),
        ("R (ohm/km)", "Zero sequence resistance (ohm/km)"),
        ("R (ohm/km)", "R (10^-3 ohm/m)"),
    ],
)
def test_a_related_quantity_is_no_stand_in(files, usual, other):
    arguments = files(header=HEADER.replace(usual, other))
    assert f"'{usual}'" in refusal(*arguments, "--rated-power", "1", "--loss-price", "1")


def test_the_schedule_has_names_units_and_totals(files, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    options = ("--rated-power", "8", "--extra-length", "50", "--max-feeders", "1")
    solved(*files(), *options, "-o", "a.csv", "-o", "a.xlsx", "-o", "a.svg")
    with open("a.csv", newline="") as text:
        rows = list(csv.DictReader(text))
    assert list(rows[0])[:7] == ["parent", "child", "cost", "load", "subtree", "length", "cable"]
    assert [(row["name"], row["feeder"]) for row in rows] == [(f"F1-{n}", "F1") for n in (1, 2, 3)]
    assert [float(row["total_length_of_type"]) for row in rows] == [1050, 2100, 2100]
    assert (rows[0]["length_unit"], rows[0]["cost_unit"]) == ("m", "EUR")
    assert float(rows[0]["utilisation"]) == pytest.approx(amperes(24) / 480, abs=1e-4)

    book = openpyxl.load_workbook("a.xlsx")
    header, *totals = book["totals"].values
    ordered = {row[0]: row[header.index("order_length (m)")] for row in totals}
    assert ordered == {"thin": 2100, "middle": 1050, "Total": 3150}
    label = book["cables"]["E2"]
    assert (label.value, label.data_type) == ("=A", "s")

    picture = (tmp_path / "a.svg").read_text()
    assert all(f">{text}<" in picture for text in ("F1", "N", "500 m"))
