"""Short rectilinear routing trees that keep every sink's path within its budget.

>>> import fabo
>>> tree = fabo.route([(0, 0), (60, 40), (80, -20)], eps=0.1125)  # The driver first.
>>> tree.wirelength, tree.alpha
(140, 1.0)
"""

from ._core import VERSION as __version__
from ._evaluation import Evaluation, evaluate, flute_length
from ._nets import DelayModel, Net, read_nets
from ._routing import route, route_batch
from ._trees import Tree, TreeBatch

__all__ = [
    "DelayModel",
    "Evaluation",
    "Net",
    "Tree",
    "TreeBatch",
    "__version__",
    "evaluate",
    "flute_length",
    "read_nets",
    "route",
    "route_batch",
]
