"""Age- and stage-structured matrix models."""

from fishstock.api.operation import Topic

topic = Topic("matrix", "Age- and stage-structured matrix models.")
