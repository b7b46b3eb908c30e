//! What the evaluator says of one tree.

use fabo::{Length, Point};
use fabo_evaluator::{DelayModel, Evaluation, Evaluator, Fault};
use iccad15_io::{NetRecord, Parameters};

/// The measures of a tree whose structure and pins are sound.
#[derive(Clone, Copy)]
pub struct Measures {
    pub wirelength: Length,
    pub edge_length: Length,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: Option<f64>,
}

impl Measures {
    pub fn of(tree: &mut Evaluation<'_>, record: &NetRecord, flute_length: Length) -> Self {
        let model = delay_model(&record.parameters);
        Self {
            wirelength: tree.wirelength(),
            edge_length: tree.edge_length(),
            alpha: tree.alpha(),
            beta: tree.beta(flute_length),
            gamma: model.map(|model| tree.gamma(&model, &record.capacitances, flute_length)),
        }
    }
}

/// The delay model, if `parameters` has all of it.
fn delay_model(parameters: &Parameters) -> Option<DelayModel> {
    let Parameters { unit_resistance, unit_capacitance, driver_resistance, .. } = *parameters;
    Some(DelayModel::new(unit_resistance?, unit_capacitance?, driver_resistance?))
}

pub struct Verdict {
    pub flute_length: Length,
    pub measures: Option<Measures>,
    pub fault: Option<Fault>,
}

/// Evaluates a tree against `flute_length`.
pub fn verdict(
    evaluator: &mut Evaluator,
    record: &NetRecord,
    nodes: impl Iterator<Item = (Point, Option<usize>)>,
    flute_length: Length,
    check_budgets: bool,
) -> Verdict {
    let mut tree = match evaluator.measure(&record.net, nodes) {
        Ok(tree) => tree,
        Err(fault) => return Verdict { flute_length, measures: None, fault: Some(fault) },
    };
    let measures = Some(Measures::of(&mut tree, record, flute_length));
    let fault = if check_budgets { tree.over_budget().next() } else { None };
    Verdict { flute_length, measures, fault }
}
