"""What the routing calls return."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core
from ._arrays import Floats, Indices, Length, unscaled
from ._obstacles import Obstacles, indexed


class Trees(NamedTuple):
    """The fields of a TreeBatch, as the compiled part takes them."""

    points: NDArray[Any]
    parents: Indices
    offsets: Indices
    pin_counts: Indices
    drivers: Indices | None
    scale: float | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree:
    """A tree rooted at the driver. Its nodes are the pins in their order, then Steiner points.

    An edge that is not axis-parallel stands for any shortest rectilinear wire between its ends.
    """

    points: NDArray[Any]
    """Shape (nodes, 2): int32, or float64 in the caller's units if there is a scale."""
    parents: NDArray[np.int32]
    """Each node's neighbour towards the driver, which itself has -1."""
    pin_count: int
    wirelength: Length
    """The length, with wire that axis-parallel edges share counted once."""
    edge_length: Length
    """The sum of the edges' Manhattan lengths."""
    alpha: float
    """The largest ratio of a sink's path to its Manhattan distance."""
    path_lengths: NDArray[Any]
    """The length of the path from the driver to each node."""
    lower_bound: Length | None = None
    """From algo="exact": no tree within the budgets is shorter."""
    proved: bool | None = None
    """From algo="exact": whether this tree is proved optimal."""
    delays_ps: Floats | None = None
    """With a delay model: each pin's Elmore delay, the driver's resistance included."""
    driver: int = 0
    scale: float | None = None
    _among_obstacles: bool = False

    def gradient(self) -> Floats:
        """The derivative of edge_length by each pin's x and y, as TreeBatch.gradient defines it."""
        return _core.gradient(self._flat(), self._among_obstacles, 1).reshape(-1, 2)

    def to_svg(
        self,
        title: str = "",
        *,
        pin_names: Iterable[str] | None = None,
        obstacles: Obstacles | ArrayLike | None = None,
    ) -> str:
        """Draws the tree as a self-contained SVG document."""
        names = [] if pin_names is None else list(pin_names)
        return _core.draw(self._flat(), title, names, indexed(obstacles, self.scale))

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.pin_count else None

    def _flat(self) -> Trees:
        return Trees(
            _arrays.rows(self.points, "points"),
            _arrays.indices(self.parents, "parents"),
            np.array([0, len(self.points)], np.int64),
            np.array([self.pin_count], np.int64),
            np.array([self.driver], np.int64),
            self.scale,
        )

    def __repr__(self) -> str:
        return (
            f"<fabo.Tree of {self.pin_count} pins and {len(self.points)} nodes, "
            f"wirelength {self.wirelength}, alpha {self.alpha:.4f}>"
        )


class _Measures(NamedTuple):
    wirelengths: NDArray[Any]
    edge_lengths: NDArray[Any]
    alphas: NDArray[np.float64]
    path_lengths: NDArray[Any]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TreeBatch:
    """Many trees in flat arrays. Tree i has the nodes from offsets[i] up to offsets[i + 1].

    Indexing and iterating give each as a Tree. The measures are computed, for all trees and on all
    cores, when one of them is first read.
    """

    points: NDArray[Any]
    """Shape (nodes, 2)."""
    parents: NDArray[np.int32]
    """Counted from the first node of each tree, and -1 for its driver."""
    offsets: NDArray[np.int64]
    pin_counts: NDArray[np.int64]
    lower_bounds: NDArray[Any] | None = None
    """From algo="exact": each tree's lower_bound."""
    proved: NDArray[np.bool_] | None = None
    """From algo="exact": whether each tree is proved optimal."""
    delays_ps: Floats | None = None
    """With a delay model: the delay of each pin of each net in turn."""
    drivers: Indices | None = None
    scale: float | None = None
    ids: Sequence[int] | None = None
    """Those of the nets, if they came from a file. So are the names."""
    names: Sequence[str] | None = None
    _among_obstacles: bool = False
    _threads: int | None = None

    def gradient(self) -> Floats:
        """The derivative of each tree's edge_length by each of its pins' x and y.

        It has a row for each pin of each net in turn. The topology is fixed, and a Steiner point
        moves with the pin whose coordinate it has. Where pins are level the length has a kink:
        an edge between them adds nothing, and they share the slope of what moves with them.
        """
        return _core.gradient(self._flat(), self._among_obstacles, self._threads).reshape(-1, 2)

    def _flat(self) -> Trees:
        parents = self.parents.astype(np.int64)
        return Trees(self.points, parents, self.offsets, self.pin_counts, self.drivers, self.scale)

    @cached_property
    def _measures(self) -> _Measures:
        wire, edges, alphas, paths = _core.measure_batch(self._flat(), self._threads)
        wire, edges, paths = (unscaled(lengths, self.scale) for lengths in [wire, edges, paths])
        return _Measures(wire, edges, alphas, paths)

    @cached_property
    def _pin_offsets(self) -> Indices:
        return _arrays.ends(self.pin_counts)

    @property
    def wirelengths(self) -> NDArray[Any]:
        """Each tree's wirelength."""
        return self._measures.wirelengths

    @property
    def edge_lengths(self) -> NDArray[Any]:
        """Each tree's edge_length."""
        return self._measures.edge_lengths

    @property
    def alphas(self) -> NDArray[np.float64]:
        """Each tree's alpha."""
        return self._measures.alphas

    @property
    def path_lengths(self) -> NDArray[Any]:
        """The length of the path to each node from its driver."""
        return self._measures.path_lengths

    def __len__(self) -> int:
        return len(self.pin_counts)

    def __getitem__(self, index: int) -> Tree:
        index = range(len(self))[operator.index(index)]
        nodes = slice(self.offsets[index], self.offsets[index + 1])
        pins = slice(self._pin_offsets[index], self._pin_offsets[index + 1])
        return Tree(
            points=self.points[nodes],
            parents=self.parents[nodes],
            pin_count=int(self.pin_counts[index]),
            wirelength=self.wirelengths[index].item(),
            edge_length=self.edge_lengths[index].item(),
            alpha=float(self.alphas[index]),
            path_lengths=self.path_lengths[nodes],
            lower_bound=None if self.lower_bounds is None else self.lower_bounds[index].item(),
            proved=None if self.proved is None else bool(self.proved[index]),
            delays_ps=None if self.delays_ps is None else self.delays_ps[pins],
            driver=0 if self.drivers is None else int(self.drivers[index]),
            scale=self.scale,
            _among_obstacles=self._among_obstacles,
        )

    def __iter__(self) -> Iterator[Tree]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<fabo.TreeBatch of {len(self)} trees and {len(self.points)} nodes>"


def gathered(trees: TreeBatch | Iterable[Tree]) -> TreeBatch:
    if isinstance(trees, TreeBatch):
        return trees
    each = [trees] if isinstance(trees, Tree) else list(trees)
    if len(scales := {tree.scale for tree in each}) > 1:
        raise ValueError(f"the trees must have one scale, not {scales}")
    return TreeBatch(
        points=np.concatenate([np.zeros((0, 2), np.int32), *(tree.points for tree in each)]),
        parents=np.concatenate([np.zeros(0, np.int32), *(tree.parents for tree in each)]),
        offsets=_arrays.ends([len(tree.points) for tree in each]),
        pin_counts=np.array([tree.pin_count for tree in each], np.int64),
        drivers=np.array([tree.driver for tree in each], np.int64),
        scale=scales.pop() if scales else None,
    )
