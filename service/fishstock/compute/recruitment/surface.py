"""The likelihood over a curve's search space, with α and σ at their closed-form optima.

It is expressed as a loss L: the weighted sum of squares, or of absolute values under Laplace errors, times
the AR(1) penalty in a joint fit. Up to a constant, −2 ln(likelihood) is n ln L, or 2n ln L under Laplace.
The *level* is ln α under log errors and α under normal ones, in rescaled units.

Points have shape (k, m, d): m points for each of k data sets, which `rows` picks from the sample's batch.
In a joint fit, the last coordinate is atanh ρ.
"""

from dataclasses import dataclass

import numpy as np

from fishstock.compute.arrays import Floats, Ints
from fishstock.compute.recruitment.autocorrelation import RHO_EDGE, RHO_GRID, Filter
from fishstock.compute.recruitment.curves import shape
from fishstock.compute.recruitment.spaces import Space

Rows = Ints | slice
ALL = slice(None)
# Losses within this share of each other tie.
TIE = 1e-11

_LEAST_LEVEL = 1e-150
_BLOCK_CELLS = 1_000_000


@dataclass(slots=True)
class Profile:
    """At each point: the least loss, the level that gives it, and half the loss's curvature in the level."""

    loss: Floats
    level: Floats
    curvature: Floats


class Surface:
    def __init__(self, space: Space, *, joint: bool) -> None:
        self.space = space
        self.sample = sample = space.sample
        self.joint = joint
        self.absolute = sample.error == "log_laplace"
        # In a joint fit, precision scales the deviations before whitening, and counts apply after it.
        weights = np.ones(sample.size) if joint else sample.precision
        self.weights = weights[None] if sample.counts is None else weights * sample.counts
        self._totals = self.weights.sum(axis=1, keepdims=True)
        self.lower = np.array([axis[0] for axis in space.axes] + [-RHO_EDGE] * joint)
        self.upper = np.array([axis[-1] for axis in space.axes] + [RHO_EDGE] * joint)

    def weights_of(self, rows: Rows) -> Floats:
        return self.weights if self.sample.counts is None else self.weights[rows]

    def curve(self, x: Floats) -> Floats:
        """The curve with α = 1 at each point, on the error model's scale: (k, m, n)."""
        return self.on_scale(shape(self.space.model, self.sample.spawners, *self.space.parameters(x)))

    def on_scale(self, recruits: Floats) -> Floats:
        return np.log(recruits) if self.sample.logarithmic else recruits

    def loss(self, x: Floats, rows: Rows = ALL) -> Floats:
        return self.profile(x, rows).loss

    def profile(self, x: Floats, rows: Rows = ALL, curve: Floats | None = None) -> Profile:
        curve = self.curve(x) if curve is None else curve
        observed, weights = self.sample.observed[rows, None], self.weights_of(rows)[:, None]
        if self.absolute:
            found = _least_absolute(observed - curve, weights)
        elif self.sample.logarithmic and not self.joint:
            residuals = observed - curve
            total = self._totals[rows if len(self._totals) > 1 else ALL]
            level = np.vecdot(residuals, weights) / total
            residuals -= level[..., None]
            found = Profile(np.vecdot(residuals * residuals, weights), level, total)
        else:
            found = self._least_squares(x, observed, curve, weights)
        # Where a curve overflows, it is no candidate.
        found.loss = np.fmin(found.loss, np.inf)
        return found

    def _least_squares(self, x: Floats, observed: Floats, curve: Floats, weights: Floats) -> Profile:
        target, basis = (observed - curve, np.ones(1)) if self.sample.logarithmic else (observed, curve)
        penalty: Floats | float = 1.0
        if self.joint:
            ar1 = Filter.of(np.tanh(x[..., -1]), self.sample.time)
            target, basis = self.whiten(target, ar1), self.whiten(basis, ar1)
            penalty = ar1.penalty(weights)
        curvature = np.vecdot(basis * basis, weights)
        level = np.vecdot(target * basis, weights) / curvature
        if not self.sample.logarithmic:
            level = np.maximum(level, _LEAST_LEVEL)
        residuals = target - level[..., None] * basis
        return Profile(np.vecdot(residuals * residuals, weights) * penalty, level, curvature * penalty)

    def whiten(self, values: Floats, ar1: Filter) -> Floats:
        return ar1.whiten(values * self.sample.standardizer)

    def grid(self) -> Floats:
        """Every combination of the space's axes, the last varying fastest: (points, d)."""
        axes = self.space.axes
        if len(axes) < 2:
            return axes[0][:, None] if axes else np.empty((1, 0))
        return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))

    def scan(self) -> tuple[Floats, Floats]:
        """The grid's points (1 or batch, points, d), each with its best ρ if joint, and their losses."""
        grid = self.grid()
        curves = self.curve(grid)
        batch = len(self.sample.observed)
        if batch == 1 and not self.joint:
            return grid[None], self.profile(grid, ALL, curves).loss
        if self.absolute:
            block = max(_BLOCK_CELLS // curves.size, 1)
            parts = [self.profile(grid, slice(i, i + block), curves).loss for i in range(0, batch, block)]
            return grid[None], np.concatenate(parts)
        observed, ones = self.sample.observed, np.ones(self.sample.size)
        if not self.joint:
            return grid[None], self._scan_squares(observed, curves, ones)
        least = np.full((len(observed), len(grid)), np.inf)
        best = np.zeros_like(least)
        for value in RHO_GRID:
            ar1 = Filter.of(np.tanh(value), self.sample.time)
            whitened = (self.whiten(values, ar1) for values in (observed, curves, ones))
            loss = self._scan_squares(*whitened) * ar1.penalty(self.weights)[:, None]
            best[loss < least] = value
            least = np.minimum(loss, least)
        points = np.concatenate(
            [np.broadcast_to(grid, (*least.shape, grid.shape[1])), best[..., None]], axis=-1
        )
        return points, least

    def _scan_squares(self, observed: Floats, curves: Floats, ones: Floats) -> Floats:
        """The loss of every data set under every curve, from matrix products. Good enough to rank."""
        weighted = observed * self.weights
        own = np.vecdot(weighted, observed)[:, None]
        cross, squares = weighted @ curves.T, self.weights @ (curves * curves).T
        if self.sample.logarithmic:
            along = self.weights * ones
            shift = (weighted @ ones)[:, None] - along @ curves.T
            loss = own - 2 * cross + squares - shift * shift / (along @ ones)[:, None]
        else:
            loss = own - np.maximum(cross, 0) ** 2 / squares
        scanned: Floats = np.fmin(np.abs(loss), np.inf)
        return scanned

    def level_range(self, x: Floats, ceiling: float) -> tuple[Floats, Floats, Floats]:
        """For a batch of one: the least loss at each point, and the levels at which it rises to `ceiling`."""
        curve = self.curve(x)
        found = self.profile(x, ALL, curve)
        if self.absolute:
            residuals, weights = _ordered(self.sample.observed - curve, self.weights)
            # The loss is the greatest of n + 1 lines in the level, one for each split of the residuals.
            below, moment = (np.insert(np.cumsum(v, -1), 0, 0, -1) for v in (weights, weights * residuals))
            slope = 2 * below - below[..., -1:]
            crossing = (ceiling + 2 * moment - moment[..., -1:]) / slope
            low = np.where(slope < -1e-9, crossing, -np.inf).max(axis=-1)
            return found.loss, low, np.where(slope > 1e-9, crossing, np.inf).min(axis=-1)
        margin = np.sqrt(np.maximum(ceiling - found.loss, 0) / found.curvature)
        return found.loss, found.level - margin, found.level + margin


def _ordered(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    order = values.argsort(axis=-1)
    weights = np.broadcast_to(weights, values.shape)
    return np.take_along_axis(values, order, -1), np.take_along_axis(weights, order, -1)


def median_range(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The least and greatest minimisers of Σ weight × |value − c|, along the last axis."""
    if weights.min() == weights.max():
        ordered, count = np.sort(values, axis=-1), values.shape[-1]
        return ordered[..., (count - 1) // 2], ordered[..., count // 2]
    ordered, weights = _ordered(values, weights)
    below = np.cumsum(weights, axis=-1)
    half = below[..., -1:] / 2
    low, high = (
        np.take_along_axis(ordered, (below > half * share).argmax(axis=-1, keepdims=True), -1)[..., 0]
        for share in (1 - 1e-12, 1 + 1e-12)
    )
    return low, high


def _least_absolute(residuals: Floats, weights: Floats) -> Profile:
    low, high = median_range(residuals, weights)
    level = (low + high) / 2
    return Profile(np.vecdot(np.abs(residuals - level[..., None]), weights), level, np.zeros(1))
