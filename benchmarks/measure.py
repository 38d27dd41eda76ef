"""Time and peak memory of one call, in a process of its own. Needs Linux or macOS."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from .cases import Call

_SECONDS, _LEAST_RUNS, _LONG = 1.5, 3, 5.0


class Measurement(NamedTuple):
    seconds: float
    megabytes: float


def _here(build: Callable[[], Call]) -> Measurement:
    call = build()
    times: list[float] = []
    while sum(times) < _SECONDS or (len(times) < _LEAST_RUNS and times[0] < _LONG):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Measurement(statistics.median(times), peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def measure(build: Callable[[], Call]) -> Measurement:
    """The median of repeated calls, which share nothing: the library keeps no result between them."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_here, build).result()
