"""One curve for each run of years, each with its own parameters and σ."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fishstock.compute.errors import InputError
from fishstock.compute.recruitment.fit import Fit, Likelihood, Options, fit_curve
from fishstock.compute.recruitment.series import Pairs


@dataclass(frozen=True, slots=True)
class Regimes:
    starts: list[int]
    fits: list[Fit]
    likelihood: Likelihood


def fit_regimes(pairs: Pairs, starts: Sequence[int], options: Options, *, searched: bool = False) -> Regimes:
    """Split the pairs by the recruits' year at the rising `starts`. A searched year counts as a parameter."""
    fits = []
    for first, end in pairwise([-np.inf, *starts, np.inf]):
        try:
            fits.append(fit_curve(pairs.where((pairs.time >= first) & (pairs.time < end)), options))
        except InputError as refusal:
            if not starts:
                raise
            which = f"from {first}" if fits else f"before {end}"
            detail = f"The regime {which} cannot be fitted: move or remove its boundary. {refusal.detail}"
            raise InputError(refusal.code, detail, ("regime_starts",)) from None
    parts = [fit.likelihood for fit in fits]
    likelihood = Likelihood(
        value=sum(part.value for part in parts),
        parameters=sum(part.parameters for part in parts) + searched,
        n=len(pairs),
        exact=any(part.exact for part in parts),
    )
    return Regimes(list(starts), fits, likelihood)


def single_changes(pairs: Pairs, options: Options, least_pairs: int) -> list[Regimes]:
    """Every split into two regimes of at least `least_pairs` that can be fitted, in order of year."""
    least_pairs = max(least_pairs, options.least_pairs)
    splits = []
    for year in pairs.time[least_pairs : max(len(pairs) - least_pairs + 1, 0)].tolist():
        try:
            splits.append(fit_regimes(pairs, [year], options, searched=True))
        except InputError:
            continue
    if not splits:
        raise InputError(
            "too_few_pairs",
            f"No year splits the {len(pairs)} pairs into two regimes of at least {least_pairs} that can each "
            "be fitted. Lower `min_regime_years`, or add years.",
            ("min_regime_years",),
        )
    return splits
