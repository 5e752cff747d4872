"""Points with their triangulations, from arrays or from files."""

import numbers
import os
import pickle
import sys
import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _meshes, _native
from ._arrays import Table
from ._errors import InputError, InputWarning
from ._settings import whole_number
from ._source import Reading, Source, StrPath, of_path

Pair = tuple[int, int]
Plane = Literal["xy", "xz", "yz"]

_MOST_VERTICES = 2**32 - 1


class Instance:
    """Validated points and any number of triangulations of them.

    Every function takes one in place of its points. `start` and `target` are then positions among
    the triangulations, 0 and 1 by default. A pickle holds all the data, and needs no file.
    """

    _input: _native.Input
    _sources: list[Source]
    _reading: Reading
    # The files as they were read, or None for a pipe, which cannot be read twice.
    _copies: dict[str, bytes | None]

    def __init__(
        self,
        points: Table | Iterable[Table],
        triangulations: Iterable[Table] | None = None,
        *,
        fixed: Table | None = None,
        index_base: int | None = None,
        plane: Plane | None = None,
        exact_doubles: bool = False,
    ) -> None:
        """`points` may be the number of vertices of a convex polygon. It may be left out if the
        first triangulation is a SciPy or matplotlib object, which has its own.
        """
        if isinstance(triangulations, str | os.PathLike):
            raise InputError("triangulations must be a list; for a file or folder, call read")
        given: Any = points
        if triangulations is None:
            triangulations = list(given) if isinstance(given, Iterable) else [given]
            given = next(iter(triangulations), None)
            if not _meshes.is_mesh(given):
                raise InputError("give points and triangulations, or SciPy or matplotlib objects")
        named = {f"triangulations[{at}]": table for at, table in enumerate(triangulations)}
        reading = _reading(fixed, index_base)._replace(plane=plane, exact_doubles=exact_doubles)
        self._load_arrays(given, named, reading)

    @classmethod
    def _of_sources(cls, sources: list[Source], reading: Reading) -> Self:
        instance = cls.__new__(cls)
        instance._load(sources, reading)
        return instance

    def _load_arrays(self, points: Table, named: dict[str, Table], reading: Reading) -> None:
        if isinstance(points, numbers.Integral):
            polygon = whole_number("points", points, least=3, most=_MOST_VERTICES)
            self._load(_triangulations(named, None, reading), reading._replace(polygon=polygon))
            return
        is_own = False
        if _meshes.is_mesh(points):
            points, is_own = _meshes.points("points", points), True
        shared = None
        if not isinstance(points, str | os.PathLike):
            points = shared = _arrays.as_array("points", points)
        likeliest, *others = _arrays.point_sources(points, reading.exact_doubles)
        triangulations = _triangulations(named, shared, reading, is_own)
        try:
            self._load([likeliest, *triangulations], reading)
        except InputError:
            if not others:
                raise
            self._load([others[0], *triangulations], reading)
            _warn("points: the triangulations are not valid on decimals; using the binary values")

    def _load(self, sources: list[Source], reading: Reading) -> None:
        self._input = _native.Input(sources, reading, None)
        self._sources, self._reading = sources, reading
        self._copies = {
            path: Path(path).read_bytes() if os.path.isfile(path) else None
            for path in self._input.paths()
        }
        for note in self._input.notes():
            _warn(note)

    def __getstate__(self) -> tuple[Any, ...]:
        for path, content in self._copies.items():
            if content is None:
                raise pickle.PicklingError(f"{path} was read from a pipe; read it from a file")
        return self._sources, self._reading, self._copies

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        sources, self._reading, self._copies = state
        # Whether an argument is a file or a tree must not depend on this machine's files.
        self._sources = [
            Source("file", s.name) if s.kind == "argument" and s.name in self._copies else s
            for s in sources
        ]
        self._input = _native.Input(self._sources, self._reading, state[2])

    def __len__(self) -> int:
        """The number of triangulations."""
        return len(self._input)

    def __repr__(self) -> str:
        return f"<Instance: {self._input.point_count()} points, {len(self)} triangulations>"

    @cached_property
    def points(self) -> NDArray[np.float64]:
        """The coordinates, a row for each point."""
        return _frozen(self._input.points(), np.float64, (-1, 2))

    @cached_property
    def vertex_numbers(self) -> NDArray[np.int64]:
        """The number that the input gave to each row of `points`. All output uses these."""
        return _frozen(self._input.vertex_numbers(), np.int64, (-1,))

    @cached_property
    def triangulations(self) -> tuple[NDArray[np.int64], ...]:
        """For each triangulation, its triangles in counter-clockwise rows."""
        triangles = map(self._input.triangles, range(len(self)))
        return tuple(_frozen(rows, np.int64, (-1, 3)) for rows in triangles)

    @cached_property
    def fixed(self) -> NDArray[np.int64]:
        """The edges that may not be flipped."""
        return _frozen(self._input.fixed(), np.int64, (-1, 2))

    @property
    def names(self) -> list[str]:
        """What a results file calls each triangulation."""
        return self._input.names()

    @property
    def notes(self) -> list[str]:
        """How the input was understood. Each note was also an `InputWarning`."""
        return self._input.notes()


def read(
    *paths: StrPath,
    fixed: Table | None = None,
    index_base: int | None = None,
    input_format: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    header: bool | None = None,
    point_columns: Sequence[str | int] = (),
    vertex_columns: Sequence[str | int] = (),
    ignore_segments: bool = False,
    plane: Plane | None = None,
    polygon: int | None = None,
    exact_doubles: bool = False,
) -> Instance:
    """Reads whatever the command line reads.

    That is one file with everything, points and then triangulations, whole meshes or trees, or a
    folder. Each keyword is the flag of the same name, and what is not given is detected.
    """
    if decimal not in (None, "point", "comma"):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    reading = _reading(fixed, index_base)._replace(
        input_format=input_format,
        decimal=decimal,
        header=header,
        point_columns=_columns(point_columns),
        vertex_columns=_columns(vertex_columns),
        ignore_segments=ignore_segments,
        plane=plane,
        polygon=None if polygon is None else whole_number("polygon", polygon, most=_MOST_VERTICES),
        exact_doubles=exact_doubles,
    )
    named = {os.path.realpath(path) for path in paths}
    sources: list[Source] = []
    for path in paths:
        if os.path.isdir(path):
            # In `read(points, folder)`, the points may well lie in the folder.
            files = [file for file in _native.files_in(path) if os.path.realpath(file) not in named]
            sources.extend(map(of_path, files))
        else:
            sources.append(of_path(path))
    return Instance._of_sources(sources, reading)


def choose_pair(
    points: Instance | Table,
    start: Table | None,
    target: Table | None,
    fixed: Table | None,
    index_base: int | None,
) -> tuple[Instance, Pair]:
    """What the leading arguments of `solve` and its like stand for."""
    if isinstance(points, Instance):
        _refuse_reading(fixed, index_base)
        if start is None and target is None:
            start, target = 0, 1
        return points, (_position("start", start, points), _position("target", target, points))
    if target is None and _meshes.is_mesh(points):
        start, target = points, start
    elif target is None and _meshes.is_mesh(start) and isinstance(points, str):
        points, start, target = start, points, start
    if start is None or target is None:
        raise InputError("give points, start and target, or an Instance such as read returns")
    instance = Instance.__new__(Instance)
    instance._load_arrays(points, {"start": start, "target": target}, _reading(fixed, index_base))
    if len(instance) != 2:
        raise InputError(f"start and target hold {len(instance)} triangulations, not 2; call read")
    return instance, (0, 1)


def choose_all(
    points: Instance | Table | Iterable[Table],
    triangulations: Iterable[Table] | None,
    fixed: Table | None,
    index_base: int | None,
) -> Instance:
    """What the leading arguments of `distance_matrix` and `center` stand for."""
    if isinstance(points, Instance) and triangulations is None:
        _refuse_reading(fixed, index_base)
        return points
    if isinstance(points, Instance):
        raise InputError("give points and triangulations, or an Instance alone")
    if triangulations is None and isinstance(points, str | os.PathLike):
        raise InputError("give a list; for a file or folder, call read")
    trees = points if triangulations is None and isinstance(points, list | tuple) else ()
    if trees and all(isinstance(tree, str) for tree in trees):
        sources = [Source("tree", str(tree)) for tree in trees]
        return Instance._of_sources(sources, _reading(fixed, index_base))
    return Instance(points, triangulations, fixed=fixed, index_base=index_base)


def _refuse_reading(fixed: Table | None, index_base: int | None) -> None:
    if fixed is not None or index_base is not None:
        raise InputError("an Instance is already read; give fixed and index_base when making it")


def _triangulations(
    named: dict[str, Table], points: NDArray[Any] | None, reading: Reading, is_own: bool = False
) -> list[Source]:
    sources = []
    for name, table in named.items():
        if _meshes.is_mesh(table):
            rows = _meshes.triangles(name, table, points, is_own) + (reading.index_base or 0)
            sources.append(_arrays.of_array(name, rows))
        else:
            sources.append(_arrays.source(name, table))
    return sources


def _position(name: str, value: object, instance: Instance) -> int:
    if isinstance(value, np.ndarray | list):
        raise InputError(f"with an Instance, {name} is the position of one of its triangulations")
    return whole_number(name, value, most=len(instance) - 1)


def _reading(fixed: Table | None, index_base: int | None) -> Reading:
    return Reading(
        fixed=None if fixed is None else _arrays.source("fixed", fixed),
        index_base=None if index_base is None else whole_number("index_base", index_base, most=1),
    )


def _columns(columns: Sequence[str | int]) -> tuple[str, ...]:
    return tuple(columns.split(",") if isinstance(columns, str) else map(str, columns))


def _frozen(rows: list[Any], dtype: type[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Read-only, because a change would not reach the validated copy that is solved."""
    array = np.array(rows, dtype=dtype).reshape(shape)
    array.flags.writeable = False
    return array


def _warn(note: str) -> None:
    """Blames the first caller outside this package."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(note, InputWarning, stacklevel=level)
