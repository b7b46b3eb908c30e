"""Routing one net, or many."""

import warnings
from functools import lru_cache

from numpy.typing import ArrayLike

from . import _arrays, _core
from ._arrays import Epsilon, PerPin, unscaled
from ._nets import Batch, Models, Nets, Pins
from ._obstacles import Obstacles, indexed
from ._trees import Tree, TreeBatch


def route(
    pins: Pins,
    eps: Epsilon | None = None,
    algo: str = "fabo-plus",
    budgets: PerPin | None = None,
    *,
    effort: str = "normal",
    rectilinear: bool = False,
    accuracy: int | None = None,
    work_limit: int | None = None,
    alpha: float | None = None,
    driver: int = 0,
    scale: float | None = None,
    obstacles: Obstacles | ArrayLike | None = None,
    delay_model: Models | None = None,
    loads: PerPin | None = None,
    weights: PerPin | None = None,
    delay_weight: float | None = None,
) -> Tree:
    """Builds a short tree in which each sink's path keeps its budget.

    Args:
        pins: Whole (x, y) pairs that fit in 32 bits, or a Net. Pins may coincide.
        eps: A path may be 1 + eps times its sink's shortest distance. inf sets no bound. The
            default is 0.1125, or inf with weights or delay_weight.
        algo: "fabo-plus", "exact", "fabo", "salt" or "rsa"; or "flute" or "pd" (Prim-Dijkstra),
            which ignore budgets.
        budgets: The longest path of some sinks, as {pin: length}, or as an entry per pin in which
            None or NaN leaves the sink to eps. The driver's entry is ignored.
        effort: "low", "normal" or "high", for "fabo-plus".
        rectilinear: Whether to give horizontal and vertical wires that meet only at shared nodes.
        accuracy: From 1 to 18, for "flute". The default is 3.
        work_limit: The steps that "exact" may spend on a net.
        alpha: From 0 (shortest) to 1 (shortest paths), for "pd". The default is 0.3.
        driver: The pin that drives.
        scale: Rounds coordinates onto a grid of so many steps per unit. All else that goes in and
            comes out stays in the caller's units.
        obstacles: What the wire must keep out of. It implies rectilinear.
        delay_model: The wire's and the driver's values, in place of a Net's. With them the tree
            has delays_ps.
        loads: Each pin's farads, as an entry per pin or {pin: load}, in place of a Net's.
        weights: In the same form, how many units of wire a picosecond of each sink's delay is
            worth. "fabo-plus" minimizes the length plus the weighted sum of the delays.
        delay_weight: L, with which "fabo-plus" minimizes beta + L * gamma.

    Raises:
        ValueError: With the cause, for a bad shape, coordinate, budget or option.
    """
    net = Nets.single(pins, driver, scale)
    text, timed = net.limit(eps, budgets), False
    if not (delay_model is None and loads is None and weights is None and delay_weight is None):
        timed = net.electrify(delay_model, loads, weights, delay_weight)
    settings = _settings(text, algo, effort, bool(rectilinear), accuracy, work_limit, alpha, timed)
    if budgets is not None and not settings.keeps_budgets:
        warnings.warn(f"{algo} ignores budgets", stacklevel=2)

    index = None if obstacles is None else indexed(obstacles, scale)
    try:
        fields = _core.route(net, settings, index)
    except ValueError as error:
        raise net.named(error) from None
    if scale is not None:
        for name in ("points", "path_lengths"):
            fields[name] = unscaled(fields[name], net.scale)
        for name in ("wirelength", "edge_length", "lower_bound"):
            fields[name] = None if fields[name] is None else fields[name] / net.scale
    # A frozen dataclass's __init__ would take longer than routing a small net.
    tree = object.__new__(Tree)
    object.__setattr__(tree, "__dict__", fields)
    return tree


def route_batch(
    xy: Batch,
    offsets: ArrayLike | None = None,
    eps: Epsilon | ArrayLike | None = None,
    algo: str = "fabo-plus",
    budgets: PerPin | None = None,
    *,
    pins: ArrayLike | None = None,
    drivers: ArrayLike | None = None,
    threads: int | None = None,
    effort: str = "normal",
    rectilinear: bool = False,
    accuracy: int | None = None,
    work_limit: int | None = None,
    alpha: float | None = None,
    scale: float | None = None,
    obstacles: Obstacles | ArrayLike | None = None,
    delay_model: Models | None = None,
    loads: PerPin | None = None,
    weights: PerPin | None = None,
    delay_weight: float | None = None,
) -> TreeBatch:
    """Routes many nets, on all cores and without the GIL. Each tree is the one that route gives.

    Args:
        xy: The pins of all nets, of shape (pins, 2). It must not change during the call. Without
            offsets it is a list of nets, whose pins end to end are its rows.
        offsets: Net i has the rows from offsets[i] up to offsets[i + 1]. A net of no pins gets an
            empty tree.
        pins: Rows of xy. With it, net i has the rows pins[offsets[i]:offsets[i + 1]].
        drivers: Each net's driver, counted within the net. Without them the first pin drives.
        threads: How many threads to use in place of one per core.

    eps, and each of the three values of delay_model, may have an entry per net. budgets, loads and
    weights go by the rows of xy. The other arguments, and the errors, are those of route.
    """
    nets, threads = Nets.batch(xy, offsets, pins, drivers, scale), _arrays.threads(threads)
    text = nets.limit(eps, budgets)
    timed = nets.electrify(delay_model, loads, weights, delay_weight)
    settings = _settings(text, algo, effort, bool(rectilinear), accuracy, work_limit, alpha, timed)
    if (budgets is not None or nets.epsilons is not None) and not settings.keeps_budgets:
        warnings.warn(f"{algo} ignores budgets", stacklevel=2)

    index = indexed(obstacles, scale)
    try:
        routed = _core.route_batch(nets, settings, index, threads)
    except ValueError as error:
        raise nets.named(error) from None
    points, parents, sizes, lower_bounds, proved, delays = routed
    return TreeBatch(
        points=unscaled(points.reshape(-1, 2), nets.scale),
        parents=parents,
        offsets=_arrays.ends(sizes),
        pin_counts=nets.pin_counts(),
        lower_bounds=unscaled(lower_bounds, nets.scale) if len(proved) else None,
        proved=proved if len(proved) else None,
        delays_ps=None if nets.models is None else delays,
        drivers=nets.drivers,
        scale=nets.scale,
        ids=[net.id for net in nets.records] or None,
        names=[net.name for net in nets.records] or None,
        _among_obstacles=obstacles is not None,
        _threads=threads,
    )


@lru_cache(typed=True)
def _settings(
    eps: str | None,
    algo: str,
    effort: str,
    rectilinear: bool,
    accuracy: int | None,
    work_limit: int | None,
    alpha: float | None,
    timed: bool,
) -> _core.Settings:
    accuracy = _arrays.count(accuracy, "accuracy", 1, 18)
    work_limit = _arrays.count(work_limit, "work_limit", 0, 2**64 - 1)
    return _core.Settings(eps, algo, effort, rectilinear, accuracy, work_limit, alpha, timed)
