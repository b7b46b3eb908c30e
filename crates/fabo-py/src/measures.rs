//! Checking, measuring and drawing trees that are given as arrays.

use std::iter::repeat_n;

use fabo::{Length, Net, NetError};
use fabo_evaluator::{Evaluation, Evaluator};
use fabo_plot::Details;
use pyo3::prelude::*;

use crate::nets::{NetArrays, epsilon};
use crate::obstacles::Obstacles;
use crate::order::Driver;
use crate::points::{Array, PointArray, value_error};
use crate::pool::{for_each_net, join};
use crate::trees::TreeArrays;

/// The length of the pins' FLUTE tree.
#[pyfunction]
pub fn flute_length(py: Python<'_>, pins: PointArray<'_>, scale: Option<f64>) -> PyResult<Length> {
    let pins = pins.points(scale)?;
    match pins.count {
        0 => Err(value_error(NetError::NoPins)),
        1..=Net::MAX_PINS => {
            pins.read_all("pin").map(|pins| py.detach(|| fabo::flute_length(&pins)))
        }
        _ => Err(value_error(NetError::TooManyPins)),
    }
}

/// The length of each net's FLUTE tree.
#[pyfunction]
pub fn flute_length_batch<'py>(
    py: Python<'py>,
    nets: NetArrays<'py>,
    threads: Option<usize>,
) -> PyResult<Array<'py, Length>> {
    let nets = nets.nets()?;
    let scratch = || (flute_rs::Flute::new(), Vec::new());
    let pieces = for_each_net(py, nets.count(), threads, scratch, |index, (flute, pins), out| {
        nets.read_pins(index, pins)?;
        Vec::push(out, if pins.is_empty() { 0 } else { flute.length(pins) });
        Ok(())
    })?;
    Ok(join(py, &pieces, |lengths| lengths))
}

/// What every tree has.
#[derive(Default)]
struct Measures {
    wirelengths: Vec<Length>,
    edge_lengths: Vec<Length>,
    alphas: Vec<f64>,
    path_lengths: Vec<Length>,
}

type Measured<'py> = (Array<'py, Length>, Array<'py, Length>, Array<'py, f64>, Array<'py, Length>);

impl Measures {
    fn push(&mut self, tree: &Evaluation<'_>, driver: Driver) {
        self.wirelengths.push(tree.wirelength());
        self.edge_lengths.push(tree.edge_length());
        self.alphas.push(tree.alpha());
        self.path_lengths.extend(driver.restored(tree.path_lengths()));
    }

    /// Stands in for a tree that is empty, or for so many nodes that are no tree.
    fn fill(&mut self, length: Length, alpha: f64, nodes: usize) {
        self.wirelengths.push(length);
        self.edge_lengths.push(length);
        self.alphas.push(alpha);
        self.path_lengths.extend(repeat_n(length, nodes));
    }

    fn join<'py>(py: Python<'py>, pieces: &[&Self]) -> Measured<'py> {
        (
            join(py, pieces, |out| &out.wirelengths),
            join(py, pieces, |out| &out.edge_lengths),
            join(py, pieces, |out| &out.alphas),
            join(py, pieces, |out| &out.path_lengths),
        )
    }
}

/// Each tree's wirelength, edge length and α, and each node's path length.
#[pyfunction]
pub fn measure_batch<'py>(
    py: Python<'py>,
    trees: TreeArrays<'py>,
    threads: Option<usize>,
) -> PyResult<Measured<'py>> {
    let trees = trees.trees()?;
    let work = |index, evaluator: &mut Evaluator, out: &mut Measures| {
        let driver = Driver::of(trees.drivers, index);
        let (nodes, pins) = (trees.nodes(index, driver)?, trees.pin_counts[index] as usize);
        match Net::new(nodes.iter().take(pins).map(|node| node.0)) {
            Err(NetError::NoPins) => out.fill(0, 1.0, nodes.len()),
            net => {
                let net = net.map_err(|error| error.to_string())?;
                let tree = evaluator.measure(&net, nodes);
                out.push(&tree.map_err(|fault| driver.renumbered(fault))?, driver);
            }
        }
        Ok(())
    };
    let pieces = for_each_net(py, Some(trees.pin_counts.len()), threads, Evaluator::new, work)?;
    Ok(Measures::join(py, &pieces.iter().collect::<Vec<_>>()))
}

#[derive(Default)]
struct Verdicts {
    measures: Measures,
    faults: Vec<(usize, String)>,
    flute_lengths: Vec<Length>,
    /// Each tree's β, γ and worst delay.
    ratings: Vec<f64>,
    delays: Vec<f64>,
}

type Judged<'py> =
    (Measured<'py>, Vec<(usize, String)>, Array<'py, Length>, Array<'py, f64>, Array<'py, f64>);

/// The fields of [`Verdicts`]. Where there is nothing to measure, lengths are -1 and floats NaN.
#[pyfunction]
pub fn evaluate<'py>(
    py: Python<'py>,
    nets: NetArrays<'py>,
    trees: TreeArrays<'py>,
    eps: Option<&str>,
    obstacles: Option<&Obstacles>,
    threads: Option<usize>,
) -> PyResult<Judged<'py>> {
    let (nets, trees, epsilon) = (nets.nets()?, trees.trees()?, epsilon(eps.unwrap_or("inf"))?);
    let scratch = || (Evaluator::new(), flute_rs::Flute::new(), Vec::new());
    let pieces =
        for_each_net(py, nets.count(), threads, scratch, |index, own, out: &mut Verdicts| {
            let ((evaluator, flute, pins), driver) = (own, nets.driver(index));
            let (net, nodes) = (nets.net(index, &epsilon, pins)?, trees.nodes(index, driver)?);
            let flute_length = net.as_ref().map_or(0, |net| flute.length(net.pins()));
            let (mut rating, first_delay) = ([f64::NAN; 3], out.delays.len());
            let fault = match net
                .as_ref()
                .map(|net| (net, evaluator.measure(net, nodes.iter().copied())))
            {
                None => {
                    out.measures.fill(0, 1.0, nodes.len());
                    rating[0] = 1.0;
                    (!nodes.is_empty())
                        .then(|| "the net has no pins, but its tree has nodes".to_owned())
                }
                Some((_, Err(fault))) => {
                    out.measures.fill(-1, f64::NAN, nodes.len());
                    Some(driver.renumbered(fault))
                }
                Some((net, Ok(mut tree))) => {
                    out.measures.push(&tree, driver);
                    rating[0] = tree.beta(flute_length);
                    if let Some(model) = net.electrical().map(Into::into) {
                        (rating[1], rating[2], _) =
                            tree.worst_delay(&model, net.loads(), flute_length);
                        out.delays.extend(driver.restored(tree.delays_ps(&model, net.loads())));
                    }
                    let fault = match obstacles.map(Obstacles::blockages) {
                        None => tree.over_budget().next(),
                        Some(blockages) => (tree.crossing(blockages))
                            .or_else(|| tree.over_budget_around(blockages).into_iter().next()),
                    };
                    fault.map(|fault| driver.renumbered(fault))
                }
            };
            if nets.has_models() {
                out.delays.resize(first_delay + pins.len(), f64::NAN);
            }
            out.faults.extend(fault.map(|fault| (index, fault)));
            out.flute_lengths.push(flute_length);
            out.ratings.extend(rating);
            Ok(())
        })?;
    Ok((
        Measures::join(py, &pieces.iter().map(|out| &out.measures).collect::<Vec<_>>()),
        pieces.iter().flat_map(|out| out.faults.iter().cloned()).collect(),
        join(py, &pieces, |out| &out.flute_lengths),
        join(py, &pieces, |out| &out.ratings),
        join(py, &pieces, |out| &out.delays),
    ))
}

/// The first tree as an SVG document.
#[pyfunction]
pub fn draw(
    trees: TreeArrays<'_>,
    title: &str,
    mut pin_names: Vec<String>,
    obstacles: Option<&Obstacles>,
) -> PyResult<String> {
    let trees = trees.trees()?;
    Driver::of(trees.drivers, 0).to_front(&mut pin_names);
    let mut details = Details::new().pin_names(pin_names.iter().map(String::as_str));
    if let Some(obstacles) = obstacles {
        details = details.obstacles(obstacles.index.rects());
    }
    let tree = trees.tree(0).map_err(value_error)?;
    let (net, tree) = tree.ok_or_else(|| value_error("an empty tree has no picture"))?;
    fabo_plot::trees_with(title, &net, &[("tree", &tree)], &details).map_err(value_error)
}
