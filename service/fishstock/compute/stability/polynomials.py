"""Exact arithmetic on polynomials and matrices. Coefficients run from the highest power down."""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import dropwhile
from typing import TypeVar

import numpy as np

Exact = TypeVar("Exact", int, Fraction)
Matrix = Sequence[Sequence[Fraction]]


def to_float(numerator: Fraction | int, denominator: int = 1) -> float | None:
    """The nearest float, or None if the ratio is too large or too small for one."""
    try:
        value = float(numerator / denominator)
    except OverflowError:
        return None
    return None if numerator and abs(value) < sys.float_info.min else value


def over_common_denominator(values: Sequence[Fraction | int]) -> tuple[list[int], int]:
    denominator = math.lcm(*(value.denominator for value in values))
    return [value.numerator * (denominator // value.denominator) for value in values], denominator


def bit_length(values: Sequence[Fraction]) -> int:
    """The length of the longest integer when the values are written over a common denominator."""
    numerators, denominator = over_common_denominator(values)
    return max(number.bit_length() for number in (*numerators, denominator))


def primitive(polynomial: Sequence[Fraction | int]) -> list[int]:
    """The polynomial with the same roots and the smallest integer coefficients. Zero is the empty list."""
    integers, _ = over_common_denominator(list(dropwhile(lambda value: value == 0, polynomial)))
    content = math.gcd(*integers)
    return [value // content for value in integers]


def evaluate(polynomial: Sequence[int], x: Exact) -> Exact:
    total = 0 * x
    for coefficient in polynomial:
        total = total * x + coefficient
    return total


def derivative(polynomial: Sequence[int]) -> list[int]:
    return [
        value * power for value, power in zip(polynomial, range(len(polynomial) - 1, 0, -1), strict=False)
    ]


def quotient(dividend: Sequence[int], divisor: Sequence[int]) -> list[int] | None:
    """The quotient by a primitive polynomial, or None if there is a remainder."""
    rest, result = list(dividend), []
    for start in range(len(dividend) - len(divisor) + 1):
        factor, remainder = divmod(rest[start], divisor[0])
        if remainder:
            return None
        result.append(factor)
        for place, value in enumerate(divisor, start):
            rest[place] -= factor * value
    return None if any(rest) else result


def split_common_factor(first: Sequence[int], second: Sequence[int]) -> tuple[list[int], list[int]]:
    """The greatest common divisor of two polynomials, and the first, which is not zero, divided by it.

    The heuristic of Char, Geddes and Gonnet: the divisor's coefficients are the digits of the integer gcd
    of the two values at a large base. Trial division proves the answer, and a larger base mends a miss.
    """
    base = 4 * max(map(abs, first)) + 4
    while True:
        number, digits = math.gcd(evaluate(first, base), evaluate(second, base)), []
        while number:
            number, digit = divmod(number + base // 2, base)
            digits.append(digit - base // 2)
        common = primitive(digits[::-1])
        rest = quotient(first, common)
        if rest is not None and quotient(second, common) is not None:
            return common, rest
        base *= base


def characteristic_polynomial(matrix: Matrix) -> list[Fraction]:
    """det(sI − M), by Berkowitz's algorithm, which never divides."""
    entries, denominator = over_common_denominator([value for row in matrix for value in row])
    integers = np.array(entries, dtype=object).reshape(len(matrix), -1)
    polynomial = np.array([1], dtype=object)
    for order in range(len(matrix)):
        block, row, column = integers[:order, :order], integers[order, :order], integers[:order, order]
        series = [1, -integers[order, order]]
        for _ in range(order):
            series.append(-(row @ column))
            column = block @ column
        polynomial = np.convolve(np.array(series, dtype=object), polynomial)[: order + 2]
    return [Fraction(value, denominator**power) for power, value in enumerate(polynomial)]


def solve(matrix: Matrix, right_side: Sequence[Fraction]) -> list[Fraction] | None:
    """The x of M x = b, by Bareiss's fraction-free elimination, or None if M is singular."""
    augmented = [over_common_denominator([*row, b])[0] for row, b in zip(matrix, right_side, strict=True)]
    rows, previous = np.array(augmented, dtype=object), 1
    for step in range(len(rows)):
        candidates = step + np.flatnonzero(rows[step:, step])
        if not candidates.size:
            return None
        rows[[step, candidates[0]]] = rows[[candidates[0], step]]
        pivot_row = rows[step, step:].copy()
        rows[:, step:] = (rows[:, step:] * pivot_row[0] - np.outer(rows[:, step], pivot_row)) // previous
        rows[step, step:], previous = pivot_row, pivot_row[0]
    return [Fraction(value, previous) for value in rows[:, -1]]
