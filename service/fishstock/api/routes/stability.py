"""Routh–Hurwitz stability."""

from fishstock.api.operation import Topic

topic = Topic("stability", "Routh–Hurwitz stability.")
