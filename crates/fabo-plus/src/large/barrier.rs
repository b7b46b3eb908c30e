//! A price on coming near a budget.
//!
//! Slack on a trunk is shared by all the sinks that it feeds. A search that sees only hard budgets
//! spends it on the first trifle, and never buys it back. So each sink costs e^(−slack/softness).
//! Such terms multiply along a path, and two numbers price a whole subtree.

use rsmt_geom::Length;

/// The table of the exponential has this many entries to a unit of softness,
const STEPS: usize = 128;
/// and ends after eight such units, where the price is a 3,000th.
const ENTRIES: usize = 8 * STEPS;

/// Made by multiplying, since `exp` may differ between platforms.
static FADE: [f32; ENTRIES + 1] = {
    let (mut table, mut entry) = ([0.0; ENTRIES + 1], 0);
    table[0] = 1.0;
    while entry + 1 < ENTRIES {
        table[entry + 1] = table[entry] * (1.0 - 1.0 / STEPS as f32);
        entry += 1;
    }
    table
};

/// What a subtree asks of the path to its top.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Demand {
    /// The longest path with which it keeps its budgets.
    pub limit: Length,
    /// How many sinks are about as tight as the tightest.
    pub crowd: f32,
}

impl Demand {
    /// The same demand, seen from `length` farther up.
    #[inline]
    pub fn after(self, length: Length) -> Self {
        Self { limit: self.limit - length, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Barrier {
    /// Entries of the table to a unit of length.
    pace: f32,
    /// The price of a sink that has no slack. It makes a unit of its path as dear as one of wire.
    height: f32,
}

impl Barrier {
    pub fn new(softness: f32) -> Self {
        Self { pace: STEPS as f32 / softness, height: softness }
    }

    #[inline]
    fn fade(self, slack: Length) -> f32 {
        FADE[((slack as f32 * self.pace).min(ENTRIES as f32) as u32 as usize).min(ENTRIES)]
    }

    /// The demand of two subtrees with one top.
    #[inline]
    pub fn join(self, a: Demand, b: Demand) -> Demand {
        let (tight, loose) = std::hint::select_unpredictable(a.limit <= b.limit, (a, b), (b, a));
        Demand { crowd: tight.crowd + loose.crowd * self.fade(loose.limit - tight.limit), ..tight }
    }

    /// The price, in wire, of meeting `demand` at `depth`, which is within its limit.
    #[inline]
    pub fn price(self, demand: Demand, depth: Length) -> f32 {
        self.height * demand.crowd * self.fade(demand.limit - depth)
    }
}
