"""Sample sizes against a plain scan, their lower bound, and detectable effects."""

import dataclasses
import math

import margin_oracle as truth
import numpy as np
import pytest
from scipy.optimize import linprog
from support import module

from exactlib import independent, paired, sign
from exactlib._inference import methods
from exactlib._inference.limits import Limits
from exactlib._inference.planning import search
from exactlib._inference.planning.most_powerful import LikelihoodRatio
from exactlib._model.designs import Independent, Paired

PLANS = [
    (independent, 0.15, 0.6, {}),
    (independent, 0.7, 0.25, {"alternative": "greater", "allocation": 2.5}),
    (independent, 0.1, 0.6, {"allocation": 1 / 3}),
    (independent, 0.0, 0.5, {"method": "boschloo"}),
    (independent, 0.2, 0.7, {"method": "csm", "alternative": "less"}),
    (independent, 0.2, 0.7, {"method": "fisher"}),
    (independent, 0.2, 0.7, {"method": "wald"}),
    (independent, 0.2, 0.7, {"method": "storer-kim"}),
    (independent, 0.2, 0.7, {"method": "log-or-pooled"}),
    (independent, 0.1, 0.8, {"berger_boos": 0.001}),
    (independent, 0.8, 0.8, {"null": -0.3, "alternative": "greater"}),
    (independent, 0.8, 0.6, {"null": 0.7, "effect": "ratio", "alternative": "greater"}),
    (independent, 0.8, 0.5, {"null": 0.5, "effect": "odds-ratio"}),
    (paired, 0.5, 0.1, {}),
    (paired, 0.5, 0.2, {"method": "conditional", "alternative": "greater"}),
    (paired, 0.1, 0.6, {"nuisance_range": (0, 0.5), "alternative": "less"}),
    (paired, 0.1, 0.1, {"null": -0.25, "alternative": "greater"}),
    (independent, 0.6, 0.6, {"null": (-0.4, 0.35), "alternative": "equivalent"}),
    (independent, 0.8, 0.3, {"null": 0.1, "berger_boos": 0.001, "alternative": "greater"}),
    (independent, 0.8, 0.3, {"null": 0.1, "method": "santner-snell"}),
    (independent, 0.9, 0.3, {"null": 2, "effect": "odds-ratio", "method": "boschloo", "alternative": "greater"}),
    (independent, 0.9, 0.3, {"null": 2, "effect": "odds-ratio", "method": "fisher", "two_sided": "square"}),
    (independent, 0.8, 0.8, {"null": -0.3, "method": "wald", "alternative": "greater"}),
    (
        independent,
        0.8,
        0.8,
        {"null": (0.6, 1.6), "effect": "ratio", "method": "miettinen-nurminen", "alternative": "equivalent"},
    ),
    (independent, 0.7, 0.35, {"method": "storer-kim"}),
    (independent, 0.02, 0.3, {"method": "liddell", "two_sided": "central", "allocation": 2}),
    (independent, 0.7, 0.3, {"method": "fisher-midp", "alpha": 0.2, "power": 0.5}),
    (independent, 0.95, 0.05, {"method": "fisher-midp", "alpha": 0.3, "alternative": "greater", "allocation": 2}),
    (paired, 0.9, 0.1, {"method": "conditional-midp", "alpha": 0.04, "alternative": "greater", "power": 0.7}),
    (paired, 0.6, 0.1, {"null": 1.5, "effect": "odds-ratio", "method": "conditional"}),
]


def check_against_a_scan(design, first, second, options):
    found = design.sample_size(first, second, **options)
    ratio, rest = options.get("allocation", 1), {k: v for k, v in options.items() if k not in ("allocation", "power")}
    target = options.get("power", 0.8)

    def sizes(n):
        return (n, math.ceil(ratio * n - 1e-9)) if design is independent else (n,)

    powers = {n: design.power(first, second, *sizes(n), **rest) for n in range(1, found.stable_from + 11)}
    n = min(n for n, power in powers.items() if power >= target)
    assert ((found.n1, found.n2) if design is independent else (found.n,)) == sizes(n), (first, second, options)
    assert found.power == powers[n]
    assert found.stable_from == min(n for n in powers if all(powers.get(n + k, 0) >= target for k in range(11)))
    assert found.lower_bound <= n or not found.level_guaranteed
    return n


@pytest.fixture
def screened(monkeypatch):
    """Small plans take the route of large ones."""
    monkeypatch.setattr(search, "_SCREENED", 0)


@pytest.mark.slow
@pytest.mark.parametrize(("design", "first", "second", "options"), PLANS)
def test_sample_size_is_the_first_of_a_plain_scan(screened, design, first, second, options):
    check_against_a_scan(design, first, second, options)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_random_plans_equal_a_plain_scan(screened, seed):
    rng = np.random.default_rng(seed)
    design, second = (paired if seed % 3 == 0 else independent), rng.uniform(0, 0.2)
    options = {"power": rng.uniform(0.3, 0.9), "alpha": rng.choice([0.025, 0.05, 0.2])}
    options |= [{"alternative": "greater"}, {"two_sided": "square"}, {"two_sided": "central"}][rng.integers(3)]
    if design is independent:
        options["allocation"] = rng.choice([1, 1, 0.4, 3])
    if seed % 2:
        effect = "difference" if design is paired else rng.choice(["difference", "ratio", "odds-ratio"])
        options |= {
            "effect": str(effect),
            "null": rng.uniform(-0.2, 0.1) if effect == "difference" else rng.uniform(0.5, 1.3),
        }
    else:
        names = (
            ["z", "lr", "z-corrected", "boschloo"]
            if design is paired
            else ["z-pooled", "z-unpooled", "santner-snell", "boschloo"]
        )
        options["method"] = names[rng.integers(4)]
    check_against_a_scan(design, second + rng.uniform(0.4, 0.55), second, options)


@pytest.mark.parametrize("method", ["z-pooled", "fisher", "storer-kim", "chi2"])
@pytest.mark.parametrize("allocation", [1, 4])
def test_a_plan_right_at_the_limit_is_found_and_one_well_past_it_is_refused(monkeypatch, method, allocation):
    options = {"method": method, "allocation": allocation}
    n = check_against_a_scan(independent, 0.6, 0.15, options)

    def limit_to(size):
        limits = Limits(1000, 1000, size * (1 + allocation) // 2)
        monkeypatch.setitem(
            methods.INDEPENDENT, method, dataclasses.replace(methods.INDEPENDENT[method], limits=limits)
        )

    for size in (n, n + 1, n + 3):
        limit_to(size)
        assert independent.sample_size(0.6, 0.15, **options).n1 == n
    limit_to(n // 2)
    with pytest.raises(ValueError, match="within the size limit"):
        independent.sample_size(0.6, 0.15, **options)


@pytest.mark.slow
def test_studies_of_real_size():
    assert independent.sample_size(0.0345, 0.01, allocation=20, method="fisher").n1 == 240
    assert independent.sample_size(0.85, 0.85, 0.9, 0.025, null=-0.03, alternative="greater").n1 == 2998
    assert independent.sample_size(0.10, 0.11).n1 == 14803


@pytest.mark.parametrize("design", [("independent", 5, 9), ("paired", 8)])
def test_the_most_powerful_test_is_that_of_the_linear_program(design):
    rng = np.random.default_rng(12)
    for _ in range(25):
        null, alternative = (tuple(rng.dirichlet([1, 1, 1])[:2] * (rng.random(2) > 0.1)) for _ in range(2))
        level = rng.choice([0.001, 0.05, 0.5])
        best = -linprog(
            -truth.chances(design, *alternative), [truth.chances(design, *null)], [level], bounds=(0, 1)
        ).fun
        space = Paired(8) if design[0] == "paired" else Independent(5, 9)
        assert LikelihoodRatio(space, null, alternative).power(level) == pytest.approx(best, abs=1e-6)


def test_lower_bounds_as_found_by_linear_programming():
    assert independent.sample_size(0.55, 0.40, alternative="greater").lower_bound == 136
    plan = independent.sample_size(0.9, 0.7, alpha=0.025, allocation=3, alternative="greater")
    assert (plan.lower_bound, plan.n1) == (41, 55)


@pytest.mark.parametrize("options", [{"alternative": "greater"}, {"two_sided": "square"}, {"two_sided": "central"}])
@pytest.mark.parametrize(
    ("design", "first", "second", "ratio"),
    [(independent, 0.8, 0.2, 1), (independent, 0.55, 0.02, 5), (paired, 0.7, 0.05, 1)],
)
def test_no_guaranteed_method_needs_fewer_than_the_bound(design, first, second, ratio, options):
    bound = design.sample_size(first, second, **options, **({"allocation": ratio} if ratio > 1 else {})).lower_bound
    assert bound > 2
    for name, method in design._STUDY.methods.items():
        for n in range(max(1, bound - 3), bound) if method.guaranteed else []:
            sizes = (n, ratio * n) if design is independent else (n,)
            assert design.power(first, second, *sizes, method=name, **options) < 0.8


@pytest.mark.parametrize(
    ("design", "second", "options", "sides"),
    [
        (("independent", 30, 50), 0.4, {}, "below above"),
        (("independent", 30, 30), 0.05, {}, "above"),
        (("independent", 40, 40), 0.8, {"null": -0.2, "alternative": "greater"}, "above"),
        (("independent", 40, 40), 0.5, {"null": 1.2, "effect": "ratio", "alternative": "less"}, "below"),
        (("independent", 90, 90), 0.5, {"null": (-0.3, 0.3), "alternative": "equivalent"}, "below above"),
        (("independent", 3, 3), 0.5, {}, ""),
        (("paired", 60), 0.3, {"method": "conditional"}, "below above"),
    ],
)
def test_a_detectable_probability_is_the_first_with_the_power(design, second, options, sides):
    found = module(design).detectable(second, *design[1:], **options)
    null, power = np.ravel(options.get("null", 0)), found.region.power
    edges = second * null if options.get("effect") else second + null
    for side, start, end in (("below", edges[-1], 0), ("above", edges[0], 1 - second * (design[0] == "paired"))):
        value = getattr(found, side)
        assert (value is not None) == (side in sides)
        if value is not None:
            assert 0.8 <= power(value, second) < 0.800001
        assert (power(np.linspace(start, end if value is None else value, 200)[:-1], second) < 0.8).all()
    assert sign.detectable(0.1, 50).above == paired.detectable(0.1, 50).above


def test_a_side_that_a_margin_puts_out_of_reach_has_no_detectable_value():
    assert independent.detectable(0.95, 40, 40, null=0.1).above is None
    assert independent.detectable(0.02, 40, 40, null=-0.1).below is None
    assert paired.detectable(0.9, 20, null=0.5).above is None
    assert independent.detectable(0.3, 110, 110, 0.886825, null=(-0.2, 0.2), alternative="equivalent").above


@pytest.mark.slow
def test_a_plan_for_rare_events_is_not_refused_between_two_teeth():
    """The power jumps from 0 to 0.805 at this size, and then falls to 0.76 at the limit."""
    assert independent.sample_size(9e-6, 0, 0.8, 0.025, null=1.6e-4, alternative="less").n1 == 24_080


@pytest.mark.slow
def test_the_screen_passes_over_no_size_where_it_sums_only_a_window():
    found = independent.sample_size(0.5, 0.44)
    sizes = np.arange(found.lower_bound, found.n1 + 1)
    assert 2 * sizes[0] > search._SCREENED
    assert (independent.power(0.5, 0.44, sizes, sizes) >= 0.8).tolist() == [False] * (sizes.size - 1) + [True]


def test_after_a_fluke_the_stable_size_is_found_past_the_limit():
    options = {"method": "wald", "null": 0.005}
    found = independent.sample_size(0.84, 0.9, 0.6, allocation=50, **options)
    powers = independent.power(0.84, 0.9, np.arange(155, 167), 50 * np.arange(155, 167), **options)
    assert (found.n1, found.stable_from) == (1, 156) and powers[0] < 0.6 <= powers[1:].min()


def test_a_power_that_falls_away_after_an_early_hump_is_refused():
    with pytest.raises(ValueError, match="reached at a size of 250 only by a fluke"):
        independent.sample_size(0.023, 0.02, 0.5, method="wald", allocation=0.1)


def test_a_power_that_is_reached_only_by_a_fluke_is_refused():
    assert independent.power(0.03, 0.031, 5, 250, method="wald") > 0.8
    with pytest.raises(ValueError, match="reached at a size of 5 only by a fluke"):
        independent.sample_size(0.03, 0.031, 0.8, allocation=50, method="wald")
