//! The first valid tree, made of as much of the old one as can stay.
//!
//! The old tree is cut where an edge is blocked, and where a subtree could not keep its budgets
//! even on the shortest way to its parent. From the driver outwards, each piece is then joined to
//! the nearest wire that is early enough for it.

use rsmt_engine::{Draft, ROOT, ids};
use rsmt_geom::{Length, NodeId};

use crate::flood::{FAR, Flood, Step};
use crate::graph::{NONE, VertexId};
use crate::survey::Survey;

/// A piece that sees this many vertices and no wire to join takes its shortest way to the driver.
/// So the work is linear in the pieces.
const PATIENCE: usize = 4096;

/// What is known about a node of the old tree.
#[derive(Clone, Copy, Debug)]
struct Note {
    /// Its edge stays.
    joined: bool,
    /// How many of its children's edges stay.
    children: u32,
    /// The greatest depth at which it and they keep their budgets.
    limit: Length,
}

/// What is known about a vertex.
#[derive(Clone, Copy, Debug)]
struct Laid {
    /// No less than its depth in the new tree, and more than its parent's. So there is no cycle.
    depth: Length,
    parent: VertexId,
    node: Option<NodeId>,
}

#[derive(Debug, Default)]
pub(crate) struct Repair {
    notes: Vec<Note>,
    laid: Vec<Laid>,
    flood: Flood,
    way: Vec<VertexId>,
}

impl Repair {
    /// Mends `draft`, whose terminals are the survey's pins. Of its derived fields only the order
    /// is read. The edges that are `free` are in the survey's graph.
    pub fn run(&mut self, survey: &Survey, free: &[bool], draft: &mut Draft) {
        self.cut(survey, free, draft);
        self.laid.clear();
        self.laid.resize(survey.graph.len(), Laid { depth: FAR, parent: NONE, node: None });
        self.laid[survey.pins[0] as usize].depth = 0;
        for &top in &draft.order {
            let Note { joined, children, limit } = self.notes[top];
            if joined {
                continue;
            }
            if draft.is_terminal(top) || children > 1 {
                self.join(survey, survey.graph.find(draft[top].point), limit);
                self.lay_piece(survey, draft, top);
            } else {
                draft.children(top).for_each(|child| self.notes[child].joined = false);
            }
        }
        self.store(survey, draft);
    }

    fn cut(&mut self, survey: &Survey, free: &[bool], draft: &Draft) {
        self.notes.clear();
        let note = |limit| Note { joined: false, children: 0, limit };
        self.notes.extend(draft.nodes.iter().map(|node| note(node.budget)));
        for &id in draft.order[1..].iter().rev().filter(|&&id| free[id]) {
            let (note, node) = (self.notes[id], &draft[id]);
            let earliest = survey.distance(survey.graph.find(draft[node.parent].point));
            let limit = note.limit - node.length;
            if (draft.is_terminal(id) || note.children > 0) && earliest <= limit {
                self.notes[id].joined = true;
                let above = &mut self.notes[node.parent];
                above.children += 1;
                above.limit = above.limit.min(limit);
            }
        }
    }

    /// Lays wire that reaches `top` at a depth of `limit` at most.
    fn join(&mut self, survey: &Survey, top: VertexId, limit: Length) {
        let fits = |vertex: VertexId, way| self.laid[vertex as usize].depth + way <= limit;
        // A lone sink has nothing better than its shortest way.
        let patience = if survey.pins.len() == 2 { 1 } else { PATIENCE };
        let mut seen = 0;
        self.flood.clear(&survey.graph);
        self.flood.seed(top);
        let last = self.flood.spread(&survey.graph, |vertex, way, _| {
            seen += 1;
            if seen == patience || fits(vertex, way) {
                Step::Stop
            } else if survey.distance(vertex) + way > limit {
                Step::Avoid
            } else {
                Step::Pass
            }
        });
        let mut way = std::mem::take(&mut self.way);
        way.clear();
        if let Some(last) = last.filter(|_| seen < patience) {
            way.extend(self.flood.way_back(last));
        } else {
            for vertex in survey.shortest.way_back(top) {
                way.push(vertex);
                if fits(vertex, survey.distance(top) - survey.distance(vertex)) {
                    break;
                }
            }
            way.reverse();
        }
        self.lay(survey, way.iter().copied());
        self.way = way;
    }

    fn lay_piece(&mut self, survey: &Survey, draft: &Draft, top: NodeId) {
        let (mut rank, end) = (draft[top].rank + 1, draft[top].rank + draft[top].size);
        while rank < end {
            let id = draft.order[rank as usize];
            if self.notes[id].joined {
                self.lay(survey, survey.graph.walk(draft[draft[id].parent].point, draft[id].point));
                rank += 1;
            } else {
                rank += draft[id].size;
            }
        }
    }

    /// Lays wire along `way`, which starts on the tree. Where it meets the tree, the earlier wins.
    fn lay(&mut self, survey: &Survey, way: impl Iterator<Item = VertexId>) {
        way.reduce(|parent, vertex| {
            let step = survey.graph.at(parent).distance(survey.graph.at(vertex));
            let depth = self.laid[parent as usize].depth + step;
            if depth < self.laid[vertex as usize].depth {
                self.laid[vertex as usize] = Laid { depth, parent, node: None };
            }
            vertex
        });
    }

    /// Replaces the edges of `draft` by the wire that leads to its terminals.
    fn store(&mut self, survey: &Survey, draft: &mut Draft) {
        draft.nodes.truncate(draft.terminals);
        let pins = || ids(0..survey.pins.len()).zip(&survey.pins);
        for (pin, &vertex) in pins() {
            draft[pin].parent = *self.laid[vertex as usize].node.get_or_insert(pin);
        }
        for (pin, &vertex) in pins().skip(1) {
            let (mut node, mut laid) = (pin, self.laid[vertex as usize]);
            let mut is_new = laid.node == Some(pin);
            while is_new {
                let (point, above) = (survey.graph.at(laid.parent), laid.parent as usize);
                is_new = self.laid[above].node.is_none();
                let parent = *self.laid[above].node.get_or_insert_with(|| draft.add(point, ROOT));
                draft[node].parent = parent;
                (node, laid) = (parent, self.laid[above]);
            }
        }
        crate::search::tidy(draft);
    }
}
