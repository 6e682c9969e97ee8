import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fishstock.compute.ecosystem.forcing import Wave, collapse_generations, iterate, peaks
from fishstock.compute.ecosystem.forcing_lag import lags, linear_abundance
from fishstock.compute.errors import InputError

WAVE = Wave(3, 2, 15)


def run(growth_rates, initial, capacity, survival=None):
    survival = None if survival is None else np.array(survival)
    return iterate(np.array([growth_rates]), np.array([initial]), np.array(capacity), survival)[:, 0]


def lag(growth_rate, wave=WAVE):
    return lags(np.array([growth_rate]), wave, [True])[0]


def test_a_constant_capacity_leads_to_k():
    assert run([0.5], [0.1], [3.0] * 100)[-1] == pytest.approx([0.5 * 3 / 1.5])


def test_a_step_follows_the_equations_with_survival_on_the_first_species():
    following = run([1.2, 0.7], [1.0, 0.5], [4.0], [0.8])[1]
    assert following == pytest.approx([2.2 * 0.8 * (3.5 - 0.8) / 3.5, 1.7 * 0.5 * (3 - 0.5) / 3])


def test_a_species_with_negative_room_collapses_for_good():
    abundance = run([1.0, 1.0], [0.5, 5.0], [4.0] * 3)
    assert not abundance[1:].any()
    assert collapse_generations(abundance) == [1, 1]


def test_an_absent_species_has_not_collapsed():
    assert collapse_generations(run([1.0, 1.0], [0.0, 1.0], [4.0] * 3)) == [None, None]


def test_a_blow_up_names_its_generation_and_species():
    with pytest.raises(InputError, match="generation 1, species 1"):
        run([1.0, 1e308], [1.0, 100.0], [1e4])


def test_a_flat_top_is_one_peak_and_rounding_is_none():
    assert peaks(np.array([1, 2, 2, 1, 3, 2, 2 + 1e-15, 2, 4])).tolist() == [1, 4]


def test_the_linear_abundance_solves_its_differential_equation():
    def slope(time, abundance):
        return -0.7 * (abundance - 0.7 / 1.7 * (3 + 2 * np.sin(WAVE.frequency * time)))

    exact = solve_ivp(slope, (0, 20), [0.2], t_eval=range(21), rtol=1e-10, atol=1e-12).y[0]
    assert linear_abundance(0.7, 0.2, WAVE, 20) == pytest.approx(exact, rel=1e-7)


def test_a_constant_series_gives_the_linear_abundance_of_a_flat_wave():
    flat = linear_abundance(0.7, 0.2, Wave(3, 0, 15), 20)
    assert linear_abundance(0.7, 0.2, np.full(20, 3.0), 20) == pytest.approx(flat)


def test_the_map_lags_more_than_the_linear_model():
    assert (lag(1.0).linear, lag(1.0).simulated) == pytest.approx((0.397, 0.467), abs=5e-4)


@pytest.mark.parametrize("period", [2.1, 3, 7.3, 15, 400])
@pytest.mark.parametrize("growth_rate", [0.02, 1.0, 1.9])
def test_under_weak_forcing_the_lag_is_that_of_the_linearised_map(growth_rate, period):
    wave = Wave(3e9, 3e3, period)
    exact = np.angle(np.exp(1j * wave.frequency) - 1 + growth_rate)
    assert lag(growth_rate, wave).simulated == pytest.approx(exact, abs=1e-5)


def test_the_lag_is_measured_just_below_chaos():
    assert 0.2 < lag(2.1).simulated < 0.22


@pytest.mark.parametrize(
    ("growth_rate", "wave", "words"),
    [
        (2.6, WAVE, "chaotic"),
        (0.0, WAVE, "no growth"),
        (1e-6, WAVE, "does not settle"),
        (1.0, Wave(3, 0, 15), "does not vary"),
        (1.0, Wave(3, 3, 15), "falls to zero"),
        (1.0, Wave(3, 2.9, 4), "collapses"),
        (1.0, Wave(3, 2, 2), "periods above 2"),
    ],
)
def test_a_lag_that_does_not_exist_has_a_reason(growth_rate, wave, words):
    found = lag(growth_rate, wave)
    assert found.simulated is None
    assert words in found.reason
