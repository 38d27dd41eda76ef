import inspect
import re
from contextlib import suppress

import pytest

from exactlib import independent, paired, sign
from exactlib._inference.studies import STUDIES
from exactlib._report import bibliography


@pytest.mark.parametrize("module", [independent, paired, sign])
def test_help_explains_every_parameter_and_lists_every_method(module):
    for function in map(module.__dict__.get, module.__all__):
        parameters, returns = inspect.getdoc(function).split("Parameters\n----------\n")[1].split("Returns\n-------\n")
        named = [line for line in parameters.splitlines() if line and not line.startswith(" ")]
        assert named == list(inspect.signature(function).parameters) and returns.strip()
    words = {word.strip(".,") for word in inspect.getdoc(module.test).split()}
    assert STUDIES[module.__name__.split(".")[1]].methods.keys() <= words


@pytest.mark.parametrize(("module", "counts"), [(independent, (3, 5, 1, 5)), (paired, (3, 1, 8))])
def test_help_lists_just_the_methods_that_take_each_margin(module, counts):
    text = " ".join(inspect.getdoc(module.test).split())
    listed = dict(re.findall(r"With a margin on the ([\w-]+): ([^.]+)\.", text))
    for effect in ("difference", "ratio", "odds-ratio"):
        taken = []
        for method in STUDIES[module.__name__.split(".")[1]].methods:
            with suppress(ValueError):
                module.test(*counts, method=method, effect=effect, null=0.5)
                taken.append(method)
        assert ", ".join(taken) == listed.get(effect, "")
    assert "difference" in listed and len(str(inspect.signature(module.test))) < 500


def test_a_missing_reference_says_where_to_add_it():
    with pytest.raises(KeyError, match=r"'nobody2000' is not in the bibliography; add it to .*references\.bib"):
        bibliography.cite("nobody2000")
