"""The triangulation with the least sum of distances from many."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native_center
from ._arrays import Table
from ._errors import InputError
from ._instance import Instance, _frozen, _warn, choose_all
from ._json_result import JsonResult, flips_of, rotations_of
from ._result import _NOTEBOOK_POINTS, Flip, Rotation
from ._settings import Progress, Settings
from ._solution import source_of
from ._solve import _raise
from ._source import Source, StrPath

Measure = Literal["flips", "rounds"]


@dataclass(frozen=True, repr=False)
class Center(JsonResult):
    """A centre, a valid path to it from each input, and a proved lower bound on their cost."""

    instance: Instance = field(compare=False)
    seconds: float = field(compare=False)
    """The time that the search took."""

    def __repr__(self) -> str:
        if self.cost is None:
            return f"<Center by {self.by}: unproved, from {self.lower_bound} to {self.upper_bound}>"
        return f"<Center by {self.by}: cost {self.cost}>"

    @property
    def by(self) -> Measure:
        """What lengths and bounds count."""
        return "rounds" if self._fields["by"] == "rounds" else "flips"

    @property
    def cost(self) -> int | None:
        """The least sum of distances, or None if that is not proved."""
        return self.upper_bound if self.status == "optimal" else None

    @property
    def stopped(self) -> str | None:
        """The limit that kept the bounds from meeting, as in `Result`."""
        return self._fields.get("stopped")

    @cached_property
    def triangles(self) -> NDArray[np.int64]:
        """The centre, in counter-clockwise rows of the input's vertex numbers."""
        return _frozen(self._fields["center"], np.int64, (-1, 3))

    @property
    def tree(self) -> str | None:
        """The centre in the first tree's notation, if the input is trees."""
        return self._fields.get("tree")

    @cached_property
    def paths(self) -> list[list[list[Flip]]]:
        """For each input, the rounds of flips that lead to the centre."""
        return [flips_of(path) for path in self._fields["paths"]]

    @cached_property
    def rotations(self) -> list[list[list[Rotation]]] | None:
        """The paths as rotations, if the input is trees."""
        paths = self._fields.get("rotations")
        return None if paths is None else [rotations_of(path) for path in paths]

    @property
    def lengths(self) -> list[int]:
        """The length of each path. They add up to `upper_bound`."""
        return list(self._fields["lengths"])

    @property
    def distances(self) -> list[int | None]:
        """Each input's distance from the centre, or None where its path is not proved shortest."""
        return list(self._fields["distances"])

    def save(self, path: StrPath) -> None:
        """Writes the JSON, for `flipdist verify` or as a later `start`."""
        _native_center.save(self.instance._input, self._json, path)

    def save_cgshop(self, path: StrPath) -> None:
        """Writes the paths as a CG:SHOP 2026 solution."""
        _native_center.save_cgshop(self.instance._input, self._json, path)

    def save_center(self, path: StrPath, to: str | None = None) -> list[Path]:
        """Writes the centre as a mesh or tree, in the format `to` or else that of the extension.

        Returns the files, of which some formats have several.
        """
        files, notes = _native_center.save_mesh(self.instance._input, self._json, path, to)
        for note in notes:
            _warn(note)
        return files

    def to_svg(self) -> str:
        """A picture of the centre among its inputs."""
        return _native_center.picture(self.instance._input, self._json, html=False)

    def to_html(self) -> str:
        """A page that plays each path, and works offline."""
        return _native_center.picture(self.instance._input, self._json, html=True)

    def _repr_svg_(self) -> str | None:
        points = self.instance._input.point_count() * (len(self.instance) + 1)
        return self.to_svg() if points <= 2 * _NOTEBOOK_POINTS else None


class Request(NamedTuple):
    """What the native half reads by name, beside the settings."""

    by: Measure | None
    start: Source | None
    save: StrPath | None
    cgshop: StrPath | None


def center(
    points: Instance | Table | Iterable[Table],
    triangulations: Iterable[Table] | None = None,
    *,
    by: Measure | None = None,
    start: Center | dict[str, Any] | StrPath | None = None,
    save: StrPath | None = None,
    cgshop: StrPath | None = None,
    progress: Progress | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    certificate: bool = False,
    fixed: Table | None = None,
    index_base: int | None = None,
) -> Center:
    """Finds the triangulation or tree with the least sum of distances from all that are given.

    Args:
        points, triangulations: Arrays as in `solve`. Or alone: an `Instance`, a list of SciPy or
            matplotlib objects, or a list of trees as text.
        by: What a distance counts. The default is the measure of `start`, or else flips.
        start: A solution to go on from: a `Center`, its JSON as a dict, a saved result or a CG:SHOP
            solution. No file is then replaced by a worse one. It may be `save` or `cgshop`, which
            then need not exist yet.
        save: A file for the result. Each improvement is written as it comes.
        cgshop: Likewise a file for a CG:SHOP 2026 solution.
        time_limit: Seconds for the whole search. The rest is as in `solve`.

    Raises:
        InputError: The input or `start` is not valid.
        Interrupted: On Ctrl-C, with the best centre so far.
        OSError: A file cannot be written. If that shows only after the search, its `result` is the
            centre.
    """
    settings = Settings("auto", certificate, time_limit, memory_limit, threads)
    if by not in (None, "flips", "rounds"):
        raise InputError(f"by must be 'flips' or 'rounds', not {by!r}")
    if save and cgshop and os.path.realpath(save) == os.path.realpath(cgshop):
        raise InputError("save and cgshop are one file; give each its own")
    instance = choose_all(points, triangulations, fixed, index_base)
    request = Request(by, None if start is None else source_of(start), save, cgshop)
    outcome = _native_center.solve(instance._input, request, settings, progress)
    result, raised = Center(outcome["json"], instance, outcome["seconds"]), outcome["raised"]
    for warning in outcome["warnings"]:
        _warn(warning)
    if isinstance(raised, OSError):
        vars(raised)["result"] = result
    _raise(raised, result)
    return result
