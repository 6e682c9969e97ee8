"""The roots of an exact polynomial, each to the precision of a float.

Rounding the coefficients first, as a companion matrix does, can carry a clustered root across the imaginary
axis. So repeated factors are split off exactly, and Aberth's iteration runs on exact values of the rest.
"""

import cmath
import math
import sys
from collections.abc import Sequence
from fractions import Fraction

from fishstock.compute.stability.polynomials import derivative, primitive, split_common_factor

_TOLERANCE = 4 * sys.float_info.epsilon
_MOST_SWEEPS = 2000


def roots(polynomial: Sequence[Fraction | int]) -> list[complex]:
    """All roots, with multiplicity. Raises `OverflowError` if floats cannot hold them or tell them apart."""
    rest, found = primitive(polynomial), []
    while rest[-1] == 0:
        rest.pop()
        found.append(0j)
    while len(rest) > 1:
        rest, simple = split_common_factor(rest, derivative(rest))
        found += _simple_roots(simple)
    return found


def _simple_roots(polynomial: list[int]) -> list[complex]:
    points = _starting_points(polynomial)
    moving = set(range(len(points)))
    for _ in range(_MOST_SWEEPS):
        for index in sorted(moving):
            z = points[index]
            # Relative to z, so that tiny and huge roots fare alike.
            pull = _logarithmic_slope(polynomial, z) - sum(z / (z - other) for other in points if other != z)
            step = 1 / pull if pull else 0.5
            points[index] = z - z * step
            if not sys.float_info.min < abs(points[index]) < math.inf:
                raise OverflowError("a root is beyond the range of floats")
            if abs(step) <= _TOLERANCE:
                moving.remove(index)
        if not moving:
            return [_without_noise(z) for z in points]
    raise OverflowError("the roots are too close for floats to tell apart")


def _without_noise(z: complex) -> complex:
    """The root, with a part that is within rounding of zero set to zero, since its sign means nothing."""
    noise = _TOLERANCE * abs(z)
    return complex(z.real if abs(z.real) > noise else 0, z.imag if abs(z.imag) > noise else 0)


def _starting_points(polynomial: list[int]) -> list[complex]:
    """Points on circles whose radii come from the Newton polygon of the coefficients (Bini's choice)."""
    heights = {place: math.log(abs(value)) for place, value in enumerate(polynomial) if value}
    points: list[complex] = []
    while (start := len(points)) < len(polynomial) - 1:
        slope, end = max(((h - heights[start]) / (at - start), at) for at, h in heights.items() if at > start)
        angles = (math.tau * turn / (end - start) + 2.4 * start + 0.7 for turn in range(end - start))
        points += [cmath.rect(math.exp(slope), angle) for angle in angles]
    return points


def _logarithmic_slope(polynomial: list[int], z: complex) -> complex:
    """z p′(z) / p(z), by Horner's rule in integers at z rounded to 64 bits. Infinite at a root."""
    exponent = 64 - math.frexp(abs(z))[1]
    shift, widen = max(exponent, 0), max(-exponent, 0)
    x, y = (round(math.ldexp(part, exponent)) << widen for part in (z.real, z.imag))
    real = imag = slope_real = slope_imag = 0
    for place, coefficient in enumerate(polynomial):
        slope_real, slope_imag = slope_real + real, slope_imag + imag
        slope_real, slope_imag = slope_real * x - slope_imag * y, slope_real * y + slope_imag * x
        real, imag = real * x - imag * y + (coefficient << shift * place), real * y + imag * x
    scale = max(abs(real), abs(imag), abs(slope_real), abs(slope_imag)) or 1
    value = complex(real / scale, imag / scale)
    return complex(slope_real / scale, slope_imag / scale) / value if abs(value) > 1e-300 else math.inf
