//! A window of the caller's choice.

use rsmt_geom::NodeId;

use super::{Note, Window, Windows};
use crate::{Draft, Objective};

impl Windows {
    /// Calls `optimize` on the one window of the edges that are `chosen`, as
    /// [`sweep_for`](Self::sweep_for) would.
    pub fn focus(
        &mut self,
        draft: &mut Draft,
        objective: &Objective,
        chosen: impl Fn(&Draft, NodeId) -> bool,
        optimize: impl FnOnce(&mut Self, &mut Draft, &Objective),
    ) {
        let note = |id| Note { chosen: !draft[id].frozen && chosen(draft, id), ..Note::default() };
        self.notes.clear();
        self.notes.extend(crate::ids(0..draft.nodes.len()).map(note));
        let mut window = Window::default();
        let inner = self.open(draft, objective, &mut window);
        optimize(self, &mut window.draft, &inner);
        window.write_back(draft);
    }
}
