//! Redraws a routing tree in horizontal and vertical wires that overlap, cross and touch nowhere
//! but at a shared node, so that the wires as drawn are a tree. No path gets longer, nor the tree.
//!
//! ```
//! use rsmt_geom::Tree;
//! use rsmt_rectilinear::Rectifier;
//!
//! // Two diagonal edges from the driver come to share their first 60 units.
//! let star = [((0, 0), None), ((60, 40), Some(0)), ((80, -20), Some(0))];
//! let mut tree = Tree::from_nodes(3, star)?;
//! Rectifier::new().rectify(&mut tree);
//! assert_eq!(tree.edge_length(), 140);
//! assert_eq!(tree.path_lengths()[..3], [0, 100, 100]);
//! # Ok::<(), rsmt_geom::TreeError>(())
//! ```

mod bends;
mod graph;
mod separate;
mod wires;

use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Net, Tree};

use crate::bends::Bends;
use crate::graph::Graph;
use crate::separate::Separator;
use crate::wires::Wires;

/// What the router around obstacles builds on. It is not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::wires::{Wires, key};
}

/// Redraws trees. It owns its scratch space, so keep one per thread and reuse it.
#[derive(Clone, Debug, Default)]
pub struct Rectifier {
    bends: Bends,
    wires: Wires,
    graph: Graph,
    separator: Separator,
    /// Per node: whether the edge to its parent is wire already, or still stands for any wire.
    drawn: Vec<bool>,
    /// The same for the round that is being tried.
    chosen: Vec<bool>,
}

impl Rectifier {
    /// A rectifier with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }

    /// Redraws `tree`, which may have any diagonal edges, overlaps and crossings.
    ///
    /// Pins keep their numbers. Of coincident pins the first carries the wires, and the others
    /// hang from it by edges of length 0. Each Steiner point of the result is a corner or a branch.
    ///
    /// Memory is linear in the nodes. Time is O(n log n) while edges cross O(n) times, as they do
    /// in routers' trees, and grows with the number of crossings beyond that.
    pub fn rectify(&mut self, tree: &mut Tree) {
        self.drawn.clear();
        self.drawn.resize(tree.points().len(), false);
        // One round draws every edge, unless n edges cross nearly n² times. Such a tangle is drawn
        // a part at a time, and each round throws away the wire that the crossings made spare.
        let mut quota = usize::MAX;
        while self.drawn.iter().skip(1).any(|drawn| !drawn) {
            let count = self.choose(quota);
            self.wires.clear();
            self.bends.draw(tree, &self.chosen, &mut self.wires);
            // A forest has fewer joints than runs, and one more L meets each run once at most. So
            // there is always room to draw one more edge.
            if self.wires.find_joints(|runs| 4 * runs + 64).is_ok() {
                self.graph.build(tree, &self.chosen, &self.wires);
                self.graph.shortest_path_tree(tree, &mut self.drawn);
                quota = count + count / 2 + 1;
            } else {
                quota = count.div_ceil(2);
            }
        }
    }

    /// As [`rectify`](Self::rectify), but where delay has a price, wires that the tree keeps apart
    /// stay apart if that costs less. Their paths may then get a few units longer, within the budgets
    /// of `net`. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn rectify_for(&mut self, net: &Net, objective: &Objective, tree: &mut Tree) {
        if let Objective::Wire = objective {
            return self.rectify(tree);
        }
        let (mut draft, mut apart) = (Draft::default(), Tree::default());
        draft.load(net, tree);
        self.separator.draw(net, &draft, &mut apart);
        let [merged_cost, apart_cost] = [&mut *tree, &mut apart].map(|tree| {
            self.rectify(tree);
            draft.load(net, tree);
            objective.cost(&draft)
        });
        if apart_cost < merged_cost {
            *tree = apart;
        }
    }

    /// Chooses the drawn edges and up to `quota` others, and says how many others.
    fn choose(&mut self, quota: usize) -> usize {
        self.chosen.clone_from(&self.drawn);
        let others = self.chosen.iter_mut().skip(1).filter(|chosen| !**chosen);
        others.take(quota).map(|chosen| *chosen = true).count()
    }
}
