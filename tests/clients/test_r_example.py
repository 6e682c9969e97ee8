import subprocess

import pytest

from tests.live import ROOT
from tests.programs import require


def test_the_r_example_fits_passes_the_curve_on_and_reads_an_error(server, post):
    script = ROOT / "examples" / "clients" / "fit.R"
    done = subprocess.run([require("Rscript"), script, server], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    alpha, spawners, error = done.stdout.splitlines()

    series = {
        "spawners": [12, 18, 25, 33, 41, 52, 60, 74, 85, 97],
        "recruits": [21, 33, 35, 48, 44, 55, 47, 52, 41, 43],
    }
    curve = post("/v1/recruitment/fit", {"series": series, "model": "ricker"})["curve"]
    points = post("/v1/reference-points/escapement", {"curve": curve})
    assert float(alpha.split("=")[1]) == pytest.approx(curve["alpha"], rel=1e-5)
    assert float(spawners.split("=")[1]) == pytest.approx(points["spawners_msy"], rel=1e-3)
    assert error.startswith("invalid_request: `model`")
    assert "Warning" in done.stderr, "the row with NA is left out with a warning"
