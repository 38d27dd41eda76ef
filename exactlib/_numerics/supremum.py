"""The certified supremum of a null power curve, by branch and bound.

In eta = logit t, log pi = A(eta) - B(eta), where A is a log-sum-exp and so convex. On an interval the chord of A lies
above A, and chord - B has its maximum in closed form. That bound tightens as the square of the interval's width.
The book derives it at `size-chord`, and shows at `proofs-chord` that it holds along every edge.

The proof is in `chord_bounds`, `_search` and `_widened`. `first_grid` and `pieces_needed` only say where to look.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from .arrays import Bools, Floats, Ints
from .binomial import UNDERFLOW, rounding_allowance
from .curve import END, Mixture, Totals

# The most that the terms left out of a sum can add, as a fraction of the supremum.
_OMITTED_OF_SUPREMUM = 1e-12


class Bracket(NamedTuple):
    """Bounds on a probability, and the nuisance value at which it was found, if any."""

    lower: float
    upper: float
    at: float | None = None


def promised_width(n: int) -> float:
    """The most relative width of a bracket on the supremum of one curve, of degree ``n``."""
    return 1e-8 if n <= 10_000 else 1e-6


def rounded_up(bound: float, n: int) -> float:
    """An upper bound on a probability, rounded up by under a twentieth of the promised width, and past any underflow.

    Nested tails often share their supremum, as what one adds is far from the peak. They then share this bound too,
    which rounding error would otherwise put out of order.
    """
    fraction, exponent = math.frexp(bound)
    bits = math.ceil(math.log2(40 / promised_width(n)))
    return min(1.0, math.ldexp(math.ceil(math.ldexp(fraction, bits)), exponent - bits) + UNDERFLOW)


def supremum(curve: Mixture, low: float = 0.0, high: float = 1.0, level: float | None = None) -> Bracket:
    """Bound the largest value of ``curve`` on [low, high].

    With a ``level``, stop once it is plain on which side of it the bracket of a full search would lie.
    """
    if level is not None:
        safe = level * (1 - 2 * promised_width(curve.totals.n))
        rough = _search(curve, low, high, below=safe, above=level)
        if rough.lower > level or rough.upper <= level * (1 - promised_width(curve.totals.n)):
            return rough
    return _search(curve, low, high, below=0.0, above=math.inf)


def _search(curve: Mixture, low: float, high: float, below: float, above: float) -> Bracket:
    """Leave alone the intervals bounded by ``below``, and return on meeting a value past ``above``."""
    totals, ceiling = curve.totals, curve.ceiling
    allowance = rounding_allowance(totals.n)
    if (low, high) == (0, 1) and curve.is_mirrored:
        high = 0.5
    ends = [(curve.at_end(t), t) for t in (0.0, 1.0) if low <= t <= high]
    end_value, end = max(ends, default=(0.0, low), key=lambda pair: pair[0])
    if end_value >= ceiling or (ends and low == high):
        return _widened(end_value, end_value, end, totals.n)

    eta = first_grid(totals, logit(low), logit(high), curve.spacing)
    # Sums are in units of exp(unit), which is near the supremum. What they leave out is added back.
    unit = max(curve.log_scale(eta[0], eta[-1]), math.log(UNDERFLOW))
    rarity = math.log(2 * max(ceiling, UNDERFLOW) / _OMITTED_OF_SUPREMUM) - unit

    def log_values(points: Floats) -> Floats:
        return np.log(curve.partial_sums(points, rarity, unit) + _OMITTED_OF_SUPREMUM) + unit

    # The search may use this much of the promised width. The rest is for `_widened`.
    tolerance = 0.95 * promised_width(totals.n) - 2 * allowance
    floor = math.log(below) if below > 0 else -math.inf
    stop = math.log(above) + 4 * allowance if above > 0 else -math.inf
    values = log_values(eta)
    joined = np.ones(eta.size - 1, dtype=bool)
    # All are logs: `best` is the largest value seen, and `proven` is a bound on every interval that is settled.
    best, best_eta, proven = -math.inf, 0.0, math.log(UNDERFLOW)
    while True:
        peak = values.argmax()
        if values[peak] > best:
            best, best_eta = float(values[peak]), float(eta[peak])
        if best > stop:
            proven = math.log(ceiling)
            break
        target = max(best + tolerance, floor, math.log(UNDERFLOW))
        bounds = np.minimum(chord_bounds(totals, eta, values, joined), math.log(ceiling))
        unsettled = bounds > target
        proven = max(proven, float(bounds.max(where=~unsettled, initial=best)))
        if not unsettled.any():
            # Report the target, which depends on the peak alone, so that tails with one peak get one bound.
            proven = max(proven, min(best + tolerance, math.log(ceiling)))
            break
        left = np.flatnonzero(joined)[unsettled]
        pieces = pieces_needed(totals, bounds[unsettled], np.maximum(values[left], values[left + 1]), target)
        eta, values, joined, new = subdivide(eta, values, left, pieces)
        values[new] = log_values(eta[new])

    lower = max(math.exp(best) - _OMITTED_OF_SUPREMUM * math.exp(unit), 0.0)
    if ends and end_value >= lower * (1 - allowance):
        return _widened(max(lower, end_value), max(math.exp(proven), end_value), end, totals.n)
    return _widened(lower, math.exp(proven), min(max(float(expit(best_eta)), low), high), totals.n)


def _widened(lower: float, upper: float, at: float, n: int) -> Bracket:
    allowance = rounding_allowance(n)
    return Bracket(lower * (1 - allowance), rounded_up(upper * (1 + allowance + 2 * END), n), at)


def first_grid(totals: Totals, first: float, last: float, spacing: float, least: int = 3) -> Floats:
    """Points of eta even in arcsin sqrt(t), which puts them ``spacing`` standard deviations apart."""
    n = totals.n
    start, stop = (math.asin(math.sqrt(min(mean / n, 1.0))) for mean in totals.mean(np.array([first, last])))
    count = int((stop - start) * (2 * math.sqrt(n) / spacing + 24)) + least
    angles = start + np.arange(count) * ((stop - start) / (count - 1))
    eta = totals.natural(np.maximum(n * np.sin(angles) ** 2, END), np.maximum(n * np.cos(angles) ** 2, END))
    eta = np.minimum(np.maximum(eta, first), last)
    if first > -math.inf:
        eta[0] = first
    if last < math.inf:
        eta[-1] = last
    return eta


def pieces_needed(totals: Totals, bounds: Floats, tops: Floats, target: float) -> Ints:
    """Into how many pieces to cut intervals whose higher ends are at ``tops``, for their bounds to reach ``target``."""
    most = 32 if totals.n <= 100 else 12 if totals.n <= 4000 else 3
    return np.minimum(1.2 * np.sqrt((bounds - tops) / (target - tops)) + 1, most).astype(int)


def chord_bounds(totals: Totals, eta: Floats, values: Floats, joined: Bools) -> Floats:
    """An upper bound on log pi between each point that ``joined`` marks and the next."""
    convex = values + totals.normaliser(eta)
    left, right, start = eta[:-1][joined], eta[1:][joined], convex[:-1][joined]
    slope = (convex[1:][joined] - start) / np.maximum(right - left, 1e-200)
    peak = totals.natural(np.maximum(slope, 1e-50), np.maximum(totals.n - slope, 1e-50))
    peak = np.minimum(np.maximum(peak, left), right)
    return start + slope * (peak - left) - totals.normaliser(peak)


def subdivide(eta: Floats, values: Floats, left: Ints, pieces: Ints) -> tuple[Floats, Floats, Bools, Bools]:
    """Cut the interval after each point in ``left``. Also says which points adjoin the next, and which are new."""
    last = np.cumsum(pieces + 1) - 1
    first = last - pieces
    owner = np.repeat(np.arange(left.size), pieces + 1)
    step = (eta[left + 1] - eta[left]) / pieces
    points = eta[left][owner] + (np.arange(owner.size) - first[owner]) * step[owner]
    points[last] = eta[left + 1]
    known = np.empty(owner.size)
    known[first], known[last] = values[left], values[left + 1]
    new = np.ones(owner.size, dtype=bool)
    new[last] = False
    joined = new[:-1].copy()
    new[first] = False
    return points, known, joined, new
