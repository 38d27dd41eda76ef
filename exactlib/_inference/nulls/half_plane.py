"""The largest probability of a one-sided tail over the whole of its null hypothesis, and not only on its edge.

A Barnard convex set gets likelier as p1 rises or p2 falls, so over a one-sided null it is likeliest on the edge. Nearly
every tail is convex, and each that comes here is checked. One that is not lies inside larger sets that are convex in
one direction or in both, and these bound it off the edge. The book has the argument at `proofs-half-plane`.

Everything is written for "greater". For "less", exchange x with y, and p1 with p2.
"""

import math
from functools import cache, cached_property

import numpy as np

from ..._model.conditional import Side
from ..._model.designs import Paired
from ..._model.outcomes import Tails
from ..._model.staircases import closed_across, closed_down
from ..._numerics.arrays import Ints
from ..._numerics.supremum import Bracket, promised_width
from .base import Null
from .margins import Difference, OddsRatio, PairedDifference, Ratio
from .size import size

# Tuning, for `_line_by_line`. Any values give a true bound, and these give a tight one soon.
_MOST_LINES = 12
_FIRST_STEP, _LEAST_STEP = 0.5, 0.01
_SAFETY, _MOST_SHRINKING, _MOST_GROWTH = 0.8, 0.1, 2.0


def size_on_side(
    null: Null, tail: Tails, side: Side, low: float = 0.0, high: float = 1.0, level: float | None = None
) -> Bracket:
    """Over the null's side of the edge, or its strip with the expected totals of t from ``low`` to ``high``."""
    on_edge = size(null, tail, low, high, level)
    # A two-sided null is its edge. For pairs the total's law is free of an odds ratio, and on each diagonal a wing
    # gains as the odds ratio grows.
    if side == "square" or (isinstance(null.design, Paired) and not isinstance(null, PairedDifference)):
        return on_edge
    closures = _Closures(tail, side)
    is_past_the_level = level is not None and on_edge.lower > level
    if is_past_the_level or (closures.keeps_as_x_grows and closures.keeps_as_y_falls):
        return on_edge
    is_whole = (low, high) == (0, 1)
    bound = _off_the_edge(null, closures, on_edge if is_whole and level is None else None)
    if not is_whole:
        bound = min(bound, size(null, closures.hull, low, high).upper)
    return on_edge._replace(upper=max(on_edge.upper, bound))


def _off_the_edge(null: Null, closures: "_Closures", known: Bracket | None) -> float:
    """A bound over the whole null, for a tail that is not convex. ``known`` is its size on the whole edge."""
    if isinstance(null, Ratio) and closures.lacks_only_the_origin:
        # Leaving out the table with no successes does no harm: raising p1 only makes it rarer.
        return (known or size(null, closures.tail)).upper
    if isinstance(null, Difference | Ratio | PairedDifference):
        return size(null, closures.hull).upper
    # Each other edge spans both probabilities, so it can be reached by moving either one alone.
    on_edge = known or size(null, closures.tail)
    if closures.keeps_as_x_grows or closures.keeps_as_y_falls:
        return on_edge.upper
    return _line_by_line(null, closures, on_edge)


class _Closures:
    """A tail, and the least larger sets that keep an outcome when x grows (its closure `across`), when y falls (its
    closure `down`), and when either does (its `hull`)."""

    def __init__(self, tail: Tails, side: Side) -> None:
        self.tail, self.side = tail, side
        self._design = tail.design if side == "greater" else tail.design.swapped
        self._least = tail.least_x if side == "greater" else tail.least_y
        # From one diagonal to the next, the least x of a convex set stays or grows by one.
        self._steps = np.diff(self._least)
        self.keeps_as_x_grows, self.keeps_as_y_falls = self._steps.max() <= 1, self._steps.min() >= 0

    @property
    def lacks_only_the_origin(self) -> bool:
        return bool(self.keeps_as_x_grows and self._steps[1:].min() >= 0)

    @cached_property
    def across(self) -> Tails:
        return self._set(closed_across(self._design, self._least))

    @cached_property
    def down(self) -> Tails:
        return self._set(closed_down(self._design, self._least))

    @cached_property
    def hull(self) -> Tails:
        return self._set(closed_down(self._design, closed_across(self._design, self._least)))

    def _set(self, least: Ints) -> Tails:
        empty = Tails.empty(self.tail.design)
        wings = (least, empty.least_y) if self.side == "greater" else (empty.least_x, least)
        return Tails.of(self.tail.design, *wings)

    def bound(self, null: Null, enough: float) -> float:
        """On the tail's probability on the null's side of an edge. It stops looking once that is low ``enough``.

        From any point, raising p1 alone leads to the edge, and favours `across`. Lowering p2 alone leads to a lower t,
        and favours `down`. A point that is near neither end can go to the middle, for the hull. Each of the covers
        below takes every point to the edge in one of these ways, so each gives a bound, and the least is kept.
        """
        middle = null.where_expected(0.5)
        below, above, between = (0.0, middle), (middle, 1.0), (middle, middle)
        largest = cache(lambda outcomes, scope: size(null, outcomes, *scope).upper)
        covers = (
            [(self.across, below), (self.down, above), (self.hull, between)],
            [(self.down, below), (self.across, above)],
            [(self.across, below), (self.across, above)],
            [(self.down, below), (self.down, above)],
        )
        best = 1.0
        for cover in covers:
            if best > enough and all(largest(*part) < best for part in cover):
                best = max(largest(*part) for part in cover)
        return best


def between_lines(first: float, second: float, room: float) -> float:
    """The most that a function can be between two ends at which it is ``first`` and ``second``.

    Its log lies under the chord plus room * u * (1 - u), where u runs from 0 to 1. This is that parabola's top.
    """
    drop = abs(math.log(first / second))
    return max(first, second) * math.exp(max(room - drop, 0) ** 2 / (4 * room))


def _line_by_line(null: Null, closures: _Closures, on_edge: Bracket) -> float:
    """Move a line of one odds ratio into the null, until the closures' bound beyond it is below what it has passed.

    In the log odds ratio, the log of the supremum along a line has a second derivative of at least -curvature, which
    is the largest variance of the smaller group's count. So it is bounded between any two lines.
    """
    design, inwards = null.design, -1 if closures.side == "greater" else 1
    curvature = min(design.largest) / 4
    log_ratio = math.log(null.value) if isinstance(null, OddsRatio) else 0.0
    step = _FIRST_STEP / math.sqrt(curvature)
    # Bounds on the last line, and on all between the edge and that line.
    on_line = passed = on_edge.upper
    enough = max(passed, on_edge.lower * (1 + promised_width(design.largest_total)))
    best = closures.bound(null, enough)
    for _ in range(_MOST_LINES):
        if best <= enough:
            break
        line = OddsRatio(design, math.exp(log_ratio + inwards * step))
        on_next, room = size(line, closures.tail).upper, curvature * step * step / 2
        # At 1 or more, the bound between the two lines is no higher than on them.
        ease = abs(math.log(on_line / on_next)) / room
        if ease < 1 and step > _LEAST_STEP:
            step *= max(_MOST_SHRINKING, _SAFETY * ease)
            continue
        passed = max(passed, between_lines(on_line, on_next, room))
        log_ratio, on_line, enough = log_ratio + inwards * step, on_next, max(enough, passed)
        step *= min(_MOST_GROWTH, max(1.0, _SAFETY * ease))
        best = min(best, max(passed, closures.bound(line, enough)))
    return best
