"""What the results that are kept as their JSON have in common."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from ._result import Flip, Rotation
from ._source import Source

Rounds = list[list[dict[str, Any]]]


@dataclass(frozen=True, repr=False)
class JsonResult:
    _json: str

    @property
    def status(self) -> Literal["optimal", "bounded"]:
        """Whether the bounds meet."""
        return "optimal" if self.lower_bound == self.upper_bound else "bounded"

    @property
    def lower_bound(self) -> int:
        """No solution costs less than this."""
        return int(self._fields["lower_bound"])

    @property
    def upper_bound(self) -> int:
        """The cost of this solution."""
        return int(self._fields["upper_bound"])

    @cached_property
    def proof(self) -> dict[str, Any]:
        """Where the lower bound comes from, as in the JSON."""
        return dict(self._fields["proof"])

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command line prints."""
        return dict(json.loads(self._json))

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def _source(self) -> Source:
        return Source("bytes", "solution", data=self._json.encode())


def flips_of(rounds: Rounds) -> list[list[Flip]]:
    return [[Flip(tuple(f["remove"]), tuple(f["insert"])) for f in flips] for flips in rounds]


def rotations_of(rounds: Rounds) -> list[list[Rotation]]:
    return [
        [Rotation(r["direction"], r["node"], r["child"], tuple(r["leaves"])) for r in rotations]
        for rotations in rounds
    ]
