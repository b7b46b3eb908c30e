//! Runs a batch on all cores, without the GIL, in a way that Ctrl-C can stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::points::{Array, frozen, value_error};

/// Calls `work` for each of `count` nets, with scratch space from `scratch` and the output of the
/// piece of the batch that it belongs to. Returns the pieces in order, or the first net's error.
/// No `count` stands for the one net of a call that is no batch.
///
/// The threads end with the call. A pool that outlived it would hang in a forked child, and
/// `multiprocessing` forks.
pub fn for_each_net<S, P: Default + Send>(
    py: Python<'_>,
    count: Option<usize>,
    threads: Option<usize>,
    scratch: impl Fn() -> S + Sync,
    work: impl Fn(usize, &mut S, &mut P) -> Result<(), String> + Sync,
) -> PyResult<Vec<P>> {
    let Some(count) = count else {
        let mut output = P::default();
        py.detach(|| work(0, &mut scratch(), &mut output)).map_err(value_error)?;
        return Ok(vec![output]);
    };
    let stop = AtomicBool::new(false);
    let run = || {
        // Short pieces let other threads take over the nets that wait behind a huge one.
        let size = (count / rayon::current_num_threads() / 16).clamp(1, 256);
        let pieces = (0..count.div_ceil(size)).into_par_iter().with_max_len(1);
        let pieces = pieces.map_init(&scratch, |scratch, piece| {
            let mut output = P::default();
            for net in
                (piece * size..count).take(size).take_while(|_| !stop.load(Ordering::Relaxed))
            {
                work(net, scratch, &mut output).map_err(|cause| format!("net {net}: {cause}"))?;
            }
            Ok(output)
        });
        pieces.collect::<Vec<Result<P, String>>>()
    };

    let pieces = py.detach(|| {
        let threads = threads.map_or(0, |threads| threads.min(count).max(1));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(run()));
            loop {
                match receiver.recv_timeout(Duration::from_millis(50)) {
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| stop.store(true, Ordering::Relaxed))?,
                    // Only a panic sends nothing, and the scope passes that on.
                    pieces => return PyResult::Ok(pieces.unwrap_or_default()),
                }
            }
        })
    })?;
    pieces.into_iter().collect::<Result<_, _>>().map_err(value_error)
}

/// One field of all the `pieces`, end to end.
pub fn join<'py, P, T: numpy::Element + Copy>(
    py: Python<'py>,
    pieces: &[P],
    field: fn(&P) -> &[T],
) -> Array<'py, T> {
    frozen(py, pieces.iter().map(field).collect::<Vec<_>>().concat())
}
