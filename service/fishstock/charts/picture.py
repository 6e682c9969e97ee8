"""What a chart shows, as plain data. `svg` turns it into a drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fishstock.compute.arrays import Floats

Values = Sequence[float | None] | Floats
"""A null, or a value that is not finite, leaves a gap."""
Direction = Literal["x", "y"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]

# Okabe and Ito's palette, which colour-blind readers can tell apart. Its yellow is too pale for a line.
BLUE, VERMILION, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
PURPLE, SKY, YELLOW, INK, GREY = "#cc79a7", "#56b4e9", "#f0e442", "#222222", "#8a8a8a"


@dataclass(frozen=True, slots=True)
class Pen:
    """A line, markers or both."""

    color: str
    dash: Dash | None = "solid"
    marker: str | None = None
    width: float = 1.6
    size: float = 4


_COLORS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK)
_DASHES: tuple[Dash, ...] = ("solid", "dashed", "dashdot", "dotted")
_MARKERS = "osD^vPX*"
DISTINCT_LINES = len(_COLORS)
DATA = Pen(INK, None, "o")
GUIDE = Pen(GREY, width=0.9)


def line_pen(index: int) -> Pen:
    """Pens differ in dash or marker as well as in colour, so that they survive a grey print."""
    return Pen(_COLORS[index % len(_COLORS)], _DASHES[index % len(_DASHES)])


def dot_pen(index: int, size: float = 4.5) -> Pen:
    return Pen(_COLORS[index % len(_COLORS)], None, _MARKERS[index % len(_MARKERS)], size=size)


@dataclass(frozen=True, slots=True)
class Trace:
    """Points in order. A `label` goes in the legend, and a `tag` beside the last point."""

    x: Values
    y: Values
    pen: Pen
    label: str = ""
    tag: str = ""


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


@dataclass(frozen=True, slots=True)
class Picture:
    """Panels in rows of `columns`, over one legend and any `notes`."""

    title: str
    panels: Sequence[Panel]
    columns: int = 1
    notes: Sequence[str] = ()
