//! Prim–Dijkstra (Alpert and others, 1995 and 2018). It pays no heed to budgets.
//!
//! A spanning tree grows from the driver. Each step adds the sink j, through the tree's pin i, with
//! the least α·path(i) + distance(i, j). Then edges that overlap are joined.

mod overlaps;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::hint::select_unpredictable;

use flute_rs::internal::octant_neighbours;
use rsmt_geom::{Length, Net, Point, Router, Tree};

use overlaps::Overlaps;

/// Costs are in fixed point, so every platform orders them alike. They fit, since α·path(i) never
/// exceeds the distance from the driver to i.
const ONE: Length = 1 << 24;

/// Up to this many pins, trying all pairs is quicker than finding neighbours.
const ALL_PAIRS: usize = 512;

/// α = 0 starts from a minimum spanning tree, and α = 1 gives every sink a shortest path.
#[derive(Debug)]
pub(crate) struct PrimDijkstra {
    /// α, in parts of [`ONE`].
    alpha: Length,
    /// The sinks that are not yet in the tree.
    open: Vec<Offer>,
    paths: Vec<Length>,
    parents: Vec<u32>,
    overlaps: Overlaps,
}

/// The cheapest way so far to add a sink.
#[derive(Clone, Copy, Debug)]
struct Offer {
    cost: Length,
    at: Point,
    sink: u32,
    through: u32,
}

impl Offer {
    /// Of equal costs the later wins, which at α = 1 is the one with the shorter edge.
    #[inline]
    fn consider(&mut self, cost: Length, through: u32) {
        self.through = select_unpredictable(cost <= self.cost, through, self.through);
        self.cost = self.cost.min(cost);
    }
}

impl PrimDijkstra {
    /// A router for an `alpha` from 0 to 1.
    pub(crate) fn new(alpha: f64) -> Self {
        Self {
            alpha: (alpha * ONE as f64).round() as Length,
            open: Vec::new(),
            paths: Vec::new(),
            parents: Vec::new(),
            overlaps: Overlaps::default(),
        }
    }

    /// Leaves the spanning tree in `parents`. Pins on one point hang from one of them, as leaves.
    fn span(&mut self, pins: &[Point], all_pairs: bool) {
        let offer = |(&at, sink)| Offer { cost: Length::MAX, at, sink, through: 0 };
        self.open.clear();
        self.open.extend(pins.iter().zip(0..).map(offer));
        self.paths.clear();
        self.paths.resize(pins.len(), 0);
        self.parents.clear();
        self.parents.resize(pins.len(), 0);
        if all_pairs { self.span_all_pairs(pins) } else { self.span_neighbours(pins) }
    }

    /// Takes `offer`, and gives α·path of its sink.
    #[inline]
    fn take(&mut self, offer: Offer, pins: &[Point]) -> Length {
        let (sink, through) = (offer.sink as usize, offer.through as usize);
        self.parents[sink] = offer.through;
        self.paths[sink] = self.paths[through] + offer.at.distance(pins[through]);
        self.alpha * self.paths[sink]
    }

    fn span_all_pairs(&mut self, pins: &[Point]) {
        let mut cheapest = 0;
        while !self.open.is_empty() {
            let added = self.open.swap_remove(cheapest);
            let base = self.take(added, pins);
            let is_twin = added.at == pins[added.through as usize];
            let through = if is_twin { added.through } else { added.sink };
            let mut least = Length::MAX;
            for (place, offer) in self.open.iter_mut().enumerate() {
                offer.consider(base + ONE * added.at.distance(offer.at), through);
                cheapest = select_unpredictable(offer.cost < least, place, cheapest);
                least = least.min(offer.cost);
            }
        }
    }

    /// Tries only neighbours, which takes n log n. Those by octant hold a minimum spanning tree,
    /// and those towards the driver a tree of shortest paths.
    fn span_neighbours(&mut self, pins: &[Point]) {
        self.open.sort_unstable_by_key(|offer| (offer.at, offer.sink));
        self.open.dedup_by(|twin, first| {
            if twin.at == first.at {
                self.parents[twin.sink as usize] = first.sink;
            }
            twin.at == first.at
        });
        let points: Vec<Point> = self.open.iter().map(|offer| offer.at).collect();
        let driver = points.partition_point(|&point| point < pins[0]);
        let mut arcs = rootward_neighbours(&points, driver);
        arcs.extend(octant_neighbours(&points).flat_map(|[a, b]| [[a, b], [b, a]]));
        arcs.sort_unstable();

        let mut is_added = vec![false; points.len()];
        let mut queue = BinaryHeap::from([Reverse((0, driver as u32))]);
        while let Some(Reverse((_, place))) = queue.pop() {
            if std::mem::replace(&mut is_added[place as usize], true) {
                continue;
            }
            let added = self.open[place as usize];
            let base = self.take(added, pins);
            let first = arcs.partition_point(|arc| arc[0] < place);
            for &[_, other] in arcs[first..].iter().take_while(|arc| arc[0] == place) {
                let offer = &mut self.open[other as usize];
                let cost = base + ONE * added.at.distance(offer.at);
                if cost < offer.cost && !is_added[other as usize] {
                    queue.push(Reverse((cost, other)));
                }
                offer.consider(cost, added.sink);
            }
        }
    }
}

/// An arc to each point from the nearest one in the box between it and the driver.
fn rootward_neighbours(points: &[Point], driver: usize) -> Vec<[u32; 2]> {
    let root = points[driver];
    let fold = |(point, place): (&Point, u32)| {
        let quadrant = [point.x < root.x, point.y < root.y];
        (quadrant, point.x.abs_diff(root.x), point.y.abs_diff(root.y), place)
    };
    let mut folded: Vec<_> = points.iter().zip(0..).map(fold).collect();
    folded.sort_unstable();
    let reach = |place: u32| root.distance(points[place as usize]);
    let mut arcs = Vec::new();
    for quadrant in folded.chunk_by(|a, b| a.0 == b.0) {
        // The points so far, by y, that reach farther than all below them.
        let mut stairs = BTreeMap::from([(0, driver as u32)]);
        for &(_, _, y, place) in quadrant {
            arcs.extend(stairs.range(..=y).next_back().map(|(_, &nearest)| [nearest, place]));
            while let Some((&above, _)) =
                stairs.range(y..).next().filter(|step| reach(*step.1) <= reach(place))
            {
                stairs.remove(&above);
            }
            stairs.insert(y, place);
        }
    }
    arcs
}

impl Router for PrimDijkstra {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        let pins = net.pins();
        self.span(pins, pins.len() <= ALL_PAIRS);
        self.overlaps.join(pins, &self.parents, tree);
    }
}

#[cfg(test)]
mod tests {
    use flute_rs::internal::spanning_length;

    use super::*;

    /// Nets on small grids, where pins coincide and costs tie, up to the whole plane.
    fn nets() -> impl Iterator<Item = Net> {
        let mut random = fastrand::Rng::with_seed(1);
        let sizes = (1..40).chain([150, ALL_PAIRS + 1]);
        sizes.flat_map(|pins| [2, 12, 10_000, i32::MAX].map(|reach| (pins, reach))).map(
            move |(pins, reach)| {
                let mut coordinate = || random.i32(-reach..=reach);
                Net::new((0..pins).map(|_| (coordinate(), coordinate()))).unwrap()
            },
        )
    }

    fn spanning_tree(net: &Net, alpha: f64, all_pairs: bool) -> Tree {
        let mut router = PrimDijkstra::new(alpha);
        router.span(net.pins(), all_pairs);
        let parents = router.parents.iter().enumerate();
        let parents = parents.map(|(pin, &parent)| (pin > 0).then_some(parent as usize));
        Tree::from_nodes(net.pins().len(), net.pins().iter().copied().zip(parents)).unwrap()
    }

    #[test]
    fn alpha_trades_length_for_paths() {
        // Through pin 1, pin 2 costs 100α + 70; straight from the driver, 110.
        let net = Net::new([(0, 0), (100, 0), (70, 40)]).unwrap();
        assert_eq!(spanning_tree(&net, 0.39, true).path_lengths(), [0, 100, 170]);
        assert_eq!(spanning_tree(&net, 0.41, true).path_lengths(), [0, 100, 110]);
        assert_eq!(PrimDijkstra::new(0.3).route(&net).edge_length(), 140);
    }

    #[test]
    fn spanning_trees_keep_the_published_bounds() {
        for (net, all_pairs) in nets().flat_map(|net| [(net.clone(), true), (net, false)]) {
            let lightest = spanning_tree(&net, 0.0, all_pairs);
            assert_eq!(lightest.edge_length(), spanning_length(net.pins()));
            for stretch in [1, 2, 4] {
                let paths = spanning_tree(&net, 1.0 / stretch as f64, all_pairs).path_lengths();
                for (&pin, path) in net.pins().iter().zip(paths) {
                    assert!(path <= stretch * net.driver().distance(pin), "{net:?}");
                }
            }
        }
    }

    #[test]
    fn joining_leaves_no_overlap_and_lengthens_no_path() {
        for alpha in [0.0, 0.3, 1.0] {
            let mut router = PrimDijkstra::new(alpha);
            for net in nets() {
                let before = spanning_tree(&net, alpha, net.pins().len() <= ALL_PAIRS);
                let tree = router.route(&net);
                assert_eq!(tree, PrimDijkstra::new(alpha).route(&net));
                tree.check_pins(&net).unwrap();
                assert!(tree.edge_length() <= before.edge_length());
                assert!(
                    tree.path_lengths().iter().zip(before.path_lengths()).all(|(a, b)| *a <= b)
                );
                let mut around = vec![Vec::new(); tree.points().len()];
                for (node, parent) in tree.parents().iter().enumerate().skip(1) {
                    around[node].push(tree.points()[parent.index()]);
                    around[parent.index()].push(tree.points()[node]);
                }
                assert!(around[tree.pin_count()..].iter().all(|ends| ends.len() >= 3));
                for (&at, ends) in tree.points().iter().zip(&around) {
                    for (i, &a) in ends.iter().enumerate() {
                        assert!(ends[..i].iter().all(|&b| at.median(a, b) == at), "{net:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_star_of_many_sinks_shares_its_wire() {
        // All are equally far from the driver. Halving again and again gives n log n of wire.
        const SINKS: i32 = 1 << 12;
        let sinks = (0..SINKS).map(|step| (step, SINKS - 1 - step));
        let net = Net::new([(0, 0)].into_iter().chain(sinks)).unwrap();
        let tree = PrimDijkstra::new(1.0).route(&net);
        assert!(tree.path_lengths()[1..=SINKS as usize].iter().all(|&path| path == 4095));
        assert!(tree.edge_length() <= 13 * Length::from(SINKS));
    }
}
