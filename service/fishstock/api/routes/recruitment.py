"""Fit and compare stock-recruitment curves."""

from fishstock.api.operation import Topic

topic = Topic("recruitment", "Fit and compare stock-recruitment curves.")
