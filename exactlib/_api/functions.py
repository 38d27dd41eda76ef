"""What the public functions do, written once for every kind of study."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from .._inference import checks
from .._inference.messages import Name, WrongValue
from .._inference.options import ALTERNATIVES, Setting, setting
from .._inference.pairing import Pairing
from .._inference.planning import formulas
from .._inference.planning.detectable import detectable as _detectable
from .._inference.planning.plan import Plan, check_direction
from .._inference.planning.search import search
from .._inference.procedure import Procedure
from .._inference.refusals import check_size
from .._inference.studies import Study
from .._model.designs import Design, Table
from .._model.outcomes import Outcomes
from .results import Detectable, Interval, Region, SampleSize, TestResult, analysis
from .tables import Tables


def test(chosen: Setting, *counts: Any) -> TestResult:
    def answer(design: Design, tables: list[Table]) -> list[tuple[Any, ...]]:
        procedure = Procedure(chosen, design)
        return [(statistic, *bracket) for statistic, bracket in map(procedure.test, tables)]

    tables = Tables.checked(chosen, "test", counts)
    statistic, lower, upper, at = tables.columns(answer, 4)
    nuisance = None if isinstance(at, np.ndarray) and at.dtype == object else at
    return TestResult(chosen, tables.inputs, tables, statistic, upper, (lower, upper), nuisance)


def interval(chosen: Setting, level: Any, *counts: Any) -> Interval:
    return analysis.interval(Pairing.checked(chosen, chosen, level), *counts)


def signs(values: Any, median: Any) -> tuple[int, int, int]:
    """How many values lie above the median, below it and on it. Whole numbers are compared with all their digits."""
    centre = checks.number("median", median)
    if not checks.is_array(values) or np.ndim(values) != 1:
        raise TypeError(f"values must be a flat list, array or column of numbers, got {type(values).__name__}")
    numbers, _ = checks.each_row(partial(checks.number, "the value"), {"values": values})
    if not numbers:
        raise ValueError("values is empty")

    def sign(value: Any) -> int:
        # The float 0.1 stands for the decimal, so against a float a decimal or fraction is rounded too.
        rounded = float in (type(value), type(centre)) and int not in (type(value), type(centre))
        ours, theirs = (float(value), float(centre)) if rounded else (value, centre)
        return (ours > theirs) - (ours < theirs)

    found = Counter(map(sign, numbers))
    return found[1], found[-1], found[0]


def region(chosen: Setting, alpha: Any, *sizes: Any) -> Region:
    design = chosen.study.design(*sizes)
    check_size(chosen, design, "region")
    return _region(chosen, chosen.check_alpha(alpha), design)


def _region(chosen: Setting, alpha: float, design: Design) -> Region:
    procedure = Procedure(chosen, design)
    outcomes = procedure.region(alpha)
    lower, upper, at = procedure.size(outcomes, alpha)
    inputs = (*chosen.study.sizes(design).items(), ("alpha", alpha))
    return Region(chosen, inputs, outcomes, *procedure.critical_values(outcomes, alpha), upper, (lower, upper), at)


def power(chosen: Setting, first: Any, second: Any, alpha: Any, *sizes: Any) -> Any:
    study = chosen.study

    def checked(first: Any, second: Any, alpha: Any, *sizes: Any) -> tuple[Design, float, tuple[float, float]]:
        probabilities, design = study.probabilities(first, second), study.design(*sizes)
        check_size(chosen, design, "region")
        return design, chosen.check_alpha(alpha), probabilities

    @cache
    def rejected(design: Design, alpha: float) -> Outcomes:
        return Procedure(chosen, design).region(alpha)

    names = (*study.probability_names, "alpha", *study.size_names)
    arguments = dict(zip(names, (first, second, alpha, *sizes), strict=True))
    return checks.broadcast(checked, lambda design, level, at: rejected(design, level).probability(*at), arguments)


def checked_plan(chosen: Setting, first: Any, second: Any, power: Any, alpha: Any, allocation: Any = 1) -> Plan:
    first, second = chosen.study.probabilities(first, second)
    alpha = chosen.check_alpha(alpha)
    power, ratio = _target(power, alpha), checks.real("allocation", allocation)
    if not 1e-4 <= ratio <= 1e4:
        raise WrongValue(Name("allocation"), f" is n2 / n1 and must be positive (1e-4 to 1e4), got {allocation}")
    check_direction(chosen, first, second, power)
    return Plan(chosen, first, second, power, alpha, ratio)


def sample_size(chosen: Setting, first: Any, second: Any, power: Any, alpha: Any, allocation: Any = 1) -> SampleSize:
    plan = checked_plan(chosen, first, second, power, alpha, allocation)
    n, stable = search(plan)
    found, probabilities = _region(chosen, plan.alpha, plan.design(n)), (plan.first, plan.second)
    inputs = tuple(zip(chosen.study.probability_names, probabilities, strict=True))
    inputs += (("power", plan.power), ("alpha", plan.alpha))
    if chosen.study.has_groups:
        inputs += (("allocation", plan.allocation),)
    return SampleSize(chosen, inputs, plan, found, found.power(*probabilities), stable)


def _target(power: Any, alpha: float) -> float:
    if 1 - 1e-13 < checks.real("power", power) <= 1:
        raise WrongValue(Name("power"), f" {power} is unreachable: ask for a power below 1 by more than rounding error")
    target = checks.proper_fraction("power", power)
    if target <= alpha:
        raise WrongValue(Name("power"), " must be above ", Name("alpha"), f", got {power} and {alpha}")
    return target


def detectable(chosen: Setting, second: Any, power: Any, alpha: Any, *sizes: Any) -> Detectable:
    name = chosen.study.probability_names[1]
    second, target = checks.probability(name, second), _target(power, chosen.check_alpha(alpha))
    found = region(chosen, alpha, *sizes)
    *counts, level = found.inputs.items()
    inputs = ((name, second), *counts, ("power", target), level)
    return Detectable(chosen, inputs, found, *_detectable(chosen, found._outcomes, second, target))


def approximate_sample_size(
    study: Study,
    known: Mapping[str, formulas.Formula],
    formula: Any,
    first: Any,
    second: Any,
    power: Any,
    alpha: Any,
    alternative: Any,
) -> int:
    first, second = study.probabilities(first, second)
    z_alpha = _normal_quantile(alpha, alternative)
    power = _target(power, float(alpha))
    check_direction(setting(study, study.default_method, alternative), first, second, power)
    return max(1, math.ceil(known[checks.choice("formula", formula, known)](first, second, z_alpha, ndtri(power))))


def approximate_power(
    study: Study, formula: Any, first: Any, second: Any, n: Any, alpha: Any, alternative: Any
) -> float:
    """Miettinen's approximation for pairs, solved for the power."""
    first, second = study.probabilities(first, second)
    n, z_alpha = checks.count("n", n, least=1), _normal_quantile(alpha, alternative)
    second_order = checks.choice("formula", formula, formulas.PAIRED) == "miettinen"
    if first + second == 0:
        return 0.0
    spread = math.sqrt(formulas.miettinen_variance(first, second, second_order)) + 1e-300
    signs = {"greater": [1], "less": [-1], "two-sided": [1, -1]}[alternative]
    shifts = (sign * (first - second) * math.sqrt(n) - z_alpha * math.sqrt(first + second) for sign in signs)
    return float(sum(ndtr(shift / spread) for shift in shifts))


def _normal_quantile(alpha: Any, alternative: Any) -> float:
    sides = 2 if checks.choice("alternative", alternative, ALTERNATIVES) == "two-sided" else 1
    return float(-ndtri(checks.proper_fraction("alpha", alpha) / sides))
