"""Ruling a sample size out without finding its region.

A tail that breaks the level at any one point is larger than the region. If even that tail lacks the power, so does the
region. The score and the point that showed this for one size nearly always serve for the next.

The proof is `_Witness.rate`, a lower bound on a size, and `Screen._power`, an upper bound on a power. `_Closing` and
`learn` only choose the scores and points, and a poor choice costs time alone.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logit

from ..._model.staircases import Staircase, Threshold
from ..._numerics.arrays import Bools, Ints
from ..._numerics.binomial import rounding_allowance
from ..procedure import Procedure
from ..rules import Estimated, Maximised, Step
from .plan import Plan

# Each part of a power leaves out 4 exp(-_RARITY) at most. The proof needs the slack to exceed that, and rounding error.
_RARITY, _SLACK = 25, 1e-6
# Tuning: the scores that are tried at one size, and the values of t that are remembered.
_TRIES, _PEAKS = 5, 3
# Tuning: the standard deviations within which a total counts as likely.
_DEVIATIONS = 3


class Verdict(NamedTuple):
    is_ruled_out: bool
    # If it is not: for each rule, a score near its critical one.
    hints: Sequence[float | None] = (None, None)


class _Witness:
    """For one rule: a score that broke the level, one that kept it, and the values of t at which to look."""

    def __init__(self, t: float) -> None:
        self.score: float | None = None
        self.kept: float | None = None
        self.points, self._highest = [t], t
        self._guesses: dict[str, Ints] = {}

    def parts(self, rule: Maximised, score: float) -> list[Staircase]:
        rows = max(rule.design.largest) + 1
        for wing in rule.ordering.wings:
            if self._guesses.get(wing, np.empty(0)).size < rows:
                self._guesses[wing] = np.zeros(2 * rows, dtype=int)
        return [rule.ordering.staircase(score, wing, self._guesses[wing]) for wing in rule.ordering.wings]

    def rate(self, rule: Maximised, score: float, level: float) -> float:
        """No more than the size of that tail; 0 if it cannot be summed as a staircase."""
        if not rule.ordering.is_convex(score):
            return 0.0
        parts, rates = self.parts(rule, score), dict.fromkeys(self.points, 0.0)
        # The point that was highest last time is usually enough.
        for t in sorted(rates, key=lambda t: t != self._highest):
            cells = rule.null.cells(logit(np.array([t])))
            chance = sum(float(part.chance(cells, _RARITY - np.log(level))[0]) for part in parts)
            rates[t] = chance * (1 - rounding_allowance(rule.design.largest_total))
            if rates[t] > level and score == self.score:
                break
        self._highest = max(rates, key=rates.__getitem__)
        return rates[self._highest]


class Screen:
    def __init__(self, plan: Plan, fitted: list[float]) -> None:
        self.plan = plan
        low, high = plan.setting.options.nuisance_range
        self._witnesses = [_Witness(min(max(t, low), high)) for t in fitted]

    def verdict(self, procedure: Procedure) -> Verdict:
        level, witnessed = procedure.level(self.plan.alpha), self._witnessed_rules(procedure)
        if not witnessed or level < 1e-200:
            return Verdict(False)
        searches = [_Closing(rule, witness, level) for rule, witness in witnessed]
        for _ in range(_TRIES):
            scores = [search.step() for search in searches]
            if None not in scores and self._power(procedure) < self.plan.power - _SLACK:
                return Verdict(True)
        return Verdict(False, [search.broke for search in searches])

    def learn(self, steps: Sequence[Step]) -> None:
        """Remember where the search for a region found the level broken."""
        for step, witness in zip(steps, self._witnesses, strict=True):
            if step.peak is not None and step.peak not in witness.points:
                witness.points = [*witness.points, step.peak][-_PEAKS:]

    def _witnessed_rules(self, procedure: Procedure) -> list[tuple[Maximised, _Witness]]:
        witnessed = zip(procedure.rules, self._witnesses, strict=True)
        usable = not procedure.setting.options.berger_boos
        return [(rule, witness) for rule, witness in witnessed if usable and isinstance(rule, Maximised)]

    def _power(self, procedure: Procedure) -> float:
        """Of the witnesses' tails, which hold the region."""
        design = procedure.design
        tails = [(rule, witness, witness.score or 0.0) for rule, witness in self._witnessed_rules(procedure)]
        parts = [part for rule, witness, score in tails for part in witness.parts(rule, score)]
        if procedure.setting.is_equivalence:
            (greater, _, low), (less, _, high) = tails

            def only_greater(x: Ints, y: Ints) -> Bools:
                return (greater.ordering.score(x, y) >= low) & ~(less.ordering.score(x, y) >= high)

            parts = [parts[0].without(Threshold(design, only_greater, greater.ordering.batch, swapped=False))]
        cells = design.cells_at(np.array([self.plan.first]), np.array([self.plan.second]))
        return sum(float(part.chance(cells, _RARITY)[0]) for part in parts)


def fails_on_likely_diagonals(plan: Plan, procedure: Procedure) -> bool:
    """For estimated p-values, which are found a diagonal at a time: whether rejecting all the others is not enough."""
    (n1, n2), n = procedure.design.largest, procedure.design.largest_total
    mean = n1 * plan.first + n2 * plan.second
    half = _DEVIATIONS * math.sqrt(mean * abs(n - mean) / n) + 2
    totals, level = slice(max(math.floor(mean - half), 0), math.ceil(mean + half)), procedure.level(plan.alpha)
    sets = [rule.around_region(level, totals) for rule in procedure.rules if isinstance(rule, Estimated)]
    return bool(sets) and procedure.joined(sets).probability(plan.first, plan.second) < plan.power - _SLACK


class _Closing:
    """Closes in from below on the score at which a witness stops breaking the level."""

    def __init__(self, rule: Maximised, witness: _Witness, level: float) -> None:
        self.rule, self.witness, self.level = rule, witness, level
        self.broke: float | None = None
        # Where the size jumps, closing in takes several sizes. So the last size's score serves for one more.
        self._kept, witness.kept = witness.kept, None
        self._nominal = rule.ordering.nominal_score(level)
        self._next = self._nominal if witness.score is None else witness.score

    def step(self) -> float | None:
        """Try one more score. Gives the highest yet that broke the level."""
        score, ordering = self._next, self.rule.ordering
        rate = self.witness.rate(self.rule, score, self.level)
        gap = self._nominal - ordering.nominal_score(min(max(rate, self.level / 2), 0.999))
        if rate > self.level:
            self.broke = self.witness.score = score
            self._next = score + 0.8 * gap
        else:
            self._kept = self.witness.kept = score
            self._next = score + 1.5 * gap - 0.001 * abs(self._nominal - ordering.nominal_score(0.5))
        if self.broke is not None and self._kept is not None and not self.broke < self._next < self._kept:
            self._next = (self.broke + self._kept) / 2
        return self.broke
