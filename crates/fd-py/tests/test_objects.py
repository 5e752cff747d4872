import pickle
import warnings

import numpy as np
import pytest
from matplotlib.tri import Triangulation
from scipy.spatial import Delaunay

import flipdist
from conftest import ROOT

POINTS = np.random.default_rng(1).random((20, 2))
START, STRETCHED = Delaunay(POINTS), Delaunay(POINTS * [1, 5])
TARGET = Triangulation(*POINTS.T, STRETCHED.simplices)
FILES = ROOT / "data/files"


def test_objects_stand_for_their_triangles_with_or_without_points():
    distance = flipdist.solve(POINTS, START.simplices, STRETCHED.simplices).distance
    assert distance > 0
    for arguments in [
        (POINTS, START, STRETCHED),
        (POINTS, START.simplices, TARGET),
        (START, TARGET),
        (TARGET, START),
        (TARGET, "delaunay"),
        ("delaunay", TARGET),
        (START, STRETCHED.simplices),
        (START, START.simplices, TARGET),
    ]:
        assert flipdist.solve(*arguments).distance == distance
    assert flipdist.solve(POINTS, START, TARGET, index_base=1).distance == distance
    assert flipdist.decide(START, TARGET, k=distance)
    assert flipdist.verify(START, TARGET, solution=flipdist.solve(START, TARGET)).valid
    assert flipdist.distance_matrix([START, TARGET]).distances[0, 1] == distance
    assert len(pickle.loads(pickle.dumps(flipdist.Instance([START, TARGET, START])))) == 3


def test_points_in_another_order_are_matched_and_others_refused():
    assert flipdist.solve(START, Delaunay(POINTS[::-1])).distance == 0
    assert flipdist.solve(POINTS, START, Delaunay(POINTS[::-1])).distance == 0
    for arguments, message in [
        ((START, STRETCHED), "give the points first"),
        ((POINTS, START, Delaunay(2 * POINTS[1:])), "it has 19 points"),
        ((Delaunay(np.c_[POINTS, POINTS[::-1, 0]]), START), "3 dimensions"),
    ]:
        with pytest.raises(flipdist.InputError, match=message):
            flipdist.solve(*arguments)


def test_masked_triangles_are_outside_of_the_region():
    masked = Triangulation(*POINTS.T, START.simplices)
    masked.set_mask(np.arange(len(START.simplices)) == (START.neighbors >= 0).all(1).argmax())
    assert len(flipdist.Instance([masked]).triangulations[0]) == len(START.simplices) - 1


def test_scipy_on_sheared_lattices():
    rng, dropped = np.random.default_rng(1), 0
    grid = np.array([[x, y] for x in range(5) for y in range(4)])
    for _ in range(25):
        points = np.round(2.4 + grid @ (rng.integers(1, 9, (2, 2)) * [[1, 1], [-1, 1]]) / 10, 1)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            instance = flipdist.Instance([Delaunay(points), Delaunay(points, qhull_options="QJ")])
        assert [len(triangles) for triangles in instance.triangulations] == [24, 24]
        dropped += any("flat triangle" in str(note.message) for note in notes)
    assert dropped > 0


def test_a_polygon_is_its_number_of_vertices():
    assert flipdist.solve(6, [(0, 2), (2, 4), (0, 4)], [(1, 3), (3, 5), (1, 5)]).distance == 4
    assert flipdist.solve(flipdist.read("0-2 2-4 0-4", "1-3 3-5 1-5", polygon=6)).distance == 4


def test_exact_doubles_and_a_plane():
    line = [[0.1, 0.7], [0.2, 0.8], [0.3, 0.9]]
    assert flipdist.Instance(line, [[[0, 1, 2]]], exact_doubles=True).notes == []
    hilly = flipdist.Instance(np.insert(POINTS, 1, range(20), axis=1), ["delaunay"], plane="xz")
    assert np.array_equal(hilly.points, POINTS)


def test_messages_and_warnings_name_keywords():
    with pytest.raises(flipdist.InputError, match=r"columns with vertex_columns$"):
        flipdist.read(FILES / "quad-table/p.txt", FILES / "quad-table/q.txt", index_base=0)
    with pytest.warns(flipdist.InputWarning, match="; ignore_segments=True frees them"):
        flipdist.read(FILES / "poly-title-line/m.ele")
