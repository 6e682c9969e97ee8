"""How f is set in a managed year."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishstock.compute.arrays import Floats
from fishstock.compute.numerics import find_roots

# What each simulation's spawners or landings would be this year, as a function of its f.
Response = Callable[[Floats], Floats]

_RTOL = 1e-10


@dataclass(frozen=True, slots=True)
class ControlRule:
    limit: float
    ban: float = 0.0
    scale: float = 1.0

    def multiplier(self, spawners: Floats) -> Floats:
        return self.scale * np.clip((spawners - self.ban) / (self.limit - self.ban), 0, 1)


@dataclass(frozen=True, slots=True)
class Management:
    """Fish at `f`, cut by the rule, and stop once `fixed_catch` is landed."""

    f: float
    rule: ControlRule | None = None
    fixed_catch: float | None = None

    def intended_f(self, spawners: Response, landings: Response, *, fished_before_spawning: bool) -> Floats:
        """f for each simulation, or one f for them all."""
        f = np.array([self.f])
        if self.rule and fished_before_spawning:
            f = _consistent_f(self.f, self.rule, spawners)
        elif self.rule:
            f = self.f * self.rule.multiplier(spawners(f))
        return f if self.fixed_catch is None else _f_for_catch(self.fixed_catch, f, landings)


def _consistent_f(full_f: float, rule: ControlRule, spawners: Response) -> Floats:
    """The f that the rule sets from the spawners which that same f leaves."""

    def excess(f: Floats) -> Floats:
        return f - full_f * rule.multiplier(spawners(f))

    zero, most = np.zeros(1), np.array([full_f * rule.scale])
    return _root(excess, most, excess(zero))


def _f_for_catch(catch: float, most: Floats, landings: Response) -> Floats:
    return _root(lambda f: landings(f) - catch, most, np.array([-catch]))


def _root(excess: Response, most: Floats, at_zero: Floats) -> Floats:
    """The f at which `excess` rises through zero, or `most` where it has not by then."""
    at_most = np.maximum(excess(most), 0)
    zero = np.zeros_like(at_most)
    return find_roots(excess, zero, zero + most, zero + at_zero, at_most, rtol=_RTOL)
