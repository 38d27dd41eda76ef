"""The methods paragraph of each result. It claims a guaranteed level only where there is one."""

from collections.abc import Mapping
from typing import Any

from .._inference.nulls.base import NO_EFFECT
from .._inference.options import Setting
from .._numerics.binomial import UNDERFLOW
from . import bibliography
from .numerals import attained_percent, interval_text, percent, probability, upwards
from .terms import Terms, aim

_INTERVAL_SOURCES: dict[tuple[str, str | None, str], str] = {
    ("z-pooled", "central", "difference"): "chan1999",
    ("z-pooled", "square", "difference"): "agresti2001",
    ("z-pooled", "square", "ratio"): "agresti2001",
    ("fisher", "square", "odds-ratio"): "baptista1977",
}


class Paragraph:
    """Sentences about one setting, and the references that they have cited."""

    def __init__(self, setting: Setting, terms: Terms, unequal: bool = False) -> None:
        self.setting, self.options, self.method, self.terms = setting, setting.options, setting.method, terms
        self.unequal = unequal
        self.sentences: list[str] = []
        self.keys: list[str] = []

    def text(self) -> str:
        return " ".join([*self.sentences, bibliography.SOFTWARE_SENTENCE])

    def bibtex(self) -> str:
        return bibliography.bibtex(self.keys)

    def cite(self, *keys: str) -> str:
        self.keys += keys
        return " " + bibliography.cite(*keys)

    def test(self, inputs: Mapping[str, Any], pvalue: float) -> "Paragraph":
        self.how_tested()
        result = "p < 1e-299" if pvalue < 10 * UNDERFLOW else f"p = {probability(pvalue)}"
        self.sentences.append(f"With {self.terms.data(inputs)}, {result}.")
        return self

    def region(self, sizes: Mapping[str, Any], alpha: float, size: float, rule: str | None) -> "Paragraph":
        self.how_tested(planned=True)
        rejects = f"rejects when {rule or f'the p-value is at most {alpha:g}'}" if size else "can never reject"
        scope = " over that range" if self.setting.narrowed else ""
        each = " for each one-sided test" if self.setting.is_equivalence else ""
        rate = f", and its type I error rate{scope} is at most {upwards(size)}" if size else ""
        self.sentences.append(
            f"At a nominal level of {alpha:g}{each}, with {self.terms.sizes(sizes)}, the test {rejects}{rate}."
        )
        return self

    def sample_size(
        self, inputs: Mapping[str, Any], sizes: Mapping[str, Any], power: float, stable: int
    ) -> "Paragraph":
        assumed = self.terms.assumed(*(inputs[name] for name in self.setting.study.probability_names))
        ratio = inputs.get("allocation", 1)
        allocated = "" if ratio == 1 else f" at an allocation of {self.terms.allocation(ratio)}"
        self.sentences.append(
            f"Assuming {assumed}, this is the smallest sample{allocated} at which this test has at least "
            f"{percent(inputs['power'])} power; its exact power is {attained_percent(power)}."
        )
        if stable != next(iter(sizes.values())):
            unit = self.setting.study.unit if ratio == 1 else f"in {self.terms.first}"
            self.sentences.append(
                f"Because the counts are discrete, some larger samples have slightly less power; every size from "
                f"{stable:,} to {stable + 10:,} {unit} reaches the target."
            )
        return self

    def detectable(self, inputs: Mapping[str, Any], below: float | None, above: float | None) -> "Paragraph":
        first, second = self.terms.probabilities()
        found = " or ".join(f"{p:.4g}" for p in sorted(p for p in (below, above) if p is not None))
        target, given = percent(inputs["power"]), inputs[self.setting.study.probability_names[1]]
        outcome = (
            f"first reaches {target} where {first} is {found}" if found else f"is below {target} whatever {first} is"
        )
        self.sentences.append(f"If {second} is {given:g}, then away from the null hypothesis the power {outcome}.")
        return self

    def interval(
        self, inputs: Mapping[str, Any], level: float, estimate: float | None, low: float, high: float
    ) -> "Paragraph":
        value, low_text, high_text = interval_text(estimate, low, high, [NO_EFFECT[self.options.effect]])
        limits = {
            "two-sided": f"{percent(level)} CI {low_text} to {high_text}",
            "greater": f"one-sided {percent(level)} lower bound {low_text}",
            "less": f"one-sided {percent(level)} upper bound {high_text}",
        }[self.options.alternative]
        self.sentences.append(f"With {self.terms.data(inputs)}, the estimate was {value} ({limits}).")
        return self

    def how_tested(self, planned: bool = False) -> "Paragraph":
        options, effect, was = self.options, self.terms.effect(self.options.effect), "will be" if planned else "was"
        test = f"{self.method.title}{self.cite(*self._sources(self.setting.has_margin))}"
        test += f", applied as a sign test with ties{self.cite('hoover2005')}" if self.terms.kind == "sign" else ""
        if self.setting.is_equivalence:
            self.sentences.append(
                f"Equivalence, meaning that {effect} lies between {options.null[0]:g} and {options.null[1]:g}, {was} "
                f"tested by two one-sided tests{self.cite('schuirmann1987')}, each using {test}."
            )
        else:
            null = f"{options.null:g}"
            relation, against = {
                "two-sided": ("", "a two-sided alternative"),
                "less": ("at least ", f"the one-sided alternative that it is below {null}"),
                "greater": ("at most ", f"the one-sided alternative that it is above {null}"),
            }[options.alternative]
            opening = f"To show {purpose}, the" if (purpose := aim(self.setting)) else "The"
            self.sentences.append(
                f"{opening} null hypothesis that {effect} is {relation}{null} {was} tested against {against}, "
                f"using {test}."
            )
        two = options.two_sided == "central" or self.setting.is_equivalence
        self._how_computed(self.setting.has_margin, was, "Each one-sided p-value" if two else "The p-value")
        if self.setting.is_equivalence:
            self.sentences.append(f"The larger of the two {was} reported.")
        elif two:
            after = f", plus {options.berger_boos:g}" * bool(options.berger_boos)
            self.sentences.append(f"The two-sided p-value {was} twice the smaller one-sided p-value{after}.")
        if self.setting.guaranteed:
            claim = f"For {self.terms.model}, the type I error rate is guaranteed not to exceed the nominal level."
        elif self.setting.narrowed:
            claim = "Outside that range the type I error rate can exceed the nominal level."
        else:
            claim = "The type I error rate of this test can exceed the nominal level."
        self.sentences.append(claim)
        return self

    def how_inverted(self, level: float, each_with_beta: bool = False, test: "Paragraph | None" = None) -> "Paragraph":
        """``test`` is the paragraph on the test that is inverted, if this is to follow it."""
        options, treatment = self.options, self.method.treatment
        kind = {"maximised": "An exact unconditional", "asymptotic": "An asymptotic"}.get(
            treatment, "A mid-p conditional" if self.method.mid else "An exact conditional"
        )
        what = {"two-sided": "confidence interval", "greater": "lower confidence bound"}.get(
            options.alternative, "upper confidence bound"
        )
        opening = f"{kind} {percent(level)} {what} for {self.terms.effect(options.effect)} was found by"
        sources = self._sources(True)
        if options.method == "newcombe":
            self.sentences.append(f"{opening} combining the two groups' Wilson score intervals{self.cite(*sources)}.")
        else:
            tests = f"a {'two' if options.two_sided else 'one'}-sided test at level {1 - level:g}"
            if options.two_sided == "central" and treatment != "asymptotic":
                tests = f"two one-sided tests, each at level {(1 - level) / 2:g}"
                tests += f" after {options.berger_boos:g} is added" * bool(options.berger_boos)
                if options.berger_boos and not each_with_beta:
                    tests = f"a test at level {1 - level:g} that doubles the smaller one-sided p-value"
                    tests += f" and adds {options.berger_boos:g}"
            named = _INTERVAL_SOURCES.get((options.method, options.two_sided, options.effect))
            self.sentences.append(f"{opening} inverting {tests}{self.cite(named) if named else ''}.")
            if test is None:
                self._how_computed(True, "was", "Each p-value", self.cite(*sources))
            else:
                self._as_tested(test)
        if self.setting.guaranteed:
            self.sentences.append(
                f"The limits are the outermost values not rejected, so for {self.terms.model} the coverage is "
                f"guaranteed to be at least {percent(level)}."
            )
        else:
            self.sentences.append(f"The coverage can be less than {percent(level)}.")
        return self

    def _as_tested(self, test: "Paragraph") -> None:
        margins, sources = self.method.margins, [key for key in self._sources(True) if key not in test.keys]
        order = margins.order.replace("the null value", "that value") if margins and not test.setting.has_margin else ""
        how = f", by {order}" * bool(order) + (self.cite(*sources) if sources else "")
        self.sentences.append(f"Each value of the effect was tested in the same way{how}.")

    def _sources(self, at_margin: bool) -> tuple[str, ...]:
        margins = self.method.margins
        if at_margin and margins is not None and self.options.effect in margins.sources:
            return margins.sources[self.options.effect]
        if self.options.method == "z-pooled" and self.unequal:
            # Suissa and Shuster's unpooled statistic gives the same order only when the groups are equal.
            return "barnard1947", "storer1990"
        return self.method.sources

    def _how_computed(self, at_margin: bool, was: str, pvalue: str, sources: str = "") -> None:
        method, square, were = self.method, self.options.two_sided == "square", "were" if was == "was" else was
        order = (at_margin and method.margins and method.margins.order) or method.order
        if method.treatment == "asymptotic":
            self.sentences.append(f"{pvalue} {was} taken from the normal approximation to {order}{sources}.")
        elif method.treatment == "conditional":
            self.sentences.append(
                f"The nuisance parameter {was} removed by conditioning on {self.terms.total}{sources}."
            )
            if square:
                self.sentences.append(f"{pvalue} {was} the sum over outcomes no more probable than that observed.")
            if method.mid:
                self.sentences.append(f"Outcomes exactly as extreme as that observed {were} counted by half.")
        else:
            if square and "p-value" in order:
                order = order.replace("p-value", "two-sided p-value")
            elif square:
                order += ", adding mirror images together" if "CSM" in order else ", in absolute value"
            self.sentences.append(
                f"Outcomes {were} ordered by {order}{sources}, and those at least as extreme as that observed "
                f"{were} counted."
            )
            if method.treatment == "maximised":
                self.sentences.append(f"{pvalue} {was} maximised over {self._scope(at_margin, was)}.")
            else:
                self.sentences.append(
                    f"{pvalue} {was} their probability at the maximum likelihood estimate of {self.terms.nuisance}."
                )

    def _scope(self, at_margin: bool, was: str) -> str:
        nuisance, (low, high), beta = self.terms.nuisance, self.options.nuisance_range, self.options.berger_boos
        narrowed = f"values of {nuisance} from {low:g} to {high:g}"
        if not beta:
            whole = "all probabilities that the null hypothesis allows" if at_margin else f"all values of {nuisance}"
            return narrowed if self.setting.narrowed else whole
        scope = f"the {percent(round(1 - beta, 15))} Clopper-Pearson interval{self.cite('clopper1934')} for "
        scope += f"the expectation of {self.terms.total}" if at_margin else nuisance
        scope = f"{narrowed} within {scope}" if self.setting.narrowed else scope
        # A central test adds beta after doubling, and says so there.
        added = f", and {beta:g} {was} added" * (self.options.two_sided != "central")
        return f"{scope}{added}, by the Berger-Boos method{self.cite('berger1994')}"
