"""Maximum-likelihood curves for a batch of data sets, with optima on a boundary named."""

from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from fishstock.compute.arrays import Bools, Floats, Ints
from fishstock.compute.recruitment.autocorrelation import Filter, fit_rho
from fishstock.compute.recruitment.curves import MAX_GAMMA, Curve, Model
from fishstock.compute.recruitment.hockey_stick import corner_range
from fishstock.compute.recruitment.sample import Sample
from fishstock.compute.recruitment.search import Search, search
from fishstock.compute.recruitment.spaces import SPACES, Limit, PowerLimit
from fishstock.compute.recruitment.surface import ALL, Surface

Autocorrelation = Literal["none", "joint", "residual"]

# A limit that fits within this share of the best loss is the optimum.
_SAME_FIT = 1e-10
_ROUNDING = 1e-28
_LARGEST = 1e305


@dataclass(slots=True)
class Estimates:
    """One value for each data set. `residuals` is (batch, n); it and `loss` are in the sample's units.

    α, β and γ are in the user's units, and belong to the model that `returned_model` names.
    """

    limit: Ints
    alpha: Floats
    beta: Floats
    gamma: Floats
    rho: Floats
    residuals: Floats
    loss: Floats


def returned_model(model: Model, limit: int) -> Model:
    """The model that can express an optimum: a limit with infinite parameters becomes a simpler curve."""
    if limit == Limit.POWER_LAW:
        return "cushing"
    return "constant" if model == "beverton_holt" and limit == Limit.CONSTANT_RECRUITMENT else model


def estimate(sample: Sample, model: Model, *, joint: bool) -> tuple[Estimates, Surface, Search]:
    """The estimates, and the surface and search behind them."""
    surface = Surface(SPACES[model](sample), joint=joint)
    found = search(surface)
    estimates = _settle(surface, found)
    if model == "shepherd":
        power_surface = Surface(PowerLimit(sample), joint=joint)
        power = _settle(power_surface, search(power_surface))
        proportional = power.limit == Limit.NO_DENSITY_DEPENDENCE
        power.limit[~proportional], power.beta[proportional] = Limit.POWER_LAW, 0
        at_limit = _as_good(power.loss, estimates.loss)
        for field in fields(Estimates):
            getattr(estimates, field.name)[at_limit] = getattr(power, field.name)[at_limit]
    return estimates, surface, found


def _as_good(loss: Floats, best: Floats) -> Bools:
    return loss <= best * (1 + _SAME_FIT) + _ROUNDING


def _settle(surface: Surface, found: Search) -> Estimates:
    """Move each optimum to an end of the space if that fits as well, and read off its parameters."""
    space, sample = surface.space, surface.sample
    rows = np.arange(len(found.x))
    has_ends = len(space.axes) == 1
    points = found.x[:, None].repeat(3 if has_ends else 1, axis=1)
    if space.model == "hockey_stick":
        points[:, 1, 0], points[:, 2, 0] = corner_range(surface)
    elif has_ends:
        points[:, 1, 0], points[:, 2, 0] = surface.lower[0], surface.upper[0]
    curves = surface.curve(points)
    profile = surface.profile(points, ALL, curves)
    choice = np.zeros(len(rows), dtype=np.intp)
    if has_ends:
        as_good = _as_good(profile.loss, profile.loss[:, :1])
        # Where every curve fits alike, the one to name is the one that can be held.
        as_good[:, 0] = space.ends[0] == Limit.UNBOUNDED and as_good[:, 1] & as_good[:, 2]
        choice = as_good.argmax(axis=1)
    x, level, curve = points[rows, choice], profile.level[rows, choice], curves[rows, choice]
    limit = np.array([Limit.INTERIOR, *space.ends])[choice]
    found.x = x

    beta, gamma = space.beta(x), space.parameters(x)[1]
    alpha = np.exp((level if sample.logarithmic else np.log(level)) + space.log_alpha_unit(x))
    if space.model == "beverton_holt":
        constant = limit == Limit.CONSTANT_RECRUITMENT
        alpha = np.where(constant, alpha / beta, alpha)
        beta = beta * (limit == Limit.INTERIOR)
    held = np.fmin(np.fmax(alpha, 1 / _LARGEST), _LARGEST)
    limit[held != alpha] = Limit.UNBOUNDED
    fitted = curve + level[:, None] if sample.logarithmic else curve * level[:, None]
    return Estimates(
        limit=limit,
        alpha=held,
        beta=beta,
        gamma=np.ones(len(rows)) if isinstance(gamma, float) else np.minimum(gamma[:, 0], MAX_GAMMA),
        rho=np.tanh(x[:, -1]) if surface.joint else np.zeros(len(rows)),
        residuals=sample.observed - fitted,
        loss=profile.loss[rows, choice],
    )


def curves_of(
    estimates: Estimates, sample: Sample, model: Model, autocorrelation: Autocorrelation
) -> list[Curve]:
    """The curves, with the ρ and σ of their deviations."""
    deviations = estimates.residuals * sample.standardizer
    counts = np.ones(deviations.shape) if sample.counts is None else sample.counts
    rho = fit_rho(deviations, sample.time, counts) if autocorrelation == "residual" else estimates.rho
    if autocorrelation != "none":
        deviations = Filter.of(rho, sample.time).whiten(deviations)
    sigma = np.sqrt(np.vecdot(deviations * deviations, counts) / sample.size)
    additive = not sample.logarithmic
    if additive:
        sigma *= sample.recruit_unit
    models = [returned_model(model, limit) for limit in Limit]
    columns = (estimates.limit, estimates.alpha, estimates.beta, estimates.gamma, sigma, rho)
    return [
        Curve(models[limit], alpha, beta, gamma, sigma, rho, additive)
        for limit, alpha, beta, gamma, sigma, rho in zip(
            *(column.tolist() for column in columns), strict=True
        )
    ]
