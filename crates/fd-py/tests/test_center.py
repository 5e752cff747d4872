import json
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import flipdist
from conftest import SQUARE, study, write_study

TREES = ["((ab)c)d", "(a(bc))d", "a((bc)d)"]


@pytest.mark.parametrize("by", ["flips", "rounds"])
def test_each_distance_is_that_of_the_pair_and_the_command_agrees(by, cli, tmp_path):
    points, meshes = study(12, 4)
    found = flipdist.center(points, meshes, by=by, certificate=True)
    solve = flipdist.solve if by == "flips" else flipdist.rounds
    assert found.distances == [solve(points, mesh, found.triangles).distance for mesh in meshes]
    assert found.cost == sum(found.lengths) == found.lower_bound > 0
    assert (found.by, found.status, found.stopped, found.tree) == (by, "optimal", None, None)
    for mesh, path in zip(meshes, found.paths, strict=True):
        assert flipdist.verify(points, mesh, found.triangles, [f for fs in path for f in fs])
    assert flipdist.verify(points, meshes, solution=found).optimal
    assert pickle.loads(pickle.dumps(found)) == found

    files = write_study(tmp_path, points, meshes)
    assert json.loads(cli("center", *files, "--by", by, "--json").stdout)["cost"] == found.cost
    found.save(tmp_path / "center.json")
    assert "optimal" in cli("verify", *files, "--solution", tmp_path / "center.json").stdout


def test_trees_have_a_tree_as_their_centre(tmp_path):
    found = flipdist.center(TREES)
    assert (found.tree, found.distances) == (TREES[1], [1, 0, 1])
    assert repr(found) == "<Center by flips: cost 2>"
    assert [len(path) for path in found.rotations] == [1, 0, 1]
    assert found.rotations[0][0][0].direction == "right"
    assert found.save_center(tmp_path / "c.nwk") == [tmp_path / "c.nwk"]
    assert (tmp_path / "c.nwk").read_text() == "((a,(b,c)),d);\n"
    assert "Centre of 3 trees" in "".join(ElementTree.fromstring(found._repr_svg_()).itertext())
    assert "Centre of 3 trees" in found.to_html()
    alone = flipdist.read(TREES[0])
    assert flipdist.verify(alone, solution=flipdist.center(alone)).optimal


def test_a_search_goes_on_from_each_kind_of_start(tmp_path):
    instance = flipdist.Instance(*study(14, 5))
    saved, cgshop = tmp_path / "best.json", tmp_path / "cgshop.json"
    best = flipdist.center(
        instance, by="rounds", certificate=True, start=saved, save=saved, cgshop=cgshop
    )
    best.save_cgshop(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == cgshop.read_text()
    assert json.loads(saved.read_text()) == best.to_dict()
    for start in [best, best.to_dict(), saved, cgshop]:
        resumed = flipdist.center(instance, start=start, time_limit=60)
        assert (resumed.by, resumed.cost) == ("rounds", best.cost)
    assert flipdist.center(instance, start=cgshop, time_limit=0).upper_bound == best.cost
    tampered = json.loads(cgshop.read_text())
    at = int(np.argmax(best.to_dict()["lengths"]))
    tampered["flips"][at][0][0] = [0, 9999]
    verdict = flipdist.verify(instance, solution=tampered)
    assert (verdict.valid, verdict.path, verdict.flip) == (False, at, 0)


def test_a_tampered_result_is_refused():
    instance = flipdist.Instance(*study(12, 4))
    found = flipdist.center(instance, certificate=True).to_dict()
    at = int(np.argmax(found["lengths"]))
    found["paths"][at][0][0]["remove"] = [0, 99]
    verdict = flipdist.verify(instance, solution=found)
    assert (verdict.valid, verdict.path, verdict.flip) == (False, at, 0)
    with pytest.raises(flipdist.InputError, match="no vertex 99"):
        flipdist.center(instance, start=found)


def test_ctrl_c_keeps_and_saves_the_best_centre(endless, tmp_path):
    def interrupt(lower, upper):
        raise KeyboardInterrupt

    instance = flipdist.read(endless)
    with pytest.raises(flipdist.Interrupted) as raised:
        flipdist.center(instance, by="rounds", save=tmp_path / "c.json", progress=interrupt)
    found = raised.value.result
    assert (found.cost, found.stopped) == (None, "cancelled")
    assert None in found.distances
    assert json.loads((tmp_path / "c.json").read_text()) == found.to_dict()


def test_bad_arguments_are_refused_before_the_search(tmp_path):
    points, *meshes = SQUARE
    for arguments, message in [
        ({"by": "steps"}, "by must be"),
        ({"save": tmp_path / "c.off"}, "only as JSON.*save_center"),
        ({"save": tmp_path / "c.json", "cgshop": tmp_path / "c.json"}, "one file"),
        ({"start": flipdist.solve(*SQUARE).to_dict()}, "holds no centre"),
        ({"start": tmp_path / "missing.json"}, "cannot read"),
    ]:
        with pytest.raises(flipdist.InputError, match=message):
            flipdist.center(points, meshes, **arguments)
    with pytest.raises(OSError, match="folder does not exist"):
        flipdist.center(points, meshes, save=tmp_path / "no" / "c.json")
    with pytest.raises(flipdist.InputError, match="list"):
        flipdist.center("(ab)c")


def test_the_stubs_match(tmp_path):
    stubtest = [sys.executable, "-m", "mypy.stubtest", "flipdist._native_center"]
    subprocess.run(stubtest, cwd=tmp_path, check=True)
