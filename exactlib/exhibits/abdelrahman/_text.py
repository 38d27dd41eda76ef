"""The computed sentences, among them the paper's conclusions, each tested on the settings that it speaks of."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd

from .._kit import Text, listed, places_at, plural, rounded_up
from ._methods import METHODS
from ._simulation import LIBERAL, NULL_TABLE, by_method

# Smaller differences in power are ties.
POWER_MARGIN = 0.001
# The settings of the power tables, split as the comparison of X with VIII turns out to need.
CASES = {
    "equal": ("the groups are equal", "n1 == n2"),
    "lower": ("the smaller group has the lower risk", "n1 < n2 and ratio < 1"),
    "higher": ("the smaller group has the higher risk", "n1 < n2 and ratio > 1"),
}
_OFTEN = 0.1
# Which parts of a claim hold, and the figures behind that.
Finding = tuple[list[bool], str]


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str


def _claim(claim: str, rows: pd.DataFrame, test: Callable[[pd.DataFrame], Finding]) -> Claim:
    if rows.empty:
        return Claim(claim, "not tested", "No such setting is in this run.")
    parts, evidence = test(rows)
    return Claim(claim, "holds" if all(parts) else "holds in part" if any(parts) else "does not hold", evidence)


def _more_powerful(rows: pd.DataFrame) -> Finding:
    gain = rows["X"] - rows["VIII"]
    wins, losses = (gain > POWER_MARGIN).sum(), (gain < -POWER_MARGIN).sum()
    lead = f" VIII's largest lead is {-gain.min():.3f}." if losses else ""
    return [wins > losses], f"X leads in {wins} of {plural(len(rows), 'setting')} and VIII in {losses}.{lead}"


def _less_conservative(rows: pd.DataFrame) -> Finding:
    excess = {(a, b): rows[a] - rows[b] for a, b in (("VIII", "VII"), ("X", "IX"))}
    counts = {pair: ((each > 1e-9).sum(), (each < -1e-9).sum()) for pair, each in excess.items()}
    return [more > less for more, less in counts.values()], " ".join(
        f"{a} rejects a true null more often than {b} in {plural(more, 'setting')} and less often in {less}."
        for (a, b), (more, less) in counts.items()
    )


def _liberal(limit: float, methods: list[str], holds: Callable[[pd.Series], list[bool]], rows: pd.DataFrame) -> Finding:
    """``holds`` is given each method's share of liberal settings."""
    liberal = rows[methods] > limit
    counts = listed(f"{liberal[m].sum()} for {m} (highest rate {rows[m].max():#.3g})" for m in methods)
    return holds(liberal.mean()), f"Of {plural(len(rows), 'setting')}, the number with a liberal rate is {counts}."


def claims(rates: pd.DataFrame, alpha: float) -> dict[str, Claim]:
    null, power = by_method(rates[rates["table"] == NULL_TABLE]), by_method(rates[rates["ratio"] != 1])
    limit, every = LIBERAL * alpha, list(METHODS)

    def safe(claim: str, rows: pd.DataFrame, *methods: str) -> Claim:
        return _claim(claim, rows, partial(_liberal, limit, list(methods), lambda s: [not s.any(), s.mean() < _OFTEN]))

    often = partial(_liberal, limit, ["VII", "IX"], lambda share: list(share >= _OFTEN))
    unsafe = partial(_liberal, limit, every, lambda share: [share["VII"] > 0, share["VIII"] > 0])
    best = partial(_liberal, limit, every, lambda share: [share["X"] == share.min()])
    # The paper's exceptions at p = 0.55 show that its bounds on p include their ends.
    seventh = null.query("(n1 == 20 and p1 >= 0.75) or (n1 >= 50 and p1 >= 0.55 and not (n1 == 100 and p1 == 0.55))")
    ninth, ends = (null.query(f"{n} and p1 in (0.05, 0.95)") for n in ("n1 == 20 and n2 >= 50", "n1 == n2 == 200"))
    eighth, large = null.query("n1 == n2 or p1 <= 0.5"), null.query("n1 >= 200 and 0.15 <= p1 <= 0.85")
    return {
        "pooled": _claim("VII and IX often exceed the level.", null, often),
        "seventh": safe(
            r"VII is safe for $n_1 = 20$ from $p = 0.75$, and for $n_1 \ge 50$ from about $p = 0.55$.", seventh, "VII"
        ),
        "ninth": safe(r"IX is safe for $n_1 = 20$ and $n_2 \ge 50$ at $p = 0.05$ or 0.95.", ninth, "IX"),
        "eighth": safe("VIII is safe, leaving aside unequal groups with a high $p$.", eighth, "VIII"),
        "tenth": safe("X stays near or below the level.", null, "X"),
        "large": safe("From 200 per group, all four are safe for $p$ from 0.15 to 0.85.", large, *every),
        "ends": _claim("At 200 per group and $p = 0.05$ or 0.95, VII and VIII are unsafe.", ends, unsafe),
        "conservative": _claim("VIII and X are the less conservative pair.", null, _less_conservative),
        **{
            key: _claim(f"X has more power than VIII when {words}.", power.query(where), _more_powerful)
            for key, (words, where) in CASES.items()
        },
        "best": _claim("Of the four, X is the one for general use (judged by its level).", null, best),
    }


def verdicts(tested: list[Claim], as_in_paper: bool) -> Text:
    many = {"holds": "hold", "holds in part": "hold in part", "does not hold": "do not hold"}
    counts = Counter(claim.verdict for claim in tested)
    words = [plural(counts[verdict], verdict, many[verdict]) for verdict in many if counts[verdict]]
    words += [f"{counts['not tested']} cannot be tested on these settings"] * ("not tested" in counts)
    caution = "" if as_in_paper else " This run is not the paper's, so it tests how far they carry over."
    return Text(f"We split the conclusions into {len(tested)} statements. Of these, {listed(words)}.{caution}")


def library_differences(reviews: pd.DataFrame) -> Text:
    changed = reviews["library_differs"].sum()
    found = "They always agree, so the library gives the same rates as the tables below."
    if changed:
        found = f"They disagree on {changed:,} of them. The tables below follow the paper."
    decisions = len(METHODS) * ((reviews["n1"] + 1) * (reviews["n2"] + 1)).sum()
    return Text(f"For this chapter's groups, we compared all {decisions:,} of its decisions with the paper's. {found}")


def advice(reviews: pd.DataFrame, alpha: float) -> Text:
    gain = reviews["power_boschloo"] - reviews["power_X"]
    largest = listed(f"{rounded_up(places_at(alpha, 4))(reviews[m].max())} for {m}" for m in METHODS)
    span = f"{gain.min():+.3f}" if len(reviews) == 1 else f"between {gain.min():+.3f} and {gain.max():+.3f}"
    return Text(
        f"At the level {alpha:g}, the largest size in the table is {largest}. Method X exceeds the level for "
        f"{(reviews['X'] > alpha).sum()} of {plural(len(reviews), 'pair')} of groups. Boschloo's test never does, and "
        f"its mean power minus that of X is {span.replace('-', '−')}."
    )
