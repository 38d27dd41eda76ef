"""A test for one design: its p-values, its region and that region's size and critical value."""

import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import numpy as np

from .._model.designs import Design, Table
from .._model.outcomes import Outcomes, Tails, on_ends
from .._numerics.binomial import UNDERFLOW
from .._numerics.supremum import Bracket
from .nulls.margins import hypothesis
from .nulls.size import size
from .options import Setting
from .orderings.scores import Ordering
from .pooled import Pooled
from .rules import Rule, Step, rule_for


class Procedure:
    """One rule; or two, of which a central test needs either to reject, and a test of equivalence both."""

    def __init__(self, setting: Setting, design: Design) -> None:
        self.setting, self.design = setting, design
        nulls = {value: hypothesis(design, setting.options.effect, value) for value in setting.nulls}
        is_plain = not (setting.has_margin or setting.is_equivalence or setting.narrowed or setting.options.berger_boos)
        kind = Pooled if setting.method.is_pooled and is_plain else rule_for
        self.rules: list[Rule] = [kind(setting, nulls[value], side) for value, side in setting.sides]
        self.times = 2 if setting.options.two_sided == "central" else 1
        self._found: dict[float, list[Outcomes]] = {}

    def test(self, table: Table) -> tuple[float, Bracket]:
        """The statistic, and the p-value with the nuisance value that gives it."""
        rule, (lower, upper, at) = self.deciding(table)
        nuisance = None if at is None else rule.null.nuisance(at)
        return rule.statistic(table), Bracket(self._reported(lower), self._reported(upper), nuisance)

    def deciding(self, table: Table) -> tuple[Rule, Bracket]:
        """The rule whose p-value the test reports, and that p-value."""
        rules = self.rules
        if self.times == 1:
            return max(((rule, rule.pvalue(table)) for rule in rules), key=lambda pair: pair[1].upper)
        # Try first the side that the table points to.
        if table[0] < self.design.largest[0] * rules[0].null.fit(*map(float, table))[0]:
            rules = rules[::-1]
        rule, bracket = rules[0], rules[0].pvalue(table)
        # Opposite tails of one statistic cover the sample space, so only one of them can be below a half.
        # With a margin they may leave out uninformative tables. Somewhere on the edge those have at most half of the
        # probability, so the two suprema add up to at least a half.
        settled = rule.ordering.signed and bracket.upper < (0.25 if self.setting.has_margin else 0.5)
        if not settled and rules[1].pvalue(table, level=bracket.upper).lower <= bracket.upper:
            other = rules[1].pvalue(table)
            if other.upper < bracket.upper:
                return rules[1], other
        return rule, bracket

    def _reported(self, p: float) -> float:
        """Berger and Boos's beta is added once (`proofs-berger-boos`). Adding it as a decimal keeps exact ties."""
        p *= self.times
        if beta := self.setting.options.berger_boos:
            p = float(Fraction(repr(p)) + Fraction(repr(beta)))
        return min(1.0, p)

    def level(self, alpha: float) -> float:
        """The level of each rule: the largest p-value that is reported as ``alpha`` at most."""
        level = alpha / self.times
        if beta := self.setting.options.berger_boos:
            rounds_down = (Fraction(alpha) + Fraction(math.nextafter(alpha, 1))) / 2
            level = float(rounds_down - Fraction(repr(beta))) / self.times
            while self._reported(math.nextafter(level, 1)) <= alpha:
                level = math.nextafter(level, 1)
        while self._reported(level) > alpha:
            level = math.nextafter(level, 0)
        return level

    def close_in(self, alpha: float, hints: Sequence[float | None] = (None, None)) -> Iterator[list[Step]]:
        """Each rule's latest step towards its region, until none has another."""
        searches = [rule.close_in(self.level(alpha), hint) for rule, hint in zip(self.rules, hints, strict=False)]
        steps = [next(search) for search in searches]
        while True:
            yield steps
            further = [next(search, None) for search in searches]
            if not any(further):
                return
            steps = [new or old for new, old in zip(further, steps, strict=True)]

    def joined(self, sets: Iterable[Outcomes]) -> Outcomes:
        """From a set for each rule, that for the test."""
        return reduce(operator.and_ if self.setting.is_equivalence else operator.or_, sets)

    def region(self, alpha: float) -> Outcomes:
        return self.joined(self._regions(alpha))

    def _regions(self, alpha: float) -> list[Outcomes]:
        """Each rule's own. The size and the critical value need them again."""
        if alpha not in self._found:
            self._found[alpha] = [rule.region(self.level(alpha)) for rule in self.rules]
        return self._found[alpha]

    def size(self, region: Outcomes, alpha: float) -> Bracket:
        rule, bounds = self.rules[0], self.setting.options.nuisance_range
        if self.setting.is_equivalence:
            rule, (lower, upper, at) = self._size_of_both(region, alpha)
        elif self.times == 2:
            # A central region is no tail of either rule, and its null hypothesis is the edge.
            lower, upper, at = size(rule.null, region, *bounds)
        else:
            lower, upper, at = rule.size(region, *bounds)
        # Where alpha is itself a proven bound, rounding must not carry ours past it.
        if self.setting.method.guaranteed and lower <= alpha:
            upper = min(upper, alpha)
        return Bracket(lower, upper, None if at is None else rule.null.nuisance(at))

    def _size_of_both(self, region: Outcomes, alpha: float) -> tuple[Rule, Bracket]:
        """An intersection is not convex, so its upper bound is the larger size of the two one-sided tests."""
        if region.is_empty:
            return self.rules[0], Bracket(0.0, 0.0, 0.0)
        found = []
        for rule, own in zip(self.rules, self._regions(alpha), strict=True):
            # Its curve is a difference of two, whose rounding error is that of the larger.
            _, upper, at = rule.size(own, 0.0, 1.0)
            t = np.append(np.sin(np.linspace(0, math.pi / 2, 101)) ** 2, at or 0.0)
            rates = rule.null.curve(region)(t)
            found.append((max(float(rates.max()) - 1e-8 * upper, 0.0), upper, float(t[rates.argmax()]), rule))
        lower, _, at, rule = max(found, key=lambda each: each[0])
        return rule, Bracket(lower, max(each[1] for each in found), at)

    def critical_values(self, region: Outcomes, alpha: float) -> tuple[float | None, float | None]:
        """The least extreme statistic that is rejected, and a short decimal that gives the same region.

        Both are None if no one threshold describes the region. An asymptotic test has its normal quantile.
        """
        setting, ordering = self.setting, self.rules[0].ordering
        if setting.is_equivalence:
            return None, None
        if setting.method.handling == "asymptotic":
            z = ordering.nominal_score(max(self.level(alpha), UNDERFLOW)) * (-1 if ordering.side == "less" else 1)
            return z, round(z, 10)
        central = len(self.rules) == 2
        if setting.method.handling != "maximised" or setting.options.berger_boos:
            return None, None
        if central and (setting.has_margin or (setting.narrowed and not self.design.symmetric)):
            return None, None
        if central:
            region = self._regions(alpha)[0]
        assert isinstance(region, Tails)
        inside, outside = _either_side(ordering, region)
        if inside is None or outside is None:
            return inside, inside
        return inside, _decimal_between(inside, outside)


def _either_side(ordering: Ordering, region: Tails) -> tuple[float | None, float | None]:
    """The statistic of the least extreme outcome in the region, and of the most extreme one outside it."""
    values: list[float | None] = []
    for ends, shift, pick in (
        (np.flatnonzero(region.cuts < ordering.nothing.cuts), 0, np.argmin),
        (np.flatnonzero(region.cuts > ordering.everything.cuts), -1, np.argmax),
    ):
        if not ends.size:
            values.append(None)
            continue
        x, y = on_ends(ordering.design, ends, region.cuts[ends] + shift)
        index = pick(ordering.score(x, y))
        value = ordering.statistic(int(x[index]), int(y[index]))
        values.append(abs(value) if ordering.side == "square" else value)
    return values[0], values[1]


def _decimal_between(inside: float, outside: float) -> float:
    """The shortest decimal, of two places or more, that lies clear between two numbers and nearest the second."""
    low, high = sorted((inside, outside))
    if math.isinf(low) and math.isinf(high):
        return inside
    towards = outside if math.isfinite(outside) else inside
    gap = 1e-10 * max(abs(value) for value in (inside, outside) if math.isfinite(value))
    for places in range(2, 320):
        unit = Decimal(1).scaleb(-places)
        nearest = Decimal(repr(round(towards, places)))
        candidates = [float(c) for c in (nearest, nearest - unit, nearest + unit) if low + gap < c < high - gap]
        if candidates:
            return candidates[0]
    return inside
