"""Estimated p-values: the tail probability at the maximum likelihood estimate of the nuisance parameter."""

import math
from collections.abc import Callable

import numpy as np

from ..._model.conditional import Side
from ..._model.designs import Design
from ..._numerics.arrays import Floats
from ..._numerics.binomial import UNDERFLOW, pmf
from .scores import ByTable, Ordering


def estimated_pvalues(ordering: Ordering, wanted: slice = slice(None)) -> Floats:
    """The estimated p-value of every outcome, indexed [x, y], from one sort.

    Impossible outcomes get 1, and those whose total is not ``wanted`` get 0.
    """
    design, n = ordering.design, ordering.design.largest_total
    x, y = design.outcomes()
    keys = -ordering.score(x, y)
    order = np.argsort(keys, kind="stable")
    x, y, keys = x[order], y[order], keys[order]
    # Tied outcomes have the same float, and share the sum up to the last of them.
    last_tie = np.searchsorted(keys, keys, side="right") - 1
    totals, given_total = x + y, np.exp(design.log_conditional(x, y))
    by_total = np.split(np.argsort(totals, kind="stable"), np.cumsum(np.bincount(totals))[:-1])
    pvalues = np.ones((design.largest[0] + 1, design.largest[1] + 1))
    pvalues[x, y] = 0.0
    for own, chances in zip(by_total[wanted], pmf(n, np.arange(n + 1)[wanted] / n), strict=True):
        sums = np.cumsum(chances[totals] * given_total)
        pvalues[x[own], y[own]] = sums[last_tie[own]] / sums[-1]
    return pvalues


class ByEstimate(ByTable):
    """Lloyd's ordering, by the estimated p-value of another ordering."""

    def __init__(self, base: Callable[[Design, Side], Ordering], design: Design, side: Side) -> None:
        super().__init__(design, side)
        self.pvalues = estimated_pvalues(base(design, side))
        self.scores = -np.log(np.maximum(self.pvalues, UNDERFLOW))

    def statistic(self, x: int, y: int) -> float:
        return float(self.pvalues[x, y])

    def nominal_score(self, level: float) -> float:
        return -math.log(level)
