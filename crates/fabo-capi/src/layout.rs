//! A tree as an array of `{x, y, n}`: as it is, or in FLUTE's layout.

use fabo::{Length, Point, Tree};

use crate::FaboNet;

/// A node, and the edge from it towards the root. It is laid out as FLUTE's `Branch` is.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FaboBranch {
    /// The node's x.
    pub x: i32,
    /// The node's y.
    pub y: i32,
    /// The index of its neighbour towards the root. The root is the driver, and has its own index.
    pub n: i32,
}

/// Every node of `tree`, the pins in the order of `net`.
pub(crate) fn nodes(tree: &Tree, net: &FaboNet) -> Vec<FaboBranch> {
    let mut nodes = vec![FaboBranch::default(); tree.points().len()];
    for (node, (at, parent)) in tree.nodes().enumerate() {
        let n = net.callers_index(parent.unwrap_or(0)) as i32;
        nodes[net.callers_index(node)] = FaboBranch { x: at.x, y: at.y, n };
    }
    nodes
}

/// Reshapes `tree` so that each pin has one edge and each Steiner point three.
///
/// Where k subtrees and sinks meet, k - 1 Steiner points at that place join them two at a time,
/// which makes pins - 2 in all. A node at which nothing meets is left out, so no path gets longer.
pub(crate) fn branches(tree: &Tree, net: &FaboNet) -> Vec<FaboBranch> {
    let (points, parents) = (tree.points(), tree.parents());
    let mut branches = nodes(tree, net);
    branches.truncate(net.pins);

    // Per node: the top branch of what has been joined there, and the children still to come.
    let is_sink = |node: usize| (1..net.pins).contains(&node);
    let mut tops: Vec<_> =
        (0..points.len()).map(|node| is_sink(node).then(|| net.callers_index(node))).collect();
    let mut waiting = vec![0; points.len()];
    parents[1..].iter().for_each(|parent| waiting[parent.index()] += 1);
    let mut ready: Vec<usize> = (1..points.len()).filter(|&node| waiting[node] == 0).collect();

    while let Some(node) = ready.pop() {
        let parent = parents[node].index();
        tops[parent] = match (tops[parent], tops[node]) {
            (Some(a), Some(b)) => {
                let (joint, Point { x, y }) = (branches.len(), points[parent]);
                branches.push(FaboBranch { x, y, n: 0 });
                (branches[a].n, branches[b].n) = (joint as i32, joint as i32);
                Some(joint)
            }
            (a, b) => a.or(b),
        };
        waiting[parent] -= 1;
        if waiting[parent] == 0 && parent != 0 {
            ready.push(parent);
        }
    }
    if let Some(top) = tops[0] {
        branches[top].n = net.driver as i32;
    }
    branches
}

/// The sum of the edges' Manhattan lengths.
pub(crate) fn length(branches: &[FaboBranch]) -> Length {
    let at = |branch: &FaboBranch| Point::new(branch.x, branch.y);
    branches.iter().map(|branch| at(branch).distance(at(&branches[branch.n as usize]))).sum()
}

#[cfg(test)]
mod tests {
    use std::ptr::null;

    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

        /// These trees have all that a router's may: crowded nodes, inner pins, bends and loose ends.
        #[test]
        fn any_tree_fits_the_layout_of_flute(
            nodes in prop::collection::vec(((-2..3, -2..3), any::<u8>(), any::<Index>()), 2..24),
            (pins, driver) in any::<(Index, Index)>(),
        ) {
            let pins = 2 + pins.index(nodes.len() - 1);
            let driver = driver.index(pins);
            let mut order: Vec<usize> = (0..nodes.len()).collect();
            order[1..].sort_by_key(|&node| nodes[node].1);
            let parent = |node: usize| {
                let rank = order.iter().position(|&other| other == node).unwrap();
                (rank > 0).then(|| order[nodes[node].2.index(rank)])
            };
            let tree = Tree::from_nodes(pins, (0..nodes.len()).map(|node| (nodes[node].0, parent(node)))).unwrap();

            let net = FaboNet { pins, x: null(), y: null(), driver, epsilon: 0.0, budgets: null() };
            let branches = branches(&tree, &net);
            prop_assert_eq!(branches.len(), 2 * pins - 2);
            prop_assert_eq!(branches[driver].n as usize, driver);
            prop_assert!(length(&branches) <= tree.edge_length());

            let mut degrees = vec![0; branches.len()];
            for (index, branch) in branches.iter().enumerate().filter(|&(index, _)| index != driver) {
                degrees[index] += 1;
                degrees[branch.n as usize] += 1;
            }
            prop_assert_eq!(degrees, [vec![1; pins], vec![3; pins - 2]].concat());

            let mut expected: Vec<_> = tree.points().iter().zip(tree.path_lengths()).take(pins).collect();
            expected[..=driver].rotate_left(1);
            let at = |index: usize| Point::new(branches[index].x, branches[index].y);
            for (pin, (&point, longest)) in expected.into_iter().enumerate() {
                let (mut index, mut path) = (pin, 0);
                for _ in &branches {
                    path += at(index).distance(at(branches[index].n as usize));
                    index = branches[index].n as usize;
                }
                prop_assert_eq!((at(pin), index), (point, driver));
                prop_assert!(path <= longest);
            }
        }
    }
}
