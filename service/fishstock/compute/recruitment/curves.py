"""The stock-recruitment curves. Fitting, equilibrium and projection all use these definitions.

Every curve is R = α g(S). Parameters and spawners broadcast against each other, so one call serves a
batch of curves of one model.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishstock.compute.arrays import Bools, Floats

Model = Literal["ricker", "beverton_holt", "hockey_stick", "shepherd", "cushing", "constant"]
Parameter = float | Floats

MAX_GAMMA = 20.0
PARAMETERS: dict[Model, tuple[str, ...]] = {
    "ricker": ("alpha", "beta"),
    "beverton_holt": ("alpha", "beta"),
    "hockey_stick": ("alpha", "beta"),
    "shepherd": ("alpha", "beta", "gamma"),
    "cushing": ("alpha", "beta"),
    "constant": ("alpha",),
}


@dataclass(frozen=True, slots=True)
class Curve:
    """One curve. Parameters that its model lacks keep their defaults.

    Deviations add to ln R, or to R itself where `additive` is set.
    """

    model: Model
    alpha: float
    beta: float = 0.0
    gamma: float = 1.0
    sigma: float = 0.0
    rho: float = 0.0
    additive: bool = False

    def recruits(self, spawners: Floats) -> Floats:
        return recruits(self.model, spawners, self.alpha, self.beta, self.gamma)


def shape(model: Model, spawners: Floats, beta: Parameter, gamma: Parameter = 1.0) -> Floats:
    """g(S), the curve with α = 1."""
    match model:
        case "ricker":
            return spawners * np.exp(-beta * spawners)
        case "beverton_holt":
            return spawners / (1 + beta * spawners)
        case "hockey_stick":
            return np.minimum(spawners, beta)
        case "shepherd":
            return spawners / (1 + (beta * spawners) ** gamma)
        case "cushing":
            return spawners**beta
        case "constant":
            return np.ones(np.broadcast_shapes(spawners.shape, np.shape(beta)))


def recruits(
    model: Model, spawners: Floats, alpha: Parameter, beta: Parameter, gamma: Parameter = 1.0
) -> Floats:
    """R(S)."""
    return alpha * shape(model, spawners, beta, gamma)


def elasticity(model: Model, spawners: Floats, beta: Parameter, gamma: Parameter = 1.0) -> Floats:
    """d ln R / d ln S. On the hockey stick's corner, it is the plateau's."""
    match model:
        case "ricker":
            return 1 - beta * spawners
        case "beverton_holt":
            return 1 / (1 + beta * spawners)
        case "hockey_stick":
            return np.where(spawners < beta, 1.0, 0.0)
        case "shepherd":
            return 1 - gamma + gamma / (1 + (beta * spawners) ** gamma)
        case "cushing":
            return beta + np.zeros_like(spawners)
        case "constant":
            return np.zeros(np.broadcast_shapes(spawners.shape, np.shape(beta)))


def unregulated(model: Model, beta: Parameter) -> Bools:
    """Whether no density dependence limits a stock under the curve."""
    return np.asarray(beta >= 1 if model == "cushing" else (beta == 0) & (model != "constant"))


def equilibrium_spawners(
    model: Model, spr: Floats, alpha: Parameter, beta: Parameter, gamma: Parameter = 1.0
) -> Floats:
    """The spawners S at which S = spr × R(S).

    It is 0 where the stock cannot replace itself, and ∞ where nothing stops its growth. A Cushing curve with
    β > 1 has only a threshold between those two fates, and gives NaN.
    """
    replacement = alpha * spr
    surplus = np.maximum(replacement - 1, 0)
    match model:
        case "ricker":
            return np.where(surplus > 0, np.log1p(surplus) / beta, 0)
        case "beverton_holt":
            return np.where(surplus > 0, surplus / beta, 0)
        case "hockey_stick":
            return np.where(replacement >= 1, replacement * beta, 0)
        case "shepherd":
            return np.where(surplus > 0, surplus ** (1 / gamma) / beta, 0)
        case "cushing":
            return np.where(beta <= 1, replacement ** np.divide(1, 1 - beta), np.nan)
        case "constant":
            return replacement
