"""The certified supremum of a null power curve over all of [0, 1], from one fixed grid.

Write t = sin(u)^2. A curve of degree N with weights of at least 0 cannot bend faster in u than N allows, relative to
its own supremum. So on a grid of a suitable step its best value is nearly the supremum, and twelve neighbouring values
fix it between them. Interpolating twice, each time on a grid 32 times finer, closes the bracket with no search. The
book derives the two bounds, `_loss` and `_INTERPOLATION`, at `proofs-grid`. Nothing here is tuning.
"""

import math
from functools import cache

import numpy as np

from .arrays import Floats
from .binomial import UNDERFLOW, rounding_allowance
from .curve import Totals
from .supremum import Bracket, rounded_up

# The largest degree whose coefficients, about 2^N, and powers of the tangent stay within floating point.
LARGEST_DEGREE = 512
# A degree N needs sqrt(512 N) cells on [0, pi/2], which makes N h^2 at most 512 (pi/1024)^2 for the step h.
_CELLS_SQUARED_PER_DEGREE = 512
# At that step, the most that interpolating through the nodes -5, ..., 6 can err by, relative to the supremum.
_INTERPOLATION = 1.83e-10
_BEFORE, _AFTER, _FINER = 5, 6, 32
_NODES = np.arange(_BEFORE + 1 + _AFTER)
# For `Basis`. Up to this degree, the chances within a run rise by a factor of 1e78 at most. So raising the first to
# exp(_LEAST_LOG), which avoids slow arithmetic, adds under 1e-200 of the supremum to a value.
LARGEST_DEGREE_OF_A_BASIS = 4_000
_RUN, _LEAST_LOG = 32, -660.0


def cells_for(degree: int) -> int:
    """An even number of cells on [0, pi/2]; for a small degree, one that divides the table's."""
    if degree <= LARGEST_DEGREE:
        return 128 if degree <= 32 else 256 if degree <= 128 else 512
    return 2 * math.ceil(math.sqrt(_CELLS_SQUARED_PER_DEGREE * degree) / 2)


@cache
def _tangent_powers(cells: int) -> tuple[Floats, Floats]:
    """tan(u)^(2s), indexed [s, point], and log cos(u)^2, for the points of the first half."""
    angles = np.arange(cells // 2 + 1) * (math.pi / 2 / cells)
    with np.errstate(under="ignore"):
        powers = np.tan(angles) ** (2 * np.arange(cells**2 // _CELLS_SQUARED_PER_DEGREE + 1.0)[:, None])
    # These are slow to multiply, and add under 1e-130 of the supremum.
    powers[powers < 1e-290] = 0.0
    return powers, np.log1p(-(np.sin(angles) ** 2))


def values_on_grid(coefficients: Floats, mirrored: bool) -> Floats:
    """The curve sum of a_s t^s (1 - t)^(N - s), which is cos(u)^(2N) times a polynomial in tan(u)^2."""
    degree = coefficients.size - 1
    powers, log_cosines = _tangent_powers(cells_for(degree))
    scale = np.exp(degree * log_cosines)
    first = (coefficients @ powers[: degree + 1]) * scale
    second = first if mirrored else (coefficients[::-1].copy() @ powers[: degree + 1]) * scale
    return np.concatenate([first, second[-2::-1]])


class Basis:
    """From a curve's weights to its values on the grid, for a degree past `LARGEST_DEGREE`.

    The totals are taken in runs that are too short to overflow. Within a run, the curve is the chance of the run's
    first total times a polynomial in tan(u)^2.
    """

    def __init__(self, totals: Totals) -> None:
        cells, firsts = cells_for(totals.n), np.arange(0, totals.n + 1, _RUN)
        log_odds = 2 * np.log(np.tan(np.arange(1, cells // 2 + 1) * (math.pi / 2 / cells)))
        # These two are indexed [place in the run, point] and [run, point], without the point u = 0.
        self._powers = np.exp(np.arange(_RUN)[:, None] * log_odds)
        log_chances = totals.log_mass[firsts, None] + firsts[:, None] * log_odds - totals.normaliser(log_odds)
        self._chances = np.exp(np.maximum(log_chances, _LEAST_LOG))
        self._ratios = np.exp(totals.log_mass - np.repeat(totals.log_mass[firsts], _RUN)[: totals.n + 1])

    def values_on_grid(self, weights: Floats, mirrored: bool) -> Floats:
        first = self._first_half(weights)
        second = first if mirrored else self._first_half(weights[::-1])
        return np.concatenate([first, second[-2::-1]])

    def _first_half(self, weights: Floats) -> Floats:
        coefficients = np.zeros(len(self._chances) * _RUN)
        coefficients[: weights.size] = weights * self._ratios
        polynomials = coefficients.reshape(-1, _RUN) @ self._powers
        return np.append(weights[0], np.einsum("rp,rp->p", polynomials, self._chances))


@cache
def _lagrange() -> Floats:
    """From a cell's twelve nodes to the finer grid, which also has five points before the cell and six after it."""
    nodes, places = _NODES - _BEFORE, np.arange(-_BEFORE, _FINER + _AFTER + 1) / _FINER
    return np.array(
        [np.prod([(places - other) / (node - other) for other in nodes if other != node], 0) for node in nodes]
    )


def _loss(degree: int, step: float) -> float:
    """How far below the supremum the nearest point of a grid can be, as a fraction of it."""
    return math.e / 2 * degree * step * step


def maximum(values: Floats, degree: int, mirrored: bool) -> Bracket:
    """The supremum, from a curve's values at all the points of its grid."""
    cells = values.size - 1
    step, slack = math.pi / 2 / cells, 2 * _INTERPOLATION + 4 * rounding_allowance(degree)
    # The curve is even about both ends. Each row has the values along one piece, with spare nodes on either side.
    rows = np.concatenate([values[_BEFORE:0:-1], values, values[-2 : -2 - _AFTER : -1]])[None, :]
    starts, width = np.zeros(1), cells // 2 if mirrored else cells
    for _ in range(2):
        points = rows[:, _BEFORE : _BEFORE + width + 1]
        # The peak is in a cell that has an end this high.
        high = points >= points.max() * (1 - _loss(degree, step) - 2 * slack)
        piece, cell = (high[:, :-1] | high[:, 1:]).nonzero()
        rows = rows[piece[:, None], cell[:, None] + _NODES] @ _lagrange()
        starts, step, width = starts[piece] + cell * step, step / _FINER, _FINER
    points = rows[:, _BEFORE : _BEFORE + width + 1]
    row, point = divmod(int(points.argmax()), width + 1)
    best = float(points[row, point])
    upper = rounded_up(best / (1 - _loss(degree, step) - slack), degree)
    lower = best * (1 - slack) if best > UNDERFLOW else 0.0
    return Bracket(lower, upper, math.sin(starts[row] + point * step) ** 2)
