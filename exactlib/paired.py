"""``n`` matched pairs: ``x10`` succeed on the first response only, and ``x01`` on the second only.

The effect is p10 - p01. The book's `api` page explains the options, methods and limits.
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
    "approximate_power",
    "approximate_sample_size",
    "confidence_interval",
    "counts",
    "detectable",
    "power",
    "region",
    "sample_size",
    "test",
]

_STUDY = _study("paired")


@_documented(_STUDY)
def test(
    x10: ArrayLike,
    x01: ArrayLike,
    n: ArrayLike,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> TestResult:
    """Test whether two paired proportions differ. The counts may be arrays or pandas columns.

    >>> round(test(11, 4, 30, alternative="greater").pvalue, 4)
    0.0494
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.test(chosen, x10, x01, n)


@_documented(_STUDY, first="The first response of each pair.", second="The second response of each pair.")
def counts(
    first: ArrayLike,
    second: ArrayLike,
    *,
    success: object = None,
    missing: str = "error",
    count: ArrayLike | None = None,
    match_case: bool = False,
) -> _counts.PairedCounts:
    """The named tuple ``(x10, x01, n)``, from two columns or lists that hold the two responses of each pair.

    >>> counts([1, 1, 0, 1], [0, 0, 1, 1])
    PairedCounts(x10=2, x01=1, n=4)
    """
    return _counts.paired(first, second, success, missing, count, match_case)


@_documented(_STUDY)
def region(
    n: int,
    alpha: float = 0.05,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Region:
    """The outcomes that `test` rejects at level ``alpha``, with their exact size.

    >>> round(region(10, alternative="greater").size, 4)
    0.0265
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.region(chosen, alpha, n)


@_documented(_STUDY)
def power(
    p10: ArrayLike,
    p01: ArrayLike,
    n: ArrayLike,
    alpha: ArrayLike = 0.05,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Values:
    """The exact probability that `test` gives p <= ``alpha``: a float, or an array if any argument is one.

    >>> round(power(0.1, 0.5, 20), 4)
    0.6618
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.power(chosen, p10, p01, alpha, n)


@_documented(_STUDY)
def sample_size(
    p10: float,
    p01: float,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> SampleSize:
    """The first ``n`` that reaches ``power``.

    >>> sample_size(0.5, 0.2, alternative="greater", method="conditional").n
    51
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.sample_size(chosen, p10, p01, power, alpha)


@_documented(_STUDY)
def detectable(
    p01: float,
    n: int,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> Detectable:
    """The values of ``p10`` nearest the null, on each side of it, at which a study of this size has ``power``.

    >>> round(detectable(0.1, 50).above, 3)
    0.361
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.detectable(chosen, p01, power, alpha, n)


@_documented(_STUDY)
def confidence_interval(
    x10: ArrayLike,
    x01: ArrayLike,
    n: ArrayLike,
    *,
    effect: str = "difference",
    level: float = 0.95,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
) -> Interval:
    """An interval for ``p10 - p01``, or for the ``"odds-ratio"`` ``p10 / p01``.

    It spans the effects that `test` does not reject with the same options, except that ``two_sided`` defaults to
    ``"central"`` here. A one-sided ``alternative`` gives a bound. The counts may be arrays or pandas columns.

    >>> round(confidence_interval(2, 10, 30).high, 3)
    -0.036
    """
    chosen = _interval_setting(_STUDY, method, alternative, two_sided, berger_boos, effect)
    return _functions.interval(chosen, level, x10, x01, n)


@_documented(_STUDY)
def approximate_sample_size(
    p10: float,
    p01: float,
    power: float = 0.8,
    alpha: float = 0.05,
    *,
    formula: str = "miettinen",
    alternative: str = "two-sided",
) -> int:
    """``n`` by Miettinen's asymptotic formula, rounded up: ``"miettinen"`` or ``"miettinen-first-order"``.

    >>> approximate_sample_size(0.2, 0.1, alternative="greater")
    180
    """
    return _functions.approximate_sample_size(_STUDY, _formulas.PAIRED, formula, p10, p01, power, alpha, alternative)


@_documented(_STUDY)
def approximate_power(
    p10: float,
    p01: float,
    n: int,
    alpha: float = 0.05,
    *,
    formula: str = "miettinen",
    alternative: str = "two-sided",
) -> float:
    """The power by the formula of `approximate_sample_size`.

    >>> round(approximate_power(0.2, 0.1, 180, alternative="greater"), 2)
    0.8
    """
    return _functions.approximate_power(_STUDY, formula, p10, p01, n, alpha, alternative)
