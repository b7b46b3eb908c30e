"""Checking and measuring trees from anywhere."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core
from ._arrays import Budgets, Epsilon, Pins
from ._nets import Net
from ._trees import Tree


@dataclass(frozen=True, eq=False, kw_only=True)
class Evaluation:
    """The verdict on a tree. The measures are None if its nodes are no tree of the pins."""

    valid: bool
    fault: str | None
    """Why it is not valid."""
    flute_length: int
    wirelength: int | None = None
    edge_length: int | None = None
    alpha: float | None = None
    beta: float | None = None
    """The wirelength over flute_length."""
    gamma: float | None = None
    """The worst Elmore delay over its lower bound, if the pins are a Net with a delay model."""
    path_lengths: NDArray[np.int64] | None = None


def evaluate(
    pins: Pins,
    tree: Tree | tuple[ArrayLike, ArrayLike],
    eps: Epsilon | None = None,
    budgets: Budgets | None = None,
) -> Evaluation:
    """Checks that a Tree, or (points, parents) laid out as in one, joins the pins, and measures it.

    It checks the budgets that eps and budgets set, as in route, and none without them. A bad tree
    gives a result that is not valid. Malformed arguments raise ValueError.
    """
    if isinstance(tree, Tree):
        tree = tree.points, tree.parents
    if not isinstance(tree, tuple | list) or len(tree) != 2:
        raise ValueError("tree must be a fabo.Tree or a pair (points, parents)")
    rows = _arrays.points(pins, "pins")
    points, parents = _arrays.points(tree[0], "points"), _arrays.indices(tree[1], "parents")
    if len(points) != len(parents):
        raise ValueError(f"the tree has {len(points)} points but {len(parents)} parents")
    if np.any(parents < -1):
        raise ValueError(f"a parent is {parents.min()}, but only the root's -1 may be negative")
    limits = _arrays.budgets(budgets, len(rows))
    delay = None
    if isinstance(pins, Net) and pins.delay_model is not None:
        delay = pins.delay_model, [] if pins.capacitances is None else pins.capacitances.tolist()

    fault, reference, measured = _core.evaluate(
        rows,
        points,
        parents.tolist(),
        "inf" if eps is None else str(eps),
        None if limits is None else limits.tolist(),
        delay,
    )
    if measured is None:
        return Evaluation(valid=False, fault=fault, flute_length=reference)
    (wirelength, edge_length, alpha, path_lengths), beta, gamma = measured
    return Evaluation(
        valid=fault is None,
        fault=fault,
        flute_length=reference,
        wirelength=wirelength,
        edge_length=edge_length,
        alpha=alpha,
        beta=beta,
        gamma=gamma,
        path_lengths=_arrays.frozen(np.array(path_lengths, dtype=np.int64)),
    )


def flute_length(pins: Pins) -> int:
    """The length of the pins' FLUTE tree, which has no budgets. It is the optimum up to 9 pins."""
    return _core.flute_length(_arrays.points(pins, "pins"))
