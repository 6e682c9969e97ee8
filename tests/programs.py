"""Outside programs that some tests need."""

import os
import shutil

import pytest


def require(name):
    """The path of a program. Where it is absent the test skips, except in CI, which must run everything."""
    # Debian keeps servers in /usr/sbin, which is not on an ordinary user's PATH.
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if path is None:
        if os.environ.get("CI"):
            pytest.fail(f"{name} is not installed, and CI needs it")
        pytest.skip(f"{name} is not installed")
    return path
