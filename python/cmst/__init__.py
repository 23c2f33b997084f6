"""An exact solver for the capacitated minimum spanning tree problem.

>>> import cmst
>>> cmst.solve(points=[(0, 0), (3, 4), (6, 8)], capacity=2).cost
10.0
"""

from ._files import Instance, read
from ._native import version as __version__
from ._options import Notice, ReadOptions, SolveOptions
from ._result import Edge, Result
from ._solve import Progress, solve

__all__ = [
    "Edge",
    "Instance",
    "Notice",
    "Progress",
    "ReadOptions",
    "Result",
    "SolveOptions",
    "__version__",
    "read",
    "solve",
]
