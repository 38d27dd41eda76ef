"""A given difference, ratio or odds ratio: each one's edge and score statistic.

Along each edge a probability is a mixture over a hidden or tilted total, which is what `supremum` needs. The formulas
are arranged not to cancel, whether the margin is of rounding size or nearly as large as it can be. The book proves
what is used of them at `proofs-score-falls`, `proofs-convex`, `proofs-odds-ratio` and `proofs-chord`.
"""

import math
from functools import cached_property

import numpy as np
from scipy.special import expit

from ..._model.designs import Cells, Design, Paired
from ..._model.outcomes import Outcomes, Tails
from ..._numerics.arrays import Bools, Floats, Ints, Values
from ..._numerics.curve import TiltedTotals
from .base import NO_EFFECT, MarginNull, Null


class Difference(MarginNull):
    """p1 - p2 = value, with Farrington and Manning's statistic."""

    changes_form_at = (0.0,)

    def __init__(self, design: Design, value: Values) -> None:
        super().__init__(design, value)
        self.span = (max(0.0, -self.typical), min(1.0, 1 - self.typical))

    def cells(self, eta: Floats) -> Cells:
        room = 1 - abs(self.value)
        return self._cells(room * expit(eta), room * expit(-eta))

    def _cells(self, success: Values, failure: Values) -> Cells:
        """From the lower group's chance of a success, and the higher group's of a failure."""
        higher, lower = (success + abs(self.value), failure), (success, failure + abs(self.value))
        return higher + lower if self.typical > 0 else lower + higher

    def _fitted(self, x: Values, y: Values) -> Cells:
        (n1, n2), n, gap = self.design.largest, 1.0 * self.design.largest_total, abs(self.value)
        room = 1 - gap
        b, c, a, e = (x, n1 - x, y, n2 - y) if self.typical > 0 else (y, n2 - y, x, n1 - x)
        # The likelihood is u^a (u + gap)^b (room - u)^c (1 - u)^e. Solve for the smaller of u and room - u.
        flip = (a - c) * (1 + gap) + (b - e) * room > 0
        a, b, c, e = np.where(flip, (c, e, a, b), (a, b, c, e))
        # That is the middle root of u^3 - 3 mean u^2 + linear u + constant.
        mean = (room * (n + a + e) + (b - e)) / (3 * n)
        linear = (room * (a + b) - gap * ((1 + room) * a + c + room * e)) / n
        constant = a * (room * gap / n)
        # The largest root is well apart from the others. Dividing it out leaves a quadratic.
        radius = np.copysign(np.sqrt(np.maximum(mean * mean - linear / 3, 1e-100)), mean)
        cosine = (mean * (mean * mean - linear / 2) - constant / 2) / (radius * radius * radius)
        outer = mean + 2 * radius * np.cos(np.arccos(np.minimum(np.maximum(cosine, -1), 1)) / 3)
        product = -constant / outer
        half = (linear - product) / (2 * outer)
        far = half + np.copysign(np.sqrt(np.maximum(half * half - product, 0)), half)
        near = product / (far + (far == 0))
        u = np.maximum(np.where(outer > 0, np.maximum(near, far), near), 0)
        return self._cells(*np.where(flip, (room - u, u), (u, room - u)))

    def fit(self, x: Values, y: Values) -> tuple[Values, Values]:
        p1, _, p2, _ = self._fitted(x, y)
        return np.minimum(p1, 1), np.minimum(p2, 1)

    def z(self, x: Floats, y: Floats) -> Floats:
        (n1, n2), (p1, q1, p2, q2) = self.design.largest, self._fitted(x, y)
        return _standardised((x * n2 - y * n1) / (1.0 * n1 * n2) - self.value, p1 * q1 / n1 + p2 * q2 / n2)

    def is_mirrored(self, outcomes: Outcomes | None = None) -> bool:
        # Exchanging the groups, and success with failure, keeps the difference.
        if not self.design.symmetric or outcomes is None:
            return self.design.symmetric
        if not isinstance(outcomes, Tails):
            return False
        return all((cuts == self.design.mirrored_cuts(cuts)).all() for cuts in (outcomes.least_x, outcomes.least_y))


class Ratio(MarginNull):
    """p1 / p2 = value, with the score statistic of Koopman and of Miettinen and Nurminen."""

    changes_form_at = (1.0,)

    def __init__(self, design: Design, value: Values) -> None:
        super().__init__(design, value)
        self.span = (0.0, min(1.0, 1 / self.typical))
        # The lower probability over the higher, and 1 less that.
        self._ratio, self._gap = (value, 1 - value) if self.typical < 1 else (1 / value, (value - 1) / value)

    def cells(self, eta: Floats) -> Cells:
        return self._cells(expit(eta), expit(-eta))

    def _cells(self, p: Values, q: Values) -> Cells:
        """From the higher group's probabilities."""
        lower = self._ratio * p, self._gap + self._ratio * q
        return (*lower, p, q) if self.typical < 1 else (p, q, *lower)

    def _fitted(self, x: Values, y: Values) -> Cells:
        (n1, n2), n, ratio, gap = self.design.largest, self.design.largest_total, self._ratio, self._gap
        if self.typical >= 1:
            x, y, n1, n2 = y, x, n2, n1
        # p and q solve two quadratics with one discriminant, here a sum of terms that are not negative.
        total, failures = x + y, n2 - y
        root = np.sqrt((gap * (x + n2) + ratio * (failures - (n1 - x))) ** 2 + 4 * ratio * (n1 - x) * failures)
        linear = gap * (x + n2) - ratio * (n - total)
        far = np.maximum(root + np.abs(linear), 1e-300)
        q = np.where(linear > 0, 2 * gap * failures / far, far / (2 * n * ratio))
        return self._cells(np.minimum(2 * total / (ratio * (n1 + y) + x + n2 + root), 1), q)

    def fit(self, x: Values, y: Values) -> tuple[Values, Values]:
        p1, _, p2, _ = self._fitted(x, y)
        return p1, p2

    def z(self, x: Floats, y: Floats) -> Floats:
        (n1, n2), (p1, q1, p2, q2), ratio = self.design.largest, self._fitted(x, y), self.value
        cross = y * n1
        residual = (x * n2 - cross) + (1 - ratio) * cross if self.typical > 0.5 else x * n2 - ratio * cross
        return _standardised(residual / (1.0 * n1 * n2), p1 * q1 / n1 + ratio**2 * p2 * q2 / n2)

    def uninformative(self, x: Values, y: Values) -> Bools:
        return (x == 0) & (y == 0)


class OddsRatio(MarginNull):
    """The odds ratio is ``value``. The total stays sufficient, with a tilted law; t is p2."""

    @cached_property
    def totals(self) -> TiltedTotals:
        return TiltedTotals(self.design.largest_total, self.design.largest[0], self.value)

    def cells(self, eta: Floats) -> Cells:
        shifted = eta + self.totals.shift
        return expit(shifted), expit(-shifted), expit(eta), expit(-eta)

    def _eta(self, total: Values) -> Floats:
        return self.totals.natural(np.maximum(total, 1e-50), np.maximum(1.0 * self.totals.n - total, 1e-50))

    def where_expected(self, share: float) -> float:
        return share if share in (0, 1) else float(expit(self._eta(share * self.totals.n)))

    def fit(self, x: Values, y: Values) -> tuple[Values, Values]:
        p1, _, p2, _ = self.cells(self._eta(1.0 * x + y))
        return p1, p2

    def z(self, x: Floats, y: Floats) -> Floats:
        (n1, n2), (p1, q1, p2, q2) = self.design.largest, self.cells(self._eta(x + y))
        first, second = n1 * p1 * q1, n2 * p2 * q2
        # Both groups give the same residual; the one with less variance gives it with less cancellation.
        residual = np.where(first < second, x * q1 - (n1 - x) * p1, (n2 - y) * p2 - y * q2)
        return np.where(self.uninformative(x, y), 0.0, residual * np.sqrt(1 / first + 1 / second))

    def uninformative(self, x: Values, y: Values) -> Bools:
        return ((x == 0) & (y == 0)) | ((x == self.design.largest[0]) & (y == self.design.largest[1]))

    def is_convex(self, z: float) -> bool:
        # Below an odds ratio of 1, a score this large can fall as x grows.
        odds = self.value
        return z > 0 and (odds >= 1 or z * z <= 16 * self.design.largest_total * odds / (1 + odds) ** 2)

    def least_reaching(self, z: float) -> Ints:
        """On each diagonal, where the score is linear, the least x with a score of at least ``z``."""
        (n1, n2), totals = self.design.largest, np.arange(self.totals.n + 1)
        p1, q1, p2, q2 = self.cells(self._eta(totals))
        least = np.ceil((n1 * p1 + z / np.sqrt(1 / (n1 * p1 * q1) + 1 / (n2 * p2 * q2))) * (1 - 1e-14))
        least[[0, -1]] = math.inf
        return np.clip(least, np.maximum(totals - n2, 0), np.minimum(totals, n1) + 1).astype(int)


class PairedDifference(MarginNull):
    """p10 - p01 = value, with Tango's statistic."""

    changes_form_at = (0.0,)

    def __init__(self, design: Design, value: Values) -> None:
        super().__init__(design, value)
        self.span = (abs(self.typical), 1.0)

    def cells(self, eta: Floats) -> Cells:
        room = 1 - abs(self.value)
        return *self._discordant(room / 2 * expit(eta)), room * expit(-eta)

    def _discordant(self, smaller: Values) -> tuple[Values, Values]:
        return (smaller + self.value, smaller) if self.typical > 0 else (smaller, smaller - self.value)

    def _smaller(self, x: Values, y: Values) -> Values:
        n, gap = 1.0 * self.design.largest_total, abs(self.value)
        along, against = (x, y) if self.typical > 0 else (y, x)
        linear, constant = (2 * n - along + against) * gap - along - against, gap * (1 - gap) * against
        far = np.maximum(np.sqrt(linear**2 + 8 * n * constant) + np.abs(linear), 1e-300)
        return np.minimum(np.where(linear > 0, 2 * constant / far, far / (4 * n)), (1 - gap) / 2)

    def fit(self, x: Values, y: Values) -> tuple[Values, Values]:
        return self._discordant(self._smaller(x, y))

    def z(self, x: Floats, y: Floats) -> Floats:
        n, gap = self.design.largest_total, abs(self.value)
        return _standardised((x - y) / n - self.value, (2 * self._smaller(x, y) + gap * (1 - gap)) / n)


class PairedOddsRatio(MarginNull):
    """p10 / p01 = value. The number of discordant pairs stays sufficient."""

    def cells(self, eta: Floats) -> Cells:
        smaller = expit(eta) / (1 + self.value)
        return self.value * smaller, smaller, expit(-eta)

    def fit(self, x: Values, y: Values) -> tuple[Values, Values]:
        return self.point((x + y) / float(self.design.largest_total))

    def z(self, x: Floats, y: Floats) -> Floats:
        """No method orders by it, as a conditional test is exact here."""
        return _standardised(x - self.value * y, self.value * (x + y))


def _standardised(residual: Floats, variance: Floats) -> Floats:
    return residual / np.sqrt(np.maximum(variance, 1e-300))


def margin(design: Design, effect: str, value: float) -> MarginNull:
    """The null hypothesis that ``effect`` equals ``value``."""
    if isinstance(design, Paired):
        return (PairedDifference if effect == "difference" else PairedOddsRatio)(design, value)
    return (Difference if effect == "difference" else Ratio if effect == "ratio" else OddsRatio)(design, value)


def hypothesis(design: Design, effect: str, value: float) -> Null:
    """The same, but with the exact arithmetic of `Null` where the value is no effect."""
    return Null(design) if value == NO_EFFECT[effect] else margin(design, effect, value)
