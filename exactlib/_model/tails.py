"""Tails of the conditional law for many totals at once, in floating point, without building the sample space.

Every bound allows for a relative error of `rounding_allowance` in these. A sum of positive terms keeps to that, and a
recurrence that subtracts does so only while little cancels: see `_CANCELLATION`. The other constants are tuning.
"""

import math

import numpy as np

from .._numerics.arrays import Bools, Floats, Ints
from .designs import Design

# Larger arrays are mapped afresh by the allocator on each call, which costs more than their arithmetic.
_CHUNK = 12_000
# A sum of more terms than this is worth shortening.
_LONG = 200
# A weight from the recurrence is kept only if the terms behind it add up to no more than this multiple of it.
_CANCELLATION = 4


def log_outer_tail(design: Design, x: Ints, y: Ints) -> Floats:
    """log P(X >= x | total) for possible outcomes at or past the mode, where the terms only fall."""
    return design.log_conditional(x, y) + np.log(outer_sums(design, x, y))


def outer_sums(design: Design, x: Ints, y: Ints) -> Floats:
    """P(X >= x | total) / P(x | total) for the same outcomes."""
    sums = np.ones(x.size)
    lengths = (6 * np.sqrt(design.variance(x + y))).astype(int) + 6
    if lengths.max(initial=0) > _LONG:
        # Far out, it is the first ratio that says how soon the terms are spent.
        up, down = design.step(x.astype(float), y.astype(float))
        lengths = np.minimum(lengths, 40 / np.maximum(1 - up / down, 1e-6) + 6).astype(int)
    rows = max(1, _CHUNK // int(lengths.max(initial=1)))
    for begin in range(0, x.size, rows):
        index = np.arange(begin, min(begin + rows, x.size))
        steps = np.arange(float(lengths[index].max()))[:, None]
        term = np.ones(index.size)
        while index.size:
            up, down = design.step(x[index] + steps, y[index] - steps)
            terms = np.cumprod(up / down, axis=0)
            sums[index] += term * terms.sum(axis=0)
            term = term * terms[-1]
            going = term > 1e-17
            index, term, steps = index[going], term[going], steps + steps.size
    return sums


def log_smaller_tail(design: Design, x: Ints, y: Ints) -> tuple[Floats, Bools]:
    """log P(X >= x | total) where x is past the mode, which the second array marks; elsewhere log P(X < x | total)."""
    past = x > design.mode(x + y)
    logs = np.full(x.size, -np.inf)
    for side, law, first, second in ((past, design, x, y), (~past, design.swapped, y + 1, x - 1)):
        chosen = side & law.possible(first, second)
        if chosen.any():
            logs[chosen] = log_outer_tail(law, first[chosen], second[chosen])
    return logs, past


def upper_tail(design: Design, x: Ints, y: Ints) -> Floats:
    """P(X >= x | total); x may lie outside the support."""
    logs, past = log_smaller_tail(design, x, y)
    return np.where(past, np.exp(logs), -np.expm1(logs))


def boundary_tails(design: Design, cuts: Ints) -> Floats:
    """P(X >= cuts[s] | s) for every total s.

    From one total to the next, a cut that stays or moves by one changes its tail by a single term. So only one tail
    in each block is summed in full, besides those where the recurrence would cancel.
    """
    assert not design.tilted, "the recurrence holds only with no effect"
    n = design.largest_total
    s = np.arange(n + 1)
    if n < 500:
        return upper_tail(design, cuts, s - cuts)
    block = min(128, max(4, int(math.sqrt(design.variance(n // 2)) / 2)))
    x = cuts[1:] - 1
    y = s[:-1] - x
    inside = design.possible(x, y)
    moves = np.diff(cuts)
    changes = np.zeros(n + 1 + block)
    x, y = x[inside], y[inside]
    changes[1 : n + 1][inside] = np.exp(design.log_conditional(x, y)) * (design.next_is_first(x, y) - moves[inside])
    changes[1 : n + 1][(moves < 0) | (moves > 1)] = np.nan
    del x, y, moves
    tails, starts = np.empty(changes.size), s[::block]
    # Where the recurrence cancels, as it does far out in the tail, it is run again over shorter blocks.
    while starts.size:
        again = []
        for begin in range(0, starts.size, _CHUNK):
            first = starts[begin : begin + _CHUNK]
            index = first[:, None] + np.arange(block)
            steps = changes[index]
            steps[:, 0] = upper_tail(design, cuts[first], first - cuts[first])
            tails[index] = sums = steps.cumsum(axis=1)
            again.append(index[~(np.abs(steps).cumsum(axis=1) <= _CANCELLATION * sums) & (index <= n)])
        block, starts = block // 4 if block >= 16 else 1, np.concatenate(again)
        starts = np.unique(starts // block) * block if block > 1 else starts
    return tails[: n + 1]
