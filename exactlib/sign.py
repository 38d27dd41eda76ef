"""The sign test with ties: the paired design, with positive and negative signs for the discordant pairs.

The effect is p_positive - p_negative, and ``n`` counts the ties too. The methods and options are those of `paired`.
"""

from __future__ import annotations

from numpy.typing import ArrayLike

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
    "detectable",
    "power",
    "region",
    "sample_size",
    "test",
    "test_differences",
]

_STUDY = _study("sign")


@_documented(_STUDY)
def test(
    positive: ArrayLike,
    negative: ArrayLike,
    ties: ArrayLike,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> TestResult:
    """Test whether positive and negative signs are equally likely. The counts may be arrays or pandas columns.

    >>> round(test(11, 4, 15, alternative="greater").pvalue, 4)
    0.0494
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.test(chosen, positive, negative, ties)


@_documented(_STUDY)
def test_differences(
    values: ArrayLike,
    median: float = 0,
    *,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
    nuisance_range: tuple[float, float] | None = None,
    effect: str = "difference",
    null: float | tuple[float, float] | None = None,
) -> TestResult:
    """The sign test on raw values: those above ``median`` are positive, and those exactly equal to it are ties.

    A missing value is an error; drop it yourself if that is right for your study.

    >>> test_differences([1.2, 0.4, 0, 2.5, -0.3, 0.9]).inputs
    {'positive': 4, 'negative': 1, 'ties': 1}
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.test(chosen, *_functions.signs(values, median))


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
    p_positive: ArrayLike,
    p_negative: ArrayLike,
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
    return _functions.power(chosen, p_positive, p_negative, alpha, n)


@_documented(_STUDY)
def sample_size(
    p_positive: float,
    p_negative: float,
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
    return _functions.sample_size(chosen, p_positive, p_negative, power, alpha)


@_documented(_STUDY)
def detectable(
    p_negative: float,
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
    """The values of ``p_positive`` nearest the null, on each side of it, at which a study of this size has ``power``.

    >>> round(detectable(0.1, 50).above, 3)
    0.361
    """
    chosen = _setting(_STUDY, method, alternative, two_sided, berger_boos, nuisance_range, effect, null)
    return _functions.detectable(chosen, p_negative, power, alpha, n)


@_documented(_STUDY)
def confidence_interval(
    positive: ArrayLike,
    negative: ArrayLike,
    ties: ArrayLike,
    *,
    effect: str = "difference",
    level: float = 0.95,
    method: str = "z",
    alternative: str = "two-sided",
    two_sided: str | None = None,
    berger_boos: float = 0,
) -> Interval:
    """An interval for ``p_positive - p_negative``, or for the ``"odds-ratio"`` of the two.

    It spans the effects that `test` does not reject with the same options, except that ``two_sided`` defaults to
    ``"central"`` here. A one-sided ``alternative`` gives a bound. The counts may be arrays or pandas columns.

    >>> round(confidence_interval(2, 10, 18).high, 3)
    -0.036
    """
    chosen = _interval_setting(_STUDY, method, alternative, two_sided, berger_boos, effect)
    return _functions.interval(chosen, level, positive, negative, ties)


@_documented(_STUDY)
def approximate_sample_size(
    p_positive: float,
    p_negative: float,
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
    return _functions.approximate_sample_size(
        _STUDY, _formulas.PAIRED, formula, p_positive, p_negative, power, alpha, alternative
    )


@_documented(_STUDY)
def approximate_power(
    p_positive: float,
    p_negative: float,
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
    return _functions.approximate_power(_STUDY, formula, p_positive, p_negative, n, alpha, alternative)
