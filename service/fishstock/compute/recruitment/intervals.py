"""Profile-likelihood intervals.

A parameter's interval is its range over the region where the log-likelihood is within 1.92 of its greatest.
If the region is in pieces, the interval spans them all.
"""

import math
from dataclasses import dataclass

import numpy as np

from fishstock.compute.arrays import Floats, Ints
from fishstock.compute.minimize import evolve
from fishstock.compute.recruitment.autocorrelation import RHO_EDGE
from fishstock.compute.recruitment.curves import MAX_GAMMA, PARAMETERS
from fishstock.compute.recruitment.search import Search
from fishstock.compute.recruitment.spaces import LOWER, UPPER
from fishstock.compute.recruitment.surface import Surface

LEVEL = 0.95
_CHI_SQUARED = 3.841458820694124
_FRACTIONS = np.linspace(0, 1, 25)
# Even steps round an ellipse, seen from the side.
_ARC = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
_OUTSIDE = 1e6


@dataclass(frozen=True, slots=True)
class Interval:
    """A bound is None where the data leave it open."""

    lower: float | None
    upper: float | None


def profile_intervals(surface: Surface, found: Search, loss: float) -> dict[str, Interval]:
    """The interval of each parameter, for a batch of one whose least loss is `loss`."""
    ceiling = loss * math.exp(_CHI_SQUARED / surface.sample.size / (2 if surface.absolute else 1))
    space = surface.space
    if not len(surface.lower):
        _, low, high = _log_alpha_range(surface, found.x, ceiling)
        bounds, reached = {"alpha": [_exp(low[0]), _exp(high[0])]}, [False, False]
    elif len(surface.lower) == 1 and not surface.joint:
        bounds, reached = _along_line(surface, found, loss, ceiling)
    else:
        bounds, reached = _over_region(surface, found, ceiling)
    for end in (LOWER, UPPER):
        for (name, side), value in space.open_ends[end].items() if reached[end] else ():
            bounds[name][side] = value
    return {name: Interval(*pair) for name, pair in bounds.items()}


def _exp(value: float) -> float | None:
    return math.exp(value) if value < 709 else None


def _log_alpha_range(surface: Surface, x: Floats, ceiling: float) -> tuple[Floats, Floats, Floats]:
    """At points (m, d): the least loss, and the range of ln α, in the user's units, within `ceiling`."""
    loss, low, high = surface.level_range(x[None], ceiling)
    if not surface.sample.logarithmic:
        low, high = np.log(np.maximum(low, 0)), np.log(high)
    offset = surface.space.log_alpha_unit(x)
    return loss[0], low[0] + offset, high[0] + offset


Bounds = tuple[dict[str, list[float | None]], list[bool]]


def _along_line(surface: Surface, found: Search, least: float, ceiling: float) -> Bounds:
    """With one coordinate, find the region's two ends, and then the extremes of α between them."""
    axis, best = surface.space.axes[0], found.x[0]
    losses = (found.scan or surface.scan())[1][0]
    kinked = surface.absolute or surface.space.model == "hockey_stick"
    inside = axis[losses <= ceiling]
    known = [*best.tolist(), *inside.tolist()]
    first, last = min(known), max(known)
    ends = _crossings(surface, [first, last], least, ceiling, kinked=kinked)

    x = np.concatenate([ends[0] + (ends[1] - ends[0]) * _ARC, inside, best])
    x.sort()
    brackets = np.array([x, x])
    for _ in range(4 if kinked else 2):
        loss, low, high = _log_alpha_range(surface, brackets.reshape(-1, 1), ceiling)
        half = brackets.shape[1]
        outward = np.where(loss <= ceiling * (1 + 1e-9), np.concatenate([-low[:half], high[half:]]), -np.inf)
        outward = outward.reshape(2, half)
        spans = [
            _around(points, int(values.argmax())) for points, values in zip(brackets, outward, strict=True)
        ]
        brackets = np.array(spans)
    lowest, highest = outward.max(axis=1).tolist()
    beta = sorted(surface.space.beta(np.array(ends)[:, None]).tolist())
    bounds: dict[str, list[float | None]] = {"alpha": [_exp(-lowest), _exp(highest)], "beta": [*beta]}
    return bounds, [first <= axis[0], last >= axis[-1]]


def _around(points: Floats, index: int) -> Floats:
    """A finer grid from the point before to the point after, which still holds the point itself."""
    centre = points[index]
    before = points[max(points.searchsorted(centre) - 1, 0)]
    after = points[min(points.searchsorted(centre, "right"), len(points) - 1)]
    return np.interp(_FRACTIONS, (0, 0.5, 1), (before, centre, after))


def _crossings(
    surface: Surface, inner: list[float], least: float, ceiling: float, *, kinked: bool
) -> list[float]:
    """Where the loss reaches `ceiling`, beyond the first and the last point known to be under it."""
    axis = surface.space.axes[0]
    before, after = axis.searchsorted(inner[0]) - 1, axis.searchsorted(inner[1], "right")
    spans = np.array([[inner[0], axis[max(before, 0)]], [inner[1], axis[min(after, len(axis) - 1)]]])
    target = math.sqrt(ceiling - least)
    for _ in range(10):
        points = spans[:, :1] + (spans[:, 1:] - spans[:, :1]) * _FRACTIONS
        # The root of the excess loss is nearly straight, so it interpolates well.
        heights = np.sqrt(np.abs(surface.loss(points.reshape(1, -1, 1)) - least)).reshape(2, -1)
        ends, rise = [], 0.0
        for side, (x, height) in enumerate(zip(points.tolist(), heights.tolist(), strict=True)):
            i = len(x) - 2
            while i and height[i] > target:
                i -= 1
            step = height[i + 1] - height[i]
            ends.append(x[i] + (x[i + 1] - x[i]) * (min((target - height[i]) / step, 1) if step > 0 else 0))
            spans[side], rise = x[i : i + 2], max(rise, step)
        if rise < target * (1e-4 if kinked else 0.05):
            break
    return ends


def _over_region(surface: Surface, found: Search, ceiling: float) -> Bounds:
    """With more coordinates, push each parameter outwards as far as the region goes."""
    space, dimensions = surface.space, len(surface.lower)
    names = [*PARAMETERS[space.model], *["rho"] * surface.joint]

    def outward(x: Floats) -> tuple[Floats, Floats]:
        """The loss at points (m, d), and each quantity to minimise: (m, 2 × (parameters + 1))."""
        loss, low, high = _log_alpha_range(surface, x, ceiling)
        # Each parameter but Shepherd's β follows one coordinate. The last column finds the region's ends.
        others = [*x.T, x[:, 0]]
        if space.model == "shepherd":
            others[0] = np.log(space.beta(x))
        quantities = np.column_stack([low, -high, *(sign * column for column in others for sign in (1, -1))])
        return loss, np.clip(quantities, -1e3, 1e3)

    points, losses = found.scan or surface.scan()
    known = np.concatenate([found.x, points[0, losses[0] <= ceiling]])
    loss, quantities = outward(known)
    count = quantities.shape[1]
    furthest = known[np.where(loss[:, None] <= ceiling, quantities, np.inf).argmin(axis=0)]

    def objective(x: Floats, problems: Ints) -> Floats:
        loss, quantities = outward(x.reshape(-1, dimensions))
        own = quantities[np.arange(len(loss)), np.repeat(problems % count, x.shape[1])]
        return np.where(loss <= ceiling, own, _OUTSIDE * np.log(np.e * loss / ceiling)).reshape(x.shape[:2])

    starts = np.concatenate([furthest, np.repeat(found.x, count, axis=0)])
    x = evolve(objective, starts, surface.lower, surface.upper, spread=0.3, tolerance=1e-5)
    loss, quantities = outward(x)
    quantities[loss > ceiling] = np.inf
    extremes, values = x[quantities.argmin(axis=0)].reshape(-1, 2, dimensions), quantities.min(axis=0)

    bounds: dict[str, list[float | None]] = {"alpha": [_exp(values[0]), _exp(-values[1])]}
    for name, pair in zip(names[1:], extremes[1:], strict=False):
        if name == "beta":
            bounds[name] = [*sorted(space.beta(pair).tolist())]
        elif name == "gamma":
            bounds[name] = np.minimum(np.exp(pair[:, 1]), MAX_GAMMA).tolist()
        else:
            bounds[name] = [math.tanh(z) if abs(z) < RHO_EDGE - 1e-3 else None for z in pair[:, -1]]
    first, last = extremes[-1, :, 0]
    reached = [bool(first <= surface.lower[0] + 1e-4), bool(last >= surface.upper[0] - 1e-4)]
    if space.model == "shepherd":
        # As γ falls to 0, the curve becomes proportional whatever its β.
        reached[LOWER] |= bool(extremes[2, LOWER, 1] <= surface.lower[1] + 1e-4)
    return bounds, reached
