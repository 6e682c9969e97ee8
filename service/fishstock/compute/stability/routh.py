"""The Routh–Hurwitz test, in exact arithmetic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise, zip_longest
from typing import Literal

from fishstock.compute.stability.polynomials import over_common_denominator, to_float

Verdict = Literal["stable", "marginal", "unstable"]


@dataclass(frozen=True, slots=True)
class Row:
    """The coefficients of s^power, s^(power − 2) and so on, over a positive denominator."""

    power: int
    numerators: list[int]
    denominator: int
    repair: Literal["zero_pivot", "zero_row"] | None = None

    @property
    def sign(self) -> int:
        return 1 if self.numerators[0] > 0 else -1

    @property
    def first(self) -> Fraction:
        return Fraction(self.numerators[0], self.denominator)

    @property
    def leading_zeros(self) -> int:
        return next((place for place, value in enumerate(self.numerators) if value), len(self.numerators))

    def floats(self) -> list[float | None]:
        return [to_float(value, self.denominator) for value in self.numerators]


@dataclass(frozen=True, slots=True)
class RouthTest:
    """The table, and the roots that it counts, with multiplicity."""

    table: list[Row]
    right_roots: int
    axis_roots: int
    repeated_on_axis: bool

    @property
    def verdict(self) -> Verdict:
        if self.right_roots or self.repeated_on_axis:
            return "unstable"
        return "marginal" if self.axis_roots else "stable"


def routh_test(polynomial: Sequence[Fraction]) -> RouthTest:
    """Count the roots right of and on the imaginary axis. The degree is at least 1.

    The row above a row of zeros is a factor whose roots are symmetric about the origin, so those that are
    neither right nor left are on the axis. The factor above a second row of zeros holds the repeated ones.
    """
    upper, lower = _first_rows(polynomial)
    table = [upper, _repaired(lower, upper)]
    while table[-1].power:
        table.append(_repaired(_eliminate(table[-2], table[-1]), table[-1]))
    changes = [above.sign != below.sign for above, below in pairwise(table)]
    on_axis = [
        above.power - 2 * sum(changes[place:])
        for place, (above, below) in enumerate(pairwise(table))
        if below.repair == "zero_row"
    ]
    return RouthTest(table, sum(changes), on_axis[0] if on_axis else 0, any(on_axis[1:]))


def hurwitz_determinants(table: Sequence[Row], polynomial: Sequence[Fraction]) -> list[Fraction]:
    """Δ1 to Δn: the running products of the table's first column, down to its first repair.

    From there the rows go on unrepaired. One that starts with k zeros gives 2k − 1 determinants of zero,
    then the factors (−1)^(k(k + 1)/2) (pq)^k and q, where p leads the row above and q follows the zeros.
    """
    regular = next((place for place, row in enumerate(table) if row.repair), len(table))
    determinants = [Fraction(1)]
    for row in table[1:regular]:
        determinants.append(determinants[-1] * row.first)
    upper = table[regular - 1]
    lower = _first_rows(polynomial)[1] if regular == 1 else _eliminate(table[regular - 2], upper)
    while any(lower.numerators):
        zeros = lower.leading_zeros
        lower = Row(lower.power - 2 * zeros, lower.numerators[zeros:], lower.denominator)
        if zeros:
            factor = (-1) ** math.comb(zeros + 1, 2) * (upper.first * lower.first) ** zeros
            determinants += [Fraction(0)] * (2 * zeros - 1) + [determinants[-1] * factor]
        determinants.append(determinants[-1] * lower.first)
        for _ in range(zeros + 1):
            upper = _eliminate(upper, lower)
        upper, lower = lower, upper
    return determinants[1:] + [Fraction(0)] * (len(table) - len(determinants))


def _first_rows(polynomial: Sequence[Fraction]) -> tuple[Row, Row]:
    positive = polynomial if polynomial[0] > 0 else [-value for value in polynomial]
    degree = len(polynomial) - 1
    return (
        Row(degree, *over_common_denominator(positive[0::2])),
        Row(degree - 1, *over_common_denominator(positive[1::2])),
    )


def _eliminate(upper: Row, lower: Row) -> Row:
    """`upper` less the multiple of `lower` that cancels its first entry."""
    pivot, factor = abs(lower.numerators[0]), lower.sign * upper.numerators[0]
    pairs = zip_longest(upper.numerators[1:], lower.numerators[1:], fillvalue=0)
    numerators = [pivot * above - factor * below for above, below in pairs]
    denominator = pivot * upper.denominator
    common = math.gcd(denominator, *numerators)
    return Row(upper.power - 2, [value // common for value in numerators], denominator // common)


def _repaired(row: Row, above: Row) -> Row:
    """The row, made to start with an entry that is not zero, with no change to the counts of roots."""
    zeros = row.leading_zeros
    if zeros == len(row.numerators):
        slopes = [(above.power - 2 * place) * value for place, value in enumerate(above.numerators[:zeros])]
        return Row(row.power, slopes, above.denominator, "zero_row")
    if zeros:
        # This multiplies the row by 1 + (−s²)^k, which is positive all along the imaginary axis. Unlike
        # a small ε in place of the zero, it moves no root on to the axis or off it.
        pairs = zip_longest(row.numerators, row.numerators[zeros:], fillvalue=0)
        shifted = [value + (-1) ** zeros * moved for value, moved in pairs]
        return replace(row, numerators=shifted, repair="zero_pivot")
    return row
