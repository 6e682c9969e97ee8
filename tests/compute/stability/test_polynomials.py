from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fishstock.compute.stability.polynomials import solve, split_common_factor, to_float

whole_roots = st.lists(st.integers(-6, 6), max_size=6)


def from_roots(roots):
    return np.atleast_1d(np.poly(list(roots))).astype(int).tolist()


@given(whole_roots, whole_roots, whole_roots)
def test_the_common_factor_holds_the_shared_roots(shared, first, second):
    second = [root for root in second if root not in first]
    found = split_common_factor(from_roots(shared + first), from_roots(shared + second))
    assert found == (from_roots(shared), from_roots(first))


@given(st.integers(0, 2**32), st.integers(1, 6))
def test_a_solution_fits_its_equations_exactly(seed, order):
    integers = np.random.default_rng(seed).integers(-1, 2, (order, order + 1))
    rows = integers.astype(object) * Fraction(1, 10)
    solution = solve(rows[:, :-1].tolist(), rows[:, -1].tolist())
    if np.linalg.matrix_rank(integers[:, :-1]) < order:
        assert solution is None
    else:
        assert (rows[:, :-1] @ solution == rows[:, -1]).all()


def test_a_value_that_no_float_holds_is_none_and_not_zero():
    assert [to_float(10**400), to_float(1, 10**400), to_float(0, 10**400)] == [None, None, 0]
