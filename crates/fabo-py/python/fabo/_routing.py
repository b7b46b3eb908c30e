"""Routing one net, or many."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core
from ._arrays import Budgets, Epsilon, Pins, frozen
from ._trees import Tree, TreeBatch


def route(
    pins: Pins,
    eps: Epsilon = 0.1125,
    algo: str = "fabo-plus",
    budgets: Budgets | None = None,
    *,
    effort: str = "normal",
    rectilinear: bool = False,
    accuracy: int | None = None,
    work_limit: int | None = None,
) -> Tree:
    """Builds a short tree in which each sink's path keeps its budget.

    Args:
        pins: Whole (x, y) pairs that fit in 32 bits, the driver first. Pins may coincide.
        eps: A path may be 1 + eps times its sink's Manhattan distance. inf sets no bound.
        algo: "fabo-plus", "exact", "fabo", "salt", "rsa", or "flute", which ignores budgets.
        budgets: The longest path of some sinks, as {pin: length}, or as an entry per pin in which
            None or NaN leaves the sink to eps. The driver's entry is ignored.
        effort: "normal" or "high", for "fabo-plus".
        rectilinear: Whether to give horizontal and vertical wires that meet only at shared nodes.
        accuracy: From 1 to 18, for "flute". The default is 3.
        work_limit: The steps that "exact" may spend on a net.

    Raises:
        ValueError: With the cause, for a bad shape, coordinate, budget or option.
    """
    settings = _settings(eps, algo, budgets, effort, rectilinear, accuracy, work_limit)
    rows = _arrays.points(pins, "pins")
    xy, parents, measures, proof = _core.route(rows, _arrays.budgets(budgets, len(rows)), settings)
    wirelength, edge_length, alpha, path_lengths = measures
    lower_bound, proved = proof or (None, None)
    return Tree(
        points=frozen(xy).reshape(-1, 2),
        parents=frozen(parents),
        pin_count=len(rows),
        wirelength=wirelength,
        edge_length=edge_length,
        alpha=alpha,
        path_lengths=frozen(np.array(path_lengths, dtype=np.int64)),
        lower_bound=lower_bound,
        proved=proved,
    )


def route_batch(
    xy: ArrayLike,
    offsets: ArrayLike,
    eps: Epsilon = 0.1125,
    algo: str = "fabo-plus",
    budgets: Budgets | None = None,
    *,
    effort: str = "normal",
    rectilinear: bool = False,
    accuracy: int | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
) -> TreeBatch:
    """Routes many nets, on all cores and without the GIL. Each tree is the one that route gives.

    Args:
        xy: The pins of all nets, of shape (pins, 2). It must not change during the call.
        offsets: Net i has the rows from offsets[i] up to offsets[i + 1], the driver first.
        budgets: As for route, with the rows of xy in place of a net's pins.
        threads: How many threads to use in place of one per core.

    The other arguments, and the errors, are those of route.
    """
    settings = _settings(eps, algo, budgets, effort, rectilinear, accuracy, work_limit)
    threads = _arrays.count(threads, "threads", 1, 4096)
    rows = _arrays.points(xy, "xy")
    starts = _arrays.offsets(offsets, len(rows))
    points, parents, sizes, lower_bounds, proved = _core.route_batch(
        rows, starts, _arrays.budgets(budgets, len(rows)), settings, threads
    )
    node_offsets = np.zeros(len(starts), dtype=np.int64)
    np.cumsum(sizes, out=node_offsets[1:])
    return TreeBatch(
        points=frozen(points).reshape(-1, 2),
        parents=frozen(parents),
        offsets=frozen(node_offsets),
        pin_counts=frozen(np.diff(starts)),
        lower_bounds=frozen(lower_bounds) if len(proved) else None,
        proved=frozen(proved) if len(proved) else None,
        _threads=threads,
    )


def _settings(
    eps: Epsilon,
    algo: str,
    budgets: Budgets | None,
    effort: str,
    rectilinear: bool,
    accuracy: int | None,
    work_limit: int | None,
) -> _core.Settings:
    accuracy = _arrays.count(accuracy, "accuracy", 1, 18)
    work_limit = _arrays.count(work_limit, "work_limit", 0, 2**64 - 1)
    # As text, eps is the decimal that was typed, and 1.15 times 100 is 115.
    settings = _core.Settings(str(eps), algo, effort, bool(rectilinear), accuracy, work_limit)
    if budgets is not None and not settings.keeps_budgets:
        warnings.warn(f"{algo} ignores budgets", stacklevel=3)
    return settings
