//! The cheapest wire from a loose piece to the tree that keeps the piece's budgets: an A* search,
//! guided by the Manhattan distance to the tree's edges.

use rsmt_geom::{Length, NodeId, Point, Rect};

use crate::flood::{FAR, Queue};
use crate::graph::{Graph, NONE, VertexId};
use crate::index::gap;

/// A [`Wish::haste`] of this much prices a unit of path as a unit of wire.
pub(super) const FULL_HASTE: Length = 16;

/// A straight edge, or a single node, of the piece or of the tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// Its lower end.
    pub node: NodeId,
    pub wire: Rect,
    /// Its upper end, and the path to that from the top of the piece or of the tree.
    pub upper: Point,
    pub depth: Length,
    /// In a piece: the greatest depth of the upper end at which all that is below it by this edge,
    /// and all else, keeps its budgets.
    pub limits: [Length; 2],
    /// No wire that ends here costs less.
    pub least: Length,
}

/// What the new wire should be like.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wish {
    pub longest: Length,
    /// The price of the path from the driver to the piece's top, as in Prim–Dijkstra.
    pub haste: Length,
    /// Of equal wires, take one that passes near this point.
    pub lure: Point,
    /// The wire ends where it first touches the tree.
    pub keeps_clear: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Label {
    cost: Length,
    /// The greatest depth that this vertex may have.
    limit: Length,
    /// The search that wrote it.
    round: u32,
    previous: VertexId,
    /// Where its wire began, and the edge that it heads for.
    source: NodeId,
    target: u32,
}

#[derive(Debug, Default)]
pub(super) struct Maze {
    pub sources: Vec<Edge>,
    pub targets: Vec<Edge>,
    /// The wire that was found, from the tree to the piece: its ends and its bends.
    pub wire: Vec<Point>,
    labels: Vec<Label>,
    round: u32,
    /// By estimate, then by distance from the lure.
    heap: Queue,
    /// Vertices whose estimate is the current one. Taking the newest first dives to the target.
    ready: Vec<VertexId>,
}

impl Maze {
    /// Finds the wire, and returns the nodes whose edges it joins: the tree's, then the piece's.
    pub fn connect(&mut self, graph: &Graph, wish: Wish) -> Option<[NodeId; 2]> {
        self.begin(graph, wish);
        let (mut seeded, mut estimate) = (0, 0);
        loop {
            let vertex = match self.ready.pop() {
                Some(vertex) => vertex,
                None => {
                    while let Some(&source) = self.sources.get(seeded)
                        && source.least <= self.heap.least()
                    {
                        self.seed(graph, wish, source);
                        seeded += 1;
                    }
                    let (least, vertex) = self.heap.pop()?;
                    estimate = least;
                    vertex
                }
            };
            let (label, at) = (self.labels[vertex as usize], graph.at(vertex));
            let Some(target) = self.targets.get(label.target as usize) else { continue };
            if at.median(target.wire.low, target.wire.high) == at {
                let node = target.node;
                return Some([node, self.trace(graph, vertex)]);
            }
            self.labels[vertex as usize].target = NONE;
            self.expand(graph, wish, vertex, estimate);
        }
    }

    /// Drops the edges that are out of reach, and puts the most promising first.
    fn begin(&mut self, graph: &Graph, wish: Wish) {
        for source in &mut self.sources {
            let limit = source.limits[0].min(source.limits[1]) + source.wire.half_perimeter();
            for target in &mut self.targets {
                let length = gap(source.wire, target.wire);
                if length <= wish.longest && target.depth + length <= limit {
                    let least = length + wish.haste * (source.depth + target.depth) / FULL_HASTE;
                    source.least = source.least.min(least);
                    target.least = target.least.min(least);
                }
            }
        }
        for edges in [&mut self.sources, &mut self.targets] {
            edges.retain(|edge| edge.least < FAR);
            edges.sort_unstable_by_key(|edge| (edge.least, edge.node));
        }
        self.round = self.round.wrapping_add(1);
        if self.round == 0 {
            self.labels.clear();
            self.round = 1;
        }
        self.labels.resize(graph.len(), Label::default());
        self.heap.clear();
        self.ready.clear();
    }

    fn seed(&mut self, graph: &Graph, wish: Wish, source: Edge) {
        for vertex in graph.walk(source.wire.low, source.wire.high) {
            let at = graph.at(vertex);
            let offset = source.upper.distance(at);
            let label = Label {
                cost: wish.haste * (source.depth + offset) / FULL_HASTE,
                limit: (source.limits[0] + offset).min(source.limits[1] - offset),
                round: self.round,
                previous: NONE,
                source: source.node,
                target: NONE,
            };
            if let Some(estimate) = self.offer(wish, vertex, at, label, 0) {
                self.heap.push(estimate, at.distance(wish.lure), vertex);
            }
        }
    }

    fn expand(&mut self, graph: &Graph, wish: Wish, vertex: VertexId, current: Length) {
        let (label, from) = (self.labels[vertex as usize], graph.at(vertex));
        let mut best_turn = Length::MIN;
        for next in graph.neighbours(vertex).filter(|&next| next != label.previous) {
            let at = graph.at(next);
            let step = from.distance(at);
            let (cost, limit) = (label.cost + step, label.limit - step);
            let onward = Label { cost, limit, previous: vertex, ..label };
            match self.offer(wish, next, at, onward, current) {
                Some(estimate) if estimate <= current => {
                    // Towards the lure comes first, and then straight on.
                    let is_nearer = at.distance(wish.lure) < from.distance(wish.lure);
                    let is_straight =
                        label.previous != NONE && is_in_line(graph.at(label.previous), at);
                    let turn = 2 * Length::from(is_nearer) + Length::from(is_straight);
                    self.ready.insert(self.ready.len() - usize::from(turn < best_turn), next);
                    best_turn = best_turn.max(turn);
                }
                Some(estimate) => self.heap.push(estimate, at.distance(wish.lure), next),
                None => {}
            }
        }
    }

    /// Gives `vertex` this label if that is its best and can lead to the tree, and returns the
    /// least that the whole wire will cost. That is no less than `current`.
    fn offer(
        &mut self,
        wish: Wish,
        vertex: VertexId,
        at: Point,
        mut label: Label,
        current: Length,
    ) -> Option<Length> {
        let known = &mut self.labels[vertex as usize];
        if known.round == label.round && (known.cost, -known.limit) <= (label.cost, -label.limit) {
            return None;
        }
        let mut estimate = FAR;
        // The target of the vertex before comes first: if this is on the way to it, none is better.
        let first = self.targets.get(label.target as usize).zip(Some(label.target));
        for (turn, (target, index)) in
            first.into_iter().chain(self.targets.iter().zip(0..)).enumerate()
        {
            if turn > 0 && target.least.max(current) >= estimate && !wish.keeps_clear {
                break;
            }
            let nearest = at.median(target.wire.low, target.wire.high);
            let (rest, depth) =
                (at.distance(nearest), target.depth + target.upper.distance(nearest));
            let (cost, is_forced) = (label.cost + rest, rest == 0 && wish.keeps_clear);
            let priced = cost + wish.haste * depth / FULL_HASTE;
            if depth + rest <= label.limit
                && cost <= wish.longest
                && (priced < estimate || is_forced)
            {
                (estimate, label.target) = (priced, index);
                if is_forced {
                    break;
                }
            }
        }
        (estimate < FAR).then(|| {
            *known = label;
            estimate
        })
    }

    /// Writes down the wire that ends at `vertex`, and returns its source. A cheaper label may have
    /// replaced one on the way, so only the first knows that, and the budgets need a check.
    fn trace(&mut self, graph: &Graph, mut vertex: VertexId) -> NodeId {
        self.wire.clear();
        loop {
            let at = graph.at(vertex);
            if matches!(self.wire[..], [.., before, _] if is_in_line(before, at)) {
                self.wire.pop();
            }
            self.wire.push(at);
            match self.labels[vertex as usize] {
                Label { previous: NONE, source, .. } => return source,
                label => vertex = label.previous,
            }
        }
    }
}

pub(super) fn is_in_line(a: Point, b: Point) -> bool {
    a.x == b.x || a.y == b.y
}
