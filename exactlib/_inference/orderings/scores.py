"""Orderings: which outcomes are at least as extreme as a given one.

A score is computed in floats, and a tail is found by searching each wing for the place where the score passes the
observed one. A float cannot tell a tie from a near miss, and a lost tie makes a p-value too small. So scores within
`TIE_TOLERANCE` of the observed one go to `settle`, which compares integers where it can, and otherwise calls them tied.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import bdtrc, ndtri, ndtri_exp, xlog1py

from ..._model import conditional
from ..._model.conditional import Side
from ..._model.designs import Design, Table, scaled
from ..._model.outcomes import Tails, on_ends
from ..._model.staircases import Staircase, Threshold
from ..._model.tails import log_smaller_tail
from ..._numerics.arrays import Bools, Floats, Ints, Values
from ..._numerics.binomial import rounding_allowance
from ..._numerics.search import first_true
from .statistics import Root

# Scores this close, relative to their size plus one, are settled exactly. Where they cannot be, they tie.
TIE_TOLERANCE = 1e-9


def tie_width(score: Values) -> Values:
    return TIE_TOLERANCE * (1 + abs(score))


class Ordering(ABC):
    """A score that is larger for more extreme outcomes and, if ``monotone``, never falls along a wing."""

    monotone = True
    # Whether the orderings of the two sides are each other's reverse.
    signed = False
    # Whether mirror images are known to tie in the two-sided ordering, which halves the work.
    even = False
    # How many scores cost about as much as one.
    batch = 4096

    def __init__(self, design: Design, side: Side) -> None:
        self.design, self.side = design, side
        self._observed: dict[Table, float] = {}

    @abstractmethod
    def score(self, x: Ints, y: Ints) -> Floats: ...

    @abstractmethod
    def statistic(self, x: int, y: int) -> float:
        """The value to report."""

    def settle(self, x: Ints, y: Ints, reference: Table) -> Ints:
        """The sign of each score minus the reference's, where floats cannot tell. Here they all tie."""
        return np.zeros(x.size, dtype=int)

    def prepare(self, table: Table | None, level: float) -> None:  # noqa: B027
        """For orderings built step by step: rank outcomes up to ``table``, or until their size is past ``level``."""

    def least_pvalue(self, table: Table) -> float:
        """A quick lower bound on the chance of the table's tail, at the estimate of the nuisance parameter."""
        return 0.0

    def nominal_score(self, level: float) -> float:
        """Roughly where the p-value passes ``level``; most scores are on the normal scale."""
        return float(-ndtri(level / 2 if self.side == "square" else level))

    def turning_points(self, totals: Ints) -> Ints:
        """On each diagonal, the x from which a two-sided score rises."""
        return -scaled(-totals, self.design.largest[0], sum(self.design.largest))

    @cached_property
    def nothing(self) -> Tails:
        return Tails.empty(self.design)

    @cached_property
    def everything(self) -> Tails:
        totals = np.arange(self.design.largest_total + 1)
        past_first, past_second = self.nothing.least_x, self.nothing.least_y
        if self.side == "square":
            first = self.turning_points(totals)
        else:
            first = totals + 1 - past_second if self.side == "greater" else past_first
        return Tails.of(self.design, first, totals + 1 - first)

    def score_of(self, x: int, y: int) -> float:
        return float(self.score(np.array([x]), np.array([y]))[0])

    def observed(self, table: Table) -> float:
        """The same, kept: an interval asks for it in every stretch that ends here."""
        if table not in self._observed:
            self._observed[table] = self.score_of(*table)
        return self._observed[table]

    def where(self, holds: Callable[[Ints, Ints], Bools], between: tuple[Tails, Tails] | None = None) -> Tails:
        """The outcomes for which something holds that keeps holding along each wing.

        ``between`` gives a set known to lie inside the answer and one known to contain it.
        """
        inner, outer = between or (self.nothing, self.everything)

        def on_end(ends: Ints, counts: Ints) -> Bools:
            return holds(*on_ends(self.design, ends, counts))

        if not (self.side == "square" and self.even):
            return Tails(self.design, first_true(on_end, outer.cuts, inner.cuts, self.batch))
        first = first_true(on_end, outer.least_x, inner.least_x, self.batch)
        # The centre of a diagonal is on its first wing only.
        return Tails.of(self.design, first, np.maximum(self.design.mirrored_cuts(first), outer.least_y))

    def reaching(self, score: float, between: tuple[Tails, Tails] | None = None) -> Tails:
        """The outcomes whose score reaches a number, or nearly does."""
        least = score - self._tolerance(score)
        return self.where(lambda x, y: self.score(x, y) >= least, between)

    def tail(self, table: Table, between: tuple[Tails, Tails] | None = None, strict: bool = False) -> Tails:
        """The outcomes at least as extreme as ``table``; if ``strict``, without those that tie with it."""
        own = self.score_of(*table)
        tolerance = self._tolerance(own)
        twins = self.twins(table)

        def extreme(x: Ints, y: Ints) -> Bools:
            scores = self.score(x, y)
            beyond = scores > own + tolerance
            near = np.flatnonzero((scores >= own - tolerance) & ~beyond)
            beyond[near] = not strict
            if near.size and math.isfinite(own):
                pairs = zip(near.tolist(), x[near].tolist(), y[near].tolist(), strict=True)
                if others := [i for i, *outcome in pairs if tuple(outcome) not in twins]:
                    beyond[others] = self.settle(x[others], y[others], table) >= strict
            return beyond

        return self.where(extreme, between)

    @property
    def wings(self) -> tuple[Side, ...]:
        return ("greater", "less") if self.side == "square" else (self.side,)

    def is_convex(self, score: float) -> bool:
        """Whether it is proved that each wing of `reaching(score)` is a Barnard convex set."""
        return False

    def staircase(self, score: float, wing: Side, guess: Ints | None = None) -> Staircase:
        """One of those wings, found only where it is needed. It is taken to be convex, with no check.

        Intervals rest on this. So an ordering at a margin whose wings may not be convex must give their hull instead.
        """
        least = score - self._tolerance(score)
        return Threshold(self.design, lambda x, y: self.along(wing, x, y) >= least, self.batch, wing == "less", guess)

    def sweep(self, near: "Ordering", table: Table, guess: Ints) -> Staircase:
        """A convex set that holds the upper wing of the table's tail at every effect from this one up to ``near``.

        Each score falls as the effect grows, so an outcome that is ever in the tail has, here, at least the score that
        the table has at ``near``.
        """
        return self.staircase(near.observed(table), "greater", guess)

    def along(self, wing: Side, x: Ints, y: Ints) -> Floats:
        """The score as one wing sees it."""
        return self.score(x, y)

    def twins(self, table: Table) -> set[Table]:
        """The outcomes that tie with this one by symmetry alone."""
        return {table} if self.design.tilted else self.design.twins(*table, two_sided=self.side == "square")

    def _tolerance(self, score: float) -> float:
        return tie_width(score) if math.isfinite(score) else 0.0


class Signed(Ordering):
    """By a statistic with the sign of the effect: its value, its negative or its absolute value.

    Here ``monotone`` promises more: that the statistic never falls as x grows or as y falls, so that its tails are
    Barnard convex. `half_plane` checks that for itself. Intervals and the screens on sample sizes rely on it
    (`proofs-convex`).
    """

    signed = True

    @abstractmethod
    def values(self, x: Ints, y: Ints) -> Floats: ...

    def orient(self, values: Values) -> Values:
        return values if self.side == "greater" else -values if self.side == "less" else abs(values)

    def score(self, x: Ints, y: Ints) -> Floats:
        return self.orient(self.values(x, y))

    def is_convex(self, score: float) -> bool:
        return self.monotone and (self.side != "square" or score > self._tolerance(score))

    def along(self, wing: Side, x: Ints, y: Ints) -> Floats:
        return self.values(x, y) if wing == "greater" else -self.values(x, y)

    def statistic(self, x: int, y: int) -> float:
        return float(self.values(np.array([x]), np.array([y]))[0]) + 0.0


class ByRoot(Signed):
    """By the signed root of a ratio of integer polynomials in the counts, whose ties are settled exactly."""

    even = True

    def __init__(self, root: Callable[[Any, Values, Values], Root], design: Design, side: Side) -> None:
        super().__init__(design, side)
        self.root = root

    def values(self, x: Ints, y: Ints) -> Floats:
        return self.root(self.design, x.astype(float), y.astype(float)).value()

    def settle(self, x: Ints, y: Ints, reference: Table) -> Ints:
        x, y = np.append(x, reference[0]).astype(object), np.append(y, reference[1]).astype(object)
        difference, variance, _ = self.root(self.design, x, y)
        square = self.orient(difference) * abs(difference)
        variance = variance + (square == 0).astype(object)
        return np.sign(square[:-1] * variance[-1] - square[-1] * variance[:-1]).astype(int)


class ByDifference(ByRoot):
    """By the difference in proportions, which is not on the normal scale."""

    def nominal_score(self, level: float) -> float:
        return super().nominal_score(level) * math.sqrt(sum(0.25 / n for n in self.design.largest))


class ByFormula(Signed):
    """By any formula in floats. Its near ties all count as ties, which can only raise a p-value.

    It is ``monotone`` if it never falls as x grows or as y falls. Only then can it order an exact test.
    """

    def __init__(
        self, formula: Callable[[Any, Floats, Floats], Floats], design: Design, side: Side, *, monotone: bool
    ) -> None:
        super().__init__(design, side)
        self.formula, self.monotone = formula, monotone

    def values(self, x: Ints, y: Ints) -> Floats:
        return self.formula(self.design, x.astype(float), y.astype(float))


class ByLikelihoodRatio(Signed):
    """For pairs, by the log likelihood ratio, with the sign of x - y."""

    even = True

    def values(self, x: Ints, y: Ints) -> Floats:
        tilt = (x - y) / np.maximum(x + y, 1)
        return np.sign(tilt) * (xlog1py(x, tilt) + xlog1py(y, -tilt))

    def nominal_score(self, level: float) -> float:
        z = super().nominal_score(level)
        return z * abs(z) / 2

    def settle(self, x: Ints, y: Ints, reference: Table) -> Ints:
        def ratio(a: int, b: int) -> tuple[int, int]:
            if a == b:
                return 1, 1
            up, down = (a**a * b**b) << (a + b), (a + b) ** (a + b)
            return (up, down) if self.orient(a - b) > 0 else (down, up)

        def log_ratio(a: int, b: int) -> Decimal:
            logs = sum(k * (Decimal(2 * k) / (a + b)).ln() for k in (a, b) if k)
            return Decimal(logs if self.orient(a - b) > 0 else -logs)

        def compared(table: Table) -> int:
            # The integers have millions of digits in a large study, so they are the last resort.
            with localcontext(Context(prec=60)):
                gap: Decimal | int = log_ratio(*table) - log_ratio(*reference)
            if -1e-40 < gap < 1e-40:
                (top, bottom), (up, down) = ratio(*table), ratio(*reference)
                gap = top * down - up * bottom
            return (gap > 0) - (gap < 0)

        return np.array([compared(table) for table in zip(x.tolist(), y.tolist(), strict=True)])


class ByConditional(Ordering):
    """By the conditional p-value, or the mid-p-value, as a normal deviate."""

    batch = 128

    def __init__(self, design: Design, side: Side, mid: bool = False) -> None:
        super().__init__(design, side)
        self.mid, self.even = mid, not design.tilted
        self._exact: dict[Table, Fraction] = {}

    def score(self, x: Ints, y: Ints) -> Floats:
        design = self.design
        if self.side == "square":
            return -ndtri_exp(conditional.log_two_sided(design, x, y, self.mid) - math.log(2))
        if self.side == "less":
            design, x, y = design.swapped, y, x
        # Work from the smaller tail, so that p-values near 1 stay apart.
        logs, past = log_smaller_tail(design, x, y)
        if self.mid:
            half = design.log_conditional(x, y) - math.log(2)
            logs[past] += np.log1p(-np.exp(half[past] - logs[past]))
            logs[~past] = np.logaddexp(logs[~past], half[~past])
        return np.where(past, -1, 1) * ndtri_exp(logs)

    def statistic(self, x: int, y: int) -> float:
        return conditional.pvalue(self.design, x, y, self.side, self.mid).upper

    def least_pvalue(self, table: Table) -> float:
        """A one-sided tail holds every outcome that is as extreme in both counts, and each count is binomial."""
        if self.side == "square" or self.design.tilted:
            return 0.0
        design, (x, y) = (self.design, table) if self.side == "greater" else (self.design.swapped, table[::-1])
        (n1, n2), p = design.largest, (x + y) / sum(design.largest)
        return float((bdtrc(x - 1, n1, p) if x else 1) - bdtrc(y, n2, p)) - 1e-6

    def turning_points(self, totals: Ints) -> Ints:
        return self.design.mode(totals)

    def is_convex(self, score: float) -> bool:
        """At any odds ratio: see `proofs-convex`."""
        return self.side != "square"

    def settle(self, x: Ints, y: Ints, reference: Table) -> Ints:
        if self.design.tilted:
            return super().settle(x, y, reference)
        own = self._exact_pvalue(reference)
        others = map(self._exact_pvalue, zip(x.tolist(), y.tolist(), strict=True))
        return np.array([(other < own) - (other > own) for other in others])

    def _exact_pvalue(self, table: Table) -> Fraction:
        if table not in self._exact:
            self._exact[table] = conditional.exact_pvalue(self.design, *table, self.side, self.mid)
        return self._exact[table]

    def _tolerance(self, score: float) -> float:
        return max(super()._tolerance(score), rounding_allowance(self.design.largest_total))


class ByTable(Ordering):
    """By a score that is computed for the whole sample space at once."""

    scores: Floats

    def score(self, x: Ints, y: Ints) -> Floats:
        return self.scores[x, y]
