use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use timing_io::{Liberty, Missing};

use crate::{assert_close, design};

/// G/Y has slopes of 2 and 4 over the load, in the middle of tables whose axes differ in order.
pub const LIBRARY: &str = r#"/* a comment
  of two lines */ library (test) {
  time_unit : "1ps";
  capacitive_load_unit (1, ff);
  default_input_pin_cap : 0.25;
  lu_table_template (usual) {
    variable_1 : input_net_transition;
    variable_2 : total_output_net_capacitance;
    index_1 ("10, 20");
    index_2 ("1, 2");
  }
  lu_table_template ("turned") {
    variable_1 : "total_output_net_capacitance";
    variable_2 : "input_net_transition";
  }
  cell (G) {
    area : 1.5
    comment : "a \" } quoted";
    pin (A, B) { direction : input; capacitance : 0.5; }
    pin (C) { rise_capacitance : 1; fall_capacitance : 2 }
    pin (D) { direction : input; } // the library's default
    pin (Y) {
      capacitance : 0.125;
      internal_power () { rise_power (undefined) { values ("x"); } }
      timing () {
        related_pin : "A B";
        cell_rise (usual) {
          index_2 ("1, 2, 4, 8, 16");
          values ( \
            "0, 10, 11, 22, 99", \
            "0, 10, 11, \
             22, 99");
        }
        cell_fall (turned) { index_1 ("1, 3"); index_2 ("5, 6"); values ("1, 1", "9, 9"); }
      }
    }
    test_cell () { pin (A) { capacitance : 9; } }
  }
  cell (F) {
    pin (CK) { capacitance : 1; }
    pin (D) { capacitance : 1; timing () { related_pin : CK; timing_type : setup_rising; } }
    pin (Q) {
      timing () {
        related_pin : CK; timing_type : rising_edge;
        cell_rise (usual) { values ("1, 4", "1, 4"); }
      }
    }
  }
  cell (M) { bus (A) { capacitance : 3; pin (A[0]) { capacitance : 4; } pin (A[7:4]) { capacitance : 5; } } }
  cell (TIE) { pin (Y) { direction : output; } }
}
"#;

fn read(text: &str) -> Result<Liberty, String> {
    let mut liberty = Liberty::new();
    liberty.read("x.lib", text.as_bytes()).map_err(|error| error.to_string())?;
    Ok(liberty)
}

/// The driver's ohms, then each pin's femtofarads.
fn values(liberty: &Liberty, net: &str) -> (Vec<f64>, Missing) {
    let ((signal, mut record), mut missing) = (design(&[net]).remove(0), Missing::default());
    liberty.annotate(&signal, &mut record, &mut missing);
    let loads = record.capacitances.iter().map(|farads| farads * 1e15);
    (record.parameters.driver_resistance.into_iter().chain(loads).collect(), missing)
}

#[test]
fn pins_get_the_values_of_their_cells() {
    let net = "G.1/Y G.2/A G.2/B G.2/C G.2/D M.1/A[0] M.1/A[1] M.1/A[5] out";
    let (found, missing) = values(&read(LIBRARY).unwrap(), net);
    assert_close(&found, &[3000.0, 0.125, 0.5, 0.5, 1.5, 0.25, 4.0, 3.0, 5.0, 1.0]);
    assert!(missing.is_empty());
}

#[test]
fn each_library_has_its_own_units_and_the_first_cell_stays() {
    let other = LIBRARY.replace("\"1ps\"", "\"10 ns\"").replace("(1, ff)", "(0.5,pF)");
    let mut liberty = read(&other.replace("cell (F)", "cell (E)")).unwrap();
    liberty.read("second.lib", LIBRARY.as_bytes()).unwrap();
    assert_close(&values(&liberty, "G.1/Y G.2/A F.1/D").0, &[60_000.0, 62.5, 250.0, 1.0]);
}

#[test]
fn what_no_library_has_keeps_the_defaults_and_is_named() {
    let liberty = read(LIBRARY).unwrap();
    let (found, missing) = values(&liberty, "X.1/Y X.2/A G.1/E");
    assert_close(&found, &[25.35, 0.0, 1.0, 1.0]);
    let expected = "no library has values for 2 of the design's cells or their pins (`G/E`, `X`): \
                    the defaults stand for 3 of its pins";
    assert_eq!(missing.to_string(), expected);
    assert!(values(&liberty, "TIE.1/Y G.1/A").1.is_empty());
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (good, bad, expected) in [
        ("0.5;", "0,5;", "19: expected a number in `capacitance`, found `0, 5`"),
        ("0.5;", "-0.5;", "19: `capacitance` must not be negative"),
        ("0.5;", "nan;", "19: expected a number in `capacitance`, found `nan`"),
        ("1ps", "1 week", "3: expected a unit such as `1ns`, found `1 week`"),
        (
            "capacitive_load_unit",
            "x",
            "2: the library has no `capacitive_load_unit`, such as `(1, pf)`",
        ),
        ("\"9, 9\"", "\"9\"", "34: the table has 3 values, but its indices call for 4"),
        ("cell_fall (turned)", "cell_fall (x)", "34: the template `x` is not defined above"),
        ("lines */", "lines", "1: a comment is never closed"),
        ("area : 1.5", "area 1.5", "17: expected `:` or `(` after `area`"),
        ("cell (G)", "cell (G", "16: expected `)`, found `{`"),
        ("output; } }", "output; }", "51: the file is cut short: the group of line 2 is open"),
        ("output; } }", "\"output; } }", "50: a quotation mark is never closed"),
        ("library (test)", "cell (test)", "2: expected `library (…) {`, found `cell`"),
        (LIBRARY, "", "1: there is no `library` in the file"),
    ] {
        assert_eq!(read(&LIBRARY.replacen(good, bad, 1)).unwrap_err(), format!("x.lib:{expected}"));
    }
}

#[test]
fn deep_groups_need_no_stack() {
    let deep = "pin (A) {\n".repeat(100_000) + &"}\n".repeat(100_000);
    let liberty = read(&LIBRARY.replace("test_cell ()", &(deep + "test_cell ()"))).unwrap();
    assert_close(&values(&liberty, "G.1/Y G.2/B").0, &[3000.0, 0.125, 0.5]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

    #[test]
    fn a_damaged_library_gives_an_error_or_usable_values(
        start in 0..LIBRARY.len(),
        length in 0..6_usize,
        junk in prop::collection::vec(prop::sample::select(&b"(){}:;,\"\\/*\n -0e9\xff"[..]), 0..4),
    ) {
        let mut text = LIBRARY.as_bytes().to_vec();
        text.splice(start..text.len().min(start + length), junk);
        let mut liberty = Liberty::new();
        match liberty.read("x.lib", &text[..]) {
            Ok(()) => {
                let values = values(&liberty, "G.1/Y G.2/A G.2/C").0;
                prop_assert!(values.iter().all(|value| (0.0..1e50).contains(value)));
            }
            Err(error) => prop_assert!(error.line().is_some()),
        }
    }
}
