"""A picture as SVG. Only this module imports matplotlib, which is slow to load."""

import html
import io
import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import matplotlib.axis
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fishstock.charts.pens import Pen
from fishstock.charts.picture import Band, Mark, Panel, Picture, Rule, Trace
from fishstock.charts.scales import Scale, envelope, thinned
from fishstock.charts.text import columns_of, printable, wrapped
from fishstock.charts.words import Words
from fishstock.compute.arrays import Floats

# Lengths are in inches, and a column is the room of one narrow character.
_WIDTH, _PANEL_HEIGHT, _LINE_HEIGHT = 6.4, 2.9, 0.19
_COLUMNS_AN_INCH, _KEY_COLUMNS = 12, 7
_POINTS_A_PANEL, _POINTS_A_MARK, _MOST_MARKED_POINTS = 12_000, 2000, 150
# Matplotlib measures text in the first font, which it ships. The viewer draws it in any that has the glyphs.
_FONTS = ["DejaVu Sans", "Arial", "Hiragino Sans", "Yu Gothic", "Meiryo", "Noto Sans CJK JP"]
_TAG_BOX = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1.2}
_STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.sans-serif": _FONTS,
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.columnspacing": 1.4,
    "lines.markeredgewidth": 0,
}


def to_svg(picture: Picture, say: Words, description: str = "") -> str:
    """One `<svg>` element, to stand alone or inside HTML. The same picture gives the same text."""
    title = picture.title if say.options.title is None else say.options.title
    # The salt keeps the ids of different charts apart within one document.
    style = {**_STYLE, "svg.hashsalt": picture.title}
    buffer = io.StringIO()
    with matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = _figure(replace(picture, title=title, panels=_relabelled(picture.panels, say)))
        figure.savefig(buffer, format="svg", metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))
    root, _, body = buffer.getvalue().partition("<svg ")[2].partition(">")
    # Inside HTML, matplotlib's style sheet would apply to the whole page, and its groups' ids would repeat.
    body = re.sub(r'<style.*?</style>|(?<=<g) id="\w[\w.]*"', "", body)
    name, description = (html.escape(printable(text)) for text in (title or picture.title, description))
    return (
        f'<svg {root} role="img" lang="{say.options.language}" stroke-linejoin="round">\n'
        f" <title>{name}</title>\n <desc>{description}</desc>{body}"
    )


def _relabelled(panels: Sequence[Panel], say: Words) -> list[Panel]:
    first, options = panels[0], say.options
    x = replace(first.x, label=options.x_label, unit=None) if options.x_label else first.x
    y = replace(first.y, label=options.y_label, unit=None) if options.y_label else first.y
    return [replace(p, x=x if p.x == first.x else p.x, y=y if p is first else p.y) for p in panels]


def _figure(picture: Picture) -> Figure:
    panels, columns = picture.panels, picture.columns
    heights = [_PANEL_HEIGHT * panel.height for panel in panels[::columns]]
    figure = Figure(dpi=72)
    FigureCanvasSVG(figure)  # Text is measured as it will be drawn.
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    entries: dict[str, Artist] = {}
    for index, panel in enumerate(panels):
        # Panels with the same horizontal axis line up.
        alike = [mark for other in panels if other.x == panel.x for mark in other.marks]
        x, y = Scale.spanning(panel.x, alike, "x"), Scale.spanning(panel.y, panel.marks, "y")
        entries |= _draw_panel(figure.add_subplot(grid[index]), panel, x, y, _WIDTH / columns)
    figure.align_ylabels()

    room = int(_WIDTH * _COLUMNS_AN_INCH)
    title = wrapped(picture.title, int(0.8 * room))
    notes = "\n".join(wrapped(note, int(1.4 * room)) for note in picture.notes)
    across = _legend_columns(list(entries), room)
    legend_height = _LINE_HEIGHT * math.ceil(len(entries) / across) + 0.1 * bool(entries)
    notes_height = 0.8 * _LINE_HEIGHT * len(notes.splitlines()) + 0.05
    height = sum(heights) + 1.3 * _LINE_HEIGHT * len(title.splitlines()) + legend_height + notes_height
    figure.set_size_inches(_WIDTH, height)
    foot = (legend_height + notes_height) / height
    if title:
        figure.suptitle(title, x=0.012, ha="left", fontsize=11, fontweight="bold")
    if entries:
        labels = list(map(printable, entries))
        figure.legend(entries.values(), labels, ncols=across, loc="upper center", bbox_to_anchor=(0.5, foot))
    figure.text(0.012, 0.05 / height, notes, va="bottom", fontsize=7.5, color="#555555")
    _lay_out(figure, foot)
    return figure


def _lay_out(figure: Figure, foot: float) -> None:
    """Fit the panels above the lowest `foot` of the figure."""
    ConstrainedLayoutEngine(rect=(0, foot, 1, 1 - foot), w_pad=0.07, h_pad=0.06).execute(figure)
    for axes in figure.axes:
        # The solver's last digits vary from run to run, and would show in the SVG's ids.
        left, bottom, width, height = np.round(axes.get_position().bounds, 5)
        axes.set_position((left, bottom, width, height))


def _legend_columns(labels: list[str], room: int) -> int:
    """The columns of the shallowest legend that fits."""
    widths = [columns_of(label) + _KEY_COLUMNS for label in labels]
    for rows in range(1, len(labels)):
        across = math.ceil(len(labels) / rows)
        if sum(column.max() for column in np.array_split(widths, across)) <= 1.1 * room:
            return across
    return 1


def _draw_panel(axes: Axes, panel: Panel, x: Scale, y: Scale, width: float) -> dict[str, Artist]:
    """Draw the marks, and return those that belong in the legend."""
    axes.set(xlim=x.limits(), ylim=y.limits())
    _label(axes.xaxis, x, width - 0.8, ticks=round(1.1 * width + 1))
    _label(axes.yaxis, y, _PANEL_HEIGHT * panel.height - 0.4, ticks=round(3 * panel.height + 3))
    if panel.message:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, wrapped(panel.message, 60), transform=axes.transAxes, ha="center", va="center")
    most = min(max(_POINTS_A_PANEL // max(len(panel.marks), 1), 100), _POINTS_A_MARK)
    drawn = [(mark.label, _draw(axes, mark, x, y, most)) for mark in panel.marks]
    return {label: artist for label, artist in drawn if label}


def _label(axis: matplotlib.axis.Axis, scale: Scale, length: float, ticks: int) -> None:
    axis.set_label_text(wrapped(scale.label(), int(length * _COLUMNS_AN_INCH * 1.15)))
    whole = scale.axis.whole or bool(scale.axis.log_from)
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    axis.set_major_formatter(FuncFormatter(scale.tick))


def _draw(axes: Axes, mark: Mark, x: Scale, y: Scale, most: int) -> Artist:
    match mark:
        case Band():
            outline = envelope(x(mark.x), y(mark.lower), y(mark.upper), most)
            return axes.fill_between(*outline, color=mark.color, alpha=mark.opacity, linewidth=0)
        case Rule(axis="x"):
            return axes.axvline(x([mark.at]).item(), **_stroke(mark.pen))
        case Rule():
            return axes.axhline(y([mark.at]).item(), **_stroke(mark.pen))
        case Trace():
            return _trace(axes, mark, x(mark.x), y(mark.y), most)


def _trace(axes: Axes, trace: Trace, x: Floats, y: Floats, most: int) -> Artist:
    kept, pen = thinned(y, most), trace.pen
    if len(y) == 1:  # A line through one point would not show.
        pen = replace(pen, dash=None, marker=pen.marker or "o")
    elif pen.dash and len(y) > _MOST_MARKED_POINTS:
        pen = replace(pen, marker=None)
    # Markers that lie on an axis are drawn whole.
    (line,) = axes.plot(x[kept], y[kept], **_stroke(pen), clip_on=pen.dash is not None, in_layout=False)
    if trace.tag:
        offset = (6, -14 if trace.tag_below else 7)
        axes.annotate(trace.tag, (x[-1], y[-1]), offset, textcoords="offset points", bbox=_TAG_BOX)
    return line


def _stroke(pen: Pen) -> dict[str, Any]:
    return {
        "color": pen.color,
        "linestyle": pen.dash or "none",
        "linewidth": pen.width,
        "marker": pen.marker,
        "markersize": pen.size,
        "zorder": 2 if pen.dash else 3,
    }
