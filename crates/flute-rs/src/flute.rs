//! The router: picks the method by the number of pins.

use rsmt_engine::vector::accelerated;
use rsmt_geom::{Length, Net, NodeId, Point, Router, Tree};

use crate::EXACT_PINS;
use crate::breaking::Breaker;
use crate::dense::Dense;
use crate::places::Places;
use crate::polish::Polisher;
use crate::rooting::Rooter;
use crate::spanning::Spanner;
use crate::table::Grid;
use crate::topology::Topology;

/// Windows of this many ends need only a part of the table that stays in the cache.
const QUICK_WINDOW: usize = 6;

/// Net breaking takes this many pins, and one more for each step of accuracy. On larger nets
/// spanning trees and triples give shorter trees in less time.
const BROKEN_PINS: usize = 11;

/// A third round of triples would gain 0.01%.
const ROUNDS: usize = 2;

/// From this many pins on, one round beats the published FLUTE's default once overlaps are joined.
const ONE_ROUND_PINS: usize = 20;

/// Up to this many pins, triples beat the published FLUTE's default without any window.
const UNPOLISHED_PINS: usize = 38;

/// The scratch space for a net of more pins is given back: at a million it is half a gigabyte.
const KEPT_PINS: usize = 1 << 16;

/// Where a tree has been built.
enum Built {
    Topology,
    Dense,
}

/// Builds short rectilinear Steiner trees. It pays no heed to budgets.
///
/// The tree is a shortest one if the pins lie on at most [`EXACT_PINS`] different points. Each of
/// its Steiner points has at least three neighbours, and lies on none of them.
#[derive(Clone, Debug)]
pub struct Flute {
    accuracy: usize,
    places: Places,
    topology: Topology,
    /// These two are large, so made when they are first needed.
    breaker: Option<Box<Breaker>>,
    dense: Option<Box<Dense>>,
    spanner: Spanner,
    polisher: Polisher,
    rooter: Rooter,
}

impl Default for Flute {
    fn default() -> Self {
        Self::new()
    }
}

impl Flute {
    /// A router of accuracy 3.
    pub fn new() -> Self {
        Self::with_accuracy(3)
    }

    /// A router that spends more time on nets above [`EXACT_PINS`] pins, for shorter trees on
    /// average, the higher `accuracy` is. Values outside 1 to 18 count as the nearer of those.
    pub fn with_accuracy(accuracy: u32) -> Self {
        Self {
            accuracy: accuracy.clamp(1, 18) as usize,
            places: Places::default(),
            topology: Topology::default(),
            breaker: None,
            dense: None,
            spanner: Spanner::default(),
            polisher: Polisher::default(),
            rooter: Rooter::default(),
        }
    }

    /// The edge length of the tree that this router builds over `pins`, whatever their order.
    /// It is 0 for no pins.
    pub fn length(&mut self, pins: &[Point]) -> Length {
        if pins.len() <= EXACT_PINS {
            return small_length(pins);
        }
        self.places.find(pins);
        if self.places.points.len() <= EXACT_PINS {
            return small_length(&self.places.points);
        }
        let length = match self.build_large() {
            Built::Topology => self.topology.length(),
            Built::Dense => self.dense.get_or_insert_default().length(),
        };
        self.release();
        length
    }

    fn release(&mut self) {
        if self.places.points.len() > KEPT_PINS {
            *self = Self::with_accuracy(self.accuracy as u32);
        }
    }

    /// Builds a tree over more `places` than the table takes.
    fn build_large(&mut self) -> Built {
        let Self { places: Places { points, .. }, topology, dense, polisher, .. } = self;
        let (pins, accuracy) = (points.len(), self.accuracy);
        if pins <= BROKEN_PINS + accuracy {
            let breaker = self.breaker.get_or_insert_default();
            breaker.build(points, accuracy, topology, &mut polisher.centres);
            match accuracy {
                ..=3 => polisher.polish::<QUICK_WINDOW>(topology),
                _ => polisher.polish::<EXACT_PINS>(topology),
            }
            return Built::Topology;
        }
        let mut dense = Dense::fits(points).then(|| &mut **dense.get_or_insert_default());
        if let Some(dense) = &mut dense
            && accuracy <= 3
            && pins <= UNPOLISHED_PINS
        {
            let rounds = if pins < ONE_ROUND_PINS { ROUNDS.min(accuracy) } else { 1 };
            dense.build(points, &[], rounds);
            if rounds < ROUNDS.min(accuracy) {
                dense.join_overlaps();
            }
            return Built::Dense;
        }
        topology.reset(points);
        for _ in 0..=accuracy / 5 {
            if let Some(dense) = &mut dense {
                dense.build(points, &topology.nodes[pins..], ROUNDS);
                dense.write_topology(topology);
            } else {
                self.spanner.rebuild(topology);
            }
            if accuracy > 1 {
                polisher.centres.extend(pins as u32..topology.nodes.len() as u32);
                polisher.polish::<EXACT_PINS>(topology);
            }
        }
        Built::Topology
    }

    /// Connects the first pin at each of the `places` in `tree`.
    fn connect(&mut self, tree: &mut Tree) {
        match self.places.points.len() {
            // The tree starts as the driver's star.
            ..=2 => return,
            3..=EXACT_PINS => self.topology.look_up(&self.places.points),
            _ => {
                if let Built::Dense = self.build_large() {
                    return self.dense.get_or_insert_default().write(&self.places.pins, tree);
                }
            }
        }
        let pins = &self.places.pins;
        let root = pins.iter().position(|&pin| pin == 0).expect("the driver is first at its point");
        self.rooter.write(&self.topology, pins, root as u32, tree);
    }
}

impl Router for Flute {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        let pins = net.pins();
        tree.reset(pins);
        match *pins {
            [] | [_] | [_, _] => {}
            [driver, a, b] => _ = fork(tree, driver.median(a, b), NodeId::ROOT, &[1, 2]),
            [driver, a, b, c] => {
                // Each fork is as near to the driver as the length allows.
                let [near, far @ ..] =
                    [[1, 2, 3], [2, 1, 3], [3, 1, 2]][pair_up([driver, a, b, c]).1];
                let lower = driver.median(pins[far[0]], pins[far[1]]);
                let upper = fork(tree, driver.median(pins[near], lower), NodeId::ROOT, &[1, 2, 3]);
                fork(tree, lower, upper, &far);
            }
            _ if pins.len() <= EXACT_PINS => {
                accelerated(
                    #[inline(always)]
                    || self.topology.look_up(pins),
                );
                self.rooter.write(
                    &self.topology,
                    &[0, 1, 2, 3, 4, 5, 6, 7, 8][..pins.len()],
                    0,
                    tree,
                );
            }
            _ => {
                self.places.find(pins);
                self.connect(tree);
                for &[twin, first] in &self.places.twins {
                    tree.set_parent(NodeId::new(twin), NodeId::new(first));
                }
                self.release();
            }
        }
    }
}

/// Hangs `sinks` from the point `at`, and that from `parent`. Gives the node that is there.
#[inline(always)]
fn fork(tree: &mut Tree, at: Point, parent: NodeId, sinks: &[usize]) -> NodeId {
    let sinks = sinks.iter().map(|&sink| NodeId::new(sink as u32));
    let present = [parent].into_iter().chain(sinks.clone()).find(|&node| tree.points()[node] == at);
    let hub = present.unwrap_or_else(|| tree.push(at, parent));
    for sink in sinks.filter(|&sink| sink != parent) {
        tree.set_parent(sink, if sink == hub { parent } else { hub });
    }
    hub
}

/// Four pins have three topologies, in each of which a wire joins the boxes of two pairs. Gives the
/// least length, and which of the other pins is then paired with the first.
#[inline(always)]
fn pair_up([first, a, b, c]: [Point; 4]) -> (Length, usize) {
    let length = |partner: Point, [p, q]: [Point; 2]| {
        let lower = first.median(p, q);
        first.distance(partner) + p.distance(q) + lower.distance(lower.median(first, partner))
    };
    let least =
        (length(a, [b, c]) << 2).min(length(b, [a, c]) << 2 | 1).min(length(c, [a, b]) << 2 | 2);
    (least >> 2, least as usize % 4)
}

fn small_length(pins: &[Point]) -> Length {
    match *pins {
        [] | [_] => 0,
        [a, b] => a.distance(b),
        [a, b, c] => (a.distance(b) + b.distance(c) + c.distance(a)) / 2,
        [a, b, c, d] => pair_up([a, b, c, d]).0,
        _ => accelerated(
            #[inline(always)]
            || Grid::new(pins).choose().length,
        ),
    }
}
