"""The course of a fished food web through time.

The state is each species' ln(N / N(0)), then the effort. So no density turns negative, and the tolerances
hold in any unit. LSODA, which takes stiff webs too, runs between the closings and openings of the fishery.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import scipy

from fishstock.compute.arrays import Floats
from fishstock.compute.ecosystem.food_web import Web
from fishstock.compute.errors import Caution, InputError, listed

if TYPE_CHECKING:
    from scipy.integrate import LSODA, DenseOutput

MOST_STEPS = 200_000
_TOLERANCE = 1e-10
_LOG_CEILING = math.log(1e300)
# A species this many times above or below its start has run away, or has all but died out.
_LOG_EXTREME = math.log(1e9)
# Where in each step to look for a switch, since effort can dip below zero and rise again within one.
_PROBES = np.linspace(0, 1, 9)
_ZOOMS = 16


@dataclass(frozen=True, slots=True)
class Simulation:
    """`densities` of shape (times, species) and `effort` (times,)."""

    densities: Floats
    effort: Floats
    cautions: list[Caution]


@dataclass(slots=True)
class _System:
    """The equations. While the fishery is `closed`, the effort rests at zero."""

    web: Web
    gain: float
    log_initial: Floats
    effort_tolerance: float
    closed: bool = False

    def densities(self, state: Floats) -> Floats:
        return np.exp(np.minimum(self.log_initial + state[:-1], _LOG_CEILING))

    def rates(self, time: float, state: Floats) -> Floats:
        web, densities = self.web, self.densities(state)
        rates = np.empty_like(state)
        rates[:-1] = web.growth_rates + web.interactions @ densities
        rates[web.harvested] -= state[-1]
        rates[-1] = 0 if self.closed else self.gain * (densities[web.monitored] - web.target)
        return rates

    def shortfall(self, states: Floats) -> Floats:
        """ln(target / monitored density), for states in columns."""
        monitored = self.web.monitored
        shortfall: Floats = math.log(self.web.target) - self.log_initial[monitored] - states[monitored]
        return shortfall

    def margin(self, states: Floats) -> Floats:
        """Positive until the fishery opens or closes. The tolerance keeps rounding from flipping it."""
        return self.shortfall(states) + _TOLERANCE if self.closed else states[-1] + self.effort_tolerance

    def start(self, time: float, state: Floats, end: float) -> "LSODA":
        self.closed = bool(state[-1] == 0 and self.shortfall(state) >= 0)
        tolerances = np.append(np.full(len(self.log_initial), _TOLERANCE), self.effort_tolerance)
        return scipy.integrate.LSODA(self.rates, time, state, end, rtol=_TOLERANCE, atol=tolerances)

    def headroom(self, state: Floats) -> Floats:
        """How far each density is below the largest that is allowed, as a logarithm."""
        return _LOG_CEILING - self.log_initial - state[:-1]


def simulate(web: Web, gain: float, initial: Floats, initial_effort: float, times: Floats) -> Simulation:
    """The densities and effort at rising `times`, from their values at time 0."""
    with np.errstate(all="ignore"):
        # Effort is a rate, so its scale is the harvested species' own rate, or that of the whole run.
        scale = max(abs(web.growth_rates[web.harvested]), 1 / times[-1])
        system = _System(web, gain, np.log(initial), _TOLERANCE * scale)
        states, closures = _integrate(system, np.append(np.zeros_like(initial), initial_effort), times)
    densities = np.exp(system.log_initial + states[:, :-1])
    densities[times == 0] = initial

    cautions = []
    if closures:
        message = f"The effort fell to zero and was held there, first at time {closures[0]:.6g}."
        cautions.append(Caution("fishery_closed", message))
    if (rare := np.flatnonzero((states[:, :-1].min(axis=0) < -_LOG_EXTREME) & (initial > 0))).size:
        message = (
            f"Species {listed(rare)} fell below a billionth of the starting density. The model lets a "
            "species recover from any density, where a real one would be extinct."
        )
        cautions.append(Caution("near_extinction", message))
    return Simulation(densities, np.maximum(states[:, -1], 0), cautions)


def _integrate(system: _System, state: Floats, times: Floats) -> tuple[Floats, list[float]]:
    """The state at each time, in rows, and the times at which the fishery closed."""
    states = np.tile(state, (len(times), 1))
    closures: list[float] = []
    if times[-1] == 0:
        return states, closures
    done = int(times[0] == 0)
    solver = system.start(0.0, state, times[-1])
    for _ in range(MOST_STEPS):
        before, state = solver.t, solver.y
        solver.step()
        if solver.t == before or not np.isfinite(solver.y).all():
            raise _breakdown(system, before, state, "its steps shrank to nothing")
        path = solver.dense_output()
        switch = _switch_time(system, path, before, solver.t)
        now = solver.t if switch is None else switch
        state = solver.y if switch is None else path(switch)
        if system.headroom(state).min() < 0:
            raise _overflow(system, path, before, now)
        if now >= times[done]:
            reached = int(np.searchsorted(times, now, side="right"))
            states[done:reached], done = path(times[done:reached]).T, reached
            if done == len(times):
                return states, closures
        if switch is not None:
            if not system.closed:
                closures.append(switch)
            state[-1] = 0
            solver = system.start(switch, state, times[-1])
    raise _breakdown(system, solver.t, solver.y, f"it had taken {MOST_STEPS:,} steps")


def _switch_time(system: _System, path: "DenseOutput", start: float, end: float) -> float | None:
    """The first time within a step at which the fishery opens or closes."""
    return _first_negative(lambda probes: system.margin(path(probes)), start, end)


def _first_negative(function: Callable[[Floats], Floats], start: float, end: float) -> float | None:
    """The first time at which a function is negative, by zooming in on the first probe that shows it."""
    found = None
    for _ in range(_ZOOMS):
        probes = start + (end - start) * _PROBES
        negative = function(probes[1:]) < 0
        if not negative.any():
            break
        first = negative.argmax()
        start, end = probes[first], probes[first + 1]
        found = float(end)
    return found


def _overflow(system: _System, path: "DenseOutput", start: float, end: float) -> InputError:
    species = int(system.headroom(path(end)).argmin())
    ceiling = _LOG_CEILING - system.log_initial[species]
    return _blow_up(
        species, _first_negative(lambda probes: ceiling - path(probes)[species], start, end) or end
    )


def _breakdown(system: _System, time: float, state: Floats, cause: str) -> InputError:
    """The error for a run that cannot go on. It blames the variable that is changing fastest."""
    rates = np.nan_to_num(system.rates(time, state), nan=np.inf)
    speeds = np.append(np.abs(rates[:-1]) * np.isfinite(system.log_initial), np.sqrt(np.abs(rates[-1])))
    fastest = int(speeds.argmax())
    is_effort = fastest == len(system.log_initial)
    if not is_effort and state[fastest] > _LOG_EXTREME and rates[fastest] * time > 1e6:
        return _blow_up(fastest, time)
    variable = "The effort" if is_effort else f"Species {fastest}"
    return InputError(
        "too_stiff",
        f"The run stopped at time {time:.6g}, when {cause}. {variable} was changing fastest. Check the rates "
        "and the gain for a wrong magnitude, or end the run sooner and start another from its last state.",
        ("times",),
    )


def _blow_up(species: int, time: float) -> InputError:
    return InputError(
        "blow_up",
        f"The density of species {species} grows without bound, at time {time:.6g}. Check the signs of its "
        "interactions, give it a negative effect on itself, or end the run sooner.",
        ("web", "interactions", species),
    )
