"""What the options add to a result, `inspect`, and how messages name options."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
INSTANCE = "through.csv -Q 3 --decimals 0"


def result(cmst, options=""):
    return json.loads(cmst(f"solve {INSTANCE} --json {options}").stdout)


def test_the_json_says_what_was_solved_and_how(cmst):
    facts = result(cmst, "--max-degree 3 --max-feeders min --no-crossings --gap 0.5 --seed 3")
    assert f"cmst {facts['version']}\n" == cmst("--version").stdout
    assert facts["rules"] == {"max_feeders": "min", "max_degree": 3, "no_crossings": True}
    assert facts["cpu_seconds"] > 0 and "stats" not in facts
    settings = dict(algorithm="auto", seed=3, time_limit=None, gap=0.005, initial=None, set=None)
    assert settings.items() <= facts["settings"].items() and "penalty" not in facts["settings"]
    settings = dict(algorithm="partition", penalty="exact", central_arc_rule=False)
    assert settings.items() <= result(cmst, "--no-central-arc-rule")["settings"].items()


def test_the_fingerprint_sees_the_problem_and_not_its_names(cmst):
    Path("cables.csv").write_text("capacity,price\n1,1\n3,2\n")
    changes = ["", "-Q 4", "--decimals 1", "--root A", "--max-degree 2", "--max-degree 3"]
    changes += ["--clearance 1", "--no-crossings", "--cables cables.csv"]
    prints = [result(cmst, change)["fingerprint"] for change in changes]
    assert len(set(prints)) == len(changes)
    sites = Path("through.csv")
    sites.write_text(sites.read_text().replace("F,", "Last,"))
    assert result(cmst, "--seed 2")["fingerprint"] == prints[0]
    sites.write_text(sites.read_text().replace("3800", "3801"))
    assert result(cmst)["fingerprint"] != prints[0]


def test_statistics_show_that_a_technique_is_switched_off(cmst):
    cmst("generate -n 30 -Q 5 -o te.txt")
    line = "solve te.txt --algorithm price --stats"
    usual = json.loads(cmst(f"{line} --json").stdout)
    ablated = json.loads(cmst(f"{line} --json --set enumeration=off --set heuristic=off").stdout)
    assert usual["stats"]["enumeration"]["labels"] > 0 and "enumeration" not in ablated["stats"]
    assert ablated["settings"]["set"] == "enumeration=off heuristic=off"
    assert 0.9 * usual["cost"] < ablated["root_bound"] <= ablated["cost"] == usual["cost"]
    assert json.loads(cmst(f"{line} --json --node-limit 0").stdout)["root_bound"] is None
    assert re.search(r"^lp .* pivots$", cmst(line).stdout, re.MULTILINE)
    assert "enumeration" in cmst(f"{line} --set nothing=1", 2).stderr


@pytest.mark.parametrize(
    ("cutoff", "status", "bound"),
    [("5399", "cutoff", 5399), ("5398.01", "cutoff", 5399), ("5400.001", "optimal", 5400)]
    + [("1e-40", "cutoff", 1), ("1e40", "optimal", 5400)],
)
def test_a_cutoff_is_in_the_users_units(cmst, cutoff, status, bound):
    facts = result(cmst, f"--cutoff {cutoff}")
    assert (facts["status"], facts["lower_bound"]) == (status, bound)


def test_a_target_is_met_by_a_tree_of_that_cost_and_by_no_dearer_one(cmst):
    cmst("solve through.csv -Q 1 --decimals 0 -o star.csv")
    assert result(cmst, "--initial star.csv --target 13288")["cost"] == 13288
    assert result(cmst, "--initial star.csv --target 13287.9")["cost"] < 13288


def test_inspect_says_what_was_guessed_and_writes_only_pictures(cmst):
    Path("bare.csv").write_text("name,x,y,demand\nP,0,0,0\nA,300,400,2\nB,600,800,5\n")
    Path("kept.json").write_text("an earlier result")
    facts = json.loads(cmst("inspect through.csv -Q 4 --json -o a.svg -o kept.json").stdout)
    expected = dict(roots=["S"], terminals=6, least_subtrees=2, x=[0, 3800], guesses=[])
    assert expected.items() <= facts.items() and facts["infeasible"] is None
    assert "<svg" in Path("a.svg").read_text()
    assert Path("kept.json").read_text() == "an earlier result"
    assert "above the capacity 4" in cmst("inspect bare.csv -Q 4", 3).stdout
    Path("bare.csv").write_text("name,x,y\nP,0,0\nA,300,400\nB,600,800\n")
    assert re.search(r"^guessed .*'P'.*--root", cmst("inspect bare.csv").stdout, re.MULTILINE)
    assert "--root" in cmst("inspect bare.csv --strict", 2).stderr


@pytest.mark.parametrize(
    "options",
    [
        "--gap 200",
        "--initial absent.json",
        "-o absent/a.svg",
        "--algorithm partition --max-degree 2",
    ],
)
def test_inspect_refuses_what_solve_refuses(cmst, options):
    refusals = {cmst(f"{verb} {INSTANCE} {options}", 2).stderr for verb in ("solve", "inspect")}
    assert len(refusals) == 1


def test_verify_scores_another_programs_tree_and_converts_it(cmst):
    Path("groups.txt").write_text("A B C\nD E F\n")
    Path("parents.txt").write_text("-1 0 1 1 0 4 5\n")
    for name in ("groups", "parents"):
        verdict = json.loads(cmst(f"verify {INSTANCE} {name}.txt --json -o {name}.json").stdout)
        assert verdict["valid"] and verdict["cost"] == 5400
        cmst(f"verify {INSTANCE} {name}.json")
    verdict = json.loads(cmst("verify through.csv groups.txt -Q 2 --json -o bad.json", 1).stdout)
    assert [fault["kind"] for fault in verdict["violations"]] == ["capacity"] * 2
    assert not Path("bad.json").exists()


def texts_outside_the_command():
    """Each line of C++ or Python that could reach a user of another front end."""
    paths = [*(ROOT / "src").rglob("*.[ch]pp"), *(ROOT / "python").rglob("*.[cp]*[py]")]
    for path in paths:
        if path.suffix != ".pyc" and path.parent.name != "cli" and path.stem != "mention":
            code = re.sub(r'""".*?"""|//[^\n]*', "", path.read_text(), flags=re.DOTALL)
            yield from ((path.name, line) for line in code.splitlines())


def test_only_the_command_spells_a_flag():
    flag = re.compile(r"(?<![\w-])(--[a-z{]|-[Qo] )| -[Qo]\b")
    strings = re.compile(r'"(?:[^"\\]|\\.)*"')
    lines = list(texts_outside_the_command())
    assert len(lines) > 10_000
    assert not [line for line in lines if any(map(flag.search, strings.findall(line[1])))]


def test_messages_mention_only_options_that_exist(cmst):
    code = "\n".join(line for _, line in texts_outside_the_command())
    mentioned = set(re.findall(r'mention\(\s*"([^"]+)"', code))
    options = set(re.findall(r"--([a-z-]+)", cmst("--manual").stdout.replace("\\-", "-")))
    assert len(mentioned) > 10 and mentioned <= options
