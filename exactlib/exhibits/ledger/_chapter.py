"""The ledger's page: a summary, the errata by gravity, and the values that differ."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from .._kit import Entry, Erratum, Table, Text, map_jobs, parameters, plural
from .._kit.tables import Download
from . import _rows, _tables
from ._rows import SOURCES


def _audit(source: str) -> tuple[list[Entry], list[Erratum]]:
    return _rows.entries(source), _rows.errata(source)


def overview(entries: Sequence[Entry]) -> str:
    counts = _rows.tally(entries)
    reproduced, explained, unexplained = (plural(counts[status], "is", "are") for status in _rows.STATUSES)
    return (
        f"Of {len(entries):,} printed values, **{reproduced} reproduced**, {explained} explained by a cause that we "
        f"can show or conjecture, and {unexplained} unexplained."
    )


class Chapter:
    def __init__(self, *, source: Any = tuple(SOURCES)) -> None:
        self._sources = parameters.several("source", source, lambda name, each: parameters.choice(name, each, SOURCES))

    @cached_property
    def _audits(self) -> list[tuple[list[Entry], list[Erratum]]]:
        return map_jobs(_audit, [(source,) for source in self._sources], label="sources")

    @cached_property
    def _entries(self) -> list[Entry]:
        return [entry for entries, _ in self._audits for entry in entries]

    def findings(self) -> Text:
        fitted = sum(entry.conjecture for entry in self._entries)
        changed = len(_rows.changes(self._entries, self._sources))
        check = "This run agrees with the ledger recorded in the library."
        if changed:
            check = f"**This run differs from the ledger recorded in the library, in {plural(changed, 'value')}.**"
        caution = "The totals give most weight to the sources with the longest tables, so judge each by its own row."
        rest = f"A conjecture is needed for {fitted:,} of the explanations. {caution if len(self._sources) > 1 else ''}"
        return Text(f"{overview(self._entries)} {rest}".strip(), check)

    def by_source(self) -> Table:
        return _tables.counts("by-source", self._entries, ["source"])

    def summary(self) -> Table:
        return _tables.counts("summary", self._entries, ["source", "exhibit"])

    def errata(self, gravity: int) -> Text:
        found = [erratum for _, errata in self._audits for erratum in errata if erratum.gravity == gravity]
        lines = (f"- **{SOURCES[each.source].label}, {each.exhibit}.** {each.text}" for each in found)
        return Text("\n".join(lines) or "None in these sources.")

    def causes(self) -> Table:
        return _tables.causes(self._entries)

    def differences(self, status: str) -> Table:
        return _tables.differences(self._entries, status)

    def rules(self) -> Table:
        return _tables.rules(self._entries)

    def download(self) -> Download:
        return Download("all", f"All {len(self._entries):,} values, as CSV", _rows.as_csv(self._entries))
