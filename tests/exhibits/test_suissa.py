import io
import itertools
from collections import Counter
from fractions import Fraction

import jupytext
import numpy as np
import pandas as pd
import pytest
from scipy.stats import barnard_exact, binom, multinomial
from support import ROOT, run_cells, run_chapter

from exactlib import independent, paired
from exactlib.exhibits import independent as two_groups
from exactlib.exhibits import paired as pairs
from exactlib.exhibits._suissa._forensics import CAUSES
from exactlib.exhibits._suissa.cases import INDEPENDENT, PAIRED
from exactlib.exhibits.ledger._rows import SOURCES, recorded


def test_printed_critical_values_that_exceed_their_level_are_named():
    chapter = two_groups.Chapter(n="10..16")
    table = pd.read_csv(io.StringIO(chapter.critical_values_1982().to_csv()))
    rows = table[table["exceeds"] == "yes"]
    assert set(zip(rows["n"], rows["alpha"], strict=True)) == {(11, 0.05), (15, 0.05), (16, 0.025)}
    assert "3 of the 14 printed critical values" in str(chapter.critical_value_findings())


def test_today_s_critical_values_as_exported_give_the_exact_region():
    table = pd.read_csv(io.StringIO(pairs.Chapter(n="10..60").critical_values_today().to_csv()))
    assert len(table) == 102
    for row in table.itertuples():
        x, y = np.indices((row.n + 1, row.n + 1))
        rule = ((x - y) / np.sqrt(np.maximum(x + y, 1)) >= row.z) & (x + y <= row.n)
        assert (rule == paired.region(row.n, row.alpha, alternative="greater").mask).all()
        weights = np.bincount((x + y)[rule], binom.pmf(x, x + y, 0.5)[rule], row.n + 1)
        highest = (binom.pmf(np.arange(row.n + 1), row.n, np.linspace(0, 1, 1001)[:, None]) @ weights).max()
        assert highest <= row.size <= row.alpha
        assert row.size == pytest.approx(highest, abs=2e-5)


def test_the_lookup_table_has_each_level_s_values_beside_its_sample_size():
    wide, long = two_groups.Chapter(n="2,12,31", alpha=[0.01, 0.1]).critical_values_by_level()
    shown = pd.read_csv(io.StringIO(wide.to_csv())).set_index("n")
    assert long.name == "table-a1-today" and shown.shape == (3, 6)
    for n, alpha in itertools.product(shown.index.tolist(), (0.01, 0.1)):
        value = independent.region(n, n, alpha, alternative="greater").critical_value_rounded
        assert shown.loc[n, f"z_pooled_{alpha}"] == pytest.approx(np.nan if value is None else value, nan_ok=True)


@pytest.mark.parametrize("z", ["1.7", "2"])
def test_the_1982_regions_leave_out_ties_and_have_the_powers_of_plain_sums(z):
    n, square, t = 10, Fraction(z) ** 2, 0.3
    outcomes = list(itertools.product(range(n + 1), repeat=2))
    groups = [(x, y) for x, y in outcomes if x > y and n * (x - y) ** 2 > square * (x * (n - x) + y * (n - y))]
    matched = [(x, y) for x, y in outcomes if x > y and x + y <= n and (x - y) ** 2 > square * (x + y)]

    def of_groups(p1, p2):
        return sum(binom.pmf(x, n, p1) * binom.pmf(y, n, p2) for x, y in groups)

    def of_pairs(p1, p2):
        return sum(multinomial.pmf([x, y, n - x - y], n, [p1, p2, 1 - p1 - p2]) for x, y in matched)

    for case, region, chance, null in ((INDEPENDENT, groups, of_groups, t), (PAIRED, matched, of_pairs, t / 2)):
        assert list(map(tuple, np.argwhere(case.region(n, float(z))))) == region
        assert case.power(n, float(z), (0.2, 0.6)) == pytest.approx(chance(*case.probabilities((0.2, 0.6))))
        curve = case.polynomial(n, float(z))
        degree = curve.rising.size
        assert binom.pmf(range(degree + 1), degree, t) @ curve.weights == pytest.approx(chance(null, null))
        slope = (chance(*[null * 1.0001] * 2) - chance(*[null * 0.9999] * 2)) / (0.0002 * t)
        assert binom.pmf(range(degree), degree - 1, t) @ (curve.rising - curve.falling) == pytest.approx(slope, 1e-5)


def test_a_value_that_needs_the_fitted_leeway_is_shaded_and_called_a_conjecture():
    chapter = pairs.Chapter(n=58, alpha=0.05)
    table = chapter.critical_values_1982()
    assert float(PAIRED.printed(0)[58, 0.05]["size"]) > 0.05
    assert {column: mark.note for (_, column), mark in table.marks.items()} == {"z": "printed 1.68"}
    assert "3 of the 4 printed values" in str(chapter.against_print("A.4"))
    assert "The other has a cause that we only suspect" in str(chapter.against_print("A.4"))


@pytest.mark.parametrize(
    ("name", "settings", "sentence"),
    [
        ("paired", "n=250 alpha=0.10 delta=0.3 psi=0.5", "$N = 250$ and $\\alpha = 0.1$"),
        ("paired", "n=1..3 alpha=0.001 delta=0.9 psi=0.9,1 power=0.5", "too small for any outcome"),
        ("independent", "n=600 alpha=0.01 p1=0 p2=1", "no 1982 table"),
        ("independent", "n=2,11 alpha=0.4 p1=0.1 p2=0.5 power=0.99", "$n = 2$ and $\\alpha = 0.4$"),
    ],
)
def test_sentences_follow_the_parameters(name, settings, sentence):
    exhibits, text = run_chapter(name, settings)
    assert sentence in text and text.count("prints no value") == 4 and "printed sample size" not in text
    assert not any(getattr(each, "marks", None) for each in exhibits.values())


def test_the_ledger_page_shows_every_cause_giving_the_printed_digits():
    exhibits, _ = run_cells(jupytext.read(ROOT / "book" / "ledger-suissa.md").cells)
    assert len(exhibits) == len(CAUSES)
    for table in exhibits.values():
        assert len(table.frame)
        for row in table.frame.itertuples():
            assert abs(row.conjectured - float(row.printed)) <= 10.0 ** -len(row.printed.partition(".")[2]) * 0.999


def test_the_front_page_draws_its_p_value_and_counts_each_source_apart():
    exhibits, text = run_cells(jupytext.read(ROOT / "book" / "index.md").cells)
    curve = exhibits["worst-case"].figure.axes[0].lines[0].get_ydata()
    assert curve.max() == pytest.approx(barnard_exact([[7, 12], [8, 3]]).pvalue, rel=1e-3)
    assert "6.8% of trials" in text and "not enough" in text
    for source, total in Counter(entry.source for entry in recorded()).items():
        (line,) = (line for line in text.splitlines() if line.startswith(f"- **{SOURCES[source].label}"))
        assert f"of the {total:,} printed values" in line
