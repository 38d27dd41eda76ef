"""The four ways to turn an ordering into a p-value and a region, one for each handling of the nuisance parameter."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from .._model import conditional
from .._model.conditional import Side
from .._model.designs import Table
from .._model.outcomes import Described, Marked, Outcomes, Tails, on_ends
from .._numerics import rational
from .._numerics.arrays import Bools, Floats, Ints
from .._numerics.binomial import UNDERFLOW, rounding_allowance
from .._numerics.supremum import Bracket, promised_width
from .nulls.base import MarginNull, Null
from .nulls.half_plane import size_on_side
from .nulls.size import MOST_EXACT_TOTAL, size
from .options import Setting
from .orderings.estimated import estimated_pvalues
from .orderings.scores import Ordering

# A p-value computed in bulk that is this close to the level is recomputed as `test` computes it. For the two to
# decide alike, this must exceed the rounding error of both.
_CLOSE = 1e-6


class Step(NamedTuple):
    """Where a search for a region has got to: a set inside the region, and one around it."""

    inner: Outcomes
    outer: Outcomes
    # The t at which the latest tail to break the level did so.
    peak: float | None = None


class Rule(ABC):
    """A one-sided test, or a two-sided one with a single ordering."""

    def __init__(self, setting: Setting, null: Null, ordering: Ordering) -> None:
        self.setting, self.null, self.ordering, self.design = setting, null, ordering, null.design

    @abstractmethod
    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        """Given a ``level``, the bracket need only show on which side of it the p-value lies."""

    @abstractmethod
    def close_in(self, level: float, hint: float | None = None) -> Iterator[Step]:
        """Steps towards the region where p <= ``level``. In the last, both sets are the region.

        ``hint`` is a score near the critical one, and only saves time.
        """

    def region(self, level: float) -> Outcomes:
        return deque(self.close_in(level), maxlen=1)[0].inner.listed()

    def statistic(self, table: Table) -> float:
        return self.ordering.statistic(*table)

    def size(self, outcomes: Outcomes, low: float, high: float, level: float | None = None) -> Bracket:
        """The largest probability of one of its tails or regions: over the whole null if a guarantee rests on that."""
        if self.setting.guaranteed and isinstance(outcomes, Tails):
            return size_on_side(self.null, outcomes, self.ordering.side, low, high, level)
        return size(self.null, outcomes, low, high, level)

    def _at_most(self, level: float, pvalues: Floats, x: Ints, y: Ints) -> Bools:
        below = pvalues <= level
        for i in np.flatnonzero(np.abs(pvalues - level) <= _CLOSE * level + 2 * UNDERFLOW):
            below[i] = self.pvalue((int(x[i]), int(y[i]))).upper <= level
        return below

    def _marked(self, x: Ints, y: Ints, marks: Bools) -> Marked:
        mask = np.zeros(np.add(self.design.largest, 1), dtype=bool)
        mask[x, y] = marks
        return Marked(self.design, mask)


class Maximised(Rule):
    """The p-value is the largest chance of the tail. The region is the largest tail that keeps the level."""

    def __init__(self, setting: Setting, null: Null, ordering: Ordering) -> None:
        if not ordering.monotone:
            raise TypeError("a maximised method needs a monotone ordering, whose tails are two cuts per diagonal")
        super().__init__(setting, null, ordering)

    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        low, high = self.setting.options.nuisance_range
        if beta := self.setting.options.berger_boos:
            least, most = self.null.strip(sum(table), beta, self.ordering.side == "square")
            low, high = max(low, least), min(high, most)
        if level is not None and not self.setting.narrowed and (least := self.ordering.least_pvalue(table)) > level:
            return Bracket(least, 1.0)
        self.ordering.prepare(table, math.inf if level is None or (low, high) != (0, 1) else level)
        if low > high:
            return Bracket(0.0, 0.0)
        return self.size(self.ordering.tail(table), low, high, level)

    def close_in(self, level: float, hint: float | None = None) -> Iterator[Step]:
        confined = self.setting.options.berger_boos > 0
        self.ordering.prepare(None, math.inf if confined or self.setting.narrowed else level)
        if not confined:
            yield from self._largest_tail(level, hint)
            return
        # A bound over a strip can be a bracket's width above the bound over the whole range.
        *_, (plain, _, _) = self._largest_tail(level * (1 - 2 * promised_width(self.design.largest_total)), None)
        assert isinstance(plain, Tails)
        yield Step(plain, self.ordering.everything)
        region = self._extended(plain, level)
        yield Step(region, region)

    def _largest_tail(self, level: float, hint: float | None) -> Iterator[Step]:
        ordering = self.ordering
        inner, outer = ordering.nothing, ordering.everything
        peak: float | None = None

        def keeps_level(tail: Tails) -> bool:
            nonlocal peak
            _, upper, at = self.size(tail, *self.setting.options.nuisance_range, level)
            peak = at if upper > level else peak
            return upper <= level

        # Tuning: step away from the asymptotic critical value, in growing steps, until the exact one is passed.
        score = ordering.nominal_score(max(level, UNDERFLOW))
        step, verdicts = max(abs(score - ordering.nominal_score(0.5)), 1e-3) / 40, set()
        if hint is not None:
            score, step = hint, step / 20
        for _ in range(5):
            tail = ordering.reaching(score, (inner, outer))
            kept = keeps_level(tail)
            inner, outer = (tail, outer) if kept else (inner, tail)
            yield Step(inner, outer, peak)
            verdicts.add(kept)
            if len(verdicts) == 2:
                break
            score, step = score - step if kept else score + step, 3 * step
        # Then halve the undecided outcomes.
        while (ends := np.flatnonzero(outer.cuts < inner.cuts)).size:
            x, y = on_ends(self.design, ends, (outer.cuts[ends] + inner.cuts[ends] - 1) // 2)
            middle = np.argpartition(ordering.score(x, y), ends.size // 2)[ends.size // 2]
            table = int(x[middle]), int(y[middle])
            tail = ordering.tail(table, (inner, outer))
            if keeps_level(tail):
                inner = tail
            else:
                outer = ordering.tail(table, (inner, tail), strict=True)
            yield Step(inner, outer, peak)

    def _extended(self, plain: Tails, level: float) -> Tails:
        """Berger and Boos's region. Each diagonal has its own interval, and so its own critical value."""
        cuts, starts = plain.cuts.copy(), self.ordering.everything.cuts
        verdicts: dict[Table, bool] = {}
        plain_null = not (self.setting.narrowed or isinstance(self.null, MarginNull))

        def rejects(end: int, count: int) -> bool:
            x, y = map(int, on_ends(self.design, end, count))
            twin = min(self.ordering.twins((x, y))) if plain_null else (x, y)
            if twin in verdicts:
                return verdicts[twin]
            lower, upper, _ = self.pvalue((x, y), level)
            # The p-values of twins can differ in their last digits, so a close verdict is not shared.
            if upper <= level * (1 - 1e-9) or lower > level * (1 + 1e-9):
                verdicts[twin] = upper <= level
            return upper <= level

        # Each end gains about as many outcomes as the one before it, so start there.
        gain = 0
        for end in np.flatnonzero(cuts > starts).tolist():
            cut = max(cuts[end] - gain, starts[end])
            while cut < cuts[end] and not rejects(end, cut):
                cut += 1
            while cut > starts[end] and rejects(end, cut - 1):
                cut -= 1
            gain, cuts[end] = cuts[end] - cut, cut
        return Tails(self.design, cuts)


class Conditional(Rule):
    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        return conditional.pvalue(self.ordering.design, *table, self.ordering.side, self.setting.method.mid)

    def statistic(self, table: Table) -> float:
        return float(table[0] - self.ordering.design.mean(sum(table)))

    def close_in(self, level: float, hint: float | None = None) -> Iterator[Step]:
        region = self.ordering.where(lambda x, y: self._at_most(level, _normal_tail(self.ordering, x, y), x, y))
        yield Step(region, region)


class Estimated(Rule):
    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        n, tail = self.design.largest_total, self.ordering.tail(table)
        estimate = sum(table) / n
        if n <= MOST_EXACT_TOTAL:
            exact = float(rational.value(tail.exact_weights(), Fraction(sum(table), n)))
            return Bracket(exact, exact, estimate)
        p, allowance = float(self.null.curve(tail)(estimate)), rounding_allowance(n)
        return Bracket(p * (1 - allowance), min(1.0, p * (1 + allowance) + UNDERFLOW), estimate)

    def close_in(self, level: float, hint: float | None = None) -> Iterator[Step]:
        x, y = self.design.outcomes()
        region = self._marked(x, y, self._at_most(level, estimated_pvalues(self.ordering)[x, y], x, y))
        yield Step(region, region)

    def around_region(self, level: float, totals: slice) -> Outcomes:
        """A set that holds the region, and is close to it on these diagonals only. It takes less time to find."""
        return Marked(self.design, estimated_pvalues(self.ordering, totals) <= level * (1 + _CLOSE) + 2 * UNDERFLOW)


class Asymptotic(Rule):
    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        p = float(_normal_tail(self.ordering, *np.array(table, dtype=np.int64)[:, None])[0])
        return Bracket(p, p)

    def close_in(self, level: float, hint: float | None = None) -> Iterator[Step]:
        def rejects(x: Ints, y: Ints) -> Bools:
            return _normal_tail(self.ordering, x, y) <= level

        region = self.ordering.where(rejects) if self.ordering.monotone else Described(self.design, rejects)
        yield Step(region, region)


_RULES: dict[str, type[Rule]] = {
    "maximised": Maximised,
    "conditional": Conditional,
    "estimated": Estimated,
    "asymptotic": Asymptotic,
}


def rule_for(setting: Setting, null: Null, side: Side) -> Rule:
    method = setting.method
    if isinstance(null, MarginNull):
        assert method.margins is not None
        return _RULES[method.handling](setting, null, method.margins.ordering(null, side))
    return _RULES[method.handling](setting, null, method.ordering(null.design, side))


def _normal_tail(ordering: Ordering, x: Ints, y: Ints) -> Floats:
    return np.minimum(ndtr(-ordering.score(x, y)) * (2 if ordering.side == "square" else 1), 1.0)
