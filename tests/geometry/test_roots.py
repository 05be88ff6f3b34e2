"""The root finders, against roots that are known exactly."""

import math

import numpy as np
import pytest

from camgen.geometry.roots import bisect_roots, falling_root, multisect_root


def test_bisection_stops_just_short_of_each_root_from_either_side():
    squares, zeros, fours = np.array([2.0, 3.0, 10.0]), np.zeros(3), np.full(3, 4.0)
    below = np.sqrt(squares) - bisect_roots(lambda x: x**2 < squares, zeros, fours, 30)
    above = bisect_roots(lambda x: x**2 > squares, fours, zeros, 30) - np.sqrt(squares)
    for misses in (below, above):
        assert np.all((misses > 0) & (misses <= 4 / 2**30))


def test_multisection_narrows_the_bracket_64_times_a_round():
    root = multisect_root(lambda x: np.cos(x) > 0, 0, 3, 5)
    assert root == pytest.approx(math.pi / 2, abs=3 / 64**5 / 2)


@pytest.mark.parametrize(("low", "high", "root"), [(1e-7, 1e3, math.e), (3, 4, 3), (1, 2, 2)])
def test_regula_falsi_gives_the_root_or_the_nearer_end(low, high, root):
    assert falling_root(lambda x: 1 - math.log(x), low, high) == pytest.approx(root, rel=1e-11)
