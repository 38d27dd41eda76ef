"""What a user should know about a result. Advice on the choice of test depends on the design and options alone."""

import math
from collections.abc import Iterable

from .._inference.options import ADVISED_BETA, INTERVAL, Setting, null_text
from .._model.designs import Design
from .numerals import percent, probability

_IN_THE_PROTOCOL = "The choice of test belongs in the protocol, before the data are seen."
# A sample size this far above its lower bound gets a note.
_WASTEFUL = 1.05


def unequal_groups(setting: Setting, designs: Iterable[Design], function: str, alpha: float = 0.05) -> list[str]:
    options = setting.options
    unequal = [design for design in designs if max(design.largest) >= 2 * min(design.largest)]
    if not unequal or options.method not in ("z-pooled", "z-unpooled") or options.berger_boos:
        return []
    harm = "give a needlessly wide interval" if function == INTERVAL else "have far less power than other exact tests"
    beta = min(ADVISED_BETA, 10.0 ** math.floor(math.log10(max(alpha, 1e-300) / 5)))
    remedies = {f"berger_boos={beta:g}": setting.but(berger_boos=beta)}
    at_margin = setting.has_margin or function == INTERVAL
    if not at_margin or (options.effect == "odds-ratio" and options.two_sided != "square"):
        remedies = {"method='boschloo'": setting.but(method="boschloo"), **remedies}
    usable = [words for words, other in remedies.items() if all(other.admits(each, function) for each in unequal)]
    remedy = f"; {' or '.join(usable)} guards against that" if usable else ""
    return [
        f"With one group at least twice the other, a Z ordering can {harm}, above all when successes or failures "
        f"are rare{remedy}. {_IN_THE_PROTOCOL}"
    ]


def above_the_bound(name: str, size: int, bound: int, tight: bool) -> list[str]:
    if size <= _WASTEFUL * bound:
        return []
    loose = "" if tight else " For this kind of hypothesis that bound is loose, and no test may come near it."
    return [
        f"{name} = {size:,} is {size / bound - 1:.0%} above {bound:,}, below which no exact test can reach this power."
        f"{loose} {_IN_THE_PROTOCOL}"
    ]


def broken_level(size: float, alpha: float) -> list[str]:
    if size <= 2 * alpha:
        return []
    return [f"At this size the test's type I error rate reaches {probability(size)}, so its power is not a fair one."]


def other_rule(setting: Setting, pvalue: float) -> list[str]:
    """On a square test, whose verdict at 0.05 the central test does not share."""
    return [
        f"The central test, which doubles a one-sided p-value, gives p = {probability(pvalue)} here. So the central "
        f"95% interval, which is the default, {'contains' if pvalue > 0.05 else 'can exclude'} "
        f"{null_text(setting.options.null)}; it is not the interval that inverts this test."
    ]


def other_interval(null: float, inside: bool, pvalue: float) -> list[str]:
    """On a central interval, whose verdict the default test does not share."""
    return [
        f"This interval {'contains' if inside else 'excludes'} {null:g}, although the default test gives "
        f"p = {probability(pvalue)}. It inverts two one-sided tests, and that test has one two-sided ordering; "
        "two_sided='square' gives the interval that belongs to it."
    ]


def hole(null: float, level: float, where: str = "") -> list[str]:
    return [
        f"The {percent(level)} interval contains {null:g}{where}, although its own test rejects {null:g}. The values "
        "that the test does not reject need not be all in one piece, and the interval spans the outermost."
    ]


def floor_of(beta: float) -> list[str]:
    return [f"Most of this p-value is berger_boos = {beta:g}, which is added to every one; none can be smaller."]


def raw_columns(design: str) -> list[str]:
    return [
        "These columns hold only 0 and 1, so each row was tested as a table of its own. For one test of data with a "
        f"row per subject, use {design}.test(*{design}.counts(...))."
    ]
