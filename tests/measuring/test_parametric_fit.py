"""What a rival curve leaves is told from noise."""

import numpy as np

from camgen.measuring.parametric_fit import is_only_noise


def test_noise_mostly_passes_and_a_dent_or_a_wave_does_not():
    noises, at = np.random.default_rng(1).normal(size=(200, 300)), np.arange(300)
    assert sum(map(is_only_noise, noises)) > 170
    assert not any(map(is_only_noise, noises + 2.0 * (abs(at - 100) < 8)))
    assert sum(map(is_only_noise, noises + 0.8 * np.sin(at / 3))) < 5
