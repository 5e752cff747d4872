"""Lists and arrays as doubles, with no number changed unnoticed."""

import math
import numbers
import os
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._meshes import Mesh
from ._source import Source, StrPath, of_path

Table = ArrayLike | StrPath | Mesh

# Doubles hold every integer below this.
_EXACT = 2**53


def source(name: str, table: Table) -> Source:
    """An array, or the file or Delaunay triangulation that `table` names."""
    if isinstance(table, str | os.PathLike):
        return of_path(table)
    return of_array(name, as_array(name, table))


def point_sources(table: Table, exact_doubles: bool) -> list[Source]:
    """The readings of the points, the likeliest first."""
    if isinstance(table, str | os.PathLike):
        return [of_path(table)]
    array = as_array("points", table)
    readings = [None if exact_doubles else _as_typed(array), _without_denominators(array)]
    return [of_array("points", reading) for reading in readings if reading is not None]


def as_array(name: str, table: Any) -> NDArray[Any]:
    if hasattr(table, "mask") and np.ma.is_masked(table):
        raise InputError(f"{name}: it has masked entries; fill or drop them")
    if isinstance(table, np.ndarray):
        return np.asarray(table)
    try:
        array = np.asarray(table)
        if array.ndim == 0 and np.iterable(table):  # A set or a generator.
            table = list(table)
            array = np.asarray(table)
    except ValueError:
        raise InputError(f"{name}: its rows differ in length") from None
    if array.dtype.kind == "f" and _largest(array) >= _EXACT:
        # NumPy may have rounded a large integer to make a float of it.
        return np.asarray(table, dtype=object)
    return array


def of_array(name: str, array: NDArray[Any]) -> Source:
    if array.shape[:1] == (0,):
        return Source("array", name, array.shape[1] if array.ndim == 2 else 2)
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"{name}: it must have rows and columns, not the shape {array.shape}")
    if array.dtype.kind not in "iufO":
        raise InputError(f"{name}: it must hold real numbers, not {array.dtype}")
    if array.dtype.kind == "O":
        _check_objects(name, array)
    elif array.dtype.kind != "f" and array.itemsize == 8 and _largest(array) >= _EXACT:
        _native.check_integers(name, array.shape[1], array.ravel().tolist())
    return Source("array", name, array.shape[1], array.astype("<f8", copy=False).tobytes())


def _largest(array: NDArray[Any]) -> float:
    return max(float(array.max(initial=0)), -float(array.min(initial=0)))


def _check_objects(name: str, array: NDArray[Any]) -> None:
    for (row, _), value in np.ndenumerate(array):
        if isinstance(value, str | bytes | complex) or not hasattr(value, "__float__"):
            raise InputError(f"{name}, row {row}: {value!r} is not a real number")
    integers = [int(value) if isinstance(value, numbers.Integral) else 0 for value in array.flat]
    try:
        _native.check_integers(name, array.shape[1], integers)
    except OverflowError:
        raise InputError(f"{name}: it holds an integer of over 127 bits; give floats") from None


def _as_typed(array: NDArray[Any]) -> NDArray[Any] | None:
    """The decimals that narrow floats stand for, if all are so short that they tell.

    As a double, `float32(0.1)` is 0.10000000149, which would bend a lattice in tenths.
    """
    if array.dtype.kind != "f" or array.itemsize >= 8 or np.all(array == np.rint(array)):
        return None
    digits = np.finfo(array.dtype).precision
    decimals = []
    for value in array.flat:
        decimals.append(float(f"{float(value):.{digits}g}"))
        if array.dtype.type(decimals[-1]) != value:
            return None
    return np.reshape(decimals, array.shape)


def _without_denominators(array: NDArray[Any]) -> NDArray[Any]:
    """The array, times the common denominator if it has fractions. That changes no orientation."""
    if array.dtype.kind != "O" or not any(_is_fraction(value) for value in array.flat):
        return array
    try:
        # Through text, because SageMath's numerator is a method and a float means its decimal.
        fractions = [Fraction(str(value)) for value in array.flat]
    except ValueError:
        return array
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    integers = [int(fraction * scale) for fraction in fractions]
    if max(map(abs, integers)) > _EXACT:
        raise InputError(
            "points: times their common denominator, the fractions are too large for doubles; "
            "give floats if rounding is acceptable"
        )
    return np.reshape(integers, array.shape)


def _is_fraction(value: object) -> bool:
    return isinstance(value, numbers.Rational) and value != math.floor(value)
