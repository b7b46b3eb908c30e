//! Which kicks a search tries, and for how long.

use crate::topology::Topology;

/// What each step costs, in the time of one scan. Work is counted, not timed, so results repeat.
pub(super) mod work {
    pub const SCAN: i32 = 1;
    pub const SLIDE: i32 = 2;
    pub const PULL: i32 = 3;
    pub const REGRAFT: i32 = 3;
    /// A move with the copy that takes it back.
    pub const TRIAL: i32 = 4;
    pub const REROOT: i32 = 6;
}

/// Up to this factor a search ends when no kick is left. That finds nearly all that shakes can,
/// in a tenth of their time.
const UNSHAKEN: i32 = 3;
/// Such a search gets so many rounds' work, which bounds its time on hard trees.
const GUARD: i32 = 8;

/// A round of kicks costs each Steiner point about this much, and more in a larger tree,
const ROUND: i32 = 9;
/// until a kick's effects no longer reach all of it.
const LONGEST_ROUND: i32 = 24;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plan {
    /// The allowance.
    pub work: i32,
    /// Whether to re-root scions, push runs through budgets, and try regrafts that add wire.
    pub is_thorough: bool,
    pub shakes: bool,
    /// Moving a subtree that frees less wire than this seldom leads anywhere.
    pub least_gain: i32,
    /// The wire per pin at the start: the scale of this tree.
    unit: i32,
}

impl Plan {
    /// A `factor` of 0 asks for the few kicks that bring most: those that save much wire at once,
    /// and break a budget by little.
    pub fn new(factor: i32, tree: &Topology) -> Self {
        let steiner = i32::from(tree.count - tree.fixed);
        let round = steiner * (ROUND + 2 * steiner / 5).min(LONGEST_ROUND);
        let unit = tree.length / i32::from(tree.fixed);
        let (rounds, least_gain) = match factor {
            0 => (1, unit / 2),
            ..=UNSHAKEN => (GUARD, unit / 7),
            _ => (factor, 0),
        };
        let (is_thorough, shakes) = (factor > 0, factor > UNSHAKEN);
        Self { work: rounds * round, is_thorough, shakes, least_gain, unit }
    }

    /// How far the price of a regraft may be above its `gain`, for it to be tried.
    #[inline]
    pub fn most_loss(&self, gain: i32) -> i32 {
        match (self.is_thorough, self.shakes) {
            (false, _) => -self.unit / 6,
            (true, false) => (self.unit + gain) / 2,
            // More shakes pay better than more kicks after each.
            (true, true) => (self.unit + gain) / 3,
        }
    }
}
