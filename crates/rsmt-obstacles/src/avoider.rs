//! The steps from a tree of the empty plane to one among obstacles.

use fabo_plus::Effort;
use flute_rs::{EXACT_PINS, Flute};
use rsmt_engine::{Draft, Objective, ROOT, ids};
use rsmt_geom::{Electrical, Length, Net, NodeId, Point, Rect, Tree};
use rsmt_rectilinear::Rectifier;

use crate::polish::{Polish, Task};
use crate::repair::Repair;
use crate::survey::Survey;
use crate::{ObstacleError, Obstacles};

/// Where delay has a price: by how many sixteenths of its distance a sink's detour may grow in each
/// of the competing repairs.
const LEEWAYS: [Length; 3] = [0, 2, 6];

/// What a router promises of its trees, which stays true among obstacles.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// Each sink keeps its budget.
    pub keeps_budgets: bool,
    /// No path exceeds its sink's distance by more than it did in the empty plane.
    pub keeps_detours: bool,
    /// The net's weights count.
    pub prices_delay: bool,
}

impl Default for Goal {
    fn default() -> Self {
        Self { keeps_budgets: true, keeps_detours: false, prices_delay: true }
    }
}

/// Makes trees go around obstacles. It owns its scratch space, so keep one per thread and reuse it.
#[derive(Debug, Default)]
pub struct Avoider {
    effort: Effort,
    goal: Goal,
    /// The free end of each pin's stub. Between the first step and the last, these are the pins.
    exits: Vec<Point>,
    /// Which edges of the old tree meet no obstacle, and those edges, sorted.
    free: Vec<bool>,
    wires: Vec<Rect>,
    /// The router's tree with its pins moved to the exits, the new one, and one that competes.
    old: Draft,
    draft: Draft,
    rival: Draft,
    survey: Survey,
    repair: Repair,
    polish: Polish,
    flute: Flute,
    rectifier: Rectifier,
}

impl Avoider {
    /// An avoider with empty scratch space.
    pub fn new(effort: Effort) -> Self {
        Self { effort, ..Self::default() }
    }

    /// The same, for another goal. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn with_goal(effort: Effort, goal: Goal) -> Self {
        Self { effort, goal, ..Self::default() }
    }

    /// Makes `tree`, a router's tree for `net`, a rectilinear one that keeps out of `obstacles`.
    ///
    /// A rectilinear tree that meets no obstacle stays as it is. Any other is mended so that each
    /// sink keeps its [budget at](Net::budget_at) its distance around the obstacles, is improved
    /// in length and in the delays that `net` puts a weight on, and comes out as from
    /// [`Rectifier::rectify`]. One with other pins is replaced.
    ///
    /// After an error `tree` still meets obstacles.
    pub fn avoid(
        &mut self,
        net: &Net,
        obstacles: &Obstacles,
        tree: &mut Tree,
    ) -> Result<(), ObstacleError> {
        if tree.check_pins(net).is_err() {
            tree.reset(net.pins());
        }
        self.rectifier.rectify(tree);
        let meets = |area: Rect| area.low != area.high && obstacles.meet(area);
        if !(Rect::around(tree.points().iter().copied()).is_some_and(meets)
            && edges(tree).any(meets))
        {
            return Ok(());
        }
        self.load(net, obstacles, tree);
        self.survey.run(obstacles, &self.exits, &self.wires)?;
        self.set_budgets(net)?;
        self.mend(net);
        self.store(net, tree);
        Ok(())
    }

    fn load(&mut self, net: &Net, obstacles: &Obstacles, tree: &Tree) {
        let draft = &mut self.old;
        draft.keeps_bends = true;
        draft.load(net, tree);
        self.free.clear();
        self.wires.clear();
        for node in &draft.nodes {
            let wire = Rect::new(node.point, draft[node.parent].point);
            let is_free = !obstacles.meet(wire);
            self.free.push(is_free);
            self.wires.extend(is_free.then_some(wire));
        }
        self.wires.sort_unstable();
        self.exits.clear();
        for (pin, &is_free) in draft.nodes[..draft.terminals].iter_mut().zip(&self.free) {
            if !is_free {
                pin.point = obstacles.exit(pin.point);
            }
            self.exits.push(pin.point);
        }
    }

    fn stub(&self, net: &Net, pin: usize) -> Length {
        net.pins()[pin].distance(self.exits[pin])
    }

    /// Gives each sink's exit what its stub and the driver's leave of its budget.
    fn set_budgets(&mut self, net: &Net) -> Result<(), ObstacleError> {
        for pin in 1..self.exits.len() {
            let stubs = self.stub(net, 0) + self.stub(net, pin);
            let distance = stubs + self.survey.distance(self.survey.pins[pin]);
            let budget =
                if self.goal.keeps_budgets { net.budget_at(pin, distance) } else { Net::UNBOUNDED };
            if budget < distance {
                return Err(ObstacleError::BudgetTooSmall { pin, budget, distance });
            }
            let as_before = distance + detour(net, &self.old, pin);
            let budget = if self.goal.keeps_detours { budget.min(as_before) } else { budget };
            self.old.nodes[pin].budget = budget - stubs;
        }
        Ok(())
    }

    /// The net's objective as the exits see it: a stub is part of its driver or of its sink.
    fn objective(&mut self, net: &Net) -> Objective {
        if !self.goal.prices_delay || !Objective::prices_delay(net) {
            return Objective::Wire;
        }
        let mut objective = Objective::of(net, self.flute.length(net.pins()));
        if let Objective::Delay(delay) = &mut objective {
            let wire = delay.electrical;
            let (r, c) = (wire.unit_resistance(), wire.unit_capacitance());
            for (pin, load) in delay.loads.iter_mut().enumerate().skip(1) {
                load.tail += wire.wire_delay(self.stub(net, pin), load.capacitance);
                load.capacitance += c * self.stub(net, pin) as f64;
            }
            let driver = wire.driver_resistance() + r * self.stub(net, 0) as f64;
            delay.electrical = Electrical::new(r, c, driver).unwrap_or(wire);
        }
        objective
    }

    /// Makes `draft` the best tree over the exits that can be made of `old`.
    fn mend(&mut self, net: &Net) {
        let pins = self.exits.len();
        self.draft.copy_from(&self.old);
        self.repair.run(&self.survey, &self.free, &mut self.draft);
        if pins == 2 {
            return;
        }
        let objective = self.objective(net);
        let Self { old, draft, rival, survey, polish, .. } = self;
        let floor = if pins <= EXACT_PINS {
            self.flute.length(&self.exits).max(survey.lower_bound())
        } else {
            0
        };
        let task =
            Task { effort: self.effort, graph: &survey.graph, old: &self.wires, pins, floor };
        // Mending sees only wire, and would undo what the router did for delay. So it is also tried
        // with paths that are held short.
        for sixteenths in LEEWAYS.into_iter().filter(|_| matches!(objective, Objective::Delay(_))) {
            rival.copy_from(old);
            for (pin, node) in rival.nodes[..pins].iter_mut().enumerate() {
                let distance = survey.distance(survey.pins[pin]);
                let detour = detour(net, old, pin);
                node.budget = node.budget.min(distance + detour + distance * sixteenths / 16);
            }
            self.repair.run(survey, &self.free, rival);
            polish.run(&Task { effort: Effort::Low, ..task }, &Objective::Wire, rival);
            ids(0..pins).for_each(|pin| rival[pin].budget = old[pin].budget);
            rival.settle();
            objective.accept(draft, rival);
        }
        polish.run(&task, &objective, draft);
    }

    /// Adds the stubs, and merges the wires that have come to touch.
    fn store(&mut self, net: &Net, tree: &mut Tree) {
        let pins = self.exits.len();
        let shifted = |id: NodeId| NodeId::new((id.index() + pins) as u32);
        tree.reset(net.pins());
        ids(1..pins).for_each(|pin| tree.set_parent(pin, shifted(pin)));
        for (id, node) in self.draft.iter() {
            tree.push(node.point, if id == ROOT { ROOT } else { shifted(node.parent) });
        }
        self.rectifier.rectify(tree);
    }
}

/// How much longer than its Manhattan distance the path to `pin` was in the empty plane.
fn detour(net: &Net, old: &Draft, pin: usize) -> Length {
    old.nodes[pin].depth - net.driver().distance(net.pins()[pin])
}

fn edges(tree: &Tree) -> impl Iterator<Item = Rect> {
    tree.points()
        .iter()
        .zip(tree.parents())
        .map(|(&at, &parent)| Rect::new(at, tree.points()[parent]))
}
