//! SALT at refinement level 3.

use flute_rs::{EXACT_PINS, Flute};
use rsmt_engine::{Draft, ROOT};
use rsmt_geom::{Length, Net, NodeId, Router, Tree, TreeError};

use crate::arborescence::Arborescence;
use crate::refine::Passes;

/// Breaks the FLUTE tree wherever a sink is over its budget, reconnects the pieces by an
/// arborescence, and refines the result.
#[derive(Debug, Default)]
pub struct Salt {
    flute: Flute,
    draft: Draft,
    /// For each node, the best way to it that the walk has found.
    ways: Vec<Way>,
    arborescence: Arborescence,
    passes: Passes,
}

/// Up to this many pins, FLUTE's tree has only shortest paths, so it serves any budgets.
pub const TRIVIAL_PINS: usize = 3;

/// Whether `support`, made from FLUTE's tree, keeps its budgets and is known to be a shortest tree.
pub fn is_final(support: &Draft) -> bool {
    support.is_feasible() && (support.terminals <= EXACT_PINS || support.meets_lower_bound())
}

#[derive(Clone, Copy, Debug)]
struct Way {
    depth: Length,
    last_edge: Length,
    parent: NodeId,
}

impl Salt {
    /// A router with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }

    /// Routes `net` from the light tree `support` instead of building a FLUTE tree, which saves
    /// time when one net is routed under many budgets.
    ///
    /// It fails if `support` does not have the pins of `net`.
    pub fn route_from(
        &mut self,
        net: &Net,
        support: &Tree,
        tree: &mut Tree,
    ) -> Result<(), TreeError> {
        support.check_pins(net)?;
        let mut draft = std::mem::take(&mut self.draft);
        self.construct(net, support, &mut draft);
        draft.store(net, tree);
        self.draft = draft;
        Ok(())
    }

    /// The algorithm as a stage of the pipeline. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn construct(&mut self, net: &Net, support: &Tree, draft: &mut Draft) {
        draft.load_unsettled(net, support);
        self.passes.prepare_support(draft);
        if is_final(draft) {
            return;
        }
        if !draft.is_feasible() {
            self.break_paths(draft);
        }
        self.arborescence.merge_star(draft);
        self.passes.finish(draft);
    }

    /// Walks the tree depth first, relaxing each edge on the way down and on the way up. A pin
    /// that is reached over its budget becomes a breakpoint, and hangs from the root. It leaves
    /// `draft` unsettled.
    fn break_paths(&mut self, draft: &mut Draft) {
        let ways = &mut self.ways;
        ways.clear();
        ways.resize(draft.nodes.len(), Way { depth: 0, last_edge: 0, parent: ROOT });
        let climb = |ways: &mut [Way], mut from: NodeId, to: NodeId| {
            while from != to {
                let (node, way) = (&draft[from], ways[from]);
                let depth = way.depth + node.length;
                let above = &mut ways[node.parent];
                // Without the first test, two coincident nodes would adopt each other.
                if way.parent != node.parent
                    && (depth, node.length) < (above.depth, above.last_edge)
                {
                    *above = Way { depth, last_edge: node.length, parent: from };
                }
                from = node.parent;
            }
        };
        let mut last = ROOT;
        for &id in &draft.order[1..] {
            let node = &draft[id];
            climb(ways, last, node.parent);
            let depth = ways[node.parent].depth + node.length;
            let direct = draft.root().distance(node.point);
            ways[id] = if depth > node.budget {
                Way { depth: direct, last_edge: direct, parent: ROOT }
            } else {
                Way { depth, last_edge: node.length, parent: node.parent }
            };
            last = id;
        }
        climb(ways, last, ROOT);
        for (node, way) in draft.nodes.iter_mut().zip(ways.iter()) {
            node.parent = way.parent;
        }
    }
}

impl Router for Salt {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.flute.route_into(net, tree);
        if net.pins().len() <= TRIVIAL_PINS {
            return;
        }
        let mut draft = std::mem::take(&mut self.draft);
        self.construct(net, tree, &mut draft);
        draft.store(net, tree);
        self.draft = draft;
    }
}
