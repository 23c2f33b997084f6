"""Progress, stopping and threads. The time limits are only there so that a failure ends."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cmst

POINTS = np.random.default_rng(1).random((400, 2))
ENDLESS = {"points": POINTS, "capacity": 20, "algorithm": "partition", "time_limit": 120}


def test_progress_is_shown_only_when_asked_for(capfd):
    cmst.solve(points=POINTS[:12], capacity=3)
    assert capfd.readouterr() == ("", "")
    cmst.solve(points=POINTS[:12], capacity=3, progress=True)
    out, err = capfd.readouterr()
    assert out == "" and "11 terminals" in err and "found by" in err


def test_a_search_takes_the_threads_that_it_is_given():
    assert cmst.solve(points=POINTS[:12], capacity=3, threads=3).threads == 3


def test_a_callback_follows_the_search_in_the_callers_units():
    seen = []
    result = cmst.solve(points=POINTS[:12], capacity=3, progress=seen.append)
    assert (seen[-1].cost, seen[-1].lower_bound, seen[-1].gap) == (result.cost, result.cost, 0)


def test_a_callback_stops_the_search_and_a_checkpoint_resumes_it(tmp_path):
    options = {**ENDLESS, "checkpoint": tmp_path / "c", "progress": lambda now: bool(now.cost)}
    first = cmst.solve(**options)
    assert first.status == "interrupted" and first.lower_bound < first.cost
    second = cmst.solve(**options)
    assert second.cost <= first.cost and second.notices[0].startswith("resuming from")


def test_a_callbacks_exception_arrives_with_the_result():
    with pytest.raises(ZeroDivisionError) as caught:
        cmst.solve(**ENDLESS, progress=lambda now: 1 / 0)
    assert caught.value.result.status == "interrupted"


def test_ctrl_c_stops_a_search_that_calls_nothing(tmp_path):
    done = threading.Event()

    def press_once_it_runs():
        while not done.wait(0.01):
            if (tmp_path / "c").exists():
                return os.kill(os.getpid(), signal.SIGINT)

    # A shell starts its background jobs with this signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_once_it_runs).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            cmst.solve(**ENDLESS, checkpoint=tmp_path / "c", checkpoint_every=0.05)
    finally:
        done.set()
        signal.signal(signal.SIGINT, before)
    assert caught.value.result.status == "interrupted"
    assert len(caught.value.result.edges) == 399


def test_threads_solve_side_by_side():
    def cost(start):
        return cmst.solve(points=POINTS[start : start + 20], capacity=4).cost

    began, done = threading.Event(), threading.Event()
    with ThreadPoolExecutor(4) as pool:
        long = pool.submit(cmst.solve, **ENDLESS, progress=lambda _: began.set() or done.is_set())
        began.wait(120)
        costs = list(pool.map(cost, range(9)))
        done.set()
        assert long.result().status == "interrupted"
    assert costs == list(map(cost, range(9)))
