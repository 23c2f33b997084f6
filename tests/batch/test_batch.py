"""`cmst batch`, used as from a shell."""

import csv
import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CMST = Path(os.environ.get("CMST", ROOT / "build/cmst")).absolute()
# A line of three sites: 3 as one string, 1 + 3 for a capacity of 2, and 1 + 2 + 3 as a star.
LINE = "name,x,y\nroot,0,0\na,1,0\nb,2,0\nc,3,0\n"
ENDLESS = f"file,penalty\n{ROOT / 'instances/tc80-seed1.txt'},none\n"
MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in MPI.items():
        monkeypatch.setenv(name, value)
    Path("line.csv").write_text(LINE)


def cmst(*words, launcher=()):
    command = [*launcher, CMST, *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def table():
    with open("out.csv", newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def batch(cases, *options, code=0, launcher=()):
    Path("cases.csv").write_text(cases)
    done = cmst("batch", "cases.csv", "-o", "out.csv", *options, launcher=launcher)
    assert done.returncode == code, done.stderr
    return done.stderr if code == 2 else table()


def column(rows, name):
    return [row[name] for row in rows]


def costs(rows):
    return [float(row["cost"]) if row["cost"] else row["status"] for row in rows]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def start(cases, *options):
    """Returns once the first run has saved some work."""
    Path("cases.csv").write_text(cases)
    command = [CMST, "batch", "cases.csv", "-o", "out.csv", "--checkpoint-every=0.05", *options]
    process = subprocess.Popen(command, start_new_session=True)
    eventually(lambda: "cost" in cmst("status", "out.csv").stdout)
    return process


def test_options_come_from_the_row_the_command_and_vary():
    cases = "file,Q,max_feeders,cost\nline.csv,,,4\nline.csv,3,,3\nline.csv,1,2,\n"
    rows = batch(cases, "-Q", "2", "--vary", "seed=1,2")
    assert costs(rows) == [4, 4, 3, 3, "infeasible", "infeasible"]
    assert column(rows, "Q") == list("223311")
    assert column(rows, "seed") == list("121212")
    assert column(rows, "given_cost") == ["4", "4", "3", "3", "", ""]
    for row in rows:
        result = json.loads(Path(f"out.runs/{row['run']}.json").read_text())
        assert (result["settings"]["seed"], result["capacity"]) == (int(row["seed"]), int(row["Q"]))


def test_paths_start_from_the_list_or_from_the_data():
    Path("lists").mkdir()
    Path("lists/line.csv").write_text(LINE.replace("c,3", "c,30"))
    Path("lists/c.csv").write_text("file,capacity,output\nline.csv,3,{run}.svg\n")
    assert cmst("batch", "lists/c.csv", "-o", "out.csv").returncode == 0
    assert costs(table()) == [30]
    assert Path(f"lists/{table()[0]['run']}.svg").exists()
    assert cmst("batch", "lists/c.csv", "-o", "out.csv", "--data", ".").returncode == 0
    assert costs(table()) == [3]


@pytest.mark.parametrize(
    "cases",
    [
        "My study\n\nFile;Capacity;No crossings;Seed\r\nline.csv;2,5;yes;1.0\r\n",
        ",file,--capacity\n0,line.csv,2.0\n",
        "file capacity\n#line.csv 1\nline.csv 2\n",
        "| file | capacity |\n|---|---|\n| line.csv | 2 |\n",
    ],
)
def test_lists_as_people_write_them(cases):
    assert costs(batch(cases)) == [4]


def test_a_list_of_files_alone_may_have_spaces():
    shutil.copy("line.csv", "my line.csv")
    assert costs(batch("file\nmy line.csv\n", "-Q1")) == [6]


def test_a_workbook_whose_gap_is_a_percentage():
    book = pytest.importorskip("openpyxl").Workbook()
    sheet = book.create_sheet("Cases")
    book.active.append(["Notes"])
    sheet.append(["file", "capacity", "gap", "no-crossings"])
    sheet.append(["line.csv", 2, 0.005, True])
    sheet["C2"].number_format = "0.0%"
    book.save("cases.xlsx")
    assert cmst("batch", "cases.xlsx", "-o", "out.csv").returncode == 0
    assert (costs(table()), column(table(), "given_gap")) == ([4], ["0.5"])


@pytest.mark.parametrize("name", ["capcity", "timelimit", "Time limit (s)", "sede", "max feeder"])
def test_a_misspelt_option_stops_the_batch(name):
    assert f"'{name}' is no option" in batch(f"file,{name}\nline.csv,2\n", code=2)
    assert not Path("out.csv").exists()


def test_bad_rows_get_errors_and_a_second_call_does_only_those():
    Path("junk.csv").write_text("nothing of use\n")
    cases = "file,capacity,seed\nlate.csv,2\nline.csv,2\nline.csv,2,x\njunk.csv,2\nline.csv,2,1,7\n"
    first = batch(cases, code=1)
    assert costs(first) == ["error", 4, "error", "error", "error"]
    for row, cause in zip(first, ["late.csv", "", "--seed", "junk.csv", "4 cells"], strict=True):
        assert cause in row["message"]
    for name in ("late.csv", "junk.csv"):
        shutil.copy("line.csv", name)
    second = batch(cases, code=1)
    assert costs(second) == [4, 4, "error", 4, "error"]
    assert second[1] == first[1]


def test_runs_keep_their_results_when_rows_move_and_lose_them_when_inputs_change():
    one, two = batch("file,capacity\nline.csv,1\nline.csv,2\n")
    rows = batch("capacity,file\n3,line.csv\n2,line.csv\n1,line.csv\n1,line.csv\n")
    assert rows[1:3] == [two, one]
    assert costs(rows) == [3, 4, 6, 6] and rows[3]["run"] != one["run"]
    before = Path("out.csv").read_text()
    Path("line.csv").write_text(LINE.replace("c,3", "c,4"))
    assert costs(batch("capacity,file\n1,line.csv\n")) == [7]
    assert before in [path.read_text() for path in Path("out.runs").glob("earlier-*.csv")]


def test_a_file_that_the_instance_refers_to_counts_as_an_input():
    Path("cm3.dat").write_text("3\n0 1 5\n1 0 5\n5 5 0\n")
    for demands, cost in (("1 1", 6), ("2 2", 10)):
        Path("priz3r.dat").write_text(demands)
        assert costs(batch("file,capacity\ncm3.dat,2\n")) == [cost]


def test_no_file_is_written_over_another():
    for name in ("cases.csv", "line.csv"):
        assert "overwrite an input" in batch("file\nline.csv\n", "-Q2", "-o", name, code=2)
    Path("notes.csv").write_text("mine")
    assert "no table of a batch" in batch("file\nline.csv\n", "-Q2", "-o", "notes.csv", code=2)
    outputs = ["a.json", "./a.json", "cases.csv", "out.csv", "line.csv", "b.json"]
    rows = batch("file,output\n" + "".join(f"line.csv,{o}\n" for o in outputs), "-Q2", code=1)
    assert costs(rows) == ["error"] * 5 + [4]
    assert (Path("line.csv").read_text(), Path("notes.csv").read_text()) == (LINE, "mine")


def test_each_run_can_have_a_certificate():
    cases = f"file,certificate\n{ROOT / 'instances/te40-seed1.txt'},{{run}}.proof\n"
    assert (
        "several runs" in batch(cases.replace("{run}", "a"), "--vary=Q=2,3", code=1)[0]["message"]
    )
    for row in batch(cases, "--vary=Q=2,3"):
        assert row["status"] == "optimal" and Path(f"{row['run']}.proof").stat().st_size > 0
    assert {path.suffix for path in Path("out.runs").iterdir()} == {".json", ".log"}


def test_text_stays_text():
    shutil.copy("line.csv", "=$(touch x).csv")
    (row,) = batch('file,capacity,note,delta\n=$(touch x).csv,2,"@Søren, ""a""\nb",-1\n')
    assert (row["file"], row["delta"]) == ("'=$(touch x).csv", "-1")
    assert row["note"] == '\'@Søren, "a"\nb'
    assert row["run"].startswith("___touch_x_-q2-")


def test_a_crash_costs_only_its_run():
    process = start(ENDLESS + "line.csv,\n", "-j1", "-Q10")
    child = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
    os.kill(int(child), signal.SIGKILL)
    assert process.wait() == 1
    assert costs(table()) == ["error", 3]
    assert "signal 9" in table()[0]["message"]


@pytest.mark.parametrize(
    ("kill", "number"),
    [(os.kill, signal.SIGTERM), (os.kill, signal.SIGKILL), (os.killpg, signal.SIGKILL)],
)
def test_a_stopped_run_resumes_with_what_is_left_of_its_limit(kill, number):
    process = start(ENDLESS, "--node-limit=1000000")
    kill(process.pid, number)
    assert process.wait() == (75 if number == signal.SIGTERM else -number)
    assert len(table()) == 1
    eventually(lambda: "1 interrupted" in cmst("status", "out.csv").stdout)
    (row,) = batch(ENDLESS, "--node-limit=1000000")
    assert (row["status"], row["nodes"]) == ("limit", "1000000")
    assert "resuming" in Path(f"out.runs/{row['run']}.log").read_text()


def test_tasks_that_end_together_leave_a_whole_table():
    Path("cases.csv").write_text("file,capacity\nline.csv,2\n")
    command = ["batch", "cases.csv", "-o", "out.csv", "--vary=seed=1,2,3,4,5,6,7,8"]
    names = cmst(*command, "--prepare").stdout.split()
    assert costs(table()) == ["waiting"] * 8
    tasks = [subprocess.Popen([CMST, *command, "--run", name]) for name in names]
    assert [task.wait() for task in tasks] == [0] * 8
    assert costs(table()) == [4] * 8
    assert cmst(*command, "--prepare").stdout == ""


def test_ranks_share_a_run_or_deal_out_the_list():
    cases = "file,capacity\nline.csv,1\nline.csv,2\nline.csv,3\n"
    assert column(batch(cases[:25], "--ranks=2"), "ranks") == ["2"]
    rows = batch(cases, launcher=["mpirun", "-np", "2"])
    assert (costs(rows), column(rows, "ranks")) == ([6, 4, 3], list("211"))


def test_the_bundled_lists_agree_with_the_table_of_optima():
    def rows(name):
        return list(csv.reader((ROOT / "instances" / name).read_text().splitlines()[1:]))

    published = [row for row in rows("optima.csv") if row[5] != "cmst"]
    assert (len(rows("orlib.csv")), len(rows("cm200.csv"))) == (90, 15)
    for name, statuses in (("orlib.csv", {"optimal"}), ("cm200.csv", {"optimal", "open"})):
        assert all(row in [p[:4] for p in published if p[4] in statuses] for row in rows(name))


def test_settings_add_up_and_the_more_specific_wins():
    common = ("-Q", "3", "--set", "heuristic=off", "--set", "enumeration=off")
    cases = "file,set\nline.csv,\nline.csv,enumeration=on\n"
    rows = batch(cases, *common, "--vary", "set=,heuristic=on subset_row_cuts=off")
    assert column(rows, "set") == [
        "heuristic=off enumeration=off",
        "enumeration=off heuristic=on subset_row_cuts=off",
        "heuristic=off enumeration=on",
        "enumeration=on heuristic=on subset_row_cuts=off",
    ]
    settings = Path("out.runs", rows[1]["run"] + ".json").read_text()
    assert "enumeration" in settings and "subset_row_cuts" in settings
