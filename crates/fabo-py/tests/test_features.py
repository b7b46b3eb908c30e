"""Delay, obstacles and Prim-Dijkstra."""

import math
import pickle
from typing import Any

import numpy as np
import pytest

import fabo

PINS = [(0, 0), (900, 0), (1000, 400), (900, 800), (500, 800)]
MODEL = fabo.DelayModel(2, 1e-15, 10)
WALL = [(40, -10, 60, 30)]


def test_delays_are_as_worked_out_by_hand() -> None:
    """10 ohms charge 150 fF and 200 ohms 100 fF; then 20 ohms 300 fF and 400 ohms 200 fF."""
    xy, offsets = [(0, 0), (100, 0), (0, 200), (0, 0)], [0, 2, 2, 4]
    values = {"delay_model": (2, 1e-15, [10, 0, 20]), "loads": [0, 5e-14, 1e-13, 0]}
    batch = fabo.route_batch(xy, offsets, drivers=[0, 0, 1], **values)
    verdicts = fabo.evaluate_batch(xy, offsets, batch, **values)
    assert batch.delays_ps == pytest.approx([1.5, 21.5, 86, 6])
    assert verdicts.delays_ps == pytest.approx(batch.delays_ps)
    assert batch[2].delays_ps == pytest.approx([86, 6])
    assert verdicts.worst_delays_ps[[0, 2]] == pytest.approx([21.5, 86])
    assert verdicts.gammas[[0, 2]] == pytest.approx(1)

    tree = fabo.route([(0, 0), (1, 0)], scale=100, delay_model=(200, 1e-13, 10), loads={1: 5e-14})
    assert tree.delays_ps == pytest.approx([1.5, 21.5])
    assert fabo.route(PINS).delays_ps is None


@pytest.mark.parametrize("effort", ["low", "normal", "high"])
def test_weights_buy_speed_with_wire(effort: str) -> None:
    plain = fabo.route(PINS, math.inf, delay_model=MODEL, effort=effort)
    for worth in [{"weights": {4: 1e6}}, {"delay_weight": 100}]:
        tree = fabo.route(PINS, delay_model=MODEL, effort=effort, **worth)
        assert tree.wirelength > plain.wirelength
        assert tree.delays_ps[4] < plain.delays_ps[4]
        batch = fabo.route_batch(PINS, [0, 5], delay_model=MODEL, effort=effort, **worth)
        assert np.array_equal(batch.delays_ps, tree.delays_ps)


def test_with_weights_eps_is_inf_unless_given() -> None:
    assert fabo.route(PINS, delay_model=MODEL, weights={}).alpha > 1.1125
    assert fabo.route(PINS, 0, delay_model=MODEL, weights={}).alpha == 1


def test_a_sink_may_be_named() -> None:
    net = fabo.Net(id=0, name="n", pins=np.array(PINS), pin_names=["y", "a", "b", "c", "u/A"])
    assert fabo.route(net, math.inf, budgets={"u/A": 1300}).path_lengths[4] == 1300
    with pytest.raises(ValueError, match="budgets names 'u/B'"):
        fabo.route(net, budgets={"u/B": 1300})
    with pytest.raises(ValueError, match=r"net 0: .* pin 4 .*\(net n, pin u/A\)"):
        fabo.route_batch([net], budgets={"u/A": 1299})


def test_alpha_trades_wire_for_paths() -> None:
    short, direct = (fabo.route(PINS, algo="pd", alpha=alpha) for alpha in [0, 1])
    assert short.wirelength < direct.wirelength
    assert short.alpha > direct.alpha == 1


def test_trees_go_around_obstacles() -> None:
    pins, obstacles = [(100, 0), (0, 0)], pickle.loads(pickle.dumps(fabo.Obstacles(WALL)))
    tree = fabo.route(pins, 0, obstacles=obstacles, driver=1)
    assert (tree.wirelength, tree.gradient().tolist()) == (120, [[1, 1], [-1, 1]])
    assert fabo.evaluate(pins, tree, 0, obstacles=obstacles).valid
    picture = tree.to_svg(pin_names=["u/A", "u/Y"], obstacles=obstacles)
    assert "u/Y" in picture
    assert picture != tree.to_svg(pin_names=["u/A", "u/Y"])
    assert not fabo.evaluate(pins, fabo.route(pins), obstacles=WALL).valid
    assert fabo.route(np.divide(pins, 8), obstacles=np.divide(WALL, 8), scale=8).wirelength == 15


def test_a_batch_shares_its_obstacles() -> None:
    random = np.random.default_rng(1)
    obstacles = fabo.Obstacles([(x, y, x + 150, y + 100) for x in [100, 500] for y in [200, 600]])
    nets = random.integers(0, 800, (60, 6, 2))
    values = {"eps": 0.05, "obstacles": obstacles, "delay_model": MODEL}
    batch = fabo.route_batch(nets, threads=3, delay_weight=1, **values)
    assert fabo.evaluate_batch(nets, trees=batch, **values).faults == {}
    for pins, tree in zip(nets, batch, strict=True):
        assert np.array_equal(tree.points, fabo.route(pins, delay_weight=1, **values).points)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"delay_weight": 1}, "delay_model="),
        ({"loads": {1: 1e-15}}, "delay_model="),
        ({"delay_model": (1, 2)}, "three values"),
        ({"delay_model": (1, None, 2)}, "unit_capacitance"),
        ({"delay_model": (-1, 1, 2)}, "unit resistance"),
        ({"delay_model": MODEL, "loads": {0: -1}, "driver": 1}, "load of pin 0"),
        ({"delay_model": MODEL, "weights": [0, math.nan]}, "weight of pin 1"),
        ({"delay_model": MODEL, "delay_weight": -1}, "delay weight"),
        ({"delay_model": MODEL, "delay_weight": 1, "algo": "salt"}, "salt ignores"),
        ({"alpha": 0.5}, "pd"),
        ({"alpha": 2, "algo": "pd"}, "from 0 to 1"),
        ({"driver": 2}, "driver names pin 2"),
        ({"obstacles": [(1, 2, 3)]}, r"shape \(n, 4\)"),
        ({"obstacles": fabo.Obstacles(WALL), "scale": 2}, "scale"),
        ({"obstacles": WALL, "budgets": {0: 119}, "driver": 1}, "119 of pin 0 .* 120 around"),
    ],
)
def test_bad_arguments_raise_with_the_cause(arguments: dict[str, Any], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        fabo.route([(0, 0), (100, 0)], **arguments)
