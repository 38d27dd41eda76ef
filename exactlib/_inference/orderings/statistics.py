"""Test statistics for the hypothesis of no effect. Each has the sign of p1 - p2.

Most are the signed root of a ratio of integer polynomials in the counts. Those are written once, and run on floats to
sort and on Python integers to settle ties.
"""

from typing import NamedTuple

import numpy as np

from ..._model.designs import Independent, Paired
from ..._numerics.arrays import Floats, Values


class Root(NamedTuple):
    """The statistic difference * sqrt(scale / variance), where only ``scale`` may be fractional."""

    difference: Values
    variance: Values
    scale: float = 1.0

    def value(self) -> Floats:
        """0 / 0 is 0, and anything else over 0 is infinite. Equal ratios give equal floats."""
        square = self.difference * np.abs(self.difference)
        with np.errstate(divide="ignore"):
            ratio = square / (self.variance + (square == 0))
        return np.copysign(np.sqrt(np.abs(ratio) * self.scale), ratio)


def _towards_zero(value: Values, amount: int) -> Values:
    return np.maximum(value - amount, 0) + np.minimum(value + amount, 0)


def pooled(design: Independent, x: Values, y: Values) -> Root:
    n1, n2, total = design.n1, design.n2, x + y
    return Root(x * n2 - y * n1, total * (n1 + n2 - total), (n1 + n2) / (n1 * n2))


def miettinen_nurminen(design: Independent, x: Values, y: Values) -> Root:
    z = pooled(design, x, y)
    return z._replace(scale=z.scale * (1 - 1 / design.largest_total))


def unpooled(design: Independent, x: Values, y: Values) -> Root:
    n1, n2 = design.n1, design.n2
    return Root(x * n2 - y * n1, x * (n1 - x) * n2**3 + y * (n2 - y) * n1**3, n1 * n2)


def difference(design: Independent, x: Values, y: Values) -> Root:
    n1, n2 = design.n1, design.n2
    return Root(x * n2 - y * n1, 1, 1 / (n1 * n2) ** 2)


def yates(design: Independent, x: Values, y: Values) -> Root:
    z = pooled(design, x, y)
    return Root(_towards_zero(2 * z.difference, design.largest_total), z.variance, z.scale / 4)


def pirie_hamdan(design: Independent, x: Values, y: Values) -> Root:
    z = pooled(design, x, y)
    return Root(_towards_zero(4 * z.difference, design.largest_total), z.variance, z.scale / 16)


def mcnemar(design: Paired, x: Values, y: Values) -> Root:
    return Root(x - y, x + y)


def mcnemar_corrected(design: Paired, x: Values, y: Values) -> Root:
    return Root(_towards_zero(x - y, 1), x + y)


def log_ratio(design: Independent, x: Floats, y: Floats, *, odds: bool, pool: bool) -> Floats:
    """The log risk or odds ratio over its standard error, with 1/2 added to every cell if one is empty.

    A table with no successes, or no failures, says nothing about the ratio: its statistic is 0.
    """
    has_empty_cell = ((x == 0) | (x == design.n1)) | ((y == 0) | (y == design.n2))
    # Without the halves, a column of x and a row of y stay small for longer.
    half = 0.5 * has_empty_cell if has_empty_cell.any() else 0.0
    a, b, c, d = (cell + half for cell in design.counts(x, y))
    n1, n2 = a + b, c + d
    n = n1 + n2
    if odds:
        estimate = np.log(a * d / (b * c))
        variance = n * n * n / ((a + c) * (b + d) * n1 * n2) if pool else 1 / a + 1 / b + 1 / c + 1 / d
    else:
        estimate = np.log(a * n2 / (c * n1))
        variance = (b + d) / (a + c) * (1 / n1 + 1 / n2) if pool else b / (a * n1) + d / (c * n2)
    return np.where((x + y == 0) | (x + y == design.largest_total), 0.0, estimate / np.sqrt(variance))
