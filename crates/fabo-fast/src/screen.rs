//! The first stage: SALT on every net, and a score for each net that could gain.

use flute_rs::{EXACT_PINS, Flute};
use rsmt_geom::{Length, Net, Router, Tree};
use salt_rs::Salt;

use crate::clock::Clock;
use crate::features::{Extractor, Features};
use crate::queue::work;
use crate::{Model, Usage};

/// Up to here a shortest tree has only shortest paths, and SALT finds it.
const TRIVIAL_PINS: usize = 3;
/// FABO seldom saves more than SALT added to the FLUTE tree. Below this share of SALT's length, a
/// prediction would cost more of the budget than it is worth.
const LEAST_REPAIR: f32 = 0.08;
/// A larger tree gives its memory back, lest each slot end up holding that of a huge one.
const MAX_KEPT_NODES: usize = 1024;

/// A net that could gain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub net: usize,
    pub pins: u32,
    pub score: f32,
}

/// What the first stage found in a run of nets, which it numbers from 0.
#[derive(Debug, Default)]
pub struct Screening {
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) usage: Usage,
    /// The [`work`] of all nets.
    pub(crate) work: f64,
}

impl Screening {
    /// Adds the nets that follow these.
    pub fn append(&mut self, later: Self) {
        let first = self.usage.nets;
        let renumbered = |later: Candidate| Candidate { net: first + later.net, ..later };
        self.candidates.extend(later.candidates.into_iter().map(renumbered));
        self.usage += later.usage;
        self.work += later.work;
    }
}

/// What is to be hoped for from routing a net again.
pub(crate) enum Prospect {
    /// SALT's tree is optimal, as most are.
    Nothing,
    /// Little more than the repair: the share of SALT's length that it added to FLUTE's.
    Small(f32),
    /// Whatever the model makes of these.
    Open(Features),
}

impl Prospect {
    fn score(&self, model: &Model) -> Option<f32> {
        match self {
            Self::Nothing => None,
            // These rank below any prediction, with a point for each percent.
            Self::Small(repair) => Some(100.0 * repair - 100.0),
            Self::Open(features) => Some(model.score(features)),
        }
    }
}

/// SALT, with its FLUTE tree kept for the features.
#[derive(Debug, Default)]
pub(crate) struct Baseline {
    flute: Flute,
    salt: Salt,
    extractor: Extractor,
}

impl Baseline {
    pub fn route(&mut self, net: &Net, support: &mut Tree, tree: &mut Tree) {
        if net.pins().len() <= TRIVIAL_PINS {
            return self.salt.route_into(net, tree);
        }
        self.flute.route_into(net, support);
        self.salt.route_from(net, support, tree).expect("FLUTE keeps the pins");
    }

    pub fn prospect(&mut self, net: &Net, support: &Tree, tree: &Tree) -> Prospect {
        let pins = net.pins().len();
        if pins <= TRIVIAL_PINS {
            return Prospect::Nothing;
        }
        let (flute, salt) = (support.edge_length(), tree.edge_length());
        if salt == flute && pins <= EXACT_PINS {
            return Prospect::Nothing;
        }
        match (salt - flute) as f32 / salt.max(1) as f32 {
            repair if repair < LEAST_REPAIR => Prospect::Small(repair),
            _ => Prospect::Open(self.extractor.features(net, support, tree)),
        }
    }
}

/// Runs the first stage. It owns its scratch space: make one per thread.
#[derive(Debug)]
pub struct Screener<'a> {
    model: &'a Model,
    clock: Clock,
    baseline: Baseline,
    supports: Vec<Tree>,
    trees: Vec<Tree>,
}

impl<'a> Screener<'a> {
    /// A screener with empty scratch space.
    pub fn new(model: &'a Model, clock: Clock) -> Self {
        Self {
            model,
            clock,
            baseline: Baseline::default(),
            supports: Vec::new(),
            trees: Vec::new(),
        }
    }

    /// SALT's tree for each net, and the scores. The clock is read three times per call, so there
    /// should be a hundred nets or so.
    pub fn screen<'n>(
        &mut self,
        nets: impl ExactSizeIterator<Item = &'n Net> + Clone,
    ) -> (&[Tree], Screening) {
        let mut screening = Screening::default();
        for slots in [&mut self.supports, &mut self.trees] {
            slots.retain(|tree| tree.points().len() <= MAX_KEPT_NODES);
            slots.resize_with(nets.len().max(slots.len()), Tree::default);
        }
        let mut last = self.clock.now();
        for ((net, support), tree) in nets.clone().zip(&mut self.supports).zip(&mut self.trees) {
            self.baseline.route(net, support, tree);
        }
        screening.usage.salt_time = self.clock.lap(&mut last);

        for ((net, support), tree) in nets.zip(&self.supports).zip(&self.trees) {
            let pins = net.pins().len() as u32;
            if let Some(score) = self.baseline.prospect(net, support, tree).score(self.model) {
                screening.candidates.push(Candidate { net: screening.usage.nets, pins, score });
            }
            screening.usage.nets += 1;
            screening.work += work(pins);
        }
        screening.usage.prediction_time = self.clock.lap(&mut last);
        (&self.trees[..screening.usage.nets], screening)
    }

    /// SALT's tree and the FLUTE length of the net at `place` in the last call of `screen`.
    pub fn found(&self, place: usize) -> (&Tree, Length) {
        let tree = &self.trees[place];
        let shortest = if tree.pin_count() <= TRIVIAL_PINS { tree } else { &self.supports[place] };
        (tree, shortest.edge_length())
    }
}
