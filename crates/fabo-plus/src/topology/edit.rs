//! The two edits from which all moves are made: moving a Steiner point, and regrafting a subtree.

use rsmt_engine::kernel;

use super::{Id, Links, Place, Scion, Topology, distance};

impl Topology {
    /// Hangs `scion` from the edge above `target`, by the shortest wire that also gives it the
    /// shortest paths. Returns its new top.
    pub fn regraft(&mut self, scion: &Scion, target: Id) -> Id {
        let ([entry, fork], target) = (self.graft(scion, target), self.stock(scion, target));
        let top = if scion.entry == scion.cut { scion.cut } else { self.reroot(scion) };
        if entry != self.place(top) {
            self.shift(top, entry);
            self.refresh(top);
        }
        self.hang(top, target, fork);
        top
    }

    /// Turns the path from the cut to the entry round, a node at a time. Returns the new top.
    fn reroot(&mut self, scion: &Scion) -> Id {
        let (mut top, last) = (scion.cut, self.parent(scion.entry));
        while top != last {
            let (next, turned) = self.towards(top, scion.entry);
            self.hang(turned, self.towards(next, scion.entry).1, self.place(next));
            top = next;
        }
        top
    }

    /// Moves `node` and its parent to `at`, which is on a shortest wire into `target`.
    fn hang(&mut self, node: Id, target: Id, at: Place) {
        let (fork, sibling) = (self.parent(node), self.sibling(node));
        let old_upper = self.parent(fork);
        let (old_depth, old_sibling_depth) = (self.depth[node], self.depth[sibling]);
        self.replace_child(old_upper, fork, sibling);
        self.measure_edge(sibling);
        let sibling_rise = self.depth[old_upper] + self.edge[sibling] - old_sibling_depth;

        let upper = self.parent(target);
        let is_under_sibling =
            (self.first[upper] >= self.first[sibling]) & (self.end[upper] <= self.end[sibling]);
        let upper_depth = self.depth[upper] + if is_under_sibling { sibling_rise } else { 0 };
        self.replace_child(upper, target, fork);
        self.links[fork] = Links { parent: upper, children: [target, node] };
        self.links[target].parent = fork;
        [self.at[0][fork], self.at[1][fork]] = at;
        for changed in [fork, target, node] {
            self.measure_edge(changed);
        }
        let fork_depth = upper_depth + self.edge[fork];
        let rise = fork_depth + self.edge[node] - old_depth;
        renumber(self, [node, target, sibling], [rise, sibling_rise]);
        self.depth[fork] = fork_depth;
        (self.first[fork], self.end[fork]) = (self.first[node], self.end[target]);

        // Slides look at a node's children, so each is brought up to date before its parent.
        for changed in [node, target, sibling, fork] {
            self.refresh(changed);
        }
        self.refresh_upward(old_upper);
        self.refresh_upward(upper);
    }

    /// Moves a Steiner point. The caller refreshes its children, itself and its ancestors.
    #[inline]
    pub(super) fn shift(&mut self, node: Id, to: Place) {
        let Links { parent, children } = self.links[node];
        [self.at[0][node], self.at[1][node]] = to;
        self.measure_edge(node);
        self.depth[node] = self.depth[parent] + self.edge[node];
        let rises = children.map(|child| {
            self.measure_edge(child);
            self.refresh(child);
            self.depth[node] + self.edge[child] - self.depth[child]
        });
        deepen(self, children, rises);
    }

    #[inline(always)]
    fn replace_child(&mut self, parent: Id, old: Id, new: Id) {
        let children = &mut self.links[parent].children;
        children[usize::from(children[1] == old)] = new;
        self.links[new].parent = parent;
    }

    #[inline(always)]
    pub(super) fn measure_edge(&mut self, node: Id) {
        let above = self.place(self.parent(node));
        let length = distance(above, self.place(node));
        [self.above[0][node], self.above[1][node]] = above;
        self.length += length - self.edge[node];
        self.edge[node] = length;
        self.touched.insert(node);
    }

    /// Recomputes what `node` derives from its children. Returns whether its parent must follow.
    #[inline]
    pub(super) fn refresh(&mut self, node: Id) -> bool {
        let [a, b] = self.links[node].children.map(|child| self.limit[child] - self.edge[child]);
        let limit = self.budget[node].min(a).min(b);
        let has_changed = limit != self.limit[node];
        self.limit[node] = limit;
        has_changed | self.refresh_help(node)
    }

    #[inline]
    pub(super) fn refresh_upward(&mut self, mut node: Id) {
        while self.refresh(node) & (node != 0) {
            node = self.parent(node);
        }
    }
}

kernel! {
    /// Adds `rises` to the depths in the subtrees of two nodes.
    fn deepen(tree: &mut Topology, tops: [Id; 2], rises: [i32; 2]) {
        let splat = |top: usize| {
            let node = tops[top];
            (Lanes::splat(tree.first[node]), Lanes::splat(tree.end[node]), Lanes::splat(rises[top]))
        };
        let subtrees = [splat(0), splat(1)];
        for block in 0..tree.blocks() {
            let first = Lanes::load(tree.first.block(block));
            let end = Lanes::load(tree.end.block(block));
            let mut depth = Lanes::load(tree.depth.block(block));
            for (low, high, rise) in subtrees {
                depth = depth.add(rise.unless(low.gt(first).or(end.gt(high))));
            }
            *tree.depth.block_mut(block) = depth.block();
        }
    }
}

kernel! {
    /// Moves the numbers of a subtree to just before those of a target, and adds `rises` to the
    /// depths in it and in the subtree of its old sibling.
    fn renumber(tree: &mut Topology, nodes: [Id; 3], rises: [i32; 2]) {
        let [(from, to), target, sibling] = nodes.map(|node| (tree.first[node], tree.end[node]));
        let without = |number: i32| if number >= to { number - (to - from) } else { number };
        let (slot, target_end) = (without(target.0), without(target.1));

        let (size, jump) = (Lanes::splat(to - from), Lanes::splat(slot - from));
        let (from, last, to) = (Lanes::splat(from), Lanes::splat(to - 1), Lanes::splat(to));
        let (before_slot, slot) = (Lanes::splat(slot - 1), Lanes::splat(slot));
        let target_end = Lanes::splat(target_end);
        let sibling = (Lanes::splat(sibling.0), Lanes::splat(sibling.1));
        let rises = (Lanes::splat(rises[0]), Lanes::splat(rises[1]));
        for block in 0..tree.blocks() {
            let first = Lanes::load(tree.first.block(block));
            let end = Lanes::load(tree.end.block(block));
            let stays = from.gt(first).or(end.gt(to));
            let beside = sibling.0.gt(first).or(end.gt(sibling.1));
            let rise = rises.0.unless(stays).add(rises.1.unless(beside));
            *tree.depth.block_mut(block) = Lanes::load(tree.depth.block(block)).add(rise).block();

            let first = first.sub(size.and(first.gt(last)).and(stays));
            let end = end.sub(size.and(end.gt(last)).and(stays));
            // An ancestor of the target may begin at the slot too, and then keeps its beginning.
            let follows = first.gt(slot).or(first.gt(before_slot).unless(end.gt(target_end)));
            let jump = jump.unless(stays);
            *tree.first.block_mut(block) = first.add(size.and(follows).and(stays)).add(jump).block();
            *tree.end.block_mut(block) = end.add(size.and(end.gt(slot)).and(stays)).add(jump).block();
        }
    }
}

kernel! {
    /// Copies the columns that a search changes.
    pub(super) fn copy_columns(tree: &mut Topology, other: &Topology) {
        for block in 0..tree.blocks() {
            for (to, from) in [
                (&mut tree.edge, &other.edge),
                (&mut tree.depth, &other.depth),
                (&mut tree.limit, &other.limit),
                (&mut tree.first, &other.first),
                (&mut tree.end, &other.end),
            ] {
                *to.block_mut(block) = Lanes::load(from.block(block)).block();
            }
            for axis in 0..2 {
                *tree.at[axis].block_mut(block) = *other.at[axis].block(block);
                *tree.above[axis].block_mut(block) = *other.above[axis].block(block);
            }
            *tree.links.block_mut(block) = *other.links.block(block);
            *tree.help.block_mut(block) = *other.help.block(block);
        }
    }
}
