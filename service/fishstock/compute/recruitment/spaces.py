"""Where to search for each curve's β and γ: the coordinates, their grid, and what lies at their ends.

Coordinates refer to the rescaled spawners of a `Sample`. The first rises with density dependence.
"""

import math
from enum import IntEnum
from functools import cache
from typing import ClassVar

import numpy as np

from fishstock.compute.arrays import Floats
from fishstock.compute.recruitment.curves import MAX_GAMMA, Model, Parameter
from fishstock.compute.recruitment.sample import Sample

# Once (βS)^γ is beyond e^±14 for all S, a fit differs from its limit by rounding alone.
# At e^±40, so does the curve.
_TAIL = 14.0
_LIMIT = 40.0
# Past e^±300, the square of a curve's value cannot be held.
_LARGEST_EXPONENT = 300.0

OpenEnds = dict[tuple[str, int], float | None]
LOWER, UPPER = 0, 1


class Limit(IntEnum):
    """Where an optimum lies."""

    INTERIOR = 0
    NO_DENSITY_DEPENDENCE = 1
    CONSTANT_RECRUITMENT = 2
    POWER_LAW = 3
    UNBOUNDED = 4


def _steps(first: float, last: float, step: float) -> Floats:
    count = max(math.ceil((last - first) / step), 2)
    points = first + np.arange(count + 1) * ((last - first) / count)
    points[-1] = last
    return points


class Space:
    """The space of the constant curve, which has no coordinates, and the base of the others.

    `ends` says what an optimum at each end of the first coordinate means. `open_ends` says which interval
    bounds are open (None), or at the end of their range, when a likelihood region reaches that end.
    """

    model: ClassVar[Model] = "constant"
    ends: tuple[Limit, Limit] = (Limit.INTERIOR, Limit.INTERIOR)
    open_ends: tuple[OpenEnds, OpenEnds] = ({}, {})

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        # An absolute loss has narrower valleys than a squared one.
        self.axes = self._axes(0.25 if sample.error == "log_laplace" else 1.0)

    def _axes(self, fineness: float) -> list[Floats]:
        return []

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        """β and γ for the rescaled spawners, each of shape (..., 1), at points of shape (..., d)."""
        return np.zeros((*x.shape[:-1], 1)), 1.0

    def beta(self, x: Floats) -> Floats:
        """β in the user's units."""
        return self.parameters(x)[0][..., 0] / self.sample.spawner_unit

    def log_alpha_unit(self, x: Floats) -> Parameter:
        """What to add to the rescaled ln α, to have it in the user's units."""
        per_spawner = self.model != "constant"
        return math.log(self.sample.recruit_unit) - per_spawner * math.log(self.sample.spawner_unit)


class Ricker(Space):
    """asinh of β times the range of the spawners."""

    model = "ricker"
    ends = (Limit.NO_DENSITY_DEPENDENCE, Limit.UNBOUNDED)
    open_ends = ({}, {("alpha", UPPER): None, ("beta", UPPER): None})

    def _axes(self, fineness: float) -> list[Floats]:
        self.span = 2 * math.sinh(self.sample.reach)
        most = _LARGEST_EXPONENT * math.exp(self.sample.reach)
        if self.sample.logarithmic:
            most = min(most, 2 * _LARGEST_EXPONENT * math.exp(-self.sample.reach))
        return [_steps(0, math.asinh(most * self.span), 0.2 * fineness)]

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        return np.sinh(x[..., :1]) / self.span, 1.0

    def regression(self) -> tuple[Floats, float]:
        """The term t and divisor c such that ln(R/S) = ln α − t sinh(x)/c."""
        return self.sample.spawners, self.span


class BevertonHolt(Space):
    """ln β."""

    model = "beverton_holt"
    ends = (Limit.NO_DENSITY_DEPENDENCE, Limit.CONSTANT_RECRUITMENT)
    open_ends = ({("beta", LOWER): 0.0}, {("alpha", UPPER): None, ("beta", UPPER): None})

    def _axes(self, fineness: float) -> list[Floats]:
        # Rounded up, so that the grids are few enough to keep.
        return [self._axis(math.ceil(5 * self.sample.reach) / 5, fineness)]

    @staticmethod
    @cache
    def _axis(reach: float, fineness: float) -> Floats:
        tails = reach + np.array([3, 4, 5, 6.5, 8, 10, 12, _TAIL, _LIMIT])
        return np.concatenate([-tails[::-1], _steps(-reach - 2.3, reach + 2.3, 0.4 * fineness), tails])

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        return np.exp(x[..., :1]), 1.0


class HockeyStick(Space):
    """−ln β. The grid holds every observed value, since the likelihood has a kink at each."""

    model = "hockey_stick"
    ends = (Limit.NO_DENSITY_DEPENDENCE, Limit.CONSTANT_RECRUITMENT)
    open_ends = ({("beta", UPPER): None}, {("alpha", UPPER): None, ("beta", LOWER): None})

    def _axes(self, fineness: float) -> list[Floats]:
        given = self.sample.given_spawners
        self.corners = np.array(sorted(set(given.tolist()) - {0}, reverse=True))
        return [-np.log(self.corners / self.sample.spawner_unit)]

    def beta(self, x: Floats) -> Floats:
        """Measured from a neighbouring observed value, so that a corner on one is that very number."""
        knots = self.axes[0]
        nearest = np.minimum(knots.searchsorted(x[..., 0]), len(knots) - 1)
        beta: Floats = self.corners[nearest] * np.exp(knots[nearest] - x[..., 0])
        return beta

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        return np.exp(-x[..., :1]), 1.0


class Cushing(Space):
    """asinh of (1 − β) times the reach of the spawners."""

    model = "cushing"
    ends = (Limit.UNBOUNDED, Limit.UNBOUNDED)
    open_ends = (
        {("alpha", LOWER): None, ("alpha", UPPER): None, ("beta", UPPER): None},
        {("alpha", LOWER): None, ("alpha", UPPER): None, ("beta", LOWER): None},
    )

    def _exponents(self) -> tuple[float, float]:
        """The range of β in which both the curve and α, in the user's units, can be held."""
        most = _LARGEST_EXPONENT / max(self.sample.reach, abs(math.log(self.sample.spawner_unit)) / 2)
        if self.sample.spawners.all():
            return -most, most
        # Zero spawners would give infinite recruits under a negative power, so β ends just above 0.
        self.ends = (self.ends[LOWER], Limit.CONSTANT_RECRUITMENT)
        self.open_ends = (self.open_ends[LOWER], {("beta", LOWER): 0.0})
        return 1e-12, most

    def _axes(self, fineness: float) -> list[Floats]:
        last, first = (math.asinh((1 - beta) * self.sample.reach) for beta in self._exponents())
        return [_steps(first, last, 0.2 * fineness)]

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        return 1 - np.sinh(x[..., :1]) / self.sample.reach, 1.0

    def beta(self, x: Floats) -> Floats:
        return self.parameters(x)[0][..., 0]

    def log_alpha_unit(self, x: Floats) -> Parameter:
        return math.log(self.sample.recruit_unit) - self.beta(x) * math.log(self.sample.spawner_unit)

    def regression(self) -> tuple[Floats, float]:
        """The term t and divisor c such that ln(R/S) = ln α − t sinh(x)/c."""
        return np.log(self.sample.spawners), self.sample.reach


class PowerLimit(Cushing):
    """The power laws S^(1 − γ) that a Shepherd curve tends to as β grows."""

    ends = (Limit.NO_DENSITY_DEPENDENCE, Limit.INTERIOR)

    def _exponents(self) -> tuple[float, float]:
        return max(super()._exponents()[0], 1 - MAX_GAMMA), 1.0


class Shepherd(Space):
    """ln β, stretched so that ±14 is a limit at every γ; and ln γ."""

    model = "shepherd"
    ends = (Limit.NO_DENSITY_DEPENDENCE, Limit.POWER_LAW)
    open_ends = (
        {("alpha", UPPER): None, ("beta", LOWER): 0.0, ("beta", UPPER): None, ("gamma", LOWER): 0.0},
        {("alpha", UPPER): None, ("beta", UPPER): None},
    )

    def _axes(self, fineness: float) -> list[Floats]:
        # At the greatest γ, this moves γ ln(βS) by about 1 a step.
        step = max(_TAIL / (MAX_GAMMA * self.sample.reach + _TAIL), 0.1)
        log_gamma = np.concatenate([[-3.5, -2.7, -2, -1.5], _steps(-1, math.log(MAX_GAMMA), 0.25)])
        return [_steps(-_TAIL, _TAIL, step), log_gamma]

    def parameters(self, x: Floats) -> tuple[Floats, Parameter]:
        gamma = np.exp(x[..., 1:2])
        return np.exp(x[..., :1] * (self.sample.reach / _TAIL + 1 / gamma)), gamma


SPACES: dict[Model, type[Space]] = {
    space.model: space for space in (Ricker, BevertonHolt, HockeyStick, Shepherd, Cushing, Space)
}
