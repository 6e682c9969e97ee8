"""The nursery ecosystem and populations under a varying capacity."""

from fishstock.api.operation import Topic

topic = Topic("ecosystem", "The nursery ecosystem and populations under a varying capacity.")
