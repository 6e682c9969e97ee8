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

from fishstock.compute.ecosystem.nursery import EATEN, Cohort, CohortName, Nursery, Population, feeding
from fishstock.compute.ecosystem.nursery_run import outcome, simulate
from fishstock.compute.ecosystem.safe_range import SAFETY, highest_safe
from fishstock.compute.errors import InputError, listed

# The search works on the logarithm of the number, so these two are relative.
_GRID_STEP = 0.15
_WIDEST_RANGE = 25.0
# A change by this fraction of the season in the time of the first depletion is a jump.
_JUMP = 0.2
# The first serves unless the bay is so sensitive that a full run disagrees with it.
_RUN_TOLERANCES = (1e-7, 1e-10)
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

    top = math.log(most) + SAFETY
    span = min(top - math.log(fewest), _WIDEST_RANGE) if fewest else _WIDEST_RANGE
    grid = [top - step * _GRID_STEP for step in range(math.ceil(span / _GRID_STEP) + 2)]
    for tolerance in _RUN_TOLERANCES:
        safe, always = _search(stocked, grid, tolerance)
        if safe is None:
            break
        within, beyond = (simulate(stocked(point)).depletions for point in (safe, safe + 2 * SAFETY))
        if (beyond and not within) or tolerance == _RUN_TOLERANCES[-1]:
            return Capacity(math.exp(safe), beyond[0].population if beyond else None)
    cause = (
        f"Every number tried depletes: {listed(always)}."
        if always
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


def _search(
    stocked: Callable[[float], Nursery], grid: list[float], tolerance: float
) -> tuple[float | None, list[Population]]:
    """The highest safe point. Where there is none, the populations that every grid point depletes."""
    run = cache(lambda point: outcome(stocked(point), tolerance))

    def jumps(low: float, high: float) -> bool:
        """Competitors that just escape an early depletion rebound late, and may then last."""
        return abs(run(low).lasted - run(high).lasted) > _JUMP

    if (safe := highest_safe(lambda point: run(point).margins, grid, jumps)) is not None:
        return safe, []
    always = np.all([run(point).margins <= 0 for point in grid], axis=0)
    return None, [EATEN[index] for index in np.flatnonzero(always)]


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
