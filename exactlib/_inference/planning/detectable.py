"""The first probabilities nearest the null at which a region has a given power."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from ..._model.designs import Paired
from ..._model.outcomes import Outcomes
from ..nulls.base import first_at
from ..options import Setting

# Tuning: the least steps outwards from the null, in standard deviations of the first count. A stretch narrower than a
# step on which the power is reached can be missed. So the step is short for equivalence, where the power has a peak.
_STEP, _PEAKED_STEP = 0.1, 0.005


def detectable(setting: Setting, region: Outcomes, second: float, power: float) -> tuple[float | None, float | None]:
    """Below the null value, and above it. For equivalence: below the higher margin, and above the lower."""
    alternative, paired = setting.options.alternative, isinstance(region.design, Paired)
    effect, most = setting.options.effect, 1 - second if paired else 1.0
    low, high = (first_at(effect, null, second, paired) for null in (setting.nulls[0], setting.nulls[-1]))
    bottom, top, step = (low, high, _PEAKED_STEP) if setting.is_equivalence else (-math.inf, math.inf, _STEP)

    def first(start: float, stop: float) -> float | None:
        # A margin can put a whole side out of reach.
        if min(start, stop) >= most or max(start, stop) <= 0:
            return None
        return _first(region, second, power, min(max(start, 0.0), most), min(max(stop, 0.0), most), step)

    below = None if alternative == "greater" else first(high, bottom)
    return below, None if alternative == "less" else first(low, top)


def _angle(probability: float) -> float:
    return math.asin(math.sqrt(min(probability, 1.0)))


def _first(region: Outcomes, second: float, power: float, start: float, stop: float, stride: float) -> float | None:
    def reaches(first: float) -> bool:
        return region.probability(first, second) >= power

    # In this angle, the information about the first probability is at most 4 n. So the same angle of the power
    # cannot move faster than the root of n, and the power is not reached within a step that is safe by that.
    most, root = 1 - second if isinstance(region.design, Paired) else 1.0, math.sqrt(region.design.largest[0])
    angle, end = (_angle(p / most) for p in (start, stop))
    least_step = 1 / (2 * root / stride + 100)
    short = enough = start
    while (found := region.probability(enough, second)) < power:
        if enough == stop:
            return None
        step = max(least_step, (_angle(power) - _angle(found)) / root)
        is_last = step >= abs(end - angle)
        angle += math.copysign(step, end - angle)
        short, enough = enough, stop if is_last else most * math.sin(angle) ** 2
    while abs(enough - short) > 1e-10 * max(enough, short, 1e-20):
        middle = (short + enough) / 2
        short, enough = (short, middle) if reaches(middle) else (middle, enough)
    # Rounded away from the null, so that the value as given has the power.
    rounding = Context(prec=8, rounding=ROUND_CEILING if stop > start else ROUND_FLOOR)
    rounded = min(max(float(rounding.plus(Decimal(repr(enough)))), min(start, stop)), max(start, stop))
    return rounded if reaches(rounded) else enough
