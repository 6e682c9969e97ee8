"""A stateless REST service for fish stock assessment.

The HTTP routes, the command line and the settings are the public interface. These modules are internal.
"""

__version__ = "0.1.0"
