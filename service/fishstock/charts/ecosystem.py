"""The nursery, and populations under a varying capacity."""

import numpy as np

from fishstock.charts.pens import GREY, INK, VERMILION, Pen, line_pen
from fishstock.charts.picture import Axis, Mark, Panel, Picture, Rule, Trace
from fishstock.charts.populations import populations_panel
from fishstock.charts.scales import floats
from fishstock.charts.text import figure
from fishstock.charts.words import Words
from fishstock_schemas.forcing import (
    ForcedLogistic,
    ForcedLogisticRequest,
    ForcedResult,
    ForcedSweep,
    ForcedSweepRequest,
    Replacement,
    ReplacementRequest,
)
from fishstock_schemas.nursery import NurserySimulation, NurserySimulationRequest

_NURSERY = {
    "copepods": "Copepods",
    "gammarids": "Gammarids",
    "mysids": "Mysids",
    "wild": "Wild fish",
    "released": "Released fish",
    "competitors": "Competitors",
    "predators": "Predators",
}
_YOUNG_FISH = {"wild": line_pen(0), "released": line_pen(2)}
_FORCING = Pen(GREY, "dotted", width=1.3)
_ZERO = Pen(VERMILION, None, "X", size=9)
_DRAWN_RUNS, _SETTLED_GENERATIONS, _MOST_SETTLED_RUNS = 3, 30, 60


def nursery(request: NurserySimulationRequest, result: NurserySimulation, say: Words) -> Picture:
    """A panel for each population, since prey outnumber fish by many powers of ten."""
    depleted: dict[str, float] = {entry.population: entry.day for entry in result.depletions}
    x, panels = Axis(say("Day"), whole=True), []
    for field, name in _NURSERY.items():
        marks: list[Mark] = [Trace(result.day, getattr(result, field), _YOUNG_FISH.get(field, Pen(INK)))]
        if request.release:
            marks.append(Rule("x", request.release.day, _FORCING, say("Release")))
        if field in depleted:
            marks.append(Trace([depleted[field]], [0], _ZERO, say("Depleted"), tag=figure(depleted[field])))
        if field != "released" or request.release:
            panels.append(Panel(x, Axis(say(name)), marks, height=0.65))
    if request.release:
        lengths = [
            Trace(result.day, result.fork_length_mm, _YOUNG_FISH["wild"], say("Wild fish")),
            Trace(result.day, result.released_fork_length_mm, _YOUNG_FISH["released"], say("Released fish")),
        ]
        panels.append(Panel(x, Axis(say("Fork length"), "mm"), lengths, height=0.65))
    return Picture(say("Nursery populations, in individuals"), panels, columns=2)


def forced_logistic(request: ForcedLogisticRequest, result: ForcedLogistic, say: Words) -> Picture:
    marks: list[Mark] = [
        _capacity(result, say),
        Trace(result.generation, result.abundance, line_pen(0), say("Discrete map")),
        Trace(result.generation, result.linear_abundance, line_pen(1), say("Linearised")),
        *_collapses([result.collapse_generation], say),
    ]
    lags = {say("Discrete map"): result.simulated_phase_lag, say("Linearised"): result.phase_lag}
    known = ", ".join(f"{name} {figure(lag)}" for name, lag in lags.items() if lag is not None)
    panel = Panel(_generations(say), Axis(say("Abundance")), marks, height=1.2)
    notes = [f"{say('Phase lag')} (rad): {known}"] if known else []
    return Picture(say("A population under a varying capacity"), [panel], notes=notes)


def sweep(request: ForcedSweepRequest, result: ForcedSweep, say: Words) -> Picture:
    """A few of the runs, then every run's last generations and lag against its growth rate."""
    order = np.argsort(result.growth_rates)
    rates, abundance = floats(result.growth_rates)[order], np.array(result.abundance)[:, order]
    runs = [
        Trace(result.generation, abundance[:, run], line_pen(index), f"γ = {rates[run]:g}")
        for index, run in enumerate(_spread(len(rates), _DRAWN_RUNS))
    ]
    shown = _spread(len(rates), _MOST_SETTLED_RUNS)
    last = abundance[-min(_SETTLED_GENERATIONS, len(abundance) // 2) :, shown]
    settled = Trace(np.tile(rates[shown], len(last)), last.ravel(), Pen(INK, None, "o", size=2.2))
    lags = [
        Trace(rates, floats(result.simulated_phase_lag)[order], Pen(INK, None, "o"), say("Discrete map")),
        Trace(rates, floats(result.phase_lag)[order], Pen(GREY), say("Linearised")),
    ]
    x = Axis(say("Growth rate γ"))
    panels = [
        Panel(_generations(say), Axis(say("Abundance")), [_capacity(result, say), *runs], height=0.8),
        Panel(x, Axis(say("Last {count} generations", count=len(last))), [settled], height=0.75),
        Panel(x, Axis(say("Phase lag"), "rad"), lags, height=0.6),
    ]
    return Picture(say("Response by growth rate"), panels)


def replacement(request: ReplacementRequest, result: Replacement, say: Words) -> Picture:
    x = _generations(say)
    species = populations_panel(
        x, Axis(say("Abundance")), result.generation, result.abundance, say.species, say
    )
    collapses = _collapses([collapse.generation for collapse in result.collapses], say)
    forcings = {say("Capacity Ac"): result.capacity}
    forcings |= {say("Survival β"): result.survival} if request.survival else {}
    panels = [Panel(x, species.y, [*species.marks, *collapses])] + [
        Panel(x, Axis(name), [Trace(result.generation, values, Pen(INK, width=1.2))], height=0.48)
        for name, values in forcings.items()
    ]
    return Picture(say("Species replacement"), panels)


def _generations(say: Words) -> Axis:
    return Axis(say("Generation"), whole=True)


def _capacity(result: ForcedResult, say: Words) -> Trace:
    return Trace(result.generation, result.capacity, _FORCING, say("Capacity Ac"))


def _collapses(generations: list[int | None], say: Words) -> list[Rule]:
    pen = Pen(INK, "dashdot", width=0.8)
    return [
        Rule("x", generation, pen, say("Collapse")) for generation in generations if generation is not None
    ]


def _spread(count: int, most: int) -> list[int]:
    """At most `most` positions, evenly from the first to the last."""
    return sorted({round(position) for position in np.linspace(0, count - 1, most)})
