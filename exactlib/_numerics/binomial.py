"""Binomial probabilities, and how far floating point can be trusted with them."""

import math
import sys
from functools import lru_cache

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from .arrays import Floats, Ints, Values

# Added to every upper bound: more than all that underflow can lose.
UNDERFLOW = 1e-300
_SHORT_TABLE, _TABLE_STEP = 4_096, 65_536


def rounding_allowance(n: int) -> float:
    """The relative error allowed for a probability computed from log factorials up to ``n``.

    Those are about n log n in size, and the exponent of a tiny probability is up to 750.
    """
    return 32 * sys.float_info.epsilon * (n * math.log(n + 1) + 750)


def log_factorials(n: int) -> Floats:
    """log k! for k = 0, ..., n, read-only."""
    # A search over sample sizes asks for one length after another, so lengths are rounded up to share a table.
    length = _SHORT_TABLE if n <= _SHORT_TABLE else math.ceil(n / _TABLE_STEP) * _TABLE_STEP
    return _factorial_table(length)[: n + 1]


@lru_cache(maxsize=2)
def _factorial_table(n: int) -> Floats:
    table = gammaln(np.arange(1.0, n + 2))
    table.flags.writeable = False
    return table


def log_choose(n: int) -> Floats:
    """log C(n, k) for k = 0, ..., n."""
    factorials = log_factorials(n)
    return factorials[n] - factorials - factorials[::-1]


def log_pmf(k: Values, n: Values, p: Values) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1) + xlogy(k, p) + xlog1py(n - k, -p)


def pmf(n: int, p: Values) -> Floats:
    """Binomial(k; n, p), with k = 0, ..., n along a new last axis."""
    return np.exp(log_pmf(np.arange(n + 1), n, np.asarray(p, dtype=float)[..., None]))


def reach(variance: Values, rarity: float) -> Values:
    """A sum of independent Bernoulli trials strays this far above its mean, or as far below, with probability at
    most exp(-rarity) each (Bernstein's inequality). Throughout the engine, a rarity says how much may be left out.

    A hypergeometric count, at any odds ratio, is distributed as such a sum: its generating polynomial has real roots.
    """
    third = rarity / 3
    return third + np.sqrt(third * third + 2 * rarity * variance)


def likely_counts(n: int, p: float) -> Ints:
    """The counts of Binomial(n, p) that hold all but 1e-17 of its probability."""
    width = reach(n * p * (1 - p), 40)
    return np.arange(max(0, math.floor(n * p - width)), min(n, math.ceil(n * p + width)) + 1)
