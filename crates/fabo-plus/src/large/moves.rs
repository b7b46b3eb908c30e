//! The moves on a whole tree. None breaks a budget. Each is made if it costs less than a given
//! allowance, in wire and in the barrier's price.

use rsmt_geom::{Length, Point};

use super::tree::{Binary, Id, Node, is_fork};

/// A new leaf looks at this many edges towards the root, once it has found one that will do.
const PATIENCE: usize = 4;
/// A run reaches this many forks down from its top.
const RUN_DEPTH: usize = 8;

/// What an edit costs, and what gathering a run does, in visits to a node.
const EDIT: u64 = 30;
const GATHERING: u64 = 10;

/// A shortest wire from an edge of the tree to another.
#[derive(Clone, Copy)]
struct Bridge {
    from: Point,
    to: Point,
    length: Length,
    /// Of `to`.
    depth: Length,
}

impl Binary {
    /// From the edge above `target` to the box of `ends`, on a shortest path to both of them.
    #[inline]
    fn bridge(&self, target: Id, ends: [Point; 2]) -> Bridge {
        let upper = &self[self[target].parent];
        let to = upper.at.median(ends[0], ends[1]);
        let from = to.median(upper.at, self[target].at);
        Bridge { from, to, length: from.distance(to), depth: upper.depth + upper.at.distance(to) }
    }

    /// Adds `leaf` on an edge between the leaf `near` and the root, where any budget is kept.
    pub fn insert(&mut self, leaf: Id, near: Id) {
        let Node { at, demand, .. } = self[leaf];
        let (mut best, mut target, mut patience) = ((f32::INFINITY, near, at), near, PATIENCE);
        while target != 0 && patience > 0 {
            let bridge = self.bridge(target, [at; 2]);
            let cost = bridge.length as f32 + self.barrier.price(demand, bridge.depth);
            if bridge.depth <= demand.limit && cost < best.0 {
                (best, patience) = ((cost, target, bridge.from), PATIENCE);
            }
            patience -= usize::from(best.0.is_finite());
            target = self[target].parent;
        }
        self.graft(leaf, leaf + 1, best.1, best.2);
        self.centre();
    }

    /// Hangs the subtree of `node` from the edge above `target`. Returns whether it did.
    #[inline]
    pub fn try_regraft(&mut self, node: Id, target: Id, allowance: f32) -> bool {
        let Node { children, edge, .. } = self[node];
        let bridge = self.bridge(target, children.map(|child| self[child].at));
        let room = allowance + (edge - bridge.length) as f32 + self.price(node);
        if room <= 0.0 || !self.is_elsewhere(node, target, bridge) {
            return false;
        }
        let [a, b] =
            children.map(|child| self[child].demand.after(self[child].at.distance(bridge.to)));
        let demand = if is_fork(node) { self.barrier.join(a, b) } else { a };
        let is_made = bridge.depth <= demand.limit
            && self.barrier.price(demand, bridge.depth) < room
            && !self.is_above(node, &mut { target });
        if is_made {
            self.exchange(node, children[0], target, bridge);
        }
        is_made
    }

    /// Joins the edge above `entry` to the one above `target`, and opens the cycle at the best edge
    /// on the side of `entry`, however far up that is. Returns whether it did.
    #[inline]
    pub fn try_reroot(&mut self, entry: Id, target: Id, allowance: f32) -> bool {
        let (mut node, mut climber) = (self[entry].parent, target);
        let ends = [self[entry].at, self[node].at];
        let bridge = self.bridge(target, ends);
        let below = self[entry].demand.after(ends[0].distance(bridge.to));
        if node == 0 || bridge.depth > below.limit {
            return false;
        }
        // This less a node's present depth is its distance from the bridge, once the path has turned.
        let turn = self[node].depth + ends[1].distance(bridge.to);
        let (mut from, mut demand) = (entry, below);
        let (mut least, mut best) = (allowance - bridge.length as f32, None);
        loop {
            let Node { parent, edge, depth, .. } = self[node];
            let beside = self.demand_above(self.sibling(from)).after(turn - depth);
            if parent == 0 || bridge.depth > beside.limit || self.is_above(node, &mut climber) {
                break;
            }
            self.work += 1;
            demand = self.barrier.join(demand, beside);
            let cost = self.barrier.price(demand, bridge.depth) - self.price(node) - edge as f32;
            if cost < least && self.is_elsewhere(node, target, bridge) {
                (least, best) = (cost, Some(node));
            }
            (from, node) = (node, parent);
        }
        best.inspect(|&top| self.exchange(top, entry, target, bridge)).is_some()
    }

    /// Whether `node` can be cut off, and `bridge` leaves `target` at another place than it does.
    #[inline]
    fn is_elsewhere(&self, node: Id, target: Id, bridge: Bridge) -> bool {
        let fork = self[node].parent;
        fork != 0 && target != fork && self[target].parent != fork && bridge.from != self[fork].at
    }

    /// Whether `node` is `climber` or above it. Raises `climber`, which spares work when the next
    /// question is about a node farther up.
    #[inline]
    fn is_above(&mut self, node: Id, climber: &mut Id) -> bool {
        let depth = self[node].depth;
        while self[*climber].depth > depth {
            *climber = self[*climber].parent;
            self.work += 1;
        }
        let mut level = *climber;
        while level != node && level != 0 && self[level].depth == depth {
            level = self[level].parent;
        }
        level == node
    }

    fn exchange(&mut self, top: Id, entry: Id, target: Id, bridge: Bridge) {
        let fork = self.prune(top);
        if is_fork(top) {
            self.reroot(top, entry, bridge.to);
        }
        self.graft(top, fork, target, bridge.from);
        self.centre();
        self.work += EDIT;
    }

    /// Slides the fork `top` as random `bits` say, with the forks in line below it that make that
    /// cheaper. `run` is scratch space.
    pub fn try_slide(&mut self, top: Id, allowance: f32, bits: u64, run: &mut Vec<Id>) {
        let way = [[1, 0], [-1, 0], [0, 1], [0, -1]][bits as usize % 4];
        // A lone fork is best where it is.
        if !self[top].children.iter().any(|&child| is_fork(child) & (self.lead(child, way) == 0)) {
            return;
        }
        self.work += GATHERING;
        run.clear();
        let (rate, mut reach) = self.gather(top, way, RUN_DEPTH, run);
        let behind = -self.lead(top, way);
        if behind > 0 {
            reach = reach.min(behind);
        }
        if run.len() < 2 || reach == Length::MAX {
            return;
        }
        // Towards the parent, paths that lead on ahead get shorter. Away from it, the others longer.
        let (rate, stretch) = if behind > 0 { (rate - 1, -2) } else { (rate + 1, 2) };
        if bits & 4 == 0 {
            reach = 1 + (((reach - 1) * (bits >> 48) as Length) >> 16);
        }
        let changed = run
            .iter()
            .flat_map(|&node| self[node].children)
            .filter(|child| !run.contains(child) && (self.lead(*child, way) > 0) == (behind > 0));
        if behind <= 0 {
            let slack = |node: Id| self[node].demand.limit - self[node].depth;
            reach = changed.clone().fold(reach, |reach, node| reach.min(slack(node) / 2));
        }
        let dearer = |node: Id| {
            let Node { demand, depth, .. } = self[node];
            self.barrier.price(demand, depth + stretch * reach) - self.price(node)
        };
        if reach > 0 && (rate * reach) as f32 + changed.map(dearer).sum::<f32>() < allowance {
            self.shift(run, way.map(|sign| sign * reach));
            self.centre();
            self.work += EDIT;
        }
    }

    /// How far `node` is ahead of its parent.
    #[inline]
    fn lead(&self, node: Id, way: [Length; 2]) -> Length {
        let along = |at: Point| way[0] * Length::from(at.x) + way[1] * Length::from(at.y);
        along(self[node].at) - along(self[self[node].parent].at)
    }

    /// Adds `node` to `run`, with the best choice of the forks below it. Returns the wire that the
    /// edges below add for each unit moved, and how far that holds.
    fn gather(
        &self,
        node: Id,
        way: [Length; 2],
        depth: usize,
        run: &mut Vec<Id>,
    ) -> (Length, Length) {
        run.push(node);
        let (mut rate, mut reach) = (0, Length::MAX);
        for child in self[node].children {
            let (lead, count) = (self.lead(child, way), run.len());
            let mut best = if lead > 0 { (-1, lead) } else { (1, Length::MAX) };
            if lead == 0 && is_fork(child) && depth > 0 {
                let joined = self.gather(child, way, depth - 1, run);
                if joined.0 <= best.0 { best = joined } else { run.truncate(count) }
            }
            (rate, reach) = (rate + best.0, reach.min(best.1));
        }
        (rate, reach)
    }
}
