"""Checking and measuring trees from anywhere."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core
from ._arrays import Epsilon, Floats, Length, PerPin, frozen, unscaled
from ._nets import Batch, Models, Net, Nets, Pins
from ._obstacles import Obstacles, indexed
from ._trees import Tree, TreeBatch, Trees


@dataclass(frozen=True, eq=False, kw_only=True)
class Evaluation:
    """The verdict on a tree. The measures are None if its nodes are no tree of the pins."""

    valid: bool
    fault: str | None
    """Why it is not valid."""
    flute_length: Length
    wirelength: Length | None = None
    edge_length: Length | None = None
    alpha: float | None = None
    beta: float | None = None
    """The wirelength over flute_length."""
    gamma: float | None = None
    """With a delay model: the worst Elmore delay over its lower bound."""
    path_lengths: NDArray[Any] | None = None
    worst_delay_ps: float | None = None
    delays_ps: Floats | None = None
    """With a delay model: each pin's."""


@dataclass(frozen=True, eq=False, kw_only=True)
class EvaluationBatch:
    """The fields of each tree's Evaluation. In place of None a length is negative, a float NaN."""

    valid: NDArray[np.bool_]
    faults: dict[int, str]
    """By the index of each tree that is not valid."""
    flute_lengths: NDArray[Any]
    wirelengths: NDArray[Any]
    edge_lengths: NDArray[Any]
    alphas: Floats
    betas: Floats
    gammas: Floats
    path_lengths: NDArray[Any]
    """For each node of each tree in turn."""
    worst_delays_ps: Floats
    delays_ps: Floats | None
    """With a delay model: for each pin of each net in turn."""


def evaluate(
    pins: Pins,
    tree: Tree | tuple[ArrayLike, ArrayLike],
    eps: Epsilon | None = None,
    budgets: PerPin | None = None,
    *,
    driver: int | None = None,
    scale: float | None = None,
    obstacles: Obstacles | ArrayLike | None = None,
    delay_model: Models | None = None,
    loads: PerPin | None = None,
) -> Evaluation:
    """Checks that a Tree, or (points, parents) laid out as in one, joins the pins, and measures it.

    The other arguments are those of route. It checks no budget without eps or budgets. driver and
    scale default to the Tree's own. A bad tree gives a result that is not valid. Malformed
    arguments raise ValueError.
    """
    if isinstance(tree, Tree):
        driver = tree.driver if driver is None else driver
        scale = tree.scale if scale is None else scale
        tree = tree.points, tree.parents
    if not isinstance(tree, tuple | list) or len(tree) != 2:
        raise ValueError("tree must be a fabo.Tree or a pair (points, parents)")
    net = Nets.single(pins, driver or 0, scale)
    net.electrify(delay_model, loads)
    one = _judge(net, tree[0], tree[1], None, net.limit(eps, budgets), obstacles, None)

    fault, reference = one.faults.get(0), one.flute_lengths.item()
    if math.isnan(one.alphas[0]):
        return Evaluation(valid=False, fault=fault, flute_length=reference)
    return Evaluation(
        valid=fault is None,
        fault=fault,
        flute_length=reference,
        wirelength=one.wirelengths.item(),
        edge_length=one.edge_lengths.item(),
        alpha=one.alphas.item(),
        beta=one.betas.item(),
        gamma=None if net.models is None else one.gammas.item(),
        path_lengths=one.path_lengths,
        worst_delay_ps=None if net.models is None else one.worst_delays_ps.item(),
        delays_ps=one.delays_ps,
    )


def evaluate_batch(
    xy: Batch,
    offsets: ArrayLike | None = None,
    trees: TreeBatch | tuple[ArrayLike, ArrayLike, ArrayLike] | None = None,
    eps: Epsilon | ArrayLike | None = None,
    budgets: PerPin | None = None,
    *,
    pins: ArrayLike | None = None,
    drivers: ArrayLike | None = None,
    scale: float | None = None,
    threads: int | None = None,
    obstacles: Obstacles | ArrayLike | None = None,
    delay_model: Models | None = None,
    loads: PerPin | None = None,
) -> EvaluationBatch:
    """Evaluates a TreeBatch, or (points, parents, offsets) laid out as in one, on all cores.

    The other arguments are those of route_batch. drivers and scale default to the TreeBatch's own.
    """
    if isinstance(trees, TreeBatch):
        drivers = trees.drivers if drivers is None else drivers
        scale = trees.scale if scale is None else scale
        trees = trees.points, trees.parents, trees.offsets
    if not isinstance(trees, tuple | list) or len(trees) != 3:
        raise ValueError("trees= must be a fabo.TreeBatch or a triple (points, parents, offsets)")
    nets = Nets.batch(xy, offsets, pins, drivers, scale)
    nets.electrify(delay_model, loads)
    (points, parents, ends), text = trees, nets.limit(eps, budgets)
    return _judge(nets, points, parents, ends, text, obstacles, _arrays.threads(threads))


def _judge(
    nets: Nets,
    points: ArrayLike,
    parents: ArrayLike,
    offsets: ArrayLike | None,
    eps: str | None,
    obstacles: Obstacles | ArrayLike | None,
    threads: int | None,
) -> EvaluationBatch:
    points, parents = _arrays.rows(points, "points"), _arrays.indices(parents, "parents")
    if len(points) != len(parents):
        raise ValueError(f"there are {len(points)} points but {len(parents)} parents")
    if np.any(parents < -1):
        raise ValueError(f"a parent is {parents.min()}, but only the root's -1 may be negative")
    ends = _arrays.offsets([0, len(points)] if offsets is None else offsets, len(points), "points")
    if len(ends) - 1 != len(nets):
        raise ValueError(f"there are {len(nets)} nets but {len(ends) - 1} trees")

    trees = Trees(points, parents, ends, nets.pin_counts(), nets.drivers, nets.scale)
    (wire, edges, alphas, paths), faults, flute, ratings, delays = _core.evaluate(
        nets, trees, eps, indexed(obstacles, nets.scale), threads
    )
    valid = np.ones(len(nets), bool)
    valid[[net for net, _ in faults]] = False
    return EvaluationBatch(
        valid=frozen(valid),
        faults=dict(faults),
        flute_lengths=unscaled(flute, nets.scale),
        wirelengths=unscaled(wire, nets.scale),
        edge_lengths=unscaled(edges, nets.scale),
        alphas=alphas,
        betas=ratings[0::3],
        gammas=ratings[1::3],
        path_lengths=unscaled(paths, nets.scale),
        worst_delays_ps=ratings[2::3],
        delays_ps=None if nets.models is None else delays,
    )


def flute_length(pins: Pins, *, scale: float | None = None) -> Length:
    """The length of the pins' FLUTE tree, which has no budgets. It is the optimum up to 9 pins."""
    rows = _arrays.rows(pins.pins if isinstance(pins, Net) else pins, "pins")
    length = _core.flute_length(rows, _arrays.scale(scale))
    return length if scale is None else length / float(scale)


def flute_length_batch(
    xy: Batch,
    offsets: ArrayLike | None = None,
    *,
    pins: ArrayLike | None = None,
    scale: float | None = None,
    threads: int | None = None,
) -> NDArray[Any]:
    """Each net's flute_length, on all cores. The arguments are those of route_batch."""
    nets = Nets.batch(xy, offsets, pins, None, scale)
    return unscaled(_core.flute_length_batch(nets, _arrays.threads(threads)), nets.scale)
