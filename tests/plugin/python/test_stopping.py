"""Ctrl-C, `cancelled` and the GIL, on searches that would run for minutes."""

import os
import signal
import threading
import time

import numpy as np
import pytest

import rootbox

TIME_LIMIT = 30
# The promise is 0.1 s. This leaves room for a busy machine, and is far below the time limit.
PROMPT = 2


def endless_system(**options):
    domains = {"x": (1e-12, 1)}
    return rootbox.solve("sin(1/x) = 0", domains, tolerance=1e-30, time_limit=TIME_LIMIT, **options)


def endless_batch(**options):
    waves = rootbox.Geometry.surface("u, v, sin(u) * sin(v)", (0, 20), (0, 20))
    points = np.random.default_rng(1).uniform(0, 20, (2_000_000, 3))
    return lambda: rootbox.project(points, waves, time_limit=TIME_LIMIT, **options)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("is_batch", [False, True])
def test_ctrl_c_from_a_python_thread_stops_a_search(is_batch, threads):
    search = endless_batch(threads=threads) if is_batch else lambda: endless_system(threads=threads)
    # The timer can fire only if the search has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        search()
    assert time.monotonic() - start < PROMPT


@pytest.mark.parametrize("threads", [1, 2])
def test_cancelling_returns_what_was_found(threads):
    answers = iter([False, False, True])
    result = endless_system(cancelled=lambda: next(answers), threads=threads)
    assert not result.complete
    assert result.pending
    assert result.stats.seconds < PROMPT


def test_an_exception_of_cancelled_comes_out():
    answers = iter([1, 0])
    with pytest.raises(ZeroDivisionError):
        endless_system(cancelled=lambda: 1 / next(answers) < 0)
