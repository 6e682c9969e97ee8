"""Stock-recruitment curves over their data."""

from collections.abc import Sequence

import numpy as np

from fishstock.charts.pens import BLUE, DATA, INK, Pen, dot_pen, line_pen
from fishstock.charts.picture import Axis, Band, Mark, Panel, Picture, Rule, Trace
from fishstock.charts.scales import above
from fishstock.charts.words import Words
from fishstock.compute.arrays import Floats
from fishstock.compute.recruitment.bootstrap import percentile_interval
from fishstock.compute.recruitment.curves import recruits
from fishstock_schemas.recruitment import (
    BootstrapCurves,
    ComparedFit,
    CompareRequest,
    CompareResult,
    Fit,
    FitRequest,
    FitResult,
    RegimesRequest,
    RegimesResult,
)
from fishstock_schemas.stock import Curve

_MOST_NAMED_REGIMES = 12


def fit(request: FitRequest, result: FitResult, say: Words) -> Picture:
    return fitted_curve(result, result.bootstrap, say)


def compare(request: CompareRequest, result: CompareResult, say: Words) -> Picture:
    return compared_curves(result.fits, say)


def fitted_curve(
    found: Fit, bootstrap: BootstrapCurves | None, say: Words, *, averaged: bool = False
) -> Picture:
    """The curve, its band and its data, over the residuals. An `averaged` bootstrap is of several models."""
    marks: list[Mark] = [Trace(found.spawners, found.recruits, DATA, say("Observed"))]
    marks.append(_curve(found, Pen(BLUE), _name(found, say)))
    note = say("No band: its bootstrap would take long. Ask for one with `bootstrap`.")
    if bootstrap:
        label = say("95% band over all models") if averaged else say("95% band of the curve")
        marks.append(_band(bootstrap.curves, _grid(found), label))
        note = say(
            "Band: {replicates} bootstrap replicates ({method}), seed {seed}.",
            replicates=bootstrap.replicates,
            method=bootstrap.method,
            seed=bootstrap.seed,
        )
    panels = [_curves_panel([found], marks, say), _residuals_panel([found], [DATA], say)]
    return Picture(say("Stock and recruitment"), panels, notes=[note])


def compared_curves(fits: Sequence[ComparedFit], say: Words) -> Picture:
    marks = [Trace(fits[0].spawners, fits[0].recruits, DATA, say("Observed"))]
    for rank, found in enumerate(fits):
        label = say("{model}, weight {weight:.2f}", model=_name(found, say), weight=found.akaike_weight)
        marks.append(_curve(found, line_pen(rank), label))
    return Picture(say("Curves compared by AICc"), [_curves_panel(fits, marks, say, height=1.4)])


def regimes(request: RegimesRequest, result: RegimesResult, say: Words) -> Picture:
    fits, marks = result.regimes, []
    pens = [dot_pen(index) for index in range(len(fits))]
    for index, found in enumerate(fits):
        years = f"{found.year[0]}–{found.year[-1]}" if found.year and index < _MOST_NAMED_REGIMES else ""
        marks.append(Trace(found.spawners, found.recruits, pens[index], years))
        marks.append(_curve(found, line_pen(index), years and f"{_name(found, say)}, {years}"))
    changes = [Rule("x", start - 0.5, Pen(INK, "dotted", width=1)) for start in result.regime_starts]
    panels = [_curves_panel(fits, marks, say), _residuals_panel(fits, pens, say, changes)]
    return Picture(say("Stock and recruitment by regime"), panels)


def _name(found: Fit, say: Words) -> str:
    """The model, and the simpler one that it became on a boundary."""
    return " → ".join(dict.fromkeys([say.model(found.model), say.model(found.curve.model)]))


def _recruits(curve: Curve, spawners: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return recruits(curve.model, spawners, curve.alpha, curve.beta or 0.0, curve.gamma or 1.0)


def _grid(found: Fit) -> Floats:
    """Spawners up to the most observed: closest where curves bend most, and with any corner."""
    corner = [found.curve.beta or 0.0] if found.curve.model == "hockey_stick" else []
    return np.union1d(np.linspace(0, 1, 161) ** 2 * max(found.spawners), corner)


def _curve(found: Fit, pen: Pen, label: str) -> Trace:
    spawners = _grid(found)
    return Trace(spawners, _recruits(found.curve, spawners), pen, label)


def _band(curves: Sequence[Curve], spawners: Floats, label: str) -> Band:
    ends = [percentile_interval(column) for column in np.array([_recruits(c, spawners) for c in curves]).T]
    return Band(spawners, [end.lower for end in ends], [end.upper for end in ends], BLUE, label)


def _curves_panel(fits: Sequence[Fit], marks: Sequence[Mark], say: Words, height: float = 1.1) -> Panel:
    """The axis of recruits follows the data: beyond them, a curve can rise without bound."""
    top = above(*(found.recruits for found in fits), *(found.fitted for found in fits))
    return Panel(say.spawners(), say.recruits(top), marks, height)


def _residuals_panel(
    fits: Sequence[Fit], pens: Sequence[Pen], say: Words, rules: Sequence[Rule] = ()
) -> Panel:
    """Residuals by year, or against spawners for a series with no years."""
    marks = [Trace(f.year or f.spawners, f.residuals, pen) for f, pen in zip(fits, pens, strict=True)]
    on_recruits = fits[0].error == "normal"
    y = Axis(say("Residual"), say.units.recruits) if on_recruits else Axis(say("Log residual"))
    return Panel(say.years() if fits[0].year else say.spawners(), y, [Rule("y", 0), *rules, *marks], 0.55)
