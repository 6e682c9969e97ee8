"""A fished food web under feedback control."""

from fishstock.api.operation import Topic

topic = Topic("food-web", "A fished food web under feedback control.")
