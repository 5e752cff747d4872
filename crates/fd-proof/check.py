"""A second checker for flipdist's results, written from docs/proofs.md with no dependencies.

    python3 check.py INSTANCE.json RESULT.json

It replays the flips, lists every flip of the region by brute force, and prints the bounds that it
confirms. It exits with 1 if the result is false, and with 2 if it cannot read it. It suits up to
about 50 points. The instance must be valid and in the form that `flipdist convert` writes.
"""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from math import lcm
from pathlib import Path
from typing import Any, NamedTuple

Json = dict[str, Any]
Simplex = frozenset[int]  # An edge or a triangle.
Mesh = frozenset[Simplex]
Point = tuple[int, int]
OTHER = {"start": "target", "target": "start"}


class Refusal(Exception):
    """The result is false."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Refusal(fault)


class Flip(NamedTuple):
    remove: Simplex
    insert: Simplex

    def reversed(self) -> "Flip":
        return Flip(self.insert, self.remove)

    def removed(self) -> Mesh:
        return frozenset(self.remove | {tip} for tip in self.insert)

    def made(self) -> Mesh:
        return self.reversed().removed()

    def sides(self) -> set[Simplex]:
        return {frozenset((a, b)) for a in self.remove for b in self.insert}


def edges(triangles: Iterable[Simplex]) -> Counter[Simplex]:
    """Each edge, and how many of the triangles it lies on."""
    return Counter(triangle - {tip} for triangle in triangles for tip in triangle)


def boundary(triangles: Mesh) -> set[Simplex]:
    return {edge for edge, count in edges(triangles).items() if count == 1}


def missing(ends: dict[str, Mesh]) -> int:
    return len(edges(ends["start"]).keys() - edges(ends["target"]).keys())


def turn(a: Point, b: Point, c: Point) -> int:
    area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return (area > 0) - (area < 0)


class Plane:
    """Exact geometry on the points, by their numbers."""

    def __init__(self, instance: Json) -> None:
        values = [Decimal(str(x)) for point in instance["points"] for x in point[:2]]
        exact = [Fraction(x) for x in values]
        places = max(0, *(-int(x.normalize().as_tuple().exponent) for x in values))
        is_short = all(len(x.normalize().as_tuple().digits) <= 15 for x in values)
        if not is_short or max(map(abs, exact)) * 10**places > 2**53:
            exact = [Fraction(float(x)) for x in values]
        # The 3 makes the centre of each triangle a point of integers too.
        unit = 3 * lcm(*(x.denominator for x in exact))
        whole = [int(x * unit) for x in exact]
        pairs = zip(whole[::2], whole[1::2], strict=True)
        self.at = dict(enumerate(pairs, instance.get("index_base", 0)))
        self.cross = cache(self._cross)

    def turn(self, *vertices: int) -> int:
        return turn(*(self.at[v] for v in vertices))

    def _cross(self, first: Simplex, second: Simplex) -> bool:
        (a, b), (c, d) = first, second
        return self.turn(a, b, c) * self.turn(a, b, d) == -1 and (
            self.turn(c, d, a) * self.turn(c, d, b) == -1
        )

    def covers(self, triangle: Simplex, point: Point) -> bool:
        a, b, c = (self.at[v] for v in triangle)
        return not {-1, 1} <= {turn(a, b, point), turn(b, c, point), turn(c, a, point)}

    def is_strictly_convex_polygon(self, piece: Mesh) -> bool:
        vertices, sides = frozenset[int]().union(*piece), boundary(piece)
        turns = ({self.turn(*side, v) for v in vertices - side} for side in sides)
        return len(sides) == len(vertices) and all(found in ({1}, {-1}) for found in turns)


@dataclass
class Region:
    """An instance, or one part of it."""

    plane: Plane
    ends: dict[str, Mesh]
    fixed: set[Simplex]

    @cached_property
    def flips(self) -> set[Flip]:
        """Every flip that is possible in some triangulation of the region, in both directions."""
        plane, mesh = self.plane, self.ends["start"]
        vertices, walls = frozenset[int]().union(*mesh), boundary(mesh) | self.fixed

        def fits(triangle: Simplex) -> bool:
            x, y = (sum(plane.at[v][axis] for v in triangle) // 3 for axis in (0, 1))
            return (
                plane.turn(*triangle) != 0
                and not any(plane.covers(triangle, plane.at[v]) for v in vertices - triangle)
                and not any(plane.cross(side, wall) for side in edges([triangle]) for wall in walls)
                and any(plane.covers(own, (x, y)) for own in mesh)
            )

        triangles = set(filter(fits, map(frozenset, combinations(vertices, 3))))
        found = set()
        for edge in edges(triangles):
            tips = [v for v in vertices if edge | {v} in triangles]
            found |= {Flip(edge, frozenset(pair)) for pair in combinations(tips, 2)}
        return {flip for flip in found if plane.cross(*flip) and flip.made() <= triangles}

    def after(self, mesh: Mesh, flip: Flip) -> Mesh:
        is_there = len(flip.remove) == len(flip.insert) == 2 and flip.removed() <= mesh
        is_free = is_there and flip.remove not in self.fixed and self.plane.cross(*flip)
        require(is_free, f"the flip of {sorted(flip.remove)} is not possible")
        return mesh - flip.removed() | flip.made()

    def parts(self) -> list["Region"]:
        walls, common = set(self.fixed), edges(self.ends["target"]).keys()
        for piece in pieces(self.ends["start"], self.fixed):
            if self.plane.is_strictly_convex_polygon(piece):
                walls |= edges(piece).keys() & common
        parts = []
        for start in pieces(self.ends["start"], walls):
            # The target's triangle on the same side of one of the part's walls.
            wall = next(iter(boundary(start)))
            side = {self.plane.turn(*wall, *(t - wall)) for t in start if wall < t}
            for target in pieces(self.ends["target"], walls):
                if any(self.plane.turn(*wall, *(t - wall)) in side for t in target if wall < t):
                    parts.append(Region(self.plane, {"start": start, "target": target}, self.fixed))
        return parts


def pieces(mesh: Mesh, walls: set[Simplex]) -> Iterator[Mesh]:
    """The sets of triangles that are connected without crossing a wall."""
    left = set(mesh)
    while left:
        piece = [left.pop()]
        for triangle in piece:
            near = {t for t in left if len(t & triangle) == 2 and t & triangle not in walls}
            left -= near
            piece.extend(near)
        yield frozenset(piece)


class State(NamedTuple):
    """A node of a tree of branches. Its postponed flips are read from their ends."""

    ends: dict[str, Mesh]
    postponed: frozenset[tuple[str, Flip]] = frozenset()
    flips_made: int = 0


def children(region: Region, state: State, end: str, flip: Flip) -> tuple[State, State]:
    ends = state.ends | {end: region.after(state.ends[end], flip)}
    require((end, flip) not in state.postponed, "a branch is on a postponed flip")
    kept = {(e, f) for e, f in state.postponed if e != end or not f.removed() & flip.removed()}
    first = State(ends, frozenset(kept), state.flips_made + 1)
    return first, State(state.ends, state.postponed | {(end, flip)}, state.flips_made)


def members(region: Region, state: State, cut: Json) -> list[Flip]:
    """The flips in a cut, on the way from start to target."""
    end = cut["end"]
    own, other = state.ends[end], state.ends[OTHER[end]]
    require(("edges" in cut) != ("triangles" in cut), "a cut needs edges or triangles")
    listed = {frozenset(item) for item in cut["edges" if "edges" in cut else "triangles"]}
    require(all(v in region.plane.at for item in listed for v in item), "no such vertex")
    if "edges" in cut:
        require(listed <= edges(own).keys(), "a cut lists an edge that its end lacks")
        require(listed - edges(other).keys(), "a cut lists no edge that must go")
        found = [
            flip
            for flip in region.flips
            if flip.remove in listed
            and not any(region.plane.cross(side, edge) for side in flip.sides() for edge in listed)
            and not ((end, flip) in state.postponed and flip.sides() <= listed)
        ]
    else:
        require(not listed & own, "a cut lists a triangle that its end has")
        require(listed & other, "a cut lists no triangle that must come")
        found = [
            flip for flip in region.flips if flip.made() & listed and not flip.removed() & listed
        ]
    return found if end == "start" else [flip.reversed() for flip in found]


def highest_load(region: Region, state: State, leaf: Json) -> tuple[int, int]:
    """The most that any flip gains and pays, and the total that every sequence gains and pays."""
    weights: Counter[Simplex] = Counter()
    for *triangle, weight in leaf["weights"]:
        require(all(v in region.plane.at for v in triangle), "no such vertex")
        if region.plane.turn(*triangle) != 0:
            require(frozenset(triangle) not in weights, "a triangle is weighted twice")
            weights[frozenset(triangle)] = integer(weight)

    def gain(before: Mesh, after: Mesh) -> int:
        return sum(weights[t] for t in after) - sum(weights[t] for t in before)

    loads = {flip: gain(flip.removed(), flip.made()) for flip in region.flips}
    total = gain(state.ends["start"], state.ends["target"])
    for cut in leaf.get("cuts", []):
        price = integer(cut["price"])
        require(price >= 0, "a price is negative")
        total += price
        for flip in members(region, state, cut):
            loads[flip] += price
    return max(loads.values(), default=0), total


def integer(value: float) -> int:
    require(value == int(value) and -(2**63) <= value < 2**63, f"{value} is no 64-bit integer")
    return int(value)


def leaf_bound(region: Region, state: State, leaf: Json, sign: Callable[[int], int] = int) -> int:
    scale = integer(leaf["scale"])
    require(scale > 0, "the scale is not positive")
    load, total = highest_load(region, state, leaf)
    require(load <= scale, f"a flip gains and pays {load}, more than the scale of {scale}")
    return state.flips_made + max(missing(state.ends), -(-sign(total) // scale))


def flip_of(fields: Json) -> Flip:
    return Flip(frozenset(fields["remove"]), frozenset(fields["insert"]))


def tree_bound(region: Region, nodes: list[Json]) -> int:
    pending, bounds = [State(region.ends)], []
    for node in nodes:
        require(pending, "a node is left over")
        if "end" in node:
            pending += reversed(children(region, pending.pop(), node["end"], flip_of(node)))
        else:
            bounds.append(leaf_bound(region, pending.pop(), node))
    require(not pending, "a branch is missing")
    return min(bounds)


def confirm(region: Region, proof: Json, claimed: int = 0, inside: str = "") -> int:
    """The bound that a proof shows. If it lists all its evidence, that must reach `claimed`."""
    kind, bound = proof["kind"], missing(region.ends)
    if kind == "parts" and not inside:
        left, rests_on_trust = region.parts(), False
        for summand in proof["parts"]:
            part = next(
                (p for p in left if frozenset(summand["triangle"]) in p.ends["start"]), None
            )
            if part is None:
                raise Refusal("a part does not exist, or is counted twice")
            left.remove(part)
            bound += confirm(part, summand["proof"], summand["lower_bound"], kind)
            bound -= missing(part.ends)
            rests_on_trust |= not is_complete(summand["proof"])
        claimed = 0 if rests_on_trust else claimed
    elif kind == "search" and inside != "search":
        checkable = proof.get("checkable", {"kind": "missing-edges"})
        return confirm(region, checkable, proof.get("checkable_bound", 0), kind)
    elif kind not in ("missing-edges", "weights", "cuts", "branches"):
        raise Refusal(f"a proof of kind {kind} cannot stand here")
    elif not is_complete(proof):
        return bound
    elif kind == "weights":
        bound = leaf_bound(region, State(region.ends), proof | {"cuts": []}, abs)
    elif kind == "cuts":
        bound = leaf_bound(region, State(region.ends), proof)
    elif kind == "branches":
        bound = tree_bound(region, proof["nodes"])
    require(claimed <= bound, f"a bound of {claimed} is claimed, but the proof gives {bound}")
    return bound


def is_complete(proof: Json) -> bool:
    evidence = {"missing-edges": "kind", "weights": "scale", "cuts": "scale", "branches": "nodes"}
    return evidence.get(proof["kind"]) in proof


def read_region(instance: Json) -> Region:
    ends = {end: frozenset(map(frozenset, instance[end])) for end in OTHER}
    if any(len(triangle) != 3 for mesh in ends.values() for triangle in mesh):
        raise ValueError("start and target must list triangles; use flipdist convert")
    return Region(Plane(instance), ends, set(map(frozenset, instance.get("fixed", []))))


def check(region: Region, result: Json) -> tuple[int, int]:
    """The lower and the upper bound that the result shows."""
    mesh = region.ends["start"]
    for flip in result["flips"]:
        mesh = region.after(mesh, flip_of(flip))
    require(mesh == region.ends["target"], "the flips do not lead to the target")
    return confirm(region, result["proof"], result.get("lower_bound", 0)), len(result["flips"])


def main(paths: list[str]) -> int:
    if len(paths) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        instance, result = (json.loads(Path(path).read_bytes()) for path in paths)
        lower, upper = check(read_region(instance), result)
    except Refusal as refusal:
        print(f"false: {refusal}")
        return 1
    except (OSError, ValueError, LookupError, TypeError, ArithmeticError) as error:
        print(f"error: cannot read {' and '.join(paths)}: {error!r}", file=sys.stderr)
        return 2
    print(f"the distance is {upper}" if lower == upper else f"the distance is {lower} to {upper}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
