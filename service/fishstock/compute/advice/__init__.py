"""Cohort analysis, projections and stochastic MSY."""
