//! From the last spanning tree to the result.

use std::hint::select_unpredictable;

use rsmt_geom::{Length, NodeId, Tree};

use super::{Dense, Step};
use crate::ranking::SLOTS;
use crate::topology::{NONE, Topology};

impl Dense {
    /// Passes over the Steiner points that do not fork, and lists the other nodes in `kept`.
    pub(super) fn prune(&mut self) {
        // The children that lead to a pin. A pin counts two more.
        let mut branches = [0_u8; SLOTS];
        for step in (1..self.count.min(SLOTS)).rev() {
            branches[step] += 2 * u8::from(!self.is_steiner(step));
            branches[usize::from(self.steps[step].parent)] += u8::from(branches[step] > 0);
        }
        let (mut hooks, mut kept) = ([0; SLOTS], 0);
        for (step, node) in self.steps[..self.count].iter_mut().enumerate().skip(1) {
            node.parent = hooks[usize::from(node.parent)];
            hooks[step] = select_unpredictable(branches[step] >= 2, step as u8, node.parent);
            self.kept[kept % SLOTS] = step as u8;
            kept += usize::from(branches[step] >= 2);
        }
        self.edge_count = kept;
    }

    /// The step of each edge's lower and upper end. Parents come first until overlaps are joined.
    #[inline(always)]
    fn edges(&self) -> impl DoubleEndedIterator<Item = (u8, u8)> + '_ {
        let kept = self.kept[..self.edge_count].iter();
        kept.map(|&step| (step, self.steps[usize::from(step)].parent))
    }

    /// Joins edges that leave a node in the same direction. That is most of what a further round
    /// would gain.
    pub fn join_overlaps(&mut self) {
        let (mut exits, mut contested, mut count) = ([0_u8; SLOTS], [0; SLOTS], 0);
        for (step, parent) in self.edges() {
            let (from, to) = (self.shifted(step), self.shifted(parent));
            let more = u8::from(to.x > from.x) | u8::from(to.y > from.y) << 2;
            let less = u8::from(to.x < from.x) | u8::from(to.y < from.y) << 2;
            exits[usize::from(step)] = more | less << 1;
            let (above, ways) = (&mut exits[usize::from(parent)], less | more << 1);
            contested[count % SLOTS] = parent;
            count += usize::from(*above & ways != 0);
            *above |= ways;
        }
        for &node in &contested[..count.min(SLOTS - self.count)] {
            self.join_at(node);
        }
    }

    /// Joins the two edges at `node` that overlap most.
    fn join_at(&mut self, node: u8) {
        // Its parent, which is itself for the first pin, and then its children.
        let (mut ends, mut count) = ([self.steps[usize::from(node)].parent; SLOTS], 1);
        for (step, parent) in self.edges() {
            ends[count % SLOTS] = step;
            count += usize::from(parent == node);
        }
        let at = self.shifted(node);
        let mut best = (0, at, [node; 2]);
        for (place, &child) in ends[..count].iter().enumerate() {
            for &other in &ends[..place] {
                let fork = at.median(self.shifted(child), self.shifted(other));
                let offer = (at.distance(fork), fork, [child, other]);
                best = select_unpredictable(offer.0 > best.0, offer, best);
            }
        }
        let (gain, fork, [child, other]) = best;
        if gain == 0 || ends[..count].iter().any(|&end| self.shifted(end) == fork) {
            return;
        }
        // A Steiner point that would be left without a fork moves instead.
        let mut step = usize::from(node);
        if count > 3 || !self.is_steiner(step) {
            step = self.count;
            let below = usize::from(if other == ends[0] { node } else { other });
            let parent = std::mem::replace(&mut self.steps[below].parent, step as u8);
            self.steps[usize::from(child)].parent = step as u8;
            self.steps[step] = Step { number: u8::MAX, parent, ..Step::default() };
            self.kept[self.edge_count] = step as u8;
            (self.count, self.edge_count) = (step + 1, self.edge_count + 1);
        }
        (self.by_step[0].0[step], self.by_step[1].0[step]) = (fork.x, fork.y);
    }

    pub fn length(&self) -> Length {
        self.edges().map(|(step, parent)| self.point(step).distance(self.point(parent))).sum()
    }

    /// Hangs the tree from the driver. `tree` holds the pins, and `pins` names each point's.
    pub fn write(&self, pins: &[u32], tree: &mut Tree) {
        let mut names = [NodeId::new(pins[0]); SLOTS];
        let (mut forks, mut count) = ([0; SLOTS], 0);
        for (step, _) in self.edges() {
            let number = usize::from(self.steps[usize::from(step)].number);
            let (pin, fork) = (pins[number.min(pins.len() - 1)], (tree.pin_count() + count) as u32);
            let is_fork = number >= pins.len();
            names[usize::from(step)] = NodeId::new(select_unpredictable(is_fork, fork, pin));
            forks[count % SLOTS] = step;
            count += usize::from(is_fork);
        }
        for &fork in &forks[..count] {
            tree.push(self.point(fork), NodeId::ROOT);
        }
        for (step, parent) in self.edges() {
            tree.set_parent(names[usize::from(step)], names[usize::from(parent)]);
        }
        // The path from the driver to the first point turns round.
        let (mut node, mut parent) = (NodeId::ROOT, NodeId::ROOT);
        while node != names[0] {
            let next = tree.parents()[node];
            tree.set_parent(node, parent);
            (node, parent) = (next, node);
        }
        tree.set_parent(node, parent);
    }

    /// Connects the leaves of `tree`, which are the pins. No overlaps have been joined.
    pub fn write_topology(&self, tree: &mut Topology) {
        tree.nodes.truncate(tree.leaves);
        let mut tops = [NONE; SLOTS];
        for step in (1..self.count).filter(|&step| !self.is_steiner(step)) {
            tops[step] = self.steps[step].number.into();
        }
        for (step, parent) in self.edges().rev() {
            let [below, above] = [step, parent].map(usize::from);
            tops[above] = tree.join(self.point(parent), [tops[below], tops[above]]);
        }
        tree.close(tops[0]);
    }
}
