"""The options that every function shares, checked once. One that a method cannot honour is refused."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from .._model.conditional import Side
from .._model.designs import Design
from . import checks
from .limits import Limits
from .methods import BERGER_BOOS_LIMITS, BERGER_BOOS_MARGIN_LIMITS, Margins, Method
from .nulls.base import NO_EFFECT
from .studies import Study

ALTERNATIVES = ("two-sided", "less", "greater")
TWO_SIDED = ("square", "central")
EQUIVALENT, INTERVAL = "equivalent", "confidence_interval"
# The value of `berger_boos` that notes, refusals and reports suggest.
ADVISED_BETA = 0.001
_FULL_RANGE = (0.0, 1.0)
_EXTREME_RATIO = 1e12


@dataclass(frozen=True)
class Options:
    """The options of a result, with the defaults filled in."""

    method: str
    alternative: str
    two_sided: str | None
    berger_boos: float
    nuisance_range: tuple[float, float]
    effect: str
    null: Any


@dataclass(frozen=True)
class Setting:
    """A kind of study with its options: all that fixes a test but the sample size."""

    study: Study
    options: Options

    @property
    def method(self) -> Method:
        return self.study.methods.get(self.options.method) or self.study.intervals_only[self.options.method]

    @property
    def has_margin(self) -> bool:
        return self.options.null != NO_EFFECT[self.options.effect]

    @property
    def is_equivalence(self) -> bool:
        return self.options.alternative == EQUIVALENT

    @property
    def narrowed(self) -> bool:
        return self.options.nuisance_range != _FULL_RANGE

    @property
    def guaranteed(self) -> bool:
        return self.method.guaranteed and not self.narrowed

    @property
    def nulls(self) -> tuple[float, ...]:
        return self.options.null if self.is_equivalence else (self.options.null,)

    @property
    def sides(self) -> list[tuple[float, Side]]:
        """The null value and the ordering of each test that this one is made of."""
        low, high = self.nulls[0], self.nulls[-1]
        if self.is_equivalence or self.options.two_sided == "central":
            return [(low, "greater"), (high, "less")]
        return [
            (
                low,
                "square" if self.options.two_sided else "greater" if self.options.alternative == "greater" else "less",
            )
        ]

    def but(self, **options: Any) -> "Setting":
        """With some options changed, unchecked."""
        return Setting(self.study, replace(self.options, **options))

    def _caps(self, function: str) -> list[Limits]:
        margins, beta = self.method.margins, self.options.berger_boos
        caps = [self.method.limits, *[BERGER_BOOS_LIMITS] * (beta > 0)]
        if margins is not None and (self.has_margin or function == INTERVAL):
            own = margins.limits
            # Within a strip, an interval costs about as much as a test does over the whole range.
            caps.append(own._replace(confidence_interval=own.test) if beta and not own.thin else own)
            caps += [BERGER_BOOS_MARGIN_LIMITS] * (beta > 0)
        return caps

    def limit(self, function: str) -> int:
        """The largest size of equal groups."""
        return min(getattr(cap, function) for cap in self._caps(function))

    def admits(self, design: Design, function: str) -> bool:
        return all(cap.admits(design, function) for cap in self._caps(function))

    def check_alpha(self, alpha: Any) -> float:
        level = checks.proper_fraction("alpha", alpha)
        if self.options.berger_boos >= level:
            raise ValueError(f"berger_boos = {self.options.berger_boos} must be below alpha = {level}")
        return level

    def check_level(self, level: float, each_with_beta: bool) -> float:
        """The level of each test that an interval inverts. A test of equivalence adds beta on each side."""
        options = self.options
        if level > 1 - 1e-6:
            raise ValueError(f"level must be at most 0.999999, got {level}")
        if options.two_sided is None and level < 0.5:
            raise ValueError(f"level must be at least 0.5 for a one-sided bound, got {level}")
        if options.two_sided == "square" and level < 0.01:
            raise ValueError(f"level must be at least 0.01 for a square interval, got {level}")
        beta = Fraction(repr(options.berger_boos)) * (2 if each_with_beta else 1)
        spare = float(1 - Fraction(repr(level)) - beta)
        if spare < 1e-7:
            most = f"{'half of ' * each_with_beta}1 - level = {1 - level:g}"
            raise ValueError(f"berger_boos = {options.berger_boos} must be well below {most}")
        one_test = options.two_sided is None or (
            options.two_sided == "square" and self.method.treatment != "asymptotic"
        )
        return spare if one_test else spare / 2

    def inverted(self, effect: Any) -> "Setting":
        """The setting of the interval that matches this test."""
        options, margins = self.options, self.method.margins
        if self.narrowed:
            raise ValueError("a test with a nuisance_range has no interval, as the range means nothing at a margin")
        if effect is None:
            effect = margins.effects[0] if margins and len(margins.effects) == 1 else options.effect
        # For pairs, the binomial test's two rules are the same test.
        two_sided = None if options.method == "conditional" else options.two_sided
        alternative = "two-sided" if self.is_equivalence else options.alternative
        return interval_setting(self.study, options.method, alternative, two_sided, options.berger_boos, effect)


def setting(
    study: Study,
    method: Any,
    alternative: Any = "two-sided",
    two_sided: Any = None,
    berger_boos: Any = 0,
    nuisance_range: Any = None,
    effect: Any = "difference",
    null: Any = None,
) -> Setting:
    """Check the options of a test, and fill in their defaults."""
    if isinstance(method, str) and method in study.intervals_only:
        raise ValueError(f"method {method!r} gives an interval only, and no test; the nearest is 'miettinen-nurminen'")
    chosen = _checked(study, method, (*ALTERNATIVES, EQUIVALENT), alternative, two_sided, berger_boos, effect, null)
    if nuisance_range is not None:
        chosen = chosen.but(nuisance_range=_range(nuisance_range))
    options = chosen.options
    if chosen.narrowed:
        _require_maximised(chosen, "nuisance_range")
    if chosen.has_margin:
        _require_margins(chosen, f"test of null={null_text(options.null)}")
        if chosen.narrowed:
            raise ValueError(
                f"nuisance_range is for the null of no effect, and cannot be used with null={null_text(options.null)}"
            )
    return chosen


def interval_setting(
    study: Study, method: Any, alternative: Any, two_sided: Any, berger_boos: Any, effect: Any
) -> Setting:
    """The same for an interval, which is central unless it is asked to be square."""
    if isinstance(alternative, str) and alternative == EQUIVALENT:
        raise ValueError("the interval for equivalence at level alpha is the two-sided one with level = 1 - 2 alpha")
    if isinstance(alternative, str) and alternative == "two-sided" and two_sided is None:
        two_sided = "central"
    chosen = _checked(study, method, ALTERNATIVES, alternative, two_sided, berger_boos, effect, None)
    if chosen.options.method in study.intervals_only and chosen.options.two_sided == "square":
        raise ValueError(f"method {method!r} inverts no test, so two_sided='square' does not apply")
    _require_margins(chosen, "interval")
    return chosen


def null_text(null: Any) -> str:
    return f"({null[0]:g}, {null[1]:g})" if isinstance(null, tuple) else f"{null:g}"


def _checked(
    study: Study,
    method: Any,
    alternatives: tuple[str, ...],
    alternative: Any,
    two_sided: Any,
    berger_boos: Any,
    effect: Any,
    null: Any,
) -> Setting:
    if isinstance(method, str) and (meant := study.other_names.get(method.lower().replace("_", "-").replace(" ", "-"))):
        raise ValueError(f"no method is called {method!r}; you probably mean {meant}")
    if not (isinstance(method, str) and method in study.intervals_only):
        method = checks.choice("method", method, study.methods)
    alternative = checks.choice("alternative", alternative, alternatives)
    effect = checks.choice("effect", effect, study.effects)
    null = _margins(effect, null) if alternative == EQUIVALENT else _null(effect, null)
    if alternative != "two-sided" and two_sided is not None:
        raise ValueError(f"two_sided={two_sided!r} does not apply to alternative={alternative!r}")
    if two_sided is not None:
        two_sided = checks.choice("two_sided", two_sided, TWO_SIDED)
    elif alternative == "two-sided":
        two_sided = "central" if method == "boschloo" or null != NO_EFFECT[effect] else "square"
    beta = checks.real("berger_boos", berger_boos)
    if not 0 <= beta < 1:
        raise ValueError(f"berger_boos must be at least 0 and below 1, got {berger_boos}")
    chosen = Setting(study, Options(method, alternative, two_sided, beta, _FULL_RANGE, effect, null))
    if beta:
        _require_maximised(chosen, "berger_boos")
    return chosen


def _require_maximised(chosen: Setting, option: str) -> None:
    if chosen.method.treatment != "maximised":
        raise ValueError(f"{option} does not apply to method {chosen.options.method!r}, which maximises over nothing")


def _require_margins(chosen: Setting, wanted: str) -> None:
    study, name, effect = chosen.study, chosen.options.method, chosen.options.effect
    margins: Margins | None = chosen.method.margins
    if margins is None or effect not in margins.effects:
        methods = {**study.methods, **(study.intervals_only if wanted == "interval" else {})}
        first, *others = (repr(key) for key, each in methods.items() if each.margins and effect in each.margins.effects)
        own = "" if margins is None else f" for effect={effect!r}, only for effect={margins.effects[0]!r}"
        also = f", or one of {', '.join(others)}" if others else ""
        raise ValueError(f"method {name!r} has no {wanted}{own}; for the {effect} that needs method={first}{also}")
    if chosen.options.two_sided == "square" and not margins.square:
        raise ValueError(f"method {name!r} has no {wanted} with two_sided='square'; use two_sided='central'")


def _margins(effect: str, null: Any) -> tuple[float, float]:
    if not checks.is_array(null) or len(null) != 2 or any(value is None for value in null):
        raise ValueError(f"alternative={EQUIVALENT!r} needs the two margins, as null=(low, high); got null={null!r}")
    low, high = (_null(effect, value) for value in null)
    if low >= high:
        raise ValueError(f"null must run from a lower margin to a higher one, got {null_text((low, high))}")
    return low, high


def _null(effect: str, null: Any) -> float:
    if null is None:
        return NO_EFFECT[effect]
    if checks.is_array(null):
        raise TypeError(f"null must be a number, got {null!r}; a pair of margins needs alternative={EQUIVALENT!r}")
    value = checks.real("null", null)
    if effect == "difference" and not -1 < value < 1:
        raise ValueError(f"null must be strictly between -1 and 1 for a difference, got {null}")
    if effect != "difference" and not 1 / _EXTREME_RATIO <= value <= _EXTREME_RATIO:
        raise ValueError(f"null must be positive (1e-12 to 1e12) for effect={effect!r}, got {null}")
    return value


def _range(bounds: Any) -> tuple[float, float]:
    if not checks.is_array(bounds) or len(bounds) != 2:
        raise TypeError(f"nuisance_range must be a pair (low, high), got {bounds!r}")
    low, high = (checks.probability("nuisance_range", bound) for bound in bounds)
    if low > high:
        raise ValueError(f"nuisance_range must run from low to high, got {bounds!r}")
    return low, high
