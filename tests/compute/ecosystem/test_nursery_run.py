import numpy as np
import pytest

from fishstock.compute.ecosystem.nursery import EATEN, POPULATIONS
from fishstock.compute.ecosystem.nursery_run import outcome, simulate
from fishstock.compute.errors import InputError
from tests.compute.ecosystem.bays import bay, random_fields, reference_run

RELEASED, WILD, COMPETITORS = map(POPULATIONS.index, ("released", "wild", "competitors"))
CONSTANT_LOSS = {f"wild_gain_per_{prey}": 0 for prey in ("copepod", "gammarid", "mysid")}
CONSTANT_PREDATORS = {"predator_loss_rate": 0, "predator_gain_per_wild": 0, "predator_gain_per_competitor": 0}


@pytest.mark.parametrize("seed", range(6))
def test_a_run_agrees_with_another_integrator_and_its_events(seed):
    nursery = bay(4e5 * (seed + 1), **random_fields(seed))
    season = simulate(nursery)
    numbers, depletions = reference_run(nursery)
    assert (np.abs(season.numbers - numbers) <= 1e-5 * numbers.max(axis=1, keepdims=True)).all()
    assert [item.population for item in season.depletions] == [EATEN[index] for index, _ in depletions]
    assert [item.day for item in season.depletions] == pytest.approx([day for _, day in depletions], abs=1e-3)


def test_the_day_of_depletion_matches_the_closed_form():
    (depletion,) = simulate(bay(1e4, **CONSTANT_LOSS, **CONSTANT_PREDATORS)).depletions
    assert depletion.population == "wild"
    assert depletion.day == pytest.approx(np.log1p(0.02 * 1e4 / 300) / 0.02, abs=1e-5)


def test_a_depleted_population_stays_at_zero():
    season = simulate(bay(2.4e6))
    assert season.depletions[0].population == "copepods"
    assert season.numbers[0, 46] > 0
    assert (season.numbers[0, 47:] == 0).all()


def test_a_population_that_dwindles_uneaten_is_not_depleted():
    season = simulate(bay(1e6, competitor_loss_rate=3, competitors_eaten_per_predator=0))
    assert season.depletions == []
    assert 0 < season.numbers[COMPETITORS, -1] < 1e-50


def test_an_absent_population_is_not_depleted():
    season = simulate(bay(0, initial_competitors=0))
    assert season.depletions == []
    assert not season.numbers[[RELEASED, WILD, COMPETITORS]].any()


@pytest.mark.parametrize("day", [0, 41, 120])
def test_released_fish_appear_on_their_day(day):
    released = simulate(bay(1e6, release={"day": day, "number": 2e5})).numbers[RELEASED]
    assert not released[:day].any()
    assert released[day] == 2e5


@pytest.mark.parametrize("day", [1e-300, 41 - 1e-14, 41 + 1e-14])
def test_a_release_next_to_a_whole_day_is_like_one_on_it(day):
    near, on = (simulate(bay(1e6, release={"day": when, "number": 2e5})) for when in (day, round(day)))
    assert near.numbers[:, 42:] == pytest.approx(on.numbers[:, 42:], rel=1e-5)


def test_margins_are_negative_for_just_the_depleted():
    nursery = bay(2.4e6)
    short = {EATEN[index] for index in np.flatnonzero(outcome(nursery, 1e-7).margins <= 0)}
    assert short == {item.population for item in simulate(nursery).depletions}


def test_a_stiff_prey_is_followed():
    assert simulate(bay(1e6, copepod_growth_rate=1e6)).numbers[0, 1:] == pytest.approx(440e8, rel=1e-5)


def test_a_blow_up_names_its_day_and_population():
    nursery = bay(1e6, wild_eaten_per_predator=0, wild_loss_rate=0, predator_gain_per_wild=1e-4)
    with pytest.raises(InputError, match=r"On day 6\.\d+, `predators`") as caught:
        simulate(nursery)
    assert caught.value.code == "blow_up"


def test_a_system_too_stiff_names_its_day_and_population():
    with pytest.raises(InputError, match=r"On day .*, `copepods`") as caught:
        simulate(bay(1e6, copepod_growth_rate=1e20))
    assert caught.value.code == "too_stiff"
