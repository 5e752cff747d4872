"""Sequences that someone claims."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

from . import _meshes, _native
from ._arrays import Table
from ._center import Center
from ._instance import Instance, choose_all, choose_pair
from ._result import Dag
from ._settings import Settings
from ._solution import Solution, source_of


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. As a condition it is `valid`."""

    valid: bool
    optimal: bool
    """True only if `verify` has itself confirmed a lower bound equal to the length.

    For a schedule, the bound and the length are in rounds. For a centre, the length is its cost.
    """
    lower_bound: int | None
    """The bound that it has confirmed."""
    reason: str | None
    """Why the claim is invalid."""
    flip: int | None
    """The position of the first bad flip, from 0."""
    stopped: str | None
    """`time-limit` or `memory-limit`, if the check of the certificate was cut short."""
    path: int | None = None
    """For a centre, the position of the path to blame. `flip` then counts within it."""

    def __bool__(self) -> bool:
        return self.valid


def verify(
    points: Instance | Table,
    start: Table | None = None,
    target: Table | None = None,
    solution: Solution | None = None,
    *,
    fixed: Table | None = None,
    index_base: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Replays a claimed sequence, and checks its certificate if it has one.

    `solution` is a `Result`, a `Schedule` or a `Center`, its JSON as a dict, a file that
    `flipdist verify` reads, or rows of flips: `(a, b)`, the edge removed, or `(a, b, c, d)` or
    `((a, b), (c, d))`, removed and then inserted. For a centre, give the input as to `center`. The
    rest is as in `solve`.
    """
    settings = Settings(time_limit=time_limit, threads=threads)
    if target is None and (isinstance(solution, Center) or _is_collection(points, start)):
        instance = choose_all(points, cast("Iterable[Table] | None", start), fixed, index_base)
        pair = 0, min(1, len(instance) - 1)
    else:
        instance, pair = choose_pair(points, start, target, fixed, index_base)
    return Verdict(**_native.verify(instance._input, pair, source_of(solution), settings))


def dag(
    points: Instance | Table,
    start: Table | None = None,
    target: Table | None = None,
    solution: Solution | None = None,
    *,
    fixed: Table | None = None,
    index_base: int | None = None,
) -> Dag:
    """D_F of a sequence, given as for `verify`. An invalid one raises `InputError`."""
    instance, pair = choose_pair(points, start, target, fixed, index_base)
    return Dag(**_native.dag(instance._input, pair, source_of(solution)))


def _is_collection(points: object, start: object) -> bool:
    """Whether the two can only be a list of triangulations, after their points or alone."""
    if isinstance(points, Instance) or _meshes.is_mesh(points) or _meshes.is_mesh(start):
        return False
    return isinstance(points if start is None else start, list | tuple)
