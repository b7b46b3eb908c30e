//! What the tree outside a window is to the delay model.
//!
//! Whatever hangs from a frozen edge is shared between its two ends, the nearer one getting more.
//! That keeps every delay in the window, and every change of a weighted sum of delays, exact.

use super::{Window, Windows};
use crate::{Delay, Draft, Load, ROOT};

impl Windows {
    /// The prices within `window`, which was just extracted from `draft`.
    pub(super) fn narrow(&self, draft: &Draft, delay: &Delay, window: &Window) -> Delay {
        let notes = &self.notes[..];
        // For a node on a frozen edge, the edge's lower end.
        let mut lower = vec![ROOT; notes.len()];
        for &id in draft.order[1..].iter().rev() {
            if notes[id].kept || notes[id].leads_in {
                lower[draft[id].parent] = if notes[id].kept { id } else { lower[id] };
            }
        }
        let delays = delay.delays(draft);
        let mut loads = vec![Load::NONE; window.draft.terminals];
        // How far down its frozen edge each node hangs, from 0 to 1.
        let mut shares = vec![0.0; notes.len()];
        for &id in &draft.order {
            let (note, node) = (&notes[id], &draft[id]);
            let mut own = delay.loads.get(id.index()).copied().unwrap_or(Load::NONE);
            if note.kept {
                lower[id] = id;
                if !note.fixed {
                    continue;
                }
            } else if note.leads_in {
                let below = |id| (draft[id].depth - draft[note.anchor].depth) as f64;
                shares[id] = below(id) / below(lower[id]).max(1.0);
            } else {
                (lower[id], shares[id]) = (lower[node.parent], shares[node.parent]);
                own.capacitance += delay.electrical.unit_capacitance() * node.length as f64;
            }
            for (end, share) in [(note.anchor, 1.0 - shares[id]), (lower[id], shares[id])] {
                let load = &mut loads[notes[end].inner];
                load.capacitance += share * own.capacitance;
                load.weight += share * own.weight;
                if share >= 0.5 {
                    load.tail = load.tail.max(own.tail + delays[id] - delays[end]);
                }
            }
        }
        Delay { loads, ..*delay }
    }
}

#[cfg(test)]
mod tests {
    use rsmt_geom::{Electrical, Net, NodeId};

    use crate::{Draft, Objective, Random, Windows, ids};

    #[test]
    fn a_change_costs_in_a_window_what_it_costs_in_the_tree() {
        let mut random = Random::new(1);
        let mut draw = |bound| random.below(bound) as i32;
        let mut net = Net::new((0..300).map(|_| (draw(9000), draw(9000)))).unwrap();
        net.set_electrical(Electrical::typical(10));
        net.set_loads(&[0; 300].map(|_| 1e-15 * f64::from(draw(90)))).unwrap();
        (1..300).for_each(|pin| net.set_weight(pin, draw(4).into()).unwrap());
        let mut draft = Draft::default();
        draft.reset(&net);
        for (id, pin) in ids(1..300).zip(1..) {
            draft[id].parent = NodeId::new(draw(pin) as u32);
        }
        draft.settle();

        let objective = Objective::of(&net, 0);
        let (before, mut changes) = (objective.cost(&draft).value(), 0.0);
        Windows::default().sweep_for(&mut draft, &objective, 64, 0, &mut |window, inner| {
            changes -= inner.cost(window).value();
            if let Some(node) = window.nodes.iter_mut().rfind(|node| !node.frozen) {
                node.parent = NodeId::ROOT;
            }
            window.settle();
            changes += inner.cost(window).value();
        });
        let change = objective.cost(&draft).value() - before;
        assert!(change.abs() > 0.01 * before && (changes / change - 1.0).abs() < 1e-9);
    }
}
