"""The first sample size that reaches a power.

Power is not monotone in n, so sizes are tried one by one. Three things keep that short. The search starts at a bound
that no exact test can beat. Most sizes are ruled out by a screen. And each of the rest is dropped or accepted as soon
as the sets around its region agree. An asymptotic test has no such bound, and has a screen of its own.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import chain

from ..messages import Name, TooLarge, as_given
from ..options import Setting
from ..procedure import Procedure
from ..refusals import advice, the_limit
from . import asymptotic
from .bound import Bound
from .plan import Plan
from .screen import Screen, Verdict, fails_on_likely_diagonals

# `stable_from` is followed by this many sizes that reach the power too.
STABLE_RUN = 10
# A search that has begun may run this many sizes past the limit, or a quarter of the limit if that is fewer.
_GRACE = 100
# Once a size has reached the power, `stable_from` is sought up to this many times as far.
_BEYOND = 4
# Below this total, finding a region is as quick as the screen.
_SCREENED = 1500
# After this many sizes have failed, the search asks whether the limit is worth walking to.
_PATIENCE = 60
# The fractions of the limit at which it asks.
_LADDER = (1.0, 0.99, *(0.7**step for step in range(1, 40)))


def search(plan: Plan) -> tuple[int, int]:
    """The first size that reaches the power, and the first that the next ten follow in that."""
    least, screen, most = start(plan), _screen(plan), _furthest(plan)
    sizes = _sizes(plan, least, most)
    for attempts, n in enumerate(sizes, start=1):
        if _reaches(plan, n, screen):
            return n, _stable_from(plan, n, chain(sizes, _sizes(plan, most + 1, _BEYOND * most)), screen)
        if attempts == _PATIENCE and _is_far_short(plan, n):
            break
    raise _too_large(plan)


def _stable_from(plan: Plan, n: int, later_sizes: Iterator[int], screen: Screen) -> int:
    stable = previous = n
    for size in later_sizes:
        if not _reaches(plan, size, screen):
            stable = size + 1
        elif size > previous + 1:
            # The sizes that were passed over lack the power.
            stable = size
        if size == stable + STABLE_RUN:
            return stable
        # An asymptotic test's sizes are ruled out so quickly that it need not ask.
        if size == n + _PATIENCE and plan.setting.method.handling != "asymptotic" and _is_far_short(plan, size):
            break
        previous = size
    raise _too_large(plan, f"is reached at a size of {n:,} only by a fluke of discreteness, and is otherwise")


def _sizes(plan: Plan, least: int, most: int) -> Iterator[int]:
    if plan.setting.method.handling == "asymptotic":
        return asymptotic.candidates(plan, least, most)
    return iter(range(least, most + 1))


def start(plan: Plan) -> int:
    """A size below which the power is not reached. Refuses a plan that is plainly past the limit."""
    largest, most = plan.largest, _furthest(plan)
    if largest < 1:
        raise _too_large(plan)
    method, laxer = plan.setting.method, replace(plan, alpha=min(2 * plan.alpha, 0.999))
    # A mid-p-value is at least half of the exact one, so its test keeps twice its level.
    if method.guaranteed or (method.mid and laxer.alpha == 2 * plan.alpha):
        if (n := Bound(plan if method.guaranteed else laxer, most).quick()) > most:
            raise _too_large(plan)
        return n
    # No bound holds for any other test. Give up only if one with twice the level would fail too.
    if Bound(laxer, largest).quick() > largest and _is_far_short(plan, 1):
        raise _too_large(plan)
    return 1


def _furthest(plan: Plan) -> int:
    return plan.largest + min(_GRACE, plan.largest // 4)


def _is_far_short(plan: Plan, least: int) -> bool:
    """Whether the power is short by more than a tooth of its saw at each of a ladder of sizes, up to the limit.

    This is a judgement and no proof. It can only turn a long search into a refusal, and never changes a sample size.
    """
    top = max(_furthest(plan), least)
    ladder = sorted({n for step in _LADDER if (n := math.ceil(top * step)) >= least})
    # A tooth is about the chance of one value of a count, which is large if its group is small or its events are rare.
    variances = [n * p * (1 - p) for n, p in zip(plan.design(top).largest, (plan.first, plan.second), strict=True)]
    spread = math.sqrt(min((each for each in variances if each > 0), default=0.25))
    tooth = min(0.5 / spread, (plan.power - plan.alpha) / 2)
    easier = replace(plan, power=plan.power - tooth)
    return not any(_reaches(easier, n, _screen(easier)) for n in ladder)


def _screen(plan: Plan) -> Screen:
    bound = Bound(plan, plan.largest)
    nulls = dict(zip(plan.setting.nulls, bound.nulls, strict=True))
    return Screen(plan, [bound.fitted(nulls[value]) for value, _ in plan.setting.sides])


def _reaches(plan: Plan, n: int, screen: Screen) -> bool:
    procedure, point = Procedure(plan.setting, plan.design(n)), (plan.first, plan.second)
    verdict = screen.verdict(procedure) if procedure.design.largest_total > _SCREENED else Verdict(False)
    if verdict.is_ruled_out or fails_on_likely_diagonals(plan, procedure):
        return False
    # A set often stays from one step to the next.
    power = cache(lambda *sets: procedure.joined(sets).probability(*point))
    for steps in procedure.close_in(plan.alpha, verdict.hints):
        screen.learn(steps)
        if power(*(step.inner for step in steps)) >= plan.power:
            return True
        if power(*(step.outer for step in steps)) < plan.power:
            break
    return False


def _too_large(plan: Plan, verb: str = "is") -> TooLarge:
    def copes(other: Setting) -> bool:
        # A test can need half as many again as the bound, and more if its groups are unequal.
        changed = replace(plan, setting=other)
        room = changed.largest // (2 if plan.ratio == 1 else 3)
        return changed.largest > plan.largest and Bound(changed, room).quick() <= room

    chosen, other = plan.setting, advice(plan.setting, "sample_size", copes)
    if not other and plan.ratio == 1 and not chosen.has_margin and not chosen.options.berger_boos:
        other = "; past it, the Python function approximate_sample_size gives an asymptotic answer"
    unreachable = f" {as_given(plan.power)} {verb} unreachable within the size limit: "
    return TooLarge(Name("power"), unreachable, the_limit(chosen, "sample_size"), other)
