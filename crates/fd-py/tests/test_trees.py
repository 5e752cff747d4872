import warnings

import numpy as np
import pytest

import flipdist


def test_nested_lists_and_tuples_are_trees():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        a, b, c, d = np.int64(1), "it's [", 0.5, None
        assert flipdist.rotation_distance((((a, b), c), d), [a, (b, [c, d])]).distance == 2
        deep = 0
        for _ in range(5000):
            deep = (deep, 0)
        assert flipdist.rotation_distance(deep, deep).distance == 0
    loop = [1]
    loop.append(loop)
    for tree, message in [((1, 2, 3), "^start: a node needs two children"), (loop, "holds itself")]:
        with pytest.raises(flipdist.InputError, match=message):
            flipdist.rotation_distance(tree, (1, 2))
