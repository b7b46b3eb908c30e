"""Rectangles that wire keeps out of."""

from typing import Any

from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core


class Obstacles:
    """Rectangles, indexed once for any number of calls and threads.

    Only a rectangle's open interior is closed to wire, and rectangles may overlap. A pin inside one
    gets a stub: the shortest straight way out.

    Args:
        rects: Shape (n, 4), a row of xlo, ylo, xhi and yhi for each.
        scale: That of the calls which it is for.
    """

    def __init__(self, rects: ArrayLike, scale: float | None = None) -> None:
        self._rects = _arrays.frozen(_arrays.rows(rects, "obstacles", 4).copy())
        self._scale = _arrays.scale(scale)
        self._index = _core.Obstacles(self._rects.reshape(-1, 2), self._scale)

    @property
    def rects(self) -> NDArray[Any]:
        """The rectangles as they were given."""
        return self._rects

    def __len__(self) -> int:
        return len(self._rects)

    def __reduce__(self) -> tuple[Any, ...]:
        return Obstacles, (self._rects, self._scale)

    def __repr__(self) -> str:
        return f"<fabo.Obstacles of {len(self)} rectangles>"


def indexed(obstacles: Obstacles | ArrayLike | None, scale: float | None) -> _core.Obstacles | None:
    if obstacles is None:
        return None
    if not isinstance(obstacles, Obstacles):
        return Obstacles(obstacles, scale)._index
    if obstacles._scale != scale:
        raise ValueError(f"the obstacles have scale={obstacles._scale}, but the call has {scale}")
    return obstacles._index
