"""The nursery ecosystem and populations under a varying capacity."""

from fishstock.api.operation import Topic
from fishstock.api.routes import forcing, nursery

topic = Topic(
    "ecosystem",
    "The nursery ecosystem and populations under a varying capacity.",
    [*nursery.topic.operations, *forcing.topic.operations],
)
