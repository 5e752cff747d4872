"""The checker in `flipdist verify` and the one in crates/fd-proof/check.py must agree."""

import copy
import json
import random
import subprocess
import sys
from collections import Counter

import check
import pytest

from conftest import ROOT

FAMILIES = [
    ("convex", "--points", 9),
    ("random", "--points", 10),
    ("lattice", "--points", 12),
    ("polygon", "--points", 12, "--holes", 1, "--fixed-edges", 1),
    ("polygon", "--points", 12, "--holes", 0, "--fixed-edges", 6),
]


class Bench:
    """An instance with a valid sequence, on which both checkers judge proofs."""

    def __init__(self, cli, folder, path):
        self.cli, self.path, self.scratch = cli, path, folder / "result.json"
        self.region = check.read_region(json.loads(path.read_text()))
        self.result = json.loads(cli("solve", path, "--certificate", "--json").stdout)

    def agreed_bound(self, proof):
        """The bound that both confirm, or None if both refuse."""
        result = {"flips": self.result["flips"], "proof": proof}
        self.scratch.write_text(json.dumps(result))
        verify = ["verify", self.path, "--solution", self.scratch, "--json"]
        try:
            bound, _ = check.check(self.region, result)
        except check.Refusal:
            assert json.loads(self.cli(*verify, code=1).stdout)["fault"] == "certificate"
            return None
        assert json.loads(self.cli(*verify).stdout)["lower_bound"] == bound
        assert bound <= self.result["distance"]
        return bound


def lists(simplices):
    return sorted(map(sorted, simplices))


def random_cut(region, state, rng):
    end = rng.choice(["start", "target"])
    own, other = state.ends[end], state.ends[check.OTHER[end]]
    cut, share = {"end": end, "price": rng.randrange(1000)}, rng.random() ** 2
    if rng.random() < 0.6:
        needed = lists(check.edges(own).keys() - check.edges(other).keys())
        more = [edge for edge in lists(check.edges(own)) if rng.random() < share]
        for at, flip in sorted(state.postponed, key=lambda p: (p[0], lists(p[1]))):
            more += lists({flip.remove} | flip.sides()) if at == end else []
        return cut | {"edges": [rng.choice(needed), *more]}
    foreign = lists({t for flip in region.flips for t in flip.made()} - own)
    more = [triangle for triangle in foreign if rng.random() < share]
    return cut | {"triangles": [rng.choice(lists(other - own)), *more]}


def random_leaf(region, state, rng):
    """True weights and cuts, at the smallest scale."""
    triangles, share = lists({t for flip in region.flips for t in flip.made()}), rng.random() ** 3
    leaf = {
        "weights": [[*t, rng.randrange(-300, 300)] for t in triangles if rng.random() < share],
        "cuts": [random_cut(region, state, rng) for _ in range(min(4, check.missing(state.ends)))],
    }
    return leaf | {"scale": max(1, check.highest_load(region, state, leaf)[0])}


def random_tree(region, rng):
    nodes, pending = [], [check.State(region.ends)]
    while pending:
        state, end = pending.pop(), rng.choice(["start", "target"])
        possible = (flip for flip in region.flips if flip.removed() <= state.ends[end])
        flips = sorted((f for f in possible if (end, f) not in state.postponed), key=list_flip)
        if flips and len(nodes) < 6 and rng.random() < 0.7:
            flip = rng.choice(flips)
            nodes.append({"end": end, "remove": sorted(flip.remove), "insert": sorted(flip.insert)})
            pending += reversed(check.children(region, state, end, flip))
        else:
            nodes.append(random_leaf(region, state, rng))
    return nodes


def list_flip(flip):
    return [sorted(edge) for edge in flip]


def random_proof(region, rng):
    kind = rng.choice(["cuts", "branches"])
    if kind == "branches":
        return {"kind": kind, "nodes": random_tree(region, rng)}
    return {"kind": kind} | random_leaf(region, check.State(region.ends), rng)


def random_sum(region, rng):
    summands = []
    for part in sorted(region.parts(), key=lambda part: lists(part.ends["start"])):
        proof, triangle = random_proof(part, rng), rng.choice(lists(part.ends["start"]))
        bound = check.confirm(part, proof)
        if rng.random() < 0.3:
            proof = {"kind": "search", "checkable_bound": bound, "checkable": proof}
        summands.append({"triangle": triangle, "lower_bound": bound, "proof": proof})
    return {"kind": "parts", "parts": summands}


def objects(value):
    """Every JSON object in a value."""
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from objects(inner)


def forged(proof, point_count, rng):
    """The proof with one field changed. It stays well-formed, and now and then true."""
    proof = copy.deepcopy(proof)
    fields = [(owner, key) for owner in objects(proof) for key in owner]
    fields = [(owner, key) for owner, key in fields if key not in ("kind", "proof", "checkable")]
    name = rng.choice(sorted({key for _, key in fields}))
    owner = rng.choice([owner for owner, key in fields if key == name])
    value = owner[name]
    if name == "end":
        owner[name] = check.OTHER[value]
    elif name in ("scale", "price"):
        owner[name] = rng.choice([value - 1, value - 1, value + 1, 2 * value, -value, 2**63 - 1])
    elif isinstance(value, int):
        owner[name] += 1
    elif name in ("remove", "insert", "triangle"):
        value[rng.randrange(len(value))] = rng.randrange(point_count + 1)
    elif value:
        at = rng.randrange(len(value))
        changes = [[], [value[at]] * 2]
        if name in ("edges", "triangles", "weights"):
            changes += [[[rng.randrange(point_count + 1), *value[at][1:]]]] * 2
        value[at : at + 1] = rng.choice(changes)
        if rng.random() < 0.1:
            value.clear()
    return proof


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: "-".join(map(str, family[::2])))
def test_random_proofs_and_their_forgeries(cli, tmp_path, family):
    rng, verdicts = random.Random(1), Counter()
    for seed in range(3):
        cli("gen", *family, "--seed", seed, "-o", tmp_path / "pair.json")
        bench = Bench(cli, tmp_path, tmp_path / "pair.json")
        for make in [random_proof, random_proof, random_proof, random_sum]:
            proof = make(bench.region, rng)
            assert bench.agreed_bound(proof) is not None
            for _ in range(15):
                verdicts[bench.agreed_bound(forged(proof, family[2], rng)) is None] += 1
    assert verdicts[True] > 40 and verdicts[False] > 20


@pytest.mark.parametrize(
    "name",
    [
        "cases/worked-example",
        "cases/capped-channel",
        "cases/capped-channel-fixed",
        "cases/collinear-hull",
        "cases/bound-short-1",
        "cases/unorderable-1",
    ],
)
def test_the_solver_s_proofs_and_their_forgeries(cli, tmp_path, name):
    bench, rng = Bench(cli, tmp_path, ROOT / "data" / f"{name}.json"), random.Random(2)
    proof = bench.result["proof"]
    bound = bench.agreed_bound(proof)
    assert bound == bench.result["distance"] or '"search"' in json.dumps(proof)
    assert bound > check.missing(bench.region.ends) or proof["kind"] == "missing-edges"
    for _ in range(0 if proof["kind"] == "missing-edges" else 5):
        bench.agreed_bound(forged(proof, len(bench.region.plane.at), rng))


def test_the_script_alone(tmp_path):
    def run(text):
        (tmp_path / "result.json").write_text(text)
        files = [ROOT / "data/formats/pentagon.json", tmp_path / "result.json"]
        # Isolated, and without site packages.
        command = [sys.executable, "-I", "-S", check.__file__, *files]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.returncode, done.stdout

    text = (ROOT / "data/formats/result-v2.json").read_text()
    assert run(text) == (0, "the distance is 2\n")
    assert run(text.replace('"price": 1', '"price": 2'))[0] == 1
    assert run(text.replace('"lower_bound": 2', '"lower_bound": 3'))[0] == 1
    assert run(text.replace('"insert": [1, 4]', '"insert": [2, 4]'))[0] == 1
    assert run(text[:-9]) == (2, "")
