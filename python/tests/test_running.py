import multiprocessing
import os
import signal
import threading

import pytest

import pyfcd

RULES = {"counts": ["blue", "orange"], "size": "population", "k": 5, "tolerance": 0.02}
# Only an interruption ends this.
ENDLESS = RULES | {"algorithm": "exhaustive", "time_limit": None}


@pytest.fixture
def start(town):
    return pyfcd.solve(town, **RULES, max_margin="30%")


def test_ctrl_c_from_another_thread_keeps_the_best_plan(town, start):
    running = threading.Event()

    def interrupt():
        running.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    # A process in the background of a shell starts with SIGINT ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.warns(pyfcd.InputWarning, match="interrupted"):
            result = pyfcd.solve(town, **ENDLESS, start=start, progress=lambda _: running.set())
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.margin <= start.margin
    assert pyfcd.check(town, result, **RULES).valid


def test_an_error_in_the_callback_ends_the_run(town, start):
    with pytest.raises(ZeroDivisionError):
        pyfcd.solve(town, **ENDLESS, start=start, progress=lambda _: 1 / 0)


def test_progress_is_in_the_results_units_and_on_the_callers_thread(strip):
    seen = []
    result = pyfcd.solve(
        strip,
        counts=["D", "R"],
        tolerance="none",
        k=3,
        objective="share",
        progress=lambda now: seen.append((now.objective, now.value, threading.get_ident())),
    )
    assert result.value > 0
    assert seen[-1] == ("share", result.value, threading.get_ident())


def solve_in_two(frame):
    return pyfcd.solve(frame, counts=["D", "R"], min_size=2, k=2)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_forked_process_can_solve(strip):
    here = solve_in_two(strip)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(solve_in_two, [strip]).plan == here.plan
