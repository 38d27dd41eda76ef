"""What is timed. Each case builds its inputs and returns the call to time."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from exactlib import Interval, equivalence, independent, paired

Counts = tuple[int, int, int, int]
Call = Callable[[], Any]

# A two-sided p-value of 0.03.
_Z, _P = 2.17, 0.4


def from_file(name: str, *sizes: int | str) -> Call:
    # Imported here, so that the other cases' memory does not count the readers.
    from . import files

    return getattr(files, name)(*sizes)


def table(n1: int, n2: int) -> Counts:
    """A table with p near 0.03. At 1,000 per group it is the yardstick's, 400 against 448."""
    middle = _P + _Z * math.sqrt(_P * (1 - _P) * (1 / n1 + 1 / n2)) / 2
    gap = _Z * math.sqrt(middle * (1 - middle) * (1 / n1 + 1 / n2))
    return round(_P * n1), n1, round((_P + gap) * n2), n2


def ours(n1: int, n2: int, method: str = "z-pooled") -> Call:
    return partial(independent.test, *table(n1, n2), method=method)


def scipy(n1: int, n2: int, method: str = "z-pooled") -> Call:
    from scipy.stats import barnard_exact, boschloo_exact

    x1, _, x2, _ = table(n1, n2)
    return partial(barnard_exact if method == "z-pooled" else boschloo_exact, [[x1, x2], [n1 - x1, n2 - x2]])


def pairs(n: int) -> Call:
    discordant = round(0.3 * n)
    x10 = round((discordant + _Z * math.sqrt(discordant)) / 2)
    return partial(paired.test, x10, discordant - x10, n)


def many(count: int, largest: int) -> Call:
    """Different tables, each with p near 0.03, in groups of 10 or more."""
    sizes = np.random.default_rng(1982).choice((largest - 9) ** 2, count, replace=False)
    tables = [table(10 + code // (largest - 9), 10 + code % (largest - 9)) for code in sizes.tolist()]
    return partial(independent.test, *np.array(tables).T)


def draws(n: int) -> Call:
    """A simulation, in which most tables come many times."""
    x1, x2 = np.random.default_rng(1982).binomial(n, [[0.4], [0.45]], (2, 100_000))
    return partial(independent.test, x1, n, x2, n)


def called(function: str, *arguments: Any, **options: Any) -> Call:
    return partial(getattr(independent, function), *arguments, **options)


def refused(*arguments: Any, **options: Any) -> Call:
    def call() -> None:
        try:
            independent.sample_size(*arguments, **options)
        except ValueError:
            return
        raise AssertionError("the plan was not refused")

    return call


def nearly_equal_groups(effect: str, two_sided: str) -> list[Call]:
    """200 intervals where near ties are commonest: groups of 50 to 125, within 2 of each other, and rates near 1/2."""
    random, calls = np.random.default_rng(1982), []
    for _ in range(200):
        n1 = int(random.integers(52, 124))
        n2 = n1 + int(random.integers(-2, 3))
        x1, x2 = random.binomial([n1, n2], random.uniform(0.4, 0.6, 2)).tolist()
        calls.append(called("confidence_interval", x1, n1, x2, n2, effect=effect, two_sided=two_sided))
    return calls


def sample_size(p1: float, p2: float, expected: int, **options: Any) -> Call:
    def call() -> None:
        assert independent.sample_size(p1, p2, **options).n1 == expected

    return call


def with_margin(kind: str, n: int) -> Call:
    """Rates of .30 and .32, or for pairs .10 and .12, against a margin two standard errors below the estimate."""
    if kind == "paired":
        null = -0.02 - 2 * math.sqrt(0.22 / n)
        return partial(paired.test, round(0.1 * n), round(0.12 * n), n, null=null, alternative="greater")
    p1 = 0.3 - 2 * math.sqrt(0.43 / n)
    null = {"difference": p1 - 0.32, "ratio": p1 / 0.32, "odds-ratio": p1 * 0.68 / (0.32 * (1 - p1))}[kind]
    return partial(
        independent.test, round(0.3 * n), n, round(0.32 * n), n, effect=kind, null=null, alternative="greater"
    )


def interval(kind: str, n: int, **options: Any) -> Callable[[], Interval]:
    """For the same rates."""
    if kind == "paired":
        return partial(paired.confidence_interval, round(0.1 * n), round(0.12 * n), n, **options)
    return partial(independent.confidence_interval, round(0.3 * n), n, round(0.32 * n), n, effect=kind, **options)


def asymptotic(kind: str, n: int) -> Call:
    return interval(kind, n, method="mcnemar" if kind == "paired" else "miettinen-nurminen")


def vaccine() -> Call:
    return partial(independent.confidence_interval, 8, 18198, 162, 18325, effect="ratio")


def plan_with_a_spike() -> Call:
    """This test's size comes from a spike near no discordance, and so jumps as the critical value moves."""
    return partial(paired.sample_size, 0.1, 0.11, method="lr", alternative="less")


def far_tail() -> Call:
    return partial(independent.test, 1_030_000, 2_000_000, 1_000_000, 2_000_000, alternative="greater")


class Case(NamedTuple):
    label: str
    # The slowest of these is reported.
    builds: list[Callable[[], Call]]
    # The most time allowed, as a multiple of S or, if there are peers, of the time of each build's own.
    target: float
    peers: list[Callable[[], Call]] | None = None
    peer_name: str = "SciPy"
    megabytes: int = 1_000


def _each_kind(build: Callable[..., Call], n: int, **options: Any) -> list[Callable[[], Call]]:
    return [partial(build, kind, n, **options) for kind in ("difference", "ratio", "odds-ratio", "paired")]


def _against_scipy(n1: int, n2: int, method: str, times: int) -> Case:
    label = f"`{method}`, {n1:,} and {n2:,}"
    return Case(label, [partial(ours, n1, n2, method)], 1 / times, [partial(scipy, n1, n2, method)])


_LOG_RATIO_TESTS = ("log-rr-pooled", "log-rr-unpooled", "log-or-pooled", "log-or-unpooled")
YARDSTICK = partial(scipy, 1_000, 1_000)
# Each 1:4 design has as many subjects as the balanced one before it.
CASES = [
    _against_scipy(15, 15, "z-pooled", 30),
    _against_scipy(6, 24, "z-pooled", 20),
    _against_scipy(150, 150, "z-pooled", 60),
    _against_scipy(60, 240, "z-pooled", 60),
    _against_scipy(1_000, 1_000, "z-pooled", 500),
    _against_scipy(400, 1_600, "z-pooled", 500),
    _against_scipy(1_000, 1_000, "boschloo", 500),
    _against_scipy(400, 1_600, "boschloo", 500),
    Case("`z-pooled`, 100,000 and 100,000", [partial(ours, 100_000, 100_000)], 1 / 2, megabytes=300),
    Case("`z-pooled`, 40,000 and 160,000", [partial(ours, 40_000, 160_000)], 1 / 2, megabytes=300),
    Case("paired `z`, 200,000 pairs", [partial(pairs, 200_000)], 1 / 2, megabytes=300),
    Case("`z-pooled`, 1,000,000 and 1,000,000", [partial(ours, 1_000_000, 1_000_000)], 10),
    Case("`z-pooled`, 400,000 and 1,600,000", [partial(ours, 400_000, 1_600_000)], 10),
    Case("`z-pooled`, 2,000,000 per group, Z = 30", [far_tail], 3),
    Case("`csm`, 50 and 50", [partial(ours, 50, 50, "csm")], 1 / 5),
    Case("`csm`, 20 and 80", [partial(ours, 20, 80, "csm")], 1 / 5),
    Case("1,000 tables of up to 200 per group", [partial(many, 1_000, 200)], 1 / 8),
    Case("100,000 draws at 50 per group", [partial(draws, 50)], 1 / 40),
    Case("100,000 draws at 1,000 per group", [partial(draws, 1_000)], 1),
    *(
        Case(f"test with a margin, {n:,}", _each_kind(with_margin, n), target)
        for n, target in ((1_000, 1 / 250), (100_000, 1 / 5), (1_000_000, 3))
    ),
    *(
        Case(f"95% interval, {n:,}", _each_kind(interval, n), target)
        for n, target in ((100, 1 / 20), (1_000, 1 / 3), (10_000, 1.5), (100_000, 6))
    ),
    *(
        Case(f"the same with `berger_boos`, {n:,}", _each_kind(interval, n, berger_boos=0.001), target)
        for n, target in ((1_000, 1 / 8), (1_000_000, 2))
    ),
    *(
        Case(
            f"square interval, {n:,}",
            _each_kind(interval, n, two_sided="square"),
            4,
            _each_kind(interval, n),
            "central",
        )
        for n in (100, 1_000, 10_000)
    ),
    Case("asymptotic interval, 100", _each_kind(asymptotic, 100), 1 / 200),
    Case("asymptotic interval, 10¹⁰", _each_kind(asymptotic, 10**10), 1 / 200),
    Case("ratio's interval, 8/18198 against 162/18325", [vaccine], 2),
    Case("sample size, .40 against .55", [partial(sample_size, 0.4, 0.55, 137, alternative="less")], 1 / 20),
    Case("sample size, .30 against .35", [partial(sample_size, 0.3, 0.35, 1_103, alternative="less")], 2),
    Case("sample size, .10 against .11, two-sided", [partial(sample_size, 0.1, 0.11, 14_803)], 2),
    Case("sample size, .100 against .104, two-sided", [partial(sample_size, 0.1, 0.104, 90_123)], 15),
    Case(
        "sample size at .85, margin −.03",
        [partial(sample_size, 0.85, 0.85, 2_998, power=0.9, alpha=0.025, null=-0.03, alternative="greater")],
        1 / 2,
    ),
    Case(
        "sample size by `wald`, .28 and .33, margins ±.1",
        [partial(sample_size, 0.28, 0.33, 1_046, method="wald", **equivalence(0.1))],
        1,
        [partial(sample_size, 0.28, 0.33, 1_051, **equivalence(0.1))],
        "exact",
    ),
    Case(
        "sample size by `chi2` at .85, margin −.03",
        [partial(called, "sample_size", 0.85, 0.85, 0.9, 0.025, method="chi2", null=-0.03, alternative="greater")],
        1,
        [partial(called, "sample_size", 0.85, 0.85, 0.9, 0.025, null=-0.03, alternative="greater")],
        "exact",
    ),
    Case(
        "sample size by a log ratio test, .30 against .36",
        [partial(called, "sample_size", 0.3, 0.36, method=method) for method in _LOG_RATIO_TESTS],
        1,
        [partial(sample_size, 0.3, 0.36, 972)] * len(_LOG_RATIO_TESTS),
        "exact",
    ),
    Case("sample size by paired `lr`, .10 against .11", [plan_with_a_spike], 2),
    Case(
        "sample size by `fisher-midp`, .14 against .10",
        [partial(sample_size, 0.14, 0.1, 1_033, method="fisher-midp")],
        3,
    ),
    Case(
        "sample size by `storer-kim`, .30 against .42", [partial(sample_size, 0.3, 0.42, 252, method="storer-kim")], 3
    ),
    Case(
        "refusing a plan past the limit",
        [
            partial(refused, 0.5, 0.5, **equivalence(0.0115)),
            partial(refused, 0.0003, 0.9997, 0.8, 0.025, effect="odds-ratio", null=1e-8, alternative="greater"),
        ],
        2,
    ),
    Case(
        "detectable effect, 199,990 and 10, margins ±.3",
        [partial(called, "detectable", 0.5, 199_990, 10, method="chi2", **equivalence(0.3))],
        2,
    ),
    Case("region, 199,996 and 4, margins ±.4", [partial(called, "region", 199_996, 4, **equivalence(0.4))], 2),
    Case(
        "`batch`: 200 adverse events, 300 per group, on both cores",
        [partial(from_file, "adverse_events", 200, 300)],
        25,
    ),
    Case("`batch`: counting 1,000,000 subjects", [partial(from_file, "subjects", 1_000_000)], 1),
    Case("`batch`: the same with `--where`", [partial(from_file, "subjects", 1_000_000, "rash=0", "site!=3,4")], 1),
    Case("`batch`: a workbook of 50,000 subjects", [partial(from_file, "workbook", 50_000)], 1 / 5),
]
