//! Runs an optimizer that is quadratic in its input over a tree of any size, in n log n.
//!
//! The edges are halved by position, again and again. A half becomes a draft of its own, in which
//! the rest of the tree shrinks to frozen edges and tightened budgets. That loses nothing: an edit
//! keeps the half's budgets exactly when it keeps the whole tree's.

mod focus;
mod loads;

use rsmt_geom::{Length, NodeId, Point, Rect};

use crate::{Draft, Node, Objective, ROOT, ids};

/// The share of the edges on the lower side of a cut, in sixteenths, for each phase. They differ,
/// so that what one sweep parts the next sees whole.
const SIXTEENTHS: [usize; 7] = [8, 6, 10, 7, 9, 5, 11];

/// The scratch space for a draft of more nodes is given back whenever it is idle, which halves
/// the peak.
const KEPT_NODES: usize = 1 << 16;

/// Scratch space for sweeps over large drafts.
#[derive(Debug, Default)]
pub struct Windows {
    /// One for each level of halving.
    levels: Vec<Window>,
    keys: Vec<(Length, Length, u32)>,
    notes: Vec<Note>,
}

#[derive(Debug, Default)]
struct Window {
    draft: Draft,
    /// The number in the outer draft of each node that the window began with.
    outer: Vec<NodeId>,
}

/// What extraction knows about a node of the outer draft.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// Its edge is in the window.
    chosen: bool,
    /// It is an end of a chosen edge, or where paths to such ends part.
    kept: bool,
    /// It is a terminal, or an end of an edge that is not chosen.
    fixed: bool,
    /// A node below it is kept.
    leads_in: bool,
    /// The nearest kept node at or above it.
    anchor: NodeId,
    /// Its number in the window.
    inner: NodeId,
    /// Its budget, with those of the nodes that shrink into it.
    budget: Length,
}

impl Windows {
    /// Calls `optimize` on windows of at most `most` nodes that together cover `draft`, or on
    /// `draft` itself if it is that small. Sweeps of different `phase` cut in different places.
    pub fn sweep(
        &mut self,
        draft: &mut Draft,
        most: usize,
        phase: usize,
        optimize: &mut dyn FnMut(&mut Draft),
    ) {
        self.sweep_for(draft, &Objective::Wire, most, phase, &mut |window, _| optimize(window));
    }

    /// A [`sweep`](Self::sweep) that also says what `objective` comes to within each window. The
    /// worst delay is an estimate there, so the caller checks what it gets.
    pub fn sweep_for(
        &mut self,
        draft: &mut Draft,
        objective: &Objective,
        most: usize,
        phase: usize,
        optimize: &mut dyn FnMut(&mut Draft, &Objective),
    ) {
        debug_assert!(most >= 64, "halving needs room to make progress");
        if draft.nodes.len() <= most {
            return optimize(draft, objective);
        }
        let mut window = self.levels.pop().unwrap_or_default();
        let (upright, is_giant) = (is_wide(draft), draft.nodes.len() > KEPT_NODES);
        for upper_half in [phase % 2 == 1, phase.is_multiple_of(2)] {
            self.choose(draft, upright, phase, upper_half);
            let inner = self.open(draft, objective, &mut window);
            if is_giant {
                *self = Self::default();
                draft.release_scratch();
            }
            self.sweep_for(&mut window.draft, &inner, most, phase, optimize);
            window.write_back(draft);
        }
        if !is_giant {
            self.levels.push(window);
        }
    }

    /// Makes `window` that of the chosen edges, and says what `objective` comes to in it.
    fn open(&mut self, draft: &Draft, objective: &Objective, window: &mut Window) -> Objective {
        self.mark(draft);
        self.extract(draft, window);
        match objective {
            Objective::Wire => Objective::Wire,
            Objective::Delay(delay) => Objective::Delay(self.narrow(draft, delay, window)),
        }
    }

    /// Chooses the edges with their middle on one side of a cut, and the few that reach farthest
    /// into that side from the other: so trunks are seen from everywhere along them.
    fn choose(&mut self, draft: &Draft, upright: bool, phase: usize, upper_half: bool) {
        let sign = if upper_half { -1 } else { 1 };
        let along = |p: Point| sign * Length::from(if upright { p.x } else { p.y });
        let across = |p: Point| sign * Length::from(if upright { p.y } else { p.x });
        let ends = |id: NodeId| draft.wire(id).map(|end| draft[end].point);

        self.keys.clear();
        self.keys.extend(ids(0..draft.nodes.len()).filter(|&id| !draft[id].frozen).map(|id| {
            let ([a, b], id) = (ends(id), id.index() as u32);
            (along(a) + along(b), across(a) + across(b), if upper_half { !id } else { id })
        }));
        self.notes.clear();
        self.notes.resize(draft.nodes.len(), Note::default());
        let edges = self.keys.len();
        if edges == 0 {
            return;
        }
        let lower = edges * SIXTEENTHS[phase % SIXTEENTHS.len()] / 16;
        let own = if upper_half { edges - lower } else { lower }.min(edges - 1);
        self.keys.select_nth_unstable(own);
        let id_of = |key: u32| NodeId::new(if upper_half { !key } else { key });
        let others = &mut self.keys[own..];
        for key in others.iter_mut() {
            let [a, b] = ends(id_of(key.2));
            key.0 = along(a).min(along(b));
        }
        let borrowed = edges.isqrt().min(others.len() / 2);
        others.select_nth_unstable(borrowed);
        for key in &self.keys[..own + borrowed] {
            self.notes[id_of(key.2)].chosen = true;
        }
    }

    fn mark(&mut self, draft: &Draft) {
        for (id, (note, node)) in self.notes.iter_mut().zip(&draft.nodes).enumerate() {
            note.kept = note.chosen || id == 0;
            note.fixed = !note.chosen || id < draft.terminals;
            note.budget = node.budget;
        }
        for &id in draft.order[1..].iter().rev() {
            let (note, node) = (self.notes[id], &draft[id]);
            let above = &mut self.notes[node.parent];
            let leads_in = note.kept || note.leads_in;
            above.kept |= note.chosen || (leads_in && above.leads_in);
            above.leads_in |= leads_in;
            above.fixed |= !note.chosen;
            if !note.kept {
                above.budget = above.budget.min(note.budget - node.length);
            }
        }
    }

    fn extract(&mut self, draft: &Draft, window: &mut Window) {
        let notes = &mut self.notes[..];
        for &id in &draft.order {
            let above = notes[draft[id].parent].anchor;
            let note = &mut notes[id];
            note.anchor = if note.kept { id } else { above };
        }
        window.outer.clear();
        for fixed in [true, false] {
            for &id in &draft.order {
                let note = &mut notes[id];
                if note.kept && note.fixed == fixed {
                    note.inner = NodeId::new(window.outer.len() as u32);
                    window.outer.push(id);
                }
            }
            if fixed {
                window.draft.terminals = window.outer.len();
            }
        }
        window.draft.keeps_bends = draft.keeps_bends;
        window.draft.nodes.clear();
        window.draft.nodes.extend(window.outer.iter().map(|&id| {
            let (note, node) = (&notes[id], &draft[id]);
            let anchor = notes[node.parent].anchor;
            Node {
                point: node.point,
                parent: notes[anchor].inner,
                frozen: !note.chosen,
                budget: note.budget,
                length: node.depth - draft[anchor].depth,
                ..Node::default()
            }
        }));
        window.draft.settle();
    }
}

impl Window {
    fn write_back(&self, draft: &mut Draft) {
        // The window's old Steiner points lose all their children here, and settling drops them.
        let (terminals, first_new) = (self.draft.terminals, draft.nodes.len());
        let outer = |inner: NodeId| match inner.index().checked_sub(terminals) {
            Some(steiner) => NodeId::new((first_new + steiner) as u32),
            None => self.outer[inner],
        };
        for &id in &self.outer[terminals..] {
            draft[id].parent = ROOT;
        }
        for (inner, node) in self.draft.iter() {
            if !self.draft.is_terminal(inner) {
                draft.add(node.point, outer(node.parent));
            } else if !node.frozen {
                draft[outer(inner)].parent = outer(node.parent);
            }
        }
        draft.settle();
    }
}

/// Whether the edges that are not frozen spread more in x than in y.
fn is_wide(draft: &Draft) -> bool {
    let free = draft.nodes.iter().filter(|node| !node.frozen);
    Rect::around(free.map(|node| node.point)).is_none_or(|around| around.width() >= around.height())
}
