//! No table makes the reader panic, or puts a control character in a message.
#![no_main]

use iccad15_io::{Budgets, ReadError};
use rsmt_geom::Net;

fn apply(bytes: &[u8]) -> Result<(), ReadError> {
    let mut budgets = Budgets::new("fuzz", bytes)?;
    for name in ["hook", "select", "clk"] {
        let mut net = Net::new((0..9).map(|pin| (pin << 27, -pin))).unwrap();
        budgets.apply(name, &mut net)?;
    }
    budgets.check_all_used()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = apply(bytes) {
        assert!(error.line().is_some() && !error.cause().contains(char::is_control));
    }
});
