"""Tree files, pin lists, the way to a timer and back, and the manual's examples."""

import gzip
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import fabo

ROOT = Path(__file__).parents[3]
DESIGN = ROOT / "examples/design"


@pytest.mark.parametrize("name", ["a.trees", "a.trees.gz"])
def test_trees_come_back_from_a_file(tmp_path: Path, name: str) -> None:
    nets = fabo.read_nets(ROOT / "examples/small.nets")
    batch = fabo.route_batch(nets)
    fabo.write_trees(tmp_path / name, batch)
    back = fabo.read_trees(tmp_path / name)
    for field in ["points", "parents", "offsets", "pin_counts", "wirelengths"]:
        assert np.array_equal(getattr(back, field), getattr(batch, field))
    assert (back.ids, back.names) == ([net.id for net in nets], [net.name for net in nets])

    fabo.write_trees(tmp_path / f"b{name}", map(fabo.route, nets), nets)
    assert (tmp_path / f"b{name}").read_bytes() == (tmp_path / name).read_bytes()


def test_a_tree_file_has_drivers_first_and_whole_numbers(tmp_path: Path) -> None:
    path = tmp_path / "a.trees"
    batch = fabo.route_batch([(0.3, 0.4), (0, 0)], [0, 0, 2], drivers=[0, 1], scale=10)
    fabo.write_trees(path, batch)
    assert path.read_text() == "Tree 1 net1 2\n0 0 0 -1\n1 3 4 0\n\n"
    assert fabo.read_trees(path, scale=10).wirelengths.tolist() == [0.7]

    with pytest.raises(ValueError, match="two words"):
        fabo.write_trees(path, [batch[1]], [fabo.Net(id=0, name="two words", pins=batch.points)])
    assert path.read_text().startswith("Tree 1 net1")


def test_a_damaged_tree_of_a_file_is_read_and_found_out(tmp_path: Path) -> None:
    (tmp_path / "a").write_text("Tree 0 n 3\n0 0 0 -1\n1 5 0 2\n2 0 5 1\n")
    trees = fabo.read_trees(tmp_path / "a")
    assert "cycle" in fabo.evaluate_batch([trees.points], trees=trees).faults[0]
    with pytest.raises(ValueError, match="net 0"):
        trees.gradient()


def test_a_pin_list_is_read_with_its_names(tmp_path: Path) -> None:
    path = tmp_path / "pins.CSV"
    path.write_text("Net;Pin;X;Y;Driver\nclk;u/A;0,5;2;\nd;p;1;1;1\nclk;u/Y;0;0;yes\n")
    clock, _ = fabo.read_nets(path, scale=1000)
    assert (clock.pins.tolist(), clock.pin_names) == ([[0, 0], [500, 2000]], ["u/Y", "u/A"])
    with pytest.raises(ValueError, match=r"pins.CSV:2: .*scale"):
        fabo.read_nets(path)


def test_an_obstacle_file_is_read(tmp_path: Path) -> None:
    (tmp_path / "a").write_text("# a memory\n0 0 30 40\n")
    assert fabo.read_obstacles(tmp_path / "a").rects.tolist() == [[0, 0, 30, 40]]


def test_a_design_goes_to_a_timer_and_back(tmp_path: Path) -> None:
    files = {"lef": DESIGN / "cells.lef", "lib": DESIGN / "cells.lib"}
    design = fabo.read_design(DESIGN / "placed.def", unit_resistance=0.02, **files)
    drivers = {net.delay_model.driver_resistance for net in design.nets}
    assert (len(drivers) > 2, design.nets[0].delay_model.unit_resistance) == (True, 0.02)
    assert len(design.obstacles()) == 1

    (tmp_path / "slacks.csv").write_text("pin,slack\nlate_reg/D,-0.04\nnobody/A,1\n")
    with pytest.warns(UserWarning, match="nobody/A"):
        weights = design.weights(tmp_path / "slacks.csv", unit="ns")
    names = [name for net in design.nets for name in net.pin_names]
    assert weights[names.index("late_reg/D")] > weights[names.index("gate0/B")] == 0

    trees = fabo.route_batch(design.nets, weights=weights)
    design.write_spef(tmp_path / "a.spef.gz", trees)
    spef = gzip.decompress((tmp_path / "a.spef.gz").read_bytes()).decode()
    femtofarads = [float(total) for total in re.findall(r"\*D_NET \S+ (\S+)", spef)]
    per_unit = design.nets[0].delay_model.unit_capacitance * 1e15
    assert femtofarads == pytest.approx(trees.edge_lengths * per_unit, rel=1e-5)
    with pytest.raises(ValueError, match="net 0: its tree has other pins"):
        design.write_spef(tmp_path / "a.spef", list(trees)[::-1])


def test_what_a_file_cannot_give_is_refused() -> None:
    nets = ROOT / "examples/small.nets"
    for call, cause in [
        (lambda: fabo.read_design(nets, lib="a.lib"), "DEF"),
        (lambda: fabo.read_design(nets, scale=10), "csv"),
        (lambda: fabo.read_design(nets, sink_capacitance=-1), "sink_capacitance"),
        (lambda: fabo.read_design(nets).obstacles(), "DEF"),
        (lambda: fabo.read_design(nets).weights(), "no slacks"),
        (lambda: fabo.read_design(nets).weights(unit="days"), "ps"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_the_manual_runs_as_typed(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    # The one file that the manual leaves to a timer.
    Path("slacks.csv").write_text("pin,slack\nlate_reg/D,-40\n")
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    exec("".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), {})
    assert "*D_NET" in Path("second.spef").read_text()
