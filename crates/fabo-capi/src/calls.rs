use std::cell::Cell;
use std::ffi::c_char;

use fabo::{Epsilon, Options, Tree, Worker};

use crate::arrays::{give, take_back};
use crate::job::{Job, Output, Place};
use crate::net::read_points;
use crate::status::{Failure, guard, null};
use crate::versioned::Versioned;
use crate::{FaboBranch, FaboExtras, FaboNet, FaboOptions, FaboStatus, layout};

/// A tree that `fabo_route` made. `fabo_tree_free` releases it.
#[repr(C)]
#[derive(Debug, Default)]
pub struct FaboTree {
    /// The pins in the caller's order, then the Steiner points.
    pub nodes: *mut FaboBranch,
    /// How many nodes there are.
    pub count: usize,
    /// The sum of the edges' Manhattan lengths.
    pub length: i64,
}

thread_local! {
    /// The thread's last worker, for the sake of its scratch space.
    static WORKER: Cell<Option<(Options, (Worker, Tree))>> = const { Cell::new(None) };
}

/// A larger net's scratch space is not left to every thread that once met one.
const MOST_PINS_KEPT: usize = 10_000;

/// `net` and the arrays of `job` must be as `fabo_route_with` asks.
unsafe fn route(net: *const FaboNet, job: Job) -> Result<Output, Failure> {
    // SAFETY: the caller's promise.
    let net = unsafe { net.as_ref() }.ok_or_else(|| null("net"))?;
    // The worker is out of its cell while it runs, so a panic leaves no damaged one behind.
    let kept = WORKER.try_with(Cell::take).ok().flatten().filter(|(kept, _)| *kept == job.options);
    let mut scratch = kept.map_or_else(|| (job.options.build(), Tree::default()), |kept| kept.1);
    let mut output = Output::default();
    unsafe { job.route((net, Place::default()), &mut scratch, &mut output) }?;
    if net.pins <= MOST_PINS_KEPT {
        _ = WORKER.try_with(|cell| cell.set(Some((job.options, scratch))));
    }
    Ok(output)
}

/// Routes `net` into `tree`, in which a pin may have any number of edges. After a failure `tree`
/// is empty. What it held before is not released. Null `options` are the defaults.
///
/// # Safety
///
/// Each pointer must be null or point to its type, and the net's arrays must have `pins` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_route(
    net: *const FaboNet,
    options: *const FaboOptions,
    tree: *mut FaboTree,
) -> FaboStatus {
    // SAFETY: the caller's promise.
    unsafe { fabo_route_with(net, options, std::ptr::null(), tree, std::ptr::null_mut()) }
}

/// As `fabo_route`, with delay, obstacles and whatever else `extras` has, unless it is null.
///
/// `delays_ps`, unless null, receives each pin's Elmore delay in picoseconds, with the driver's
/// resistance included. That needs `extras->electrical`.
///
/// # Safety
///
/// As for `fabo_route`. The arrays of `extras`, and `delays_ps`, must be null or have an entry per pin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_route_with(
    net: *const FaboNet,
    options: *const FaboOptions,
    extras: *const FaboExtras,
    tree: *mut FaboTree,
    delays_ps: *mut f64,
) -> FaboStatus {
    guard(|| {
        if tree.is_null() {
            return Err(null("tree"));
        }
        // SAFETY: the caller's promise. `tree` may be uninitialized, and is only written.
        unsafe {
            tree.write(FaboTree::default());
            let job = Job::new(options, FaboExtras::read(extras)?, !delays_ps.is_null())?;
            let Output { nodes, delays } = route(net, job)?;
            if !delays_ps.is_null() {
                delays_ps.copy_from_nonoverlapping(delays.as_ptr(), delays.len());
            }
            let (count, length) = (nodes.len(), layout::length(&nodes));
            tree.write(FaboTree { nodes: give(nodes), count, length });
        }
        Ok(())
    })
}

/// Releases the nodes of `tree` and leaves it empty. A null or empty tree is left alone.
///
/// # Safety
///
/// `tree` must be null, zeroed, or as `fabo_route` or this function left it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_tree_free(tree: *mut FaboTree) {
    // SAFETY: the caller's promise.
    unsafe {
        if let Some(tree) = tree.as_mut().map(std::mem::take).filter(|tree| !tree.nodes.is_null()) {
            take_back(tree.nodes, tree.count);
        }
    }
}

/// How many branches `fabo_route_branches` writes: 2 * pins - 2, or `pins` below two pins.
#[unsafe(no_mangle)]
pub extern "C" fn fabo_branch_count(pins: usize) -> usize {
    if pins < 2 { pins } else { (pins - 1).saturating_mul(2) }
}

/// Routes `net` into FLUTE's layout: `fabo_branch_count(pins)` branches, first the pins in the
/// caller's order with one edge each, then Steiner points with three. Edges may have length 0.
///
/// `length`, unless null, receives the sum of the edges' Manhattan lengths. A failure writes
/// nothing. Null `options` are the defaults. The layout has no room for `rectilinear`.
///
/// # Safety
///
/// As for `fabo_route`, and `branches` must be null or have room for `capacity` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_route_branches(
    net: *const FaboNet,
    options: *const FaboOptions,
    branches: *mut FaboBranch,
    capacity: usize,
    length: *mut i64,
) -> FaboStatus {
    guard(|| {
        let extras = FaboExtras { flute_layout: 1, ..FaboExtras::default() };
        // SAFETY: the caller's promise.
        let result = unsafe { route(net, Job::new(options, extras, false)?) }?.nodes;
        if branches.is_null() {
            return Err(null("branches"));
        }
        if capacity < result.len() {
            let cause = format!(
                "the net needs {} branches, but there is room for {capacity}",
                result.len()
            );
            return Err(FaboStatus::BadArgument.because(cause));
        }
        // SAFETY: the caller's promise, and the checks above.
        unsafe {
            branches.copy_from_nonoverlapping(result.as_ptr(), result.len());
            if !length.is_null() {
                length.write(layout::length(&result));
            }
        }
        Ok(())
    })
}

/// Writes the length of the pins' FLUTE tree to `length`. It is the optimum up to 9 pins.
///
/// # Safety
///
/// `x` and `y` must be null or have `pins` entries, and `length` must be null or point to its type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_flute_length(
    pins: usize,
    x: *const i32,
    y: *const i32,
    length: *mut i64,
) -> FaboStatus {
    guard(|| {
        if length.is_null() {
            return Err(null("length"));
        }
        // SAFETY: the caller's promise.
        unsafe { length.write(fabo::flute_length(&read_points(pins, x, y)?)) };
        Ok(())
    })
}

/// The epsilon that the other front ends use when they are given none.
#[unsafe(no_mangle)]
pub extern "C" fn fabo_default_epsilon() -> f64 {
    Epsilon::default().to_f64()
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn fabo_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
