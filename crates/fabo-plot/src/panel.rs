//! One tree in one panel.

use fabo_evaluator::{Evaluator, Fault};
use rsmt_geom::{Net, Tree};
use svg::Node;
use svg::node::element::Group;

use crate::ink::{self, PALE, Pixel, Strokes};
use crate::marks::Mark;
use crate::sheet::{Captioned, View};

/// From a wire that one path uses to one that all use.
const RAMP: [&str; 6] = ["#5ab4e0", "#2a78c2", "#4b3fa8", "#93278f", "#c2185b", "#e8710a"];
/// Larger nets get no tooltips, which would be most of the file.
const MOST_PINS_WITH_TOOLTIPS: usize = 500;

/// Wires sorted into at most six classes by how many paths share them.
pub(crate) struct Sharing {
    /// The greatest load of each class.
    limits: Vec<usize>,
}

impl Sharing {
    /// The classes grow geometrically, since most wire is shared by few paths.
    pub fn new(net: &Net) -> Self {
        let (sinks, mut limits) = (net.pins().len() - 1, Vec::<usize>::new());
        for class in 0..RAMP.len().min(sinks) {
            let even = (sinks as f64).powf(class as f64 / (RAMP.len() - 1) as f64).round();
            limits.push((even as usize).max(limits.last().map_or(1, |last| last + 1)));
        }
        Self { limits }
    }

    fn style(&self, class: usize) -> (&'static str, f64) {
        let step = class * (RAMP.len() - 1) / (self.limits.len() - 1).max(1);
        (RAMP[step], 1.6 + 0.45 * step as f64)
    }

    pub fn key(&self) -> impl Iterator<Item = (Mark, String)> + '_ {
        self.limits.iter().enumerate().map(|(class, &most)| {
            let least = class.checked_sub(1).map_or(1, |below| self.limits[below] + 1);
            let name = match most {
                1 => "1 path".to_owned(),
                _ if least == most => format!("{most} paths"),
                _ => format!("{least}–{most} paths"),
            };
            let (colour, width) = self.style(class);
            (Mark::Wire(colour, width), name)
        })
    }
}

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

/// A tree with its wires coloured by sharing, and its length and α in the caption.
pub(crate) fn measured(
    title: &str,
    net: &Net,
    tree: &Tree,
    view: &View,
) -> Result<Captioned, Fault> {
    let mut evaluator = Evaluator::new();
    let evaluation = evaluator.measure(net, tree.nodes())?;
    let paths = evaluation.path_lengths();
    let mut drawing = wires(net, tree, &evaluation.loads(), view);
    for &point in &tree.points()[net.pins().len()..] {
        drawing.append(Mark::Steiner.draw(view.pixel(point), view.weight));
    }
    let mut over_budget = 0;
    for (pin, &point) in net.pins().iter().enumerate().skip(1) {
        let mut sink = Mark::Sink.draw(view.pixel(point), view.weight);
        if net.pins().len() <= MOST_PINS_WITH_TOOLTIPS {
            let mut facts = format!("pin {pin} at {point}: path {}", paths[pin]);
            if net.budgets()[pin] != Net::UNBOUNDED {
                facts += &format!(", budget {}", net.budgets()[pin]);
            }
            sink.append(ink::tooltip(&facts));
        }
        drawing.append(sink);
        if paths[pin] > net.budgets()[pin] {
            drawing.append(Mark::OverBudget.draw(view.pixel(point), view.weight));
            over_budget += 1;
        }
    }
    drawing.append(Mark::Driver.draw(view.pixel(net.driver()), 1.0));

    let mut figures = format!("length {}, α {:.4}", evaluation.wirelength(), evaluation.alpha());
    if over_budget > 0 {
        figures += &format!(", {over_budget} over budget");
    }
    Ok(Captioned { title: title.to_owned(), figures, drawing })
}

fn wires(net: &Net, tree: &Tree, loads: &[usize], view: &View) -> Group {
    let sharing = Sharing::new(net);
    let mut classes = vec![Strokes::default(); sharing.limits.len()];
    let mut unused = Strokes::default();
    for (node, &load) in loads.iter().enumerate().skip(1) {
        let class = sharing.limits.partition_point(|&most| most < load);
        let strokes = if load == 0 { &mut unused } else { &mut classes[class] };
        strokes.add(wire(view, tree, node));
    }
    let styles = (0..classes.len()).map(|class| sharing.style(class));
    let layers = [(unused, (PALE, 1.6))].into_iter().chain(classes.into_iter().zip(styles));
    let mut drawing = Group::new();
    for (strokes, (colour, width)) in layers.filter(|(strokes, _)| !strokes.is_empty()) {
        drawing.append(strokes.draw(colour, width * view.weight.max(0.4)).set("class", "wires"));
    }
    drawing
}
