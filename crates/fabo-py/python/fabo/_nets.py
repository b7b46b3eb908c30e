"""Nets as users hold them, and as the compiled part takes them."""

import math
import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._arrays import Epsilon, Floats, Indices, PerPin


class DelayModel(NamedTuple):
    """The wire's ohms and farads per unit of length, and the driver's ohms."""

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
    capacitances: Floats | None = None
    """Each pin's load, in farads, if the file gives them."""
    delay_model: DelayModel | None = None
    """From the file's parameters, if it has them."""
    pin_names: list[str] | None = None
    """Each pin's, such as "u1/A", if the file gives them."""


Pins: TypeAlias = Net | ArrayLike
Batch: TypeAlias = ArrayLike | Iterable[Pins]
Models: TypeAlias = DelayModel | Sequence[ArrayLike]

_NO_MODEL = DelayModel(math.nan, math.nan, math.nan)


class Nets:
    """One net or many, in flat arrays of checked shapes. What is not set is None."""

    xy: NDArray[Any]
    offsets: Indices | None = None
    """None for the one net of a call that is no batch."""
    pins: Indices | None = None
    """The rows of xy that offsets count, if not all in their order."""
    drivers: Indices | None = None
    scale: float | None = None
    epsilons: Floats | None = None
    models: Floats | None = None
    """Three values for all nets, or for each in turn. They are NaN if it has none."""
    delay_weight: float | None = None
    # These have an entry per row of xy.
    budgets: Floats | None = None
    loads: Floats | None = None
    weights: Floats | None = None

    records: Sequence[Net] = ()
    """The nets, if each was given as a Net."""

    @staticmethod
    def single(pins: Pins, driver: int, scale: float | None) -> "Nets":
        nets = Nets()
        if isinstance(pins, Net):
            nets.xy = _arrays.rows(pins.pins, "pins")
            nets._take_records([pins])
        else:
            nets.xy = _arrays.rows(pins, "pins")
        if driver:
            nets.drivers = _arrays.below([operator.index(driver)], "driver", len(nets.xy))
        if scale is not None:
            nets.scale = _arrays.scale(scale)
        return nets

    @staticmethod
    def batch(
        xy: Batch,
        offsets: ArrayLike | None,
        pins: ArrayLike | None,
        drivers: ArrayLike | None,
        scale: float | None,
    ) -> "Nets":
        nets = Nets()
        if offsets is None:
            if pins is not None or not isinstance(xy, Iterable) or getattr(xy, "ndim", 3) != 3:
                raise ValueError("flat arrays need offsets, which say where each net starts")
            nets._take_list(list(xy))
        else:
            nets.xy = _arrays.rows(xy, "xy")
            if pins is None:
                nets.offsets = _arrays.offsets(offsets, len(nets.xy), "rows of xy")
            else:
                nets.pins = _arrays.below(pins, "pins", len(nets.xy))
                nets.offsets = _arrays.offsets(offsets, len(nets.pins), "entries of pins")
        if drivers is not None:
            nets.drivers = _arrays.drivers(drivers, nets.pin_counts())
        nets.scale = _arrays.scale(scale)
        return nets

    def _take_list(self, given: list[Any]) -> None:
        each = [
            _arrays.rows(net.pins if isinstance(net, Net) else net, f"net {index}")
            for index, net in enumerate(given)
        ]
        self.xy = np.concatenate([np.zeros((0, 2), np.int32), *each])
        self.offsets = _arrays.ends([len(pins) for pins in each])
        if all(isinstance(net, Net) for net in given):
            self._take_records(given)

    def _take_records(self, records: list[Net]) -> None:
        self.records = records
        if any(net.delay_model is not None for net in records):
            self.models = np.array([net.delay_model or _NO_MODEL for net in records], float).ravel()
        if any(net.capacitances is not None for net in records):
            self.loads, first = np.zeros(len(self.xy)), 0
            for net in records:
                if net.capacitances is not None:
                    own = net.capacitances[: len(net.pins)]
                    self.loads[first : first + len(own)] = own
                first += len(net.pins)

    def __len__(self) -> int:
        return 1 if self.offsets is None else len(self.offsets) - 1

    def pin_counts(self) -> Indices:
        counts = np.array([len(self.xy)]) if self.offsets is None else np.diff(self.offsets)
        return _arrays.frozen(counts)

    def named(self, error: ValueError) -> ValueError:
        """An error of the compiled part, with the names of its net and pin if they have any."""
        if not self.records:
            return error
        index, pin = re.match(r"net (\d+):", str(error)), re.search(r"pin (\d+)", str(error))
        net = self.records[int(index[1]) if index else 0]
        name = dict(enumerate(net.pin_names or [])).get(int(pin[1])) if pin else None
        return ValueError(f"{error} (net {net.name}" + (f", pin {name})" if name else ")"))

    def _per_pin(self, values: PerPin, name: str, absent: float) -> Floats:
        if isinstance(values, Mapping) and any(isinstance(key, str) for key in values):
            named = (pin for net in self.records for pin in net.pin_names or [""] * len(net.pins))
            rows: dict[Any, float] = {
                key: values[key] for key in values if not isinstance(key, str)
            }
            unmatched = set(values) - set(rows)
            for row, pin in enumerate(named):
                if pin and pin in values:
                    rows[row] = values[pin]
                    unmatched.discard(pin)
            if unmatched:
                raise ValueError(f"{name} names {min(unmatched)!r}, which no Net has in pin_names")
            values = rows
        return _arrays.per_pin(values, name, len(self.xy), absent)

    def limit(self, eps: Epsilon | ArrayLike | None, budgets: PerPin | None) -> str | None:
        """Sets the budgets, and returns eps unless it is an array."""
        if budgets is not None:
            self.budgets = self._per_pin(budgets, "budgets", math.nan)
        if self.offsets is not None and np.ndim(eps):  # type: ignore[arg-type]
            self.epsilons = _arrays.epsilons(eps, len(self))
            return None
        # As text, eps is the decimal that was typed, and 1.15 times 100 is 115.
        return None if eps is None else str(eps)

    def electrify(
        self,
        model: Models | None,
        loads: PerPin | None,
        weights: PerPin | None = None,
        delay_weight: float | None = None,
    ) -> bool:
        """Sets what is given in place of what a Net has, and returns whether delay has a weight."""
        if model is not None:
            if len(model) != 3:
                raise ValueError(f"delay_model must have the three values {DelayModel._fields}")
            values = [_arrays.numbers(value, "delay_model") for value in model]
            for name, value in zip(DelayModel._fields, values, strict=True):
                if value.ndim:
                    _arrays.per_net(value, name, len(self))
                if np.isnan(value).any():
                    raise ValueError(f"{name} must be a number, not None or NaN")
            self.models = np.stack(np.broadcast_arrays(*values), -1).astype(np.float64).ravel()
        if loads is not None:
            if self.models is None:
                raise ValueError("loads need the wire's and the driver's values, as delay_model=")
            self.loads = self._per_pin(loads, "loads", 0.0)
        if weights is not None:
            self.weights = self._per_pin(weights, "weights", 0.0)
        self.delay_weight = delay_weight
        return weights is not None or delay_weight is not None
