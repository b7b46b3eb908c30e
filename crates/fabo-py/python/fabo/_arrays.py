"""Turns what users pass into arrays of the right shape. The compiled part checks their values."""

import math
import operator
from collections.abc import Mapping, Sequence
from decimal import Decimal
from os import PathLike
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Path: TypeAlias = str | PathLike[str]
Epsilon: TypeAlias = float | str | Decimal
PerPin: TypeAlias = Mapping[Any, float] | Sequence[float | None] | ArrayLike
Length: TypeAlias = int | Any
"""An int, or a float in the caller's units if there is a scale."""
Indices: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

_Scalar = TypeVar("_Scalar", bound=np.generic)
_READ_IN_PLACE = frozenset(map(np.dtype, [np.int64, np.int32, np.float64, np.float32]))


def numbers(values: object, name: str) -> NDArray[Any]:
    if type(values) is np.ndarray and values.dtype in _READ_IN_PLACE:
        array = values
    else:
        try:
            array = np.asarray(values)
            if array.dtype.kind not in "iufO":
                raise TypeError(f"its values are of type {array.dtype.name}")
            if array.dtype not in _READ_IN_PLACE:
                array = array.astype(np.float64)
        except (TypeError, ValueError, OverflowError) as error:
            raise ValueError(f"{name} must be a rectangular array of numbers: {error}") from None
        if isinstance(values, np.ma.MaskedArray) and np.ma.getmaskarray(values).any():
            raise ValueError(f"{name} has masked values")
    flags = array.flags
    return array if flags.c_contiguous and flags.aligned else array.copy()


def rows(values: object, name: str, width: int = 2) -> NDArray[Any]:
    array = numbers(values, name)
    if array.ndim == 2 and array.shape[1] == width:
        return array
    if array.shape == (0,):
        return array.reshape(0, width)
    raise ValueError(f"{name} must have shape (n, {width}), not {array.shape}")


def indices(values: object, name: str) -> Indices:
    array = numbers(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not shape {array.shape}")
    if array.dtype.kind == "f" and not np.all((np.floor(array) == array) & (abs(array) < 2**53)):
        raise ValueError(f"{name} must be whole numbers")
    return array.astype(np.int64)


def below(values: object, name: str, pins: int) -> Indices:
    """Indices of pins, of which there are so many."""
    array = indices(values, name)
    if len(unknown := array[(array < 0) | (array >= pins)]):
        raise ValueError(f"{name} names pin {unknown[0]}, but there are {pins} pins")
    return array


def offsets(values: ArrayLike, end: int, what: str) -> Indices:
    array = indices(values, "offsets")
    if len(array) == 0 or array[0] != 0 or array[-1] != end:
        raise ValueError(
            f"offsets must start with 0 and end with {end}, the number of {what}: "
            "it has one entry more than there are nets"
        )
    if len(backwards := np.flatnonzero(array[1:] < array[:-1])):
        net = backwards[0]
        raise ValueError(
            f"offsets must not decrease, but net {net} runs from {array[net]} to {array[net + 1]}"
        )
    return array


def ends(sizes: ArrayLike) -> Indices:
    """The offsets of parts of these sizes."""
    return frozen(np.concatenate([np.zeros(1, np.int64), np.cumsum(sizes, dtype=np.int64)]))


def drivers(values: ArrayLike, pin_counts: Indices) -> Indices:
    array = per_net(indices(values, "drivers"), "drivers", len(pin_counts))
    array[pin_counts == 0] = 0
    if len(wrong := np.flatnonzero((array < 0) | (array >= np.maximum(pin_counts, 1)))):
        net = wrong[0]
        raise ValueError(
            f"net {net}: the driver is pin {array[net]}, but the net has {pin_counts[net]} pins: "
            "drivers are counted within each net"
        )
    return frozen(array)


def per_net(array: NDArray[_Scalar], name: str, nets: int) -> NDArray[_Scalar]:
    if array.shape != (nets,):
        raise ValueError(f"{name} must have shape ({nets},), an entry per net, not {array.shape}")
    return array


def per_pin(values: PerPin, name: str, pins: int, absent: float) -> Floats:
    if isinstance(values, Mapping):
        array = np.full(pins, absent)
        array[below(list(values), name, pins)] = numbers(list(values.values()), name)
        return array
    given = numbers(values, name)
    if given.shape != (pins,):
        raise ValueError(
            f"{name} must have shape ({pins},), an entry per pin with drivers included, "
            f"not {given.shape}"
        )
    return given.astype(np.float64, copy=False)


def epsilons(values: object, nets: int) -> Floats:
    array = per_net(numbers(values, "eps"), "eps", nets)
    if array.dtype == np.float32:
        # Widening would turn 0.35 into 0.3499999940, and take a unit from a budget.
        distinct, where = np.unique(array, return_inverse=True)
        return distinct.astype(str).astype(np.float64)[where]
    return array.astype(np.float64, copy=False)


def scale(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise ValueError(f"scale must be a positive number, not {value}")
    return None if value is None else float(value)


def unscaled(array: NDArray[Any], scale: float | None) -> NDArray[Any]:
    """Coordinates or lengths on the grid, in the caller's units."""
    return array if scale is None else frozen(array / scale)


def threads(value: int | None) -> int | None:
    return count(value, "threads", 1, 4096)


def count(value: int | None, name: str, least: int, most: int) -> int | None:
    if value is not None and not least <= operator.index(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return value


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Results are read-only, so that their measures stay true."""
    array.flags.writeable = False
    return array
