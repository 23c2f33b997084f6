"""The campaign must notice each kind of fault that it looks for."""

from dataclasses import replace

import pytest

from faults.campaign import Standing, check_step
from faults.job import Fault

OPTIMUM = 100
BEFORE = Standing(status="interrupted", cost=105, lower_bound=90, nodes=50, seconds=1.0)


def test_progress_passes():
    check_step(None, replace(BEFORE, cost=None), OPTIMUM)
    check_step(BEFORE, BEFORE, OPTIMUM)
    check_step(BEFORE, replace(BEFORE, status="optimal", cost=100, lower_bound=100), OPTIMUM)


@pytest.mark.parametrize(
    "change",
    [
        {"lower_bound": 101},
        {"cost": 99},
        {"status": "optimal"},
        {"cost": 106},
        {"cost": None},
        {"nodes": 49},
        {"lower_bound": 89},
    ],
)
def test_a_false_claim_or_lost_work_is_a_fault(change):
    with pytest.raises(Fault):
        check_step(BEFORE, replace(BEFORE, **change), OPTIMUM)
