from fractions import Fraction

import mpmath
import numpy as np
import pytest

from exactlib._numerics import rational
from exactlib._numerics.curve import Curve, Totals
from exactlib._numerics.search import first_true
from exactlib._numerics.supremum import supremum


def true_supremum(weights, low, high):
    """In 40 digits: every sign change of the slope on a fine grid, refined by bisection."""
    n, s = len(weights) - 1, np.flatnonzero(weights).tolist()
    with mpmath.workdps(40):
        terms = {k: mpmath.mpf(weights[k]) * mpmath.binomial(n, k) for k in s}

        def value(t):
            return mpmath.fsum(c * t**k * (1 - t) ** (n - k) for k, c in terms.items())

        def rising(t):
            return mpmath.fsum(c * t**k * (1 - t) ** (n - k) * (k - n * t) for k, c in terms.items()) > 0

        grid = [low + (high - low) * mpmath.sin(a) ** 2 for a in np.linspace(1e-7, np.pi / 2 - 1e-7, 150)]
        slopes, peaks = [rising(t) for t in grid], [mpmath.mpf(low), mpmath.mpf(high)]
        for i in (i for i in range(149) if slopes[i] and not slopes[i + 1]):
            a, b = grid[i], grid[i + 1]
            for _ in range(30):
                a, b = ((a + b) / 2, b) if rising((a + b) / 2) else (a, (a + b) / 2)
            peaks.append(a)
        return max(map(value, peaks))


@pytest.mark.parametrize("seed", range(24))
def test_the_bracket_holds_the_supremum(seed):
    rng = np.random.default_rng(seed)
    n = [1, 5, 40, 400][seed % 4]
    weights = np.zeros(n + 1)
    used = rng.integers(n + 1, size=25)
    weights[used] = rng.uniform(size=25) * [1, 1e-30, 1e-200][seed % 3]
    low, high = (0.0, 1.0) if seed < 16 else sorted(rng.uniform(size=2).tolist())
    curve = Curve(weights, Totals(n))
    lower, upper, at = supremum(curve, low, high)
    truth = true_supremum(weights, low, high)
    assert lower <= truth <= upper <= lower * (1 + 1e-8)
    assert lower <= curve(at) <= upper
    for factor in (0.9, 1 - 1e-9, 1, 1 + 1e-9, 1.1):
        level = upper * factor
        assert (supremum(curve, low, high, level).upper <= level) == (upper <= level)


@pytest.mark.parametrize("n", [10_000, 200_000])
def test_a_spike_that_no_grid_would_see(n):
    weights = np.full(n + 1, 0.01)
    weights[2] = 0.5
    truth = 0.01 + 0.49 * mpmath.binomial(n, 2) * (mpmath.mpf(2) / n) ** 2 * (1 - mpmath.mpf(2) / n) ** (n - 2)
    lower, upper, at = supremum(Curve(weights, Totals(n)))
    assert lower <= truth <= upper <= lower * (1 + (1e-8 if n <= 10_000 else 1e-6))
    assert at == pytest.approx(2 / n, rel=0.01)


def test_flat_and_empty_curves():
    lower, upper, _ = supremum(Curve(np.full(51, 0.25), Totals(50)))
    assert lower == pytest.approx(0.25, rel=1e-10) and upper == 0.25 + 2**-33, "the next number of 32 bits"
    assert supremum(Curve(np.zeros(51), Totals(50))).upper <= 1e-300


def test_curves_that_differ_by_rounding_error_share_their_upper_bound():
    weights = np.random.default_rng(3).uniform(0, 0.1, 201) * np.hanning(201)
    brackets = [supremum(Curve(weights * (1 + error), Totals(200))) for error in (-1e-13, 0, 1e-13)]
    assert len({each.lower for each in brackets}) == 3 and len({each.upper for each in brackets}) == 1


def test_a_peak_is_proved_only_where_it_is():
    weights = [Fraction(0), Fraction(1), Fraction(0), Fraction(0)]
    assert rational.value(weights, Fraction(1, 3)) == Fraction(4, 9)
    assert rational.peaks_at(weights, Fraction(1, 3))
    assert not rational.peaks_at(weights, Fraction(1, 2))


@pytest.mark.parametrize("batch", [1, 128, 4096])
def test_first_true_with_smooth_and_rough_answers(batch):
    rng = np.random.default_rng(0)
    low, high = rng.integers(0, 50, 3000), rng.integers(50, 900, 3000)
    for answers in (np.arange(3000) // 3, rng.integers(-10, 1000, 3000)):
        found = first_true(lambda i, k, answers=answers: k >= answers[i], low, high, batch)
        assert (found == np.clip(answers, low, high)).all()
