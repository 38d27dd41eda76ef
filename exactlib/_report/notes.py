"""What a user should know about a result. Advice on the choice of test depends on the design and options alone."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from .._inference.messages import PYTHON, Given, Message, Spelling, as_given, joined
from .._inference.options import ADVISED_BETA, INTERVAL, Setting
from .._inference.pairing import matching_level
from .._inference.planning.bound import is_central, is_symmetric, is_tight
from .._inference.planning.plan import Plan
from .._inference.question import readings
from .._model.designs import Design
from .numerals import percent, probability

# A sample size this far above another gets a note.
WASTEFUL = 1.05
USUAL_ONE_SIDED_LEVEL = 0.025
NOT_GUARANTEED = "This test can reject a true null hypothesis more often than its level allows."


class Topic(Enum):
    QUESTION = auto()
    LEVEL = auto()
    UNEQUAL_GROUPS = auto()
    LOWER_BOUND = auto()
    OTHER_TESTS = auto()
    OTHER_RULE = auto()
    INTERVAL = auto()
    PVALUE = auto()
    INPUT = auto()


# A reader must not act on these once the data are in.
_ON_THE_CHOICE_OF_TEST = (Topic.UNEQUAL_GROUPS, Topic.LOWER_BOUND, Topic.OTHER_TESTS)


@dataclass(frozen=True)
class Note:
    topic: Topic
    message: Message


def worded(notes: Sequence[Note], spelling: Spelling = PYTHON) -> list[str]:
    texts = [spelling.worded(note.message) for note in notes]
    if advice := [index for index, note in enumerate(notes) if note.topic in _ON_THE_CHOICE_OF_TEST]:
        texts[advice[-1]] += " The choice of test belongs in the protocol, before the data are seen."
    return texts


def merged(first: Sequence[Note], second: Iterable[Note]) -> list[Note]:
    """The notes on a test, then those on its interval that raise another topic."""
    return [*first, *(note for note in second if note.topic not in [each.topic for each in first])]


def on_the_question(setting: Setting, alpha: float | None = None) -> list[Note]:
    """Where the test may not be the one that was meant. ``alpha`` is its level, if it has one."""
    options = setting.options
    if setting.has_margin and options.two_sided:
        asks = f"This tests whether the effect differs from {as_given(options.null)}, in either direction."
        others = joined("; ", (words for words, _ in readings(options.null, options.effect)))
        return [Note(Topic.QUESTION, [asks, " If that number is a margin, ask instead: ", others, "."])]
    if setting.is_non_inferiority and alpha is not None and alpha > USUAL_ONE_SIDED_LEVEL:
        matches = (
            f", which matches a two-sided {percent(matching_level(setting, alpha))} interval" if alpha < 0.5 else ""
        )
        tested = (
            f"Non-inferiority, where {setting.better} is better, is tested here at a one-sided level of "
            f"{as_given(alpha)}{matches}. The usual choice matches a 95% interval: "
        )
        return [Note(Topic.QUESTION, [tested, Given(alpha=USUAL_ONE_SIDED_LEVEL), "."])]
    return []


def unequal_groups(setting: Setting, designs: Iterable[Design], function: str, alpha: float = 0.05) -> list[Note]:
    options = setting.options
    unequal = [design for design in designs if max(design.largest) >= 2 * min(design.largest)]
    if not unequal or not setting.method.weak_if_unequal or options.berger_boos:
        return []
    harm = "give a needlessly wide interval" if function == INTERVAL else "have far less power than other exact tests"
    remedies = [Given(berger_boos=min(ADVISED_BETA, 10.0 ** math.floor(math.log10(max(alpha, 1e-300) / 5))))]
    at_margin = setting.has_margin or function == INTERVAL
    if not at_margin or (options.effect == "odds-ratio" and options.two_sided != "square"):
        remedies.insert(0, Given(method="boschloo"))
    usable = [
        remedy for remedy in remedies if all(setting.but(**remedy.values).admits(each, function) for each in unequal)
    ]
    risk = f"With one group at least twice the other, a Z ordering can {harm}"
    guard: Message = ["; ", joined(" or ", usable), " guards against that"] if usable else ""
    return [Note(Topic.UNEQUAL_GROUPS, [risk, ", above all when successes or failures are rare", guard, "."])]


def above_the_bound(plan: Plan, name: str, size: int, bound: int) -> list[Note]:
    if size <= WASTEFUL * bound:
        return []
    limited = ["spends at most half of its level on each side"] if is_central(plan) else []
    if is_symmetric(plan):
        limited.append("treats both directions alike")
    covered = f"exact test that {' and '.join(limited)}" if limited else "exact test"
    allocation = " at this allocation" if plan.setting.study.has_groups else ""
    text = f"{name} = {size:,} is {size / bound - 1:.0%} above {bound:,}, below which no {covered} can reach this power"
    loose = "" if is_tight(plan) else " For this kind of hypothesis that bound is loose, and no test may come near it."
    return [Note(Topic.LOWER_BOUND, f"{text}{allocation}.{loose}")]


def broken_level(size: float, alpha: float) -> list[Note]:
    if size <= 2 * alpha:
        return []
    text = f"At this size the test's type I error rate reaches {probability(size)}, so its power is not a fair one."
    return [Note(Topic.LEVEL, text)]


def other_rule(setting: Setting, pvalue: float) -> Note:
    """On a square test, whose verdict at 0.05 the central test does not share."""
    return Note(
        Topic.OTHER_RULE,
        f"The central test, which doubles a one-sided p-value, gives p = {probability(pvalue)} here. So the central "
        f"95% interval, which is the default, {'contains' if pvalue > 0.05 else 'can exclude'} "
        f"{as_given(setting.options.null)}; it is not the interval that inverts this test.",
    )


def other_interval(null: float, inside: bool, pvalue: float) -> Note:
    """On a central interval, whose verdict the default test does not share."""
    text = (
        f"This interval {'contains' if inside else 'excludes'} {as_given(null)}, although the default test gives "
        f"p = {probability(pvalue)}. It inverts two one-sided tests, and that test has one two-sided ordering; "
    )
    return Note(Topic.OTHER_RULE, [text, Given(two_sided="square"), " gives the interval that belongs to it."])


def why_they_disagree(by_rounding: bool) -> str:
    """Why an interval holds a value that its own test rejects."""
    if by_rounding:
        return "A limit lies at that value, to within the rounding, which is outwards."
    return "The values that a test does not reject need not be all in one piece, and the interval spans the outermost."


def rejected_inside(null: float, level: float, by_rounding: bool, where: str = "") -> Note:
    value = as_given(null)
    contains = f"The {percent(level)} interval contains {value}{where}, although its own test rejects {value}."
    return Note(Topic.INTERVAL, f"{contains} {why_they_disagree(by_rounding)}")


def floor_of(beta: float, which: str = "this p-value") -> Note:
    added = ", which is added to every one; none can be smaller."
    return Note(Topic.PVALUE, [f"Most of {which} is ", Given(berger_boos=beta), added])


def raw_columns(design: str) -> Note:
    return Note(
        Topic.INPUT,
        "These columns hold only 0 and 1, so each row was tested as a table of its own. For one test of data with a "
        f"row per subject, use {design}.test(*{design}.counts(...)).",
    )
