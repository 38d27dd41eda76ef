"""Sets of outcomes: the tail behind a p-value, or a rejection region."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from .._numerics.arrays import Bools, Floats, Ints, Values
from .._numerics.binomial import reach
from .conditional import diagonal_ways
from .designs import Design
from .staircases import Staircase
from .tails import boundary_tails

# Tuning: this many outcomes are quick to list at once. Up to so many likely ones, a probability is their plain sum.
_FEW = 20_000


class Outcomes(ABC):
    design: Design

    @abstractmethod
    def contains(self, x: Ints, y: Ints) -> Bools: ...

    def weights(self) -> Floats:
        """The probability of the set given each total, when there is no effect."""
        x, y = np.nonzero(self.mask())
        sums = np.bincount(x + y, np.exp(self.design.log_conditional(x, y)), self.design.largest_total + 1)
        return np.minimum(sums, 1.0)

    @abstractmethod
    def staircases(self) -> list[Staircase]:
        """Parts with no outcome in common, whose probabilities are quick to sum."""

    @property
    @abstractmethod
    def is_empty(self) -> bool: ...

    def __or__(self, other: "Outcomes") -> "Outcomes":
        return Marked(self.design, self.mask() | other.mask())

    def __and__(self, other: "Outcomes") -> "Outcomes":
        return Marked(self.design, self.mask() & other.mask())

    def listed(self) -> "Outcomes":
        """The same set, in a form that is quick to use often, and can be pickled."""
        return self

    def mask(self) -> Bools:
        """Membership, indexed [x, y]."""
        rows, columns = (largest + 1 for largest in self.design.largest)
        mask = np.empty((rows, columns), dtype=bool)
        step = max(16, _FEW // columns)
        for begin in range(0, rows, step):
            x = np.arange(begin, min(begin + step, rows))[:, None]
            mask[begin : begin + step] = self.contains(x, np.arange(columns))
        return mask

    def probability(self, first: float, second: float) -> float:
        """The probability of the set at (p1, p2), or (p10, p01)."""
        x, y, probabilities = self.design.likely(first, second)
        return min(1.0, float(probabilities.sum(where=self.contains(x, y))))


@dataclass(frozen=True, eq=False)
class Marked(Outcomes):
    """Any set, by a mark on each outcome."""

    design: Design
    marks: Bools

    def contains(self, x: Ints, y: Ints) -> Bools:
        return self.marks[x, y]

    @property
    def is_empty(self) -> bool:
        return not self.marks.any()

    def staircases(self) -> list[Staircase]:
        return [Staircase.of_marks(self.design, self.marks)]


@dataclass(frozen=True, eq=False)
class Described(Outcomes):
    """Any set of two groups' outcomes, by a rule. Its probability needs the rule only where outcomes are likely."""

    design: Design
    holds: Callable[[Ints, Ints], Bools]

    def contains(self, x: Ints, y: Ints) -> Bools:
        return self.holds(x, y)

    def __or__(self, other: Outcomes) -> Outcomes:
        return Described(self.design, lambda x, y: self.contains(x, y) | other.contains(x, y))

    def __and__(self, other: Outcomes) -> Outcomes:
        return Described(self.design, lambda x, y: self.contains(x, y) & other.contains(x, y))

    def listed(self) -> Outcomes:
        return Marked(self.design, self.mask())

    @property
    def is_empty(self) -> bool:
        return self.listed().is_empty

    def staircases(self) -> list[Staircase]:
        return self.listed().staircases()


class _Large(Outcomes):
    """A set that is kept in O(N) memory, and so must be summed without listing its outcomes."""

    def probability(self, first: float, second: float) -> float:
        n1, n2 = self.design.largest
        widths = (min(n, 2 * reach(n * p * (1 - p), 40)) for n, p in ((n1, first), (n2, second)))
        if math.prod(widths) <= _FEW:
            return super().probability(first, second)
        cells = self.design.cells_at(np.array([first]), np.array([second]))
        return min(1.0, sum((float(part.chance(cells, 40)[0]) for part in self.staircases()), 0.0))


@dataclass(frozen=True, eq=False)
class Tails(_Large):
    """A set that takes the two ends of each diagonal: x >= least_x[s], and y >= least_y[s].

    The ends of large x make one wing, and those of large y the other. This takes O(N) memory where a mask takes
    O(N^2). ``cuts`` has both arrays in a row, so that one search can find all 2 (N + 1) ends at once.
    """

    design: Design
    cuts: Ints

    @classmethod
    def empty(cls, design: Design) -> "Tails":
        totals = np.arange(design.largest_total + 1)
        return cls(design, np.minimum(totals, np.array(design.largest)[:, None]).ravel() + 1)

    @classmethod
    def of(cls, design: Design, least_x: Ints, least_y: Ints) -> "Tails":
        return cls(design, np.concatenate([least_x, least_y]))

    @property
    def least_x(self) -> Ints:
        return self.cuts[: self.cuts.size // 2]

    @property
    def least_y(self) -> Ints:
        return self.cuts[self.cuts.size // 2 :]

    @property
    def is_empty(self) -> bool:
        return not any(self.sides)

    def __or__(self, other: Outcomes) -> Outcomes:
        if isinstance(other, Tails):
            return Tails(self.design, np.minimum(self.cuts, other.cuts))
        return super().__or__(other)

    def __and__(self, other: Outcomes) -> Outcomes:
        if isinstance(other, Tails) and not self.sides[1] and not other.sides[0]:
            return Band(self.design, self, other)
        return super().__and__(other)

    @cached_property
    def sides(self) -> list[bool]:
        """Whether the set has outcomes on the wing of large x, and on that of large y."""
        past = Tails.empty(self.design)
        return [bool((self.least_x < past.least_x).any()), bool((self.least_y < past.least_y).any())]

    @property
    def swapped(self) -> "Tails":
        return Tails.of(self.design.swapped, self.least_y, self.least_x)

    def staircases(self) -> list[Staircase]:
        return self._staircases

    @cached_property
    def _staircases(self) -> list[Staircase]:
        first, second = self.least_x, self.least_y
        parts = [Staircase.of_wings(self.design, first)] if self.sides[0] else []
        if self.sides[1]:
            apart = np.maximum(second, np.arange(1, first.size + 1) - first)
            parts.append(Staircase.of_wings(self.design.swapped, apart, swapped=True))
        return parts

    def contains(self, x: Ints, y: Ints) -> Bools:
        # Totals that pairs cannot reach get cuts that no count reaches.
        cuts = np.full((2, sum(self.design.largest) + 1), sum(self.design.largest) + 1)
        cuts[:, : self.design.largest_total + 1] = self.least_x, self.least_y
        total = x + y
        return (x >= cuts[0][total]) | (y >= cuts[1][total])

    def weights(self) -> Floats:
        design = self.design
        first, second = self.least_x, self.least_y
        used = self.sides
        weights = boundary_tails(design, first) if used[0] else np.zeros(first.size)
        if design.symmetric and (first == second).all():
            weights *= 2
        elif (second == design.mirrored_cuts(first)).all():
            # Two unequal groups: exchanging success and failure carries one side onto the other.
            weights = weights + weights[::-1]
        elif used[1]:
            weights += boundary_tails(design.swapped, second)
        weights[first + second <= np.arange(1, first.size + 1)] = 1.0
        return np.minimum(weights, 1.0)

    def exact_weights(self) -> list[Fraction]:
        weights = []
        for total, (first, second) in enumerate(zip(self.least_x.tolist(), self.least_y.tolist(), strict=True)):
            support = self.design.support(total)
            diagonal = zip(support, diagonal_ways(self.design, total, support), strict=True)
            inside = sum(ways for x, ways in diagonal if x >= first or total - x >= second)
            weights.append(Fraction(inside, self.design.all_ways(total)))
        return weights


@dataclass(frozen=True, eq=False)
class Band(_Large):
    """The middle of each diagonal: the outcomes that are in a set of large x and in one of large y."""

    design: Design
    greater: Tails
    less: Tails

    def contains(self, x: Ints, y: Ints) -> Bools:
        return self.greater.contains(x, y) & self.less.contains(x, y)

    @cached_property
    def _ends(self) -> tuple[Ints, Ints]:
        """On each diagonal, the first x of the band, and the first past it."""
        start, second = self.greater.least_x, self.less.least_y
        return start, np.maximum(start, np.arange(1, start.size + 1) - second)

    @property
    def is_empty(self) -> bool:
        return bool(np.equal(*self._ends).all())

    def staircases(self) -> list[Staircase]:
        return self._staircases

    @cached_property
    def _staircases(self) -> list[Staircase]:
        start, stop = (Staircase.of_wings(self.design, cuts) for cuts in self._ends)
        return [] if self.is_empty else [start.without(stop)]


def on_ends(design: Design, ends: Values, counts: Values) -> tuple[Ints, Ints]:
    """The outcomes (x, y) at which the given ends, numbered as in `Tails.cuts`, have the given counts."""
    second = ends > design.largest_total
    total = np.where(second, ends - (design.largest_total + 1), ends)
    x = np.where(second, total - counts, counts)
    return x, total - x
