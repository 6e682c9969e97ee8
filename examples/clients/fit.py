"""Fit a curve to invented data, then read an error. Usage: python fit.py [URL] [API_KEY]"""

import sys

from fishstock_client import Client
from fishstock_client.api.recruitment import fit_recruitment
from fishstock_client.models import FitRequest, FitRequestModel, Problem, Series

url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000"
client = Client(url, headers={"X-API-Key": sys.argv[2]} if len(sys.argv) > 2 else {})

series = Series(
    spawners=[12, 18, 25, 33, 41, 52, 60, 74, 85, 97],
    recruits=[21, 33, 35, 48, 44, 55, 47, 52, 41, 43],
)
fit = fit_recruitment.sync(client=client, body=FitRequest(series=series, model=FitRequestModel.RICKER))
if isinstance(fit, Problem):
    sys.exit(fit.detail)
print(f"alpha = {fit.curve.alpha:.6g}")

series.recruits = [21]
refused = fit_recruitment.sync(client=client, body=FitRequest(series=series, model=FitRequestModel.RICKER))
print(f"{refused.code}: {refused.detail}")
