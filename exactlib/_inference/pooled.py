"""The default test for two groups at no effect, by a quicker route to the same supremum.

Its tails are known in closed form (`pooled_tails`) and are Barnard convex (`proofs-convex` in the book), and the whole
of [0, 1] is searched, so one fixed grid bounds them (`grid`). One table, an array and a region all get their numbers
from one function of a tail, `_of_wing`, and so get the same numbers.

Up to N = 512 it uses the curve's coefficients, which overflow past that. Up to 4,000 it uses probabilities, in sums
that all the tails of a design share. Larger tables go to `Maximised`.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from .._model import pooled_tails
from .._model.conditional import Side
from .._model.designs import Independent, Table
from .._model.outcomes import Outcomes, Tails
from .._model.pooled_tails import Key
from .._numerics import grid
from .._numerics.arrays import Floats, Ints
from .._numerics.binomial import rounding_allowance
from .._numerics.supremum import Bracket
from .nulls.base import Null
from .nulls.size import MOST_EXACT_TOTAL, exact_if_short
from .options import Setting
from .rules import Maximised


class Pooled(Maximised):
    def __init__(self, setting: Setting, null: Null, side: Side) -> None:
        super().__init__(setting, null, setting.method.ordering(null.design, side))
        assert isinstance(self.design, Independent)
        # For "less", x and y are exchanged.
        self._facing = self.design.swapped if side == "less" else self.design
        self._side, self._n = side, self.design.largest_total
        self._mirrored = side == "square" or self.design.symmetric
        # Tables with one key have one tail.
        self._known: dict[Key, Bracket] = {}

    def _key(self, table: Table) -> Key:
        """In its lowest terms, and 0 for a table that points the other way."""
        (x, y), (n1, n2) = table[::-1] if self._side == "less" else table, self._facing.largest
        difference, variance = x * n2 - y * n1, (x + y) * (self._n - x - y)
        if difference == 0 or (difference < 0 and self._side != "square"):
            return 0, 1
        common = math.gcd(difference**2, variance)
        return difference**2 // common, variance // common

    def statistic(self, table: Table) -> float:
        (x, y), (n1, n2) = table, self.design.largest
        difference, variance = float(x * n2 - y * n1), (x + y) * (self._n - x - y)
        return (
            math.copysign(math.sqrt(difference**2 / variance * (self._n / (n1 * n2))), difference)
            if difference
            else 0.0
        )

    def pvalue(self, table: Table, level: float | None = None) -> Bracket:
        key = self._key(table)
        if key in self._known:
            return self._known[key]
        if key[0] == 0:
            return self._certain()
        if self._n <= grid.LARGEST_DEGREE_OF_A_BASIS:
            self._known[key] = self._of_wing(pooled_tails.least_x(self._facing, key), lambda: self.ordering.tail(table))
        elif level is None:
            self._known[key] = super().pvalue(table)
        return self._known.get(key) or super().pvalue(table, level)

    def _certain(self) -> Bracket:
        """The tail holds the table with no successes, which is certain at t = 0."""
        return Bracket(1 - rounding_allowance(self._n), 1.0, 0.0)

    def size(self, outcomes: Outcomes, low: float, high: float, level: float | None = None) -> Bracket:
        """Only for a tail of this rule's ordering, over all of [0, 1]: one wing stands for the whole set."""
        if self._n > grid.LARGEST_DEGREE_OF_A_BASIS or not isinstance(outcomes, Tails) or outcomes.is_empty:
            return super().size(outcomes, low, high, level)
        if min(outcomes.least_x[0], outcomes.least_y[0]) == 0:
            return self._certain()
        return self._of_wing(outcomes.least_y if self._side == "less" else outcomes.least_x, lambda: outcomes)

    def _of_wing(self, least: Ints, tail: Callable[[], Tails]) -> Bracket:
        """The size of the tail with this upper wing. The ``tail`` itself is found only for exact arithmetic."""
        if self._n <= grid.LARGEST_DEGREE:
            return self._by_coefficients(least, tail)
        values = self._basis.values_on_grid(self._with_lower_wing(self._wings.weights(least)), self._mirrored)
        return grid.maximum(values, self._n, self._mirrored)

    @cached_property
    def _basis(self) -> grid.Basis:
        return grid.Basis(self.design.totals)

    @cached_property
    def _wings(self) -> pooled_tails.NestedWings:
        return pooled_tails.NestedWings(self._facing)

    def _by_coefficients(self, least: Ints, tail: Callable[[], Tails]) -> Bracket:
        coefficients = self._with_lower_wing(pooled_tails.coefficients(self._facing, least))
        bracket = grid.maximum(grid.values_on_grid(coefficients, self._mirrored), self._n, self._mirrored)
        if self._n > MOST_EXACT_TOTAL:
            return bracket

        def curve(t: float) -> float:
            totals = np.arange(self._n + 1.0)
            return float(coefficients @ (t**totals * (1 - t) ** totals[::-1]))

        return exact_if_short(bracket, curve, lambda: tail().exact_weights())

    def _with_lower_wing(self, upper: Floats) -> Floats:
        """Exchanging success and failure carries one wing onto the other."""
        return upper + upper[::-1] if self._side == "square" else upper
