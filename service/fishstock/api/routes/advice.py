"""Cohort analysis, projections and stochastic MSY."""

from fishstock.api.operation import Topic

topic = Topic("advice", "Cohort analysis, projections and stochastic MSY.")
