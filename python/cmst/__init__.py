"""An exact solver for the capacitated minimum spanning tree problem.

>>> import cmst
>>> cmst.solve(points=[(0, 0), (3, 4), (6, 8)], capacity=2).cost
10.0
"""

from ._batch import batch
from ._commands import Facts, Verification, export, generate, inspect, status, verify
from ._files import Instance, read
from ._native import version as __version__
from ._options import Notice, ReadOptions, SolveOptions, VerifyOptions
from ._result import Edge, Result
from ._solve import Progress, solve

__all__ = [
    "Edge",
    "Facts",
    "Instance",
    "Notice",
    "Progress",
    "ReadOptions",
    "Result",
    "SolveOptions",
    "Verification",
    "VerifyOptions",
    "__version__",
    "batch",
    "export",
    "generate",
    "inspect",
    "read",
    "solve",
    "status",
    "verify",
]
