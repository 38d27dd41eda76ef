"""Ruling out, many at a time, the sample sizes at which an asymptotic test lacks its power.

Such a test can break its level, so no lower bound on its sample size holds, and every size from 1 must be tried. But
its critical value is known, so its power can be bounded without its region. Each wing of the region is a staircase,
whose last y never falls. Part the likely x into blocks, and give each block the highest of its last y: that can only
add to the power. A few blocks rule out most sizes, and more are used for the rest. A region that is no staircase is
scored outcome by outcome, in a window of the likely ones that widens likewise.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.special import bdtr, ndtri

from ..._model.conditional import Side
from ..._model.designs import Design, Independent, Paired
from ..._numerics.arrays import Floats, Ints, Values
from ..._numerics.binomial import log_pmf
from ..procedure import Procedure
from .plan import Plan

# More than the rounding error of a power, and of a score.
_SLACK = 1e-7
# Tuning: the sizes that are screened together, and the blocks and standard deviations of each closer look.
_FEWEST_AT_ONCE, _MOST_AT_ONCE = 64, 256
_LOOKS = ((8, 2.0), (32, 3.0), (256, 4.0))
# Tuning: the same for a region that is no staircase, with the standard deviations of each window.
_IN_A_WINDOW_AT_ONCE = 16
_WINDOWS = (1.4, 2.1, 2.8, 4.0)


def candidates(plan: Plan, least: int, most: int) -> Iterator[int]:
    """Every size from ``least`` to ``most``, but for some that are proved to lack the power."""
    start = least
    while start <= most:
        if _has_staircases(plan, start):
            count = min(max(start // 2, _FEWEST_AT_ONCE), _MOST_AT_ONCE)
            looks = [partial(power_bounds, blocks=blocks, deviations=deviations) for blocks, deviations in _LOOKS]
        else:
            count = _IN_A_WINDOW_AT_ONCE
            looks = [partial(window_bounds, deviations=each) for each in _WINDOWS if plan.setting.study.has_groups]
        sizes = np.arange(start, min(start + count, most + 1))
        for look in looks:
            if sizes.size:
                sizes = sizes[look(plan, sizes) >= plan.power - _SLACK]
        yield from sizes.tolist()
        start += count


def _critical(plan: Plan) -> float:
    """A little under the score from which each wing is rejected."""
    return float(-ndtri(plan.alpha / (2 if plan.setting.options.two_sided else 1))) - _SLACK


def _has_staircases(plan: Plan, n: int) -> bool:
    """What is convex at one size is so at every larger one."""
    rules, critical = Procedure(plan.setting, plan.design(n)).rules, _critical(plan)
    return critical > 0 and all(rule.ordering.is_convex(critical) for rule in rules)


def _designs(plan: Plan, sizes: Ints) -> Design:
    """One design for an array of first sizes. The formulas of a design broadcast over its sizes."""
    if not plan.setting.study.has_groups:
        return Paired(sizes * 1.0)  # type: ignore[arg-type]
    seconds = np.reshape([math.ceil(plan.ratio * n) for n in sizes.ravel().tolist()], sizes.shape)
    return Independent(sizes * 1.0, seconds * 1.0)  # type: ignore[arg-type]


def window_bounds(plan: Plan, sizes: Ints, deviations: float) -> Floats:
    """An upper bound on the power at each size, for two groups and a region of any shape.

    It takes every outcome outside a window to be rejected. Arrays are indexed [size, x, y].
    """
    design = _designs(plan, sizes[:, None, None])
    n1, n2 = design.largest
    x, x_chances = _window(n1, plan.first, deviations)
    y, y_chances = (each.swapaxes(1, 2) for each in _window(n2, plan.second, deviations))
    rejected = [rule.ordering.score(x, y) >= _critical(plan) for rule in Procedure(plan.setting, design).rules]
    kept = ~(np.all if plan.setting.is_equivalence else np.any)(rejected, axis=0)
    return 1 - (x_chances.swapaxes(1, 2) @ kept @ y_chances.swapaxes(1, 2)).ravel()


def _window(trials: Values, chance: float, deviations: float) -> tuple[Floats, Floats]:
    """For each size, a column of the counts near the mean, and their chances. A count that cannot occur has none."""
    half = math.ceil(deviations * math.sqrt(np.max(trials) * chance * (1 - chance)))
    counts = np.rint(trials * chance) + np.arange(-half, half + 1)[:, None]
    possible = np.clip(counts, 0, trials)
    return possible, np.where(counts == possible, np.exp(log_pmf(possible, trials, chance)), 0.0)


def power_bounds(plan: Plan, sizes: Ints, blocks: int, deviations: float) -> Floats:
    """An upper bound on the power at each size. Arrays have a row for each size, and a column for each block."""
    design, n1 = _designs(plan, sizes[:, None]), sizes[:, None] * 1.0
    half = deviations * np.sqrt(n1 * plan.first * (1 - plan.first)) + 1
    blocks = min(blocks, math.ceil(2 * half.max()))
    # Block k is from edges[k] + 1 to edges[k + 1].
    edges = np.clip(np.floor(n1 * plan.first + half * np.linspace(-1, 1, blocks + 1) - 0.5), -1, n1)
    masses = np.diff(_at_most(edges, n1, plan.first), axis=1)
    first, last = np.minimum(edges[:, :-1] + 1, n1), np.maximum(edges[:, 1:], 0)
    wings = {wing: _wing(plan, design, wing, last if wing == "greater" else first) for wing in _sides(plan)}
    given_x = sum(wings.values()) - (1 if plan.setting.is_equivalence else 0)
    return 1 - (masses * (1 - np.clip(given_x, 0, 1))).sum(axis=1)


def _sides(plan: Plan) -> list[Side]:
    sides = [side for _, side in plan.setting.sides]
    return ["greater", "less"] if "square" in sides else sides


def _wing(plan: Plan, design: Design, wing: Side, x: Floats) -> Floats:
    """The chance of a wing given x, which for "greater" rises with x, and for "less" falls."""
    rules = Procedure(plan.setting, design).rules
    ordering, critical = rules[0 if wing == "greater" else -1].ordering, _critical(plan)
    trials, chance = design.largest[1] + 0 * x, plan.second
    if isinstance(design, Paired):
        trials, chance = trials - x, min(plan.second / max(1 - plan.first, 1e-300), 1.0)
    # By bisection, the last y of the upper wing, or the last before the lower one.
    low, high = np.full(x.shape, -1.0), trials + 1
    while (unsolved := high - low > 1).any():
        middle = np.clip(np.floor((low + high) / 2), 0, trials)
        is_before = (ordering.along(wing, x, middle) >= critical) == (wing == "greater")
        low, high = np.where(unsolved & is_before, middle, low), np.where(unsolved & ~is_before, middle, high)
    below = _at_most(low, trials, chance)
    return below if wing == "greater" else 1 - below


def _at_most(counts: Floats, trials: Floats, chance: float) -> Floats:
    return np.where(counts < 0, 0.0, bdtr(np.maximum(counts, 0), trials.astype(int), chance))
