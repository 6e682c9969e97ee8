"""Cohort analysis, projections and stochastic MSY."""

import numpy as np

from fishstock.api import simulated, vpa
from fishstock.api.convert import notices
from fishstock.api.examples import advice as examples
from fishstock.api.operation import Topic
from fishstock.compute.advice.management import ControlRule, Management
from fishstock.compute.advice.projection import highest_f, project
from fishstock.compute.advice.stochastic_msy import stochastic_msy
from fishstock.compute.ordered import chances_above
from fishstock_schemas.advice import (
    ProjectionAdvice,
    ProjectionRequest,
    ProjectionResult,
    ProjectionThreshold,
    ProjectionTrajectories,
    StochasticMsyRequest,
    StochasticMsyResult,
    StochasticYieldCurve,
)
from fishstock_schemas.vpa import VpaRequest, VpaResult

topic = Topic("advice", "Cohort analysis, projections and stochastic MSY.")


@topic.post("/v1/vpa", operation_id="vpa", demand=vpa.demand, examples=examples.VPA)
def cohort_analysis(request: VpaRequest) -> VpaResult:
    """Estimate numbers and F from catch at age.

    Works each cohort back from the last year, by Pope's or Baranov's equation, with or without a plus group.
    The result's `series`, `biology`, `fishing` and `start` go into the later routes as they are.
    """
    return vpa.answer(request)


@topic.post(
    "/v1/projections",
    operation_id="project",
    demand=simulated.projection_demand,
    examples=examples.PROJECTIONS,
)
def projections(request: ProjectionRequest) -> ProjectionResult:
    """Project a stock, and advise a catch.

    Simulates the stock under a constant F, a control rule or a fixed catch, with random recruitment. Gives
    quantiles by year, the chance of spawners above each threshold, and the catch of the first managed year.
    """
    stock = simulated.stock_of(request, request.innovations)
    rule, thresholds = request.control_rule, request.thresholds or []
    management = Management(
        f=highest_f(stock.biology) if request.f is None else request.f,
        rule=ControlRule(rule.limit, rule.ban, rule.scale) if rule else None,
        fixed_catch=request.fixed_catch,
    )
    projection = project(stock, management, request.first_year)
    paths, advice, shortfall = projection.paths, projection.advice, projection.shortfall_probability
    spawners = np.sort(paths.spawners)
    return ProjectionResult(
        year=list(range(request.first_year, request.first_year + request.years + 1)),
        advice=ProjectionAdvice(
            year=advice.year,
            catch_weight=advice.mean_catch,
            median_catch_weight=advice.median_catch,
            f=advice.f,
            f_bar=stock.biology.f_bar(advice.f),
        )
        if advice
        else None,
        spawners=simulated.fan(spawners, request.quantiles),
        recruits=simulated.fan(np.sort(paths.recruits), request.quantiles),
        catch_weight=simulated.fan(np.sort(paths.landings), request.quantiles),
        f=simulated.fan(np.sort(paths.f), request.quantiles),
        thresholds=[
            ProjectionThreshold(threshold=threshold, probability=chances)
            for threshold, chances in zip(
                thresholds, chances_above(spawners, thresholds).tolist(), strict=True
            )
        ],
        shortfall_probability=None if shortfall is None else shortfall.tolist(),
        trajectories=ProjectionTrajectories(
            spawners=paths.spawners.T.tolist(),
            recruits=paths.recruits.T.tolist(),
            catch_weight=paths.landings.T.tolist(),
            f=paths.f.T.tolist(),
        )
        if request.keep_trajectories
        else None,
        seed=stock.noise.seed,
        warnings=notices(simulated.missing_sigma(request, stock) + projection.cautions),
    )


@topic.post(
    "/v1/reference-points/stochastic-msy",
    operation_id="stochasticMsy",
    demand=simulated.stochastic_msy_demand,
    examples=examples.STOCHASTIC_MSY,
)
def stochastic_reference_points(request: StochasticMsyRequest) -> StochasticMsyResult:
    """Find MSY under random recruitment.

    Tries each f on the same random numbers, and reads the reference points off the long-term yield. The
    defaults follow Japan's convention. For that of ICES, take the `median` of the last 50 of 200 years, with
    `advice_error`, a `b_lim` and no `bias_correction`.
    """
    stock = simulated.stock_of(request)
    found = stochastic_msy(stock, request.statistic, request.average_last_years, request.b_lim)
    trials = [trial for _, trial in found.curve]
    return StochasticMsyResult(
        **{name: simulated.stochastic_point(point, stock.biology) for name, point in found.points.items()},
        yield_curve=StochasticYieldCurve(
            f=[f for f, _ in found.curve],
            spawners=[trial.spawners.value for trial in trials],
            recruits=[trial.recruits for trial in trials],
            equilibrium_yield=[trial.landings.value for trial in trials],
            probability_below_b_lim=[trial.risk for trial in trials if trial.risk is not None] or None,
        ),
        seed=stock.noise.seed,
        warnings=notices(simulated.missing_sigma(request, stock) + found.cautions),
    )
