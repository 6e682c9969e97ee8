"""The long-term state of a simulated stock as a function of F, on common random numbers.

F here is the highest F at age, so that a search does not depend on the scale of the selectivity.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishstock.compute.advice.management import Management
from fishstock.compute.advice.ordered import quantile
from fishstock.compute.advice.simulation import Paths, Simulator, Stock
from fishstock.compute.arrays import Floats

Statistic = Literal["mean", "median"]

RISK = 0.05
_SECTIONS = 25
_FIRST_F = 0.025
_LAST_F = 1e4
# Past this F at an age, more fishing changes nothing.
_SATURATING_F = 20.0
_COLLAPSED = 0.05
_CURVE_POINTS = 24


@dataclass(frozen=True, slots=True)
class Estimate:
    """A statistic of all the simulations, and how far it lies from that in each of several sections of them.

    `errors` are scaled so that their root sum of squares is the standard error. They keep their signs, so
    estimates made on the same random numbers combine term by term.
    """

    value: float
    errors: Floats


@dataclass(frozen=True, slots=True)
class Trial:
    """The last years under one F. `low_spawners` is their `RISK` quantile, and `risk` needs a `b_lim`."""

    apical_f: float
    landings: Estimate
    spawners: Estimate
    recruits: float
    low_spawners: Estimate
    risk: float | None


class YieldScan:
    """Simulates each F once, and keeps the trials."""

    def __init__(self, stock: Stock, statistic: Statistic, last_years: int, b_lim: float | None) -> None:
        self.stock = stock
        self.statistic = statistic
        self.b_lim = b_lim
        self.first_pooled = stock.years + 1 - last_years
        self._simulator = Simulator(stock)
        self._trials: dict[float, Trial] = {}
        # Sections are drawn at random, since the curves follow the order of the simulations.
        count = min(_SECTIONS, stock.simulations)
        order = np.random.default_rng([stock.noise.seed, 2]).permutation(stock.simulations)
        self._sections = order[: len(order) // count * count].reshape(count, -1)

    def multiplier(self, apical_f: float) -> float:
        return apical_f / (self.stock.biology.f_apical(1.0) or 1.0)

    def paths(self, apical_f: float) -> Paths:
        return self._simulator.run(Management(self.multiplier(apical_f)), landings_from=self.first_pooled)

    def __call__(self, apical_f: float) -> Trial:
        if apical_f not in self._trials:
            self._trials[apical_f] = self._summarise(float(apical_f), self.paths(apical_f))
        return self._trials[apical_f]

    def survey(self) -> list[Trial]:
        """Trials from no fishing to collapse or saturation, closest together where the yield moves most."""
        selectivity = self.stock.biology.selectivity
        least = selectivity[selectivity > 0].min(initial=np.inf) / (selectivity.max() or 1.0)
        trials = [self(0.0), self(_FIRST_F)]
        while trials[-1].apical_f < _SATURATING_F / max(least, _SATURATING_F / _LAST_F):
            if self._collapsed(trials):
                break
            trials.append(self(2 * trials[-1].apical_f))
        while len(trials) < _CURVE_POINTS:
            f, landings = np.array([(trial.apical_f, trial.landings.value) for trial in trials]).T
            across = f / (1 + f)
            lengths = np.hypot(np.diff(across) / across[-1], np.diff(landings) / (landings.max() or 1.0))
            longest = int(lengths.argmax())
            trials.insert(longest + 1, self((f[longest] + f[longest + 1]) / 2))
        return trials

    def _collapsed(self, trials: list[Trial]) -> bool:
        last = trials[-1]
        return (
            last.landings.value <= _COLLAPSED * max(trial.landings.value for trial in trials)
            and last.spawners.value <= _COLLAPSED * trials[0].spawners.value
            and (last.risk is None or last.risk > 2 * RISK)
        )

    def _summarise(self, apical_f: float, paths: Paths) -> Trial:
        spawners, recruits, landings = (path[self.first_pooled :] for path in paths[:3])
        centre = None if self.statistic == "mean" else 0.5
        return Trial(
            apical_f,
            self._estimate(landings, centre),
            self._estimate(spawners, centre),
            float(_statistic(recruits.ravel(), centre)),
            self._estimate(spawners, RISK),
            None if self.b_lim is None else float((spawners < self.b_lim).mean()),
        )

    def _estimate(self, values: Floats, probability: float | None) -> Estimate:
        count = len(self._sections)
        parts = _statistic(values.T[self._sections].reshape(count, -1), probability)
        errors = (parts - parts.mean()) / np.sqrt(count * max(count - 1, 1))
        return Estimate(float(_statistic(values.ravel(), probability)), errors)


def _statistic(values: Floats, probability: float | None) -> Floats:
    """The mean along the last axis, or a quantile. A run that overflowed counts as larger than any other."""
    return values.mean(axis=-1) if probability is None else quantile(np.sort(values), probability)
