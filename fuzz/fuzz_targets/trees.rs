//! The evaluator and `Tree` agree on whatever the tree reader accepts.
#![no_main]

use fabo_evaluator::Evaluator;
use iccad15_io::TreeReader;
use rsmt_geom::{Net, Tree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for record in TreeReader::new("fuzz", bytes).into_iter().flatten().flatten() {
        let net = Net::new(record.nodes().take(record.pins).map(|(point, _)| point)).unwrap();
        let mut evaluator = Evaluator::new();
        let measured = evaluator.evaluate(&net, record.nodes()).ok();
        let built = Tree::from_nodes(record.pins, record.nodes()).ok();
        assert_eq!(measured.map(|tree| tree.edge_length()), built.map(|tree| tree.edge_length()));
    }
});
