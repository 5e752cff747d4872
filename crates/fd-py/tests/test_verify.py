import json

import numpy as np
import pytest

import flipdist
from conftest import ROOT, case

EXAMPLE = case("worked-example")
FLIPS = [(0, 5), (0, 6), (0, 8), (0, 10), (0, 9), (0, 7), (1, 4), (2, 4), (0, 4)]


def test_the_worked_example_has_the_papers_dag():
    dag = flipdist.dag(*EXAMPLE, FLIPS)
    assert sorted(dag.arcs) == [(0, 1), (1, 5), (2, 4), (3, 4), (4, 5), (5, 8), (6, 7), (7, 8)]
    assert dag.rounds == [[0, 2, 3, 6], [1, 4, 7], [5], [8]]


def test_every_form_of_a_solution(tmp_path, cli):
    result = flipdist.solve(*EXAMPLE)
    files = [tmp_path / name for name in ("result.json", "result.fdb", "flips.txt")]
    for file in files:
        result.save(file)
        cli("verify", ROOT / "data/cases/worked-example.json", "--solution", file)
    rows = [result.flips, np.reshape(result.flips, (-1, 4)), [flip.remove for flip in result.flips]]
    for solution in [result, result.to_dict(), result.to_dict()["flips"], *rows, *files]:
        assert flipdist.verify(*EXAMPLE, solution).optimal
        assert flipdist.dag(*EXAMPLE, solution) == result.dag
    assert flipdist.verify(*case("identical"), []).optimal


@pytest.mark.parametrize("flips", [FLIPS[::-1], FLIPS[:-1], [*FLIPS[:3], (0, 99)]])
def test_a_refusal_is_the_command_lines(flips, tmp_path, cli):
    np.savetxt(tmp_path / "flips.txt", flips, fmt="%d")
    arguments = [ROOT / "data/cases/worked-example.json", "--solution", tmp_path / "flips.txt"]
    printed = json.loads(cli("verify", *arguments, "--json", code=1).stdout)
    verdict = flipdist.verify(*EXAMPLE, flips)
    assert not verdict
    assert (verdict.reason, verdict.flip) == (printed["reason"], printed.get("flip"))
    with pytest.raises(flipdist.InputError):
        flipdist.dag(*EXAMPLE, flips)


def test_optimal_only_as_far_as_it_is_confirmed():
    def confirmed(name, certificate):
        verdict = flipdist.verify(*case(name), flipdist.solve(*case(name), certificate=certificate))
        return verdict.valid, verdict.optimal, verdict.lower_bound

    assert confirmed("channel", certificate=True) == (True, True, 36)
    assert confirmed("channel", certificate=False) == (True, False, 11)
    assert confirmed("bound-short-0", certificate=True) == (True, True, 19)


def test_forged_claims_are_invalid():
    honest = flipdist.solve(*case("channel"), certificate=True).to_dict()
    proof = honest["proof"]
    for forgery in [
        {"proof": {**proof, "weights": [[*row[:3], 3 * row[3]] for row in proof["weights"]]}},
        {"proof": {"kind": "missing-edges"}},
        {"distance": 35},
    ]:
        assert not flipdist.verify(*case("channel"), honest | forgery)
