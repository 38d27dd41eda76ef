"""Conditional p-values: Fisher's, and the binomial test on the discordant pairs."""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

import numpy as np

from .._numerics.arrays import Bools, Floats, Ints
from .._numerics.binomial import UNDERFLOW, reach, rounding_allowance
from .._numerics.search import first_true
from .._numerics.supremum import Bracket
from .designs import Design
from .tails import log_outer_tail

# Which outcomes are extreme: those with a large x, with a small x, or with either.
Side = Literal["greater", "less", "square"]

# Diagonals with up to this many successes or failures are summed in integers.
_EXACT_TOTAL = 1000


def pvalue(design: Design, x: int, y: int, side: Side, mid: bool = False) -> Bracket:
    """The p-value of one outcome, of any size. With ``mid``, the outcomes that tie count by half."""
    if design.tilted or design.rarer_total(x + y) > _EXACT_TOTAL:
        return _floating_pvalue(design, x, y, side, mid)
    # The nearest float, so that a p-value of 1/20 is rejected at 0.05.
    exact = float(exact_pvalue(design, x, y, side, mid))
    return Bracket(exact, exact) if exact > UNDERFLOW else Bracket(0.0, UNDERFLOW)


def diagonal_ways(design: Design, total: int, counts: range) -> Iterator[int]:
    """The numerator of P(x | total) for each x of ``counts``."""
    assert not design.tilted, "a tilted law has no whole numbers"
    ways = design.ways(counts.start, total - counts.start) if counts else 0
    for x in counts:
        yield ways
        up, down = design.step(x, total - x)
        ways = ways * up // down


def exact_pvalue(design: Design, x: int, y: int, side: Side, mid: bool = False) -> Fraction:
    if side == "less":
        return exact_pvalue(design.swapped, y, x, "greater", mid)
    total, support = x + y, design.support(x + y)
    # These two values recur on every diagonal, so spare them the sum.
    if side == "square" and (
        len(support) == 1 or (not mid and more_probable(design, design.mode(total), x, total) == 0)
    ):
        return Fraction(1)
    if side == "greater" and design.symmetric and x - y == 1 and not mid:
        return Fraction(1, 2)
    observed = design.ways(x, y)
    if side == "greater":
        extreme, tied = sum(diagonal_ways(design, total, range(x, support.stop))), observed
    else:
        rarer = [ways for ways in diagonal_ways(design, total, support) if ways <= observed]
        extreme, tied = sum(rarer), observed * rarer.count(observed)
    return Fraction(2 * extreme - (tied if mid else 0), 2 * design.all_ways(total))


def more_probable(design: Design, x: int, other: int, total: int) -> int:
    """The sign of P(x | total) - P(other | total), exactly. Under a tilted law, what floats cannot tell is a tie."""
    if design.tilted:
        return 0
    pairs = list(zip(sorted(design.counts(x, total - x)), sorted(design.counts(other, total - other)), strict=True))
    gain = math.prod(math.perm(theirs, theirs - ours) for ours, theirs in pairs if theirs > ours)
    loss = math.prod(math.perm(ours, ours - theirs) for ours, theirs in pairs if ours > theirs)
    return (gain > loss) - (gain < loss)


def likely_terms(design: Design, total: int, rarity: float = 700) -> tuple[Ints, Floats, float]:
    """The x that hold all but 2 exp(-rarity) of a diagonal, their probabilities over the mode's, and the relative
    error of those. Multiplying outwards from the mode stays accurate where log factorials would not."""
    support, mode = design.support(total), int(design.mode(total))
    width = int(reach(design.variance(total), rarity)) + 3
    low, high = max(support.start, mode - width), min(support.stop - 1, mode + width)
    counts = np.arange(low, high + 1, dtype=np.int64)
    up, down = design.step(counts[:-1].astype(float), float(total) - counts[:-1])
    split = mode - low
    terms = np.concatenate(
        [np.cumprod((down[:split] / up[:split])[::-1])[::-1], [1.0], np.cumprod((up / down)[split:])]
    )
    return counts, terms, 4 * sys.float_info.epsilon * (terms.size + 16)


def _floating_pvalue(design: Design, x: int, y: int, side: Side, mid: bool) -> Bracket:
    total = x + y
    counts, terms, error = likely_terms(design, total)
    low, high = int(counts[0]), int(counts[-1])
    if side == "square":
        observed = terms[x - low] if low <= x <= high else 0.0
        if observed < UNDERFLOW / terms.size:
            return Bracket(0.0, 2 * UNDERFLOW)
        extremity = np.sign(observed - terms)
        for near in np.flatnonzero(np.abs(terms - observed) <= error * observed):
            extremity[near] = more_probable(design, x, low + int(near), total)
    else:
        extremity = np.sign(counts - x if side == "greater" else x - counts)
    p = float((terms[extremity > 0].sum() + terms[extremity == 0].sum() * (0.5 if mid else 1)) / terms.sum())
    return Bracket(p * (1 - error), min(1.0, p * (1 + error) + UNDERFLOW))


def log_two_sided(design: Design, x: Ints, y: Ints, mid: bool = False) -> Floats:
    """The log of the two-sided p-value, the sum over outcomes no more probable, for many outcomes."""
    total = x + y
    upper = x >= design.mode(total)
    logs = np.empty(x.size)
    logs[upper] = _log_from_wing(design, x[upper], y[upper], design.mode(total[upper]), mid)
    start = total[~upper] - design.mode(total[~upper]) + 1
    logs[~upper] = _log_from_wing(design.swapped, y[~upper], x[~upper], start, mid)
    alone = ~design.possible(x + 1, y - 1) & ~design.possible(x - 1, y + 1)
    return np.where(alone, 0.0, np.minimum(logs, 0.0))


def _log_from_wing(design: Design, x: Ints, y: Ints, wing_start: Ints, mid: bool) -> Floats:
    """The same, for outcomes on the wing x >= wing_start, along which the probability falls."""
    total, other = x + y, design.swapped
    own = design.log_conditional(x, y)
    tolerance = rounding_allowance(design.largest_total)

    def excess(index: Ints, k: Ints) -> Ints:
        """The sign of P(y = k) - P(observed)."""
        gap = other.log_conditional(k, total[index] - k) - own[index]
        signs = np.sign(gap)
        for i in np.flatnonzero(np.abs(gap) <= tolerance):
            s = int(total[index[i]])
            signs[i] = more_probable(design, s - int(k[i]), int(x[index[i]]), s)
        return signs

    def no_more_probable(index: Ints, k: Ints) -> Bools:
        return excess(index, k) <= 0

    start, stop = total - wing_start + 1, np.minimum(total, other.largest[0]) + 1
    cuts = np.clip(x, start, stop) if design.symmetric else first_true(no_more_probable, start, stop)
    found = np.flatnonzero(cuts < stop)
    logs = log_outer_tail(design, x, y)
    logs[found] = np.logaddexp(logs[found], log_outer_tail(other, cuts[found], (total - cuts)[found]))
    if mid:
        ties = np.ones(x.size)
        ties[found] += (cuts == x)[found] if design.symmetric else excess(found, cuts[found]) == 0
        logs += np.log1p(-ties / 2 * np.exp(own - logs))
    return logs
