"""The largest cohort that a nursery holds with no population depleted, and its elasticities.

The safe numbers need not form one range from zero: too few fish are eaten out, and predators, competitors
and prey can swing so that a larger number is safe where a smaller is not. The search therefore works down
from a number that is provably too many, and follows each population's margin by itself.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import scipy

from fishstock.compute.arrays import Bools, Floats
from fishstock.compute.ecosystem.nursery import EATEN, Cohort, CohortName, Nursery, Population, feeding
from fishstock.compute.ecosystem.nursery_run import margins, simulate
from fishstock.compute.errors import InputError, listed

Margins = Callable[[float], Floats]

# The search works on the logarithm of the number, so these are relative.
_GRID_STEP = 0.15
_PRECISION = 1e-6
_SAFETY = 5e-6
_WIDEST_RANGE = 25.0
_MOST_EDGES = 12
_MOST_POINTS = 500
# A peak in a margin is followed while this many times its rise would take it above zero.
_REACH = 30
_RUN_TOLERANCE = 1e-7
_ELASTICITY_STEP = 1e-3


@dataclass(frozen=True, slots=True)
class Capacity:
    """A number and what limits it, or else a reason."""

    number: float | None = None
    limited_by: Population | None = None
    reason: str | None = None


def largest_cohort(nursery: Nursery, name: CohortName) -> Capacity:
    """The most fish of one cohort with which every population lasts the season."""
    cohort: Cohort = getattr(nursery, name)
    fewest, most = _bounds(nursery, cohort)
    if most == math.inf:
        return Capacity(reason=f"The {name} fish eat no prey that the bay has, so food sets no limit.")

    def stocked(log_number: float) -> Nursery:
        trial = replace(cohort, number=math.exp(log_number))
        return replace(nursery, wild=trial) if name == "wild" else replace(nursery, released=trial)

    margins_at = cache(lambda log_number: margins(stocked(log_number), _RUN_TOLERANCE))
    top = math.log(most) + _SAFETY
    span = min(top - math.log(fewest), _WIDEST_RANGE) if fewest else _WIDEST_RANGE
    grid = [top - step * _GRID_STEP for step in range(math.ceil(span / _GRID_STEP) + 2)]
    if (safe := highest_safe(margins_at, grid)) is not None:
        beyond = simulate(stocked(safe + 2 * _SAFETY)).depletions
        return Capacity(math.exp(safe), beyond[0].population if beyond else None)
    always = np.all([margins_at(point) <= 0 for point in grid], axis=0)
    cause = (
        f"Every number tried depletes: {listed(EATEN[index] for index in np.flatnonzero(always))}."
        if always.any()
        else "The numbers that spare one population deplete another."
    )
    return Capacity(reason=f"No number of {name} fish lets every population last the season. {cause}")


def elasticity(scaled: Callable[[float], Nursery], capacity: float) -> tuple[float | None, str | None]:
    """d ln(capacity) / d ln(parameter) by central differences, or else a reason.

    `scaled` gives the nursery with the parameter multiplied by a factor.
    """
    slopes = []
    for step in (-_ELASTICITY_STEP, _ELASTICITY_STEP):
        number = largest_cohort(scaled(math.exp(step)), "wild").number
        if number is None:
            return None, f"A change of {step:+.1%} in this parameter leaves no capacity."
        slopes.append(math.log(number / capacity) / step)
    below, above = slopes
    if not math.isclose(below, above, rel_tol=0.2, abs_tol=0.02):
        return (
            None,
            f"Capacity has a corner or a jump here: the slope is {below:.3g} below, {above:.3g} above.",
        )
    return (below + above) / 2, None


def _bounds(nursery: Nursery, cohort: Cohort) -> tuple[float, float]:
    """Numbers below which a cohort must be eaten out, and above which it must deplete itself or a prey.

    Write the cohort as Y(t) = Φ(t) (N − P(t)), with Φ its survival without predators and P = ∫ cg Z / Φ.
    Z / Φ can fall no faster than at the rate λ = ci − ce + max(cf X). That bounds P(end) from below, which
    gives the first number. It also bounds P(t) / P(end) from above, and so Y(t) / N from below in a cohort
    that lasts. Such a cohort cannot eat more of a prey than its greatest number and its greatest
    production, ca cb / 4 a day, which gives the second.
    """
    greatest = np.array([max(prey.number, prey.capacity) if prey.number else 0.0 for prey in nursery.prey])
    decline = nursery.predator_loss_rate - cohort.loss_rate + float(np.max(greatest * cohort.gains))
    season = nursery.days - cohort.day
    predators = nursery.predators * math.exp(-nursery.predator_loss_rate * cohort.day)
    predation = cohort.eaten_per_predator * predators
    fewest = predation * season * float(scipy.special.exprel(-decline * season)) if predation else 0.0

    most = math.inf
    edges = np.minimum([cohort.day, *nursery.switch_days(cohort), nursery.days], nursery.days)
    for prey, stock, start, end in zip(nursery.prey, greatest, edges, edges[1:], strict=False):
        if stock and start < end:
            # Each step takes the ration at its start and the survivors at its end, so the sum is a bound.
            days = start + (end - start) * np.linspace(0, 1, 65) ** 2
            age = days[1:] - cohort.day
            alive = np.exp(-cohort.loss_rate * age)
            if predation:
                rate = max(decline, 1e-9)
                alive *= 1 - np.expm1(-rate * age) / np.expm1(-rate * season)
            eaten = np.cumsum(feeding(nursery, cohort, days[:-1]).prey_eaten * alive * np.diff(days))
            supply = stock + prey.growth_rate * prey.capacity / 4 * (days[1:] - start)
            most = float(np.min(supply[eaten > 0] / eaten[eaten > 0], initial=most))
    if most == 0:
        raise InputError("out_of_range", "One fish eats beyond any bound. Check `growth` and the ration.")
    return min(fewest, most), most


def highest_safe(margins_at: Margins, grid: list[float]) -> float | None:
    """The highest point with every margin positive, within a falling grid whose first point is not safe.

    The grid is refined around each peak in a negative margin, which may hide a safe range.
    """
    points, index = list(grid), 0
    while index + 1 < len(points):
        higher, high, low = points[max(index - 1, 0)], points[index], points[index + 1]
        if (
            len(points) < _MOST_POINTS
            and higher - low > _SAFETY
            and _peaks(*map(margins_at, (low, high, higher)))
        ):
            points[index : index + 1] = (higher + high) / 2, high, (high + low) / 2
            index -= 1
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
        high = max(scipy.optimize.brentq(least, low, high, xtol=_PRECISION, disp=False) - _SAFETY, low)
    return low if (margins_at(low) > 0).all() else None


def _least_margin(margins_at: Margins, chosen: Bools, shortfall: Floats) -> Callable[[float], float]:
    """The least of the chosen margins, each in units of its shortfall.

    A population that just escapes can rebound to many times that. Capping it keeps interpolation useful.
    """
    scale = np.maximum(-shortfall[chosen], np.finfo(float).tiny)
    return lambda point: math.atan(float((margins_at(point)[chosen] / scale).min()))
