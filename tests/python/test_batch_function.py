import pytest

import cmst


@pytest.fixture
def cases(tmp_path):
    (tmp_path / "line.csv").write_text("name,x,y\nroot,0,0\na,1,0\nb,2,0\nc,3,0\n")
    (tmp_path / "cases.csv").write_text("file,note\nline.csv,007\nabsent.csv,\n")
    return tmp_path / "cases.csv"


def test_a_batch_returns_its_table(cases, tmp_path, capsys):
    rows = cmst.batch(cases, tmp_path / "out.csv", vary={"capacity": [1, 3]}, no_crossings=False)
    assert [row["cost"] for row in rows] == [6, 3, None, None]
    assert (rows[0]["note"], rows[0]["capacity"], rows[2]["status"]) == ("007", "1", "error")
    assert "[2/2]" in capsys.readouterr().err


def test_a_batch_that_cannot_work_raises(cases, tmp_path):
    with pytest.raises(ValueError, match="overwrite an input"):
        cmst.batch(cases, cases, capacity=2)
    with pytest.raises(TypeError, match="capcity"):
        cmst.batch(cases, tmp_path / "out.csv", capcity=2)


def test_settings_are_varied_as_solve_takes_them(cases, tmp_path):
    choices = [None, {"enumeration": "off"}, {"enumeration": False, "heuristic": "off"}]
    rows = cmst.batch(cases, tmp_path / "out.csv", vary={"set": choices}, capacity=3)[:3]
    assert [row["cost"] for row in rows] == [3, 3, 3]
    assert [row["set"] for row in rows] == [
        "",
        "enumeration=off",
        "enumeration=False heuristic=off",
    ]
    with pytest.raises(ValueError, match="the table of a batch, not a checkpoint"):
        cmst.status(tmp_path / "out.csv")
