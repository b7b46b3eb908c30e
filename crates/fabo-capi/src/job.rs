//! What every routing call does with a net, whether it has one or a batch.

use fabo::{Algorithm, Electrical, Net, NetError, Options, Router, Tree, Worker};

use crate::arrays::entries;
use crate::status::Failure;
use crate::versioned::Versioned;
use crate::{FaboBranch, FaboExtras, FaboNet, FaboOptions, FaboStatus, layout};

/// A call's checked options and extras.
pub(crate) struct Job {
    pub options: Options,
    extras: FaboExtras,
    wants_delays: bool,
}

/// Where a net's entries are in the arrays of the extras.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub net: usize,
    pub first_pin: usize,
}

/// The results of nets, end to end, in the caller's order of pins.
#[derive(Default)]
pub(crate) struct Output {
    pub nodes: Vec<FaboBranch>,
    pub delays: Vec<f64>,
}

impl Job {
    /// The pointers in `extras` must be valid for as long as the job is used.
    pub unsafe fn new(
        options: *const FaboOptions,
        extras: FaboExtras,
        wants_delays: bool,
    ) -> Result<Self, Failure> {
        let refuse = |cause| Err(FaboStatus::BadOption.because(cause));
        // SAFETY: the caller's promise.
        let (given, alpha) = unsafe { (FaboOptions::read(options)?, extras.alpha.as_ref()) };
        let (algorithm, mut options) = given.check()?;
        if extras.flute_layout != 0 && (given.rectilinear != 0 || !extras.obstacles.is_null()) {
            return refuse(
                "2 * pins - 2 branches have no room for the corners of a rectilinear tree: call fabo_route, or leave flute_layout at 0",
            );
        }
        if let Some(&alpha) = alpha {
            if algorithm != Algorithm::Pd || !(0.0..=1.0).contains(&alpha) {
                return refuse("alpha must be from 0 to 1, and is for FABO_ALGORITHM_PD alone");
            }
            options = options.alpha(alpha);
        }
        let prices_delay = extras.delay_weight != 0.0 || !extras.weights.is_null();
        if prices_delay && !algorithm.prices_delay() {
            return refuse("weights and delay_weight are for FABO_ALGORITHM_FABO_PLUS alone");
        }
        let has_values = !extras.driver_resistances.is_null() || !extras.loads.is_null();
        if extras.electrical.is_null() && (prices_delay || wants_delays || has_values) {
            let cause = format!("{}: set extras.electrical", NetError::NoElectrical);
            return Err(FaboStatus::BadElectrical.because(cause));
        }
        Ok(Self { options, extras, wants_delays })
    }

    /// Routes `given` by way of `tree`, and appends the result to `output`.
    ///
    /// The arrays of `given` and of the extras must be null or have entries for all its pins.
    pub unsafe fn route(
        &self,
        (given, place): (&FaboNet, Place),
        (worker, tree): &mut (Worker, Tree),
        output: &mut Output,
    ) -> Result<(), Failure> {
        // SAFETY: the caller's promise.
        let (mut net, obstacles) = unsafe { (given.read()?, self.extras.obstacles.as_ref()) };
        unsafe { self.electrify(given, place, &mut net) }
            .map_err(|error| FaboStatus::BadElectrical.because(given.renumbered(error)))?;
        match obstacles {
            None => worker.route_into(&net, tree),
            Some(obstacles) => worker
                .route_around(&net, &obstacles.0, tree)
                .map_err(|error| given.blocked(error))?,
        }
        output.nodes.append(&mut match self.extras.flute_layout {
            0 => layout::nodes(tree, given),
            _ => layout::branches(tree, given),
        });
        if let Some(mut delays) = self.wants_delays.then(|| tree.delays_ps(&net)).flatten() {
            delays[..=given.driver].rotate_left(1);
            output.delays.append(&mut delays);
        }
        Ok(())
    }

    unsafe fn electrify(&self, given: &FaboNet, at: Place, net: &mut Net) -> Result<(), NetError> {
        let FaboExtras { electrical, driver_resistances, loads, weights, .. } = self.extras;
        // SAFETY, here and below: the promise made to `route`.
        let Some(values) = (unsafe { electrical.as_ref() }) else { return Ok(()) };
        let driver = unsafe { entries(driver_resistances, at.net..at.net + 1) };
        let driver = driver.map_or(values.driver_resistance, |own| own[0]);
        net.set_electrical(Electrical::new(
            values.unit_resistance,
            values.unit_capacitance,
            driver,
        )?);

        let driver_first = |array| {
            let mut values =
                unsafe { entries(array, at.first_pin..at.first_pin + given.pins) }?.to_vec();
            values[..=given.driver].rotate_right(1);
            Some(values)
        };
        driver_first(loads).map_or(Ok(()), |loads| net.set_loads(&loads))?;
        driver_first(weights).map_or(Ok(()), |weights| net.set_weights(&weights))?;
        net.set_delay_weight(self.extras.delay_weight)
    }
}
