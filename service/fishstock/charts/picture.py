"""What a chart shows, as plain data. `svg` turns it into a drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fishstock.charts.pens import GUIDE, Pen
from fishstock.compute.arrays import Floats

Values = Sequence[float | None] | Floats
"""A null, or a value that is not finite, leaves a gap."""
Direction = Literal["x", "y"]


@dataclass(frozen=True, slots=True)
class Trace:
    """Points in order. A `label` goes in the legend, and a `tag` beside the last point."""

    x: Values
    y: Values
    pen: Pen
    label: str = ""
    tag: str = ""
    tag_below: bool = False


@dataclass(frozen=True, slots=True)
class Band:
    """The area between two curves."""

    x: Values
    lower: Values
    upper: Values
    color: str
    label: str = ""
    opacity: float = 0.2


@dataclass(frozen=True, slots=True)
class Rule:
    """A line across the panel, at one value of an axis."""

    axis: Direction
    at: float
    pen: Pen = GUIDE
    label: str = ""


Mark = Trace | Band | Rule


@dataclass(frozen=True, slots=True)
class Axis:
    """An axis spans its marks, and zero too if `from_zero`, unless `top` says where it ends."""

    label: str
    unit: str | None = None
    from_zero: bool = True
    whole: bool = False
    """Whether it counts years or steps, whose ticks are whole and written in full."""
    top: float | None = None
    log_from: float | None = None
    """Makes it logarithmic, from this value up."""


@dataclass(frozen=True, slots=True)
class Panel:
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    height: float = 1
    """Relative to a panel of the usual height."""
    message: str = ""
    """Why there is nothing to draw, to stand in place of the marks and ticks."""


@dataclass(frozen=True, slots=True)
class Picture:
    """Panels in rows of `columns`, over one legend and any `notes`."""

    title: str
    panels: Sequence[Panel]
    columns: int = 1
    notes: Sequence[str] = ()
