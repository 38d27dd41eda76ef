"""Two independent groups: ``x1`` successes of ``n1``, and ``x2`` of ``n2``.

Every effect is the first group against the second. The book's `api` page explains the options, methods and limits.
"""

from __future__ import annotations

from numpy.typing import ArrayLike

from ._api import counts as _counts
from ._api import functions as _functions
from ._api.documentation import documented as _documented
from ._api.results import Detectable, Interval, Region, SampleSize, TestResult
from ._inference.options import interval_setting as _interval_setting
from ._inference.options import setting as _setting
from ._inference.planning import formulas as _formulas
from ._inference.studies import study as _study
from ._numerics.arrays import Values

__all__ = [
    "approximate_sample_size",
    "confidence_interval",
    "counts",
    "detectable",
    "power",
    "region",
    "sample_size",
    "test",
]

_STUDY = _study("independent")


@_documented(_STUDY)
def test(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> TestResult:
    """Test whether two proportions differ. The counts may be arrays or pandas columns.

    >>> round(test(4, 10, 8, 10, alternative="less").pvalue, 4)
    0.0474
    >>> test([4, 2], 10, 8, 10, method="fisher").pvalue.round(3)
    array([0.17 , 0.023])
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.test(chosen, x1, n1, x2, n2)


@_documented(
    _STUDY,
    first="The name of the first group. It is never guessed, as it sets the sign of every effect.",
    second="The name of the second group, which is needed if there are three or more.",
)
def counts(
    group: ArrayLike,
    outcome: ArrayLike,
    *,
    first: object = None,
    second: object = None,
    success: object = None,
    missing: str = "error",
    count: ArrayLike | None = None,
    match_case: bool = False,
) -> _counts.IndependentCounts:
    """The named tuple ``(x1, n1, x2, n2)``, from two columns or lists with a value per subject.

    ``first`` names the first group, and ``success`` the outcome that is counted. Padding does not matter.

    >>> counts(["drug", "drug", "placebo", "placebo"], ["yes", "Yes", "no", "yes"], first="drug")
    IndependentCounts(x1=2, n1=2, x2=1, n2=2)
    """
    return _counts.independent(group, outcome, first, second, success, missing, count, match_case)


@_documented(_STUDY)
def region(
    n1: int,
    n2: int,
    alpha: float = 0.05,
    *,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Region:
    """The outcomes that `test` rejects at level ``alpha``, with their exact size.

    >>> rejected = region(10, 10, alternative="greater")
    >>> rejected.critical_value_rounded, round(rejected.size, 4)
    (1.79, 0.0474)
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.region(chosen, alpha, n1, n2)


@_documented(_STUDY)
def power(
    p1: ArrayLike,
    p2: ArrayLike,
    n1: ArrayLike,
    n2: ArrayLike,
    alpha: ArrayLike = 0.05,
    *,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Values:
    """The exact probability that `test` gives p <= ``alpha``: a float, or an array if any argument is one.

    >>> round(power(0.2, 0.8, 10, 10), 4)
    0.8054
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.power(chosen, p1, p2, alpha, n1, n2)


@_documented(_STUDY)
def sample_size(
    p1: float,
    p2: float,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    allocation: float = 1,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> SampleSize:
    """The first ``n1`` that reaches ``power``, where ``n2`` is ``allocation * n1``, rounded up.

    >>> sample_size(0.40, 0.55, alternative="less").n1
    137
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.sample_size(chosen, p1, p2, power, alpha, allocation)


@_documented(_STUDY)
def detectable(
    p2: float,
    n1: int,
    n2: int,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Detectable:
    """The values of ``p1`` nearest the null, on each side of it, at which a study of this size has ``power``.

    >>> found = detectable(0.4, 100, 100)
    >>> round(found.below, 3), round(found.above, 3)
    (0.217, 0.602)
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.detectable(chosen, p2, power, alpha, n1, n2)


@_documented(_STUDY)
def confidence_interval(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    *,
    effect: str = "difference",
    level: float = 0.95,
    method: str = "z-pooled",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
) -> Interval:
    """An interval for the ``"difference"``, ``"ratio"`` or ``"odds-ratio"``.

    It spans the effects that `test` does not reject with the same options, except that ``two_sided`` defaults to
    ``"central"`` here. A one-sided ``alternative`` gives a bound. The counts may be arrays or pandas columns.

    >>> interval = confidence_interval(7, 15, 12, 15)
    >>> round(interval.low, 3), round(interval.high, 3)
    (-0.637, 0.024)
    """
    chosen = _interval_setting(_STUDY, method, alternative, two_sided, berger_boos, effect)
    return _functions.interval(chosen, level, x1, n1, x2, n2)


@_documented(_STUDY)
def approximate_sample_size(
    p1: float,
    p2: float,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    formula: str = "uncorrected",
    alternative: str = "two-sided",
) -> int:
    """The size of each of two equal groups by an asymptotic formula, rounded up.

    ``formula`` is ``"uncorrected"``, ``"arcsine"``, ``"kramer-greenhouse"`` or ``"casagrande-pike-smith"``.

    >>> approximate_sample_size(0.05, 0.15, alternative="less")
    111
    """
    return _functions.approximate_sample_size(_STUDY, _formulas.INDEPENDENT, formula, p1, p2, power, alpha, alternative)
