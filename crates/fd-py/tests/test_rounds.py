import json
import pickle
import subprocess
import sys

import pytest

import flipdist
from conftest import ROOT, SQUARE, case, study

CONTESTED = ROOT / "data/examples/contested.json"


def test_a_square_takes_one_round():
    schedule = flipdist.rounds(*SQUARE)
    assert (schedule.status, schedule.distance, schedule.stopped) == ("optimal", 1, None)
    assert schedule.rounds == [[flipdist.Flip((0, 2), (1, 3))]]
    assert repr(schedule) == "<Schedule: 1 round>"


@pytest.mark.parametrize("name", ["holes", "lattice", "channel", "identical"])
def test_verify_dag_and_the_pictures_take_a_schedule(name, tmp_path):
    pair = case(name)
    schedule = flipdist.rounds(*pair)
    schedule.save(tmp_path / "rounds.json")
    for solution in [schedule, schedule.to_dict(), tmp_path / "rounds.json"]:
        verdict = flipdist.verify(*pair, solution)
        assert verdict.optimal and verdict.lower_bound == len(schedule.rounds)
    assert flipdist.dag(*pair, schedule) == schedule.dag
    assert list(map(len, schedule.dag.rounds)) == list(map(len, schedule.rounds))
    assert f"Fewest rounds: {schedule.distance}" in schedule.to_svg()
    assert '"byRounds":true' in schedule.to_html()
    assert pickle.loads(pickle.dumps(schedule)) == schedule


def test_flips_that_share_a_triangle_are_no_round():
    pair = case("holes")
    rounds = flipdist.rounds(*pair).to_dict()["rounds"]
    verdict = flipdist.verify(*pair, {"rounds": [rounds[0] + rounds[1], *rounds[2:]]})
    assert not verdict and verdict.flip == len(rounds[0])


def test_fixed_edges_count():
    content = json.loads((ROOT / "data/cases/capped-channel-fixed.json").read_text())
    pair = content["points"], content["start"], content["target"]
    held = flipdist.rounds(*pair, fixed=content["fixed"])
    fixed = {tuple(sorted(edge)) for edge in content["fixed"]}
    assert held.distance == 11 and not fixed & {flip.remove for flip in held.flips}


def test_trees_have_rotations():
    schedule = flipdist.rounds(flipdist.read("(((aa)a)a)a", "a(a(a(aa)))"))
    assert list(map(len, schedule.rotations)) == list(map(len, schedule.rounds))
    assert {rotation.direction for rotation in schedule.rotations[0]} == {"right"}


@pytest.mark.parametrize(("certificate", "confirmed"), [(False, 7), (True, 8)])
def test_a_sat_proof_is_confirmed_only_with_its_lemmas(certificate, confirmed, tmp_path):
    instance = flipdist.read(CONTESTED)
    schedule = flipdist.rounds(instance, certificate=certificate)
    assert (schedule.distance, schedule.proof["kind"]) == (8, "sat")
    verdict = flipdist.verify(instance, solution=schedule)
    assert (verdict.optimal, verdict.lower_bound) == (certificate, confirmed)


def test_a_standard_checker_accepts_the_refutations(tmp_path):
    dratify = pytest.importorskip("dratify")
    files = tmp_path / "f.cnf", tmp_path / "f.drat"
    for instance in [flipdist.read(CONTESTED), flipdist.read(ROOT / "data/cases/channel.json")]:
        flipdist.rounds(instance).save_refutation(*files)
        formula, proof = (file.read_text() for file in files)
        assert dratify.check_proof(dratify.parse_dimacs(formula), proof).ok


def test_a_limit_leaves_bounds_and_progress_reports_them():
    points, (start, target) = study(2000, 2)
    seen = []
    schedule = flipdist.rounds(
        points, start, target, time_limit=0, progress=lambda *b: seen.append(b)
    )
    assert (schedule.status, schedule.distance, schedule.stopped) == ("bounded", None, "time-limit")
    assert schedule.to_dict()["stopped"] == "time-limit"
    assert seen[-1][0] == schedule.lower_bound < schedule.upper_bound <= seen[-1][1]
    assert flipdist.verify(points, start, target, schedule).valid


def test_ctrl_c_keeps_the_schedule_so_far():
    def interrupt(lower, upper):
        raise KeyboardInterrupt

    pair = case("holes")
    with pytest.raises(flipdist.Interrupted) as raised:
        flipdist.rounds(*pair, progress=interrupt)
    assert flipdist.verify(*pair, raised.value.result).valid


def test_the_stubs_match(tmp_path):
    stubtest = [sys.executable, "-m", "mypy.stubtest", "flipdist._native_rounds"]
    subprocess.run(stubtest, cwd=tmp_path, check=True)
