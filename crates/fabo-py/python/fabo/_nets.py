"""Nets from files."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike, fspath
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core

Path: TypeAlias = str | PathLike[str]


class DelayModel(NamedTuple):
    """The wire's ohms and farads per database unit, and the driver's ohms."""

    unit_resistance: float
    unit_capacitance: float
    driver_resistance: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Net:
    """A net of a file. Every function that takes pins takes one of these too."""

    id: int
    name: str
    pins: NDArray[np.int32]
    """Shape (pins, 2), the driver first."""
    capacitances: NDArray[np.float64] | None = None
    """Each pin's, in farads, if the file gives them."""
    delay_model: DelayModel | None = None
    """From the file's parameters, if it has them."""


def read_nets(path: Path, *, lef: Path | Iterable[Path] = ()) -> list[Net]:
    """Reads a net file or, given its LEF files, the signal nets of a placed DEF.

    Raises ValueError with the file, the line and the cause if the content is at fault, and OSError
    if a file cannot be read. The nets of a DEF that are left out are counted in a warning.
    """
    lefs = [lef] if isinstance(lef, str | PathLike) else list(lef)
    if lefs:
        records, doubts = _core.read_design(path, lefs)
        for doubt in doubts:
            warnings.warn(f"{fspath(path)}: {doubt}", stacklevel=2)
    elif fspath(path).lower().endswith((".def", ".def.gz", ".def.bz2")):
        raise ValueError(f"{fspath(path)}: a DEF file needs its LEF files, as lef=[...]")
    else:
        records = _core.read_nets(path)
    return [
        Net(
            id=number,
            name=name,
            pins=xy.reshape(-1, 2),
            capacitances=capacitances,
            delay_model=None if model is None else DelayModel(*model),
        )
        for number, name, xy, capacitances, model in records
    ]
