"""The default test's quick route against the general one, and against exact arithmetic."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.stats import hypergeom

from exactlib import independent
from exactlib._inference.nulls.base import Null
from exactlib._inference.options import setting
from exactlib._inference.rules import rule_for
from exactlib._inference.studies import STUDIES
from exactlib._model import pooled_tails
from exactlib._model.designs import Independent
from exactlib._numerics import grid
from exactlib._numerics.binomial import rounding_allowance
from exactlib._numerics.curve import Totals

SIDES = {"greater": {"alternative": "greater"}, "less": {"alternative": "less"}, "square": {}}


def general(n1, n2, side):
    chosen = setting(STUDIES["independent"], "z-pooled", **SIDES[side])
    return rule_for(chosen, Null(Independent(n1, n2)), side)


def drawn(rng, most):
    """Equal or very unequal groups, with counts in the middle, at zero or far apart."""
    n = int(rng.choice([rng.integers(2, most + 1), most, *([32, 33, 128, 129] if most <= 512 else [513])]))
    n1 = int(rng.choice([n // 2, 1, n - 1, rng.integers(1, n)]))
    rates = [rng.random(2), (0, rng.random()), (0.02, 0.98), (1, 0), (0.5, 0.5)][rng.integers(5)]
    x1, x2 = rng.binomial([n1, n - n1], rates).tolist()
    return x1, n1, x2, n - n1


@pytest.mark.parametrize(("most", "cases"), [(512, 150), (4000, 40)])
@pytest.mark.parametrize("side", SIDES)
def test_its_bracket_overlaps_the_general_one_and_is_as_narrow_as_promised(side, most, cases):
    rng = np.random.default_rng(len(side))
    for _ in range(cases):
        x1, n1, x2, n2 = drawn(rng, most)
        result, rule = independent.test(x1, n1, x2, n2, **SIDES[side]), general(n1, n2, side)
        (lower, upper), other = result.pvalue_bounds, rule.pvalue((x1, x2))
        assert lower <= other.upper and other.lower <= upper <= lower * (1 + 1e-8) + 2e-300, (x1, n1, x2, n2)
        assert result.statistic == pytest.approx(rule.statistic((x1, x2)), rel=1e-14)
        curve = rule.null.curve(rule.ordering.tail((x1, x2)))
        assert curve(result.nuisance) == pytest.approx(upper, rel=2e-8, abs=2e-300)


@pytest.mark.parametrize(("n1", "n2"), [(256, 256), (255, 257), (101, 411), (509, 3), (7, 12), (700, 700), (3900, 100)])
def test_the_closed_form_of_a_wing_is_exact(n1, n2):
    n, rng = n1 + n2, np.random.default_rng(n1)
    x, y = (each.astype(object) for each in np.indices((n1 + 1, n2 + 1)))
    d, totals = x * n2 - y * n1, x + y
    for a, b in rng.permutation(np.argwhere(d > 0))[:3].tolist():
        key = d[a, b] ** 2, (a + b) * (n - a - b)
        exact = (d > 0) & (d * d * key[1] >= key[0] * totals * (n - totals))
        least = pooled_tails.least_x(Independent(n1, n2), key)
        assert ((x >= least[totals.astype(int)]) == exact).all()
        assert (exact[1:] >= exact[:-1]).all() and (exact[:, :-1] >= exact[:, 1:]).all(), "it is Barnard convex"


@pytest.mark.parametrize("n", [2, 31, 32, 127, 128, 333, 512, 513, 1500, 4000])
def test_the_grid_brackets_the_sharpest_curves(n):
    """One total's curve is as narrow as a curve can be, and its maximum is known."""
    basis = grid.Basis(Totals(n)) if n > grid.LARGEST_DEGREE else None
    for s in sorted({0, 1, 2, n // 7, n // 3, n // 2, n - 1, *np.random.default_rng(n).integers(n, size=25).tolist()}):
        with mpmath.workdps(40):
            truth = float(math.comb(n, s) * (mpmath.mpf(s) / n) ** s * (1 - mpmath.mpf(s) / n) ** (n - s))
        if basis is None:
            values = grid.values_on_grid(np.where(np.arange(n + 1) == s, float(math.comb(n, s)), 0.0), False)
        else:
            values = basis.values_on_grid(np.where(np.arange(n + 1) == s, 1.0, 0.0), False)
        lower, upper, at = grid.maximum(values, n, False)
        assert lower <= truth <= upper and at == pytest.approx(s / n, abs=1e-4)


def test_the_higher_of_two_peaks_is_found_though_the_grid_favours_the_other():
    n, cells = 512, 512
    peaks = np.array([math.comb(n, s) * (s / n) ** s * (1 - s / n) ** (n - s) for s in range(n + 1)])
    off_grid = np.abs((np.arcsin(np.sqrt(np.arange(n + 1) / n)) / (math.pi / 2) * cells) % 1 - 0.5)
    missed = 100 + int(off_grid[100:150].argmin())
    coefficients = np.zeros(n + 1)
    for s, height in ((missed, 0.01), (256, 0.01 * (1 - 1e-5))):
        coefficients[s] = height / peaks[s] * math.comb(n, s)
    values = grid.values_on_grid(coefficients, False)
    assert values.argmax() == 256
    lower, upper, _ = grid.maximum(values, n, False)
    assert lower <= 0.01 * (1 + 1e-12) and upper >= 0.01


def test_the_constant_of_interpolation_is_the_one_that_is_derived():
    places = np.linspace(-5 / 32, 38 / 32, 4301)
    product = np.abs(np.prod(places[:, None] - np.arange(-5, 7), axis=1)).max()
    assert math.e**6 * product * (512 * (math.pi / 1024) ** 2 / 3) ** 6 <= grid._INTERPOLATION
    assert np.abs(grid._lagrange()).sum(axis=0).max() < 2
    assert all(grid.cells_for(n) ** 2 >= 512 * n for n in range(1, 4001))


def test_what_a_basis_adds_to_its_least_chances_is_less_than_rounding():
    """No weight is over n + 1 times the supremum."""
    n = grid.LARGEST_DEGREE_OF_A_BASIS
    assert (n + 1) ** 2 * math.comb(n, grid._RUN - 1) * math.exp(grid._LEAST_LOG) < 1e-200


@pytest.mark.parametrize(("n1", "n2"), [(2000, 2000), (300, 3700), (3000, 800)])
def test_the_two_routes_agree_down_to_underflow(n1, n2):
    rule, seen = general(n1, n2, "greater"), []
    for x in range(n1 // 10, n1, n1 // 40):
        lower, upper = independent.test(x, n1, 3, n2, alternative="greater").pvalue_bounds
        other = rule.pvalue((x, 3))
        assert lower <= other.upper and other.lower <= upper <= lower * (1 + 1e-8) + 2e-300
        seen.append(upper)
    assert any(1e-300 < p < 1e-250 for p in seen) and min(seen) < 1.1e-300


@pytest.mark.parametrize("options", [*SIDES.values(), {"two_sided": "central"}], ids=[*SIDES, "central"])
@pytest.mark.parametrize(("n1", "n2"), [(3, 3), (1, 19), (12, 12), (9, 31), (40, 35)])
def test_single_calls_arrays_and_regions_decide_alike_at_every_level(n1, n2, options):
    x, y = np.indices((n1 + 1, n2 + 1))
    pvalues, rng = independent.test(x, n1, y, n2, **options).pvalue, np.random.default_rng(n1)
    for a, b in zip(rng.integers(n1 + 1, size=12), rng.integers(n2 + 1, size=12), strict=True):
        own = independent.test(a, n1, b, n2, **options).pvalue
        assert own == pvalues[a, b]
        for alpha in (own, math.nextafter(own, 0)) if own < 1 else (0.05,):
            assert (independent.region(n1, n2, alpha, **options).mask == (pvalues <= alpha)).all()


def test_a_pvalue_of_exactly_the_level_is_rejected_by_all_three():
    """The tail of 1/1 against 0/1 is that table, whose chance t (1 - t) is at most a quarter."""
    assert independent.test(1, 1, 0, 1, alternative="greater").pvalue == Fraction(1, 4)
    assert independent.test([1, 1], 1, [0, 1], 1, alternative="greater").pvalue.tolist() == [0.25, 1]
    assert independent.region(1, 1, 0.25, alternative="greater").mask[1, 0]


@pytest.mark.parametrize(
    ("n1", "n2", "options"),
    [
        (300, 300, {}),
        (1000, 1000, {}),
        (150, 401, {"alternative": "less"}),
        (3990, 10, {"alternative": "greater"}),
        (700, 500, {"two_sided": "central"}),
        (2100, 2100, {}),
    ],
)
def test_large_tables_get_one_number_alone_in_an_array_and_from_a_region(n1, n2, options):
    rng = np.random.default_rng(n1)
    rates = rng.uniform(0.05, 0.95, 60)
    x, y = rng.binomial(n1, rates), rng.binomial(n2, rates)
    x[:2], y[:2] = (0, n1), (n2, 0)
    pvalues = independent.test(x, n1, y, n2, **options).pvalue
    assert [independent.test(a, n1, b, n2, **options).pvalue for a, b in zip(x, y, strict=True)] == pvalues.tolist()
    for own in pvalues[(pvalues > 1e-200) & (pvalues < 1)][:5].tolist():
        for alpha in (own, math.nextafter(own, 0), 0.05):
            assert (independent.region(n1, n2, alpha, **options).mask[x, y] == (pvalues <= alpha)).all()


@pytest.mark.parametrize("method", ["z-pooled", "z-unpooled"])
def test_nested_tails_that_share_a_supremum_have_their_bounds_in_order(method):
    """Most of these tails add only outcomes that are far from the peak, which move it by less than rounding does."""
    n = 1000
    x, y = np.indices((n + 1, n + 1))
    z = (x - y) / np.sqrt(np.maximum((x + y) * (2 * n - x - y), 1) / (2 * n))
    close = (z > 2.06) & (z < 2.07) & (x + y <= n)
    order = np.argsort(-z[close])
    pvalues = independent.test(x[close][order], n, y[close][order], n, method=method).pvalue
    assert (np.diff(pvalues) >= 0).all() and 1 < len(set(pvalues)) < len(set(z[close])) / 2


@pytest.mark.parametrize(("n1", "n2"), [(300, 300), (3, 600), (3990, 10), (700, 1300)])
def test_nested_wings_have_scipy_s_hypergeometric_tails(n1, n2):
    design, n = Independent(n1, n2), n1 + n2
    totals, wings = np.arange(n + 1), pooled_tails.NestedWings(design)
    # Keys at the rungs themselves, just under them, and between.
    for z_squared in (Fraction(1, 10**6), 1, 1 - Fraction(1, 10**9), Fraction(47, 10), 16, 37, n // 5):
        key = Fraction(z_squared) * n1 * n2 / n
        least = pooled_tails.least_x(design, (key.numerator, key.denominator))
        expected = hypergeom.sf(least - 1, n, n1, totals)
        np.testing.assert_allclose(wings.weights(least), expected, rtol=rounding_allowance(n), atol=1e-300)


def test_a_pvalue_that_floats_hold_with_few_digits_has_a_lower_bound_of_zero():
    assert independent.test(0, 348, 898, 899).pvalue_bounds == (0.0, pytest.approx(1e-300, rel=1e-15, abs=0))


def test_a_key_that_floats_take_for_a_whole_root_is_settled_in_integers():
    design, total = Independent(2000, 2000), 1000
    variance = total * (4000 - total)
    for nudge, least in ((-1, 550), (0, 550), (1, 551)):
        key = 200_000**2 * 10**9 + nudge, variance * 10**9
        assert pooled_tails.least_x(design, key)[total] == least


def test_a_limit_near_a_tie_is_right_to_its_last_digit():
    low = independent.confidence_interval(44, 94, 58, 92).low
    assert low == -0.303957
    rejected = [
        independent.test(44, 94, 58, 92, null=null, alternative="greater").pvalue <= 0.025
        for null in low + 1e-6 * np.arange(-70, 2)
    ]
    assert rejected == [True] * 71 + [False]
