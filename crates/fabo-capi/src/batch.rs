//! Many nets in flat arrays, on many threads.

use std::ops::Range;
use std::ptr;

use fabo::{Length, Tree};
use rayon::prelude::*;

use crate::arrays::{entries, give, take_back};
use crate::job::{Job, Output, Place};
use crate::status::{Failure, guard, null};
use crate::versioned::Versioned;
use crate::{FaboBranch, FaboExtras, FaboNet, FaboOptions, FaboStatus, layout};

/// The `version` of the `FaboBatch` in this header.
pub const FABO_BATCH_VERSION: u32 = 1;

/// Threads take so many nets at a time: enough to hide the cost of taking, and few enough that
/// other threads can take over the nets that wait behind a huge one.
const PIECE: usize = 32;

/// Nets in flat arrays that stay the caller's. A net may have no pins, and then its tree no nodes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FaboBatch {
    /// `FABO_BATCH_VERSION`. It tells a later library which fields the caller has.
    pub version: u32,
    /// How many threads route, or 0 for one per core. They end with the call.
    pub threads: u32,
    /// How many nets there are.
    pub nets: usize,
    /// `nets + 1` entries from 0 up. Net i has the pins from `offsets[i]` up to `offsets[i + 1]`.
    pub offsets: *const usize,
    /// Each pin's x.
    pub x: *const i32,
    /// Each pin's y.
    pub y: *const i32,
    /// Each net's driver, counted within the net, or null if every net's first pin drives.
    pub drivers: *const usize,
    /// As in `FaboNet`, for all nets.
    pub epsilon: f64,
    /// Null, or each net's own epsilon.
    pub epsilons: *const f64,
    /// As in `FaboNet`, for the pins of all nets.
    pub budgets: *const i64,
}

impl Default for FaboBatch {
    fn default() -> Self {
        // SAFETY: it is all numbers and raw pointers.
        Self { version: FABO_BATCH_VERSION, ..unsafe { std::mem::zeroed() } }
    }
}

// SAFETY: it is all numbers and raw pointers.
unsafe impl Versioned for FaboBatch {
    const NAME: &str = "batch";
    const SIZES: &[usize] = &[size_of::<Self>()];
}

/// The trees that `fabo_route_batch` made. `fabo_trees_free` releases them.
#[repr(C)]
#[derive(Debug, Default)]
pub struct FaboTrees {
    /// How many trees there are.
    pub count: usize,
    /// `count + 1` entries. Tree i has the nodes from `offsets[i]` up to `offsets[i + 1]`.
    pub offsets: *mut usize,
    /// Each tree's nodes as in a `FaboTree`, with `n` counted from the tree's first node.
    pub nodes: *mut FaboBranch,
    /// Each tree's length.
    pub lengths: *mut i64,
}

/// What a run of nets gave, and each one's node count and length.
type Piece = (Output, Vec<(usize, Length)>);

/// The caller's arrays, which nothing changes during the call.
struct Shared<'a> {
    batch: FaboBatch,
    offsets: &'a [usize],
    job: Job,
}

// SAFETY: its pointers are only read, and the index of obstacles is `Sync`.
unsafe impl Sync for Shared<'_> {}

impl Shared<'_> {
    /// The arrays must be as `fabo_route_batch` asks.
    unsafe fn net(&self, index: usize) -> FaboNet {
        let FaboBatch { x, y, drivers, epsilon, epsilons, budgets, .. } = self.batch;
        let (net, pins) = (index..index + 1, self.offsets[index]..self.offsets[index + 1]);
        // SAFETY: the caller's promise.
        unsafe {
            FaboNet {
                pins: pins.len(),
                x: entries(x, pins.clone()).map_or(x, <[_]>::as_ptr),
                y: entries(y, pins.clone()).map_or(y, <[_]>::as_ptr),
                driver: entries(drivers, net.clone()).map_or(0, |own| own[0]),
                epsilon: entries(epsilons, net).map_or(epsilon, |own| own[0]),
                budgets: entries(budgets, pins).map_or(budgets, <[_]>::as_ptr),
            }
        }
    }

    /// Fails with the error of the first net that has one, whichever thread met it.
    unsafe fn route(&self) -> Result<Vec<Piece>, Failure> {
        let scratch = || (self.job.options.build(), Tree::default());
        let route = |scratch: &mut _, nets: Range<usize>| {
            let (mut output, mut sizes) = Piece::default();
            for index in nets {
                let (net, first) = (unsafe { self.net(index) }, output.nodes.len());
                if net.pins > 0 {
                    let place = Place { net: index, first_pin: self.offsets[index] };
                    unsafe { self.job.route((&net, place), scratch, &mut output) }
                        .map_err(|failure| failure.in_net(index))?;
                }
                sizes.push((output.nodes.len() - first, layout::length(&output.nodes[first..])));
            }
            Ok((output, sizes))
        };

        let nets = self.batch.nets;
        let threads = match self.batch.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads as usize,
        };
        let threads = threads.min(nets);
        if threads <= 1 {
            return Ok(vec![route(&mut scratch(), 0..nets)?]);
        }
        // A pool that outlived the call would hang in a forked child.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool =
            pool.map_err(|error| FaboStatus::BadOption.because(format!("threads: {error}")))?;
        let size = nets.div_ceil(threads * PIECE).min(PIECE);
        let pieces = (0..nets).into_par_iter().step_by(size).with_max_len(PIECE / 4);
        let pieces =
            pieces.map_init(scratch, |own, first| route(own, first..nets.min(first + size)));
        pool.install(|| pieces.collect::<Vec<_>>()).into_iter().collect()
    }
}

/// Routes every net of `batch` into `trees`, each as `fabo_route_with` would, whatever the number of
/// threads. After a failure `trees` is empty, and the message names the first net at fault.
///
/// # Safety
///
/// Each pointer must be null or point to its type. An array must have an entry for every net, or
/// for every pin of every net, as `delays_ps` must.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_route_batch(
    batch: *const FaboBatch,
    options: *const FaboOptions,
    extras: *const FaboExtras,
    trees: *mut FaboTrees,
    delays_ps: *mut f64,
) -> FaboStatus {
    // SAFETY: the caller's promise. `trees` may be uninitialized, and is only written.
    guard(|| unsafe {
        if trees.is_null() {
            return Err(null("trees"));
        }
        trees.write(FaboTrees::default());
        if batch.is_null() {
            return Err(null("batch"));
        }
        let batch = FaboBatch::read(batch)?;
        let job = Job::new(options, FaboExtras::read(extras)?, !delays_ps.is_null())?;
        let offsets = match batch.nets {
            0 => &[0],
            nets => entries(batch.offsets, 0..nets + 1).ok_or_else(|| null("offsets"))?,
        };
        if offsets[0] != 0 || !offsets.is_sorted() {
            let cause = "offsets must start with 0 and never decrease";
            return Err(FaboStatus::BadArgument.because(cause));
        }

        let (mut all, mut ends, mut lengths) = (Output::default(), vec![0], Vec::new());
        for (mut output, sizes) in (Shared { batch, offsets, job }).route()? {
            all.nodes.append(&mut output.nodes);
            all.delays.append(&mut output.delays);
            for (nodes, length) in sizes {
                ends.push(ends[lengths.len()] + nodes);
                lengths.push(length);
            }
        }
        if !delays_ps.is_null() {
            ptr::copy_nonoverlapping(all.delays.as_ptr(), delays_ps, all.delays.len());
        }
        let (offsets, nodes, lengths) = (give(ends), give(all.nodes), give(lengths));
        trees.write(FaboTrees { count: batch.nets, offsets, nodes, lengths });
        Ok(())
    })
}

/// Releases the arrays of `trees` and leaves it empty. Null or empty trees are left alone.
///
/// # Safety
///
/// `trees` must be null, zeroed, or as `fabo_route_batch` or this function left it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_trees_free(trees: *mut FaboTrees) {
    // SAFETY: the caller's promise.
    unsafe {
        if let Some(trees) = trees.as_mut().map(std::mem::take).filter(|t| !t.offsets.is_null()) {
            take_back(trees.nodes, trees.offsets.add(trees.count).read());
            take_back(trees.offsets, trees.count + 1);
            take_back(trees.lengths, trees.count);
        }
    }
}
