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


def _to_ends(surface: Surface, found: Search, loss: Floats) -> Ints:
    """Move each optimum of one coordinate to an end of its space, if that fits as well, and name it."""
    space, interior = surface.space, np.zeros(len(loss), dtype=np.intp)
    if len(space.axes) != 1:
        return interior
    if found.scan and not surface.joint:
        scanned = found.scan[1]
        if (np.minimum(scanned[:, 0], scanned[:, -1]) > loss * 1.001 + 1e-9).all():
            return interior
    ends = found.x[:, None].repeat(2, axis=1)
    ends[:, 0, 0], ends[:, 1, 0] = (
        corner_range(surface) if space.model == "hockey_stick" else (surface.lower[0], surface.upper[0])
    )
    at_first, at_last = _as_good(surface.loss(ends), loss[:, None]).T
    moved = at_first | at_last
    if space.model == "cushing" and not isinstance(space, PowerLimit):
        # Where every exponent fits alike, neither extreme is the one to return.
        moved = at_first ^ at_last
    if not moved.any():
        return interior
    found.x = np.where(moved[:, None], np.where(at_first[:, None], ends[:, 0], ends[:, 1]), found.x)
    return np.where(moved, np.where(at_first, space.ends[0].value, space.ends[1].value), interior)


def _settle(surface: Surface, found: Search) -> Estimates:
    """Name the limit that each optimum lies on, if any, and read off its parameters."""
    space, sample = surface.space, surface.sample
    curves = surface.curve(found.x[:, None])
    profile = surface.profile(found.x[:, None], ALL, curves)
    limit = _to_ends(surface, found, profile.loss[:, 0])
    x, any_limit = found.x, limit.any()
    if any_limit:
        curves = surface.curve(x[:, None])
        profile = surface.profile(x[:, None], ALL, curves)
    level, curve = profile.level[:, 0], curves[:, 0]
    beta, gamma = space.beta(x), space.parameters(x)[1]
    alpha = np.exp((level if sample.logarithmic else np.log(level)) + space.log_alpha_unit(x))
    if any_limit and space.model == "beverton_holt":
        constant = limit == Limit.CONSTANT_RECRUITMENT
        alpha = np.where(constant, alpha / beta, alpha)
        beta = beta * (limit == Limit.INTERIOR)
    held = np.fmin(np.fmax(alpha, 1 / _LARGEST), _LARGEST)
    limit[held != alpha] = Limit.UNBOUNDED.value
    fitted = curve + level[:, None] if sample.logarithmic else curve * level[:, None]
    return Estimates(
        limit=limit,
        alpha=held,
        beta=beta,
        gamma=np.ones(len(x)) if isinstance(gamma, float) else np.minimum(gamma[:, 0], MAX_GAMMA),
        rho=np.tanh(x[:, -1]) if surface.joint else np.zeros(len(x)),
        residuals=sample.observed - fitted,
        loss=profile.loss[:, 0],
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
    models = {limit: returned_model(model, limit) for limit in set(estimates.limit.tolist())}
    columns = (estimates.limit, estimates.alpha, estimates.beta, estimates.gamma, sigma, rho)
    return [
        Curve(models[limit], alpha, beta, gamma, sigma, rho, additive)
        for limit, alpha, beta, gamma, sigma, rho in zip(
            *(column.tolist() for column in columns), strict=True
        )
    ]
