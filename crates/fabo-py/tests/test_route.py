import doctest
import math
import pickle
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest

import fabo

# The shortest tree goes round to the last pin, so budgets make a difference.
PINS = [(0, 0), (900, 0), (1000, 400), (900, 800), (500, 800)]
DISTANCES = [0, 900, 1400, 1700, 1300]


def walk(tree: fabo.Tree, node: int) -> int:
    """The length of a node's path, found without the library."""
    parent = int(tree.parents[node])
    if parent < 0:
        return 0
    return int(abs(tree.points[node].astype(np.int64) - tree.points[parent]).sum()) + walk(
        tree, parent
    )


def test_the_example_in_the_docstring_runs() -> None:
    assert tuple(doctest.testmod(fabo)) == (0, 3)


@pytest.mark.parametrize("algo", ["fabo-plus", "exact", "fabo", "salt", "rsa"])
@pytest.mark.parametrize("spread", [3, 1000, 2**31])
def test_trees_join_their_pins_within_budget(algo: str, spread: int) -> None:
    random = np.random.default_rng(1)
    for count in [1, 2, 3, 5, 8, 20]:
        pins = random.integers(-spread, spread, (count, 2))
        tree = fabo.route(pins, eps=0.15, algo=algo, work_limit=1000)
        distances = abs(pins - pins[0]).sum(axis=1)
        paths = np.array([walk(tree, node) for node in range(len(tree.points))])
        assert np.array_equal(tree.points[:count], pins)
        assert np.array_equal(tree.path_lengths, paths)
        assert np.all(paths[:count] * 100 <= distances * 115)
        assert tree.alpha == max([1, *(p / d for p, d in zip(paths, distances, strict=False) if d)])
        assert np.ptp(pins, axis=0).sum() <= tree.wirelength <= tree.edge_length


@pytest.mark.parametrize(
    "pins",
    [
        tuple(map(list, PINS)),
        [(float(x), float(y)) for x, y in PINS],
        *(np.array(PINS, dtype=kind) for kind in ["i2", "i4", ">i4", "u8", "f4", "O"]),
        np.asfortranarray(PINS),
        np.array(PINS).repeat(2, axis=0)[::2],
        np.frombuffer(b"x" + np.array(PINS, dtype=np.int64).tobytes(), "i8", offset=1).reshape(
            5, 2
        ),
    ],
)
def test_any_array_of_whole_numbers_will_do(pins: Any) -> None:  # noqa: ANN401
    assert np.array_equal(fabo.route(pins).points, fabo.route(PINS).points)


@pytest.mark.parametrize("budgets", [dict(enumerate(DISTANCES)), [None, 900.9, 1400, 1700, 1300]])
def test_budgets_replace_eps(budgets: dict[int, float] | list[float | None]) -> None:
    assert fabo.route(PINS, eps=math.inf).path_lengths[:5].tolist() != DISTANCES
    assert fabo.route(PINS, eps=math.inf, budgets=budgets).path_lengths[:5].tolist() == DISTANCES


def test_sinks_without_a_budget_keep_eps() -> None:
    assert fabo.route(PINS, eps=0, budgets={}).path_lengths[:5].tolist() == DISTANCES
    assert fabo.route(PINS, eps=0, budgets=[math.nan] * 5).alpha == 1
    assert fabo.route(PINS, eps=0, budgets=[math.inf] * 5).wirelength == fabo.flute_length(PINS)


def test_flute_says_that_it_ignores_budgets() -> None:
    with pytest.warns(UserWarning, match="flute ignores budgets"):
        assert fabo.route(PINS, algo="flute", budgets=DISTANCES).edge_length == fabo.flute_length(
            PINS
        )


def test_rectilinear_trees_have_no_diagonal_edge() -> None:
    tree = fabo.route(PINS, rectilinear=True, effort="high")
    assert np.all((tree.points[1:] == tree.points[tree.parents[1:]]).any(axis=1))
    assert tree.wirelength == tree.edge_length


def test_only_exact_gives_a_proof() -> None:
    tree = fabo.route(PINS, algo="exact")
    assert (tree.proved, tree.lower_bound) == (True, tree.edge_length)
    assert fabo.route(PINS).proved is None


def test_a_tree_draws_itself_and_keeps_its_title_as_text() -> None:
    tree = fabo.route(PINS)
    assert ElementTree.fromstring(tree._repr_svg_()).tag.endswith("svg")
    assert "<b>" in "".join(ElementTree.fromstring(tree.to_svg("<b>")).itertext())


def test_a_tree_is_read_only_and_can_be_pickled() -> None:
    tree = fabo.route(PINS)
    with pytest.raises(ValueError, match="read-only"):
        tree.points[0, 0] = 1
    assert pickle.loads(pickle.dumps(tree)).to_svg() == tree.to_svg()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"pins": []}, "at least one pin"),
        ({"pins": 5}, r"shape \(n, 2\)"),
        ({"pins": [1, 2]}, r"shape \(n, 2\).* not \(2,\)"),
        ({"pins": [(1, 2, 3)]}, r"not \(1, 3\)"),
        ({"pins": [(0, 0), (1,)]}, "rectangular array"),
        ({"pins": [("0", "1")]}, "array of numbers"),
        ({"pins": [(0, 1j)]}, "complex"),
        ({"pins": np.ma.masked_equal(PINS, 400)}, "masked"),
        ({"pins": [(0, 0), (1.5, 2)]}, r"pin 1 at \(1.5, 2\) is not whole"),
        ({"pins": [(0, math.nan)]}, "not whole"),
        ({"pins": [(0, None)]}, "not whole"),
        ({"pins": [(0, 2**31)]}, "out of range"),
        ({"pins": [(-(2**31) - 1, 0)]}, "32 bits"),
        ({"pins": [(0, 2**70)]}, "32 bits"),
        ({"pins": [(0, 10**400)]}, "too large"),
        ({"pins": np.zeros((1_000_001, 2))}, "at most 1000000 pins"),
        ({"eps": -0.1}, "negative"),
        ({"eps": math.nan}, "eps is nan"),
        ({"algo": "best"}, "one of flute"),
        ({"effort": "some"}, "normal"),
        ({"accuracy": 0}, "from 1 to 18"),
        ({"work_limit": -1}, "work_limit"),
        ({"budgets": {2: 1399}}, "budget 1399 of pin 2 is below its Manhattan distance 1400"),
        ({"budgets": {5: 1}}, "names pin 5"),
        ({"budgets": {-1: 1}}, "names pin -1"),
        ({"budgets": [1, 2, 3]}, r"shape \(5,\)"),
    ],
)
def test_bad_arguments_raise_value_error_with_the_cause(
    arguments: dict[str, Any], cause: str
) -> None:
    with pytest.raises(ValueError, match=cause):
        fabo.route(**{"pins": PINS, **arguments})
