use std::fmt;

/// Why a net is not read. A net counts under the first reason that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The net, or one of its pins, is for power or ground.
    Supply,
    /// It is a signal, but only `SPECIALNETS` has it.
    Special,
    /// There is nothing to connect.
    TooFewPins,
    /// One of its pins has no position.
    UnplacedPin,
    /// All its pins are sinks.
    NoDriver,
    /// No net has this reason: of several drivers, one is [chosen](crate::Design::chosen_drivers).
    SeveralDrivers,
}

const REASONS: [(Reason, &str); 6] = [
    (Reason::Supply, "supply"),
    (Reason::Special, "special"),
    (Reason::TooFewPins, "with fewer than two pins"),
    (Reason::UnplacedPin, "with an unplaced pin"),
    (Reason::NoDriver, "with no driver"),
    (Reason::SeveralDrivers, "with several drivers"),
];

/// How many nets were left out, by reason. It displays as `2 supply, 1 with no driver`, or `none`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LeftOut([u64; REASONS.len()]);

impl LeftOut {
    /// How many nets were left out for `reason`.
    pub fn count(&self, reason: Reason) -> u64 {
        self.0[reason as usize]
    }

    /// How many nets were left out in all.
    pub fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    pub(crate) fn add(&mut self, reason: Reason) {
        self.0[reason as usize] += 1;
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = REASONS.iter().filter(|(reason, _)| self.count(*reason) > 0);
        let counts: Vec<_> =
            counts.map(|(reason, words)| format!("{} {words}", self.count(*reason))).collect();
        if counts.is_empty() { f.write_str("none") } else { f.write_str(&counts.join(", ")) }
    }
}
