"""The probability of a set of outcomes at any point, in time that grows as the square root of the sample size.

A Barnard convex set is a staircase: y <= last_y[x], which never falls. Its probability is the sum over x of
P(x) P(y <= last_y[x] | x), and only a window of each count matters. Any other set is a staircase less some outcomes.
"""

import copy
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from .._numerics.arrays import Bools, Floats, Ints
from .._numerics.binomial import UNDERFLOW, log_factorials, reach
from .._numerics.search import first_true
from .designs import Cells, Design, Paired

# Terms summed in one NumPy call, and how many idle ones cost as much as another call.
_CHUNK, _WASTE = 50_000, 12_000
# Up to this many subjects, a window would leave out little.
_SMALL = 250
# Rows are found this many at a time.
_BLOCK = 64
# The outcomes that a set lacks, given the ranges of x and y that matter.
Gaps = Callable[[range, range], tuple[Ints, Ints]]


class Staircase:
    """``swapped`` says that the set is one of large y, and is held here with x and y exchanged."""

    def __init__(self, design: Design, last_y: Ints, gaps: Gaps | None = None, swapped: bool = False) -> None:
        self.design, self.last_y, self.gaps, self.swapped = design, last_y, gaps, swapped
        self._removed: Staircase | None = None

    @classmethod
    def of_wings(cls, design: Design, least: Ints, swapped: bool = False) -> "Staircase":
        """The set x >= least[x + y]."""
        totals, most = np.arange(least.size), design.largest[0]
        hull = closed_down(design, closed_across(design, least))
        # The last diagonal on which each row is inside the hull.
        rows = np.arange(most + 1)
        last_y = np.maximum.accumulate(np.maximum(np.searchsorted(hull, rows, side="right") - 1 - rows, -1))
        stop = np.minimum(least, np.minimum(totals, most) + 1)
        return cls(design, last_y, partial(_between, hull, stop) if (hull < stop).any() else None, swapped)

    @classmethod
    def of_marks(cls, design: Design, marks: Bools) -> "Staircase":
        """Any set of two groups' outcomes. It is summed outcome by outcome."""
        return _Dense(design, marks)

    def without(self, inner: "Staircase") -> "Staircase":
        """Less a set that lies inside it."""
        rest = copy.copy(self)
        rest._removed = inner
        return rest

    def chance(self, cells: Cells, rarity: float) -> Floats:
        """The probability at each of some points, but for outcomes of probability 4 exp(-rarity) at most.

        It is quickest when each point is near the one before it.
        """
        design, given = self.design, cells
        if self.swapped:
            cells = design.swapped_cells(cells)
        points = np.maximum(np.array(cells), UNDERFLOW)
        logs, sums = np.log(points)[:, :, None], np.zeros(points.shape[1])
        for chunk, xs, ys in self._windows(points, rarity):
            sums[chunk] = self._sum(logs[:, chunk], xs, ys)
        return sums if self._removed is None else np.maximum(sums - self._removed.chance(given, rarity), 0)

    def _windows(self, points: Floats, rarity: float) -> Iterable[tuple[slice, range, range]]:
        n1, n2 = self.design.largest
        if n1 + n2 <= _SMALL and (n1 + n2) * points.shape[1] <= _CHUNK:
            return [(slice(None), range(n1 + 1), range(n2 + 1))]
        if isinstance(self.design, Paired):
            chances, others = points[:2], points[1::-1] + points[2]
        else:
            chances, others = points[::2], points[1::2]
        sizes = np.array([[n1], [n2]], dtype=float)
        halves = reach(sizes * chances * others, rarity)
        starts = np.maximum(sizes * chances - halves, 0).astype(int)
        stops = np.minimum(sizes * chances + halves + 2, sizes + 1).astype(int)
        self._find(starts[0], stops[0])
        return _shared_windows(starts, stops)

    def _find(self, starts: Ints, stops: Ints) -> None:
        """Make sure of `last_y` in these windows of rows."""

    def _rows(self, xs: range) -> Ints:
        return self.last_y[xs.start : xs.stop]

    def _sum(self, logs: Floats, xs: range, ys: range) -> Floats:
        last_y = self._rows(xs)
        skipped = int(np.searchsorted(last_y, ys.start))
        if skipped == last_y.size:
            return np.zeros(logs.shape[1])
        xs, ys = xs[skipped:], range(ys.start, min(ys.stop, int(last_y[-1]) + 1))
        last_y = np.minimum(last_y[skipped:], ys.stop - 1)
        sums = (_sum_pairs if isinstance(self.design, Paired) else _sum_groups)(self.design, logs, xs, ys, last_y)
        if self.gaps is not None:
            sums = np.maximum(sums - _sum_outcomes(self.design, logs, *self.gaps(xs, ys)), 0)
        return sums


class Threshold(Staircase):
    """The outcomes for which something holds, where they are known to be a Barnard convex set.

    Its rows are found only when a window needs them. ``guess`` holds the `last_y` of a like set, and is updated.
    """

    def __init__(
        self, design: Design, holds: Callable[[Ints, Ints], Bools], batch: int, swapped: bool, guess: Ints | None = None
    ) -> None:
        design = design.swapped if swapped else design
        super().__init__(design, np.empty(design.largest[0] + 1, dtype=int), None, swapped)
        self._holds = (lambda x, y: holds(y, x)) if swapped else holds
        self._batch, self._guess = batch, guess
        self._known = np.zeros(self.last_y.size // _BLOCK + 1, dtype=bool)
        self._keeps: Callable[[Ints, Ints], Bools] | None = None

    def trimmed(self, keeps: Callable[[Ints, Ints], Bools]) -> "Threshold":
        """Without the last outcome of each row, unless ``keeps`` holds for it. For a set of large x."""
        rest = copy.copy(self)
        rest._keeps = keeps
        return rest

    def _find(self, starts: Ints, stops: Ints) -> None:
        blocks = self._known.size + 1
        depth = np.bincount(starts // _BLOCK, None, blocks) - np.bincount((stops - 1) // _BLOCK + 1, None, blocks)
        self._search(np.flatnonzero((depth.cumsum()[:-1] > 0) & ~self._known))

    def _rows(self, xs: range) -> Ints:
        first, last = xs.start // _BLOCK, (xs.stop - 1) // _BLOCK
        self._search(first + np.flatnonzero(~self._known[first : last + 1]))
        # Rounding may let a row dip, within the tolerance for ties. Filling the dip can only add probability.
        return np.maximum.accumulate(super()._rows(xs))

    def _search(self, blocks: Ints) -> None:
        if not blocks.size:
            return
        self._known[blocks] = True
        x = (blocks[:, None] * _BLOCK + np.arange(_BLOCK)).ravel()
        x = x[x < self.last_y.size]
        design = self.design
        past = np.minimum(design.largest[1], design.largest_total - x) + 1
        guess = None if self._guess is None else self._guess[x] + 1
        found = first_true(lambda i, y: ~self._holds(x[i], y), np.zeros_like(x), past, self._batch, guess)
        if self._guess is not None:
            self._guess[x] = found - 1
        if self._keeps is not None:
            rows = np.flatnonzero(found)
            found[rows[~self._keeps(x[rows], found[rows] - 1)]] -= 1
        # For pairs the last rows are short. A full one is stored as a long one, so that `last_y` never falls.
        self.last_y[x] = np.where(found == past, design.largest[1], found - 1)


class _Dense(Staircase):
    def __init__(self, design: Design, marks: Bools) -> None:
        super().__init__(design, np.empty(0, dtype=int))
        self._marks = marks

    def _sum(self, logs: Floats, xs: range, ys: range) -> Floats:
        n1, n2 = self.design.largest
        marks = self._marks[xs.start : xs.stop, ys.start : ys.stop]
        return np.einsum("ij,ij->i", _pmf(n1, xs, *logs[:2]) @ marks.astype(float), _pmf(n2, ys, *logs[2:]))


def closed_across(design: Design, least: Ints) -> Ints:
    """The least set x >= k[x + y] that holds the given one, and keeps an outcome when its x grows."""
    totals = np.arange(least.size)
    most_y = np.where(least <= np.minimum(totals, design.largest[0]), totals - least, -1)
    return np.minimum(totals - np.maximum.accumulate(most_y), np.minimum(totals, design.largest[0]) + 1)


def closed_down(design: Design, least: Ints) -> Ints:
    """The same, for a set that keeps an outcome when its y falls."""
    past = np.minimum(np.arange(least.size), design.largest[0]) + 1
    least_x = np.where(least < past, least, design.largest[0] + 1)
    return np.minimum(np.minimum.accumulate(least_x[::-1])[::-1], past)


def _between(start: Ints, stop: Ints, xs: range, ys: range) -> tuple[Ints, Ints]:
    """The outcomes in these ranges with start[x + y] <= x < stop[x + y]."""
    s = np.arange(xs.start + ys.start, min(xs.stop + ys.stop - 1, start.size))
    first = np.maximum(start[s], np.maximum(xs.start, s - ys.stop + 1))
    counts = np.maximum(np.minimum(stop[s], np.minimum(xs.stop, s - ys.start + 1)) - first, 0)
    x = np.repeat(first - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    return x, np.repeat(s, counts) - x


def _shared_windows(starts: Ints, stops: Ints) -> Iterator[tuple[slice, range, range]]:
    """Runs of points, each with ranges of x and y that hold the windows of them all."""
    widths, begin = (stops - starts).sum(axis=0), 0
    while begin < widths.size:
        ahead = slice(begin, begin + _CHUNK // int(widths[begin]) + 1)
        low, high = np.minimum.accumulate(starts[:, ahead], axis=1), np.maximum.accumulate(stops[:, ahead], axis=1)
        terms = (high - low).sum(axis=0) * np.arange(1.0, low.shape[1] + 1)
        count = max(1, int(np.count_nonzero((terms - widths[ahead].cumsum() <= _WASTE) & (terms <= _CHUNK))))
        (x0, y0), (x1, y1) = low[:, count - 1].tolist(), high[:, count - 1].tolist()
        yield slice(begin, begin + count), range(x0, x1), range(y0, y1)
        begin += count


def _pmf(n: int, counts: range, log_p: Floats, log_q: Floats) -> Floats:
    """Binomial probabilities, with a row for each point."""
    factorials, first, last = log_factorials(n), counts.start, counts.stop - 1
    exponents = (log_p - log_q) * np.arange(float(len(counts)))
    exponents += first * log_p + (n - first) * log_q
    exponents += factorials[n] - factorials[first : last + 1] - factorials[n - last : n - first + 1][::-1]
    return np.exp(exponents, out=exponents)


def _sum_groups(design: Design, logs: Floats, xs: range, ys: range, last_y: Ints) -> Floats:
    n1, n2 = design.largest
    below = _pmf(n2, ys, *logs[2:]).cumsum(axis=1)
    return np.einsum("ij,ij->i", _pmf(n1, xs, *logs[:2]), below.take(last_y - ys.start, axis=1))


def _sum_pairs(design: Design, logs: Floats, xs: range, ys: range, last_y: Ints) -> Floats:
    """Given x, y is Binomial(n - x, h). So P(y <= last_y | x) gains one positive term at each step along the staircase:
    the probability of the outcome reached, times h if the step is to a new row."""
    n, factorials = design.largest_total, log_factorials(design.largest_total)
    log_other = np.logaddexp(logs[1], logs[2])
    ends = last_y - ys.start + np.arange(last_y.size)
    rows = np.zeros(ends[-1] + 1, dtype=int)
    rows[ends[:-1] + 1] = 1
    row = rows.cumsum()
    x, y = xs.start + row, ys.start + np.arange(row.size) - row
    rest = np.maximum(n - x - y, 0)
    exponents = (logs[1] - log_other) * (y + rows) + (logs[2] - log_other) * rest
    exponents += np.where(x + y <= n, factorials[n - x] - factorials[y] - factorials[rest], -np.inf)
    below = np.exp(exponents, out=exponents).cumsum(axis=1)
    return np.einsum("ij,ij->i", _pmf(n, xs, logs[0], log_other), below.take(ends, axis=1))


def _sum_outcomes(design: Design, logs: Floats, x: Ints, y: Ints) -> Floats:
    if isinstance(design, Paired):
        sizes, counts = [design.n], np.array([x, y, design.n - x - y])
    else:
        sizes, counts = list(design.largest), np.array(design.counts(x, y))
    factorials = log_factorials(max(sizes))
    ways = factorials[sizes].sum() - factorials[counts].sum(axis=0)
    return np.exp(logs[:, :, 0].T @ counts + ways).sum(axis=1)
