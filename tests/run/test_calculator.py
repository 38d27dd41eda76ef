"""The calculator: its answers natively, its page in Chromium, and the library under Pyodide's 32-bit integers.

The tests that compute in the browser need a copy of Pyodide, in the folder that EXACTLIB_PYODIDE names.
"""

import json
import math
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from support import built_alone

from exactlib import independent
from exactlib._inference.checks import literal
from exactlib._inference.options import INTERVAL, interval_setting, setting
from exactlib._inference.studies import STUDIES
from exactlib._run.calculator import assets, forms, runtime
from exactlib._run.calculator.browser.answers import answer
from exactlib._run.calculator.browser.calls import Call, defaults
from exactlib._run.calculator.browser.limits import in_browser
from exactlib._run.calculator.browser.numbers import LOOKS_NUMERIC, read_form
from exactlib._run.pdf.pages import trimmed
from exactlib.exhibits import analyse, plan

pytestmark = pytest.mark.xdist_group("calculator")

TABLE = "x1=7&n1=15&x2=12&n2=15"
PATIENT = 180_000


def steps(address, picture=False):
    """The answer to an address, computed natively."""
    typed = dict(part.split("=") for part in unquote(address).split("&"))
    function, design = max(
        ((function, design) for function in ("test", "sample_size") for design in STUDIES),
        key=lambda form: len(typed.keys() & defaults(form[1], form[0]).keys()),
    )
    return answer(function, design, dict.fromkeys(defaults(design, function), "") | typed, picture)


def answered(address):
    return {name: text for step in steps(address) for name, text in step.items() if name != "progress"}


@pytest.mark.parametrize(
    "address",
    [
        TABLE,
        "x1=3&n1=54&x2=6&n2=27&effect=ratio&level=0.9&berger_boos=0.001",
        f"{TABLE}&method=fisher&alternative=less",
        f"{TABLE}&method=boschloo",
        "x1=52&n1=60&x2=50&n2=60&alternative=equivalent&null=−0.2, 0.2",
        "x1=52&n1=60&x2=25&n2=30&alternative=equivalent&null=-0.2,0.2&berger_boos=0.01",
        "x10=11&x01=4&n=30&null=-0.1&alternative=greater",
        "x10=11&x01=4&n=30&method=conditional",
        "positive=11&negative=4&ties=15&two_sided=central",
        "positive=11&negative=4&ties=15&nuisance_range=0,0.9",
        "p1=20%&p2=0,7&allocation=3:5&power=90%",
        "x1=52&n1=60&x2=25&n2=30&non_inferiority=20%&better=higher&alpha=0.025&berger_boos=0.001",
        "p10=0.5&p01=0.1&alpha=0.025&alternative=greater&null=-0.05",
        "p_positive=0.6&p_negative=0.1&method=conditional",
    ],
)
def test_the_python_and_the_command_print_the_answer(address, exactlib, capsys):
    shown = answered(address)
    exec(shown["python"], {})
    # With berger_boos, the same limits have another level when they stand alone, and the code says so.
    unlevelled = partial(re.sub, r"[\d.]+% interval +", "") if "level is raised" in shown["python"] else str
    assert unlevelled(capsys.readouterr().out) == unlevelled(shown["printed"].replace("\n\n", "\n") + "\n")
    commands = [shlex.split(line)[1:] for line in shown["command"].splitlines() if not line.startswith("#")]
    results = shown["printed"].split("\n\n")
    assert len(results) == (1 if address.startswith(("p1", "p_")) else 2)
    numbers = partial(re.findall, r"(?:p-value|% interval|sample size|power|size) {2,}(.*)")
    for words, printed in zip(commands, results, strict=True):
        status, out, _ = exactlib("", *words)
        assert status == 0 and numbers(out)[: len(numbers(printed))] == numbers(printed) != []


def test_the_p_value_comes_first_and_the_interval_matches_its_test():
    first, *_ = steps(TABLE)
    assert first["headline"] == "p = 0.0682" and "interval" not in first["methods"]
    shown, result = answered("x1=3&n1=54&x2=6&n2=27"), independent.test(3, 54, 6, 27)
    assert f"{result.confidence_interval()!r}" in shown["printed"] and shown["hypothesis"] == result.hypothesis
    assert "“Berger and Boos's β” set to 0.001" in shown["notes"]
    assert shown["bibtex"].count("{exactlib,") == 1 and "{agresti2001," in shown["bibtex"]
    assert "90% CI" in answered(f"{TABLE}&equivalence=0.5")["interval"]


@pytest.mark.parametrize(
    ("chapter", "address"),
    [
        (analyse, "x1=55&n1=60&x2=36&n2=40&non_inferiority=0.15&better=higher&alpha=0.025"),
        (analyse, "x10=3&x01=4&n=40&equivalence=0.2"),
        (plan, "p1=0.1&p2=0.1&non_inferiority=0.25&better=lower&alpha=0.025&dropout=0.1"),
    ],
)
def test_it_says_what_the_reports_say(chapter, address):
    given = {name: literal(text) for name, text in (part.split("=") for part in address.split("&"))}
    report, shown = str(chapter.Chapter(**given).findings()).replace("**", ""), answered(address)
    slots = ("test", "verdict", "finding", "interval" if chapter is analyse else "hypothesis")
    sentences = [each for name in slots for each in shown[name].split(". ")]
    assert [each for each in sentences if each not in report] == [] and shown["test"] and shown["verdict"]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ({"p1": "40%", "p2": "0,4", "power": " 82,5 %", "alpha": "0,025"}, [0.4, 0.4, 0.825, 0.025]),
        ({"n1": "1,200", "n2": "1\u202f200", "x1": "1.200", "x2": "1,000,000"}, [1200, 1200, 1200, 10**6]),
        ({"allocation": "2:1"}, [0.5]),
        ({"allocation": "1 : 3"}, [3]),
        ({"null": "−0,15"}, [-0.15]),
        ({"non_inferiority": "7%"}, [0.07]),
        ({"null": "-0,1; 0,2", "alternative": "equivalent"}, [(-0.1, 0.2), "equivalent"]),
        ({"null": "-10%,0.2", "alternative": "equivalent"}, [(-0.1, 0.2), "equivalent"]),
        ({"nuisance_range": "0,1"}, [(0, 1)]),
    ],
)
def test_numbers_are_read_as_people_type_them(typed, read):
    assert list(read_form(typed).values()) == read
    assert all(re.fullmatch(LOOKS_NUMERIC, text) for name, text in typed.items() if name != "alternative")


@pytest.mark.parametrize(
    ("address", "field", "message"),
    [
        ("x1=17&n1=15&x2=1&n2=15", "x1", "“Successes in the first group” = 17 is more than the group's size"),
        ("x1=1&n1=15&x2=1&n2=", "n2", "“Size of the second group” is missing"),
        ("x1=1&n1=1.000&x2=1&n2=9", "n1", "could be 1000 or 1."),
        ("x1=40%&n1=100&x2=1&n2=9", "x1", "must be a number"),
        ("x10=1&x01=2&n=7,5", "n", "must be a whole number"),
        (f"{TABLE}&level=95", "level", "for 95% write 0.95"),
        (f"{TABLE}&level=0.9999999", "level", "at most 0.999999"),
        (f"{TABLE}&method=barnard", "method", "you probably mean “Test” set to z-pooled"),
        (f"{TABLE}&null=__import__('os')", "null", "must be a number"),
        (f"{TABLE}&method=fisher&berger_boos=0.001", "berger_boos", "does not apply"),
        (f"{TABLE}&equivalence=", "equivalence", "“Margin” is missing"),
        (f"{TABLE}&equivalence=1,250&effect=ratio", "equivalence", "could be 1.250 or 1250"),
        (f"{TABLE}&equivalence=20%&effect=ratio", "equivalence", "could mean several ratios"),
        (f"{TABLE}&non_inferiority=10&better=higher", "non_inferiority", "For 10 percentage points, write 0.1"),
        (f"{TABLE}&equivalence=0.1&null=0.2", "null", "cannot go with “Margin”"),
        ("p1=40&p2=0.5", "p1", "between 0 and 1"),
        ("p1=0.4&p2=0.5&allocation=2", "allocation", "could be 2:1 or 1:2"),
        ("p1=0.4&p2=0.5&allocation=1:0", "allocation", "two positive numbers"),
        ("p1=0.4&p2=0.4", "power", "unreachable"),
    ],
)
def test_wrong_input_gets_the_librarys_message_by_its_label_and_no_result(address, field, message):
    shown = answered(address)
    assert shown.keys() == {"error", "field"} and shown["field"] == field and message in shown["error"]


@pytest.mark.parametrize(
    ("address", "slot", "command"),
    [
        ("x1=5&n1=900000&x2=9&n2=900000", "refusal", "test independent 5/900000 9/900000"),
        ("x10=5&x01=9&n=200&method=csm", "refusal", "test paired --x10=5 --x01=9 --n=200 --method=csm"),
        ("x1=5&n1=90000&x2=9&n2=90000", "interval", "interval independent 5/90000 9/90000"),
        ("p1=0.4&p2=0.406", "refusal", "sample-size independent --p1=0.4 --p2=0.406"),
    ],
)
def test_what_is_too_large_for_a_browser_is_refused_with_the_command(address, slot, command):
    shown = answered(address)
    assert "in a browser" in shown[slot] or "for a browser" in shown[slot]
    assert f"exactlib {command}" in shown["command"] and ("headline" in shown) == (slot == "interval")


def test_the_forms_have_the_librarys_parameters_and_methods_and_the_pdf_has_no_form():
    page = BeautifulSoup(forms.calculator(with_copy=False), "html.parser")
    assert len(page.select("template")) == 6
    for form in page.select("template"):
        design, function = form["data-design"], form["data-function"]
        names = sorted(field["name"] for field in form.select("[name]"))
        assert names == sorted(
            [*defaults(design, function), *(["alpha", "level"] if function == "test" else ["dropout"])]
        )
        assert {each["value"] for each in form.select("[name=method] option")} == STUDIES[design].methods.keys()
    assert not str(trimmed(page))


@pytest.fixture(scope="module")
def pyodide():
    if not (folder := os.environ.get("EXACTLIB_PYODIDE")):
        pytest.skip(f"set EXACTLIB_PYODIDE to a folder with Pyodide {runtime.VERSION} to compute in the browser")
    return Path(folder)


@pytest.fixture(scope="module")
def plain_site(tmp_path_factory):
    return built_alone(tmp_path_factory.mktemp("plain"), ["calculator"])


@pytest.fixture(scope="module")
def whole_site(tmp_path_factory, pyodide):
    return built_alone(tmp_path_factory.mktemp("whole"), ["calculator"], pyodide=pyodide)


@contextmanager
def opened(browser, address, distribution=None, **settings):
    """A page that throws no error. Requests for Pyodide's distribution go to a function, and never to the network."""
    with browser.new_context(**settings) as context:
        context.set_default_timeout(PATIENT)
        if distribution:
            context.route(f"{runtime.DISTRIBUTION}*", distribution)
        page, errors = context.new_page(), []
        page.requested = []
        page.on("pageerror", lambda error: errors.append(error))
        context.on("request", lambda request: page.requested.append(request.url))
        page.goto(address)
        yield page
        assert errors == []


@pytest.fixture(scope="module")
def served(browser, whole_site):
    """The page with its own copy of Pyodide, from a web server. The tests share it, as Python is slow to start."""
    handler = type("Quiet", (SimpleHTTPRequestHandler,), {"log_message": lambda *_: None})
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(handler, directory=whole_site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}/"
        with opened(browser, f"{origin}calculator.html", permissions=["clipboard-read", "clipboard-write"]) as page:
            assert not any("pyodide" in url or "library" in url for url in page.requested)
            yield page
            assert [url for url in page.requested if not url.startswith((origin, "blob:", "data:"))] == []
        server.shutdown()


def compute(page, until="#calculator-app .cancel[hidden]"):
    page.get_by_role("button", name="Compute").click()
    page.wait_for_selector(until, state="attached")
    return slots(page)


def slots(page):
    pairs = page.locator("[role=status] [data-slot]").evaluate_all(
        "all => all.map(e => [e.dataset.slot, e.textContent])"
    )
    return {name: text for name, text in pairs if text}


def go(page, address):
    page.evaluate("to => { history.replaceState(null, '', '#' + to); dispatchEvent(new Event('hashchange')) }", address)


def check(page, address):
    assert page.url.endswith(f"#{address}")
    assert slots(page) == {name: text for name, text in answered(address).items() if text}


def test_a_table_is_analysed_by_keyboard_alone(served):
    go(served, TABLE)
    served.get_by_label("Two groups").focus()
    served.keyboard.press("ArrowRight")
    for count in ("2", "10", "30"):
        served.keyboard.press("Tab")
        served.keyboard.type(count)
    served.keyboard.press("Enter")
    served.get_by_role("button", name="Show the picture").wait_for()
    check(served, "x10=2&x01=10&n=30")
    served.get_by_role("button", name="Copy: BibTeX").press("Enter")
    served.get_by_text("Copied").wait_for()
    assert served.evaluate("navigator.clipboard.readText()") == slots(served)["bibtex"]


def test_the_picture_loads_only_when_it_is_asked_for(served):
    go(served, TABLE)
    compute(served)
    assert not any("matplotlib" in url for url in served.requested)
    served.get_by_role("button", name="Show the picture").click()
    assert served.wait_for_selector("[role=status] img").evaluate("e => e.decode().then(() => e.width)")
    assert slots(served)["caption"] == next(steps(TABLE, picture=True))["caption"]


def test_a_clinician_plans_a_non_inferiority_trial_by_labels_alone(served):
    go(served, TABLE)
    served.get_by_label("Is the new treatment no worse?").check()
    served.get_by_label("Margin").fill("10%")
    served.get_by_label("Plan a study").check()
    served.get_by_label("Chance of success in the first group").fill("87%")
    served.get_by_label("Chance of success in the second group").fill("85%")
    served.get_by_label("Dropout").fill("0,1")
    assert served.get_by_label("Significance level").input_value() == "0.025"
    assert served.get_by_text("One-sided. The usual").is_visible()
    assert compute(served) == {"error": "Say whether a success is good or bad."}
    served.get_by_label("good, such as a cure").check()
    shown, n = compute(served), independent.sample_size(0.87, 0.85, alpha=0.025, null=-0.10, alternative="greater").n1
    assert shown["headline"] == f"{n} subjects per group ({2 * n} in all)"
    assert (
        f"enrol {math.ceil(n / 0.9)} subjects per group" in shown["verdict"] and "non-inferior" in shown["hypothesis"]
    )
    served.wait_for_function("document.querySelector('[data-slot=headline]').getBoundingClientRect().top < 300")
    served.get_by_label("Analyse a table").check()
    assert served.get_by_label("Size of the first group").input_value() == "15"
    served.get_by_label("Is there a difference?").check()
    served.get_by_label("Plan a study").check()
    assert served.get_by_label("Chance of success in the first group").input_value() == "87%"
    assert served.get_by_label("Significance level").input_value() == ""


def test_a_fault_is_shown_beside_its_field(served):
    go(served, "p1=0.2&p2=70")
    assert compute(served).keys() == {"error"}
    assert "second group” must be between 0 and 1" in served.locator("[aria-invalid]:focus + .fault").inner_text()
    served.get_by_label("success in the second group").fill("0.7")
    compute(served)
    check(served, "p1=0.2&p2=0.7")
    assert not served.locator("[aria-invalid]").count()


@pytest.mark.parametrize(
    ("address", "call"),
    [
        ("p1=0.2&p2=0.7&allocation=2&alternative=less", 'sample_size(0.2, 0.7, allocation=2, alternative="less")'),
        (f"{TABLE}&level=0.9&alternative=equivalent&null=-0.5,+0.5", 'alternative="equivalent", null=(-0.5, 0.5))'),
        ("x10=11&x01=4&n=30&alternative=greater&null=-0.1", 'test(11, 4, 30, alternative="greater", null=-0.1)'),
    ],
)
def test_an_address_of_release_1_1_still_opens(served, address, call):
    go(served, address)
    assert slots(served) == {} and served.get_by_label("Something else").is_checked()
    assert call in compute(served)["python"]


def test_an_address_is_data(served):
    markup = "<img id=made src=x>"
    go(served, f"{TABLE}&method={markup}&{markup}=1")
    assert "no field for this part of the address: <img id" in slots(served)["error"]
    assert f"'{markup}'" in compute(served)["error"]
    assert not served.locator("#made").count()


def seeded_calls():
    """Each method of each design: small, and at the page's limit. Then margins, intervals and plans.

    Past 46,341 a product of two counts needs more than 32 bits, and past 2**31 a count itself does.
    """
    draw = random.Random(13)

    def table(design, n, equal=True):
        sizes = n, n if equal else n - n // 3
        x, y = (
            round(size * 0.35 + sign * draw.uniform(0.3, 0.6) * size**0.5)
            for size, sign in zip(sizes, (1, -1), strict=True)
        )
        if design == "independent":
            return dict(zip(STUDIES[design].count_names, (x, n, y, sizes[1]), strict=True))
        return dict(zip(STUDIES[design].count_names, (x, y, n if design == "paired" else n - x - y), strict=True))

    for design, study in STUDIES.items():
        for name, method in study.methods.items():
            limit, two = in_browser(setting(study, name)).limit("test"), design == "independent"
            # The sign test is the paired test by another name, and the default's limit stands for the other fast ones.
            large = limit if name == study.default_method or method.handling != "maximised" else min(limit, 50_000)
            for n in [draw.randint(12, 40), *[large] * (design != "sign")]:
                side = draw.choice(["two-sided", "greater"])
                yield Call.of(
                    design, "test", table(design, n, not two or n == limit) | {"method": name, "alternative": side}
                )
            for effect in method.margins.effects if method.margins and design != "sign" else ():
                options = {"method": name, "effect": effect}
                null = {"null": -1e-7 if effect == "difference" else 1 - 1e-6, "alternative": "greater"}
                most = in_browser(setting(study, **options, **null)).limit("test")
                yield Call.of(
                    design, "test", table(design, most if most > 2**31 else min(most, 50_000)) | options | null
                )
                most = in_browser(interval_setting(study, name, "two-sided", None, 0, effect)).limit(INTERVAL)
                yield Call.of(design, INTERVAL, table(design, most if most > 2**31 else 30, not two) | options)
        chances = dict(zip(study.probability_names, (0.45, draw.choice([0.1, 0.15])), strict=True))
        yield Call.of(design, "sample_size", chances)
    yield Call.of("independent", "test", table("independent", 50_000, False) | {"berger_boos": 0.001})
    yield Call.of("independent", INTERVAL, table("independent", 50_000) | {"berger_boos": 0.001, "alternative": "less"})
    yield Call.of(
        "independent", INTERVAL, table("independent", 100_000, False) | {"method": "fisher", "effect": "odds-ratio"}
    )
    yield Call.of("independent", "sample_size", {"p1": 0.4, "p2": 0.45, "alternative": "less"})


NUMBERS = """
import json
from exactlib import independent, paired, sign

def numbers(call):
    result, names = eval(call), ("pvalue", "low", "high", "power", "stable_from")
    return json.dumps([getattr(result, name) for name in names if hasattr(result, name)])
"""


def test_every_method_gives_the_native_result_in_the_browser(served):
    go(served, "x1=16000&n1=40000&x2=16300&n2=40000&method=z-unpooled&alternative=less")
    assert compute(served)["headline"] == "p = 0.0154"
    worker, native = served.workers[-1], {}
    exec(NUMBERS, native)
    run = partial(worker.evaluate, "code => python.runPython(code)")
    assert run(f"{NUMBERS}\nimport numpy\nnumpy.arange(1).itemsize") == 4
    calls = [call.python() for call in seeded_calls()]
    assert len(calls) > 100
    # The default test has a route of its own at these sizes, whose products pass 32 bits.
    calls += [
        f"independent.test({counts})" for counts in ("400, 2000, 1100, 2000", "0, 10, 700, 3990", "90, 300, 120, 301")
    ]
    for call in calls:
        expected = json.loads(native["numbers"](call))
        assert expected and json.loads(run(f"numbers({call!r})")) == pytest.approx(expected, rel=1e-7, abs=0), call


def test_long_work_is_cancelled(served):
    go(served, "x1=8000&n1=20000&x2=8150&n2=20000")
    assert compute(served, until="[data-slot=headline]:not(:empty)")["progress"] == "Finding the interval…"
    with served.workers[-1].expect_event("close"):
        served.get_by_role("button", name="Cancel").click()
    shown = slots(served)
    assert shown["progress"] == "Cancelled." and "headline" in shown and "interval" not in shown


def test_a_copy_of_the_runtime_works_from_a_file(browser, whole_site):
    with opened(browser, f"{(whole_site / 'calculator.html').as_uri()}#{TABLE}", offline=True) as page:
        shown = compute(page, until=":is([data-slot=headline], [data-slot=refusal]):not(:empty)")
        assert shown.get("headline") == "p = 0.0682", shown
        assert all(url.startswith(("file:", "blob:")) for url in page.requested)


def test_the_distribution_works_on_an_ipad_after_failures_and_with_the_wrong_mime_type(browser, plain_site, pyodide):
    """What the server does with the .wasm file changes from one press of the button to the next."""
    replies = [
        ({"status": 404}, "pyodide.asm.wasm could not be loaded (the server answered 404)"),
        ({"body": "<!doctype html>Sign in first"}, "a web page came in its place"),
        ({"body": b"\0asm, cut short"}, "could not start Python"),
        (None, "it stopped arriving"),
    ]

    def distribution(route):
        name, headers = route.request.url.rpartition("/")[2], {"Access-Control-Allow-Origin": "*"}
        if not (replies and name.endswith(".wasm")):
            route.fulfill(path=pyodide / name, headers=headers, content_type="text/plain")
        elif reply := replies[0][0]:
            route.fulfill(**reply, headers=headers)

    address = f"{(plain_site / 'calculator.html').as_uri()}#{TABLE}"
    safari = "Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Safari/605.1.15"
    device = {"viewport": {"width": 360, "height": 740}, "color_scheme": "dark", "user_agent": safari}
    with opened(browser, address, distribution, **device) as page:
        while replies:
            assert replies[0][1] in compute(page)["refusal"]
            replies.pop(0)
        assert compute(page) == {name: text for name, text in answered(TABLE).items() if text}
        assert page.workers[-1].evaluate("navigator.platform") == "iPad"
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_bad_cell_loads_nothing_and_a_blocked_runtime_gives_the_command(browser, plain_site):
    with opened(browser, (plain_site / "calculator.html").as_uri(), lambda route: route.abort()) as page:
        assert f"loads Pyodide {runtime.VERSION} from Pyodide's own" in page.locator("#calculator-notice").inner_text()
        for typed, fault in (("", "is empty"), ("it's; $HOME", "must be a number")):
            page.get_by_label("Size of the first group").fill(typed)
            assert compute(page) == {"error": f"“Size of the first group” {fault}."}
        assert all(url.startswith("file:") and "library" not in url for url in page.requested)
        for address in (TABLE, "x10=11&x01=4&n=30&alternative=equivalent&null=-0.4, 0.4", "p1=0.2&p2=0.8&power=0.9"):
            go(page, address)
            shown = compute(page)
            assert f"{runtime.DISTRIBUTION}pyodide.js could not be loaded" in shown["refusal"]
            assert shown["command"] == answered(address)["command"].splitlines()[0]
        go(page, f"{TABLE}&non_inferiority=0.1&better=lower&method=it's; $HOME")
        flags = shlex.split(compute(page)["command"])[5:]
        assert flags == ["--non-inferiority=0.1", "--method=it's; $HOME", "--better=lower"]


def test_the_library_for_the_browser_needs_numpy_and_scipy_alone(tmp_path):
    (tmp_path / "library.zip").write_bytes(assets._library())
    script = """
import sys
sys.path.insert(0, "library.zip")
for name in ("pandas", "matplotlib", "cycler", "IPython", "typer", "rich"):
    sys.modules[name] = None
from exactlib._run.calculator.browser import answers
for step in answers.answer("test", "sign", {"positive": "11", "negative": "4", "ties": "15"}):
    print(answers.__file__, step)
"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.startswith(b"library.zip") and b"95% CI" in done.stdout


def test_a_wrong_copy_of_the_runtime_is_refused_before_any_work(exactlib, tmp_path, pyodide):
    def refusal():
        status, _, error = exactlib("build --pyodide", copy, "--out", tmp_path / "site")
        assert status == 2 and not (tmp_path / "site").exists()
        return error

    copy = tmp_path / "copy"
    assert "has no pyodide.js" in refusal()
    copy.mkdir()
    for name in runtime.read_runtime(pyodide):
        shutil.copyfile(pyodide / name, copy / name)
    next(copy.glob("numpy-*")).write_bytes(b"half a download")
    assert "is damaged" in refusal()
    lock = copy / "pyodide-lock.json"
    lock.write_text(lock.read_text(encoding="utf-8").replace(f'"{runtime.VERSION}"', '"0.26.0"'), encoding="utf-8")
    assert "holds Pyodide 0.26.0" in refusal()
