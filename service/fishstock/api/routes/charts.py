"""Results as SVG charts."""

from fishstock.api.operation import Topic

topic = Topic("charts", "Results as SVG charts.")
