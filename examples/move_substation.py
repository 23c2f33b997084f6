"""Moves a substation downhill, along the gradient of the cost: python move_substation.py."""

from pathlib import Path

import numpy as np

import cmst

files = Path(__file__).parent / "layout"
farm = cmst.read(files / "farm.csv")
points = np.array(farm.points)
east = farm.labels.index("East")


def solve(at: np.ndarray, start: cmst.Result | None = None) -> cmst.Result:
    cables = files / "cables.csv"
    return cmst.solve(
        points=at, labels=farm.labels, root=farm.roots, cables=cables, decimals=0, initial=start
    )


best = solve(points)
print(f"East is at {points[east].round()}, and the cables cost {best.cost}")
step = 400.0  # In metres. It is halved whenever a move does not pay.
while step >= 25 and best.gradient is not None and best.gradient[east].any():
    slope = best.gradient[east]
    moved = points.copy()
    moved[east] -= step * slope / np.linalg.norm(slope)
    trial = solve(moved, best)
    if trial.cost is not None and best.cost is not None and trial.cost < best.cost:
        points, best = moved, trial
        print(f"East is at {points[east].round()}, and the cables cost {best.cost}")
    else:
        step /= 2
