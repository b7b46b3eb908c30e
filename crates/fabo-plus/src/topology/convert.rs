//! Between drafts and topologies.

use rsmt_engine::vector::LANES;
use rsmt_engine::{Draft, ROOT, ids};
use rsmt_geom::{Length, NodeId, Point, Rect};

use super::scan::PRICE_BITS;
use super::{CAPACITY, Id, Links, NONE, NodeSet, Place, Topology, UNBOUNDED};

/// A topology's length has at most this many bits at first, so that a search cannot overflow.
const LENGTH_BITS: u32 = 26;
/// The slack that a sink keeps for rounding when lengths are scaled.
const ROUNDING: Length = 8;

/// Relates a topology to the draft that it was made from.
///
/// It is exact unless the draft is so long that it gets scaled down. So the caller checks what it
/// gets back.
#[derive(Debug, Default)]
pub(crate) struct Frame {
    origin: Point,
    shift: u32,
    /// Whether a terminal under a frozen edge, as the root is, gets a leaf.
    source_leaves: bool,
    /// For each fixed node, the terminal at whose place it is.
    terminals: Vec<NodeId>,
    /// For each node of the draft, what joins the children that were met so far.
    bundles: Vec<Id>,
    /// For each terminal, the fixed node that takes its next frozen child.
    hooks: Vec<Id>,
    order: Vec<Id>,
}

impl Frame {
    /// Fills `tree` from `draft`. Returns false if that takes too many nodes.
    ///
    /// A terminal with children becomes a leaf beside them. Frozen edges stay under their terminal,
    /// or under a copy of it when there are many. A terminal that is itself under a frozen edge gets
    /// a copy as a leaf, which keeps an edge there for others to hang from. The root of a whole
    /// tree needs that only `for_delay`, where two wires may leave it side by side.
    pub fn load(&mut self, draft: &Draft, for_delay: bool, tree: &mut Topology) -> bool {
        self.source_leaves = for_delay || draft.nodes[1..].iter().any(|node| node.frozen);
        let Some(fixed) = self.count_fixed(draft) else { return false };
        let points = draft.nodes.iter().map(|node| node.point);
        self.origin = Rect::around(points).unwrap_or_default().low;
        let bits = Length::BITS - draft.length.leading_zeros();
        self.shift = bits.saturating_sub(LENGTH_BITS);
        (tree.fixed, tree.count, tree.length) = (fixed, fixed, 0);
        tree.coarse = (bits - self.shift + 2).saturating_sub(PRICE_BITS) as i32;
        (tree.touched, tree.loose) = (NodeSet::default(), NodeSet::default());
        tree.limit[NONE] = UNBOUNDED;
        self.terminals.clear();
        for terminal in ids(0..draft.terminals) {
            self.add_fixed(draft, terminal, tree);
        }
        self.link(draft, tree);
        self.derive(draft, tree);
        true
    }

    fn count_fixed(&mut self, draft: &Draft) -> Option<Id> {
        if draft.nodes.len() >= CAPACITY {
            return None;
        }
        let (mut fixed, mut steiner) = (draft.terminals, 0);
        for (id, node) in draft.iter() {
            let frozen = draft.children(id).filter(|&child| draft[child].frozen).count();
            let free = draft.children(id).count() - frozen;
            let is_source = node.frozen && free > 0;
            let has_leaf =
                if node.frozen { is_source && self.source_leaves } else { draft.is_terminal(id) };
            fixed += usize::from(is_source && self.source_leaves)
                + (frozen + usize::from(is_source)).saturating_sub(2);
            steiner += (free + usize::from(has_leaf)).saturating_sub(1);
        }
        (fixed + steiner <= CAPACITY - LANES).then_some(fixed as Id)
    }

    fn add_fixed(&mut self, draft: &Draft, terminal: NodeId, tree: &mut Topology) -> Id {
        let node = self.terminals.len() as Id;
        self.terminals.push(terminal);
        tree.add(node, self.scale(draft[terminal].point));
        node
    }

    fn link(&mut self, draft: &Draft, tree: &mut Topology) {
        self.bundles.clear();
        self.bundles.resize(draft.nodes.len(), NONE);
        self.hooks.clear();
        self.hooks.extend(0..draft.terminals as Id);
        for &id in draft.order.iter().rev() {
            let (node, mut top) = (&draft[id], self.bundles[id]);
            if node.frozen {
                if top != NONE {
                    if self.source_leaves {
                        let leaf = self.add_fixed(draft, id, tree);
                        top = tree.join(top, leaf, self.scale(node.point));
                    }
                    self.hang(draft, id, top, tree);
                }
                tree.tag[id.index() as Id] = -1;
                if id != ROOT {
                    tree.edge[id.index() as Id] = (node.length >> self.shift) as i32;
                    self.hang(draft, node.parent, id.index() as Id, tree);
                }
            } else {
                if draft.is_terminal(id) {
                    top = tree.join(top, id.index() as Id, self.scale(node.point));
                }
                let at = self.scale(draft[node.parent].point);
                let bundle = &mut self.bundles[node.parent];
                *bundle = tree.join(*bundle, top, at);
            }
        }
    }

    /// Makes `child` a child of `terminal`, or of a copy of it under a frozen edge.
    fn hang(&mut self, draft: &Draft, terminal: NodeId, child: Id, tree: &mut Topology) {
        let mut hook = self.hooks[terminal];
        let [first, second] = tree.links[hook].children;
        if second != NONE {
            let copy = self.add_fixed(draft, terminal, tree);
            tree.tag[copy] = -1;
            tree.adopt(hook, 1, copy);
            tree.adopt(copy, 0, second);
            (hook, self.hooks[terminal]) = (copy, copy);
        }
        tree.adopt(hook, usize::from(first != NONE), child);
    }

    fn derive(&mut self, draft: &Draft, tree: &mut Topology) {
        self.order.clear();
        self.order.push(0);
        (tree.depth[0], tree.first[0]) = (0, 0);
        for next in 0..usize::from(tree.count) {
            let node = self.order[next];
            self.order.extend(tree.links[node].children.into_iter().filter(|&child| child != NONE));
            if tree.tag[node] >= 0 {
                tree.measure_edge(node);
            } else {
                [tree.above[0][node], tree.above[1][node]] = tree.place(node);
            }
            tree.depth[node] = tree.depth[tree.parent(node)] + tree.edge[node];
        }
        let kept = if self.shift == 0 { 0 } else { ROUNDING };
        for (node, terminal) in (0..).zip(&draft.nodes[..draft.terminals]) {
            let slack = (((terminal.budget - terminal.depth) >> self.shift) - kept).max(0);
            let budget = Length::from(tree.depth[node]) + slack;
            tree.budget[node] = budget.min(UNBOUNDED.into()) as i32;
        }
        // `end` holds each subtree's count of fixed nodes, until the second loop.
        tree.end[NONE] = 0;
        for &node in self.order.iter().rev() {
            let [a, b] = tree.links[node].children;
            tree.end[node] = i32::from(!tree.is_steiner(node)) + tree.end[a] + tree.end[b];
            tree.refresh(node);
        }
        for &node in &self.order {
            let [a, b] = tree.links[node].children;
            (tree.first[a], tree.first[b]) = (tree.first[node], tree.first[node] + tree.end[a]);
            tree.end[node] += tree.first[node];
        }
        for vacant in usize::from(tree.count)..tree.blocks() * LANES {
            tree.tag[vacant as Id] = -1;
        }
    }

    /// Replaces the edges of `draft` that are not frozen by those of `tree`.
    pub fn store(&self, tree: &Topology, draft: &mut Draft) {
        let terminals = draft.terminals;
        let number = |node: Id| match node.checked_sub(tree.fixed) {
            Some(steiner) => NodeId::new(terminals as u32 + u32::from(steiner)),
            None => self.terminals[usize::from(node)],
        };
        draft.nodes.truncate(terminals);
        for (id, node) in (0..).zip(&mut draft.nodes).filter(|(_, node)| !node.frozen) {
            node.parent = number(tree.parent(id));
        }
        for node in tree.fixed..tree.count {
            let point = self.unscale(tree.place(node), tree, draft);
            draft.add(point, number(tree.parent(node)));
        }
        draft.settle();
    }

    /// The database units in one of the topology's.
    pub fn step(&self) -> Length {
        1 << self.shift
    }

    fn scale(&self, point: Point) -> Place {
        let scale = |v: i32, origin: i32| (v.abs_diff(origin) >> self.shift) as i32;
        [scale(point.x, self.origin.x), scale(point.y, self.origin.y)]
    }

    /// A coordinate that scaling made equal to a terminal's becomes that terminal's.
    fn unscale(&self, place: Place, tree: &Topology, draft: &Draft) -> Point {
        let [x, y] = [0, 1].map(|axis| {
            let of = |point: Point| [point.x, point.y][axis];
            let terminals = if self.shift == 0 { 0 } else { draft.terminals as Id };
            match (0..terminals).find(|&terminal| tree.at[axis][terminal] == place[axis]) {
                Some(terminal) => of(draft.nodes[usize::from(terminal)].point),
                None => of(self.origin).saturating_add_unsigned((place[axis] as u32) << self.shift),
            }
        });
        Point::new(x, y)
    }
}

impl Topology {
    fn add(&mut self, node: Id, at: Place) {
        [self.at[0][node], self.at[1][node]] = at;
        self.links[node] = Links { parent: 0, children: [NONE; 2] };
        (self.edge[node], self.budget[node], self.tag[node]) = (0, UNBOUNDED, node.into());
    }

    fn adopt(&mut self, parent: Id, slot: usize, child: Id) {
        self.links[parent].children[slot] = child;
        self.links[child].parent = parent;
    }

    /// A new Steiner point above both nodes, or `b` alone if there is no `a`.
    fn join(&mut self, a: Id, b: Id, at: Place) -> Id {
        if a == NONE {
            return b;
        }
        let fork = self.count;
        self.count += 1;
        self.add(fork, at);
        self.adopt(fork, 0, a);
        self.adopt(fork, 1, b);
        fork
    }
}
