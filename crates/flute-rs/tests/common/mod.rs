//! Oracles that share nothing with the crate, and the check that every tree must pass.

use flute_rs::Flute;
use rsmt_geom::{Length, Net, Point, Router};

/// Routes `pins`, checks all that is promised of any tree, and gives its length.
pub fn checked_length(flute: &mut Flute, pins: &[Point]) -> Length {
    let net = Net::new(pins.iter().copied()).unwrap();
    let tree = flute.route(&net);
    tree.check(&net).unwrap();
    assert_eq!(tree.parents()[0].index(), 0);
    let mut children = vec![0; tree.points().len()];
    for (node, (at, parent)) in tree.nodes().enumerate().skip(1) {
        let parent = parent.unwrap();
        children[parent] += 1;
        assert!(node.max(parent) < pins.len() || at != tree.points()[parent], "{pins:?}");
    }
    assert!(children[pins.len()..].iter().all(|&count| count >= 2), "{pins:?}");
    assert_eq!(flute.length(pins), tree.edge_length(), "{pins:?}");
    tree.edge_length()
}

/// The length of a shortest tree, by Dreyfus and Wagner's programme on the Hanan grid.
pub fn optimum(pins: &[Point]) -> Length {
    let lines = |coordinate: fn(&Point) -> i32| {
        let mut lines: Vec<_> = pins.iter().map(coordinate).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    };
    let (xs, ys) = (lines(|pin| pin.x), lines(|pin| pin.y));
    let grid: Vec<_> = xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point::new(x, y))).collect();
    let (root, sinks) = pins.split_first().unwrap();
    let mut costs = vec![vec![0; grid.len()]];
    for set in 1_usize..1 << sinks.len() {
        let mut cost = vec![Length::MAX / 4; grid.len()];
        if set.is_power_of_two() {
            let sink = sinks[set.trailing_zeros() as usize];
            cost[grid.binary_search(&sink).unwrap()] = 0;
        }
        let mut part = (set - 1) & set;
        while part > set - part {
            for ((cost, a), b) in cost.iter_mut().zip(&costs[part]).zip(&costs[set - part]) {
                *cost = (*cost).min(a + b);
            }
            part = (part - 1) & set;
        }
        // Any shortest path is a run along a column and then a run along a row.
        for step in [1, ys.len()] {
            let forwards = (step..grid.len()).map(|to| (to - step, to));
            for (from, to) in forwards.clone().chain(forwards.rev().map(|(a, b)| (b, a))) {
                cost[to] = cost[to].min(cost[from] + grid[from].distance(grid[to]));
            }
        }
        costs.push(cost);
    }
    costs[costs.len() - 1][grid.binary_search(root).unwrap()]
}
