//! A tree in depth-first order, where a subtree is a run of steps.

use rsmt_geom::{Length, Net, Point, Tree};

/// A node, with the edge to its parent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub point: Point,
    /// The parent's place in the walk.
    pub parent: u32,
    /// How many steps the subtree has.
    pub size: u32,
    pub edge: Length,
    pub path: Length,
    /// The longest path at which the whole subtree keeps its budgets.
    pub limit: Length,
    /// The wire in the subtree.
    pub wire: Length,
}

#[derive(Debug, Default)]
pub(super) struct Walk {
    pub steps: Vec<Step>,
    /// Each node's place in the walk.
    places: Vec<u32>,
    /// Each node's first child and next sibling, or 0.
    links: Vec<[u32; 2]>,
}

impl Walk {
    pub fn load(&mut self, net: &Net, tree: &Tree) {
        self.descend(tree);
        self.ascend(net);
    }

    /// Fills in all but the steps' sums over subtrees.
    fn descend(&mut self, tree: &Tree) {
        let (points, parents) = (tree.points(), tree.parents());
        let Self { steps, places, links } = self;
        links.clear();
        links.resize(points.len(), [0; 2]);
        for (node, parent) in (0..).zip(parents).skip(1) {
            links[node as usize][1] = std::mem::replace(&mut links[parent.index()][0], node);
        }
        places.clear();
        places.resize(points.len(), 0);
        let fresh = Step { size: 1, limit: Net::UNBOUNDED, ..Step::default() };
        steps.clear();
        steps.push(Step { point: points[0], ..fresh });
        let mut node = links[0][0] as usize;
        while node != 0 {
            let (point, parent) = (points[node], places[parents[node].index()]);
            let above = &steps[parent as usize];
            let edge = point.distance(above.point);
            places[node] = steps.len() as u32;
            steps.push(Step { point, parent, edge, path: above.path + edge, ..fresh });
            // A last child inherits where its parent goes on, so the walk never has to climb.
            if links[node][1] == 0 {
                links[node][1] = links[parents[node].index()][1];
            }
            let [child, next] = links[node];
            node = if child != 0 { child } else { next } as usize;
        }
    }

    /// Fills in the sums over subtrees.
    fn ascend(&mut self, net: &Net) {
        for (&place, &budget) in self.places.iter().zip(net.budgets()) {
            self.steps[place as usize].limit = budget;
        }
        for place in (1..self.steps.len()).rev() {
            let Step { parent, size, edge, limit, wire, .. } = self.steps[place];
            let above = &mut self.steps[parent as usize];
            above.size += size;
            above.wire += wire + edge;
            above.limit = above.limit.min(limit - edge);
        }
    }

    pub fn path(&self, pin: usize) -> Length {
        self.steps[self.places[pin] as usize].path
    }
}
