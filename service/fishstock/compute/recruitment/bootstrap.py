"""The bootstrap: resample a fit's data, and refit every replicate as one batch."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fishstock.compute.arrays import Floats, Ints
from fishstock.compute.recruitment.autocorrelation import Filter
from fishstock.compute.recruitment.curves import PARAMETERS, Curve
from fishstock.compute.recruitment.estimate import curves_of
from fishstock.compute.recruitment.fit import Fit
from fishstock.compute.recruitment.intervals import LEVEL, Interval
from fishstock.compute.recruitment.sample import Sample
from fishstock.compute.recruitment.spaces import Limit

Resampling = Literal["residual", "parametric", "cases"]

# Replicates are refitted in blocks of about this many pairs, which bounds memory and suits the cache.
_BLOCK_PAIRS = 16_000
_HIGHEST_CORRECTED_RHO = 0.9


@dataclass(frozen=True, slots=True)
class Replicates:
    """A curve for each replicate, and where each optimum lay."""

    curves: list[Curve]
    limits: Ints


def bootstrap(fit: Fit, resampling: Resampling, count: int, rng: np.random.Generator) -> Replicates:
    options, sample = fit.options, fit.sample
    # The hockey stick solves n segments for each replicate, and Shepherd scans a far larger grid.
    cost = {"hockey_stick": max(sample.size // 30, 1), "shepherd": 4}.get(options.model, 1)
    block = max(_BLOCK_PAIRS // (sample.size * cost), 1)
    curves: list[Curve] = []
    limits = [np.empty(0, dtype=np.intp)]
    with np.errstate(all="ignore"):
        for done in range(0, count, block):
            resampled = _resample(fit, resampling, min(block, count - done), rng)
            estimates, _ = options.estimate(resampled)
            curves += curves_of(estimates, resampled, options.model, options.autocorrelation)
            limits.append(estimates.limit)
    return Replicates(curves, np.concatenate(limits))


def draw_cases(size: int, count: int, rng: np.random.Generator, *, blocks: bool) -> Ints:
    """`count` resamplings of `size` positions, singly or in circular blocks of about the cube root of it."""
    length = math.ceil(size ** (1 / 3)) if blocks else 1
    starts = rng.integers(size, size=(count, math.ceil(size / length), 1))
    return ((starts + np.arange(length)) % size).reshape(count, -1)[:, :size]


def _resample(fit: Fit, resampling: Resampling, count: int, rng: np.random.Generator) -> Sample:
    sample, n = fit.sample, fit.sample.size
    correlated = fit.options.autocorrelation != "none"
    # Without years or autocorrelation the rows have no order, so the draws must not follow the one given.
    ordered = fit.pairs.dated or correlated
    order = np.arange(n) if ordered else np.lexsort((sample.precision, sample.observed[0], sample.spawners))
    if resampling == "cases":
        if fit.options.joint:
            # A case is a year given the one before, and these are independent. The first year alone ties the
            # level down as ρ nears 1, so it is never left out: its count is a positive draw of mean 1.
            later = _counts(draw_cases(n - 1, count, rng, blocks=False))
            counts = np.column_stack([rng.exponential(size=count), later])
            counts *= n / counts.sum(axis=1, keepdims=True)
        else:
            counts = _counts(order[draw_cases(n, count, rng, blocks=correlated)])
        return replace(sample, observed=np.broadcast_to(sample.observed, (count, n)), counts=counts)

    residuals = fit.estimates.residuals[0]
    ar1 = Filter.of(np.array(fit.curve.rho), sample.time)
    innovations = ar1.whiten(residuals * sample.standardizer)[order]
    laplace = sample.error == "log_laplace"
    if resampling == "residual":
        centre = np.median(innovations) if laplace else innovations.mean()
        draws = (innovations - centre)[rng.integers(n, size=(count, n))]
    elif laplace:
        draws = rng.laplace(0, np.abs(innovations).mean(), (count, n))
    else:
        draws = rng.normal(0, math.sqrt(innovations @ innovations / n), (count, n))
    # Residuals are smaller than the errors behind them, by the parameters fitted.
    draws = draws[:, order.argsort()] * math.sqrt(n / (n - fit.options.least_pairs + 1))
    deviations = Filter.of(np.array(_unbiased_rho(fit)), sample.time).colour(draws) if correlated else draws
    return replace(sample, observed=sample.observed - residuals + deviations / sample.standardizer)


def _counts(cases: Ints) -> Floats:
    """How often each row of `cases` holds each position."""
    count, size = cases.shape
    flat = np.bincount((cases + size * np.arange(count)[:, None]).ravel(), minlength=count * size)
    return flat.reshape(count, size).astype(float)


def _unbiased_rho(fit: Fit) -> float:
    """The ρ to draw errors with, so that the replicates centre on the fitted one and not below it.

    Fitting p slowly varying terms lowers ρ by about (p + (p + 2)ρ) / n. Uncorrected, the replicates would
    take that bias twice, and pass it on to a projection.
    """
    rho, terms = fit.curve.rho, len(PARAMETERS[fit.options.model])
    limit = max(abs(rho), _HIGHEST_CORRECTED_RHO)
    return min(max(rho + (terms + (terms + 2) * rho) / fit.sample.size, -limit), limit)


def percentile_interval(values: Floats) -> Interval:
    """The central 95% of the values, by order statistics. An end that falls on ±∞ is open."""
    ordered = np.sort(values[~np.isnan(values)])
    if not len(ordered):
        return Interval(None, None)
    tail = max(int((len(ordered) + 1) * (1 - LEVEL) / 2 + 1e-9), 1)
    lower, upper = (float(end) if math.isfinite(end) else None for end in (ordered[tail - 1], ordered[-tail]))
    return Interval(lower, upper)


def parameter_intervals(fit: Fit, replicates: Replicates) -> dict[str, Interval]:
    """Intervals on the requested model's parameters. A replicate on a boundary ranks as its limit."""
    model, limits = fit.options.model, replicates.limits
    names = [*PARAMETERS[model], "sigma", *["rho"] * (fit.options.autocorrelation != "none")]
    values = {name: np.array([getattr(curve, name) for curve in replicates.curves]) for name in names}
    proportional = limits == Limit.NO_DENSITY_DEPENDENCE
    if model == "shepherd":
        values["gamma"] = np.where(limits == Limit.POWER_LAW, 1 - values["beta"], values["gamma"])
        values["gamma"][proportional] = np.nan
    if model == "cushing":
        values["beta"][limits == Limit.UNBOUNDED] *= np.inf
    elif model != "constant":
        steepest = (limits != Limit.INTERIOR) & ~proportional
        values["alpha"][steepest] = np.inf
        values["beta"][steepest] = -np.inf if model == "hockey_stick" else np.inf
        if model == "hockey_stick":
            values["beta"][proportional] = np.inf
    return {name: percentile_interval(column) for name, column in values.items()}
