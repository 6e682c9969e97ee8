"""A stock's biology and fishery by age."""

from dataclasses import dataclass

from fishstock.compute.arrays import Floats
from fishstock.compute.mortality import CatchEquation


@dataclass(frozen=True, slots=True)
class Biology:
    """Arrays of shape (ages,), for consecutive ages from `first_age`. F at age is f × `selectivity`."""

    first_age: int
    natural_mortality: Floats
    maturity: Floats
    weight: Floats
    selectivity: Floats
    catch_weight: Floats
    landed_fraction: Floats
    m_before_spawning: Floats
    f_before_spawning: Floats
    plus_group: bool
    catch_equation: CatchEquation
    fbar_ages: slice

    @property
    def spawning_weight(self) -> Floats:
        """What one fish alive at spawning adds to the spawners."""
        return self.maturity * self.weight

    @property
    def landed_weight(self) -> Floats:
        """What one fish caught adds to the yield."""
        return self.landed_fraction * self.catch_weight

    def f_apical(self, f: float) -> float:
        """The highest F at age."""
        return f * float(self.selectivity.max())

    def f_bar(self, f: float) -> float:
        """The plain mean of F over `fbar_ages`."""
        chosen = self.selectivity[self.fbar_ages]
        return f * float(chosen.sum()) / len(chosen)
