"""Standard errors from the curve's linearisation at the optimum, as in nonlinear regression."""

import math

import numpy as np

from fishstock.compute.arrays import Floats
from fishstock.compute.recruitment.autocorrelation import Filter
from fishstock.compute.recruitment.curves import PARAMETERS, Curve, elasticity
from fishstock.compute.recruitment.sample import Sample


def standard_errors(
    curve: Curve, sample: Sample, residuals: Floats, *, beta_is_fixed: bool, joint: bool
) -> dict[str, float]:
    """The square roots of the diagonal of s²(JᵀJ)⁻¹, for the parameters that the data identify.

    s² is the sum of squares over n − p, or the square of the mean absolute residual under Laplace errors.
    Where the curve has a ρ, the errors allow for it. `beta_is_fixed` leaves a boundary's β and γ out.
    """
    names = PARAMETERS[curve.model][: 1 if beta_is_fixed else None]
    jacobian, units = _log_jacobian(curve, sample.given_spawners, len(names))
    if not sample.logarithmic:
        jacobian = np.nan_to_num(jacobian) * (sample.observed[0] - residuals)
    standardizer = sample.standardizer
    jacobian, residuals = jacobian * standardizer, residuals * standardizer
    freedom = sample.size - len(names)
    if sample.error == "log_laplace":
        variance = float(np.abs(residuals).sum() / freedom) ** 2
    else:
        variance = float(residuals @ residuals) / freedom
    if joint:
        ar1 = Filter.of(np.array(curve.rho), sample.time)
        jacobian, residuals = ar1.whiten(jacobian), ar1.whiten(residuals)
        variance = float(residuals @ residuals) / freedom
    if (inverse := _inverse(jacobian @ jacobian.T)) is None:
        return {}
    if curve.rho and not joint:
        # The curve was fitted as if the years were independent, so its covariance is a sandwich.
        correlation = curve.rho ** np.abs(sample.time[:, None] - sample.time)
        inverse = inverse @ jacobian @ correlation @ jacobian.T @ inverse
    spreads = zip(names, inverse.diagonal().tolist(), units, strict=False)
    errors = {name: unit * math.sqrt(variance * spread) for name, spread, unit in spreads if spread > 0}
    if curve.rho:
        errors["rho"] = math.sqrt((1 - curve.rho**2) / sample.size)
    return {name: error for name, error in errors.items() if math.isfinite(error)}


def _inverse(matrix: Floats) -> Floats | None:
    """None for a singular matrix. The usual 2 × 2 is written out, which is ten times as fast."""
    if len(matrix) == 2:
        (a, b), (_, d) = matrix.tolist()
        return np.array([[d, -b], [-b, a]]) / (a * d - b * b) if a * d > b * b else None
    try:
        return np.linalg.inv(matrix).astype(float)
    except np.linalg.LinAlgError:
        return None


def _log_jacobian(curve: Curve, spawners: Floats, count: int) -> tuple[Floats, tuple[float, ...]]:
    """The derivatives of ln R, (count, n), each with respect to its parameter over the unit returned."""
    jacobian = np.ones((count, len(spawners)))
    if count > 1 and curve.model == "cushing":
        jacobian[1] = np.log(spawners)
        return jacobian, (curve.alpha, 1.0)
    if count > 1:
        # These curves are S times a function of βS, or of S/β; the sign does not reach the diagonal.
        jacobian[1] = elasticity(curve.model, spawners, curve.beta, curve.gamma) - 1
    if count > 2:
        jacobian[2] = jacobian[1] * np.log(curve.beta * spawners)
    return jacobian, (curve.alpha, curve.beta, curve.gamma)
