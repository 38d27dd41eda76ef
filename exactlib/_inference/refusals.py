"""Refusing a problem that is too large, with advice that can be followed."""

from collections.abc import Callable, Iterator
from dataclasses import asdict

from .._model.designs import Design
from .options import ADVISED_BETA, INTERVAL, Setting, interval_setting, setting


def check_size(chosen: Setting, design: Design, function: str) -> None:
    if not chosen.admits(design, function):
        sizes = ", ".join(f"{name} = {n:,}" for name, n in chosen.study.sizes(design).items())
        advice = refusal(chosen, function, lambda other: other.admits(design, function))
        raise ValueError(f"{sizes} is too large: {advice}")


def refusal(chosen: Setting, function: str, copes: Callable[[Setting], bool]) -> str:
    """Name the limit, and the least change of options that ``copes``, if there is one."""
    options = chosen.options
    extras = ["a margin"] * chosen.has_margin + ["berger_boos"] * (options.berger_boos > 0)
    work = "region and power" if function == "region" else function
    text = f"the limit of {work} for {options.method!r}{' with ' * bool(extras)}{' and '.join(extras)}"
    text += f" is {chosen.limit(function):,} {chosen.study.unit}"
    text += ", or unequal groups that take as much work" * (len(chosen.study.size_names) == 2)
    advice = next((words for words, other in _changes(chosen, function) if copes(other)), None)
    return f"{text}; try {advice}" if advice else text


def _changes(chosen: Setting, function: str) -> Iterator[tuple[str, Setting]]:
    """Valid settings for the same hypothesis: the same method first, then those that keep the level, then the rest."""
    options, methods = chosen.options, chosen.study.methods
    if function == INTERVAL and chosen.method.treatment == "maximised" and not options.berger_boos:
        yield f"berger_boos={ADVISED_BETA}, or less if the level is above 0.99", chosen.but(berger_boos=ADVISED_BETA)
    for name in sorted(methods, key=lambda name: (name != options.method, not methods[name].guaranteed)):
        for beta in dict.fromkeys((options.berger_boos, 0)):
            changed = asdict(options) | {"method": name, "berger_boos": beta}
            try:
                if function == INTERVAL:
                    other = interval_setting(
                        chosen.study, name, options.alternative, options.two_sided, beta, options.effect
                    )
                else:
                    other = setting(chosen.study, **changed)
            except ValueError:
                continue
            words = "it" if name == options.method else f"method={name!r}"
            caveat = "" if methods[name].guaranteed else ", which does not guarantee its level"
            yield words + " without berger_boos" * (beta != options.berger_boos) + caveat, other
