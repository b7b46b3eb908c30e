//! What the evaluator says of one tree.

use fabo::{Length, Point};
use fabo_evaluator::{Blockages, DelayModel, Evaluation, Evaluator, Fault};
use iccad15_io::{NetRecord, Parameters};

/// The measures of a tree whose structure and pins are sound.
#[derive(Clone, Copy)]
pub struct Measures {
    pub wirelength: Length,
    pub edge_length: Length,
    pub alpha: f64,
    pub beta: f64,
    /// If the net has electrical values.
    pub delay: Option<Delay>,
}

#[derive(Clone, Copy)]
pub struct Delay {
    pub gamma: f64,
    pub worst_ps: f64,
    /// The sink that has it, or 0 in a net of one pin.
    pub sink: usize,
}

impl Measures {
    pub fn of(tree: &mut Evaluation<'_>, record: &NetRecord, flute_length: Length) -> Self {
        let delay = delay_model(&record.parameters).map(|model| {
            let (gamma, worst_ps, sink) =
                tree.worst_delay(&model, &record.capacitances, flute_length);
            Delay { gamma, worst_ps, sink }
        });
        Self {
            wirelength: tree.wirelength(),
            edge_length: tree.edge_length(),
            alpha: tree.alpha(),
            beta: tree.beta(flute_length),
            delay,
        }
    }
}

/// The delay model, if `parameters` has all of it.
fn delay_model(parameters: &Parameters) -> Option<DelayModel> {
    let Parameters { unit_resistance, unit_capacitance, driver_resistance, .. } = *parameters;
    Some(DelayModel::new(unit_resistance?, unit_capacitance?, driver_resistance?))
}

/// What a tree must keep, besides its structure and its pins.
#[derive(Clone, Copy)]
pub struct Checks<'a> {
    pub budgets: bool,
    pub blockages: Option<&'a Blockages>,
}

pub struct Verdict {
    pub flute_length: Length,
    pub measures: Option<Measures>,
    pub fault: Option<Fault>,
}

impl Verdict {
    pub fn of(
        evaluator: &mut Evaluator,
        record: &NetRecord,
        nodes: impl Iterator<Item = (Point, Option<usize>)>,
        flute_length: Length,
        Checks { budgets, blockages }: Checks<'_>,
    ) -> Self {
        let mut tree = match evaluator.measure(&record.net, nodes) {
            Ok(tree) => tree,
            Err(fault) => return Self { flute_length, measures: None, fault: Some(fault) },
        };
        let measures = Some(Measures::of(&mut tree, record, flute_length));
        let over_budget = || match blockages {
            _ if !budgets => None,
            Some(blockages) => tree.over_budget_around(blockages).into_iter().next(),
            None => tree.over_budget().next(),
        };
        let fault = blockages.and_then(|blockages| tree.crossing(blockages)).or_else(over_budget);
        Self { flute_length, measures, fault }
    }
}
