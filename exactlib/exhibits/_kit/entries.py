"""The ledger's rows, and the printed values that they are about."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from importlib.resources import files
from typing import Literal, NamedTuple

import pandas as pd

from .tables import Mark
from .text import Text, listed, plural

CONJECTURE = "Conjecture:"
Status = Literal["reproduced", "explained", "unexplained"]


class Entry(NamedTuple):
    """One printed value against ours.

    ``reason`` is plain text. For a reproduced value it gives the rounding rule; for an explained one the cause, which
    begins "Conjecture:" if it was found by fitting. ``printed_input`` says that another printed value went into ours.
    """

    source: str
    exhibit: str
    cell: str
    printed: str
    recomputed: str
    status: Status
    reason: str
    printed_input: bool = False

    @property
    def conjecture(self) -> bool:
        return self.status == "explained" and self.reason.startswith(CONJECTURE)

    @property
    def in_last_digit(self) -> bool:
        """Whether it differs, but by no more than one unit of the printed last digit once rounded."""
        try:
            printed = Decimal(self.printed)
            gap = abs(Decimal(self.recomputed).quantize(printed, ROUND_HALF_UP) - printed)
        except InvalidOperation:
            return False
        return self.status != "reproduced" and gap <= Decimal(1).scaleb(int(printed.as_tuple().exponent))

    @property
    def mark(self) -> Mark | None:
        """How a table shades this value's cell."""
        if self.status == "reproduced":
            return None
        return Mark("last-digit" if self.in_last_digit else "differs", f"printed {self.printed}")


class Erratum(NamedTuple):
    """Something that a user of a source should know. The text may hold $formulas$.

    ``gravity``: 1 if using the printed value breaks the level or misses the power; 2 if it costs subjects or power, or
    a conclusion or formula is wrong; 3 if a value is wrong and harms no study.
    """

    gravity: Literal[1, 2, 3]
    source: str
    exhibit: str
    text: str


def printed_table(name: str) -> pd.DataFrame:
    """A table as printed. The values are text, which keeps their digits; a blank is the empty string."""
    with (files("exactlib.exhibits") / "printed" / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype=str, keep_default_na=False)


def gives(printed: str, value: float, rounding: str = ROUND_HALF_UP) -> bool:
    """Whether ``value`` has the printed digits under one of `decimal`'s rounding rules."""
    # Twelve digits, so that a value which is exactly a short decimal is not truncated for its rounding error.
    return Decimal(f"{value:.12g}").quantize(Decimal(printed), rounding) == Decimal(printed)


def agreement(entries: Sequence[Entry]) -> str:
    """How some printed values compare with ours, as sentences that begin "we"."""
    agreeing = [entry for entry in entries if entry.status == "reproduced"]
    differing = [entry for entry in entries if entry.status != "reproduced"]
    if len(entries) == 1:
        line = f"we {'do not ' * (not agreeing)}reproduce the one printed value"
    else:
        share = "none of the" if not agreeing else f"{len(agreeing):,} of the" if differing else "all"
        line = f"we reproduce {share} {len(entries):,} printed values".replace("all 2 printed", "both printed")
    if fed := sum(entry.printed_input for entry in agreeing):
        line += f" ({fed:,} with another printed value as input)"
    if not differing:
        return f"{line}."
    counts = {
        "a cause that we can show": sum(entry.status == "explained" and not entry.conjecture for entry in differing),
        "a cause that we only suspect": sum(entry.conjecture for entry in differing),
        "no known cause": sum(entry.status == "unexplained" for entry in differing),
    }
    slight = sum(entry.in_last_digit for entry in differing)
    if len(differing) == 1:
        last = ", and its gap is only one in the last digit" * slight
    else:
        last = f". In {slight:,} of the misses, the gap is only one in the last digit" * bool(slight)
    causes = {cause: plural(n, "has", "have") for cause, n in counts.items() if n}
    if len(causes) > 1:
        rest = listed(f"{have} {cause}" for cause, have in causes.items())
        return f"{line}. Of {'the rest' if agreeing else 'these'}, {rest}{last}."
    ((cause, have),) = causes.items()
    subject = f"The other {have.removeprefix('1 ')}" if agreeing else "They have" if differing[1:] else "It has"
    return f"{line}. {subject} {cause}{last}."


def compared(entries: Sequence[Entry], page: str) -> Text:
    """A chapter's one line on how an exhibit compares with print. ``page`` is the ledger's page for its source."""
    if not entries:
        return Text("*Against print:* the source prints no value for these settings.")
    link = f" See {{doc}}`the ledger <{page}>`." * any(entry.status != "reproduced" for entry in entries)
    return Text(f"*Against print:* {agreement(entries)}{link}")
