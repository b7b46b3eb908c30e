import multiprocessing
import signal
import sys
import threading
from typing import Any

import numpy as np
import pytest

import fabo

RANDOM = np.random.default_rng(1)
OFFSETS = np.concatenate([[0], RANDOM.integers(1, 14, 300).cumsum()])
XY = RANDOM.integers(0, 100, (OFFSETS[-1], 2))

unix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and timer signals")


def fields(tree: fabo.Tree) -> dict[str, object]:
    return {name: np.asarray(value).tolist() for name, value in vars(tree).items()}


def total_length() -> int:
    return int(fabo.route_batch(XY, OFFSETS).wirelengths.sum())


@pytest.mark.parametrize(
    "options",
    [{}, {"algo": "salt", "eps": 0.5, "rectilinear": True}, {"algo": "exact", "work_limit": 100}],
)
@pytest.mark.parametrize("threads", [None, 1, 5])
def test_a_batch_equals_its_nets_one_by_one(options: dict[str, Any], threads: int | None) -> None:
    distances = abs(XY - XY[OFFSETS[:-1].repeat(np.diff(OFFSETS))]).sum(axis=1)
    budgets = np.where(np.arange(len(XY)) % 3, np.nan, distances)
    batch = fabo.route_batch(XY, OFFSETS, budgets=budgets, threads=threads, **options)
    assert len(batch) == len(OFFSETS) - 1
    assert batch.offsets[-1] == len(batch.points) == len(batch.parents) == len(batch.path_lengths)
    for tree, rows in zip(batch, map(slice, OFFSETS, OFFSETS[1:]), strict=True):
        assert fields(tree) == fields(fabo.route(XY[rows], budgets=budgets[rows], **options))
    assert fields(batch[-1]) == fields(batch[len(batch) - 1])


def test_a_batch_may_be_empty() -> None:
    batch = fabo.route_batch([], [0])
    assert (list(batch), batch.points.shape, batch.wirelengths.shape) == ([], (0, 2), (0,))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"offsets": []}, "start with 0"),
        ({"offsets": [1, 4]}, "start with 0"),
        ({"offsets": [0, 2]}, "end with 4"),
        ({"offsets": [0, 9, 4]}, "net 1 runs from 9 to 4"),
        ({"offsets": [0, 1.5, 4]}, "whole numbers"),
        ({"offsets": [[0, 4]]}, "one dimension"),
        ({"xy": np.zeros(8)}, r"shape \(n, 2\)"),
        ({"xy": [(0, 0), (0, 0), (0, 0), (0, 0.5)]}, "net 1: pin 1 at"),
        ({"budgets": [0, 1, 0, 1]}, "net 0: the budget 1 of pin 1"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_batches_raise_value_error_with_the_cause(
    arguments: dict[str, Any], cause: str
) -> None:
    good = {"xy": [(0, 0), (5, 5), (0, 0), (7, 7)], "offsets": [0, 2, 4]}
    with pytest.raises(ValueError, match=cause):
        fabo.route_batch(**{**good, **arguments})


def test_other_threads_run_during_the_compiled_call() -> None:
    """With switching put off, this thread runs again only if the other gives the GIL up."""
    nets = fabo._nets.Nets.batch(XY, OFFSETS, None, None, None)
    settings = fabo._core.Settings("0", "fabo", "high", False, None, None, None, False)
    arguments = nets, settings, None, 1
    seen, done = threading.Event(), threading.Event()

    def work() -> None:
        for _ in range(100):
            if not seen.is_set():
                fabo._core.route_batch(*arguments)
        done.set()

    total_length()  # The first call imports, which also gives the GIL up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=work)
        thread.start()
        overlapped = not done.is_set()
        seen.set()
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert overlapped


@unix_only
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_route_after_its_parent() -> None:
    expected = total_length()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(total_length).get(timeout=120) == expected


@unix_only
def test_ctrl_c_stops_a_batch() -> None:
    """Left alone, this batch would take many minutes."""
    xy = np.random.default_rng(1).integers(0, 10**6, (4_000_000, 2), dtype=np.int32)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            fabo.route_batch(xy, np.arange(0, len(xy) + 1, 100), effort="high", threads=1)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
