"""What each parameter of the public functions means, written once for `help` and for the manual."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from .._inference.studies import Study

Function = TypeVar("Function", bound=Callable[..., Any])

# The options that fix a test.
OPTIONS = {
    "alternative": (
        '`"two-sided"`, the default; `"less"` or `"greater"`: the effect is below, or above, `null`; or '
        '`"equivalent"`: it is between two margins, by two one-sided tests that each have the level `alpha`.'
    ),
    "two_sided": (
        '`"square"` orders by one two-sided statistic. `"central"` doubles the smaller one-sided p-value, and is the '
        "default for `boschloo` and with a margin."
    ),
    "berger_boos": (
        "A small number b: maximise over the 1 - b Clopper-Pearson interval of the nuisance parameter, then add b "
        "(once, after any doubling). With a margin, the interval is for the expected total."
    ),
    "nuisance_range": "`(low, high)`: maximise over this part of [0, 1] only. The level is then no longer guaranteed.",
    "effect": '`"difference"`, the default, or `"odds-ratio"`; for two groups also `"ratio"`. First against second.',
    "null": (
        "The effect under the null hypothesis; by default no effect, which is 0 for a difference and 1 for a ratio. "
        "Any other value is a margin. For equivalence, `(low, high)`. `exactlib.non_inferiority` and "
        "`exactlib.equivalence` work out `null` and `alternative` for you."
    ),
}
_OF_AN_INTERVAL = {
    "alternative": '`"two-sided"`, the default; `"less"` for an upper bound, or `"greater"` for a lower one.',
    "two_sided": '`"central"`, the default, inverts two one-sided tests; `"square"` inverts one two-sided test.',
}
_OF_A_FORMULA = {"alternative": '`"two-sided"`, the default, `"less"` or `"greater"`.'}
_ARGUMENTS = {
    "x1": "The successes in the first group.",
    "n1": "The size of the first group.",
    "x2": "The successes in the second group.",
    "n2": "The size of the second group.",
    "x10": "The pairs with a success on the first response only.",
    "x01": "The pairs with a success on the second response only.",
    "n": "The number of all pairs, the concordant ones too; for the sign test, of all observations.",
    "positive": "The observations above the median under the null hypothesis.",
    "negative": "The observations below it.",
    "ties": "The observations equal to it.",
    "values": "The observations, or the differences within pairs.",
    "median": "The median under the null hypothesis.",
    "p1": "The probability of success in the first group.",
    "p2": "The probability of success in the second group.",
    "p10": "The probability that a pair succeeds on the first response only.",
    "p01": "The probability that a pair succeeds on the second response only.",
    "p_positive": "The probability of a positive sign.",
    "p_negative": "The probability of a negative sign.",
    "alpha": "The significance level. The test rejects when p <= `alpha`.",
    "power": "The power to reach, such as 0.8.",
    "level": "The confidence level, such as 0.95.",
    "allocation": "The ratio n2 / n1.",
    "formula": "One of the formulas named above.",
    "group": "The group of each row.",
    "outcome": "The outcome of each row.",
    "success": "The outcome that is counted. It may be left out for 0/1, true/false and yes/no.",
    "missing": 'What a missing outcome is: an `"error"`, a `"failure"`, or a reason to `"drop"` the subject or pair.',
    "count": "How many subjects or pairs each row stands for; by default one.",
    "match_case": "Whether values that differ only in letter case, such as AA and Aa, are kept apart.",
}
_RESULTS = {
    "TestResult": "With `pvalue`, its `pvalue_bounds`, `hypothesis`, `confidence_interval()` and `methods_text()`.",
    "Interval": "With `estimate`, `low` and `high`.",
    "Region": "With `critical_value`, `size` and `power()`.",
    "SampleSize": "With the sizes, the power that they attain, and `methods_text()`.",
    "Detectable": "With the probabilities `below` and `above`.",
    "IndependentCounts": "The counts, in the order that `test` takes them.",
    "PairedCounts": "The counts, in the order that `test` takes them.",
    "int": "The sample size.",
}
_POWER = "float or array", "The power."


def documented(study: Study, **own: str) -> Callable[[Function], Function]:
    """Add `Parameters` and `Returns` to a docstring. ``own`` has any meanings that are special to the function."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        is_interval = "level" in signature.parameters
        meanings = _ARGUMENTS | OPTIONS | {"method": _methods(study, is_interval)}
        if "effect" in signature.parameters:
            meanings["method"] += _methods_by_effect(study, is_interval)
        if is_interval:
            meanings |= _OF_AN_INTERVAL
        if "formula" in signature.parameters:
            meanings |= _OF_A_FORMULA
        meanings |= own
        kind = signature.return_annotation.rpartition(".")[2]
        sections = [
            inspect.cleandoc(function.__doc__ or ""),
            _section("Parameters", [(name, meanings[name]) for name in signature.parameters]),
            _section("Returns", [(kind, _RESULTS[kind]) if kind in _RESULTS else _POWER]),
        ]
        function.__doc__ = "\n\n".join(sections)
        return function

    return decorate


def _methods(study: Study, is_interval: bool) -> str:
    methods = dict(study.methods)
    if is_interval:
        methods = {name: each for name, each in (methods | dict(study.intervals_only)).items() if each.margins}
    exact = [name for name, each in methods.items() if each.guaranteed]
    others = [name for name in methods if name not in exact]
    return (
        f"These keep their level, and the first is the default: {', '.join(exact)}. These may not: {', '.join(others)}."
    )


def _methods_by_effect(study: Study, is_interval: bool) -> str:
    methods = dict(study.methods) | (dict(study.intervals_only) if is_interval else {})
    by_effect: dict[str, list[str]] = {}
    for name, each in methods.items():
        for effect in each.margins.effects if each.margins else ():
            by_effect.setdefault(effect, []).append(name)
    purpose = "For an interval of" if is_interval else "With a margin on"
    return "".join(f" {purpose} the {effect}: {', '.join(names)}." for effect, names in by_effect.items())


def _section(title: str, entries: list[tuple[str, str]]) -> str:
    lines = [title, "-" * len(title)]
    for name, meaning in entries:
        lines += [name, textwrap.indent(textwrap.fill(meaning, 76, break_on_hyphens=False), "    ")]
    return "\n".join(lines)
