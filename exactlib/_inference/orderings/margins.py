"""Orderings at a margin."""

import numpy as np

from ..._model.conditional import Side
from ..._model.designs import Table
from ..._model.staircases import Staircase, Threshold, closed_across, closed_down
from ..._model.tilted import tilt
from ..._numerics.arrays import Bools, Floats, Ints, Values
from ..._numerics.search import first_true
from ..nulls.base import MarginNull
from ..nulls.margins import OddsRatio
from . import statistics
from .scores import ByConditional, ByDifference, Ordering, Signed, tie_width

# Tuning, for `sweep`: it looks closely at this many outcomes at most, and computes this many scores in all.
_MOST_DOUBTFUL, _SCORES = 60, 2048


def _pieces(outcomes: int) -> int:
    return _SCORES // (outcomes + 1) - 1


class ByScore(Signed):
    """By the score statistic at a margin. It is irrational, so the tolerance decides its ties."""

    batch = 1024

    def __init__(self, null: MarginNull, side: Side) -> None:
        super().__init__(null.design, side)
        self.null = null

    def values(self, x: Ints, y: Ints) -> Floats:
        return self.null.z(x.astype(float), y.astype(float))

    def score(self, x: Ints, y: Ints) -> Floats:
        return np.where(self.null.uninformative(x, y), -np.inf, super().score(x, y))

    def turning_points(self, totals: Ints) -> Ints:
        past_first, past_second = self.nothing.least_x, self.nothing.least_y
        return first_true(lambda s, x: self.values(x, s - x) >= 0, totals + 1 - past_second, past_first)

    def is_convex(self, score: float) -> bool:
        least = score - self._tolerance(score)
        return least > 0 and all(self._facing(wing).is_convex(least) for wing in self.wings)

    def staircase(self, score: float, wing: Side, guess: Ints | None = None) -> Staircase:
        null, least = self._facing(wing), score - self._tolerance(score)
        if not isinstance(null, OddsRatio) or null.is_convex(least):
            return super().staircase(score, wing, guess)
        hull = closed_down(null.design, closed_across(null.design, null.least_reaching(least)))
        return Staircase.of_wings(null.design, hull, swapped=wing == "less")

    def sweep(self, near: Ordering, table: Table, guess: Ints) -> Staircase:
        """The plain set, less outcomes that stay out of the tail throughout the stretch (`proofs-stretches`).

        An outcome whose score stays just under the table's is in the plain set unless the stretch is tiny, and the
        search would crawl. So the plain rule is applied to many short pieces of the stretch, for those outcomes alone.
        """
        assert isinstance(near, ByScore)
        outer, least = super().sweep(near, table, guess), self._least(near.observed(table))
        # The pieces' sets must be convex, and one form of the score must serve them all.
        crosses = any(self.null.value <= value <= near.null.value for value in self.null.changes_form_at)
        if crosses or not isinstance(outer, Threshold) or not self.null.is_convex(self.observed(table)):
            return outer

        def is_ever_in_the_tail(x: Ints, y: Ints) -> Bools:
            inside = near.values(x, y) >= least
            doubtful = np.flatnonzero(~inside)
            if 0 < doubtful.size <= _MOST_DOUBTFUL:
                effects = np.linspace(self.null.value, near.null.value, _pieces(doubtful.size) + 1)[:, None]
                counts = np.append(x[doubtful], table[0]) * 1.0, np.append(y[doubtful], table[1]) * 1.0
                scores = type(self.null)(self.design, effects).z(*np.broadcast_arrays(*counts, effects)[:2])
                inside[doubtful] = (scores[:-1, :-1] >= self._least(scores[1:, -1:])).any(axis=0)
                return inside
            return np.ones(x.size, dtype=bool)

        return outer.trimmed(is_ever_in_the_tail)

    @staticmethod
    def _least(score: Values) -> Values:
        """The least score that ties with this one."""
        return score - tie_width(score)

    def _facing(self, wing: Side) -> MarginNull:
        """An odds ratio as seen from a wing; the other nulls are convex from either."""
        if wing == "less" and isinstance(self.null, OddsRatio):
            return OddsRatio(self.design.swapped, 1 / self.null.value)
        return self.null

    def twins(self, table: Table) -> set[Table]:
        return {table}


class ByUnbiasedScore(ByScore):
    """Miettinen and Nurminen's: the score, with its variance times N / (N - 1)."""

    def values(self, x: Ints, y: Ints) -> Floats:
        return super().values(x, y) * np.sqrt(1 - 1 / self.design.largest_total)


class ByWald(Signed):
    """By the difference less the margin, over its unpooled standard error. It need not be monotone."""

    monotone = False

    def __init__(self, null: MarginNull, side: Side) -> None:
        super().__init__(null.design, side)
        self.null = null

    def values(self, x: Ints, y: Ints) -> Floats:
        n1, n2 = (n * 1.0 for n in self.design.largest)
        x, y = x.astype(float), y.astype(float)
        residual = (x * n2 - y * n1) / (n1 * n2) - self.null.value
        with np.errstate(divide="ignore"):
            return residual / np.sqrt(x * (n1 - x) / n1**3 + y * (n2 - y) / n2**3 + (residual == 0))


class ByDifferenceAtMargin(ByDifference):
    """Santner and Snell's ordering is the same at every margin."""

    def __init__(self, null: MarginNull, side: Side) -> None:
        super().__init__(statistics.difference, null.design, side)
        self.null = null

    def nominal_score(self, level: float) -> float:
        return super().nominal_score(level) + self.orient(self.null.value)


def by_conditional(null: MarginNull, side: Side, mid: bool = False) -> Ordering:
    return ByConditional(tilt(null.design, null.value), side, mid)
