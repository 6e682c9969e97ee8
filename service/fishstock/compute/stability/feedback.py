"""The gains U > 0 at which a polynomial p(s) + U q(s) is stable, where q has the lower degree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishstock.compute.stability.polynomials import (
    evaluate,
    over_common_denominator,
    primitive,
    split_common_factor,
)
from fishstock.compute.stability.roots import roots
from fishstock.compute.stability.routh import Verdict, routh_test

# A root whose real part is a smaller fraction of its modulus is left to the Routh table.
_NEAR_AXIS = 1e-10


@dataclass(frozen=True, slots=True)
class Feedback:
    """p and q, padded to one length, highest power first. p(0) is zero and q(0) is not."""

    p: Sequence[Fraction]
    q: Sequence[Fraction]

    def polynomial(self, gain: Fraction) -> list[Fraction]:
        return [fixed + gain * varied for fixed, varied in zip(self.p, self.q, strict=True)]

    def judge(self, gain: Fraction) -> tuple[Verdict, float]:
        """The verdict and the largest real part of a root. Roots cost less than a large table."""
        polynomial = self.polynomial(gain)
        found = roots(polynomial)
        largest = max(z.real for z in found)
        if any(z.real > _NEAR_AXIS * abs(z) for z in found):
            return "unstable", largest
        if all(z.real < -_NEAR_AXIS * abs(z) for z in found):
            return "stable", largest
        return routh_test(polynomial).verdict, largest

    def stable_gains(self) -> list[tuple[float, float]]:
        """The open ranges of stable gains, in rising order. The last may end at infinity.

        Stability changes only where a root meets the imaginary axis, so one trial settles each range.
        """
        crossings = self._crossings()
        if crossings is None:
            return []
        ranges = pairwise([0.0, *crossings, math.inf])
        return [(low, high) for low, high in ranges if self.judge(_between(low, high))[0] == "stable"]

    def _crossings(self) -> list[float] | None:
        """The gains that put a root at iω, for ω > 0. None if the roots stay symmetric about the axis.

        With p(iω) = a + iωb and q(iω) = c + iωd, all polynomials in x = ω², U = −p/q is real where
        ad − bc = 0, and is then −(ac + xbd) / (c² + xd²).
        """
        integers, _ = over_common_denominator([*self.p, *self.q])
        (a, b), (c, d) = _on_axis(integers[: len(self.p)]), _on_axis(integers[len(self.p) :])
        condition = primitive(np.polysub(np.convolve(a, d), np.convolve(b, c)).tolist())
        if not condition:
            return None
        # Where p or q vanishes on the axis, the gain is zero or infinite.
        for real, imaginary in ((a, b), (c, d)):
            shared = split_common_factor(condition, real.tolist())[0]
            shared = split_common_factor(shared, imaginary.tolist())[0]
            while len(shared) > 1:
                shared, condition = split_common_factor(condition, shared)
        gains = set()
        for x in {Fraction(z.real) for z in roots(condition) if z.imag == 0 and z.real > 0}:
            at_a, at_b, at_c, at_d = (evaluate(part.tolist(), x) for part in (a, b, c, d))
            gain = -(at_a * at_c + x * at_b * at_d) / (at_c**2 + x * at_d**2)
            if gain > 0:
                gains.add(float(gain))
        return sorted(gains)


def _on_axis(polynomial: list[int]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The polynomials a and b in ω² for which the value at iω is a + iωb."""
    rising = np.array([(-1) ** (power // 2) * value for power, value in enumerate(polynomial[::-1])], object)
    return rising[0::2][::-1], rising[1::2][::-1]


def _between(low: float, high: float) -> Fraction:
    """A gain well inside a range, on a logarithmic scale."""
    if high == math.inf:
        return 2 * Fraction(low) or Fraction(1)
    return Fraction(math.sqrt(low) * math.sqrt(high) or high / 2)
