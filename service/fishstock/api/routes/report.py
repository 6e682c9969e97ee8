"""The assessment as a document."""

from fishstock.api.operation import Topic

topic = Topic("report", "The assessment as a document.")
