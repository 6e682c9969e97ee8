"""The highest point at which several continuous margins are all positive, where none need be monotone."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from fishstock.compute.arrays import Bools, Floats

Margins = Callable[[float], Floats]

# The answer stands this far inside the edge, which is more than the error in finding the edge.
SAFETY = 5e-6
_PRECISION = 1e-6
# Two shortfalls within this factor are alike. A cell with none alike is halved, down to the fine step.
_ALIKE = 2.0
_FINE_STEP = 0.01
# A peak in a margin is followed while this many times its rise would take it above zero.
_REACH = 30
_MOST_POINTS = 500
_MOST_EDGES = 12


def highest_safe(
    margins_at: Margins, grid: list[float], jumps: Callable[[float, float], bool]
) -> float | None:
    """The highest point with every margin positive, within a falling grid whose first point is not safe.

    A safe range can hide between grid points, so the grid is refined around each peak in a negative margin,
    at each jump in the margins, and wherever the caller sees that the system `jumps` between two points.
    `margins_at` is asked for the same point many times, and should remember its answers.
    """
    points, index = list(grid), 0
    while index + 1 < len(points):
        higher, high, low = points[max(index - 1, 0)], points[index], points[index + 1]
        if (
            len(points) < _MOST_POINTS
            and higher - low > SAFETY
            and _peaks(*map(margins_at, (low, high, higher)))
        ):
            points[index : index + 1] = (higher + high) / 2, high, (high + low) / 2
            index -= 1
        elif high - low > _FINE_STEP and (jumps(low, high) or not _alike(margins_at(low), margins_at(high))):
            points.insert(index + 1, (high + low) / 2)
        elif (safe := _upper_edge(margins_at, low, high)) is not None:
            return safe
        else:
            index += 1
    return None


def _peaks(below: Floats, centre: Floats, above: Floats) -> bool:
    """Whether a negative margin peaks at the centre, sharply enough that it may pass zero close by."""
    top = (centre < 0) & (centre > np.maximum(below, above))
    rise = centre[top] - np.minimum(below, above)[top]
    return bool((centre[top] + _REACH * rise > 0).any())


def _alike(one: Floats, other: Floats) -> bool:
    """Whether some population falls short at two points by a like amount."""
    return bool((np.maximum(one, other) * _ALIKE < np.minimum(one, other).clip(max=0)).any())


def _upper_edge(margins_at: Margins, low: float, high: float) -> float | None:
    """Just below the top of a safe range between two points, of which `high` is not safe.

    Neither need `low` be. Where it depletes other populations than `high` does, a narrow range may lie
    between them, and its top is where the last of those that `high` depletes is spared.
    """
    for _ in range(_MOST_EDGES):
        failing = margins_at(high) <= 0
        if not failing.any():
            return high
        if (margins_at(low)[failing] <= 0).any():
            return None
        least = _least_margin(margins_at, failing, margins_at(high))
        high = max(scipy.optimize.brentq(least, low, high, xtol=_PRECISION, disp=False) - SAFETY, low)
    return low if (margins_at(low) > 0).all() else None


def _least_margin(margins_at: Margins, chosen: Bools, shortfall: Floats) -> Callable[[float], float]:
    """The least of the chosen margins, each in units of its shortfall.

    A population that just escapes can rebound to many times that. Capping it keeps interpolation useful.
    """
    scale = np.maximum(-shortfall[chosen], np.finfo(float).tiny)
    return lambda point: math.atan(float((margins_at(point)[chosen] / scale).min()))
