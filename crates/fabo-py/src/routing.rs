//! `route` and `route_batch`.

use std::cell::Cell;

use fabo::{Algorithm, Effort, Epsilon, Length, Net, Options, Point, Router, Tree, Worker};
use fabo_evaluator::Evaluator;
use numpy::{PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::nets::{NetArrays, Nets, epsilon};
use crate::obstacles::Obstacles;
use crate::points::{Array, frozen, value_error};
use crate::pool::{for_each_net, join};
use crate::trees::Forest;

/// The checked options of a routing call.
#[pyclass(frozen, module = "fabo._core")]
pub struct Settings {
    epsilon: Epsilon,
    options: Options,
    proves: bool,
    #[pyo3(get)]
    keeps_budgets: bool,
}

#[pymethods]
impl Settings {
    #[new]
    #[allow(clippy::too_many_arguments, reason = "they are the options of fabo.route")]
    fn new(
        eps: Option<&str>,
        algo: &str,
        effort: &str,
        rectilinear: bool,
        accuracy: Option<u32>,
        work_limit: Option<u64>,
        alpha: Option<f64>,
        prices_delay: bool,
    ) -> PyResult<Self> {
        let algorithm: Algorithm =
            algo.parse().map_err(|error| value_error(format!("algo is {algo:?}, but {error}")))?;
        let level: Effort = effort
            .parse()
            .map_err(|error| value_error(format!("effort is {effort:?}, but {error}")))?;
        if prices_delay && !algorithm.prices_delay() {
            return Err(value_error(format!(
                "{algo} ignores weights and delay_weight: use fabo-plus"
            )));
        }
        if alpha.is_some_and(|alpha| algorithm != Algorithm::Pd || !(0.0..=1.0).contains(&alpha)) {
            return Err(value_error("alpha must be from 0 to 1, and is for algo=\"pd\" alone"));
        }
        let mut options =
            Options::new().algorithm(algorithm).effort(level).rectilinear(rectilinear);
        options = accuracy.into_iter().fold(options, Options::accuracy);
        options = work_limit.into_iter().fold(options, Options::work_limit);
        options = alpha.into_iter().fold(options, Options::alpha);
        Ok(Self {
            epsilon: eps
                .or(prices_delay.then_some("inf"))
                .map_or(Ok(Epsilon::default()), epsilon)?,
            options,
            proves: algorithm == Algorithm::Exact,
            keeps_budgets: algorithm.keeps_budgets(),
        })
    }
}

struct Scratch {
    options: Options,
    worker: Worker,
    tree: Tree,
    pins: Vec<Point>,
    evaluator: Evaluator,
}

thread_local! {
    /// That of the thread's last `route`. Making it anew would cost more than a small net does.
    static SCRATCH: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

/// A larger net's scratch space is not left to every thread that once met one.
const MOST_PINS_KEPT: usize = 10_000;

impl Settings {
    fn scratch(&self) -> Box<Scratch> {
        let (options, (tree, pins, evaluator)) = (self.options.clone(), Default::default());
        Box::new(Scratch { worker: options.build(), options, tree, pins, evaluator })
    }

    /// Routes net `index` by way of `scratch.tree` into `forest`, and returns it unless it is empty.
    fn route(
        &self,
        (nets, index): (&Nets<'_>, usize),
        obstacles: Option<&Obstacles>,
        Scratch { worker, tree, pins, .. }: &mut Scratch,
        forest: &mut Forest,
    ) -> Result<Option<Net>, String> {
        let Some(net) = nets.net(index, &self.epsilon, pins)? else {
            forest.sizes.push(0);
            forest.lower_bounds.extend(self.proves.then_some(0));
            forest.proved.extend(self.proves.then_some(true));
            return Ok(None);
        };
        let driver = nets.driver(index);
        match obstacles {
            None => worker.route_into(&net, tree),
            Some(obstacles) => worker
                .route_around(&net, &obstacles.index, tree)
                .map_err(|error| driver.renumbered(error))?,
        }
        forest.push(tree.nodes(), driver);
        if self.proves {
            let proof = worker.proof();
            forest.lower_bounds.push(proof.map_or(0, |proof| proof.lower_bound));
            forest.proved.push(proof.is_some_and(|proof| proof.proved));
        }
        if nets.has_models() {
            let delays = tree.delays_ps(&net).unwrap_or_else(|| vec![f64::NAN; pins.len()]);
            forest.delays.extend(driver.restored(&delays));
        }
        Ok(Some(net))
    }
}

/// A dict in Python: the fields of a `Tree`, on the grid.
#[derive(IntoPyObject)]
pub struct Routed<'py> {
    points: Bound<'py, PyArray2<i32>>,
    parents: Array<'py, i32>,
    pin_count: usize,
    wirelength: Length,
    edge_length: Length,
    alpha: f64,
    path_lengths: Array<'py, Length>,
    lower_bound: Option<Length>,
    proved: Option<bool>,
    delays_ps: Option<Array<'py, f64>>,
    driver: usize,
    scale: Option<f64>,
    _among_obstacles: bool,
}

/// The tree of one net.
#[pyfunction]
pub fn route<'py>(
    py: Python<'py>,
    net: NetArrays<'py>,
    settings: &Settings,
    obstacles: Option<&Obstacles>,
) -> PyResult<Routed<'py>> {
    let (nets, mut forest) = (net.nets()?, Forest::default());
    // It is out of its cell while it is used, so a panic leaves no damaged one behind.
    let kept = SCRATCH.take().filter(|kept| kept.options == settings.options);
    let mut scratch = kept.unwrap_or_else(|| settings.scratch());
    let measures = py.detach(|| {
        let net = settings.route((&nets, 0), obstacles, &mut scratch, &mut forest)?;
        let net = net.expect("only a batch has empty nets");
        let tree = scratch.evaluator.measure(&net, scratch.tree.nodes());
        let tree = tree.map_err(|fault| fault.to_string())?;
        let paths = nets.driver(0).restored(tree.path_lengths()).collect();
        Ok::<_, String>((tree.wirelength(), tree.edge_length(), tree.alpha(), paths))
    });
    let pin_count = scratch.pins.len();
    if pin_count <= MOST_PINS_KEPT {
        SCRATCH.set(Some(scratch));
    }
    let (wirelength, edge_length, alpha, paths) = measures.map_err(value_error)?;
    Ok(Routed {
        points: frozen(py, forest.xy).reshape([forest.parents.len(), 2])?,
        parents: frozen(py, forest.parents),
        pin_count,
        wirelength,
        edge_length,
        alpha,
        path_lengths: frozen(py, paths),
        lower_bound: forest.lower_bounds.pop(),
        proved: forest.proved.pop(),
        delays_ps: nets.has_models().then(|| frozen(py, forest.delays)),
        driver: nets.driver(0).0,
        scale: net.scale,
        _among_obstacles: obstacles.is_some(),
    })
}

/// A tuple in Python, of a [`Forest`]'s fields.
#[derive(IntoPyObject)]
pub struct RoutedBatch<'py>(
    Array<'py, i32>,
    Array<'py, i32>,
    Array<'py, i64>,
    Array<'py, Length>,
    Array<'py, bool>,
    Array<'py, f64>,
);

/// The trees' coordinates, parents and node counts, and their lower bounds, proofs and delays if any.
#[pyfunction]
pub fn route_batch<'py>(
    py: Python<'py>,
    nets: NetArrays<'py>,
    settings: &Settings,
    obstacles: Option<&Obstacles>,
    threads: Option<usize>,
) -> PyResult<RoutedBatch<'py>> {
    let nets = nets.nets()?;
    let work = |index, scratch: &mut Box<Scratch>, forest: &mut Forest| {
        settings.route((&nets, index), obstacles, scratch, forest).map(drop)
    };
    let pieces = for_each_net(py, nets.count(), threads, || settings.scratch(), work)?;
    Ok(RoutedBatch(
        join(py, &pieces, |forest| &forest.xy),
        join(py, &pieces, |forest| &forest.parents),
        join(py, &pieces, |forest| &forest.sizes),
        join(py, &pieces, |forest| &forest.lower_bounds),
        join(py, &pieces, |forest| &forest.proved),
        join(py, &pieces, |forest| &forest.delays),
    ))
}
