use std::sync::OnceLock;

use fabo::Rect;
use fabo_evaluator::Blockages;
use pyo3::prelude::*;

use crate::points::PointArray;

/// Obstacles, indexed once for all nets and threads.
#[pyclass(frozen, module = "fabo._core")]
pub struct Obstacles {
    pub index: fabo::Obstacles,
    /// The evaluator trusts no router's index. Its own is built when it is first needed.
    blockages: OnceLock<Blockages>,
}

#[pymethods]
impl Obstacles {
    /// `corners` has two opposite corners of each rectangle in turn.
    #[new]
    fn new(py: Python<'_>, corners: PointArray<'_>, scale: Option<f64>) -> PyResult<Self> {
        let corners = corners.points(scale)?.read_all("the obstacles' corner")?;
        let rects = corners.as_chunks().0.iter().map(|&[low, high]| Rect::new(low, high));
        Ok(Self { index: py.detach(|| fabo::Obstacles::new(rects)), blockages: OnceLock::new() })
    }
}

impl Obstacles {
    pub fn blockages(&self) -> &Blockages {
        self.blockages.get_or_init(|| Blockages::new(self.index.rects().iter().copied()))
    }
}

/// The sides of each rectangle in turn, as an obstacle file has them.
pub fn sides(rects: &[Rect]) -> Vec<i32> {
    rects.iter().flat_map(|rect| [rect.low.x, rect.low.y, rect.high.x, rect.high.y]).collect()
}
