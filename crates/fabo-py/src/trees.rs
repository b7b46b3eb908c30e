//! Trees in flat arrays, on their way in and out.

use fabo::{Length, Net, Point, Tree};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::nets::span;
use crate::order::Driver;
use crate::points::{Optional, PointArray, Points, slice};

/// A node's place and parent.
pub type Node = (Point, Option<usize>);

/// The Python part's `Trees`, which describes the fields.
#[derive(FromPyObject)]
pub struct TreeArrays<'py> {
    points: PointArray<'py>,
    parents: PyReadonlyArray1<'py, i64>,
    offsets: PyReadonlyArray1<'py, i64>,
    pin_counts: PyReadonlyArray1<'py, i64>,
    drivers: Optional<'py, i64>,
    scale: Option<f64>,
}

/// The same without its tie to the GIL.
pub struct Trees<'a> {
    points: Points<'a>,
    parents: &'a [i64],
    offsets: &'a [i64],
    pub pin_counts: &'a [i64],
    pub drivers: Option<&'a [i64]>,
}

impl TreeArrays<'_> {
    pub fn trees(&self) -> PyResult<Trees<'_>> {
        Ok(Trees {
            points: self.points.points(self.scale)?,
            parents: self.parents.as_slice()?,
            offsets: self.offsets.as_slice()?,
            pin_counts: self.pin_counts.as_slice()?,
            drivers: slice(&self.drivers)?,
        })
    }
}

impl Trees<'_> {
    /// The nodes of tree `index` with `driver` first, which need not be a tree.
    pub fn nodes(&self, index: usize, driver: Driver) -> Result<Vec<Node>, String> {
        let (span, mut points) = (span(self.offsets, index), Vec::new());
        self.points.read(span.clone(), "node", &mut points)?;
        let parents = self.parents[span].iter();
        let parents = parents.map(|&parent| (parent != -1).then(|| driver.own(parent as usize)));
        let mut nodes: Vec<Node> = points.into_iter().zip(parents).collect();
        driver.to_front(&mut nodes);
        Ok(nodes)
    }

    /// Tree `index` with its driver first and the net of its pins, unless it is empty.
    pub fn tree(&self, index: usize) -> Result<Option<(Net, Tree)>, String> {
        let (driver, pins) = (Driver::of(self.drivers, index), self.pin_counts[index] as usize);
        if pins == 0 {
            return Ok(None);
        }
        let tree = Tree::from_nodes(pins, self.nodes(index, driver)?);
        let tree = tree.map_err(|error| driver.renumbered(error))?;
        let net = Net::new(tree.points()[..pins].iter().copied());
        Ok(Some((net.map_err(|error| error.to_string())?, tree)))
    }
}

/// Trees, one after another, in the caller's order of pins.
#[derive(Default)]
pub struct Forest {
    pub xy: Vec<i32>,
    pub parents: Vec<i32>,
    pub sizes: Vec<i64>,
    pub lower_bounds: Vec<Length>,
    pub proved: Vec<bool>,
    pub delays: Vec<f64>,
}

impl Forest {
    /// Adds a tree whose nodes come with the driver first.
    pub fn push(&mut self, nodes: impl ExactSizeIterator<Item = Node>, driver: Driver) {
        let first = self.parents.len();
        self.sizes.push(nodes.len() as i64);
        self.xy.reserve(2 * nodes.len());
        self.parents.reserve(nodes.len());
        for (point, parent) in nodes {
            self.xy.extend([point.x, point.y]);
            self.parents.push(parent.map_or(-1, |parent| driver.callers(parent) as i32));
        }
        if driver.0 > 0 {
            self.parents[first..][..=driver.0].rotate_left(1);
            self.xy[2 * first..][..2 * (driver.0 + 1)].rotate_left(2);
        }
    }
}
