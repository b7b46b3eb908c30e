from collections.abc import Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Settings",
    "draw",
    "evaluate",
    "flute_length",
    "measure_batch",
    "read_design",
    "read_nets",
    "route",
    "route_batch",
]

_Int32: TypeAlias = NDArray[np.int32]
_Int64: TypeAlias = NDArray[np.int64]
_Floats: TypeAlias = NDArray[np.float64]
_Points: TypeAlias = NDArray[Any]
_Path: TypeAlias = str | PathLike[str]
_Measures: TypeAlias = tuple[int, int, float, list[int]]
_Record: TypeAlias = tuple[int, str, _Int32, _Floats | None, tuple[float, float, float] | None]

VERSION: str

@final
class Settings:
    def __new__(
        cls,
        eps: str,
        algo: str,
        effort: str,
        rectilinear: bool,
        accuracy: int | None,
        work_limit: int | None,
    ) -> Settings: ...
    @property
    def keeps_budgets(self) -> bool: ...

def route(
    pins: _Points, budgets: _Floats | None, settings: Settings
) -> tuple[_Int32, _Int32, _Measures, tuple[int, bool] | None]: ...
def route_batch(
    xy: _Points, offsets: _Int64, budgets: _Floats | None, settings: Settings, threads: int | None
) -> tuple[_Int32, _Int32, _Int64, _Int64, NDArray[np.bool_]]: ...
def measure_batch(
    points: _Points, parents: _Int32, offsets: _Int64, pin_counts: _Int64, threads: int | None
) -> tuple[_Int64, _Int64, _Floats, _Int64]: ...
def evaluate(
    pins: _Points,
    points: _Points,
    parents: Sequence[int],
    eps: str,
    budgets: Sequence[float] | None,
    delay: tuple[Sequence[float], Sequence[float]] | None,
) -> tuple[str | None, int, tuple[_Measures, float, float | None] | None]: ...
def flute_length(pins: _Points) -> int: ...
def draw(points: _Points, parents: Sequence[int], pin_count: int, title: str) -> str: ...
def read_nets(path: _Path) -> list[_Record]: ...
def read_design(path: _Path, lefs: Sequence[_Path]) -> tuple[list[_Record], list[str]]: ...
