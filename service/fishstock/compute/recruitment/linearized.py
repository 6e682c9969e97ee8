"""Beverton–Holt by the regression of 1/R on 1/S: 1/R = β/α + (1/α)(1/S)."""

import numpy as np

from fishstock.compute.recruitment.estimate import Estimates
from fishstock.compute.recruitment.sample import Sample
from fishstock.compute.recruitment.spaces import Limit


def reciprocal_regression(sample: Sample) -> Estimates:
    """The weighted least-squares line, with neither its slope nor its intercept below zero.

    Residuals and loss are those of ln R about the resulting curve, so that they compare with other fits.
    """
    x, y = 1 / sample.spawners, np.exp(-sample.observed)
    weights = sample.precision * (np.ones_like(y) if sample.counts is None else sample.counts)
    share = weights / weights.sum(axis=1, keepdims=True)
    mean_x, mean_y = share @ x, np.vecdot(share, y)
    centred = x - mean_x[:, None]
    spread = np.vecdot(share, centred * centred)
    slope = np.vecdot(share * centred, y) / spread
    intercept = mean_y - slope * mean_x
    proportional = (intercept <= 0) | (spread <= 1e-20 * mean_x**2)
    constant = (slope <= 0) & ~proportional
    slope = np.select([proportional, constant], [(share * y) @ x / (share @ (x * x)), 0], slope)
    intercept = np.select([proportional, constant], [0, mean_y], intercept)
    residuals = sample.observed + np.log(intercept[:, None] + slope[:, None] * x)
    return Estimates(
        limit=proportional * Limit.NO_DENSITY_DEPENDENCE + constant * Limit.CONSTANT_RECRUITMENT,
        alpha=sample.recruit_unit / np.where(constant, intercept, slope * sample.spawner_unit),
        beta=np.where(constant, 0, intercept / slope / sample.spawner_unit),
        gamma=np.ones(len(y)),
        rho=np.zeros(len(y)),
        residuals=residuals,
        loss=np.vecdot(weights, residuals * residuals),
    )
