from collections.abc import Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Indices, Path
from ._nets import Nets
from ._trees import Trees

_Int32: TypeAlias = NDArray[np.int32]
_Points: TypeAlias = NDArray[Any]
_Measures: TypeAlias = tuple[Indices, Indices, Floats, Indices]
_Model: TypeAlias = tuple[float, float, float]
_Record: TypeAlias = tuple[int, str, _Int32, Floats | None, _Model | None, list[str] | None]

VERSION: str

@final
class Settings:
    def __new__(
        cls,
        eps: str | None,
        algo: str,
        effort: str,
        rectilinear: bool,
        accuracy: int | None,
        work_limit: int | None,
        alpha: float | None,
        prices_delay: bool,
    ) -> Settings: ...
    @property
    def keeps_budgets(self) -> bool: ...

@final
class Obstacles:
    def __new__(cls, corners: _Points, scale: float | None) -> Obstacles: ...

@final
class Design:
    def __new__(
        cls,
        path: Path,
        lefs: Sequence[Path],
        libs: Sequence[Path],
        is_pin_list: bool,
        scale: float | None,
        values: tuple[float | None, ...],
    ) -> Design: ...
    @property
    def warnings(self) -> list[str]: ...
    def records(self) -> list[_Record]: ...
    def obstacles(self) -> _Int32: ...
    def weights(
        self, slacks: Sequence[Path], unit: str, worth: float | None
    ) -> tuple[Floats, list[str]]: ...
    def spef(self, trees: Trees, flat: bool) -> bytes: ...

def route(net: Nets, settings: Settings, obstacles: Obstacles | None) -> dict[str, Any]: ...
def route_batch(
    nets: Nets, settings: Settings, obstacles: Obstacles | None, threads: int | None
) -> tuple[_Int32, _Int32, Indices, Indices, NDArray[np.bool_], Floats]: ...
def measure_batch(trees: Trees, threads: int | None) -> _Measures: ...
def evaluate(
    nets: Nets, trees: Trees, eps: str | None, obstacles: Obstacles | None, threads: int | None
) -> tuple[_Measures, list[tuple[int, str]], Indices, Floats, Floats]: ...
def gradient(trees: Trees, among_obstacles: bool, threads: int | None) -> Floats: ...
def flute_length(pins: _Points, scale: float | None) -> int: ...
def flute_length_batch(nets: Nets, threads: int | None) -> Indices: ...
def draw(trees: Trees, title: str, pin_names: list[str], obstacles: Obstacles | None) -> str: ...
def read_obstacles(path: Path) -> _Int32: ...
def read_trees(path: Path) -> tuple[_Int32, _Int32, Indices, list[tuple[int, str, int]]]: ...
def format_trees(trees: Trees, headers: Sequence[tuple[int, str]]) -> bytes: ...
