//! Decides where the search works on a mended tree, and for how long.

use fabo_plus::Effort;
use flute_rs::EXACT_PINS;
use rsmt_engine::{Draft, Objective, Random, Windows, ids};
use rsmt_geom::{Length, NodeId, Rect};

use crate::Obstacles;
use crate::graph::Graph;
use crate::index::grown;
use crate::search::Search;

/// A move takes time in proportion to its window, and sees no farther.
const WINDOW: usize = 128;
/// The same for exchanges, which are few and must see far.
const WIDE_WINDOW: usize = 4096;
/// Each sweep cuts its windows elsewhere. Every other one begins with exchanges.
const SWEEPS: usize = 3;
const HIGH_SWEEPS: usize = 8;
/// An exchange looks at every vertex. This many take about as long as a move, so more do not pay.
const VERTICES_PER_TRIAL: usize = 100;
/// Moves for each pin: at normal effort among few and among many obstacles, and at high effort.
const FEWEST_TRIALS: usize = 3;
const TRIALS: usize = 16;
const HIGH_TRIALS: usize = 100;
/// Among more obstacles than these, even a small net has many ways round, and one wrong choice costs
/// it percents. So it gets at least so many moves.
const MAZE_OBSTACLES: usize = 100;
const MAZE_TRIALS: usize = 500;
/// Pins beyond these get half the moves: in a large tree, the bad luck of one place hardly counts.
const SMALL_PINS: usize = 100;
/// How far from new wire a large tree is searched, in units of its wire per pin.
const MARGIN: Length = 3;

/// One net's task.
pub(crate) struct Task<'a> {
    pub effort: Effort,
    pub graph: &'a Graph,
    /// The edges that were there before, sorted. Their router has seen to them.
    pub old: &'a [Rect],
    pub pins: usize,
    /// No tree costs less.
    pub floor: Length,
}

#[derive(Debug, Default)]
pub(crate) struct Polish {
    search: Search,
    windows: Windows,
    before: Draft,
}

impl Polish {
    /// Lowers the cost of `draft`, or leaves it as it is.
    pub fn run(&mut self, task: &Task<'_>, objective: &Objective, draft: &mut Draft) {
        let Self { search, windows, before } = self;
        search.random = Random::new(0);
        if draft.nodes.len() <= WINDOW {
            return task.sweep(search, windows, draft, objective);
        }
        before.copy_from(draft);
        if draft.nodes.len() <= WIDE_WINDOW || task.effort == Effort::High {
            task.sweep(search, windows, draft, objective);
        } else {
            // Most of a clock is far from any detour, and cutting that into windows is wasted.
            let margin = MARGIN * draft.length / task.pins as Length + 1;
            let plane = Rect::new((i32::MIN, i32::MIN), (i32::MAX, i32::MAX));
            let near =
                Obstacles::new(task.spots(draft).map(|id| grown(wire(draft, id), margin, plane)));
            windows.focus(
                draft,
                objective,
                |draft, id| near.meet(wire(draft, id)),
                |windows, part, objective| {
                    task.sweep(search, windows, part, objective);
                },
            );
        }
        // In a window the worst delay is an estimate, so a sweep may lose.
        objective.accept(draft, before);
    }
}

impl Task<'_> {
    /// The nodes whose edges are worth moves.
    fn spots<'a>(&'a self, draft: &'a Draft) -> impl Iterator<Item = NodeId> + 'a {
        let all = self.effort == Effort::High || self.pins <= EXACT_PINS;
        let is_new = move |id| all || self.old.binary_search(&wire(draft, id)).is_err();
        ids(0..draft.nodes.len()).filter(move |&id| !draft[id].frozen && is_new(id))
    }

    /// How many moves to try in all. The more obstacles there are, the less of the old tree's
    /// shape is still right.
    fn trials(&self, draft: &Draft, objective: &Objective) -> usize {
        let each = (self.graph.obstacle_count() / 2).clamp(FEWEST_TRIALS, TRIALS);
        let each = match (self.effort, objective) {
            (Effort::High, _) => HIGH_TRIALS,
            (Effort::Low, _) => each.div_ceil(4),
            (_, Objective::Wire) => each,
            (_, Objective::Delay(_)) => TRIALS,
        };
        let spots = self.spots(draft).count().min(self.pins);
        let trials = each * spots.min(spots / 2 + SMALL_PINS / 2);
        let is_maze = self.effort == Effort::Normal && self.graph.obstacle_count() > MAZE_OBSTACLES;
        if is_maze { trials.max(MAZE_TRIALS.min(HIGH_TRIALS * spots)) } else { trials }
    }

    fn sweep(
        &self,
        search: &mut Search,
        windows: &mut Windows,
        draft: &mut Draft,
        objective: &Objective,
    ) {
        let trials = self.trials(draft, objective);
        let is_large = draft.nodes.len() > WINDOW;
        let sweeps = match self.effort {
            Effort::High => HIGH_SWEEPS,
            _ if is_large => SWEEPS,
            _ => 1,
        };
        for phase in 0..sweeps {
            if is_large && phase % 2 == 0 && self.graph.len() < VERTICES_PER_TRIAL * trials {
                windows.sweep_for(
                    draft,
                    objective,
                    WIDE_WINDOW,
                    phase,
                    &mut |window, objective| {
                        search.exchange(self.graph, objective, window);
                    },
                );
            }
            let spots = self.spots(draft).count().max(1);
            windows.sweep_for(draft, objective, WINDOW, phase, &mut |window, objective| {
                search.spots.clear();
                search.spots.extend(self.spots(window).map(|id| window[id].point));
                let share = (trials * search.spots.len()).div_ceil(sweeps * spots);
                search.run(self.graph, objective, window, share, self.floor);
            });
        }
    }
}

fn wire(draft: &Draft, id: NodeId) -> Rect {
    Rect::new(draft[id].point, draft[draft[id].parent].point)
}
