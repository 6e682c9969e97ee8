"""Many populations in one panel, and the matrix models that are drawn that way."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np

from fishstock.charts.pens import DISTINCT_LINES, GREY, INK, Pen, line_pen
from fishstock.charts.picture import Axis, Panel, Picture, Trace, Values
from fishstock.charts.scales import floats
from fishstock.charts.text import figure
from fishstock.charts.words import Words
from fishstock_schemas.matrix import BiwaResult, MatrixProjectionRequest, MatrixProjectionResult

_OTHERS = Pen("#bbbbbb", width=0.7)
# Beyond this ratio, the smaller of two values cannot be seen on a linear axis.
_LINEAR_RANGE = 1000


def populations_panel(
    x: Axis,
    y: Axis,
    times: Values,
    rows: Sequence[Sequence[float]],
    name: Callable[[int], str],
    say: Words,
    always: Collection[int] = (),
) -> Panel:
    """A line for each column of `rows`. Those in `always` and the largest are named; the rest are grey."""
    times, columns = floats(times), np.array(rows).T
    peaks = columns.max(axis=1)
    ranked = sorted(range(len(columns)), key=lambda index: (index not in always, -peaks[index]))
    named, others = sorted(ranked[:DISTINCT_LINES]), ranked[DISTINCT_LINES:]
    marks = [Trace(times, columns[i], _OTHERS, say("{count} others", count=len(others))) for i in others]
    marks += [Trace(times, columns[i], line_pen(order), name(i)) for order, i in enumerate(named)]
    return Panel(x, _suited(y, [*peaks[named], columns[:, 0].max()]), marks)


def _suited(axis: Axis, sizes: Sequence[float]) -> Axis:
    """The axis, made logarithmic if a linear one could not show all of `sizes`."""
    smallest = min((size for size in sizes if size > 0), default=0)
    if max(sizes) / _LINEAR_RANGE <= smallest:
        return axis
    return replace(axis, log_from=smallest / 10 or smallest)


def matrix_projection(
    request: MatrixProjectionRequest, result: MatrixProjectionResult, say: Words
) -> Picture:
    years, x = range(len(result.numbers)), Axis(say("Year"), whole=True)
    numbers = populations_panel(
        x, Axis(say("Numbers")), years, result.numbers, lambda age: say("Age {age}", age=age), say
    )
    with np.errstate(over="ignore"):
        caught = np.sum(result.catches, axis=1)
    totals = [
        Trace(years[:-1], result.spawners, Pen(INK, marker="o", width=1, size=3), say("Parents")),
        Trace(years[:-1], caught, Pen(GREY, "dashed", "s", width=1, size=3), say("Catch in numbers")),
    ]
    y = _suited(Axis(say("Numbers of all ages")), [max(result.spawners), result.spawners[0]])
    title = say("Biwa salmon model") if isinstance(result, BiwaResult) else say("Combined matrix model")
    note = say(
        "λ = {rate}, before any fixed catches or stocking.", rate=figure(result.analysis.growth_rate, 4)
    )
    return Picture(title, [numbers, Panel(x, y, totals, height=0.65)], notes=[note])
