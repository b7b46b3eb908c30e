"""Short rectilinear routing trees that keep every sink's path within its budget.

>>> import fabo
>>> tree = fabo.route([(0, 0), (60, 40), (80, -20)], eps=0.1125)  # The driver first.
>>> tree.wirelength, tree.alpha
(140, 1.0)
"""

from ._core import VERSION as __version__
from ._evaluation import (
    Evaluation,
    EvaluationBatch,
    evaluate,
    evaluate_batch,
    flute_length,
    flute_length_batch,
)
from ._files import Design, read_design, read_nets, read_obstacles, read_trees, write_trees
from ._nets import DelayModel, Net
from ._obstacles import Obstacles
from ._routing import route, route_batch
from ._trees import Tree, TreeBatch

__all__ = [
    "DelayModel",
    "Design",
    "Evaluation",
    "EvaluationBatch",
    "Net",
    "Obstacles",
    "Tree",
    "TreeBatch",
    "__version__",
    "evaluate",
    "evaluate_batch",
    "flute_length",
    "flute_length_batch",
    "read_design",
    "read_nets",
    "read_obstacles",
    "read_trees",
    "route",
    "route_batch",
    "write_trees",
]
