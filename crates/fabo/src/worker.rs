use fabo_core::Fabo;
use fabo_plus::{Exact, FaboPlus};
use flute_rs::Flute;
use rsmt_rectilinear::Rectifier;
use salt_rs::{Rsa, Salt};

use crate::{Algorithm, Net, Options, Proof, Router, Tree};

/// A [`Router`] that [`Options::build`] made. It owns its scratch space: keep one per thread.
#[derive(Debug)]
pub struct Worker {
    engine: Engine,
    rectifier: Option<Rectifier>,
    proof: Option<Proof>,
}

#[derive(Debug)]
enum Engine {
    Flute(Box<Flute>),
    Rsa(Box<Rsa>),
    Salt(Box<Salt>),
    Fabo(Box<Fabo>),
    FaboPlus(Box<FaboPlus>),
    Exact(Box<Exact>),
}

impl Worker {
    pub(crate) fn new(options: &Options) -> Self {
        let engine = match options.algorithm {
            Algorithm::Flute => {
                Engine::Flute(options.accuracy.map_or_else(Flute::new, Flute::with_accuracy).into())
            }
            Algorithm::Rsa => Engine::Rsa(Box::default()),
            Algorithm::Salt => Engine::Salt(Box::default()),
            Algorithm::Fabo => Engine::Fabo(Box::default()),
            Algorithm::FaboPlus => Engine::FaboPlus(FaboPlus::new(options.effort).into()),
            Algorithm::Exact => Engine::Exact(
                options.work_limit.map_or_else(Exact::new, Exact::with_work_limit).into(),
            ),
        };
        Self { engine, rectifier: options.rectilinear.then(Rectifier::new), proof: None }
    }

    /// What [`Algorithm::Exact`] has shown about the net that was routed last. Other algorithms
    /// show nothing.
    pub fn proof(&self) -> Option<Proof> {
        self.proof
    }
}

impl Router for Worker {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        match &mut self.engine {
            Engine::Flute(router) => router.route_into(net, tree),
            Engine::Rsa(router) => router.route_into(net, tree),
            Engine::Salt(router) => router.route_into(net, tree),
            Engine::Fabo(router) => router.route_into(net, tree),
            Engine::FaboPlus(router) => router.route_into(net, tree),
            Engine::Exact(router) => router.route_into(net, tree),
        }
        if let Some(rectifier) = &mut self.rectifier {
            rectifier.rectify(tree);
        }
        if let Engine::Exact(router) = &self.engine {
            // Rectifying may have shortened the tree down to the bound.
            let mut proof = router.proof();
            proof.proved = proof.lower_bound == tree.edge_length();
            self.proof = Some(proof);
        }
    }
}
