"""A placer's arrays as they are, and the gradient."""

import math
import runpy
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import fabo

RANDOM = np.random.default_rng(2)
SIZES = RANDOM.integers(0, 12, 120)
OFFSETS = np.concatenate([[0], SIZES.cumsum()]).astype(np.int32)
PINS = RANDOM.permutation(OFFSETS[-1]).astype(np.int32)
DRIVERS = RANDOM.integers(0, SIZES.clip(1))
EPS = RANDOM.choice([0, 0.35, math.inf], len(SIZES))
XY = RANDOM.integers(0, 1000, (len(PINS), 2))
NETS = np.split(PINS, OFFSETS[1:-1])


def test_gathered_nets_with_drivers_and_eps_equal_plain_calls() -> None:
    batch = fabo.route_batch(XY, OFFSETS, EPS.astype(np.float32), pins=PINS, drivers=DRIVERS)
    for tree, rows, driver, eps in zip(batch, NETS, DRIVERS, EPS, strict=True):
        if len(rows) == 0:
            assert (tree.points.shape, tree.wirelength, tree.alpha) == ((0, 2), 0, 1)
            continue
        order = [driver, *np.delete(range(len(rows)), driver)]
        plain = fabo.route(XY[rows[order]], eps)
        assert np.array_equal(tree.points[: len(rows)], XY[rows])
        assert (tree.parents[driver], tree.wirelength) == (-1, plain.wirelength)
        assert np.array_equal(tree.path_lengths[order], plain.path_lengths[: len(rows)])
        assert np.array_equal(tree.parents, fabo.route(XY[rows], eps, driver=driver).parents)


def test_the_batch_forms_equal_the_single_ones() -> None:
    batch = fabo.route_batch(XY, OFFSETS, math.inf, pins=PINS, drivers=DRIVERS)
    lengths = fabo.flute_length_batch(XY, OFFSETS, pins=PINS)
    verdicts = fabo.evaluate_batch(XY, OFFSETS, batch, EPS, pins=PINS)
    assert 0 < len(verdicts.faults) == (~verdicts.valid).sum() < len(NETS)
    assert not lengths[SIZES == 0].any()
    assert verdicts.valid[SIZES == 0].all()
    for net in np.flatnonzero(SIZES):
        one = fabo.evaluate(XY[NETS[net]], batch[net], EPS[net])
        assert one.flute_length == lengths[net] == fabo.flute_length(XY[NETS[net]])
        assert (one.fault, one.beta) == (verdicts.faults.get(net), verdicts.betas[net])


def test_with_a_scale_all_stays_in_the_callers_units() -> None:
    microns = (XY / 100 + RANDOM.uniform(-0.004, 0.004, XY.shape)).astype(np.float32)
    grid = fabo.route_batch(XY, OFFSETS, pins=PINS)
    batch = fabo.route_batch(microns, OFFSETS, pins=PINS, scale=100)
    assert np.array_equal(batch.points, grid.points / 100)
    assert np.array_equal(batch.wirelengths, grid.wirelengths / 100)
    assert fabo.evaluate_batch(microns, OFFSETS, batch, 0.1125, pins=PINS).valid.all()

    pins = [(0, 0), (0.19, 0.1)]
    assert fabo.route(pins, scale=100, budgets={1: 0.29}).wirelength == 0.29
    assert fabo.flute_length(pins, scale=100) == 0.29
    with pytest.raises(ValueError, match="times scale"):
        fabo.route(pins, scale=100, budgets={1: 0.2})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"pins": [0, 1, 2, 4]}, "names pin 4"),
        ({"pins": [0, 1, 2]}, "end with 3"),
        ({"drivers": [0, 2]}, "net 1: the driver is pin 2.*within each net"),
        ({"drivers": [0]}, r"shape \(2,\)"),
        ({"eps": [0, -1]}, "net 1: eps is -1"),
        ({"eps": [0, 0, 0]}, r"shape \(2,\)"),
        ({"scale": 0}, "positive"),
        ({"scale": 1e9}, "net 0: pin 1 at .* times scale must fit"),
        ({"offsets": None}, "need offsets"),
        ({"drivers": [1, 0], "budgets": {0: 9}}, "net 0: the budget 9 of pin 0 "),
    ],
)
def test_bad_arrays_raise_with_the_cause(arguments: dict[str, Any], cause: str) -> None:
    good = {"xy": np.array([(0, 0), (5, 5), (0, 0), (7, 7)]), "offsets": [0, 2, 4]}
    with pytest.raises(ValueError, match=cause):
        fabo.route_batch(**{**good, **arguments})


@pytest.mark.parametrize("algo", ["flute", "fabo-plus", "salt", "rsa", "pd"])
@pytest.mark.parametrize("rectilinear", [False, True])
def test_the_gradient_equals_finite_differences(algo: str, rectilinear: bool) -> None:
    """No two pins are level, and a pin takes along each node that has its coordinate."""
    random = np.random.default_rng(3)
    for count in [1, 2, 3, 4, 7, 15, 40]:
        pins = np.stack([random.permutation(500)[:count] * 1000 for _ in "xy"], 1)
        tree = fabo.route(pins, math.inf, algo, rectilinear=rectilinear, driver=count // 2)
        ends = np.where(tree.parents < 0, tree.driver, tree.parents)
        slopes = tree.gradient()
        for pin, axis in np.ndindex(count, 2):
            at = tree.points[:, axis]
            up, down = (at + step * (at == at[pin]) for step in [1, -1])
            assert slopes[pin, axis] == (abs(up - up[ends]) - abs(down - down[ends])).sum() / 2


def test_the_gradient_is_that_of_routing_again() -> None:
    xy = np.random.default_rng(4).uniform(0, 100, XY.shape)
    small = np.concatenate([[0], np.minimum(SIZES, 9).cumsum()])
    xy, step = xy[: small[-1]], np.random.default_rng(5).uniform(-1e-4, 1e-4, (small[-1], 2))
    before, after = (fabo.route_batch(at, small, algo="flute", scale=1e7) for at in [xy, xy + step])
    predicted = np.concatenate([[0], (before.gradient() * step).sum(1).cumsum()])
    assert after.edge_lengths - before.edge_lengths == pytest.approx(
        np.diff(predicted[small]), abs=2e-6
    )


def test_level_pins_share_a_slope_and_moving_all_changes_nothing() -> None:
    assert fabo.route([(0, 0), (9, 0)]).gradient().tolist() == [[-1, 0], [1, 0]]
    batch = fabo.route_batch(XY % 20, OFFSETS, EPS, pins=PINS, drivers=DRIVERS)
    for slopes in np.split(batch.gradient(), OFFSETS[1:-1]):
        assert slopes.sum(0) == pytest.approx(0)


def test_the_example_goes_downhill() -> None:
    lengths = runpy.run_path(str(Path(__file__).parents[1] / "examples/downhill.py"))["lengths"]
    assert lengths[-1] < 0.6 * lengths[0]
