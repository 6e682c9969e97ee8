"""Per-recruit and equilibrium reference points."""

from fishstock.api.operation import Topic

topic = Topic("reference-points", "Per-recruit and equilibrium reference points.")
