"""A program that was written against the package of release 0.1 keeps working."""

import inspect
import pickle

import pytest

import cmst

READ_OPTIONS = """format columns no_edge sheet name capacity root demands decimals symmetrize
    encoding decimal_mark max_feeders max_degree cables no_crossings zones clearance""".split()  # noqa: SIM905
SEARCH_OPTIONS = """algorithm seed time_limit node_limit gap checkpoint checkpoint_every output
    quiet penalty no_central_arc_rule node_memory debug_tree""".split()  # noqa: SIM905
VALUES = "points lonlat costs graph weight labels max_load initial progress".split()  # noqa: SIM905
POINTS = [(0.0, 0.0), (3.0, 4.0), (6.0, 8.0)]


@pytest.fixture
def sites(tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text("name,type,x,y\nR,root,0,0\nA,turbine,3,4\nB,turbine,6,8\n")
    return path


def attributes(value, expected):
    return {name: getattr(value, name) for name in expected}


def test_the_names_remain():
    names = "Edge Instance Notice Progress ReadOptions Result SolveOptions __version__ read solve"
    assert set(names.split()) <= set(cmst.__all__) <= set(vars(cmst))
    assert issubclass(cmst.Notice, UserWarning)
    assert set(READ_OPTIONS) <= cmst.ReadOptions.__optional_keys__
    assert set(READ_OPTIONS + SEARCH_OPTIONS) <= cmst.SolveOptions.__optional_keys__


@pytest.mark.parametrize(
    ("function", "positional"),
    [
        (cmst.solve, ["instance"]),
        (cmst.read, ["source"]),
        (cmst.Result.to_text, ["self", "format"]),
        (cmst.Result.save, ["self", "path"]),
        (cmst.Result.to_networkx, ["self", "directed"]),
        (cmst.Progress, ["seconds", "nodes", "lower_bound", "cost", "gap"]),
    ],
)
def test_parameters_keep_their_names_and_places(function, positional):
    signature = inspect.signature(function)
    assert list(signature.bind(*positional).arguments) == positional
    assert list(signature.bind(**dict.fromkeys(positional)).arguments) == positional


def test_every_keyword_is_taken_and_none_leaves_it_out(sites):
    instance = cmst.read(sites, **dict.fromkeys(READ_OPTIONS))
    keywords = dict.fromkeys(READ_OPTIONS + SEARCH_OPTIONS + VALUES)
    assert cmst.solve(instance, **{**keywords, "capacity": 2}).cost == 10


def test_an_instance_keeps_its_attributes(sites):
    instance = cmst.read(sites)
    expected = dict(name="sites", labels=["R", "A", "B"], roots=["R"], points=POINTS)
    expected.update(demands=[0, 1, 1], notices=[])
    assert attributes(instance, expected) == expected
    assert isinstance(instance, cmst.Instance) and "sites" in instance.reading
    assert cmst.solve(pickle.loads(pickle.dumps(instance)), capacity=1).cost == 15


@pytest.mark.parametrize("pickled", [False, True])
def test_a_result_keeps_its_attributes_and_methods(sites, tmp_path, pickled):
    result = cmst.solve(sites, cables=[(2, 3, "thick")], decimals=1, algorithm="price")
    result = pickle.loads(pickle.dumps(result)) if pickled else result
    expected = dict(status="optimal", cost=30, lower_bound=30, gap=0, decimals=1, algorithm="price")
    expected.update(labels=["R", "A", "B"], roots=["R"], parent=[-1, 0, 1], demands=[0, 1, 1])
    expected.update(edges=[("R", "A"), ("A", "B")], points=POINTS)
    assert attributes(result, expected) == expected
    assert (type(result.nodes), type(result.seconds), type(result.notices)) == (int, float, list)

    edge = result.edges[0]
    expected = dict(parent="R", child="A", cost=15, load=2, length=5, cable="thick")
    assert isinstance(edge, cmst.Edge) and edge.route is None
    assert attributes(edge, expected) == expected and expected.items() <= edge.as_dict().items()

    for format in ("json", "csv", "svg", "dot", "geojson", "yaml"):
        result.save(tmp_path / f"tree.{format}")
        assert (tmp_path / f"tree.{format}").read_text() == result.to_text(format)
    graph = result.to_networkx(directed=True)
    assert graph.edges["R", "A"]["weight"] == 15 and graph.graph["status"] == "optimal"
    assert {"demand": 0, "root": True, "pos": (0, 0)}.items() <= graph.nodes["R"].items()
    assert "optimal" in str(result) and "<svg" in result._repr_svg_()


def test_errors_keep_their_types(tmp_path):
    with pytest.raises(TypeError):
        cmst.solve(points=POINTS, capacity=2, no_such_keyword=1)
    for keywords in (dict(points=POINTS), dict(points=POINTS, capacity=-1), dict(capacity=2)):
        with pytest.raises(ValueError):
            cmst.solve(**keywords)
    with pytest.raises(ValueError):
        cmst.read(tmp_path / "missing.csv")
    assert cmst.solve(points=POINTS, capacity=2, demands=3).status == "infeasible"
