"""From a series and a biology to reference points and stock status."""

from fishstock.api.operation import Topic

topic = Topic("assessment", "From a series and a biology to reference points and stock status.")
