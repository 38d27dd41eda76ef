"""The results for a file, and the words that go with them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._inference.options import null_text
from .._report import notes
from .._report.numerals import interval_text, percent, probability
from .._report.prose import Paragraph
from .._report.terms import Terms
from .analysis import Analysis, Row
from .counted import RESULTS
from .multiplicity import ADJUSTMENTS


@dataclass(frozen=True)
class Results:
    analysis: Analysis
    rows: list[Row]

    @property
    def _width(self) -> int:
        return len(RESULTS) - (self.analysis.adjust is None)

    @property
    def header(self) -> list[str]:
        return [*self.analysis.counted.label_names, *self.analysis.test.study.count_names, *RESULTS[: self._width]]

    def values(self) -> list[list[Any]]:
        """The rows under `header`, with every digit."""
        counted = self.analysis.counted
        parts = zip(counted.labels, counted.counts, self.rows, strict=True)
        return [[*labels, *counts, *row[: self._width]] for labels, counts, row in parts]

    def shown(self, row: Row) -> list[str]:
        """A row's results for reading. Limits are rounded outwards, and never across a null value."""
        if row.low is None or row.high is None:
            effects = ["undefined" if row.estimate is None else f"{row.estimate:#.3g}".rstrip("."), "", ""]
        else:
            effects = list(interval_text(row.estimate, row.low, row.high, self.analysis.nulls))
        effects[0] = "∞" if effects[0].startswith("inf") else effects[0]
        return [*effects, *(probability(p, digits=4) for p in row[3 : self._width] if p is not None)]

    @property
    def terms(self) -> Terms:
        counted = self.analysis.counted
        return Terms(counted.design, counted.groups)

    @property
    def limits(self) -> str:
        """What the intervals are called."""
        side = {"less": "upper", "greater": "lower"}.get(self.analysis.test.options.alternative)
        return f"{percent(self.analysis.level)} {f'{side} confidence bound' if side else 'confidence interval'}"

    def legend(self) -> str:
        """What the columns of results hold."""
        analysis, options = self.analysis, self.analysis.test.options
        sided = f"two-sided ({options.two_sided})" if options.two_sided else f"one-sided ({options.alternative})"
        test = [options.method, "for equivalence" if analysis.test.is_equivalence else sided]
        test += [f"null {null_text(options.null)}"] * analysis.test.has_margin
        test += [f"Berger-Boos {options.berger_boos:g}"] * (options.berger_boos > 0)
        test += ["nuisance in [{:g}, {:g}]".format(*options.nuisance_range)] * analysis.test.narrowed
        limits = f", with the {self.limits} that matches the test" * (analysis.interval is not None)
        adjusted = f" P-values are adjusted by {ADJUSTMENTS[analysis.adjust].title}." if analysis.adjust else ""
        return (
            f"The estimate is {self.terms.effect(analysis.effect)}{limits}. The test is {', '.join(test)}"
            f"{'' if analysis.test.guaranteed else ', and does not guarantee its level'}.{adjusted}"
        )

    @cached_property
    def disagreeing(self) -> list[int]:
        """The tables whose interval and p-value lead to opposite verdicts."""
        analysis, nulls = self.analysis, self.analysis.nulls

        def rejects(low: float, high: float) -> bool:
            return nulls[0] < low and high < nulls[1] if analysis.test.is_equivalence else not low <= nulls[0] <= high

        return [
            index
            for index, row in enumerate(self.rows)
            if row.low is not None
            and row.high is not None
            and rejects(row.low, row.high) != (row.pvalue <= analysis.alpha)
        ]

    def notes(self) -> list[str]:
        """What the reader should know about the results, each thing once. Those about the file are in `Counted`."""
        analysis, counted, beta = self.analysis, self.analysis.counted, self.analysis.test.options.berger_boos
        distinct = {design.largest: design for design in analysis.designs.values()}
        found = notes.unequal_groups(analysis.test, distinct.values(), "test")
        if analysis.interval is None:
            found.append(analysis.lacking)
        elif without := [index for index, row in enumerate(self.rows) if row.low is None]:
            found.append(f"There is no interval for {counted.titles(without)}: {analysis.lacking}")
        if analysis.effect != analysis.test.options.effect:
            found.append(f"The estimates are odds ratios, as {analysis.test.options.method!r} has no other interval.")
        if floored := [index for index, row in enumerate(self.rows) if row.pvalue < 2 * beta]:
            found += [f"For {counted.titles(floored)}: {note}" for note in notes.floor_of(beta)]
        if self.disagreeing:
            found.append(
                f"For {counted.titles(self.disagreeing)}, the {self.limits} and the test at level {analysis.alpha:g} "
                "disagree. The values that a test does not reject need not be all in one piece, and the interval "
                "spans the outermost."
            )
        return found

    def paragraph(self) -> Paragraph:
        """One methods paragraph for all the tables."""
        analysis, count = self.analysis, len(self.rows)
        unequal = not all(design.symmetric for design in analysis.designs.values())
        paragraph = Paragraph(analysis.test, self.terms, unequal)
        paragraph.sentences += [f"Each of {count:,} tables was analysed separately, as follows."] * (count > 1)
        paragraph.how_tested()
        if analysis.interval is not None:
            inverted = Paragraph(analysis.interval, self.terms, unequal)
            inverted.how_inverted(analysis.level, analysis.test.is_equivalence, test=paragraph)
            paragraph.sentences += inverted.sentences
            paragraph.keys += inverted.keys
        if analysis.adjust is not None:
            how = ADJUSTMENTS[analysis.adjust]
            paragraph.sentences.append(
                f"The p-values were adjusted for multiplicity by {how.title}{paragraph.cite(how.source)}"
                + f", which {how.guarantee}" * analysis.test.guaranteed
                + "; the confidence limits were not adjusted" * (analysis.interval is not None)
                + "."
            )
        elif count > 1:
            paragraph.sentences.append("No adjustment was made for multiplicity.")
        return paragraph
