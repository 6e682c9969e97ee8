"""One season of the nursery: LSODA between the discontinuities, with each depletion located as an event.

`odeint` keeps the stepping loop in compiled code, which makes it several times as fast as `solve_ivp` on a
system this small. It has no events of its own. Here a population that crosses zero cannot come back, so
none is missed between output days, and Brent's method finds the moment.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from fishstock.compute.arrays import Floats
from fishstock.compute.ecosystem.nursery import DIETS, EATEN, POPULATIONS, Nursery, Population, equations
from fishstock.compute.errors import Caution, InputError

_TOLERANCE = 1e-10
_RELEASED = POPULATIONS.index("released")
_SMALLEST, _LARGEST = 1e-290, 1e290
_SHORTEST_DAYS = 1e-12
# Evaluations of the rates in one integration. Shijiki Bay takes about 6 a day.
_EVALUATIONS, _EVALUATIONS_A_DAY = 10_000, 100


@dataclass(frozen=True, slots=True)
class Depletion:
    population: Population
    day: float


@dataclass(frozen=True, slots=True)
class Season:
    """`numbers` is (populations, days + 1), and `depletions` are in order of time."""

    numbers: Floats
    depletions: list[Depletion]


def simulate(nursery: Nursery) -> Season:
    """Every population on every whole day, and the moments at which any is depleted."""
    numbers = np.empty((nursery.days + 1, len(POPULATIONS)))
    depletions = []
    state = _first_state(nursery)
    for start, end in _stages(nursery, state):
        first, last = math.ceil(start), math.floor(end)
        days = np.concatenate([[start], np.arange(first, last + 1), [end]])
        states = _integrate(nursery, state, days, _TOLERANCE)
        numbers[first : last + 1] = states[1:-1]
        for index, population in enumerate(EATEN):
            if state[index] > 0 >= states[-1, index]:
                row = int(np.argmax(states[:, index] <= 0)) - 1
                day = _depletion_day(nursery, index, states[row], days[row], days[row + 1])
                depletions.append(Depletion(population, day))
        state[:] = states[-1]
    numbers[-1] = state
    return Season(np.maximum(numbers.T, 0.0), sorted(depletions, key=lambda depletion: depletion.day))


def margins(nursery: Nursery, tolerance: float) -> Floats:
    """What is left of each of `EATEN` at the end, continued below zero for one that was depleted.

    Each is continuous in every parameter. A population that was never there has an infinite margin.
    """
    state = _first_state(nursery)
    for stage in _stages(nursery, state):
        state[:] = _integrate(nursery, state, np.array(stage), tolerance)[-1]
    return np.where(np.array(nursery.numbers) > 0, state, np.inf)[: len(EATEN)]


def absent_prey(nursery: Nursery) -> list[Caution]:
    """A warning for each prey that the bay lacks."""
    return [
        Caution(
            "absent_prey",
            f"There are no {name}. Fish whose diet they are go unfed, which in this model only forgoes a "
            "gain in survival and sets no limit on their number.",
        )
        for name, prey in zip(DIETS, nursery.prey, strict=True)
        if prey.number == 0
    ]


def _first_state(nursery: Nursery) -> Floats:
    state = np.array(nursery.numbers, dtype=float)
    state[_RELEASED] = 0
    return state


def _stages(nursery: Nursery, state: Floats) -> Iterator[tuple[float, float]]:
    """The spans between discontinuities. Adds the released fish to `state` when their day comes."""
    breaks = {0.0, float(nursery.days)}
    for cohort in (nursery.released, nursery.wild):
        if cohort.number:
            breaks.update(day for day in (cohort.day, *nursery.switch_days(cohort)) if day < nursery.days)
    for start, end in pairwise([*sorted(breaks), None]):
        if start == nursery.released.day:
            state[_RELEASED] = nursery.released.number
        if start is not None and end is not None:
            yield start, end


def _depletion_day(nursery: Nursery, index: int, state: Floats, before: float, after: float) -> float:
    """When a population that is positive in `state`, on day `before`, reaches zero."""

    def left(day: float) -> float:
        return float(_integrate(nursery, state, np.array([before, day]), _TOLERANCE)[-1, index])

    return float(after if left(after) >= 0 else scipy.optimize.brentq(left, before, after, xtol=1e-8))


def _integrate(nursery: Nursery, state: Floats, days: Floats, tolerance: float) -> Floats:
    """The states on `days`, which lie within one stage, from `state` on the first of them."""
    start, span = float(days[0]), float(days[-1] - days[0])
    rates = equations(nursery, start)
    budget = _EVALUATIONS + int(_EVALUATIONS_A_DAY * span)
    day, values = start, state.tolist()

    def guarded(elapsed: float, current: Floats) -> list[float]:
        nonlocal budget, day, values
        budget -= 1
        day, values = start + elapsed, current.tolist()
        change = rates(day, values)
        if budget < 0 or not -_LARGEST < sum(change) < _LARGEST:
            raise _failure(day, values, change)
        return change

    # Errors are relative until a population nears zero, and are then held to a part of what is eaten of it
    # in a day. So one that dwindles and is not eaten is never taken for depleted.
    eaten = [rates(start, [*[0.0] * len(DIETS), *values[len(DIETS) :]])[: len(DIETS)]]
    eaten.append(rates(start, [*[0.0] * len(EATEN), values[-1]])[len(DIETS) : len(EATEN)])
    floor = tolerance * np.abs([*eaten[0], *eaten[1], 0.0]) + _SMALLEST
    elapsed = np.where(days - start < _SHORTEST_DAYS, 0.0, days - start)
    with warnings.catch_warnings(action="error", category=scipy.integrate.ODEintWarning):
        try:
            states: Floats = scipy.integrate.odeint(
                guarded, state, elapsed, rtol=tolerance, atol=floor, mxstep=budget, tfirst=True
            )
        except scipy.integrate.ODEintWarning:
            raise _failure(day, values, rates(day, values)) from None
    return states


def _failure(day: float, state: list[float], change: list[float]) -> InputError:
    """The refusal that names the day, and the population that ran away or else changes fastest."""
    cure = "Check its initial value and rates: populations are in individuals, and rates are per day."
    for name, rate in zip(POPULATIONS, change, strict=True):
        if not abs(rate) < _LARGEST / len(change):
            return InputError("blow_up", f"On day {day:.6g}, `{name}` changes beyond any bound. {cure}")
    pace = [abs(rate) / value if value > 0 else 0.0 for value, rate in zip(state, change, strict=True)]
    name = POPULATIONS[pace.index(max(pace))]
    return InputError("too_stiff", f"On day {day:.6g}, `{name}` changes too fast to follow. {cure}")
