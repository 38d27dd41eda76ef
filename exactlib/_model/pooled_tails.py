"""The tails of the pooled Z statistic for two groups, in closed form.

With d = x n2 - y n1 and s = x + y, Z^2 is a constant times the key d^2 / (s (N - s)). The upper wing of a tail is the
outcomes with d > 0 whose key is at least a given one. Up to N = 512 every comparison here is exact in floats: the
integers are below 2^53, and two unequal keys differ by several rounding errors. Past that, integers settle
the close ones.
"""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from .._numerics.arrays import Floats, Ints
from .._numerics.grid import LARGEST_DEGREE
from .designs import Independent
from .tails import boundary_tails

# Far more than the rounding error of a value of d, which is under N^2 / 4.
_NEARLY_WHOLE = 1e-6
# Tuning: more rungs to a unit of Z make the running sums shorter, but fewer wings share each.
_RUNGS_PER_UNIT = 2
# The numerator and the denominator of a key.
Key = tuple[int, int]


def least_x(design: Independent, key: Key) -> Ints:
    """For each total, the least x of the upper wing. It may lie past the end of the diagonal."""
    n, s = design.largest_total, np.arange(design.largest_total + 1.0)
    roots = np.sqrt(s * (n - s) * float(key[0]) / float(key[1]))
    least_d = np.maximum(np.ceil(roots), 1)
    if n > LARGEST_DEGREE:
        for total in np.flatnonzero(np.abs(roots - np.rint(roots)) < _NEARLY_WHOLE).tolist():
            whole = max(round(roots[total]), 1)
            reaches_key = whole * whole * key[1] >= total * (n - total) * key[0]
            least_d[total] = whole if reaches_key else whole + 1
    return np.ceil((s * design.n1 + least_d) / n).astype(int)


@cache
def _pascal() -> Floats:
    """C(n, k), indexed [n, LARGEST_DEGREE + k], with zeros on both sides."""
    table = np.zeros((LARGEST_DEGREE + 1, 2 * LARGEST_DEGREE + 1))
    table[0, LARGEST_DEGREE] = 1.0
    for n in range(LARGEST_DEGREE):
        table[n + 1, 1:] = table[n, 1:] + table[n, :-1]
    return table


def coefficients(design: Independent, least: Ints) -> Floats:
    """For each total s, the sum of C(n1, x) C(n2, s - x) over x >= least[s]."""
    (small, large), n = sorted(design.largest), design.largest_total
    # The sum runs over the count of the smaller group.
    counts = np.arange(small + 1, dtype=np.int16)[:, None]
    least = np.minimum(least, n + 1).astype(np.int16)
    inside = counts >= least if design.n1 == small else counts <= np.arange(n + 1, dtype=np.int16) - least
    # C(large, s - count), as a view of one row.
    row, size = _pascal()[large], _pascal().itemsize
    others = np.ndarray((small + 1, n + 1), float, row, LARGEST_DEGREE * size, (-size, size))
    return _pascal()[small, LARGEST_DEGREE : LARGEST_DEGREE + small + 1] @ np.where(inside, others, 0.0)


class NestedWings:
    """The chance of any upper wing of one design, given each total.

    Wings are nested. So only those on the rungs of a ladder of Z are summed in full. Any other is the next rung's wing
    and a few more outcomes on each diagonal, which one running sum gives for all the wings below that rung.
    """

    def __init__(self, design: Independent) -> None:
        self._design, self._totals = design, np.arange(design.largest_total + 1)
        self._past_the_end = np.minimum(self._totals, design.n1) + 1
        self._rungs: dict[int, tuple[Ints, Floats]] = {}

    def weights(self, least: Ints) -> Floats:
        """Of the outcomes with x >= least[s]. They must be the upper wing of a tail."""
        least = np.minimum(least, self._past_the_end)
        rung = self._rung_above(least)
        if rung not in self._rungs:
            self._rungs[rung] = self._sums_below(rung)
        cuts, sums = self._rungs[rung]
        return sums[cuts - least, self._totals]

    def _rung_above(self, least: Ints) -> int:
        """The first whose Z exceeds that of the least extreme outcome in the wing."""
        (n1, n2), n = self._design.largest, self._design.largest_total
        totals = np.flatnonzero(least < self._past_the_end)
        differences, variances = least[totals] * float(n) - totals * float(n1), totals * (n - totals)
        first = (differences * differences / variances).argmin()
        z_squared = Fraction(n * int(differences[first]) ** 2, n1 * n2 * int(variances[first]))
        return math.isqrt(math.floor(_RUNGS_PER_UNIT**2 * z_squared)) + 1

    def _sums_below(self, rung: int) -> tuple[Ints, Floats]:
        """The rung's cuts, and the weights, indexed [k, total], of its wing with k more outcomes."""
        design, n = self._design, self._design.largest_total
        key = rung**2 * design.n1 * design.n2, _RUNGS_PER_UNIT**2 * n
        cuts = np.minimum(least_x(design, key), self._past_the_end)
        # A unit of Z is at most a standard deviation of x, which is largest at the middle total.
        depth = math.ceil(math.sqrt(design.variance(n / 2)) / _RUNGS_PER_UNIT) + 1
        # The sums that run off a diagonal are never asked for.
        x = np.maximum(cuts - np.arange(1, depth + 1)[:, None], np.maximum(self._totals - design.n2, 0))
        chances = np.exp(design.log_conditional(x, self._totals - x))
        return cuts, np.vstack([boundary_tails(design, cuts), chances]).cumsum(axis=0)
