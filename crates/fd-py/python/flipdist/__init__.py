"""The exact flip distance between triangulations, and the rotation distance between binary trees.

>>> import flipdist
>>> square = [[0, 0], [1, 0], [1, 1], [0, 1]]
>>> result = flipdist.solve(square, [[0, 1, 2], [0, 2, 3]], [[0, 1, 3], [1, 2, 3]])
>>> result.distance, result.flips
(1, [Flip(remove=(0, 2), insert=(1, 3))])
"""

from . import _native
from ._center import Center, center
from ._errors import InputError, InputWarning, Interrupted
from ._instance import Instance, read
from ._matrix import DistanceMatrix, distance_matrix
from ._result import Dag, Flip, Result, Rotation
from ._rounds import Schedule, rounds
from ._solve import Decision, decide, rotation_distance, solve
from ._verify import Verdict, dag, verify

__version__: str = _native.VERSION
__all__ = [
    "Center",
    "Dag",
    "Decision",
    "DistanceMatrix",
    "Flip",
    "InputError",
    "InputWarning",
    "Instance",
    "Interrupted",
    "Result",
    "Rotation",
    "Schedule",
    "Verdict",
    "center",
    "dag",
    "decide",
    "distance_matrix",
    "read",
    "rotation_distance",
    "rounds",
    "solve",
    "verify",
]
