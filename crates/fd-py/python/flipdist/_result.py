"""What a solve returns."""

import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from . import _native
from ._instance import Instance, Pair
from ._source import Source, StrPath

# A notebook would crawl on a larger picture, so that one is drawn only on request.
_NOTEBOOK_POINTS = 5000


class Flip(NamedTuple):
    """One edge replaced by the other diagonal of its quadrilateral."""

    remove: tuple[int, int]
    insert: tuple[int, int]


class Rotation(NamedTuple):
    """`node` moves down to the left or right, and `child` takes its place.

    Inner nodes count from 1 in order, which rotations do not change. `leaves` are the first and
    last leaf below the two, counted from 1.
    """

    direction: str
    node: int
    child: int
    leaves: tuple[int, int]


@dataclass(frozen=True)
class Dag:
    """D_F, which says which flips must come before which. Flips are positions in the sequence."""

    arcs: list[tuple[int, int]]
    rounds: list[list[int]]
    """The flips of one round can be made at once."""


@dataclass(frozen=True, repr=False)
class Result:
    """A valid flip sequence from start to target, and a proved lower bound on all of them."""

    _record: _native.Record
    instance: Instance = field(compare=False)
    pair: Pair
    """The positions of start and target in `instance`."""
    stopped: str | None
    """What kept the bounds from meeting: `time-limit`, `memory-limit` or `cancelled`."""
    seconds: float = field(compare=False)
    """The time that the engine took."""

    def __repr__(self) -> str:
        if self.distance is not None:
            return f"<Result: distance {self.distance}>"
        return f"<Result: unproved, from {self.lower_bound} to {self.upper_bound}>"

    def __hash__(self) -> int:
        return hash(self._record.bounds())

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        """Whether the bounds meet."""
        return "bounded" if self.distance is None else "optimal"

    @property
    def distance(self) -> int | None:
        """The flip distance, or None if it is not proved."""
        lower, upper = self._record.bounds()
        return lower if lower == upper else None

    @property
    def lower_bound(self) -> int:
        """No sequence is shorter than this."""
        return self._record.bounds()[0]

    @property
    def upper_bound(self) -> int:
        """The number of flips."""
        return self._record.bounds()[1]

    @cached_property
    def flips(self) -> list[Flip]:
        """The best sequence found, in the input's vertex numbers."""
        return [Flip(*flip) for flip in self._record.flips()]

    @cached_property
    def proof(self) -> dict[str, Any]:
        """Where the lower bound comes from, as in the result JSON.

        Its `kind` is `missing-edges`, `weights`, `cuts`, `branches`, `search` or `parts`. Only a
        search leaves no certificate.
        """
        return dict(self.to_dict()["proof"])

    @cached_property
    def rotations(self) -> list[Rotation] | None:
        """The flips as rotations, if the input is trees."""
        rotations = self.instance._input.rotations(self._record)
        return None if rotations is None else [Rotation(*rotation) for rotation in rotations]

    @cached_property
    def dag(self) -> Dag:
        """D_F of the flips."""
        return Dag(**_native.dag(self.instance._input, self.pair, self._source()))

    def to_dict(self) -> dict[str, Any]:
        """The result JSON."""
        return dict(json.loads(self._record.json()))

    def save(self, path: StrPath) -> None:
        """Writes a file for `flipdist verify`: binary to *.fdb, flips to *.txt, or else JSON."""
        self.instance._input.save(self._record, path)

    def to_svg(self) -> str:
        """A picture of start and target, and of each step if there are few."""
        return self.instance._input.picture(self.pair, self._record, html=False)

    def to_html(self) -> str:
        """A page that plays the flips, and works offline."""
        return self.instance._input.picture(self.pair, self._record, html=True)

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.instance._input.point_count() <= _NOTEBOOK_POINTS else None

    def _source(self) -> Source:
        return Source("bytes", "solution", data=self._record.binary())
