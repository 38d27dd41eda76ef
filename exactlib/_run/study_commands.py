"""The commands for a reader's own study."""

import dataclasses
import json
import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer
from typer import Argument

from .._about import __version__
from .._api.results import Result
from .._inference.checks import literal
from .._inference.options import setting
from .._inference.studies import study
from .._modules import MODULES
from .._report import bibliography, notes, summary
from .flags import COUNTS, INTERVAL, PROBABILITIES, SIZES, TEST, keywords, takes
from .spelling import flag

_FIELDS = {
    "TestResult": ("statistic", "pvalue", "pvalue_bounds", "nuisance"),
    "Interval": ("effect", "estimate", "low", "high", "level"),
    "SampleSize": ("power", "size", "critical_value", "stable_from", "lower_bound"),
    "Detectable": ("below", "above"),
}


Design = Annotated[str, Argument(metavar="DESIGN", help="independent, paired or sign.")]


def _named(design: str, names: Sequence[str], given: Mapping[str, Any], among: Sequence[str]) -> list[Any]:
    """The values of the flags that this design needs. Any other ``among`` them is refused."""
    for name in among:
        if (given[name] is None) == (name in names):
            problem = "is missing" if given[name] is None else "does not apply"
            raise ValueError(f"{flag(name)} {problem}: {design} takes {' '.join(map(flag, names)) or 'X1/N1 X2/N2'}")
    return [literal(given[name]) for name in names]


def _counts(design: str, given: Mapping[str, Any]) -> list[Any]:
    names, groups = study(design).count_names, given["groups"] or []
    if design != "independent":
        if groups:
            raise ValueError(f"{design} takes {' '.join(map(flag, names))}, not {groups[0]!r}")
        return _named(design, names, given, COUNTS)
    _named(design, (), given, COUNTS)
    if len(groups) != 2 or any(group.count("/") != 1 for group in groups):
        raise ValueError(f"independent takes two groups as successes/size, like 4/10 8/10; got {' '.join(groups)!r}")
    return [literal(part) for group in groups for part in group.split("/")]


def _with_sizes(design: str, given: Mapping[str, Any]) -> Mapping[str, Any]:
    """For two groups, --n stands for both sizes."""
    if design == "independent" and given["n1"] is None and given["n2"] is None:
        return {**given, "n1": given["n"], "n2": given["n"], "n": None}
    return given


def _print_json(content: Mapping[str, Any]) -> None:
    """JSON has no infinity, so that is written as the string "inf" or "-inf"."""
    plain = {
        key: str(value) if isinstance(value, float) and math.isinf(value) else value for key, value in content.items()
    }
    typer.echo(json.dumps({**plain, "version": __version__}, indent=2, allow_nan=False))


def _show(result: Result, given: Mapping[str, Any]) -> None:
    cite = given["cite"]
    if not given["as_json"]:
        typer.echo(f"{result!r}\n\n{result.methods_text()}\n\n{result.bibtex()}" if cite else repr(result))
        return
    kind = type(result).__name__
    fields = (*study(result.design).size_names, *_FIELDS[kind]) if kind == "SampleSize" else _FIELDS[kind]
    _print_json(
        {"design": result.design, "inputs": result.inputs, "options": dataclasses.asdict(result.options)}
        | {name: getattr(result, name) for name in (*fields, "level_guaranteed", "notes")}
        | {"methods_text": result.methods_text()}
        | ({"bibtex": result.bibtex()} if cite else {})
    )


@takes("groups", *COUNTS, *TEST, "as_json", "cite")
def test(design: Design, **given: Any) -> None:
    """The p-value of a 2x2 table.

    \b
    Examples:
      exactlib test independent 4/10 8/10 --alternative less
      exactlib test independent 52/60 50/60 --alternative equivalent --null=-0.2,0.2
      exactlib test paired --x10 11 --x01 4 --n 30 --cite
      exactlib test sign --positive 11 --negative 4 --ties 15 --json
    """
    counts = _counts(design, given)
    _show(MODULES[design].test(*counts, **keywords(given, *TEST)), given)


@takes("groups", *COUNTS, *INTERVAL, "as_json", "cite")
def interval(design: Design, **given: Any) -> None:
    """A confidence interval or bound. Unless --two-sided says otherwise, it is the central one.

    \b
    Examples:
      exactlib interval independent 7/15 12/15 --effect ratio
      exactlib interval independent 3/154 6/77 --two-sided square
      exactlib interval paired --x10 2 --x01 10 --n 30 --level 0.9
    """
    counts = _counts(design, given)
    _show(MODULES[design].confidence_interval(*counts, **keywords(given, *INTERVAL)), given)


@takes(*PROBABILITIES, *SIZES, "alpha", *TEST, "as_json")
def power(design: Design, **given: Any) -> None:
    """The exact power at a given size.

    \b
    Examples:
      exactlib power independent --p1 0.2 --p2 0.6 --n1 15 --n2 30
      exactlib power paired --p10 0.4 --p01 0.1 --n 30 --alternative greater
    """
    kind, options = study(design), keywords(given, *TEST)
    names = (*kind.probability_names, *kind.size_names)
    values = _named(design, names, _with_sizes(design, given), (*PROBABILITIES, *SIZES))
    inputs = dict(zip(names, values, strict=True)) | keywords(given, "alpha")
    value = MODULES[design].power(**inputs, **options)
    chosen = setting(kind, **{"method": kind.default_method, **options})
    said = notes.unequal_groups(chosen, [kind.design(*values[2:])], "region", inputs["alpha"])
    if given["as_json"]:
        content = {"design": design, "inputs": inputs, "options": dataclasses.asdict(chosen.options)}
        _print_json(content | {"power": value, "level_guaranteed": chosen.guaranteed, "notes": said})
    else:
        typer.echo(
            summary.as_text(f"Power ({design})", summary.summary(chosen, inputs, {"power": f"{value:.6f}"}, said))
        )


@takes(*PROBABILITIES, "power", "alpha", "allocation", *TEST, "as_json", "cite")
def sample_size(design: Design, **given: Any) -> None:
    """The first sample size that reaches a power.

    \b
    Examples:
      exactlib sample-size independent --p1 0.40 --p2 0.55 --alternative less
      exactlib sample-size paired --p10 0.3 --p01 0.1 --power 0.9 --cite
    """
    probabilities = _named(design, study(design).probability_names, given, PROBABILITIES)
    if given["allocation"] is not None and design != "independent":
        raise ValueError(f"--allocation does not apply to {design}")
    options = keywords(given, "power", "alpha", "allocation", *TEST)
    _show(MODULES[design].sample_size(*probabilities, **options), given)


@takes(*PROBABILITIES[1::2], *SIZES, "power", "alpha", *TEST, "as_json", "cite")
def detectable(design: Design, **given: Any) -> None:
    """The first probability nearest the null, on each side, at which a given size has a power.

    \b
    Examples:
      exactlib detectable independent --p2 0.4 --n1 100 --n2 100
      exactlib detectable paired --p01 0.1 --n 50 --alternative greater --power 0.9
    """
    names = (study(design).probability_names[1], *study(design).size_names)
    values = _named(design, names, _with_sizes(design, given), (*PROBABILITIES[1::2], *SIZES))
    _show(MODULES[design].detectable(*values, **keywords(given, "power", "alpha", *TEST)), given)


@takes("groups", *COUNTS, *TEST, "as_json")
def cite(
    design: Annotated[str | None, Argument(metavar="[DESIGN]", help="independent, paired or sign.")] = None,
    **given: Any,
) -> None:
    """How to cite exactlib; given a table, a methods paragraph with its BibTeX.

    \b
    Examples:
      exactlib cite
      exactlib cite independent 7/15 12/15 --method boschloo
    """
    if design is not None:
        counts = _counts(design, given)
        result = MODULES[design].test(*counts, **keywords(given, *TEST))
        text, bibtex = result.methods_text(), result.bibtex()
    elif keywords(given, *COUNTS, *TEST) != {"alternative": "two-sided", "effect": "difference"}:
        raise ValueError("those options need a table, as in: exactlib cite independent 7/15 12/15")
    else:
        text, bibtex = bibliography.SOFTWARE_SENTENCE, f"{bibliography.bibtex([])}\n{bibliography.book_bibtex()}"
    if given["as_json"]:
        _print_json({"methods_text": text, "bibtex": bibtex})
    else:
        typer.echo(f"{text}\n\n{bibtex}", nl=False)
