"""Turns what users pass into arrays of the right shape. The compiled part checks coordinates."""

import operator
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._nets import Net

Pins: TypeAlias = Net | ArrayLike
Epsilon: TypeAlias = float | str | Decimal
Budgets: TypeAlias = Mapping[int, float] | Sequence[float | None] | ArrayLike

_Scalar = TypeVar("_Scalar", bound=np.generic)
_READ_IN_PLACE = (np.dtype(np.int64), np.dtype(np.int32), np.dtype(np.float64))


def _numbers(values: object, name: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"its values are of type {array.dtype.name}")
        if array.dtype not in _READ_IN_PLACE:
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a rectangular array of numbers: {error}") from None
    if np.ma.isMaskedArray(values) and np.ma.getmaskarray(np.ma.asarray(values)).any():
        raise ValueError(f"{name} has masked values")
    return array if array.flags.c_contiguous and array.flags.aligned else array.copy()


def points(values: Pins, name: str) -> NDArray[Any]:
    array = _numbers(values.pins if isinstance(values, Net) else values, name)
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"{name} must have shape (n, 2), a row per point, not {array.shape}")
    return array


def indices(values: ArrayLike, name: str) -> NDArray[np.int64]:
    array = _numbers(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not shape {array.shape}")
    if array.dtype.kind == "f" and not np.all((np.floor(array) == array) & (abs(array) < 2**53)):
        raise ValueError(f"{name} must be whole numbers")
    return array.astype(np.int64)


def offsets(values: ArrayLike, rows: int) -> NDArray[np.int64]:
    array = indices(values, "offsets")
    if len(array) == 0 or array[0] != 0 or array[-1] != rows:
        raise ValueError(
            f"offsets must start with 0 and end with {rows}, the number of rows of xy: "
            "it has one entry more than there are nets"
        )
    empty = np.flatnonzero(array[1:] <= array[:-1])
    if len(empty):
        net = empty[0]
        raise ValueError(
            f"offsets must increase, as a net needs at least one pin, but net {net} "
            f"runs from {array[net]} to {array[net + 1]}"
        )
    return array


def budgets(values: Budgets | None, pins: int) -> NDArray[np.float64] | None:
    if values is None:
        return None
    if isinstance(values, Mapping):
        array = np.full(pins, np.nan)
        named = indices(list(values), "the keys of budgets")
        unknown = named[(named < 0) | (named >= pins)]
        if len(unknown):
            raise ValueError(f"budgets names pin {unknown[0]}, but there are {pins} pins")
        array[named] = _numbers(list(values.values()), "budgets")
        return array
    given = _numbers(values, "budgets")
    if given.shape != (pins,):
        raise ValueError(
            f"budgets must have shape ({pins},), an entry per pin with drivers included, "
            f"not {given.shape}"
        )
    return given.astype(np.float64, copy=False)


def count(value: int | None, name: str, least: int, most: int) -> int | None:
    if value is not None and not least <= operator.index(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return value


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Results are read-only, so that their measures stay true."""
    array.flags.writeable = False
    return array
