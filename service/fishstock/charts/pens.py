"""The colours, dashes and markers of the charts."""

from dataclasses import dataclass
from typing import Literal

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
