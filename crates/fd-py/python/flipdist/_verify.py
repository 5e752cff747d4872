"""Sequences that someone claims."""

import json
import os
from dataclasses import dataclass
from typing import Any

from . import _arrays, _native
from ._arrays import Table
from ._errors import InputError
from ._instance import Instance, choose_pair
from ._result import Dag, Result
from ._rounds import Schedule
from ._settings import Settings
from ._source import Source

Solution = Result | Schedule | dict[str, Any] | Table


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. As a condition it is `valid`."""

    valid: bool
    optimal: bool
    """True only if `verify` has itself confirmed a lower bound equal to the length.

    For a schedule, the bound and the length are in rounds.
    """
    lower_bound: int | None
    """The bound that it has confirmed."""
    reason: str | None
    """Why the claim is invalid."""
    flip: int | None
    """The position of the first bad flip, from 0."""
    stopped: str | None
    """`time-limit` if the check of the certificate was cut short."""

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

    `solution` is a `Result` or a `Schedule`, its JSON as a dict, a file that `flipdist verify`
    reads, or rows of flips: `(a, b)`, the edge removed, or `(a, b, c, d)` or `((a, b), (c, d))`,
    removed and then inserted. The rest is as in `solve`.
    """
    settings = Settings(time_limit=time_limit, threads=threads)
    instance, pair = choose_pair(points, start, target, fixed, index_base)
    return Verdict(**_native.verify(instance._input, pair, _source(solution), settings))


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
    return Dag(**_native.dag(instance._input, pair, _source(solution)))


def _source(solution: Solution | None) -> Source:
    if solution is None:
        raise InputError("there is no solution; give it as solution=")
    if isinstance(solution, Result | Schedule):
        return solution._source()
    if isinstance(solution, str | os.PathLike):
        return Source("file", os.fspath(solution))
    if isinstance(solution, dict):
        return _json_source(solution)
    rows = _arrays.as_array("solution", solution)
    if rows.ndim == 1 and rows.size and all(isinstance(row, dict) for row in rows):
        return _json_source(rows.tolist())
    return _arrays.of_array("solution", rows.reshape(-1, 4) if rows.shape[1:] == (2, 2) else rows)


def _json_source(content: object) -> Source:
    return Source("bytes", "solution", data=json.dumps(content, default=_plain).encode())


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise InputError(f"solution: {value!r} has no place in a result")
    return value.tolist()
