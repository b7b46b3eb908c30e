use iccad15_io::{NetReader, NetRecord};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use timing_io::{Liberty, Netlist, Slacks, TimeUnit, WeighError};

use crate::liberty::LIBRARY;
use crate::{assert_close, design};

/// Two registers feed G.1, which feeds two more. A gate carries the clock.
const NETS: [&str; 5] = [
    "clk G.0/A",
    "G.0/Y F.1/CK F.2/CK F.3/CK F.4/CK",
    "F.1/Q G.1/A out",
    "F.2/Q G.1/B",
    "G.1/Y F.3/D F.4/D",
];
const CLOCKS: &str = "clk,-900\nG.0/A,-900\nG.0/Y,-900\nF.1/CK,-900\nF.3/CK,-800\n";
const THROUGH_A: &str = "G.1/A,-100\nG.1/B,400\nF.3/D,-100\nF.4/D,-100\nout,500\n";
const THROUGH_B: &str = "G.1/A,400\nG.1/B,-100\nF.3/D,-100\nF.4/D,-100\nout,500\n";

fn slacks(rows: &str) -> Slacks {
    Slacks::read("s.csv", format!("pin,slack\n{rows}").as_bytes(), TimeUnit::Ps).unwrap()
}

/// So little that slews add next to nothing to the price of a net's wire.
const WORTH: f64 = 1e-6;

/// The weights of all sinks in their order, and the warnings.
fn applied(
    netlist: &Netlist,
    records: impl IntoIterator<Item = NetRecord>,
    rounds: &[Slacks],
) -> Result<(Vec<f64>, Vec<String>), WeighError> {
    let (weights, mut all) = (netlist.weigh(rounds, WORTH)?, Vec::new());
    for (index, mut record) in records.into_iter().enumerate() {
        record.electrify().unwrap();
        weights.apply(index, &mut record.net).unwrap();
        let net = &record.net;
        all.extend((1..net.pins().len()).map(|pin| net.weights().get(pin).unwrap_or(&0.0)));
    }
    Ok((all, weights.warnings().to_vec()))
}

fn weigh(library: &str, rounds: &[Slacks]) -> Result<(Vec<f64>, Vec<String>), WeighError> {
    let (mut liberty, mut netlist, nets) = (Liberty::new(), Netlist::new(), design(&NETS));
    liberty.read("x.lib", library.as_bytes()).unwrap();
    nets.iter().for_each(|(signal, record)| netlist.add_cells(record, signal, &liberty));
    applied(&netlist, nets.into_iter().map(|net| net.1), rounds)
}

/// The weights as multiples of the last, to two decimals.
fn relative(weights: &[f64]) -> Vec<f64> {
    weights
        .iter()
        .map(|weight| (weight / weights.last().unwrap() * 100.0).round() / 100.0)
        .collect()
}

#[test]
fn a_sink_weighs_as_much_as_the_failing_endpoints_behind_it_and_a_clock_nothing() {
    for library in [LIBRARY, "library (empty) { }"] {
        let (weights, warnings) = weigh(library, &[slacks(&[CLOCKS, THROUGH_A].concat())]).unwrap();
        assert_eq!(relative(&weights), [0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 1.0, 1.0]);
        assert_eq!(weights[..5], [0.0; 5]);
        assert!(warnings.is_empty());
    }
}

#[test]
fn equal_paths_share_the_weight_and_so_do_rounds() {
    let tied = [slacks(&THROUGH_A.replace("400", "-100"))];
    for rounds in [&tied[..], &[slacks(THROUGH_A), slacks(THROUGH_B)]] {
        assert_eq!(relative(&weigh(LIBRARY, rounds).unwrap().0)[5..], [1.0, 0.0, 1.0, 1.0, 1.0]);
    }
}

#[test]
fn a_path_that_was_mended_keeps_a_weight() {
    let met = || slacks(&THROUGH_A.replace("-100", "300"));
    assert!(weigh(LIBRARY, &[slacks(THROUGH_A), met()]).unwrap().0[5] > 0.0);
    let (weights, warnings) = weigh(LIBRARY, &[met()]).unwrap();
    assert_eq!(weights, [0.0; 10]);
    assert_eq!(warnings, ["no sink of data has a negative slack, so none has a weight"]);
}

#[test]
fn wire_is_dearer_where_its_slew_slows_the_next_gate() {
    // F/Q's slew grows twice as fast as its delay, and G's delay by a quarter of its input's slew.
    let slew = "4\"); } rise_transition (usual) { values (\"1, 7\", \"1, 7\"); }";
    let library = LIBRARY.replace("4\"); }", slew).replace("1\", \"9, 9", "1.5\", \"9, 9.5");
    let [bare, found] =
        [LIBRARY, &library].map(|text| weigh(text, &[slacks(THROUGH_A)]).unwrap().0[5]);
    let picoseconds_per_unit = 25.35 * 0.16e-18 * 1e12;
    assert_close(&[(bare / found - 1.0) / (bare * picoseconds_per_unit)], &[1.7 * 0.5]);
}

#[test]
fn a_table_may_be_spelt_in_many_ways() {
    let expected = weigh(LIBRARY, &[slacks(THROUGH_A)]).unwrap().0;
    for (text, unit) in [
        (
            "Slack (ns);Pin\r\n-0,1;G\\.1/A\r\n0,4;{G.1/B}\r\n-0,1;F.3:D\r\n-0,1;\\F.4 /D\r\n;out",
            "ps",
        ),
        ("pin,slack\nG.1/A,-1e-10\nG.1/A,0\nG.1/B,INF\nF.3/D,-1e-10\nF.4/D,-1e-10\nout,1e30", "s"),
    ] {
        let round = Slacks::read("s.csv", text.as_bytes(), unit.parse().unwrap()).unwrap();
        assert_close(&weigh(LIBRARY, &[round]).unwrap().0, &expected);
    }
}

#[test]
fn strange_names_are_counted_and_refused_if_there_are_no_others() {
    let warnings = weigh(LIBRARY, &[slacks("a,1\nb,1\nc,1\nd,1\nout,-1\n")]).unwrap().1;
    assert_eq!(warnings, ["s.csv: no pin of the nets matches 4 of its 5 names (`a`, `b`, `c`, …)"]);
    let error = weigh(LIBRARY, &[slacks(THROUGH_A), slacks("top/out,-1\n")]).unwrap_err();
    let expected = "s.csv: none of its names is a pin of the nets: it has `top/out`, and they have such as `clk`";
    assert_eq!(error.to_string(), expected);
    assert_eq!(Netlist::new().weigh(&[], f64::NAN).unwrap_err(), WeighError::Worth);
}

#[test]
fn errors_in_a_table_name_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("a,1\n", 1, "found no header with the columns `pin` and `slack`"),
        ("pin,slack,slack (ns)\n", 1, "one column of pins and one of slacks"),
        ("pin,slack\na,1\nb,late\n", 3, "`late`"),
        ("pin,slack\na,nan\n", 2, "`nan`"),
        ("pin,slack\n,1\n", 2, "the row names no pin"),
        ("pin,slack\na,-1e13\n", 2, "below −1 second"),
    ] {
        let error = Slacks::read("s.csv", text.as_bytes(), TimeUnit::Ps).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn nameless_sinks_weigh_by_their_slack_and_a_net_far_beyond_the_others_is_a_clock() {
    let net =
        |id, slack| format!("Net {id} n 3 -cap -slack\n0 0 0 0 0\n1 9 9 0 {slack}\n2 5 0 0 7\n");
    let slacks = [-900].into_iter().chain([-100; 30]).chain([-50, -100]);
    let text: String = slacks.enumerate().map(|(id, slack)| net(id, slack)).collect();
    let records = NetReader::new("x.nets", text.as_bytes()).unwrap();
    let records: Vec<_> = records.map(|record| record.unwrap().with_typical_values(1000)).collect();
    let mut netlist = Netlist::new();
    records.iter().for_each(|record| netlist.add(record));
    assert!(netlist.has_slacks());
    let weights = relative(&applied(&netlist, records, &[]).unwrap().0[..65]);
    assert_eq!([&weights[..4], &weights[62..]].concat(), [0.0, 0.0, 1.0, 0.0, 0.25, 0.0, 1.0]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// Gates are wired at random, loops included, and slacks agree with nothing.
    #[test]
    fn any_slacks_give_weights_that_a_net_takes(
        sinks in prop::collection::vec((0..4, prop::sample::select(&["A", "B", "CK"][..])), 8),
        values in prop::collection::vec(prop_oneof![-9.0..9.0, -1e12..1e13, -1e-320..0.0], 12),
    ) {
        let (mut netlist, mut records, mut rows) = (Netlist::new(), Vec::new(), String::new());
        for (gate, (sinks, values)) in sinks.chunks(2).zip(values.chunks(3)).enumerate() {
            let net = rsmt_geom::Net::new([(0, 0), (5, 9), (9, 5)]).unwrap();
            let mut record = NetRecord::new(0, "n", net).with_typical_values(1000);
            let sinks = sinks.iter().map(|(gate, pin)| format!("g{gate}/{pin}"));
            record.pin_names = [format!("g{gate}/Y")].into_iter().chain(sinks).collect();
            rows.extend(record.pin_names.iter().zip(values).map(|(pin, s)| format!("{pin},{s:e}\n")));
            netlist.add(&record);
            records.push(record);
        }
        let weights = applied(&netlist, records, &[slacks(&rows)]).unwrap().0;
        prop_assert!(weights.iter().all(|weight| (0.0..1e40).contains(weight)));
    }
}
