"""A claimed solution in any of its forms, on its way to the native half."""

import json
import os
from typing import Any

from . import _arrays
from ._arrays import Table
from ._errors import InputError
from ._json_result import JsonResult
from ._result import Result
from ._source import Source

Solution = Result | JsonResult | dict[str, Any] | Table


def source_of(solution: Solution | None) -> Source:
    if solution is None:
        raise InputError("there is no solution; give it as solution=")
    if isinstance(solution, Result | JsonResult):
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
