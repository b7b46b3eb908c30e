//! The derivative of a tree's edge length by its pins' coordinates, with its topology fixed.
//!
//! Each axis stands alone. An edge pulls on both its ends with a force of 1, unless they are level.
//! Steiner points that level edges join move as one trunk, and a trunk moves with the pins that such
//! edges tie it to, so they share its pull. Holding it still instead would find no slope at a pin
//! that a whole trunk follows.

use fabo::{Point, Tree};
use petgraph::unionfind::UnionFind;
use pyo3::prelude::*;

use crate::order::Driver;
use crate::points::Array;
use crate::pool::{for_each_net, join};
use crate::trees::TreeArrays;

/// The derivative by each pin's `axis`.
///
/// A budget or an obstacle may hold a trunk that no pin is tied to. Among obstacles it stays. In an
/// empty plane it follows the pin nearest to it on this axis, so that moving all pins changes nothing.
fn slopes(tree: &Tree, axis: fn(Point) -> i32, among_obstacles: bool) -> Vec<f64> {
    let (pins, nodes) = (tree.pin_count(), tree.points().len());
    let at = |node: usize| axis(tree.points()[node]);
    let (mut pulls, mut trunks, mut ties) = (vec![0.0; nodes], UnionFind::new(nodes), Vec::new());
    for (node, parent) in tree.parents().iter().map(|parent| parent.index()).enumerate().skip(1) {
        let pull = f64::from(at(node).cmp(&at(parent)) as i8);
        pulls[node] += pull;
        pulls[parent] -= pull;
        let (low, high) = (node.min(parent), node.max(parent));
        if pull == 0.0 && low >= pins {
            trunks.union(low, high);
        } else if pull == 0.0 && high >= pins {
            ties.push((low, high));
        }
    }

    // Per trunk, its pull and the number of its ties.
    let (trunks, mut sums) = (trunks.into_labeling(), vec![(0.0, 0.0); nodes]);
    (pins..nodes).for_each(|node| sums[trunks[node]].0 += pulls[node]);
    ties.iter().for_each(|&(_, node)| sums[trunks[node]].1 += 1.0);
    for (pin, node) in ties {
        pulls[pin] += sums[trunks[node]].0 / sums[trunks[node]].1;
    }

    let is_loose =
        |&trunk: &usize| !among_obstacles && sums[trunk].0 != 0.0 && sums[trunk].1 == 0.0;
    let mut sorted = Vec::new();
    for trunk in (pins..nodes).filter(is_loose) {
        if sorted.is_empty() {
            sorted.extend(0..pins);
            sorted.sort_by_key(|&pin| at(pin));
        }
        let above = sorted.partition_point(|&pin| at(pin) < at(trunk));
        let near = sorted[above.saturating_sub(1)..].iter().take(2);
        if let Some(&pin) = near.min_by_key(|&&pin| at(pin).abs_diff(at(trunk))) {
            pulls[pin] += sums[trunk].0;
        }
    }
    pulls.truncate(pins);
    pulls
}

/// The derivatives by x and by y, of each pin of each tree in turn.
#[pyfunction]
pub fn gradient<'py>(
    py: Python<'py>,
    trees: TreeArrays<'py>,
    among_obstacles: bool,
    threads: Option<usize>,
) -> PyResult<Array<'py, f64>> {
    let trees = trees.trees()?;
    let work = |index, (): &mut (), out: &mut Vec<f64>| {
        if let Some((_, tree)) = trees.tree(index)? {
            let driver = Driver::of(trees.drivers, index);
            let x = slopes(&tree, |point| point.x, among_obstacles);
            let y = slopes(&tree, |point| point.y, among_obstacles);
            out.extend(driver.restored(&x).zip(driver.restored(&y)).flat_map(<[f64; 2]>::from));
        }
        Ok(())
    };
    let pieces = for_each_net(py, Some(trees.pin_counts.len()), threads, || (), work)?;
    Ok(join(py, &pieces, |slopes| slopes))
}
