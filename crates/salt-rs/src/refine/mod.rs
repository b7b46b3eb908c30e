//! SALT's refinement passes.

mod flip;
mod shift;
mod substitute;

use rsmt_engine::{Draft, Windows};
use rsmt_geom::{Net, Tree, TreeError};

/// The largest draft in which every node looks at every edge.
const WINDOW: usize = 512;

/// Up to this many nodes, two passes give trees as short as all four, in half the time.
const SMALL: usize = 128;

/// The second sweep over a large draft mends the first one's seams.
const SWEEPS: usize = 2;

/// Passes that repeat while they gain stop here at the latest, so that their work is bounded.
const MOST_ROUNDS: usize = 32;

/// One of SALT's refinement passes. None adds wire or breaks a budget that was kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Joins edges whose bounding boxes meet, feeding both from the shallower side. It lengthens
    /// no path.
    CancelIntersections,
    /// Picks the L of each edge so that most wire overlaps, and shares that wire. It lengthens no
    /// path.
    FlipL,
    /// Slides the bottom of each U towards its opening. It lengthens no path.
    ShiftU,
    /// Hangs subtrees from nearer edges, as far as their budgets allow.
    SubstituteEdges,
}

impl Pass {
    const ALL: [Self; 4] =
        [Self::CancelIntersections, Self::FlipL, Self::ShiftU, Self::SubstituteEdges];
}

/// Applies refinement passes to any tree.
///
/// ```
/// use salt_rs::{Net, Pass, Refiner, Tree};
///
/// let net = Net::new([(0, 0), (10, 5), (10, -5)])?;
/// let mut tree = Tree::from_nodes(3, [((0, 0), None), ((10, 5), Some(0)), ((10, -5), Some(0))])?;
/// Refiner::new().refine(&net, &mut tree, &[Pass::FlipL])?;
/// assert_eq!(tree.edge_length(), 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Refiner {
    draft: Draft,
    passes: Passes,
}

impl Refiner {
    /// A refiner with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs `passes` on `tree`, in order. It fails if `tree` does not have the pins of `net`.
    pub fn refine(&mut self, net: &Net, tree: &mut Tree, passes: &[Pass]) -> Result<(), TreeError> {
        tree.check_pins(net)?;
        self.draft.load(net, tree);
        self.passes.run(&mut self.draft, passes);
        self.draft.store(net, tree);
        Ok(())
    }
}

/// The passes' scratch space, for drafts of any size.
#[derive(Debug, Default)]
pub struct Passes {
    flip: flip::Flip,
    substitution: substitute::Substitution,
    windows: Windows,
}

impl Passes {
    /// Flips and shifts a FLUTE tree, which makes it a support tree. `draft` may be unsettled.
    pub fn prepare_support(&mut self, draft: &mut Draft) {
        // FLUTE seldom leaves an overlap.
        if self.flip.find_contests(draft) {
            draft.settle();
            self.run(draft, &[Pass::FlipL]);
        }
        shift::slide(draft);
        draft.settle();
    }

    /// Like [`refine`](Self::refine), but a small draft is only shifted and substituted. Cancelling
    /// and flipping are special cases of substitution, which there finds their gains as well.
    /// `draft` may be unsettled.
    pub fn finish(&mut self, draft: &mut Draft) {
        if draft.nodes.len() > SMALL {
            draft.settle();
            return self.refine(draft);
        }
        if !self.run_lazily(draft, false, &[Pass::ShiftU, Pass::SubstituteEdges], MOST_ROUNDS) {
            draft.settle();
        }
    }

    /// Runs all four passes.
    pub fn refine(&mut self, draft: &mut Draft) {
        self.run(draft, &Pass::ALL);
    }

    /// Runs `passes` in order, each for as long as it gains.
    pub fn run(&mut self, draft: &mut Draft, passes: &[Pass]) {
        if !self.sweep(draft, true, passes, MOST_ROUNDS, SWEEPS) {
            draft.settle();
        }
    }

    /// Runs `passes` in order, each for at most `rounds` rounds, in one sweep. It settles `draft`
    /// only where a pass needs that, and returns whether it is settled in the end.
    #[must_use]
    pub fn run_lazily(
        &mut self,
        draft: &mut Draft,
        is_settled: bool,
        passes: &[Pass],
        rounds: usize,
    ) -> bool {
        self.sweep(draft, is_settled, passes, rounds, 1)
    }

    fn sweep(
        &mut self,
        draft: &mut Draft,
        is_settled: bool,
        passes: &[Pass],
        rounds: usize,
        sweeps: usize,
    ) -> bool {
        let mut run = |draft: &mut Draft, mut is_settled: bool| {
            for &pass in passes {
                for _ in 0..rounds {
                    if pass == Pass::ShiftU {
                        // One round does it all.
                        is_settled &= !shift::slide(draft);
                        break;
                    }
                    if !is_settled {
                        draft.settle();
                    }
                    let (gained, is_edited) = match pass {
                        Pass::FlipL => (self.flip.run(draft), false),
                        _ => {
                            let is_cancelling = pass == Pass::CancelIntersections;
                            let gained = self.substitution.round(draft, is_cancelling);
                            (gained, gained)
                        }
                    };
                    is_settled = !is_edited;
                    if !gained {
                        draft.debug_check();
                        break;
                    }
                }
            }
            is_settled
        };
        let is_linear = |pass: &Pass| matches!(pass, Pass::FlipL | Pass::ShiftU);
        if draft.nodes.len() <= WINDOW || passes.iter().all(is_linear) {
            return run(draft, is_settled);
        }
        if !is_settled {
            draft.settle();
        }
        for phase in 0..sweeps {
            self.windows.sweep(draft, WINDOW, phase, &mut |window| {
                if !run(window, true) {
                    window.settle();
                }
            });
        }
        true
    }
}
