"""The distances between all pairs."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._arrays import Table
from ._errors import Interrupted
from ._instance import Instance, choose_all
from ._settings import Options, Progress, Settings, whole_number
from ._source import StrPath

if TYPE_CHECKING:
    from distributed import Client


@dataclass(frozen=True, eq=False, repr=False)
class DistanceMatrix:
    """What is proved about each pair, in symmetric arrays. As an array it is `distances`."""

    names: list[str]
    lower_bounds: NDArray[np.float64]
    upper_bounds: NDArray[np.float64]
    """Infinite for a pair that Ctrl-C left without a result."""

    @property
    def proved(self) -> NDArray[np.bool_]:
        """Where the bounds meet."""
        return np.equal(self.lower_bounds, self.upper_bounds)

    @property
    def distances(self) -> NDArray[np.float64]:
        """The distances, with NaN for every pair that is not proved."""
        return np.where(self.proved, self.upper_bounds, np.nan)

    def __array__(
        self, dtype: DTypeLike | None = None, copy: bool | None = None
    ) -> NDArray[np.float64]:
        if dtype is not None and np.dtype(dtype).kind in "iu" and not self.proved.all():
            raise ValueError("some pairs are unproved, and integers cannot mark them")
        return np.asarray(self.distances, dtype=dtype)

    def __repr__(self) -> str:
        unproved = np.count_nonzero(~self.proved) // 2
        return f"<DistanceMatrix: {len(self.names)} triangulations, {unproved} pairs unproved>"


def distance_matrix(
    points: Instance | Table | Iterable[Table],
    triangulations: Iterable[Table] | None = None,
    *,
    client: "Client | None" = None,
    chunk_size: int | None = None,
    save: StrPath | None = None,
    csv: StrPath | None = None,
    retry: bool = False,
    progress: bool | Progress | None = None,
    fixed: Table | None = None,
    index_base: int | None = None,
    **options: Unpack[Options],
) -> DistanceMatrix:
    """Solves every pair of triangulations, on local threads or on a Dask cluster.

    Args:
        points, triangulations: Arrays as in `solve`, or an `Instance` alone, or a list of SciPy
            or matplotlib objects, or of trees as text, alone.
        client: A `dask.distributed.Client` whose workers have this package.
        chunk_size: The pairs in one Dask task.
        save: A results file of `flipdist batch`. It grows as pairs finish, and is resumed.
        csv: A file for the matrix, as `flipdist batch --matrix` writes it.
        retry: Whether to solve again the saved pairs that a limit left unproved.
        progress: Whether to show a bar; by default on a terminal or in a notebook. Or a function
            to call with the number of pairs that are done and the number of all.
        options: As in `solve`. The time limit is for each pair.

    Raises:
        InputError: The input is not valid, or `save` belongs to other input.
        Interrupted: On Ctrl-C, with the matrix so far.
    """
    settings = Settings(**options)
    size = None if chunk_size is None else whole_number("chunk_size", chunk_size, least=1)
    instance = choose_all(points, triangulations, fixed, index_base)
    with closing(_native.Study(instance._input, save, csv)) as study:
        pairs = study.to_do(bool(retry))
        total = len(instance) * (len(instance) - 1) // 2
        done = total - len(pairs)
        with _reporter(progress, done, total) as report:

            def deliver(lines: bytes) -> None:
                nonlocal done
                done += study.add(lines)
                report(done, total)

            try:
                if client is None:
                    _native.solve_pairs(instance._input, pairs, settings, deliver)
                elif pairs:
                    from ._cluster import solve_pairs

                    solve_pairs(client, instance, pairs, settings, size, deliver)
            except KeyboardInterrupt:
                raise Interrupted(_matrix(instance, study)) from None
    return _matrix(instance, study)


def _matrix(instance: Instance, study: _native.Study) -> DistanceMatrix:
    cells = np.frombuffer(study.bounds(), dtype="<f8").reshape(len(instance), len(instance), 2)
    return DistanceMatrix(instance.names, cells[..., 0].copy(), cells[..., 1].copy())


@contextmanager
def _reporter(progress: bool | Progress | None, done: int, total: int) -> Iterator[Progress]:
    if callable(progress):
        yield progress
        return
    # Imported late, because it takes longer than many a solve.
    from tqdm.auto import tqdm

    is_shown = _has_audience() if progress is None else progress
    with tqdm(total=total, initial=done, unit="pair", disable=not is_shown) as bar:
        yield lambda done, _: bar.update(done - bar.n)


def _has_audience() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
