//! One tree in one panel.

use fabo_evaluator::{Blockages, Evaluation, Evaluator, Fault};
use ordered_float::OrderedFloat;
use rsmt_geom::{Length, Net, Tree};
use svg::Node;
use svg::node::element::Group;

use crate::Details;
use crate::colours::{Lateness, Sharing};
use crate::ink::{self, GREY, PALE, Pixel, Strokes};
use crate::marks::{self, Mark};
use crate::sheet::{Captioned, View};

/// Larger nets get no tooltips, which would be most of the file.
const MOST_PINS_WITH_TOOLTIPS: usize = 500;
/// On larger nets the names would hide the wires and each other.
const MOST_PINS_WITH_LABELS: usize = 12;

/// The legend of the nodes that every panel has.
pub(crate) fn node_key() -> Vec<(Mark, String)> {
    let names = ["driver", "sink", "Steiner point", "over budget"].map(String::from);
    [Mark::Driver, Mark::Sink, Mark::Steiner, Mark::OverBudget].into_iter().zip(names).collect()
}

/// The corners of the wire from `node`'s parent to `node`, which runs in x first.
pub(crate) fn wire(view: &View, tree: &Tree, node: usize) -> [Pixel; 3] {
    let from = view.pixel(tree.points()[tree.parents()[node].index()]);
    let to = view.pixel(tree.points()[node]);
    [from, (to.0, from.1), to]
}

/// Each pin's delay in picoseconds, if the net has electrical values.
pub(crate) fn delays(net: &Net, tree: &mut Evaluation<'_>) -> Option<Vec<f64>> {
    Some(tree.delays_ps(&net.electrical()?.into(), net.loads()).to_vec())
}

/// What all panels of one net have in common.
pub(crate) struct Scene<'a> {
    pub net: &'a Net,
    pub view: &'a View,
    pub details: &'a Details<'a>,
    pub blockages: Option<Blockages>,
    /// If sinks are coloured by delay.
    pub lateness: Option<Lateness>,
}

impl Scene<'_> {
    /// A tree, with its length and α in the caption.
    pub fn panel(&self, title: &str, tree: &Tree) -> Result<Captioned, Fault> {
        let Self { net, view, blockages, .. } = self;
        let mut evaluator = Evaluator::new();
        let mut measured = evaluator.measure(net, tree.nodes())?;
        let delays = delays(net, &mut measured).unwrap_or_default();
        let latest = (1..delays.len()).max_by_key(|&pin| OrderedFloat(delays[pin]));
        let over_budget = match blockages {
            Some(blockages) => measured.over_budget_around(blockages),
            None => measured.over_budget().collect(),
        };

        let mut drawing = Group::new();
        let boxes = self.details.obstacles.iter().filter_map(|&rect| view.clip(rect));
        boxes.for_each(|(corner, size)| drawing.append(marks::obstacle(corner, size)));
        self.wires(tree, &measured.loads(), &mut drawing);
        for &point in &tree.points()[net.pins().len()..] {
            drawing.append(Mark::Steiner.draw(view.pixel(point), view.weight));
        }
        for pin in (1..net.pins().len()).chain([0]) {
            self.pin(pin, measured.path_lengths()[pin], delays.get(pin).copied(), &mut drawing);
        }
        for fault in &over_budget {
            drawing
                .append(Mark::OverBudget.draw(view.pixel(net.pins()[fault.node()]), view.weight));
        }
        let all = if net.pins().len() <= MOST_PINS_WITH_LABELS { net.pins().len() } else { 1 };
        let mut taken = Vec::new();
        for pin in latest.into_iter().chain((0..all).filter(|&pin| Some(pin) != latest)) {
            let Some(name) = self.details.name(pin) else { continue };
            let label = view.label(name, net.pins()[pin], &mut taken);
            label.into_iter().for_each(|label| drawing.append(label));
        }

        let mut figures = format!("length {}, α {:.4}", measured.wirelength(), measured.alpha());
        if let Some((lateness, pin)) = self.lateness.as_ref().zip(latest) {
            figures += &format!(", worst {} ps", lateness.show(delays[pin]));
        }
        if !over_budget.is_empty() {
            figures += &format!(", {} over budget", over_budget.len());
        }
        figures += match blockages.as_ref().and_then(|blockages| measured.crossing(blockages)) {
            Some(Fault::Crossing { .. }) => ", crosses an obstacle",
            Some(_) => ", not rectilinear",
            None => "",
        };
        Ok(Captioned { title: title.to_owned(), figures, drawing })
    }

    fn pin(&self, pin: usize, path: Length, delay: Option<f64>, drawing: &mut Group) {
        let (point, budget) = (self.net.pins()[pin], self.net.budgets()[pin]);
        let (mark, size) = match self.lateness.as_ref().zip(delay) {
            _ if pin == 0 => (Mark::Driver, 1.0),
            Some((lateness, delay)) => (Mark::Timed(lateness.colour(delay)), self.view.weight),
            None => (Mark::Sink, self.view.weight),
        };
        let mut mark = mark.draw(self.view.pixel(point), size);
        if self.net.pins().len() <= MOST_PINS_WITH_TOOLTIPS {
            let name = self.details.name(pin).map(|name| format!(" ({name})")).unwrap_or_default();
            let mut facts = format!("pin {pin}{name} at {point}: path {path}");
            // Among obstacles the budget depends on the way around them.
            if pin > 0 && budget != Net::UNBOUNDED && self.blockages.is_none() {
                facts += &format!(", budget {budget}");
            }
            facts.extend(delay.map(|delay| format!(", delay {delay:.3} ps")));
            mark.append(ink::tooltip(&facts));
        }
        drawing.append(mark);
    }

    fn wires(&self, tree: &Tree, loads: &[usize], drawing: &mut Group) {
        let sharing = Sharing::new(self.net);
        let mut classes = vec![Strokes::default(); sharing.limits.len()];
        let mut unused = Strokes::default();
        for (node, &load) in loads.iter().enumerate().skip(1) {
            let class = sharing.limits.partition_point(|&most| most < load);
            let strokes = if load == 0 { &mut unused } else { &mut classes[class] };
            strokes.add(wire(self.view, tree, node));
        }
        let style =
            |class| if self.lateness.is_some() { (GREY, 1.6) } else { sharing.style(class) };
        let styles = (0..classes.len()).map(style);
        let layers = [(unused, (PALE, 1.6))].into_iter().chain(classes.into_iter().zip(styles));
        for (strokes, (colour, width)) in layers.filter(|(strokes, _)| !strokes.is_empty()) {
            let width = width * self.view.weight.max(0.4);
            drawing.append(strokes.draw(colour, width).set("class", "wires"));
        }
    }
}
