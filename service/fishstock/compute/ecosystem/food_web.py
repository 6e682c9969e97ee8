"""A food web whose fishing effort follows one species (Takashina, Yamashita and Matsuda, eq. 2.1).

dN_i/dt = (r_i + Σ_j a_ij N_j − e [i is harvested]) N_i
de/dt = U (N_monitored − C), with e held at or above 0
"""

from dataclasses import dataclass

from fishstock.compute.arrays import Floats


@dataclass(frozen=True, slots=True)
class Web:
    """`growth_rates` of shape (species,) and `interactions` (species, species)."""

    growth_rates: Floats
    interactions: Floats
    harvested: int
    monitored: int
    target: float
