"""A stock against its MSY values: the Kobe plot, or spawners by year."""

from dataclasses import replace

from fishstock.charts.pens import BLUE, GREEN, INK, ORANGE, VERMILION, YELLOW, Pen
from fishstock.charts.picture import Axis, Band, Mark, Panel, Picture, Rule, Trace
from fishstock.charts.scales import above
from fishstock.charts.text import figure
from fishstock.charts.words import Words
from fishstock.compute.recruitment.series import Series
from fishstock_schemas.assessment import AssessmentRequest, AssessmentResult

_HISTORY = Pen(INK, marker="o", width=1, size=3.5)


def assessment(request: AssessmentRequest, result: AssessmentResult, say: Words) -> Picture:
    return kobe_plot(result, say) or spawner_history(request, result, say)


def kobe_plot(result: AssessmentResult, say: Words) -> Picture | None:
    """None unless some year has both ratios."""
    status = result.status
    rows = zip(status.year, status.spawners_ratio, status.f_ratio, strict=True) if status else []
    known = [(year, x, y) for year, x, y in rows if x is not None and y is not None]
    if not known:
        return None
    years, xs, ys = zip(*known, strict=True)
    right, top = max(2, above(xs)), max(2, above(ys))
    marks: list[Mark] = [
        Band([0, 1], [1, 1], [top, top], VERMILION, "SB < SBmsy, F > Fmsy", 0.45),
        Band([0, 1], [0, 0], [1, 1], YELLOW, "SB < SBmsy, F < Fmsy", 0.35),
        Band([1, right], [1, 1], [top, top], ORANGE, "SB > SBmsy, F > Fmsy", 0.3),
        Band([1, right], [0, 0], [1, 1], GREEN, "SB > SBmsy, F < Fmsy", 0.3),
        Rule("x", 1),
        Rule("y", 1),
        Trace(xs, ys, _HISTORY),
        Trace(xs[:1], ys[:1], Pen(INK, None, "s", size=7), tag=str(years[0]), tag_below=ys[0] < max(ys[:2])),
        Trace(
            xs[-1:],
            ys[-1:],
            Pen(BLUE, None, "D", size=9),
            tag=str(years[-1]),
            tag_below=ys[-1] < max(ys[-2:]),
        ),
    ]
    x, y = (
        Axis(f"{say('Spawners')}: SB / SBmsy", top=right),
        Axis(f"{say('Fishing mortality')}: F / Fmsy", top=top),
    )
    return Picture(say("Kobe plot"), [Panel(x, y, marks, height=1.5)], notes=[_basis(result, say)])


def spawner_history(request: AssessmentRequest, result: AssessmentResult, say: Words) -> Picture:
    series = request.series
    known = Series(series.spawners, series.recruits, series.year).known_spawners()
    times, spawners, at_msy = list(known), list(known.values()), result.f_msy.spawners
    marks: list[Mark] = [Trace(times, spawners, _HISTORY, say("Spawners"))]
    # An interval that is open, or far above the stock, runs off the panel.
    top = above(spawners, [at_msy])
    if at_msy is not None:
        marks.append(Rule("y", at_msy, Pen(BLUE, "dashed"), f"{say('Spawners at MSY')} = {figure(at_msy)}"))
    if at_msy is not None and result.bootstrap:
        interval = result.bootstrap.intervals.spawners_msy
        top = min(above(spawners, [at_msy, interval.upper]), 2 * top)
        lower, upper = interval.lower or 0, top if interval.upper is None else interval.upper
        marks.append(Band([times[0], times[-1]], [lower] * 2, [upper] * 2, BLUE, say("95% interval")))
    x = say.years() if series.year else replace(say.years(), label=say("Row"))
    note = say.absent("MSY", result.f_msy.reason) if at_msy is None else _basis(result, say)
    panel = Panel(x, replace(say.spawners(), top=top), marks, height=1.4)
    return Picture(say("Spawners against those at MSY"), [panel], notes=[note])


def _basis(result: AssessmentResult, say: Words) -> str:
    return say("MSY values are from the best curve: {model}.", model=say.model(result.curve.model))
