"""Timing for the benchmarks. Rivals take turns within one run, so their ratio holds on a busy machine."""

import os
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def best_times(*calls, rounds=7, seconds=0.1):
    """The least seconds per call of each function, over rounds of about `seconds` each."""
    repeats = []
    for call in calls:
        call()
        start = time.perf_counter()
        call()
        repeats.append(max(1, int(seconds / (time.perf_counter() - start))))
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, (call, count) in enumerate(zip(calls, repeats, strict=True)):
            start = time.perf_counter()
            for _ in range(count):
                call()
            best[index] = min(best[index], (time.perf_counter() - start) / count)
    return best


def report(name, ratio, *, at_least=None, at_most=None, note=""):
    """Print one ratio beside its target."""
    if at_least is not None:
        target = f"target at least {at_least:.3g}: {'met' if ratio >= at_least else 'MISSED'}"
    elif at_most is not None:
        target = f"target at most {at_most:.3g}: {'met' if ratio <= at_most else 'MISSED'}"
    else:
        target = "no target"
    print(f"{name}: {ratio:.3g} ({target}) {note}".rstrip(), flush=True)
