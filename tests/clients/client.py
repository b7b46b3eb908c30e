"""A client of the Python package as written for commit 5785bb4. It must not change."""

import dataclasses
import math
import pickle
import tempfile
from decimal import Decimal
from pathlib import Path

import numpy as np

import fabo

PINS = [(0, 0), (900, 0), (1000, 400), (900, 800), (500, 800)]
DISTANCES = [0, 900, 1400, 1700, 1300]
SHORTEST = 2200


def one_net() -> None:
    for algo in ["fabo-plus", "exact", "fabo", "salt", "rsa"]:
        tree = fabo.route(
            PINS, Decimal(0), algo, None, effort="high", rectilinear=True, accuracy=5, work_limit=99
        )
        assert tree.path_lengths[: tree.pin_count].tolist() == DISTANCES
        assert (tree.alpha, tree.wirelength) == (1, tree.edge_length)
        assert (tree.proved is None, tree.lower_bound is None) == (algo != "exact",) * 2
    assert fabo.route(pins=np.array(PINS, float), algo="flute").edge_length == SHORTEST
    assert fabo.route(PINS).alpha <= 1.1125
    assert fabo.route(PINS, "inf", budgets=dict(enumerate(DISTANCES))).alpha == 1
    assert fabo.route(PINS, 0, budgets=[None, *[math.inf] * 4]).wirelength == SHORTEST

    tree = pickle.loads(pickle.dumps(fabo.route(PINS, eps=math.inf)))
    assert (tree.points.dtype, tree.parents.dtype, tree.path_lengths.dtype) == ("i4", "i4", "i8")
    assert (type(tree.wirelength), tree.parents[0]) == (int, -1)
    assert "clk" in dataclasses.replace(tree, proved=True).to_svg(title="clk")


def many_nets() -> None:
    xy, offsets = np.array(PINS + PINS[:2], np.int32), [0, 5, 7]
    batch = fabo.route_batch(xy, offsets, math.inf, "exact", None, effort="normal", threads=2)
    for lengths in [batch.wirelengths, batch.edge_lengths, batch.lower_bounds]:
        assert (lengths.dtype, lengths.tolist()) == ("i8", [SHORTEST, 900])
    assert (len(batch), batch.pin_counts.tolist(), batch.proved.all()) == (2, [5, 2], True)
    assert batch.offsets[-1] == len(batch.points) == len(batch.parents) == len(batch.path_lengths)
    assert [tree.alpha for tree in batch] == batch.alphas.tolist()
    fields = {name: getattr(batch, name) for name in ["points", "parents", "offsets", "pin_counts"]}
    assert fabo.TreeBatch(**fields)[-1].parents.tolist() == [-1, 0]
    assert fabo.route_batch(xy=xy, offsets=offsets, budgets={4: 1300})[0].path_lengths[4] == 1300


def measures() -> None:
    pins = [(0, 0), (10, 0), (0, 10)]
    result: fabo.Evaluation = fabo.evaluate(pins, (pins, [-1, 0, 1]))
    assert (result.valid, result.fault, result.gamma) == (True, None, None)
    assert (result.wirelength, result.edge_length, result.flute_length) == (30, 30, 20)
    assert (result.alpha, result.beta, result.path_lengths.tolist()) == (3, 1.5, [0, 10, 30])
    assert not fabo.evaluate(pins, (pins, [-1, 0, 1]), 0.5, {1: 10}).valid
    assert fabo.evaluate(pins=pins, tree=(pins, [1, -1, 1])).wirelength is None
    assert fabo.flute_length(pins=PINS) == SHORTEST

    # A net of the caller's own making may have fewer capacitances than pins.
    model = fabo.DelayModel(unit_resistance=1, unit_capacitance=1, driver_resistance=0)
    net = fabo.Net(id=0, name="n", pins=np.array(pins), capacitances=np.zeros(1), delay_model=model)
    assert math.isclose(fabo.evaluate(net, (pins, [-1, 0, 1])).gamma, 9)
    assert fabo.route(net).wirelength == 20


def files(folder: Path) -> None:
    (folder / "a.nets").write_text("Net 7 clk 2 -cap\n0 0 0 0\n1 30 40 1e-15\n")
    (net,) = fabo.read_nets(folder / "a.nets")
    assert (net.id, net.name, net.pins.tolist()) == (7, "clk", [[0, 0], [30, 40]])
    assert (net.capacitances.tolist(), net.delay_model) == ([0, 1e-15], None)

    (folder / "a.lef").write_text(
        "MACRO T SIZE 4 BY 4 ; PIN I DIRECTION INPUT ; PORT LAYER M ; RECT 0 0 2 2 ; END END I\n"
        "PIN O DIRECTION OUTPUT ; PORT LAYER M ; RECT 2 2 4 4 ; END END O END T"
    )
    (folder / "a.def").write_text(
        "DESIGN d ; UNITS DISTANCE MICRONS 10 ; COMPONENTS 1 ; - t T + PLACED ( 0 0 ) N ;\n"
        "END COMPONENTS NETS 1 ; - ring ( t I ) ( t O ) ; END NETS END DESIGN"
    )
    (net,) = fabo.read_nets(path=str(folder / "a.def"), lef=[folder / "a.lef"])
    assert (net.name, net.pins.tolist()) == ("ring", [[30, 30], [10, 10]])

    for call, error in [
        (lambda: fabo.read_nets(folder / "b.nets"), FileNotFoundError),
        (lambda: fabo.read_nets(folder / "a.lef"), ValueError),
        (lambda: fabo.route([(0, 0.5)]), ValueError),
        (lambda: fabo.route(PINS, budgets={1: 899}), ValueError),
    ]:
        try:
            call()
        except error:
            continue
        raise AssertionError(f"no {error.__name__}")


one_net()
many_nets()
measures()
with tempfile.TemporaryDirectory() as scratch:
    files(Path(scratch))
print(f"the released Python client works with fabo {fabo.__version__}")
