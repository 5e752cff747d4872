"""Descriptions of input that can be pickled, and that the native half reads by name."""

import os
from typing import Literal, NamedTuple

from ._errors import InputError

StrPath = str | os.PathLike[str]


class Source(NamedTuple):
    """One piece of input.

    An argument is what the command line takes: a path, a tree or the word `delaunay`. An array's
    data is little-endian doubles, row by row.
    """

    kind: Literal["argument", "file", "tree", "bytes", "array"]
    name: str
    columns: int = 0
    data: bytes = b""


class Reading(NamedTuple):
    """What is not left to detection."""

    fixed: Source | None = None
    index_base: int | None = None
    input_format: str | None = None
    decimal: str | None = None
    header: bool | None = None
    point_columns: tuple[str, ...] = ()
    vertex_columns: tuple[str, ...] = ()
    ignore_segments: bool = False
    plane: str | None = None
    polygon: int | None = None
    exact_doubles: bool = False


def of_path(path: StrPath) -> Source:
    """A string is an argument, and a path object is always a file."""
    return Source("argument", path) if isinstance(path, str) else Source("file", os.fspath(path))


def of_tree(name: str, tree: object) -> Source:
    """Text, nested pairs of any depth, or an object that prints as a tree."""
    if not isinstance(tree, list | tuple):
        return Source("tree", str(tree))
    parts: list[str] = []
    inside: set[int] = set()
    # Each step is a subtree, or else text with the node that it closes, if any.
    steps: list[tuple[object, str | None]] = [(tree, None)]
    while steps:
        node, text = steps.pop()
        if text is not None:
            parts.append(text)
            inside.discard(id(node))
        elif node is None:
            parts.append(".")
        elif not isinstance(node, list | tuple):
            parts.append("'" + " ".join(str(node).split()).replace("'", "''") + "'")
        elif node == []:  # SageMath's short form of a node with two leaves.
            parts.append("[]")
        elif len(node) != 2:
            raise InputError(f"{name}: a node needs two children, and one has {len(node)}")
        elif id(node) in inside:
            raise InputError(f"{name}: a list holds itself")
        else:
            inside.add(id(node))
            steps += [(node, "]"), (node[1], None), (None, ", "), (node[0], None), (None, "[")]
    return Source("tree", "".join(parts))
