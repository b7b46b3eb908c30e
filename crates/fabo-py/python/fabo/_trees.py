"""What the routing calls return."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import frozen


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tree:
    """A tree rooted at the driver. Its nodes are the pins in their order, then Steiner points.

    An edge that is not axis-parallel stands for any shortest rectilinear wire between its ends.
    """

    points: NDArray[np.int32]
    """Shape (nodes, 2)."""
    parents: NDArray[np.int32]
    """Each node's neighbour towards the driver, which itself has -1."""
    pin_count: int
    wirelength: int
    """The length, with wire that axis-parallel edges share counted once."""
    edge_length: int
    """The sum of the edges' Manhattan lengths."""
    alpha: float
    """The largest ratio of a sink's path to its Manhattan distance."""
    path_lengths: NDArray[np.int64]
    """The length of the path from the driver to each node."""
    lower_bound: int | None = None
    """From algo="exact": no tree within the budgets is shorter."""
    proved: bool | None = None
    """From algo="exact": whether this tree is proved optimal."""

    def to_svg(self, title: str = "") -> str:
        """Draws the tree as a self-contained SVG document."""
        return _core.draw(self.points, self.parents.tolist(), self.pin_count, title)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return (
            f"<fabo.Tree of {self.pin_count} pins and {len(self.points)} nodes, "
            f"wirelength {self.wirelength}, alpha {self.alpha:.4f}>"
        )


class _Measures(NamedTuple):
    wirelengths: NDArray[np.int64]
    edge_lengths: NDArray[np.int64]
    alphas: NDArray[np.float64]
    path_lengths: NDArray[np.int64]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TreeBatch:
    """Many trees in flat arrays. Tree i has the nodes from offsets[i] up to offsets[i + 1].

    Indexing and iterating give each as a Tree. The measures are computed, for all trees and on all
    cores, when one of them is first read.
    """

    points: NDArray[np.int32]
    """Shape (nodes, 2)."""
    parents: NDArray[np.int32]
    """Counted from the first node of each tree, whose own entry is -1."""
    offsets: NDArray[np.int64]
    pin_counts: NDArray[np.int64]
    lower_bounds: NDArray[np.int64] | None = None
    """From algo="exact": each tree's lower_bound."""
    proved: NDArray[np.bool_] | None = None
    """From algo="exact": whether each tree is proved optimal."""
    _threads: int | None = None

    @cached_property
    def _measures(self) -> _Measures:
        columns = _core.measure_batch(
            self.points, self.parents, self.offsets, self.pin_counts, self._threads
        )
        for column in columns:
            frozen(column)
        return _Measures(*columns)

    @property
    def wirelengths(self) -> NDArray[np.int64]:
        """Each tree's wirelength."""
        return self._measures.wirelengths

    @property
    def edge_lengths(self) -> NDArray[np.int64]:
        """Each tree's edge_length."""
        return self._measures.edge_lengths

    @property
    def alphas(self) -> NDArray[np.float64]:
        """Each tree's alpha."""
        return self._measures.alphas

    @property
    def path_lengths(self) -> NDArray[np.int64]:
        """The length of the path to each node from its driver."""
        return self._measures.path_lengths

    def __len__(self) -> int:
        return len(self.pin_counts)

    def __getitem__(self, index: int) -> Tree:
        index = range(len(self))[operator.index(index)]
        nodes = slice(self.offsets[index], self.offsets[index + 1])
        return Tree(
            points=self.points[nodes],
            parents=self.parents[nodes],
            pin_count=int(self.pin_counts[index]),
            wirelength=int(self.wirelengths[index]),
            edge_length=int(self.edge_lengths[index]),
            alpha=float(self.alphas[index]),
            path_lengths=self.path_lengths[nodes],
            lower_bound=None if self.lower_bounds is None else int(self.lower_bounds[index]),
            proved=None if self.proved is None else bool(self.proved[index]),
        )

    def __iter__(self) -> Iterator[Tree]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<fabo.TreeBatch of {len(self)} trees and {len(self.points)} nodes>"
