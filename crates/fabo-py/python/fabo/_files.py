"""Nets, designs, obstacles and trees in files."""

import gzip
import os
import warnings
from collections.abc import Iterable

import numpy as np

from . import _arrays, _core
from ._arrays import Floats, Path, frozen, unscaled
from ._nets import DelayModel, Net
from ._obstacles import Obstacles
from ._trees import Tree, TreeBatch, gathered

# The default of zlib and of the gzip program. That of Python is several times slower.
_COMPRESSION = 6


class Design:
    """The nets of a file, with the way to a timer and back. read_design makes one."""

    nets: list[Net]

    def __init__(self, core: _core.Design) -> None:
        self._core = core
        self.nets = [
            Net(
                id=number,
                name=name,
                pins=xy.reshape(-1, 2),
                capacitances=capacitances,
                delay_model=None if model is None else DelayModel(*model),
                pin_names=pin_names,
            )
            for number, name, xy, capacitances, model, pin_names in core.records()
        ]

    def obstacles(self) -> Obstacles:
        """The outlines of a DEF's CLASS BLOCK macros, and its routing blockages."""
        return Obstacles(self._core.obstacles().reshape(-1, 4))

    def weights(
        self, slacks: Path | Iterable[Path] = (), *, unit: str = "ps", worth: float | None = None
    ) -> Floats:
        """Turns a timer's slacks into the weights= of route_batch(design.nets).

        Args:
            slacks: CSV files of pin and slack, one for each round of routing so far. The slacks
                that a net file has count too. Names that match no pin are counted in a warning.
            unit: That of the slacks: "fs", "ps", "ns", "us" or "s".
            worth: What timing is worth against wire, as `--slack-weight` on the command line.
        """
        weights, doubts = self._core.weights(_paths(slacks), unit, worth)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=2)
        return weights

    def write_spef(
        self, path: Path, trees: TreeBatch | Iterable[Tree], *, flat: bool = False
    ) -> None:
        """Writes the parasitics of a tree for each net in turn, as gzip if path ends in .gz.

        With flat, the divider within the name of an instance or a net is a character of the name.
        """
        _write(path, self._core.spef(gathered(trees)._flat(), flat))

    def __repr__(self) -> str:
        return f"<fabo.Design of {len(self.nets)} nets>"


def read_design(
    path: Path,
    *,
    lef: Path | Iterable[Path] = (),
    lib: Path | Iterable[Path] = (),
    scale: float | None = None,
    unit_resistance: float | None = None,
    unit_capacitance: float | None = None,
    driver_resistance: float | None = None,
    sink_capacitance: float | None = None,
) -> Design:
    """Reads a net file, a .csv of pins or, given its LEF files, the signal nets of a placed DEF.

    Args:
        lib: Liberty files, which give a DEF's sinks their loads and its drivers their resistances.
        scale: The database units per unit of a .csv. The nets are in database units.

    The last four are ohms and farads in place of the file's, or of a DEF's typical ones. Raises
    ValueError with the file, the line and the cause if the content is at fault, and OSError if a
    file cannot be read. Nets that are left out, and cells that no library has, get a warning.
    """
    values = unit_resistance, unit_capacitance, driver_resistance, sink_capacitance
    return _read(path, _paths(lef), _paths(lib), scale, values)


def read_nets(
    path: Path, *, lef: Path | Iterable[Path] = (), scale: float | None = None
) -> list[Net]:
    """The nets that read_design finds."""
    return _read(path, _paths(lef), [], scale, (None, None, None, None)).nets


def _read(
    path: Path,
    lefs: list[Path],
    libs: list[Path],
    scale: float | None,
    values: tuple[float | None, ...],
) -> Design:
    name = os.fspath(path)
    plain = name.lower().removesuffix(".gz").removesuffix(".bz2")
    is_pin_list = plain.endswith((".csv", ".tsv"))
    if not lefs and plain.endswith(".def"):
        raise ValueError(f"{name}: a DEF file needs its LEF files, as lef=[...]")
    if not lefs and libs:
        raise ValueError(f"{name}: lib= needs the cells of a DEF file, and its lef=[...]")
    if scale is not None and not is_pin_list:
        raise ValueError(f"{name}: scale= is for a .csv of pins. Other files are in database units")
    core = _core.Design(path, lefs, libs, is_pin_list, _arrays.scale(scale), values)
    for doubt in core.warnings:
        warnings.warn(f"{name}: {doubt}", stacklevel=3)
    return Design(core)


def read_obstacles(path: Path) -> Obstacles:
    """Reads a file with a rectangle on each line: xlo ylo xhi yhi."""
    return Obstacles(_core.read_obstacles(path).reshape(-1, 4))


def read_trees(path: Path, *, scale: float | None = None) -> TreeBatch:
    """Reads a tree file, whose coordinates it divides by scale. evaluate_batch checks the trees."""
    scale = _arrays.scale(scale)
    points, parents, sizes, headers = _core.read_trees(path)
    return TreeBatch(
        points=unscaled(points.reshape(-1, 2), scale),
        parents=parents,
        offsets=_arrays.ends(sizes),
        pin_counts=frozen(np.array([pins for _, _, pins in headers], np.int64)),
        scale=scale,
        ids=[number for number, _, _ in headers],
        names=[name for _, name, _ in headers],
    )


def write_trees(
    path: Path, trees: TreeBatch | Iterable[Tree], nets: Iterable[Net] | None = None
) -> None:
    """Writes a tree file, as gzip if path ends in .gz.

    The trees have the ids and names of nets, or else the batch's own, or else 0, 1, ... and net0,
    net1, .... A tree file has each driver first, whole coordinates (the caller's times scale), and
    no empty tree.
    """
    batch = gathered(trees)
    ids = range(len(batch)) if batch.ids is None else batch.ids
    names = [f"net{number}" for number in ids] if batch.names is None else batch.names
    own = zip(ids, names, strict=True) if nets is None else ((net.id, net.name) for net in nets)
    headers = list(own)
    if len(headers) != len(batch):
        raise ValueError(f"there are {len(headers)} nets but {len(batch)} trees")
    _write(path, _core.format_trees(batch._flat(), headers))


def _paths(paths: Path | Iterable[Path]) -> list[Path]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def _write(path: Path, content: bytes) -> None:
    """The content is complete before the file is opened, so bad trees leave an old file whole."""
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, _COMPRESSION, mtime=0)
    with open(path, "wb") as file:
        file.write(content)
