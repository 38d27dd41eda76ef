from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest
from support import run_chapter

from exactlib import independent
from exactlib.exhibits.ledger._rows import recorded
from exactlib.exhibits.storer_kim import Chapter, compare
from exactlib.exhibits.storer_kim._grid import PAPER
from exactlib.exhibits.storer_kim._ledger import _agrees
from exactlib.exhibits.storer_kim._sample_space import METHODS, UNPOOLED, SampleSpace

ALL = {**METHODS, UNPOOLED: "z-unpooled"}


def test_with_some_tolerance_every_cell_of_table_1_is_within_a_point_of_print():
    cells = [e for e in recorded() if (e.source, e.exhibit) == ("storer-kim-1990", "Table 1")]
    gaps = [abs(float(e.printed) - float(e.recomputed)) for e in cells if not e.cell.endswith(", 0)")]
    assert len(gaps) == 392 and max(gaps) < 1


def test_the_grids_are_the_paper_s():
    assert [grid.points for grid in PAPER.values()] == [88_000, 1_347_500]


@pytest.mark.parametrize("design", [(1, 1), (3, 3), (19, 1), (12, 6), (25, 25), (50, 13)])
def test_one_sort_gives_the_library_s_regions(design):
    space = SampleSpace(*design)
    for test, method in ALL.items():
        pvalues = space.pvalues(test)
        for alpha in (0.005, 0.05, 0.1, 0.19):
            mask = independent.region(*design, alpha, method=method).mask
            assert (mask[space.x, space.y] == (pvalues <= alpha * (1 + 1e-12))).all(), (test, alpha)


def test_table_1_equals_its_definition_in_rationals():
    levels, ps, epsilons = ["0.05", "0.1", "0.2"], ["0.01", "0.3", "0.5"], ["0", "0.1"]
    points = []
    for (n1, n2), alpha, p in product([(5, 2), (14, 2), (14, 5)], map(Fraction, levels), map(Fraction, ps)):
        sizes = {}
        for test, method in ALL.items():
            region = np.argwhere(independent.region(n1, n2, float(alpha), method=method).mask).tolist()
            sizes[test] = sum(
                comb(n1, x) * comb(n2, y) * p ** (x + y) * (1 - p) ** (n1 + n2 - x - y) for x, y in region
            )
        points.append((alpha, sizes))

    def counted(a, b, epsilon, alpha, sizes):
        most = alpha * (1 + epsilon)
        if b == "alpha":
            return sizes[a] > most
        nearer = abs(sizes[a] - sizes[b]) > alpha * epsilon and abs(sizes[a] - alpha) < abs(sizes[b] - alpha)
        return sizes[a] <= most and (sizes[b] > most or nearer)

    table = compare([2, 5, 14], levels, ps, epsilons, unequal=True)
    assert len(table) == 8 * 8 * 2
    for row in table.itertuples():
        count = sum(counted(row.a, row.b, Fraction(str(row.epsilon)), *point) for point in points)
        assert row.percent == pytest.approx(100 * count / len(points)), row


def test_interpolation_brings_a_steep_peak_nearer_to_the_certified_maximum():
    space = SampleSpace(80, 80)
    highest, rise, steep = space.searched("EU")
    chosen = np.argsort(rise * steep * (highest < 0.2))[-20:]
    certified = independent.test(space.x[chosen], 80, space.y[chosen], 80).pvalue
    assert (certified - highest[chosen] > 1e-6).all()
    assert (abs(certified - space.pvalues("EU")[chosen]) < (certified - highest[chosen]) / 2).all()


@pytest.mark.parametrize(
    ("printed", "inside", "outside"),
    [
        ("nearly 85", 84, 86),
        ("nearly 1/2", 47, 44),
        ("more than 1/3", 34, 33),
        ("less than .5", 0.4, 0.6),
        ("4", 4.4, 4.5),
    ],
)
def test_the_paper_s_words_can_fail(printed, inside, outside):
    assert _agrees(printed, inside) and not _agrees(printed, outside)


def test_other_parameters_reach_the_tables_and_sentences():
    exhibits, text = run_chapter("storer-kim", "alpha=0.01 n=10..14 p1=0.1 p2=0.7 power=0.8")
    assert "250 points" in text and "makes 500" in text and "of its 1 design in" in text
    assert not exhibits["table-1-equal"].marks and text.count("prints no value") == 5
    (row,) = exhibits["table-2"].frame.itertuples()
    assert row.n_fe == independent.sample_size(0.1, 0.7, alpha=0.01, method="fisher").n1
    assert "level 0.01" in exhibits["figure-1"].caption


def test_a_grid_of_draws_names_no_leader_and_a_printed_plan_is_still_compared():
    exhibits, text = run_chapter("storer-kim", "alpha=0.05 n=1 p=0.01 epsilon=0.5 p1=0.05 p2=0.25 power=0.8")
    assert "no single test leads 4" in text and "we reproduce 7 of the 8 printed values" in text
    assert exhibits["table-2"].marks == {(0, "size_eu"): ("differs", "printed .022")}


def test_one_tolerance_on_the_paper_s_grid_is_compared_with_its_column():
    chapter = Chapter(n_unequal="2,3", epsilon=0.2, p1=0.1, p2=0.9, power=0.8)
    assert "of the 49 printed values" in str(chapter.against_print("equal"))
    assert {mark.kind for mark in chapter.table_1("equal").marks.values()} == {"last-digit", "differs"}
    exact, mistyped, *_ = chapter.conjectures().frame["equal"]
    assert f"we reproduce {exact} of" in str(chapter.against_print("equal")) and mistyped > exact
