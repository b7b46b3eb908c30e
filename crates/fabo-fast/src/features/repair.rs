//! Rough measures of what a better repair of the FLUTE tree could achieve.

use rsmt_geom::Length;

use super::walk::Step;

/// How many of the longest edges are tried for shortcuts.
const PROBED_EDGES: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Estimator {
    /// For each step: the greatest excess below a child, and how much has been slid away above.
    notes: Vec<(Length, Length)>,
}

impl Estimator {
    /// The excess of a tree, summed over its branches, and the wire that it would take to slide
    /// that away. An edge that heads back towards the driver is a detour, and a unit of wire cuts
    /// two units of it for all sinks below.
    pub fn estimate(&mut self, steps: &[Step]) -> (Length, Length) {
        let excess = |step: &Step| (step.path - step.limit).max(0);
        let radius = |step: &Step| step.point.distance(steps[0].point);
        self.notes.clear();
        self.notes.resize(steps.len(), (0, 0));
        let mut detours = 0;
        for (place, step) in steps.iter().enumerate().skip(1) {
            let (greatest, slid) = &mut self.notes[step.parent as usize];
            *greatest = excess(step).max(*greatest);
            let detour = step.edge + radius(&steps[step.parent as usize]) - radius(step);
            let cut = (excess(step) - *slid).clamp(0, detour);
            self.notes[place].1 = *slid + cut;
            detours += cut;
        }
        let own = steps.iter().zip(&self.notes).map(|(step, (below, _))| excess(step) - below);
        (own.fold(0, Length::saturating_add), detours / 2)
    }
}

/// The longest edge, and the most wire saved by hanging the subtree below a long edge from another
/// edge: in full, less half the excess that this causes, and less all of it.
pub(super) fn shortcuts(steps: &[Step]) -> (Length, [Length; 3]) {
    let mut longest = [(0, 0); PROBED_EDGES];
    for (place, step) in steps.iter().enumerate() {
        let mut entry = (step.edge, place);
        for kept in &mut longest {
            (*kept, entry) = if entry.0 > kept.0 { (entry, *kept) } else { (*kept, entry) };
        }
    }
    let mut best = [-longest[0].0; 3];
    for (_, place) in longest.into_iter().filter(|&(edge, _)| edge > 0) {
        let moved = &steps[place];
        for host in steps[1..place].iter().chain(&steps[place + moved.size as usize..]) {
            let fork = moved.point.median(host.point, steps[host.parent as usize].point);
            let wire = moved.point.distance(fork);
            if wire < moved.edge {
                let excess = (host.path - host.point.distance(fork) + wire - moved.limit).max(0);
                for (best, cost) in best.iter_mut().zip([0, excess / 2, excess]) {
                    *best = (*best).max(moved.edge - wire - cost);
                }
            }
        }
    }
    (longest[0].0, best)
}
