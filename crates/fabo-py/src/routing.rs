//! `route` and `route_batch`.

use fabo::{Algorithm, Effort, Epsilon, Length, Options, Router, Tree, Worker};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::input::{Nets, PointArray, epsilon, span, value_error};
use crate::measures::Measures;
use crate::pool::for_each_net;

/// The checked options of a routing call.
#[pyclass(frozen, module = "fabo._core")]
pub struct Settings {
    epsilon: Epsilon,
    options: Options,
    #[pyo3(get)]
    keeps_budgets: bool,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(
        eps: &str,
        algo: &str,
        effort: &str,
        rectilinear: bool,
        accuracy: Option<u32>,
        work_limit: Option<u64>,
    ) -> PyResult<Self> {
        let algorithm: Algorithm =
            algo.parse().map_err(|error| value_error(format!("algo is {algo:?}, but {error}")))?;
        let level: Effort = effort
            .parse()
            .map_err(|error| value_error(format!("effort is {effort:?}, but {error}")))?;
        let mut options =
            Options::new().algorithm(algorithm).effort(level).rectilinear(rectilinear);
        options = accuracy.into_iter().fold(options, Options::accuracy);
        options = work_limit.into_iter().fold(options, Options::work_limit);
        Ok(Self { epsilon: epsilon(eps)?, options, keeps_budgets: algorithm.keeps_budgets() })
    }
}

/// Trees, one after another.
#[derive(Default)]
struct Forest {
    xy: Vec<i32>,
    parents: Vec<i32>,
    sizes: Vec<i64>,
    lower_bounds: Vec<Length>,
    proved: Vec<bool>,
}

impl Forest {
    fn push(&mut self, tree: &Tree, worker: &Worker) {
        self.xy.extend(tree.points().iter().flat_map(|point| [point.x, point.y]));
        self.parents
            .extend(tree.nodes().map(|(_, parent)| parent.map_or(-1, |parent| parent as i32)));
        self.sizes.push(tree.points().len() as i64);
        if let Some(proof) = worker.proof() {
            self.lower_bounds.push(proof.lower_bound);
            self.proved.push(proof.proved);
        }
    }
}

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// One field of all the `pieces`, end to end.
pub fn join<'py, P: Sync, T: numpy::Element + Copy>(
    py: Python<'py>,
    pieces: &[P],
    field: fn(&P) -> &[T],
) -> Array<'py, T> {
    py.detach(|| pieces.iter().map(field).collect::<Vec<_>>().concat()).into_pyarray(py)
}

type Routed<'py> = (Array<'py, i32>, Array<'py, i32>, Measures, Option<(Length, bool)>);

/// The tree's coordinates and parents, its measures, and its proof if it has one.
#[pyfunction]
pub fn route<'py>(
    py: Python<'py>,
    pins: PointArray<'py>,
    budgets: Option<PyReadonlyArray1<'py, f64>>,
    settings: &Settings,
) -> PyResult<Routed<'py>> {
    let budgets = budgets.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
    let net = Nets { pins: pins.points()?, epsilon: &settings.epsilon, budgets }.single()?;
    let mut forest = Forest::default();
    let measures = py.detach(|| {
        let mut worker = settings.options.build();
        let tree = worker.route(&net);
        forest.push(&tree, &worker);
        fabo_evaluator::Evaluator::new().measure(&net, tree.nodes()).map(|tree| Measures::of(&tree))
    });
    let proof = forest.lower_bounds.pop().zip(forest.proved.pop());
    Ok((
        forest.xy.into_pyarray(py),
        forest.parents.into_pyarray(py),
        measures.map_err(value_error)?,
        proof,
    ))
}

type RoutedBatch<'py> =
    (Array<'py, i32>, Array<'py, i32>, Array<'py, i64>, Array<'py, Length>, Array<'py, bool>);

/// The trees' coordinates, parents and node counts, and their lower bounds and proofs if any.
#[pyfunction]
pub fn route_batch<'py>(
    py: Python<'py>,
    xy: PointArray<'py>,
    offsets: PyReadonlyArray1<'py, i64>,
    budgets: Option<PyReadonlyArray1<'py, f64>>,
    settings: &Settings,
    threads: Option<usize>,
) -> PyResult<RoutedBatch<'py>> {
    let budgets = budgets.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
    let nets = Nets { pins: xy.points()?, epsilon: &settings.epsilon, budgets };
    let offsets = offsets.as_slice()?;
    let scratch = || (settings.options.build(), Tree::default(), Vec::new());
    let pieces = for_each_net(
        py,
        offsets.len() - 1,
        threads,
        scratch,
        |index, (worker, tree, pins), forest: &mut Forest| {
            worker.route_into(&nets.net(span(offsets, index), pins)?, tree);
            forest.push(tree, worker);
            Ok(())
        },
    )?;
    Ok((
        join(py, &pieces, |forest| &forest.xy),
        join(py, &pieces, |forest| &forest.parents),
        join(py, &pieces, |forest| &forest.sizes),
        join(py, &pieces, |forest| &forest.lower_bounds),
        join(py, &pieces, |forest| &forest.proved),
    ))
}
