"""The service's settings, read from `FISHSTOCK_*` environment variables."""

from pydantic_settings import BaseSettings, SettingsConfigDict

from fishstock.api.limits import Limits


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix="FISHSTOCK_", frozen=True, use_attribute_docstrings=True)
