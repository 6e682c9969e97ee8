"""Spawners and yield per recruit, and their exact slopes, as functions of f."""

import math
from dataclasses import dataclass

import numpy as np

from fishstock.compute.arrays import Floats
from fishstock.compute.biology import Biology
from fishstock.compute.mortality import caught_fraction, caught_fraction_slope, survival, survival_to_spawning

_LEAST_Z = 1e-300
_GRID_STEP = 0.12
_MOST_F = 1e290
# The slope of yield is a difference of two sums. Within this share of them, it is rounding.
_SLOPE_NOISE = 1e-13


@dataclass(slots=True)
class PerRecruitValues:
    """Arrays of the shape of f. `ypr_slope` is raised by its rounding error, so a negative value is real."""

    spr: Floats
    ypr: Floats
    spr_slope: Floats
    ypr_slope: Floats


class PerRecruit:
    """A biology's per-recruit functions, scanned once over every f at which they can change.

    `grid` starts at 0, or just above it where yield jumps there. Its last value stands for f = ∞.
    """

    def __init__(self, biology: Biology) -> None:
        self.biology = biology
        m, selectivity = biology.natural_mortality, biology.selectivity
        self._m_before_age = np.concatenate([[0], m[:-1].cumsum()])
        # How fast ln l_a falls as f rises, apart from a plus group's own part.
        self._exposure = np.concatenate([[0], selectivity[:-1].cumsum()])
        self._spawning_exposure = selectivity * biology.f_before_spawning
        self._fished_before_spawning = bool(self._spawning_exposure.any())
        self._unfished_spawning = self._to_spawning(np.zeros(1))
        self._spawning_weight, self._landed_weight = biology.spawning_weight, biology.landed_weight
        self._spr_decline = -self._spawning_weight * (self._exposure + self._spawning_exposure)
        self._ypr_decline = -self._landed_weight * self._exposure
        self._ypr_gain = self._landed_weight * selectivity * (1 + _SLOPE_NOISE)
        # Unfished, such a plus group piles up for ever.
        self.immortal = biology.plus_group and m[-1] == 0
        self.yield_jumps = bool(self.immortal and selectivity[-1] > 0)
        self.has_yield = bool((selectivity * self._landed_weight).any())
        self.grid = self._grid()
        self.scan = self.at(self.grid)
        self.spr0 = float(self.at(np.zeros(1)).spr[0] if self.yield_jumps else self.scan.spr[0])

    def at(self, f: Floats) -> PerRecruitValues:
        """With l_a = exp(−Σ_(t<a) Z_t), divided by 1 − e^−Z in a plus group:

        SPR = Σ l_a × survival to spawning × maturity × weight
        YPR = Σ l_a × fraction caught × landed weight.
        """
        biology, f = self.biology, f[..., None]
        m, selectivity = biology.natural_mortality, biology.selectivity
        fishing = f * selectivity
        alive = survival(f * self._exposure, self._m_before_age)
        if biology.plus_group:
            dying = -np.expm1(-max(m[-1], _LEAST_Z) - fishing[..., -1])
            alive[..., -1] /= dying
        spawning = alive * (
            self._to_spawning(fishing) if self._fished_before_spawning else self._unfished_spawning
        )
        caught = alive * caught_fraction(fishing, m, biology.catch_equation)
        gain = alive * caught_fraction_slope(fishing, m, biology.catch_equation)
        spr, spr_slope = spawning @ self._spawning_weight, spawning @ self._spr_decline
        ypr_slope = gain @ self._ypr_gain + caught @ self._ypr_decline
        if biology.plus_group:
            exposure = selectivity[-1] / dying - selectivity[-1]
            spr_slope -= spawning[..., -1] * self._spawning_weight[-1] * exposure
            ypr_slope -= caught[..., -1] * self._landed_weight[-1] * exposure
        if self.immortal and self._spawning_weight[-1]:
            spr = np.where(fishing[..., -1] == 0, np.inf, spr)
        return PerRecruitValues(spr, caught @ self._landed_weight, spr_slope, ypr_slope)

    def _to_spawning(self, fishing: Floats) -> Floats:
        biology = self.biology
        return survival_to_spawning(
            fishing, biology.natural_mortality, biology.f_before_spawning, biology.m_before_spawning
        )

    def _grid(self) -> Floats:
        selectivity, oldest_m = self.biology.selectivity, float(self.biology.natural_mortality[-1])
        rates = np.concatenate([selectivity, self._spawning_exposure])
        rates = rates[rates > 0]
        if not len(rates):
            return np.array([0.0, 1.0, 2.0])
        total = min(float(selectivity.sum()), 1e308)
        first = 0.01 / total
        if self.biology.plus_group and oldest_m > 0 and selectivity[-1] > 0:
            first = min(first, 0.01 * oldest_m / float(selectivity[-1]))
        most = _MOST_F / max(total, 1)
        # At 750 times the slowest rate, every exponential has run out.
        start, end = (math.log(min(max(f, 1 / _MOST_F), most)) for f in (first, 750 / float(rates.min())))
        steps = np.exp(np.arange(start, end + 2 * _GRID_STEP, _GRID_STEP))
        return np.concatenate([steps[:1] * 1e-6 * self.yield_jumps, steps, [min(steps[-1] * 1e16, 2 * most)]])
