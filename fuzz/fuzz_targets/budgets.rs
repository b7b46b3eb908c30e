//! No table makes the reader panic, or puts a control character in a message.
#![no_main]

use iccad15_io::{Budgets, NetRecord, ReadError};
use rsmt_geom::Net;

fn apply(bytes: &[u8]) -> Result<(), ReadError> {
    let mut budgets = Budgets::new("fuzz", bytes)?;
    for name in ["hook", "select", "clk"] {
        let net = Net::new((0..9).map(|pin| (pin << 27, -pin))).unwrap();
        let mut record = NetRecord::new(0, name, net).with_typical_values(1000);
        record.pin_names = ["u/Y", "a\\[0\\]", "a[0]", "7"].into_iter().collect();
        record.electrify().unwrap();
        budgets.apply_to(&mut record)?;
    }
    budgets.check_all_used()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = apply(bytes) {
        assert!(error.line().is_some() && !error.cause().contains(char::is_control));
    }
});
