"""SciPy's `Delaunay` and matplotlib's `Triangulation`, recognised without importing either."""

from typing import Any, Protocol, TypeGuard, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


class SciPyMesh(Protocol):
    @property
    def points(self) -> Any: ...
    @property
    def simplices(self) -> Any: ...


@runtime_checkable
class MatplotlibMesh(Protocol):
    @property
    def x(self) -> Any: ...
    @property
    def y(self) -> Any: ...
    def get_masked_triangles(self) -> Any: ...


Mesh = SciPyMesh | MatplotlibMesh


def is_mesh(value: object) -> TypeGuard[Mesh]:
    # Not isinstance, which is slow on protocols and would show in the cost of a small call.
    return hasattr(type(value), "get_masked_triangles") or (
        hasattr(type(value), "points") and hasattr(value, "simplices")
    )


def points(name: str, mesh: Mesh) -> NDArray[Any]:
    if isinstance(mesh, MatplotlibMesh):
        return np.column_stack([mesh.x, mesh.y])
    array = np.asarray(mesh.points)
    if array.shape[1:] != (2,):
        raise InputError(f"{name}: it has {array.shape[-1]} dimensions, not 2")
    return array


def triangles(name: str, mesh: Mesh, shared: NDArray[Any] | None, is_own: bool) -> NDArray[Any]:
    """The triangles as rows of `shared`, counted from 0.

    A mesh on the same points in another order is matched by coordinates. One on other points, such
    as stretched ones, gives only its vertex numbers, unless `shared` are another mesh's own.
    """
    own = points(name, mesh)
    rows = np.asarray(
        mesh.get_masked_triangles() if isinstance(mesh, MatplotlibMesh) else mesh.simplices
    )
    if shared is None or shared.ndim != 2 or np.array_equal(own, shared[:, :2]):
        return rows
    numbers = {(x, y): at for at, (x, y) in reversed(list(enumerate(shared[:, :2].tolist())))}
    matched = np.array([numbers.get((x, y), -1) for x, y in own.tolist()])[rows]
    if (matched >= 0).all():
        return np.asarray(matched)
    if is_own:
        raise InputError(
            f"{name}: its points are not those of the first triangulation; "
            "to compare them by vertex numbers, give the points first"
        )
    if len(own) != len(shared):
        raise InputError(f"{name}: it has {len(own)} points, but points has {len(shared)}")
    return rows
