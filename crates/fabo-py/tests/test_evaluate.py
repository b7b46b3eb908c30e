import gzip
from pathlib import Path

import pytest

import fabo

PINS = [(0, 0), (10, 0), (0, 10)]
CHAIN = PINS, [-1, 0, 1]

NETS = """PARAMETERS
unit_resistance : 2 Ohm/dbu
unit_capacitance : 3 Farad/dbu
driver_resistance : 5 Ohm
NETS
Net 7 clk 2 -cap
0 0 0 0
1 30 40 1e-15

Net 8 d 1
0 -5 6
"""
LEF = """MACRO INV SIZE 1 BY 2 ;
PIN A DIRECTION INPUT ; PORT LAYER M1 ; RECT 0.1 0.4 0.3 0.6 ; END END A
PIN Y DIRECTION OUTPUT ; PORT LAYER M1 ; RECT 0.7 0.4 0.9 0.6 ; END END Y
END INV"""
DEF = """DESIGN top ; UNITS DISTANCE MICRONS 1000 ;
COMPONENTS 1 ; - u INV + PLACED ( 0 0 ) N ; END COMPONENTS
NETS 2 ; - loop ( u A ) ( u Y ) ; - VDD + USE POWER ; END NETS END DESIGN"""


def test_a_tree_from_elsewhere_is_measured() -> None:
    result = fabo.evaluate(PINS, CHAIN)
    assert (result.valid, result.fault, result.gamma) == (True, None, None)
    assert (result.wirelength, result.flute_length, result.alpha, result.beta) == (30, 20, 3, 1.5)


def test_shared_wire_counts_once() -> None:
    row = [(0, 0), (10, 0), (4, 0)]
    result = fabo.evaluate(row, (row, [-1, 0, 0]))
    assert (result.wirelength, result.edge_length) == (10, 14)


def test_budgets_are_checked_to_the_unit() -> None:
    detour = [(0, 0), (200, 0), (0, 15)], [-1, 2, 0]
    assert fabo.evaluate(detour[0][:2], detour, eps=0.15).valid
    result = fabo.evaluate(detour[0][:2], detour, budgets={1: 229})
    assert (result.valid, result.wirelength) == (False, 230)
    assert result.fault == "the path to pin 1 is 230 long, over its budget of 229"


@pytest.mark.parametrize(("parents", "fault"), [([-1, 2, 1], "cycle"), ([-1, 0, 9], "not exist")])
def test_a_damaged_tree_is_not_valid(parents: list[int], fault: str) -> None:
    result = fabo.evaluate(PINS, (PINS, parents))
    assert (result.valid, result.wirelength) == (False, None)
    assert fault in str(result.fault)


def test_malformed_trees_raise() -> None:
    with pytest.raises(ValueError, match="3 points but 2 parents"):
        fabo.evaluate(PINS, (PINS, [-1, 0]))
    with pytest.raises(ValueError, match="a parent is -2"):
        fabo.evaluate(PINS, (PINS, [-2, 0, 0]))


def test_nets_of_a_file_can_be_routed_and_evaluated(tmp_path: Path) -> None:
    path = tmp_path / "a.nets.gz"
    path.write_bytes(gzip.compress(NETS.encode()))
    clock, lone = fabo.read_nets(path)
    assert (clock.id, clock.name, clock.pins.tolist()) == (7, "clk", [[0, 0], [30, 40]])
    assert clock.capacitances is not None
    assert (clock.capacitances.tolist(), clock.delay_model) == ([0, 1e-15], (2, 3, 5))
    assert (lone.pins.tolist(), lone.capacitances) == ([[-5, 6]], None)
    assert fabo.evaluate(clock, fabo.route(clock), eps=0).gamma == pytest.approx(1)


def test_a_design_is_read_with_its_lef(tmp_path: Path) -> None:
    (tmp_path / "a.lef").write_text(LEF)
    (tmp_path / "a.def").write_text(DEF)
    with pytest.warns(UserWarning, match="nets left out: 1 supply"):
        (net,) = fabo.read_nets(tmp_path / "a.def", lef=tmp_path / "a.lef")
    assert (net.name, net.pins.tolist()) == ("loop", [[800, 500], [200, 500]])
    with pytest.raises(ValueError, match="needs its LEF files"):
        fabo.read_nets(tmp_path / "a.def")
    with pytest.raises(FileNotFoundError, match=r"b\.lef"):
        fabo.read_nets(tmp_path / "a.def", lef=[tmp_path / "b.lef"])


def test_bad_files_raise_with_their_place(tmp_path: Path) -> None:
    path = tmp_path / "a.nets"
    with pytest.raises(FileNotFoundError, match=r"a\.nets"):
        fabo.read_nets(path)
    path.write_text(NETS.replace("30 40", "30.5 40"))
    with pytest.raises(ValueError, match=r"a\.nets:8: .*30\.5"):
        fabo.read_nets(str(path))
