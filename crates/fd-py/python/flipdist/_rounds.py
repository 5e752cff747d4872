"""The fewest rounds of simultaneous flips."""

import os
from dataclasses import dataclass, field
from functools import cached_property

from . import _native, _native_rounds
from ._arrays import Table
from ._errors import InputError
from ._instance import Instance, Pair, choose_pair
from ._json_result import JsonResult, flips_of, rotations_of
from ._result import _NOTEBOOK_POINTS, Dag, Flip, Rotation
from ._settings import Progress, Settings
from ._solve import _raise
from ._source import StrPath


@dataclass(frozen=True, repr=False)
class Schedule(JsonResult):
    """Valid rounds of flips from start to target, and a proved lower bound on their number."""

    instance: Instance = field(compare=False)
    pair: Pair
    """The positions of start and target in `instance`."""
    stopped: str | None
    """The limit that kept the bounds from meeting, as in `Result`."""
    seconds: float = field(compare=False)
    """The time that the search took."""

    def __repr__(self) -> str:
        if self.distance is None:
            return f"<Schedule: unproved, from {self.lower_bound} to {self.upper_bound} rounds>"
        return f"<Schedule: {self.distance} round{'' if self.distance == 1 else 's'}>"

    @property
    def distance(self) -> int | None:
        """The fewest rounds, or None if that is not proved."""
        return self.upper_bound if self.status == "optimal" else None

    @cached_property
    def rounds(self) -> list[list[Flip]]:
        """The flips of each round, in the input's vertex numbers."""
        return flips_of(self._fields["rounds"])

    @cached_property
    def flips(self) -> list[Flip]:
        """The flips of all rounds, as one valid sequence."""
        return [flip for flips in self.rounds for flip in flips]

    @cached_property
    def rotations(self) -> list[list[Rotation]] | None:
        """The rounds as rotations, if the input is trees."""
        rounds = self._fields.get("rotations")
        return None if rounds is None else rotations_of(rounds)

    @cached_property
    def dag(self) -> Dag:
        """D_F of `flips`."""
        return Dag(**_native.dag(self.instance._input, self.pair, self._source()))

    def save(self, path: StrPath) -> None:
        """Writes a file for `flipdist verify`: flips to *.txt, or else JSON."""
        _native_rounds.save(self.instance._input, self._json, path)

    def save_refutation(
        self,
        dimacs: StrPath,
        drat: StrPath | None = None,
        *,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> None:
        """Writes a formula that any schedule below `lower_bound` would satisfy, and its refutation.

        At a limit it raises `TimeoutError` or `MemoryError`, and writes nothing.
        """
        if self.lower_bound == 0:
            raise InputError("start and target are the same, so there is nothing to refute")
        if drat is not None and os.path.realpath(drat) == os.path.realpath(dimacs):
            raise InputError("dimacs and drat are one file; give each its own")
        settings = Settings(time_limit=time_limit, memory_limit=memory_limit)
        _native_rounds.export(self.instance._input, self.pair, self._json, (dimacs, drat), settings)

    def to_svg(self) -> str:
        """A picture of start and target, and of each round if the mesh is small."""
        return _native_rounds.picture(self.instance._input, self.pair, self._json, html=False)

    def to_html(self) -> str:
        """A page that plays the rounds, and works offline."""
        return _native_rounds.picture(self.instance._input, self.pair, self._json, html=True)

    def _repr_svg_(self) -> str | None:
        return None if self.instance._input.point_count() > _NOTEBOOK_POINTS else self.to_svg()


def rounds(
    points: Instance | Table,
    start: Table | None = None,
    target: Table | None = None,
    *,
    progress: Progress | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    certificate: bool = False,
    fixed: Table | None = None,
    index_base: int | None = None,
) -> Schedule:
    """Finds the fewest rounds of simultaneous flips, and a schedule that has so many.

    In a round, any flippable edges that share no triangle are flipped at once. For two trees, give
    `read(start, target)`. With `certificate`, a proof by the SAT solver lists its lemmas, so that
    `verify` can check it; the other proofs need nothing. The rest is as in `solve`.
    """
    settings = Settings("auto", certificate, time_limit, memory_limit, threads)
    instance, pair = choose_pair(points, start, target, fixed, index_base)
    outcome = _native_rounds.solve(instance._input, pair, settings, progress)
    schedule = Schedule(outcome["json"], instance, pair, outcome["stopped"], outcome["seconds"])
    _raise(outcome["raised"], schedule)
    return schedule
