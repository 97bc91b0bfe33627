import itertools
import random
from array import array
from decimal import Decimal

import duely
import numpy
import pandas
import polars
import pytest


def best_by_exhaustion(quantities, dues, values, releases):
    def fits(sequence):
        now = 0
        for order in sequence:
            now = max(now, releases[order]) + quantities[order]
            if now > dues[order]:
                return False
        return True

    orders = range(len(dues))
    sequences = (each for length in range(len(dues) + 1) for each in itertools.permutations(orders, length))
    return max(sum(values[order] for order in sequence) for sequence in sequences if fits(sequence))


@pytest.mark.parametrize(("has_values", "has_releases"), list(itertools.product([False, True], repeat=2)))
def test_a_solution_holds_and_matches_exhaustive_search(has_values, has_releases):
    rng = random.Random(1)
    for _ in range(60):
        size = rng.randrange(7)
        quantities, dues, values, releases = ([rng.randrange(most) for _ in range(size)] for most in (7, 16, 9, 9))
        solution = duely.solve(quantities, dues, values if has_values else None, releases if has_releases else None)
        values, releases = values if has_values else [1] * size, releases if has_releases else [0] * size

        free = 0
        for order, start, end in zip(solution.accepted, solution.start, solution.end, strict=True):
            assert max(free, releases[order]) <= start == end - quantities[order] and end <= dues[order]
            free = end
        best = best_by_exhaustion(quantities, dues, values, releases)
        assert sum(values[order] for order in solution.accepted) == solution.achieved == solution.bound == best
        assert solution.status == "optimal"
        assert has_values or has_releases or duely.count(quantities, dues) == best


@pytest.mark.parametrize(
    "form",
    [
        tuple,
        iter,
        pandas.Series,
        polars.Series,
        lambda entries: array("H", entries),
        lambda entries: [Decimal(entry) for entry in entries],
        lambda entries: numpy.repeat(entries, 2)[::2],
        lambda entries: pandas.array(entries, "Int64"),
        *(lambda entries, dtype=dtype: numpy.array(entries, dtype) for dtype in ("u1", "u8", ">i4", "f2", "f8", "O")),
    ],
)
def test_every_form_of_array_counts_alike(form):
    assert duely.count(form([5, 2, 2]), form([5, 6, 6])) == 2


def test_arrays_give_arrays():
    solution = duely.solve(numpy.array([5, 2, 2]), [5, 6, 2**63 - 1])
    assert (solution.end - solution.start).tolist() == [2, 2]


@pytest.mark.parametrize(
    ("dues", "words"),
    [
        ([1, -1], r"dues\[1\] is negative: -1"),
        (numpy.array([1, -1], "i1"), r"dues\[1\] is negative"),
        ([1, 2.5], r"dues\[1\] is not a whole number: 2.5"),
        (numpy.array([1, 2.5]), r"dues\[1\] is not a whole number"),
        ([1, Decimal("1.00000000000000000001")], r"dues\[1\] is not a whole number"),
        ([1, None], r"dues\[1\] is missing"),
        (numpy.array([1, numpy.nan]), r"dues\[1\] is missing"),
        (numpy.ma.array([1, 2], mask=[0, 1]), r"dues\[1\] is missing"),
        (polars.Series([1, None]), r"dues\[1\] is missing"),
        (pandas.Series([1, None], dtype="Int64"), r"dues\[1\] is missing"),
        ([1, "2"], r"dues\[1\] is not a number"),
        ([1, 10**30], r"dues\[1\] is past the limit"),
        (numpy.array([1, 2**63], "u8"), r"dues\[1\] is past the limit"),
        ([1, 2, 3], "quantities has 2 entries, but dues has 3"),
        (numpy.ones((2, 1)), "shape"),
        (numpy.array([1, 2], "datetime64[ns]"), "datetime64"),
        ({1, 2}, "dues is of type set"),
    ],
)
def test_a_bad_entry_is_an_error_that_names_its_place(dues, words):
    for function in (duely.count, duely.solve):
        with pytest.raises(duely.Error, match=words):
            function([1, 1], dues)


def test_sums_past_their_limits_are_errors():
    most = [2**63 - 1] * 3
    for values, releases in ((most, None), (None, [1, 0, 0])):
        with pytest.raises(duely.Error, match="add up to more"):
            duely.solve([2**61] * 3, most, values, releases)


def test_an_order_is_late_only_where_that_pays():
    late = duely.solve([5, 5], [5, 5], [100, 80], deadlines=[20, 20], late_costs=[10, 2])
    assert (late.accepted, late.achieved, late.late_cost, late.status) == ([0, 1], 170, 10, "optimal")
    dear = duely.solve([5, 5], [5, 5], [100, 30], deadlines=[20, 20], late_costs=[10, 10])
    assert (dear.accepted, dear.achieved, dear.late_cost) == ([0], 100, 0)
    assert duely.solve([5, 5], [5, 5], deadlines=[5, 10]).accepted == [0, 1]


def test_deadlines_and_late_costs_that_make_no_sense_are_errors():
    with pytest.raises(duely.Error, match=r"deadlines\[1\] is before dues\[1\]"):
        duely.solve([1, 1], [5, 5], deadlines=[5, 4])
    with pytest.raises(duely.Error, match="no deadlines"):
        duely.solve([1, 1], [5, 5], late_costs=[1, 1])
