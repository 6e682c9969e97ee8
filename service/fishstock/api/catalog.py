"""Every topic and operation of the service."""

from fishstock.api.routes import (
    advice,
    assessment,
    batch,
    charts,
    ecosystem,
    food_web,
    matrix,
    recruitment,
    reference_points,
    report,
    stability,
    tables,
)

TOPICS = [
    recruitment.topic,
    reference_points.topic,
    assessment.topic,
    advice.topic,
    ecosystem.topic,
    food_web.topic,
    matrix.topic,
    stability.topic,
    tables.topic,
    charts.topic,
    report.topic,
]
TOPICS.append(batch.topic_for(TOPICS))
OPERATIONS = {operation.path: operation for topic in TOPICS for operation in topic.operations}
