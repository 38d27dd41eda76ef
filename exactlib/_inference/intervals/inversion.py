"""An interval is the outermost effects that a test does not reject.

The p-value need not be monotone in the effect, because the ordering moves with it. So the search proves whole stretches
rejected, from the far end inwards, and halves a stretch that it cannot prove. The book has the argument at
`proofs-search` and `proofs-stretches`, and `stretches.py` proves one stretch. For the upper limit, exchange the groups.
"""

import math
from decimal import ROUND_FLOOR, Context, Decimal
from functools import cache

import numpy as np

from ..._model.conditional import Side
from ..._model.designs import Design, Paired, Table
from ..nulls.base import effect_size
from ..nulls.margins import margin
from ..options import Setting
from ..rules import Rule, rule_for
from . import newcombe
from .stretches import EVERYWHERE, stretches

# As near as a float difference can get to -1 or 1, with digits to spare.
_NEAREST_TO_ONE = 1e-15
# The precision of a small study's search; and the part of a standard error that is fine enough within a strip.
_COARSEST, _FINE_ENOUGH = 5e-7, 2e-5


def confidence_limits(setting: Setting, design: Design, table: Table, test_level: float) -> tuple[float, float]:
    """The limits, rounded outwards. ``test_level`` is that of each one-sided test, or of the one square test."""
    alternative, difference = setting.options.alternative, setting.options.effect == "difference"
    find = _lower_limit if setting.inverts_a_test else newcombe.lower_limit
    least, places = -1.0 if difference else 0.0, _places(design)
    low = least if alternative == "less" else find(setting, design, table, test_level)
    mirrored = least if alternative == "greater" else find(setting, design.swapped, (table[1], table[0]), test_level)
    # With the groups exchanged, a difference changes its sign and a ratio is inverted.
    if difference:
        return math.floor(low * 10**places) / 10**places, -math.floor(mirrored * 10**places) / 10**places
    down = Context(prec=places + 1, rounding=ROUND_FLOOR)
    high = -float(down.divide(-1, Decimal(mirrored))) if mirrored else math.inf
    return float(down.plus(Decimal(low))), high


def estimate(design: Design, table: Table, effect: str) -> float | None:
    (x, y), (n1, n2) = table, design.largest
    if effect == "difference":
        return (x * n2 - y * n1) / (n1 * n2)
    return effect_size(effect, x / n1, y / n2, isinstance(design, Paired))


def _places(design: Design) -> int:
    """The decimals of a difference. Near the ends of the edge a p-value moves on a scale of 1 / n."""
    return min(12, max(6, math.ceil(math.log10(max(design.largest) / 2000)) + 6))


def _lower_limit(setting: Setting, design: Design, table: Table, test_level: float) -> float:
    observed = estimate(design, table, setting.options.effect)
    least = -1.0 if setting.options.effect == "difference" else 0.0
    if observed is None or observed == least:
        return least
    kind = _AsymptoticSearch if setting.method.handling == "asymptotic" else _Search
    return kind(setting, design, table, test_level, observed).lower_limit()


class _Search:
    """It moves along points that are atanh(difference) or log(ratio), from `start` up to `stop`."""

    def __init__(self, setting: Setting, design: Design, table: Table, test_level: float, observed: float) -> None:
        self.setting, self.design, self.table = setting, design, table
        self.test_level, self.observed = test_level, observed
        self.is_difference = setting.options.effect == "difference"
        self.stretches = stretches(setting, design, table, test_level)
        self.rule_at = cache(self._rule_at)

    def effect_at(self, point: float) -> float:
        return math.tanh(point) if self.is_difference else math.exp(point)

    def side(self) -> Side:
        return "square" if self.setting.options.two_sided == "square" else "greater"

    def _rule_at(self, point: float) -> Rule:
        null = margin(self.design, self.setting.options.effect, self.effect_at(point))
        return rule_for(self.setting, null, self.side())

    def _chance_at_start(self) -> float:
        """A square test starts further out, at a tenth of the level. The book says why at `proofs-search`."""
        return self.test_level / 10 if self.side() == "square" else self.test_level

    def _gap_at_start(self) -> float:
        return max(min(self._chance_at_start(), 0.25) / max(self.design.largest), _NEAREST_TO_ONE)

    def start(self) -> float:
        """Up to here, the outcomes whose estimate is above the least possible are so rare that each is rejected."""
        n1, n2 = self.design.largest
        return (
            math.atanh(self._gap_at_start() - 1)
            if self.is_difference
            else math.log(self._chance_at_start() / (n1 * n2))
        )

    def may_reject_far_out(self) -> bool:
        """Whether the test may reject even where the table with the greatest estimate is the likeliest of all."""
        return self.test_level > 0.3

    def stop(self) -> float:
        """The estimate or, if that is the greatest possible, an effect far out.

        It counts as not rejected, so any stop keeps the coverage. The constants here and in `may_reject_far_out` are
        tuning: they put it where the test no longer rejects, so that it does not cut the search short.
        """
        # A mid-p-value at the estimate can be below a half, and so a limit can lie past the estimate.
        furthest, (n1, n2) = math.inf if self.setting.method.mid else self.observed, self.design.largest
        if self.is_difference:
            return math.atanh(
                min(furthest, 1 - (_NEAREST_TO_ONE if self.may_reject_far_out() else self._gap_at_start()))
            )
        return math.log(min(furthest, (1e12 if self.may_reject_far_out() else 4) * n1 * n2))

    def precision(self) -> float:
        """Tuning: the shortest stretch that is halved. It is half a unit of the last digit that is reported."""
        finest = 0.5 * 10.0 ** -_places(self.design)
        if not self.setting.options.berger_boos:
            return finest
        # A strip leaves out the ends of the edge, so a small fraction of the observed standard error is fine enough.
        null = margin(self.design, self.setting.options.effect, self.effect_at(self.stop() - _COARSEST))
        standard_errors = abs(float(null.z(*np.array(self.table, dtype=float))))
        return max(finest, _COARSEST / max(standard_errors / _FINE_ENOUGH, 1))

    def lower_limit(self) -> float:
        return self.effect_at(self.first_unproved()[0])

    def first_unproved(self) -> tuple[float, float]:
        """The ends of the first shortest stretch that cannot be proved rejected. All before it is."""
        start, stop, precision = self.start(), self.stop(), self.precision()
        # Each entry is the end of a stretch, and the part of the edge on which a longer stretch was not rejected.
        ahead = [(stop, EVERYWHERE)]
        while True:
            end, suspects = ahead.pop()
            # `stop` counts as not rejected, so a stretch that ends there is halved, and the list never runs out.
            if end < stop:
                suspects = self.stretches.unrejected(self.rule_at(start), self.rule_at(end), suspects)
            if not suspects:
                start = end
            elif end - start > precision:
                ahead += [(end, suspects), ((start + end) / 2, suspects)]
            else:
                return start, end


class _AsymptoticSearch(_Search):
    """The bounds behind an exact test's start and stop do not hold for a normal tail, so both lie much further out."""

    def side(self) -> Side:
        # A square test is the same as two one-sided ones.
        return "greater"

    def start(self) -> float:
        return math.atanh(_NEAREST_TO_ONE - 1) if self.is_difference else super().start() - 40

    def may_reject_far_out(self) -> bool:
        return True

    def lower_limit(self) -> float:
        first = self.rule_at(self.start())
        if self.stretches.unrejected(first, first, EVERYWHERE):
            return -1.0 if self.is_difference else 0.0
        start, end = self.first_unproved()
        # Wald's standard error can be 0, and then the interval is the estimate alone.
        return self.observed if self.is_difference and end == self.stop() else self.effect_at(start)
