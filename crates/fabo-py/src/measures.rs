//! Checking, measuring and drawing trees that are given as arrays.

use fabo::{Length, Net, Point, Tree};
use fabo_evaluator::{DelayModel, Evaluation, Evaluator};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::input::{Nets, PointArray, epsilon, span, value_error};
use crate::pool::for_each_net;
use crate::routing::{Array, join};

/// A tuple in Python: wirelength, edge length, α, and each node's path length.
#[derive(IntoPyObject)]
pub struct Measures(Length, Length, f64, Vec<Length>);

impl Measures {
    pub fn of(tree: &Evaluation<'_>) -> Self {
        Self(tree.wirelength(), tree.edge_length(), tree.alpha(), tree.path_lengths().to_vec())
    }
}

/// The nodes as the evaluator takes them. Only -1 stands for no parent.
fn nodes<'a, N: Copy + Into<i64>>(
    points: &'a [Point],
    parents: &'a [N],
) -> impl Iterator<Item = (Point, Option<usize>)> + 'a {
    let parents =
        parents.iter().map(|&parent| (parent.into() != -1).then(|| parent.into() as usize));
    points.iter().copied().zip(parents)
}

fn read_all(array: &PointArray<'_>, noun: &str) -> PyResult<Vec<Point>> {
    let (rows, mut points) = (array.points()?, Vec::new());
    rows.read(rows.all(), noun, &mut points).map_err(value_error)?;
    Ok(points)
}

/// The length of the pins' FLUTE tree.
#[pyfunction]
pub fn flute_length(py: Python<'_>, pins: PointArray<'_>) -> PyResult<Length> {
    let net = Net::new(read_all(&pins, "pin")?).map_err(value_error)?;
    Ok(py.detach(|| fabo::flute_length(net.pins())))
}

type Verdict = (Option<String>, Length, Option<(Measures, f64, Option<f64>)>);

/// The first fault, the FLUTE length and, if the nodes are a tree of the pins, its measures, β and
/// γ. `delay` is the three electrical constants and the pins' capacitances.
#[pyfunction]
pub fn evaluate(
    py: Python<'_>,
    pins: PointArray<'_>,
    points: PointArray<'_>,
    parents: Vec<i64>,
    eps: &str,
    budgets: Option<Vec<f64>>,
    delay: Option<([f64; 3], Vec<f64>)>,
) -> PyResult<Verdict> {
    let net = Nets { pins: pins.points()?, epsilon: &epsilon(eps)?, budgets: budgets.as_deref() }
        .single()?;
    let points = read_all(&points, "node")?;
    Ok(py.detach(|| {
        let flute_length = fabo::flute_length(net.pins());
        match Evaluator::new().measure(&net, nodes(&points, &parents)) {
            Err(fault) => (Some(fault.to_string()), flute_length, None),
            Ok(mut tree) => {
                let gamma = delay.map(|([r, c, driver], capacitances)| {
                    tree.gamma(&DelayModel::new(r, c, driver), &capacitances, flute_length)
                });
                let fault = tree.over_budget().next().map(|fault| fault.to_string());
                (fault, flute_length, Some((Measures::of(&tree), tree.beta(flute_length), gamma)))
            }
        }
    }))
}

#[derive(Default)]
struct Columns {
    wirelengths: Vec<Length>,
    edge_lengths: Vec<Length>,
    alphas: Vec<f64>,
    path_lengths: Vec<Length>,
}

type MeasuredBatch<'py> =
    (Array<'py, Length>, Array<'py, Length>, Array<'py, f64>, Array<'py, Length>);

/// The fields of [`Measures`], for all the trees of a batch.
#[pyfunction]
pub fn measure_batch<'py>(
    py: Python<'py>,
    points: PointArray<'py>,
    parents: PyReadonlyArray1<'py, i32>,
    offsets: PyReadonlyArray1<'py, i64>,
    pin_counts: PyReadonlyArray1<'py, i64>,
    threads: Option<usize>,
) -> PyResult<MeasuredBatch<'py>> {
    let (rows, parents) = (points.points()?, parents.as_slice()?);
    let (offsets, pin_counts) = (offsets.as_slice()?, pin_counts.as_slice()?);
    let scratch = || (Evaluator::new(), Vec::new());
    let pieces = for_each_net(
        py,
        pin_counts.len(),
        threads,
        scratch,
        |index, (evaluator, points), out: &mut Columns| {
            rows.read(span(offsets, index), "node", points)?;
            let net = Net::new(points.iter().copied().take(pin_counts[index] as usize));
            let net = net.map_err(|error| error.to_string())?;
            let tree = evaluator.measure(&net, nodes(points, &parents[span(offsets, index)]));
            let tree = tree.map_err(|fault| fault.to_string())?;
            out.wirelengths.push(tree.wirelength());
            out.edge_lengths.push(tree.edge_length());
            out.alphas.push(tree.alpha());
            out.path_lengths.extend(tree.path_lengths());
            Ok(())
        },
    )?;
    Ok((
        join(py, &pieces, |out| &out.wirelengths),
        join(py, &pieces, |out| &out.edge_lengths),
        join(py, &pieces, |out| &out.alphas),
        join(py, &pieces, |out| &out.path_lengths),
    ))
}

/// The tree as an SVG document.
#[pyfunction]
pub fn draw(
    points: PointArray<'_>,
    parents: Vec<i64>,
    pin_count: usize,
    title: &str,
) -> PyResult<String> {
    let points = read_all(&points, "node")?;
    let tree = Tree::from_nodes(pin_count, nodes(&points, &parents)).map_err(value_error)?;
    let net = Net::new(points.into_iter().take(pin_count)).map_err(value_error)?;
    fabo_plot::trees(title, &net, &[("tree", &tree)]).map_err(value_error)
}
