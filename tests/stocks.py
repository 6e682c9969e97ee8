"""Invented series, and the curves and likelihoods written out afresh to check the service against."""

import numpy as np

SHAPES = {
    "ricker": lambda s, beta, gamma: s * np.exp(-beta * s),
    "beverton_holt": lambda s, beta, gamma: s / (1 + beta * s),
    "hockey_stick": lambda s, beta, gamma: np.minimum(s, beta),
    "shepherd": lambda s, beta, gamma: s / (1 + (beta * s) ** gamma),
    "cushing": lambda s, beta, gamma: s**beta,
    "constant": lambda s, beta, gamma: np.ones_like(s),
}
TRUTHS = {
    "ricker": {"model": "ricker", "alpha": 4.0, "beta": 0.012},
    "beverton_holt": {"model": "beverton_holt", "alpha": 5.0, "beta": 0.03},
    "hockey_stick": {"model": "hockey_stick", "alpha": 3.0, "beta": 60.0},
    "shepherd": {"model": "shepherd", "alpha": 4.0, "beta": 0.015, "gamma": 2.0},
    "cushing": {"model": "cushing", "alpha": 12.0, "beta": 0.5},
    "constant": {"model": "constant", "alpha": 150.0},
}


def predicted(curve, spawners):
    shape = SHAPES[curve["model"]]
    return curve["alpha"] * shape(np.asarray(spawners, dtype=float), curve.get("beta"), curve.get("gamma"))


def simulated(model, n=40, sigma=0.25, rho=0.0, seed=0, laplace=False):
    rng = np.random.default_rng(seed)
    spawners = np.exp(rng.uniform(np.log(8), np.log(250), n))
    deviations = (rng.laplace if laplace else rng.normal)(0, sigma, n)
    deviations[0] /= np.sqrt(1 - rho**2)
    for i in range(1, n):
        deviations[i] += rho * deviations[i - 1]
    recruits = predicted(TRUTHS[model], spawners) * np.exp(deviations)
    return {"year": list(range(1980, 1980 + n)), "spawners": spawners.tolist(), "recruits": recruits.tolist()}


def log_likelihood(curve, series, error="lognormal"):
    """With σ at its best. AR(1) errors go through their full covariance matrix."""
    fitted, recruits = predicted(curve, series["spawners"]), np.array(series["recruits"])
    residuals = recruits - fitted if error == "normal" else np.log(recruits / fitted)
    n = len(residuals)
    if error == "log_laplace":
        return -n * (np.log(2 * np.abs(residuals).mean()) + 1)
    if not curve.get("rho"):
        return -n / 2 * (np.log(2 * np.pi * (residuals**2).mean()) + 1)
    year = np.array(series["year"])
    correlation = curve["rho"] ** np.abs(year[:, None] - year)
    variance = residuals @ np.linalg.solve(correlation, residuals) / n
    return -n / 2 * (np.log(2 * np.pi * variance) + 1) - np.linalg.slogdet(correlation)[1] / 2


def rows(series, chosen):
    return {name: [values[i] for i in chosen] for name, values in series.items()}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}
