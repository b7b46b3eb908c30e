use fabo_evaluator::{Blockages, Evaluator, Fault};
use rsmt_geom::{Net, Tree};

use crate::Details;
use crate::colours::{Lateness, Sharing};
use crate::marks::Mark;
use crate::panel::{self, Scene};
use crate::sheet::{self, View};

/// Draws named trees of one net side by side, at one scale, under the heading `title`.
///
/// The driver is a star, sinks are filled and Steiner points hollow. Wires are coloured by how many
/// paths share them, and a sink over its budget has a red ring. Each panel states its tree's
/// wirelength and α. An edge that is not axis-parallel is drawn in x first.
///
/// It fails if a tree does not have the pins of `net`.
pub fn trees(title: &str, net: &Net, trees: &[(&str, &Tree)]) -> Result<String, Fault> {
    trees_with(title, net, trees, &Details::new())
}

/// As [`trees`], with the pins' names, obstacles, or delays.
pub fn trees_with(
    title: &str,
    net: &Net,
    trees: &[(&str, &Tree)],
    details: &Details<'_>,
) -> Result<String, Fault> {
    let points = trees.iter().flat_map(|(_, tree)| tree.points());
    let view = View::new(net.pins().len(), points.chain(net.pins()));
    let (mut evaluator, mut delays) = (Evaluator::new(), Vec::new());
    for (_, tree) in trees.iter().filter(|_| details.by_delay) {
        let pins = panel::delays(net, &mut evaluator.measure(net, tree.nodes())?);
        delays.extend(pins.into_iter().flatten().skip(1));
    }
    let obstacles = details.obstacles.iter().copied();
    let scene = Scene {
        net,
        view: &view,
        details,
        blockages: (obstacles.len() > 0).then(|| Blockages::new(obstacles)),
        lateness: Lateness::new(delays.iter().copied()),
    };
    let panels = trees.iter().map(|(name, tree)| scene.panel(name, tree));
    let panels = panels.collect::<Result<_, _>>()?;

    let mut key = panel::node_key();
    key.extend(scene.blockages.map(|_| (Mark::Obstacle, "obstacle".to_owned())));
    match scene.lateness {
        Some(lateness) => {
            key.retain(|(mark, _)| *mark != Mark::Sink);
            key.extend(lateness.key());
        }
        None => key.extend(Sharing::new(net).key()),
    }
    Ok(sheet::compose(title, &view, panels, key))
}
