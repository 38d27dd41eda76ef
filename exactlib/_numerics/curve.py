"""The null power curve: the probability of a set of outcomes as a function of the nuisance parameter."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from .arrays import Floats, Values
from .binomial import log_choose, reach, rounding_allowance

# Terms summed in one NumPy call: enough to hide its overhead, few enough to stay in the processor's cache.
_CHUNK = 40_000
# Up to this many, it is quicker to sum every term than to pick windows.
_DENSE = 10_000
# With 32-bit addresses NumPy refuses a larger view, though it would take no memory.
_MOST_BYTES = np.iinfo(np.intp).max
# A search stops where this many successes (or failures) are expected. From there to the end, a curve can rise by this
# fraction at most (`proofs-chord`).
END = 1e-12


class Totals:
    """The total S ~ Binomial(n, t) as an exponential family in eta = logit t.

    P(S = s) = exp(log_mass[s] + s * eta - normaliser(eta)).
    """

    def __init__(self, n: int) -> None:
        self.n = n

    @cached_property
    def log_mass(self) -> Floats:
        return log_choose(self.n)

    def normaliser(self, eta: Floats) -> Floats:
        return self.n * np.logaddexp(0, eta)

    def mean(self, eta: Values) -> Values:
        return self.n * expit(eta)

    def natural(self, successes: Floats, failures: Floats) -> Floats:
        """The eta at which these are the expected counts. Both are given, as either may be tiny."""
        return np.log(successes / failures)


class TiltedTotals(Totals):
    """The total of n trials, of which the first ``tilted`` have ``odds_ratio`` times the odds of the rest."""

    def __init__(self, n: int, tilted: int, odds_ratio: float) -> None:
        super().__init__(n)
        self.tilted, self.odds_ratio = tilted, odds_ratio
        self.shift = np.log(odds_ratio) if isinstance(odds_ratio, np.ndarray) else math.log(odds_ratio)

    def normaliser(self, eta: Floats) -> Floats:
        return self.tilted * np.logaddexp(0, eta + self.shift) + (self.n - self.tilted) * np.logaddexp(0, eta)

    def mean(self, eta: Values) -> Values:
        return self.tilted * expit(eta + self.shift) + (self.n - self.tilted) * expit(eta)

    def natural(self, successes: Floats, failures: Floats) -> Floats:
        # The odds solve a quadratic; take the form of its root that does not cancel.
        fewer = successes <= failures
        first = np.where(fewer, self.tilted - successes, failures - (self.n - self.tilted))
        second = np.where(fewer, self.n - self.tilted - successes, failures - self.tilted)
        linear = first * self.odds_ratio + second
        root = np.abs(linear) + np.sqrt(linear**2 + 4 * self.odds_ratio * successes * failures)
        return np.log(np.where(linear > 0, 2 * successes / root, root / (2 * self.odds_ratio * failures)))


class Mixture(ABC):
    """pi(t) = sum over s of w_s P(S = s), for some weights in [0, 1] that are free of t. They need not be known."""

    totals: Totals
    # Standard deviations between the points that a search starts from.
    spacing = 0.5

    @property
    def ceiling(self) -> float:
        """A number that no weight exceeds."""
        return 1.0

    @property
    @abstractmethod
    def is_mirrored(self) -> bool:
        """Whether pi(t) = pi(1 - t)."""

    @abstractmethod
    def __call__(self, t: Values) -> Floats: ...

    def at_end(self, t: float) -> float:
        """pi(0) or pi(1)."""
        return float(self(t))

    @abstractmethod
    def log_scale(self, first: float, last: float) -> float:
        """The log of a number that the supremum over this range of eta reaches, and does not dwarf."""

    @abstractmethod
    def partial_sums(self, eta: Floats, rarity: float, log_unit: float = 0.0) -> Floats:
        """pi at each eta, in units of exp(log_unit), but for outcomes of probability 2 exp(-rarity) at most."""


@dataclass(frozen=True)
class Curve(Mixture):
    """A mixture whose weights are known."""

    weights: Floats
    totals: Totals

    @cached_property
    def ceiling(self) -> float:
        return float(self.weights.max())

    @property
    def is_mirrored(self) -> bool:
        if isinstance(self.totals, TiltedTotals):
            return False
        # Rounding does not accumulate evenly, so mirror images agree within a fraction of the allowance only.
        slack = self.weights * rounding_allowance(self.totals.n) / 4
        return bool((abs(self.weights - self.weights[::-1]) <= slack).all())

    def at_end(self, t: float) -> float:
        return float(self.weights[-1 if t else 0])

    def log_scale(self, first: float, last: float) -> float:
        """The largest single term, which is at least 1 / (n + 1) of the supremum."""
        s = np.arange(self.totals.n + 1.0)
        eta = np.minimum(np.maximum(self.totals.natural(s + END, s[::-1] + END), first), last)
        return float((self.log_terms + s * eta - self.totals.normaliser(eta)).max())

    @cached_property
    def log_terms(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(self.weights) + self.totals.log_mass

    def __call__(self, t: Values) -> Floats:
        t = np.asarray(t, dtype=float)
        values = np.where(t <= 0, self.weights[0], self.weights[-1])
        inside = (t > 0) & (t < 1)
        if inside.any():
            values[inside] = self.partial_sums(logit(t[inside]), rarity=700)
        return np.minimum(values, 1.0)

    def partial_sums(self, eta: Floats, rarity: float, log_unit: float = 0.0) -> Floats:
        n = self.totals.n
        offsets = self.totals.normaliser(eta) + log_unit
        if eta.size * n <= _DENSE:
            return _sum_exp(eta[:, None] * np.arange(n + 1.0) + self.log_terms - offsets[:, None])
        mean = self.totals.mean(eta)
        halves = reach(mean * np.abs(n - mean) / n, rarity).astype(int) + 2
        rows = max(1, _CHUNK // min(n + 1, 2 * int(halves.max()) + 1))
        sums = np.empty(eta.size)
        stride = self.log_terms.strides[0]
        for begin in range(0, eta.size, rows):
            chunk = slice(begin, begin + rows)
            half = int(halves[chunk].max())
            width = min(n + 1, 2 * half + 1)
            starts = np.minimum(np.maximum(mean[chunk].astype(int) - half, 0), n + 1 - width)
            if (n + 2 - width) * width * stride <= _MOST_BYTES:
                exponents = np.ndarray((n + 2 - width, width), float, self.log_terms, strides=(stride, stride))[starts]
            else:
                exponents = np.array([self.log_terms[start : start + width] for start in starts])
            exponents += eta[chunk, None] * np.arange(float(width))
            exponents += (eta[chunk] * starts - offsets[chunk])[:, None]
            sums[chunk] = _sum_exp(exponents)
        return sums


def _sum_exp(exponents: Floats) -> Floats:
    return np.exp(exponents, out=exponents).sum(axis=1)
