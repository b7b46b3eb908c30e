//! FABO's steps on one net.

use fabo_core::{Explanation, Fabo};
use rsmt_geom::{Net, NodeId, Tree};
use svg::Node;
use svg::node::element::Group;

use crate::Details;
use crate::colours::Sharing;
use crate::ink::{HUES, PALE, Strokes};
use crate::marks::Mark;
use crate::panel::{self, Scene, wire};
use crate::sheet::{self, Captioned, View};

/// How many intervals may run side by side along one wire before they hide each other.
const LANES: usize = 4;
/// On larger nets the intervals would overlap beyond reading, and are drawn as their union.
const MOST_SEPARATE_INTERVALS: usize = 64;

/// Routes `net` with FABO and draws the steps: the support tree, the intervals, the chosen
/// breakpoints and the result.
///
/// A sink's interval is the part of its support path in which a breakpoint brings it within its
/// budget. Those that reach the driver need no breakpoint, and are left out.
pub fn steps(title: &str, net: &Net) -> String {
    let steps = Fabo::new().explain(net);
    let points = steps.support.points().iter().chain(steps.tree.points());
    let view = View::new(net.pins().len(), points);
    let details = &Details::new();
    let scene = Scene { net, view: &view, details, blockages: None, lateness: None };
    let measured = |title, tree| scene.panel(title, tree).expect("FABO keeps the pins");
    let support = without_boundaries(&steps.support);
    let panels = vec![
        measured("1. Support tree", &support),
        intervals(net, &steps, &view),
        breakpoints(net, &steps, &view),
        measured("4. Result", &steps.tree),
    ];
    let mut key = panel::node_key();
    key.extend(Sharing::new(net).key());
    key.extend([
        (Mark::Boundary(HUES[0]), "boundary, where a sink's interval begins".to_owned()),
        (Mark::Cover, "breakpoint of the minimum cover".to_owned()),
        (Mark::Added, "breakpoint added by refinement".to_owned()),
    ]);
    sheet::compose(title, &view, panels, key)
}

/// Drops the nodes that only subdivide an edge, which would be mistaken for Steiner points.
fn without_boundaries(support: &Tree) -> Tree {
    let (points, parents) = (support.points(), support.parents());
    let mut children = vec![0_u32; points.len()];
    parents[1..].iter().for_each(|parent| children[parent.index()] += 1);
    let stays = |node: usize| node < support.pin_count() || children[node] != 1;
    let kept: Vec<usize> = (0..points.len()).filter(|&node| stays(node)).collect();
    let nodes = kept.iter().map(|&node| {
        let mut parent = parents[node].index();
        while !stays(parent) {
            parent = parents[parent].index();
        }
        (points[node], kept.binary_search(&parent).ok().filter(|_| node != 0))
    });
    Tree::from_nodes(support.pin_count(), nodes).expect("joining edges leaves a tree")
}

fn intervals(net: &Net, steps: &Explanation, view: &View) -> Captioned {
    let Explanation { support, boundaries, .. } = steps;
    let sinks: Vec<usize> =
        (1..boundaries.len()).filter(|&sink| boundaries[sink] != NodeId::ROOT).collect();
    let is_separate = sinks.len() <= MOST_SEPARATE_INTERVALS;
    let (mut drawing, mut ends) = (pale_wires(support, view), Group::new());
    let mut is_drawn = vec![false; support.points().len()];
    for (number, &sink) in sinks.iter().enumerate() {
        let number = if is_separate { number } else { 0 };
        let colour = HUES[number % (HUES.len() - 1)];
        let shift = ((number % LANES) as f64 - (LANES - 1) as f64 / 2.0) * 2.2 * view.weight;
        let (mut strokes, mut node) = (Strokes::default(), sink);
        while node != boundaries[sink].index() && node != 0 {
            if is_separate || !std::mem::replace(&mut is_drawn[node], true) {
                strokes.add(wire(view, support, node).map(|(x, y)| (x + shift, y + shift)));
            }
            node = support.parents()[node].index();
        }
        if !strokes.is_empty() {
            drawing.append(strokes.draw(colour, 2.0 * view.weight).set("class", "interval"));
        }
        let (x, y) = view.pixel(support.points()[boundaries[sink].index()]);
        ends.append(Mark::Boundary(colour).draw((x + shift, y + shift), view.weight));
    }
    Captioned {
        title: "2. Intervals".to_owned(),
        figures: format!("{} of {} sinks need a breakpoint", sinks.len(), boundaries.len() - 1),
        drawing: drawing.add(ends).add(pins(net, view)),
    }
}

fn breakpoints(net: &Net, steps: &Explanation, view: &View) -> Captioned {
    let mut drawing = pale_wires(&steps.support, view);
    let mut is_in_cover = vec![false; steps.support.points().len()];
    steps.cover.iter().for_each(|node| is_in_cover[node.index()] = true);
    let (mut cover, mut added) = (0, 0);
    for node in steps.breakpoints.iter().filter(|&&node| node != NodeId::ROOT) {
        let is_in_cover = is_in_cover[node.index()];
        *(if is_in_cover { &mut cover } else { &mut added }) += 1;
        let mark = if is_in_cover { Mark::Cover } else { Mark::Added };
        drawing.append(mark.draw(view.pixel(steps.support.points()[node.index()]), view.weight));
    }
    Captioned {
        title: "3. Breakpoints".to_owned(),
        figures: format!("{cover} in the cover, {added} added"),
        drawing: drawing.add(pins(net, view)),
    }
}

fn pale_wires(tree: &Tree, view: &View) -> Group {
    let mut strokes = Strokes::default();
    (1..tree.points().len()).for_each(|node| strokes.add(wire(view, tree, node)));
    Group::new().add(strokes.draw(PALE, 1.6 * view.weight.max(0.4)))
}

fn pins(net: &Net, view: &View) -> Group {
    let sinks =
        net.pins()[1..].iter().map(|&at| Mark::Sink.draw(view.pixel(at), 0.8 * view.weight));
    sinks.fold(Group::new(), Group::add).add(Mark::Driver.draw(view.pixel(net.driver()), 1.0))
}
