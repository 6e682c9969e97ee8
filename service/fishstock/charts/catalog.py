"""The chart of each kind of result."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fishstock.charts import (
    ecosystem,
    food_web,
    populations,
    projections,
    recruitment,
    reference_points,
    status,
)
from fishstock.charts.picture import Picture
from fishstock.charts.svg import to_svg
from fishstock.charts.words import Words
from fishstock_schemas import charts
from fishstock_schemas.common import Result

PICTURES: dict[type[charts.ChartRequest], Callable[[Any, Any, Words], Picture]] = {
    charts.FitChartRequest: recruitment.fit,
    charts.CompareChartRequest: recruitment.compare,
    charts.RegimesChartRequest: recruitment.regimes,
    charts.PerRecruitChartRequest: reference_points.per_recruit,
    charts.FmsyChartRequest: reference_points.fmsy,
    charts.FmedChartRequest: reference_points.fmed,
    charts.StochasticMsyChartRequest: reference_points.stochastic_msy,
    charts.AssessmentChartRequest: status.assessment,
    charts.ProjectionChartRequest: projections.projection,
    charts.NurseryChartRequest: ecosystem.nursery,
    charts.ForcedLogisticChartRequest: ecosystem.forced_logistic,
    charts.ForcedSweepChartRequest: ecosystem.sweep,
    charts.ReplacementChartRequest: ecosystem.replacement,
    charts.FoodWebSimulationChartRequest: food_web.simulation,
    charts.FoodWebStabilityChartRequest: food_web.stability,
    charts.BiwaChartRequest: populations.matrix_projection,
    charts.CombinedChartRequest: populations.matrix_projection,
}


def chart_svg(request: charts.ChartRequest, result: Result) -> str:
    """The chart of a result. Its warnings are named at the foot, and given in full as the description."""
    say = Words(request.chart or charts.ChartOptions())
    picture = PICTURES[type(request)](request, result, say)
    if result.warnings:
        codes = ", ".join(dict.fromkeys(warning.code for warning in result.warnings))
        picture = replace(
            picture, notes=[*picture.notes, say("Warnings in the result: {codes}.", codes=codes)]
        )
    return to_svg(picture, say, " ".join(warning.message for warning in result.warnings))
