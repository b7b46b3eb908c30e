//! `fabo._core`, the compiled part of the Python package `fabo`. Install it with `pip install`.
//!
//! The Python part, in `python/fabo`, checks shapes and makes the objects that users see. This part
//! checks values and does the work, on flat arrays and without the GIL.
//!
//! ```python
//! import fabo
//!
//! tree = fabo.route([(0, 0), (900, 100), (800, 700), (100, 800)], eps=0.1125)
//! print(tree.wirelength, tree.alpha)
//! ```

#![cfg(feature = "python")]

mod design;
mod files;
mod gradient;
mod measures;
mod nets;
mod obstacles;
mod order;
mod points;
mod pool;
mod routing;
mod trees;

/// The compiled part of `fabo`. It is not a stable interface.
#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        design::Design,
        files::{format_trees, read_obstacles, read_trees},
        gradient::gradient,
        measures::{draw, evaluate, flute_length, flute_length_batch, measure_batch},
        obstacles::Obstacles,
        routing::{Settings, route, route_batch},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
