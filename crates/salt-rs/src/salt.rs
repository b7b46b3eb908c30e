//! SALT at refinement level 3.

use flute_rs::{EXACT_PINS, Flute};
use rsmt_geom::{Length, Net, Router, Tree, TreeError};

use crate::arborescence::Arborescence;
use crate::draft::Draft;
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

#[derive(Clone, Copy, Debug)]
struct Way {
    depth: Length,
    last_edge: Length,
    parent: u32,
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
        self.draft.load(net, support);
        self.build();
        self.draft.store(net, tree);
        Ok(())
    }

    fn build(&mut self) {
        self.passes.prepare_support(&mut self.draft);
        if self.draft.terminals <= EXACT_PINS && self.draft.is_feasible() {
            return;
        }
        if !self.draft.is_feasible() {
            self.break_paths();
        }
        self.arborescence.replace_star(&mut self.draft);
        self.passes.refine(&mut self.draft);
    }

    /// Walks the tree depth first, relaxing each edge on the way down and on the way up. A pin
    /// that is reached over its budget becomes a breakpoint, and hangs from the root.
    fn break_paths(&mut self) {
        let (draft, ways) = (&mut self.draft, &mut self.ways);
        ways.clear();
        ways.resize(draft.nodes.len(), Way { depth: 0, last_edge: 0, parent: 0 });
        let climb = |ways: &mut [Way], mut from: u32, to: u32| {
            while from != to {
                let (node, way) = (&draft[from], ways[from as usize]);
                let depth = way.depth + node.length;
                let above = &mut ways[node.parent as usize];
                // Without the first test, two coincident nodes would adopt each other.
                if way.parent != node.parent
                    && (depth, node.length) < (above.depth, above.last_edge)
                {
                    *above = Way { depth, last_edge: node.length, parent: from };
                }
                from = node.parent;
            }
        };
        let mut last = 0;
        for &id in &draft.order[1..] {
            let node = &draft[id];
            climb(ways, last, node.parent);
            let depth = ways[node.parent as usize].depth + node.length;
            let direct = draft[0].point.distance(node.point);
            ways[id as usize] = if depth > node.budget {
                Way { depth: direct, last_edge: direct, parent: 0 }
            } else {
                Way { depth, last_edge: node.length, parent: node.parent }
            };
            last = id;
        }
        climb(ways, last, 0);
        for (node, way) in draft.nodes.iter_mut().zip(ways.iter()) {
            node.parent = way.parent;
        }
        draft.settle();
    }
}

impl Router for Salt {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.flute.route_into(net, tree);
        self.draft.load(net, tree);
        self.build();
        self.draft.store(net, tree);
    }
}
