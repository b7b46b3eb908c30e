//! Tree files, and that all that is written reads back.

mod common;

use common::{Trickle, assert_refused, savings};
use iccad15_io::{NetReader, NetRecord, NetWriter, ReadError, TreeReader, TreeWriter};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Net, Tree};

const TREES: &str = "Tree 1 a 2 -cap
0 0 0 -1 0
1 5 5 2 1e-15
2 5 0 0

Tree 2 b 2 -cap
0 0 0 -1 0
1 5 5 2 1e-15
2 5 0 0

";

fn net(id: i64, name: &str) -> NetRecord {
    let mut record = NetRecord::new(id, name, Net::new([(0, 0), (5, 5)]).unwrap());
    record.capacitances = vec![0.0, 1e-15];
    record
}

fn tree() -> Tree {
    Tree::from_nodes(2, [((0, 0), None), ((5, 5), Some(2)), ((5, 0), Some(0))]).unwrap()
}

fn read(bytes: &[u8]) -> Result<Vec<Option<Tree>>, ReadError> {
    let mut reader = TreeReader::new("file", Trickle(bytes))?;
    let records = [reader.next_for(&net(1, "a"))?, reader.next_for(&net(2, "b"))?];
    reader.finish()?;
    Ok(records.iter().map(|tree| Tree::from_nodes(tree.pins, tree.nodes()).ok()).collect())
}

#[test]
fn trees_are_written_as_they_are_read() {
    let mut writer = TreeWriter::new(Vec::new());
    writer.write(&net(1, "a"), &tree()).unwrap();
    assert!(writer.write(&net(2, "two words"), &tree()).is_err());
    writer.write(&net(2, "b"), &tree()).unwrap();
    assert_eq!(writer.finish().unwrap(), TREES.as_bytes());
    let retyped = TREES.replace("Tree", "TREE").replace("-1 ", "-1.0\t");
    for (how, bytes) in [savings(TREES), savings(&retyped)].concat() {
        assert_eq!(read(&bytes).unwrap(), [Some(tree()), Some(tree())], "{how}");
    }
}

#[test]
fn a_damaged_structure_is_left_to_the_evaluator() {
    for parent in ["-1", "1", "99"] {
        let text = TREES.replace("5 5 2", &format!("5 5 {parent}"));
        assert_eq!(read(text.as_bytes()).unwrap(), [None, None]);
    }
}

#[test]
fn faults_are_refused_with_line_and_cause() {
    let cases = [
        ("2 b", "2 c", 6, "another net: expected net 2 `b` of 2 pins, found net 2 `c`"),
        ("2 b", "3 b", 6, "another net"),
        ("b 2", "b 3", 6, "another net"),
        ("a 2", "a 4", 1, "declares 4 pins, but has only 3 nodes"),
        ("a 2", "a 1e11", 1, "at most 1000000 pins"),
        ("-1 ", "-2 ", 2, "parent -2"),
        ("2 5 0 0", "2 5 0.5 0", 4, "fractional"),
        ("2 5 0 0", "3 5 0 0", 4, "expected the index 2"),
        ("Tree 1", "Net 1", 1, "net file"),
    ];
    for (from, to, line, cause) in cases {
        assert_refused(read(TREES.replace(from, to).as_bytes()), line, cause);
    }
    assert_refused(read(TREES.repeat(2).as_bytes()), 11, "more trees than nets");
    assert_refused(read(b""), 1, "no trees");
    for lines in 1..9 {
        let start: String = TREES.split_inclusive('\n').take(lines).collect();
        assert_refused(read(start.as_bytes()), lines as u64, "cut short");
    }
}

fn records() -> impl Strategy<Value = NetRecord> {
    let quantity = || (0..1000, -25..9).prop_map(|(digits, e)| f64::from(digits) * 10_f64.powi(e));
    let pins = prop::collection::vec((any::<(i32, i32)>(), quantity()), 1..6);
    let name = prop::sample::select(&["Net", "#", "//", "-cap", "7", "=SUM(A1)", "ü\"\\"][..]);
    (any::<i32>(), name, pins, prop::option::of(quantity())).prop_map(|(id, name, pins, ohms)| {
        let (pins, capacitances): (Vec<_>, _) = pins.into_iter().unzip();
        let mut record = NetRecord::new(id.into(), name, Net::new(pins).unwrap());
        record.parameters.driver_resistance = ohms;
        if id % 2 == 0 {
            record.capacitances = capacitances;
        }
        record
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn nets_read_back(records in prop::collection::vec(records(), 1..5), gzip: bool) {
        let mut writer = if gzip { NetWriter::gzip(Vec::new()) } else { NetWriter::new(Vec::new()) };
        records.iter().try_for_each(|record| writer.write(record))?;
        let bytes = writer.finish()?;
        prop_assert_eq!(bytes.starts_with(b"\x1f\x8b"), gzip);
        let read: Result<Vec<_>, _> = NetReader::new("file", &bytes[..])?.collect();
        prop_assert_eq!(read?, records);
    }
}
