"""Each term that makes a bound a proof, on an input where it binds, against a dense sweep or exact arithmetic."""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, logit
from support import METHODS

from exactlib import independent
from exactlib._api.functions import checked_plan
from exactlib._inference.intervals.stretches import EVERYWHERE, stretches
from exactlib._inference.nulls import half_plane
from exactlib._inference.nulls.base import Null
from exactlib._inference.nulls.margins import OddsRatio, margin
from exactlib._inference.options import interval_setting, setting
from exactlib._inference.orderings import margins
from exactlib._inference.orderings.margins import ByScore
from exactlib._inference.planning import asymptotic
from exactlib._inference.planning.bound import Bound
from exactlib._inference.procedure import Procedure
from exactlib._inference.rules import Maximised, rule_for
from exactlib._inference.studies import STUDIES
from exactlib._model.designs import Independent, Paired
from exactlib._model.outcomes import Tails
from exactlib._model.tails import boundary_tails
from exactlib._numerics.binomial import rounding_allowance
from exactlib._numerics.curve import Curve, Totals
from exactlib._numerics.exceeding import exceeding
from exactlib._numerics.supremum import _widened, supremum

GROUPS = STUDIES["independent"]


def chances(design, first, second, mask):
    """Of a set of outcomes, at each pair of probabilities."""
    rows, columns = (
        stats.binom.pmf(np.arange(n + 1), n, np.reshape(p, (-1, 1)))
        for n, p in zip(design.largest, (first, second), strict=True)
    )
    return ((rows @ mask) * columns).sum(axis=1)


@pytest.mark.parametrize(
    ("n1", "n2", "above", "below"), [(150, 316, (115, 228), (52, 94)), (254, 248, (246, 228), (199, 171))]
)
def test_a_near_tie_that_is_no_tie_is_left_out(n1, n2, above, below):
    """The unpooled Z of the first table is above that of the second by under 1e-9."""

    def square(x, y):
        return Fraction((x * n2 - y * n1) ** 2 * n1 * n2, x * (n1 - x) * n2**3 + y * (n2 - y) * n1**3)

    assert 0 < square(*above) / square(*below) - 1 < 1e-9
    ordering = rule_for(setting(GROUPS, "z-unpooled", "greater"), Null(Independent(n1, n2)), "greater").ordering
    smaller, larger = ordering.tail(above).mask(), ordering.tail(below).mask()
    assert [tuple(outcome) for outcome in np.argwhere(larger & ~smaller)] == [below]


@pytest.mark.parametrize("threshold", np.arange(0.5, 14, 0.5))
def test_the_set_for_an_odds_ratio_holds_the_tail_and_is_called_convex_only_where_it_is(threshold):
    """In 5 by 5 at 0.01, Z(3, 0) = 11.48 is above Z(4, 0) = 10.57."""
    ordering = ByScore(OddsRatio(Independent(5, 5), 0.01), "greater")
    tail = ordering.score(*np.indices((6, 6))) >= threshold
    is_convex = (tail[1:] >= tail[:-1]).all() and (tail[:, :-1] >= tail[:, 1:]).all()
    assert is_convex or not ordering.is_convex(threshold)
    p1, p2 = np.random.default_rng(0).uniform(0.05, 0.95, (2, 30))
    bound = ordering.staircase(threshold, "greater").chance((p1, 1 - p1, p2, 1 - p2), 40)
    assert (bound >= chances(ordering.design, p1, p2, tail) - 1e-14).all()


def test_a_supremum_between_two_lines_is_under_the_allowance():
    """One table's supremum along a line is greatest at its own odds ratio, which here lies between the lines."""
    design, mask = Independent(12, 400), np.zeros((13, 401))
    mask[6, 200] = 1
    eta = np.linspace(-1.5, 1.5, 1201)
    on_lines = [chances(design, expit(eta + shift), expit(eta), mask).max() for shift in np.linspace(-0.25, 0.35, 13)]
    bound = half_plane.between_lines(on_lines[0], on_lines[-1], 12 / 4 * 0.6**2 / 2)
    assert 1.05 * max(on_lines[0], on_lines[-1]) < max(on_lines) <= bound < 1.01 * max(on_lines)


def test_the_bound_off_the_edge_rests_on_that_allowance(monkeypatch):
    options = {"effect": "odds-ratio", "null": 2, "alternative": "greater"}
    pvalue = independent.test(2, 6, 5, 7, **options).pvalue
    monkeypatch.setattr(half_plane, "between_lines", lambda *_: 1.0)
    assert independent.test(2, 6, 5, 7, **options).pvalue > pvalue


def largest_over_the_null(design, mask, null):
    p = expit(np.linspace(-7, 7, 281))
    p1, p2 = np.meshgrid(p, p, indexing="ij")
    rows, columns = (stats.binom.pmf(np.arange(n + 1), n, p[:, None]) for n in design.largest)
    return (rows @ mask @ columns.T)[null(p1, p2)].max()


@pytest.mark.parametrize("seed", range(40))
def test_any_set_of_wings_is_bounded_over_the_whole_half_plane(seed):
    """A few wings that reach far into the null hypothesis make a set that is likeliest well off the edge."""
    rng = np.random.default_rng(seed)
    design = Independent(*rng.integers(3, 9, 2).tolist())
    empty = Tails.empty(design)
    least, totals = empty.least_x.copy(), rng.choice(np.arange(1, design.largest_total), 1 + seed % 2, replace=False)
    least[totals] = np.maximum(totals - design.n2, 0) + rng.integers(0, 2, totals.size)
    tail = Tails.of(design, least, empty.least_y)
    effect, value = [("odds-ratio", 3.0), ("odds-ratio", 20.0), ("difference", 0.3), ("ratio", 2.0)][seed % 4]
    in_null = {
        "odds-ratio": lambda p1, p2: logit(p1) - logit(p2) <= math.log(value),
        "difference": lambda p1, p2: p1 - p2 <= value,
        "ratio": lambda p1, p2: p1 <= value * p2,
    }[effect]
    bound = half_plane.size_on_side(margin(design, effect, value), tail, "greater")
    assert largest_over_the_null(design, tail.mask(), in_null) <= bound.upper


@pytest.mark.parametrize(
    ("table", "options", "in_null"),
    [
        ((0, 3, 6, 6), {"effect": "odds-ratio", "null": 2}, lambda p1, p2: logit(p1) - logit(p2) <= math.log(2)),
        ((2, 6, 5, 7), {"effect": "odds-ratio", "null": 2}, lambda p1, p2: logit(p1) - logit(p2) <= math.log(2)),
        ((3, 8, 4, 6), {"effect": "odds-ratio", "null": 0.5}, lambda p1, p2: logit(p1) - logit(p2) <= math.log(0.5)),
        ((2, 7, 4, 7), {"method": "e+m"}, lambda p1, p2: p1 <= p2),
        ((1, 8, 1, 3), {"method": "e+m"}, lambda p1, p2: p1 <= p2),
    ],
)
def test_a_large_pvalue_off_the_edge_is_bounded_and_not_merely_1(table, options, in_null):
    x1, n1, x2, n2 = table
    chosen = setting(GROUPS, **{"method": "z-pooled", "alternative": "greater", **options})
    design = Independent(n1, n2)
    null = margin(design, options["effect"], options["null"]) if "null" in options else Null(design)
    mask = rule_for(chosen, null, "greater").ordering.tail((x1, x2)).mask()
    truth, pvalue = (
        largest_over_the_null(design, mask, in_null),
        independent.test(*table, alternative="greater", **options).pvalue,
    )
    assert truth <= pvalue <= truth + max(0.25 * (1 - truth), 0.01)


def stretch(table, effect, rule, far, near, beta=0):
    x1, n1, x2, n2 = table
    design, chosen = Independent(n1, n2), interval_setting(GROUPS, "z-pooled", "two-sided", rule, beta, effect)
    side = "square" if rule == "square" else "greater"
    return stretches(chosen, design, (x1, x2), 0.05), *(
        rule_for(chosen, margin(design, effect, v), side) for v in (far, near)
    )


@pytest.mark.parametrize("seed", range(36))
def test_a_stretch_s_curve_is_above_every_tail_in_it(seed):
    rng = np.random.default_rng(seed)
    effect, rule = ("difference", "ratio", "odds-ratio")[seed % 3], ("central", "square")[seed % 2]
    n1, n2 = (41, 40) if seed < 12 else rng.integers(4, 16, 2).tolist()
    table = (n1 - n1 // 4, n1, n2 // 3, n2)
    far = rng.uniform(-0.4, 0.1) if effect == "difference" else rng.uniform(0.2, 1.1)
    near = far + rng.choice([0.002, 0.02, 0.15])
    search, first, last = stretch(table, effect, rule, far, near)
    t = np.linspace(0.01, 0.99, 25)
    bound = search.bounding_curve(first, last)(t)
    for value in np.linspace(far, near, 41):
        _, own, _ = stretch(table, effect, rule, value, value)
        tail = own.ordering.tail(table[::2]).mask()
        assert (chances(own.design, *own.null.point(t), tail) <= bound * (1 + 1e-9)).all()


def test_a_sweep_in_one_piece_trims_nothing_from_the_plain_set(monkeypatch):
    """Each piece keeps the outcomes whose score at its far end reaches the table's at its near end."""
    search, far, near = stretch((30, 41, 13, 40), "difference", "central", 0.1, 0.13)
    t = np.linspace(0.05, 0.95, 19)
    trimmed = search.bounding_curve(far, near)(t)
    monkeypatch.setattr(margins, "_MOST_DOUBTFUL", 0)
    plain = search.bounding_curve(far, near)(t)
    monkeypatch.undo()
    monkeypatch.setattr(margins, "_pieces", lambda _: 1)
    assert search.bounding_curve(far, near)(t) == pytest.approx(plain, rel=1e-12) and (trimmed < 0.999 * plain).any()


def test_the_curve_of_a_square_odds_ratio_is_as_convex_as_the_chord_bound_needs():
    """Its two wings are at two odds ratios, and the chord bound needs log pi + normaliser to be convex for both."""
    search, far, near = stretch((30, 40, 1, 2), "odds-ratio", "square", 0.05, 0.5)
    totals, eta = search.bounding_curve(far, near).totals, np.linspace(-10, 10, 401)
    for rule in (far, near):
        assert np.diff(totals.normaliser(eta) - rule.null.totals.normaliser(eta), 2).min() >= -1e-11


@pytest.mark.parametrize(
    ("effect", "far", "near"), [("difference", -0.5, 0.2), ("ratio", 0.3, 1.5), ("odds-ratio", 0.3, 2)]
)
def test_a_square_stretch_s_strip_holds_the_strip_of_every_effect_in_it(effect, far, near):
    table = (24, 30, 3, 10)
    search, first, last = stretch(table, effect, "square", far, near, beta=0.01)
    low, high = expit(search.strip(first, last))
    for value in np.linspace(far, near, 51):
        least, most = margin(first.design, effect, value).strip(27, 0.01, on_edge=False)
        assert low <= least + 1e-12 and most <= high + 1e-12


@pytest.mark.parametrize(("far", "near"), [(0.3, 0.4), (0.5, 0.9), (0.8, 0.85)])
def test_a_stretch_of_fisher_s_square_test_is_not_rejected_below_its_largest_pvalue(far, near):
    design, chosen = Independent(14, 17), interval_setting(GROUPS, "fisher", "two-sided", "square", 0, "odds-ratio")
    options = {"method": "fisher", "two_sided": "square", "effect": "odds-ratio"}
    largest = max(independent.test(10, 14, 6, 17, null=value, **options).pvalue for value in np.linspace(far, near, 40))
    rules = [rule_for(chosen, margin(design, "odds-ratio", value), "square") for value in (far, near)]
    assert stretches(chosen, design, (10, 6), largest * 0.999).unrejected(*rules, EVERYWHERE)
    assert not stretches(chosen, design, (10, 6), min(3 * largest, 0.9)).unrejected(*rules, EVERYWHERE)


def test_the_lower_wing_of_fisher_s_square_test_is_taken_at_the_far_end():
    """Its chance is greatest there. With a wide stretch, that outweighs the upper wing at the near end."""
    chosen, design = interval_setting(GROUPS, "fisher", "two-sided", "square", 0, "odds-ratio"), Independent(14, 17)
    rules = [rule_for(chosen, margin(design, "odds-ratio", value), "square") for value in (0.3, 0.8)]
    at_far, at_near = (stats.nchypergeom_fisher(31, 14, 16, odds).pmf(np.arange(15)) for odds in (0.3, 0.8))
    bound = at_near[10:].sum() + at_far[:10][at_near[:10] <= at_near[10]].sum()
    for factor in (0.999, 1.001):
        assert bool(stretches(chosen, design, (10, 6), bound * factor).unrejected(*rules, EVERYWHERE)) == (factor < 1)


@pytest.mark.parametrize("beta", [0.001, 0.1, 0.45])
@pytest.mark.parametrize(("n1", "n2"), [(1, 9), (2, 12), (6, 6)])
def test_each_end_of_berger_and_boos_s_strip_misses_with_half_of_beta_at_most(n1, n2, beta):
    """It binds at a total of 1 or N - 1, where one subject has all the chance of a success, or of a failure."""
    n, null = n1 + n2, Null(Independent(n1, n2))
    limits = np.array([null.strip(total, beta, on_edge=False) for total in range(n + 1)])
    near_limits = np.append(limits[1, 0] * n / n1 * (1 - 1e-9), np.linspace(0, 1, 21))
    for p1 in (*near_limits, *(1 - near_limits)):
        for p2 in np.linspace(0, 1, 11):
            law = np.convolve(*(stats.binom.pmf(np.arange(size + 1), size, p) for size, p in ((n1, p1), (n2, p2))))
            share = (n1 * p1 + n2 * p2) / n
            assert max(law[limits[:, 0] > share].sum(), law[limits[:, 1] < share].sum()) <= beta / 2 * (1 + 1e-12)


@pytest.mark.parametrize(
    ("options", "allocation"), [({}, 1), ({"two_sided": "central"}, 2), ({"two_sided": "central"}, 1)]
)
def test_the_lower_bound_allows_for_the_wrong_tail(options, allocation):
    """With a high level and a low power, much of the power is from rejecting in the wrong direction."""
    plan = checked_plan(setting(GROUPS, "z-pooled", **options), 0.5, 0.56, 0.42, 0.4, allocation)
    assert plan.attained(n := Bound(plan, 1000).best()) < 0.5
    assert all(plan.attained(smaller) < 0.42 for smaller in range(1, n))


def test_tails_by_the_recurrence_keep_to_the_rounding_allowance():
    """Where the cut moves with the total, far from the mean, the tail falls fast and the recurrence cancels."""
    n, failures, totals = 10_000, 3250, np.arange(10_001)
    found = boundary_tails(Paired(n), np.maximum(totals - failures, (totals + 1) // 2))
    for s in range(9900, 9950):
        ways = itertools.accumulate(range(failures), lambda last, k, s=s: last * (s - k) // (k + 1), initial=1)
        assert found[s] == pytest.approx(sum(ways) / 2**s, rel=rounding_allowance(n), abs=0)


def test_the_set_around_an_estimated_region_holds_it_on_the_other_diagonals_too():
    (rule,) = Procedure(setting(STUDIES["independent"], "storer-kim"), Independent(14, 9)).rules
    region, around = rule.region(0.05).mask(), rule.around_region(0.05, slice(8, 13)).mask()
    is_wanted = np.isin(np.indices(region.shape).sum(axis=0), range(8, 13))
    assert (around >= region).all() and (around == region)[is_wanted].all() and region[~is_wanted].any()


def test_a_bracket_allows_for_rounding(monkeypatch):
    """At a single value of t, and with no rounding up, there is nothing else to allow for."""
    monkeypatch.setattr("exactlib._numerics.supremum.rounded_up", lambda bound, n: bound)
    for n in (77_777, 99_991, 123_457, 150_001, 200_000):
        s, t = round(0.35 * n), 0.35
        value = float(Curve(np.where(np.arange(n + 1) == s, 0.5, 0.0), Totals(n))(t))
        with mpmath.workdps(40):
            truth = mpmath.binomial(n, s) * mpmath.mpf(t) ** s * (1 - mpmath.mpf(t)) ** (n - s) / 2
        lower, upper, _ = _widened(value, value, t, n)
        assert lower <= truth <= upper


@pytest.mark.parametrize("n", [7, 60, 900, 20_000])
def test_the_chord_bound_is_above_a_peak_that_no_point_of_the_search_hits(n):
    """The curve of one total is a binomial probability, whose maximum is known."""
    s = n // 3
    weights = np.zeros(n + 1)
    weights[s] = 0.5
    with mpmath.workdps(40):
        truth = float(mpmath.binomial(n, s) * (mpmath.mpf(s) / n) ** s * (1 - mpmath.mpf(s) / n) ** (n - s) / 2)
    curve = Curve(weights, Totals(n))
    lower, upper, _ = supremum(curve)
    assert lower <= truth <= upper
    assert exceeding(curve, EVERYWHERE, truth * (1 - 1e-7)) and not exceeding(curve, EVERYWHERE, truth * 1.001)


@pytest.mark.parametrize("seed", range(30))
def test_the_bound_on_an_asymptotic_test_s_power_holds(seed):
    rng = np.random.default_rng(seed)
    questions = [{}, {"two_sided": "central"}, {"alternative": "less"}, {"alternative": "greater", "null": -0.3}]
    questions += [{"alternative": "equivalent", "null": (-0.3, 0.25)}]
    study, options = STUDIES["paired" if seed % 3 == 0 else "independent"], questions[seed % 5]
    methods = [name for name, each in study.methods.items() if each.handling == "asymptotic" and "log" not in name]
    method = methods[0] if "null" in options else str(rng.choice(methods))
    plan = checked_plan(setting(study, method, **options), 0.2, 0.33, 0.8, 0.05, rng.choice([1, 0.5, 3]))
    sizes = np.arange(1, 90, 7)
    exact = np.array([plan.attained(int(n)) for n in sizes])
    assert (asymptotic.power_bounds(plan, sizes, 4, 1.5) >= exact - 1e-12).all()
    assert asymptotic.power_bounds(plan, sizes, 256, 6) == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "log-rr-pooled"},
        {"method": "log-rr-unpooled", "alternative": "less"},
        {"method": "log-or-pooled", "two_sided": "central"},
        {"method": "log-or-unpooled"},
        {"method": "wald", "alternative": "greater", "null": -0.3},
        {"method": "wald", "alternative": "equivalent", "null": (-0.3, 0.25)},
        {"method": "chi2", "alternative": "greater", "effect": "odds-ratio", "null": 0.01},
    ],
)
@pytest.mark.parametrize(("first", "second", "allocation"), [(0.2, 0.33, 1), (0.02, 0.15, 3), (0.85, 0.97, 0.5)])
def test_the_bound_from_a_window_holds_for_a_region_of_any_shape(options, first, second, allocation):
    plan = checked_plan(setting(STUDIES["independent"], **options), first, second, 0.8, 0.05, allocation)
    sizes = np.arange(1, 90, 7)
    exact = np.array([plan.attained(int(n)) for n in sizes])
    assert (asymptotic.window_bounds(plan, sizes, 1.4) >= exact - 1e-12).all()
    assert asymptotic.window_bounds(plan, sizes, 12) == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize(("kind", "name"), METHODS)
def test_an_ordering_that_is_called_convex_is_so(kind, name):
    designs = [Independent(9, 9), Independent(1, 30), Independent(23, 4)] if kind == "independent" else [Paired(25)]
    for design in designs:
        ordering, (x, y) = STUDIES[kind].methods[name].ordering(design, "greater"), np.indices((31, 31))
        if ordering.is_convex(0.01):
            scores, possible = np.full(x.shape, np.nan), design.possible(x, y)
            scores[possible] = np.clip(ordering.score(x[possible], y[possible]), -1e6, 1e6)
            assert not (np.diff(scores, axis=0) < -1e-12).any() and not (np.diff(scores, axis=1) > 1e-12).any()


def test_a_maximised_method_must_have_a_monotone_ordering():
    design = Independent(5, 5)
    with pytest.raises(TypeError, match="needs a monotone ordering"):
        Maximised(setting(GROUPS, "z-pooled"), Null(design), GROUPS.methods["log-or-pooled"].ordering(design, "less"))
