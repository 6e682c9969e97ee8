"""The nursery ecosystem of Kato and Matsumiya: its parts and its equations.

    prey         X' = ca X (1 − X/cb) − Σ (ration / cw) Y − cd Y2     over the cohorts Y that feed on X
    a cohort     Y' = Y (−ce + cf X) − cg Z                           with X its prey of the day
    competitors  Y2' = Y2 (−ce2 + Σ ch X) − cg2 Z
    predators    Z' = Z (−ci + Σ cj Y)

Populations are in individuals and time is in days.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from fishstock.compute.arrays import Floats, Ints

Diet = Literal["copepods", "gammarids", "mysids"]
CohortName = Literal["released", "wild"]
Population = Literal[Diet, CohortName, "competitors"]
Number = TypeVar("Number", float, Floats)

DIETS: tuple[Diet, ...] = ("copepods", "gammarids", "mysids")
# The state holds these in order, and then the predators, which nothing eats.
EATEN: tuple[Population, ...] = (*DIETS, "released", "wild", "competitors")
POPULATIONS = (*EATEN, "predators")


@dataclass(frozen=True, slots=True)
class Prey:
    """A logistic prey: X on day 0, ca, cb, cw and cd."""

    number: float
    growth_rate: float
    capacity: float
    weight: float
    eaten_per_competitor: float


@dataclass(frozen=True, slots=True)
class Fish:
    """Fish that eat the prey and feed the predators: Y at first, ce, the gain per each prey, cg and cj."""

    number: float
    loss_rate: float
    gains: tuple[float, ...]
    eaten_per_predator: float
    predator_gain: float


@dataclass(frozen=True, slots=True)
class Cohort(Fish):
    """Young fish that arrive together on `day`, `length` mm long, and grow by `slope` mm a day."""

    day: float
    length: float
    slope: float

    def length_on(self, day: Number) -> Number:
        return self.length + self.slope * (day - self.day)

    def day_at(self, length: float) -> float:
        """The first day with that length or more."""
        if length <= self.length:
            return self.day
        # Rounded, so that a switch meant for a whole day falls on it.
        return round(self.day + (length - self.length) / self.slope, 10) if self.slope else math.inf


@dataclass(frozen=True, slots=True)
class Nursery:
    """A bay and its season. Without a release, `released` is a cohort of no fish."""

    days: int
    prey: tuple[Prey, ...]
    released: Cohort
    wild: Cohort
    competitors: Fish
    predators: float
    predator_loss_rate: float
    switch_lengths: tuple[float, float]
    weight_gain_coefficient: float
    weight_gain_exponent: float
    respiration_coefficient: float
    respiration_exponent: float
    digestibility: float

    @property
    def numbers(self) -> list[float]:
        """The number with which each of `POPULATIONS` enters the season."""
        eaten: tuple[Prey | Fish, ...] = (*self.prey, self.released, self.wild, self.competitors)
        return [*(population.number for population in eaten), self.predators]

    def ration(self, length: Number) -> Number:
        """The food that one fish needs, in mg dry weight a day (eq. 6 to 11)."""
        gain: Number = self.weight_gain_coefficient * length**self.weight_gain_exponent
        respiration: Number = self.respiration_coefficient * length**self.respiration_exponent
        return (gain + respiration) / self.digestibility

    def switch_days(self, cohort: Cohort) -> list[float]:
        """When a cohort turns to gammarids, and when to mysids."""
        return [cohort.day_at(length) for length in self.switch_lengths]


@dataclass(frozen=True, slots=True)
class Feeding:
    """One fish on given days: its length, its prey as an index, and its ration in mg and in prey."""

    length: Floats
    diet: Ints
    ration: Floats
    prey_eaten: Floats


def feeding(nursery: Nursery, cohort: Cohort, days: Floats) -> Feeding:
    """What one fish of a cohort eats, on days from its arrival on."""
    length = cohort.length_on(days)
    diet = np.searchsorted(nursery.switch_days(cohort), days, side="right")
    ration = nursery.ration(length)
    return Feeding(length, diet, ration, ration / np.array([prey.weight for prey in nursery.prey])[diet])


def equations(nursery: Nursery, start: float) -> Callable[[float, list[float]], list[float]]:
    """The rates of change, as a function of day and state, from `start` to the next switch or release.

    A negative entry of the state is a population at zero. It acts on nothing and cannot return, and it
    goes on falling by what its consumers would have taken. So the rates are continuous through a depletion,
    and the entry measures how far the population fell short.

    The integrator spends most of its time here, and plain floats are several times as fast as small arrays.
    """
    released, wild, competitors = nursery.released, nursery.wild, nursery.competitors
    (ca1, cb1, cd1), (ca2, cb2, cd2), (ca3, cb3, cd3) = (
        (prey.growth_rate, prey.capacity, prey.eaten_per_competitor) for prey in nursery.prey
    )
    (ce0, cg0, cj0), (ce1, cg1, cj1), (ce2, cg2, cj2) = (
        (fish.loss_rate, fish.eaten_per_predator, fish.predator_gain)
        for fish in (released, wild, competitors)
    )
    diet0, diet1 = (bisect_right(nursery.switch_days(cohort), start) for cohort in (released, wild))
    cw0, cw1 = nursery.prey[diet0].weight, nursery.prey[diet1].weight
    ck, cf, (ch1, ch2, ch3) = released.gains[diet0], wild.gains[diet1], competitors.gains
    ci, ration = nursery.predator_loss_rate, nursery.ration

    def rates(day: float, state: list[float]) -> list[float]:
        if min(state) < 0.0:
            state = [value if value > 0.0 else 0.0 for value in state]
        x1, x2, x3, y0, y1, y2, z = state
        change = [
            ca1 * x1 * (1.0 - x1 / cb1) - cd1 * y2,
            ca2 * x2 * (1.0 - x2 / cb2) - cd2 * y2,
            ca3 * x3 * (1.0 - x3 / cb3) - cd3 * y2,
            y0 * (ck * state[diet0] - ce0) - cg0 * z,
            y1 * (cf * state[diet1] - ce1) - cg1 * z,
            y2 * (ch1 * x1 + ch2 * x2 + ch3 * x3 - ce2) - cg2 * z,
            z * (cj0 * y0 + cj1 * y1 + cj2 * y2 - ci),
        ]
        if y0:
            change[diet0] -= y0 * ration(released.length_on(day)) / cw0
        if y1:
            change[diet1] -= y1 * ration(wild.length_on(day)) / cw1
        return change

    return rates
