use fabo_evaluator::Fault;
use rsmt_geom::{Net, Tree};

use crate::panel::{self, Sharing};
use crate::sheet::{self, View};

/// Draws named trees of one net side by side, at one scale, under the heading `title`.
///
/// The driver is a star, sinks are filled and Steiner points hollow. Wires are coloured by how many
/// paths share them, and a sink over its budget has a red ring. Each panel states its tree's
/// wirelength and α. An edge that is not axis-parallel is drawn in x first.
///
/// It fails if a tree does not have the pins of `net`.
pub fn trees(title: &str, net: &Net, trees: &[(&str, &Tree)]) -> Result<String, Fault> {
    let points = trees.iter().flat_map(|(_, tree)| tree.points());
    let view = View::new(net.pins().len(), points.chain(net.pins()));
    let panels = trees.iter().map(|(name, tree)| panel::measured(name, net, tree, &view));
    let panels = panels.collect::<Result<_, _>>()?;
    let mut key = panel::node_key();
    key.extend(Sharing::new(net).key());
    Ok(sheet::compose(title, &view, panels, key))
}
