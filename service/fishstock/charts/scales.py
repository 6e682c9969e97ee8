"""From values of any size and number to coordinates that can be drawn."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from fishstock.charts.picture import Axis, Band, Direction, Mark, Rule, Trace, Values
from fishstock.charts.text import power_of_ten
from fishstock.compute.arrays import Floats, Ints

_MARGIN = 0.05
# A coordinate far outside a panel only has to be outside it.
_FAR = 1e9
_GREATEST = sys.float_info.max


def floats(values: Values) -> Floats:
    """The values, with NaN for each gap."""
    array = np.array(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def largest(*columns: Values) -> float:
    """The largest value of them all, and at least 0."""
    return max(float(np.nanmax(floats(column), initial=0)) for column in columns)


def _values(mark: Mark, direction: Direction) -> Floats:
    match mark:
        case Trace():
            return floats(mark.x if direction == "x" else mark.y)
        case Band():
            return floats(mark.x) if direction == "x" else np.append(floats(mark.lower), floats(mark.upper))
        case Rule():
            return floats([mark.at] if direction == mark.axis else [])


def above(*columns: Values) -> float:
    """A top for an axis, a little above all these values."""
    return min(1.1 * largest(*columns), _GREATEST)


@dataclass(frozen=True, slots=True)
class Scale:
    """An axis in multiples of 10^`exponent`, or in logarithms, so that its coordinates are modest."""

    axis: Axis
    exponent: int
    extremes: list[float]
    """The least and greatest value to show."""

    @classmethod
    def spanning(cls, axis: Axis, marks: Sequence[Mark], direction: Direction) -> "Scale":
        known = [0.0] * axis.from_zero
        for mark in marks:
            values = _values(mark, direction)
            if not np.isnan(values).all():
                known += [float(np.nanmin(values)), float(np.nanmax(values))]
        low, high = min(known, default=0.0), axis.top or max(known, default=0.0)
        size = max(-low, high)
        plain = axis.whole or axis.log_from or size == 0 or 1e-3 <= size < 1e6
        return cls(axis, 0 if plain else 3 * (Decimal(size).adjusted() // 3), [axis.log_from or low, high])

    def __call__(self, values: Values) -> Floats:
        array = floats(values)
        with np.errstate(all="ignore"):
            if self.axis.log_from:  # Zero goes just below the panel.
                return np.maximum(np.log10(array), math.log10(self.axis.log_from) - 2)
            # In two steps, since the whole power of ten can be beyond a float.
            half = self.exponent // 2
            return np.clip(array / 10.0**half / 10.0 ** (self.exponent - half), -_FAR, _FAR)

    def limits(self) -> tuple[float, float]:
        axis, (low, high) = self.axis, self(self.extremes).tolist()
        if axis.log_from:
            return math.floor(low), math.ceil(high)
        if axis.top:
            return low, high
        flat = high - low <= 1e-6 * abs(high)
        margin = (1 if axis.whole else abs(high) / 10 or 1) if flat else _MARGIN * (high - low)
        return (0 if axis.from_zero and low == 0 else low - margin), high + margin

    def label(self) -> str:
        axis = self.axis
        unit = " ".join(filter(None, [f"×{power_of_ten(self.exponent)}" if self.exponent else "", axis.unit]))
        return f"{axis.label} ({unit})" if unit else axis.label

    def tick(self, value: float, _position: int | None = None) -> str:
        if self.axis.log_from:
            return power_of_ten(round(value))
        text = f"{round(value)}" if self.axis.whole else f"{round(value, 12) + 0.0:,.10g}"
        return text.replace("-", "−")


def thinned(y: Floats, most: int) -> Ints:
    """About `most` positions that keep a series' ends, and the lowest and highest value of every stretch."""
    if len(y) <= most:
        return np.arange(len(y))
    length = math.ceil(2 * len(y) / most)
    stretches = np.pad(y, (0, -len(y) % length), constant_values=np.nan).reshape(-1, length)
    gaps, starts = np.isnan(stretches), np.arange(0, len(y), length)
    lowest = np.where(gaps, np.inf, stretches).argmin(axis=1)
    highest = np.where(gaps, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(y) - 1], starts + lowest, starts + highest]))


def envelope(x: Floats, lower: Floats, upper: Floats, most: int) -> tuple[Floats, Floats, Floats]:
    """A band of about `most` points that covers the one given."""
    starts = np.unique([*range(0, len(x), math.ceil(len(x) / most)), len(x) - 1])
    return x[starts], np.fmin.reduceat(lower, starts), np.fmax.reduceat(upper, starts)
