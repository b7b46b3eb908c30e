//! The pipeline, through which every front end routes: construct, improve, legalize.

use fabo_core::{Fabo, Supports};
use fabo_plus::{Exact, Improver};
use flute_rs::Flute;
use rsmt_engine::{Draft, Objective};
use rsmt_obstacles::Avoider;
use rsmt_rectilinear::Rectifier;
use salt_rs::{Rsa, Salt, TRIVIAL_PINS};

use crate::around::is_riddled;
use crate::prim_dijkstra::PrimDijkstra;
use crate::{Algorithm, Length, Net, Obstacles, Options, Proof, Router, Tree};

/// A [`Router`] that [`Options::build`] made. It owns its scratch space: keep one per thread.
#[derive(Debug)]
pub struct Worker {
    pub(crate) options: Options,
    flute: Flute,
    constructor: Constructor,
    /// What one stage hands to the next.
    draft: Draft,
    improver: Option<Box<Improver>>,
    rectifier: Rectifier,
    /// Made when the first obstacles come.
    pub(crate) avoider: Option<Box<Avoider>>,
    /// Of the net that was routed last, if its FLUTE tree was built.
    flute_length: Option<Length>,
    pub(crate) proof: Option<Proof>,
}

#[derive(Debug)]
enum Constructor {
    // These start from the FLUTE tree.
    Light,
    Salt(Box<Salt>),
    Fabo(Box<Fabo>),
    // These start from the pins.
    Flute(Box<Flute>),
    Rsa(Box<Rsa>),
    Pd(Box<PrimDijkstra>),
    Exact(Box<Exact>),
}

/// The work on one net that no budget changes. It is not part of the stable interface.
#[doc(hidden)]
#[derive(Debug)]
pub enum Prepared {
    Nothing,
    Light(Tree),
    Supports(Supports),
    Finished(Tree),
}

impl Worker {
    pub(crate) fn new(options: &Options) -> Self {
        let constructor = match (options.algorithm, options.accuracy) {
            (Algorithm::Flute, None) => Constructor::Light,
            (Algorithm::Flute, Some(accuracy)) => {
                Constructor::Flute(Flute::with_accuracy(accuracy).into())
            }
            (Algorithm::Rsa, _) => Constructor::Rsa(Box::default()),
            (Algorithm::Pd, _) => Constructor::Pd(
                PrimDijkstra::new(options.alpha.map_or(Options::DEFAULT_ALPHA, f64::from)).into(),
            ),
            (Algorithm::Salt | Algorithm::FaboPlus, _) => Constructor::Salt(Box::default()),
            (Algorithm::Fabo, _) => Constructor::Fabo(Box::default()),
            (Algorithm::Exact, _) => Constructor::Exact(
                options.work_limit.map_or_else(Exact::new, Exact::with_work_limit).into(),
            ),
        };
        let improves = options.algorithm == Algorithm::FaboPlus;
        Self {
            options: options.clone(),
            flute: Flute::new(),
            constructor,
            draft: Draft::default(),
            improver: improves.then(|| Improver::new(options.effort).into()),
            rectifier: Rectifier::new(),
            avoider: None,
            flute_length: None,
            proof: None,
        }
    }

    /// What [`Algorithm::Exact`] has shown about the net that was routed last. Other algorithms
    /// show nothing.
    pub fn proof(&self) -> Option<Proof> {
        self.proof
    }

    /// The [FLUTE length](crate::flute_length) of `net`, which must be the net that was routed last
    /// if there was one. Most algorithms have found it on their way, and then it costs nothing.
    pub fn flute_length(&mut self, net: &Net) -> Length {
        self.flute_length.unwrap_or_else(|| self.flute.length(net.pins()))
    }

    /// As [`flute_length`](Self::flute_length), where that costs nothing.
    #[doc(hidden)]
    pub fn found_flute_length(&self) -> Option<Length> {
        self.flute_length
    }

    fn run(&mut self, net: &Net, prepared: &Prepared, tree: &mut Tree) {
        self.build(net, prepared, None, tree);
        self.rectify(net, tree);
    }

    /// The last stage, in an empty plane.
    pub(crate) fn rectify(&mut self, net: &Net, tree: &mut Tree) {
        if self.options.rectilinear {
            self.draw(net, tree);
        }
        self.prove(tree);
    }

    /// Turns edges into horizontal and vertical wires.
    pub(crate) fn draw(&mut self, net: &Net, tree: &mut Tree) {
        let mut objective = Objective::Wire;
        if self.options.algorithm.prices_delay() && Objective::prices_delay(net) {
            objective = Objective::of(net, self.flute_length(net));
        }
        self.rectifier.rectify_for(net, &objective, tree);
    }

    pub(crate) fn prove(&mut self, tree: &Tree) {
        if let Constructor::Exact(exact) = &self.constructor {
            // Rectifying may have shortened the tree down to the bound.
            let mut proof = exact.proof();
            proof.proved = proof.lower_bound == tree.edge_length();
            self.proof = Some(proof);
        }
    }

    /// Constructs and improves a tree, in an empty plane. It may be meant for `obstacles`.
    pub(crate) fn build(
        &mut self,
        net: &Net,
        prepared: &Prepared,
        obstacles: Option<&Obstacles>,
        tree: &mut Tree,
    ) {
        self.flute_length = None;
        match &mut self.constructor {
            Constructor::Flute(router) => return router.route_into(net, tree),
            Constructor::Rsa(router) => return router.route_into(net, tree),
            Constructor::Pd(router) => return router.route_into(net, tree),
            Constructor::Exact(router) => return router.route_into(net, tree),
            Constructor::Light | Constructor::Salt(_) | Constructor::Fabo(_) => {}
        }
        let (light, supports) = match prepared {
            Prepared::Light(light) => (light, None),
            Prepared::Supports(supports) => (supports.light(), Some(supports)),
            _ => {
                self.flute.route_into(net, tree);
                if net.pins().len() <= TRIVIAL_PINS && !Objective::prices_delay(net) {
                    self.flute_length = Some(tree.edge_length());
                    return;
                }
                (&*tree, None)
            }
        };
        let flute_length = *self.flute_length.insert(light.edge_length());
        match &mut self.constructor {
            Constructor::Salt(salt) => salt.construct(net, light, &mut self.draft),
            Constructor::Fabo(fabo) => fabo.construct(net, light, supports, &mut self.draft),
            _ => return,
        }
        if let Some(improver) = &mut self.improver {
            let is_drawn = self.options.rectilinear || obstacles.is_some();
            let objective = Objective::of(net, flute_length).planar(is_drawn);
            if let Some(obstacles) = obstacles
                && improver.may_sketch(net, &objective)
                && is_riddled(&self.draft, obstacles)
            {
                improver.sketch(&mut self.draft);
            } else {
                improver.improve(net, light, &objective, &mut self.draft);
            }
        }
        self.draft.store(net, tree);
    }
}

/// For routing one net under many budgets. It is not part of the stable interface.
#[doc(hidden)]
impl Worker {
    /// Does the work that does not depend on the budgets of `net`.
    pub fn prepare(&mut self, net: &Net) -> Prepared {
        match &mut self.constructor {
            Constructor::Salt(_) => Prepared::Light(self.flute.route(net)),
            Constructor::Fabo(fabo) => Prepared::Supports(fabo.supports(net)),
            Constructor::Exact(_) => Prepared::Nothing,
            _ => Prepared::Finished(self.route(net)),
        }
    }

    /// Gives the same tree as [`route_into`](Router::route_into). `prepared` must be this worker's,
    /// for the pins of `net`.
    pub fn route_prepared(&mut self, net: &Net, prepared: &Prepared, tree: &mut Tree) {
        if let Prepared::Finished(finished) = prepared {
            self.flute_length = None;
            return tree.clone_from(finished);
        }
        self.run(net, prepared, tree);
    }
}

impl Router for Worker {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.run(net, &Prepared::Nothing, tree);
    }
}
