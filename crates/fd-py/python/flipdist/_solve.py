"""The distance of one pair."""

from dataclasses import dataclass
from typing import Unpack

from . import _native
from ._arrays import Table
from ._errors import InputError, Interrupted
from ._instance import Instance, Pair, choose_pair
from ._result import Result
from ._settings import Engine, Options, Progress, Settings, whole_number
from ._source import Reading, of_tree


@dataclass(frozen=True)
class Decision:
    """The answer to a question about the distance. As a condition it is that answer."""

    answer: bool | None
    """None if a limit stopped the work first."""
    reason: str | None
    """Why the answer is no: the target is `farther` than k, or `closer`."""
    result: Result
    """The evidence: the bounds and the flips at the moment the question was settled."""

    def __bool__(self) -> bool:
        if self.answer is None:
            raise ValueError("a limit stopped the work before there was an answer; test `.answer`")
        return self.answer


def solve(
    points: Instance | Table,
    start: Table | None = None,
    target: Table | None = None,
    *,
    fixed: Table | None = None,
    index_base: int | None = None,
    engine: Engine = "auto",
    certificate: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Finds the flip distance and a shortest sequence.

    Args:
        points: Rows of x and y, or an `Instance`.
        start, target: Rows of triangles or of edges, or "delaunay". For an `Instance`, the
            positions of two of its triangulations.
        fixed: Rows of edges that may not be flipped.
        index_base: The number of the first point, 0 or 1. It is detected if not given.
        engine: "auto", or "flipdt" for few flips in a mesh of any size.
        certificate: Whether the proof lists its weights, so that `verify` can check it.
        time_limit: Seconds after which the bounds so far are returned.
        memory_limit: Likewise, the bytes for the solver's tables. By default, half of what the
            machine, the container or `ulimit` allows, as on the command line.
        threads: One for each core by default. The result is the same for any number.
        progress: Called on this thread with the lower and upper bound as they tighten.

    Raises:
        InputError: The input is not valid.
        Interrupted: On Ctrl-C, with the bounds so far.
    """
    settings = Settings(engine, certificate, time_limit, memory_limit, threads)
    instance, pair = choose_pair(points, start, target, fixed, index_base)
    outcome = _native.solve(instance._input, pair, settings, progress)
    result = _result(outcome, instance, pair)
    _raise(outcome["raised"], result)
    return result


def decide(
    points: Instance | Table,
    start: Table | None = None,
    target: Table | None = None,
    k: int | None = None,
    *,
    at_most: bool = False,
    fixed: Table | None = None,
    index_base: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Decision:
    """Tells whether the distance is exactly `k`, or at most `k`. The rest is as in `solve`."""
    k, settings = whole_number("k", k), Settings(**options)
    instance, pair = choose_pair(points, start, target, fixed, index_base)
    outcome = _native.decide(instance._input, pair, settings, progress, k, bool(at_most))
    word = outcome["answer"]
    answer = None if word == "unknown" else word == "yes"
    decision = Decision(answer, word if answer is False else None, _result(outcome, instance, pair))
    _raise(outcome["raised"], decision)
    return decision


def rotation_distance(
    start: object, target: object, *, progress: Progress | None = None, **options: Unpack[Options]
) -> Result:
    """Finds the rotation distance of two ordered binary trees, with shortest `rotations`.

    A tree is a word such as "((aa)a)a", Newick text, SageMath's "[., [., .]]", a Dyck word, nested
    lists or tuples, or any object that prints as a tree. The rest is as in `solve`.
    """
    trees = [of_tree("start", start), of_tree("target", target)]
    instance = Instance._of_sources(trees, Reading())
    if len(instance) != 2:
        raise InputError(f"start and target hold {len(instance)} trees, not 2")
    return solve(instance, progress=progress, **options)


def _result(outcome: "_native.Outcome", instance: Instance, pair: Pair) -> Result:
    return Result(outcome["record"], instance, pair, outcome["stopped"], outcome["seconds"])


def _raise(raised: BaseException | None, so_far: object) -> None:
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(so_far)
    if raised is not None:
        raise raised
