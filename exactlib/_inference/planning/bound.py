"""A size below which no test that keeps its level reaches the power.

Such a test keeps its level at any one point of the null hypothesis, so it cannot beat the most powerful test of that
point, whose power never falls as the sample grows. For a central or symmetric two-sided plan, the bound is for tests
of that kind. The book derives it at `proofs-sample-size`.

`_by` is the proof. Any point gives a true bound, so `quick`, `best` and `_hardest`, which choose points, are tuning.
"""

import math

import numpy as np
from scipy.special import ndtri

from ..nulls.base import Null
from ..nulls.margins import hypothesis
from .most_powerful import LikelihoodRatio, Point
from .plan import Plan

# More than the rounding error of a power.
_SLACK = 1e-8


def is_symmetric(plan: Plan) -> bool:
    """Whether the test treats the two directions alike, and so spends half of its level on each."""
    return plan.setting.options.alternative == "two-sided" and plan.ratio == 1 and not plan.setting.has_margin


def is_central(plan: Plan) -> bool:
    """Whether the test is two one-sided tests, each of which keeps half of the level."""
    return plan.setting.options.two_sided == "central" and not plan.setting.narrowed


def is_tight(plan: Plan) -> bool:
    """Whether a good test comes near the bound. Other two-sided tests might spend all their level on one side."""
    return plan.setting.options.alternative in ("less", "greater") or is_symmetric(plan)


class Bound:
    def __init__(self, plan: Plan, most: int) -> None:
        """Sizes are tried up to ``most``, and the bound is ``most + 1`` if none will do."""
        self.plan, self.most, self.alternative = plan, most, (plan.first, plan.second)
        # The points must not move with n, or the power need not be monotone.
        self.shape = plan.setting.study.design(plan.ratio.denominator, plan.ratio.numerator)
        self.nulls = [hypothesis(self.shape, plan.setting.options.effect, value) for value in plan.setting.nulls]

    def quick(self) -> int:
        """By the point of each null that fits the alternative best."""
        n = 1
        for null in self.nulls:
            n = self._by(self._point(null, self.fitted(null)), n)
        return n

    def best(self) -> int:
        """By the points that make it largest."""
        n = self.quick()
        for null in self.nulls:
            while n <= self.most and (larger := self._by(self._hardest(null, n), n)) > n:
                n = larger
        return n

    def fitted(self, null: Null, shift: float = 0.0) -> float:
        """The t of the best fit, or with a ``shift`` of 1, about as far along the edge as the alternative is off it."""
        sizes = np.array(self.shape.largest, dtype=float)
        expected = sizes * self.alternative
        fitted = sizes * np.array(null.fit(*expected))
        share = (fitted.sum() + shift * np.abs(expected - fitted).sum()) / self.shape.largest_total
        return null.where_expected(min(max(float(share), 0.0), 1.0))

    def _point(self, null: Null, t: float) -> Point:
        first, second = null.point(np.clip(t, *self.plan.setting.options.nuisance_range))
        return float(first), float(second)

    def _hardest(self, null: Null, n: int) -> Point:
        level = self.plan.alpha / (2 if is_symmetric(self.plan) or is_central(self.plan) else 1)
        shifts = np.linspace(-1, 1, 21)
        for _ in range(3):
            points = [self._point(null, self.fitted(null, shift)) for shift in shifts]
            best = int(np.argmin([self._power(n, point, level) for point in points]))
            shifts = shifts[best] + np.linspace(-0.75, 0.75, 7) * (shifts[1] - shifts[0])
        return points[best]

    def _power(self, n: int, point: Point, level: float) -> float:
        return LikelihoodRatio(self.plan.design(n), point, self.alternative).power(level)

    def _by(self, point: Point, n: int) -> int:
        """The bound from one point, given that it is at least n."""
        plan = self.plan
        n = self._first(point, plan.alpha, plan.power, n)
        if is_central(plan):
            # The wrong tail is a test whose null holds the alternative, so it adds no more than its level.
            level = (plan.alpha + plan.setting.options.berger_boos) / 2
            n = self._first(point, level, plan.power - level, n)
        # A larger n gives a smaller wrong half, and so perhaps a larger n again.
        for _ in range(2 if is_symmetric(plan) else 0):
            # The wrong half of the sample space adds no more than its probability, which falls as n grows.
            wrong = LikelihoodRatio(plan.design(n), (plan.second, plan.first), self.alternative).least_error()
            n = self._first(point, plan.alpha / 2, plan.power - wrong, n)
        return n

    def _first(self, point: Point, level: float, power: float, n: int) -> int:
        """The first size from n on with that power. Each guess takes the normal deviate to grow as the root of n."""
        fails, reaches, z, tries = n - 1, self.most + 1, float(-ndtri(max(level, 1e-300))), 0
        while reaches - fails > 1:
            n = min(max(n, fails + 1), reaches - 1)
            found = self._power(n, point, level)
            fails, reaches = (fails, n) if found >= power - _SLACK else (n, reaches)
            tries += 1
            wanted, reached = z + ndtri(max(power, level)), z + ndtri(min(max(found, 1e-300), 1 - 1e-12))
            n = math.ceil(n * min(wanted / max(reached, 1e-9), 100) ** 2) if tries < 8 else (fails + reaches) // 2
        return reaches
