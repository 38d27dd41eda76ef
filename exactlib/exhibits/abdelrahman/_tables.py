"""Tables A.1 to A.11, and the chapter's own."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from .._kit import Column, Mark, Table, places_at, rounded_up
from .._kit.text import Bundle
from . import _ledger, _slips, _text
from ._methods import METHODS
from ._simulation import LIBERAL, NULL_TABLE, Plan, by_method

_SIZES = {"n1": Column("$n_1$"), "n2": Column("$n_2$")}
_ROW = {"p1": Column("$p_1$", "g"), "ratio": Column("RR", "g")}
_RATES = {f"{m}_{kind}": Column(f"{m} {kind}", ".4f") for kind in ("replay", "exact") for m in METHODS}


class _Folded(Table):
    """A table that a page shows as one line until it is opened."""

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        shown, metadata = super()._repr_mimebundle_()
        title = self.caption.partition(", at ")[0]
        page = f'<details class="exhibit-folded"><summary>{title}</summary>{shown["text/html"]}</details>'
        return shown | {"text/html": page}, metadata


def rates_table(plan: Plan, number: str, rates: pd.DataFrame, twins: pd.DataFrame) -> Table:
    """One of the paper's tables: the four replayed columns, then the four exact ones."""
    null, keys = number == NULL_TABLE, ["n1", "n2", "p1", "ratio"]
    rates = rates[rates["table"] == number]
    frame = by_method(rates, "replay").merge(by_method(rates), on=[*keys, "p2"], suffixes=("_replay", "_exact"))
    twins = twins[twins["null"] == null].merge(frame[keys].reset_index(names="row"), on=keys)
    marks: dict[tuple[Hashable, str], Mark] = {
        (cell.row, f"{cell.method}_replay"): entry.mark
        for cell, entry in zip(twins.itertuples(), _ledger.table_entries(twins), strict=True)
        if entry.mark
    }
    note = f"Each row of the replay has {plan.replicates:,} simulated studies."
    if null:
        title, columns = "Type I error rate", _SIZES | {"p1": Column("$p$", "g")}
    else:
        title, columns = (
            "Power with groups of {} and {}".format(*plan.designs[number]),
            _ROW | {"p2": Column("$p_2$", ".4g")},
        )
    caption = rf"Table {number}. {title}, at $\alpha = {plan.alpha:g}$, replayed and exact."
    kind = Table if number in (NULL_TABLE, "A.2") else _Folded
    return kind(f"table-{number.replace('.', '').lower()}", caption, frame, columns | _RATES, marks, note)


def slips(differing: pd.DataFrame) -> Table:
    columns = {"table": Column("Table"), **_SIZES, **_ROW, "method": Column("Method"), "printed": Column("Printed")}
    columns |= {"replay": Column("Replay", ".4f"), "exact": Column("Exact", ".4f"), "cause": Column("Likely slip")}
    return Table("slips", "The cells where the replay differs from print.", differing, columns)


def readings() -> Table:
    columns = {"description": Column("Reading"), "values": Column("Printed values"), "matched": Column("Matched")}
    return Table("readings", "How many printed values each way of simulating gives.", _ledger.readings(), columns)


def quoted() -> Table:
    frame = _slips.quoted()
    columns = {"label": Column("Number"), "printed": Column("Printed"), "value": Column("Recomputed", ".5f")}
    columns |= {"exact": Column("Exact", ".4f"), "cause": Column("Likely cause")}
    marks: dict[tuple[Hashable, str], Mark] = {
        (row, "value"): entry.mark for row, entry in enumerate(_ledger.text_entries(frame)) if entry.mark
    }
    return Table("quoted", "The numbers in the paper's text.", frame, columns, marks)


def conclusions(claims: list[_text.Claim], alpha: float) -> Table:
    columns = {"claim": Column("The paper concludes"), "verdict": Column("Verdict"), "evidence": Column("Exact values")}
    note = (
        f"Liberal means a type I error rate above {LIBERAL * alpha:g}, and safe means not liberal. Often means in a "
        f"tenth of the settings or more. A method has more power if it leads, by over {_text.POWER_MARGIN:g}, in more "
        "settings than its rival does."
    )
    caption = rf"The paper's conclusions, in our words, tested at $\alpha = {alpha:g}$."
    return Table("conclusions", caption, pd.DataFrame(claims), columns, note=note)


def sizes(reviews: pd.DataFrame, alpha: float) -> Table:
    size = rounded_up(places_at(alpha, 4))
    columns = _SIZES | {m: Column(f"Size {m}", size) for m in METHODS} | {"boschloo": Column("Size Boschloo", size)}
    columns |= {"power_X": Column("Power X", ".3f"), "power_boschloo": Column("Power Boschloo", ".3f")}
    caption = rf"The size of each test, and the mean power of two of them, at $\alpha = {alpha:g}$."
    note = "Sizes are rounded up. Power is the mean over a power table's rows with RR other than 1."
    return Table("sizes", caption, reviews, columns, note=note)
