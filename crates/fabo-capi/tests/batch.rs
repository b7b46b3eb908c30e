//! The batch call against the single one.

#![allow(unsafe_code, reason = "every pointer here is null or comes from a live array")]

use std::ffi::CStr;
use std::ptr::{null, null_mut};
use std::slice::from_raw_parts;

use fabo_capi::*;

const NETS: usize = 150;

/// Nets of 0 to 9 pins, in which every array varies.
struct Arrays {
    offsets: Vec<usize>,
    x: Vec<i32>,
    y: Vec<i32>,
    drivers: Vec<usize>,
    epsilons: Vec<f64>,
    budgets: Vec<i64>,
    loads: Vec<f64>,
    weights: Vec<f64>,
}

impl Arrays {
    fn new() -> Self {
        let offsets: Vec<_> = (0..=NETS).map(|end| (0..end).map(|net| net % 10).sum()).collect();
        let pins = || 0..offsets[NETS] as i32;
        Self {
            x: pins().map(|pin| pin * pin % 997).collect(),
            y: pins().map(|pin| pin * 389 % 991).collect(),
            drivers: (0..NETS).map(|net| net / 10 % (net % 10).max(1)).collect(),
            epsilons: (0..NETS).map(|net| [0.0, 0.3, f64::INFINITY][net % 3]).collect(),
            budgets: pins().map(|pin| [2000, FABO_BUDGET_FROM_EPSILON][pin as usize % 2]).collect(),
            loads: pins().map(|pin| f64::from(pin % 5) * 1e-14).collect(),
            weights: pins().map(|pin| f64::from(pin % 4)).collect(),
            offsets,
        }
    }

    fn batch(&self, threads: u32) -> FaboBatch {
        let mut batch = FaboBatch::default();
        (batch.threads, batch.nets, batch.offsets) = (threads, NETS, self.offsets.as_ptr());
        (batch.x, batch.y, batch.drivers) =
            (self.x.as_ptr(), self.y.as_ptr(), self.drivers.as_ptr());
        (batch.epsilons, batch.budgets) = (self.epsilons.as_ptr(), self.budgets.as_ptr());
        batch
    }
}

#[test]
fn a_batch_equals_its_nets_one_by_one() {
    let arrays = Arrays::new();
    let electrical =
        FaboElectrical { unit_resistance: 0.5, unit_capacitance: 1e-16, driver_resistance: 25.0 };
    let rects = [FaboRect { xlo: 300, ylo: 200, xhi: 340, yhi: 700 }];
    let mut obstacles = null_mut();
    assert_eq!(unsafe { fabo_obstacles_new(rects.as_ptr(), 1, &mut obstacles) }, FaboStatus::Ok);

    for (threads, flute_layout, obstacles) in
        [(1, 0, null_mut()), (0, 1, null_mut()), (5, 0, obstacles)]
    {
        let extras = |first: usize| {
            let mut extras = FaboExtras::default();
            (extras.flute_layout, extras.obstacles) = (flute_layout, obstacles);
            extras.electrical = &electrical;
            (extras.loads, extras.weights) =
                (arrays.loads[first..].as_ptr(), arrays.weights[first..].as_ptr());
            extras
        };
        let (mut trees, mut delays) = (FaboTrees::default(), vec![0.0; arrays.x.len()]);
        unsafe {
            let batch = arrays.batch(threads);
            let status =
                fabo_route_batch(&batch, null(), &extras(0), &mut trees, delays.as_mut_ptr());
            assert_eq!((status, trees.count), (FaboStatus::Ok, NETS));
            let ends = from_raw_parts(trees.offsets, NETS + 1);
            for index in 0..NETS {
                let (first, pins) = (arrays.offsets[index], index % 10);
                let nodes = &from_raw_parts(trees.nodes, ends[NETS])[ends[index]..ends[index + 1]];
                if pins == 0 {
                    assert_eq!((nodes.len(), *trees.lengths.add(index)), (0, 0));
                    continue;
                }
                let net = FaboNet {
                    pins,
                    x: arrays.x[first..].as_ptr(),
                    y: arrays.y[first..].as_ptr(),
                    driver: arrays.drivers[index],
                    epsilon: arrays.epsilons[index],
                    budgets: arrays.budgets[first..].as_ptr(),
                };
                let (mut tree, mut own) = (FaboTree::default(), vec![0.0; pins]);
                let status =
                    fabo_route_with(&net, null(), &extras(first), &mut tree, own.as_mut_ptr());
                assert_eq!((status, tree.length), (FaboStatus::Ok, *trees.lengths.add(index)));
                assert_eq!(nodes, from_raw_parts(tree.nodes, tree.count));
                assert_eq!(own, delays[first..first + pins]);
                fabo_tree_free(&mut tree);
            }
            fabo_trees_free(&mut trees);
            fabo_trees_free(&mut trees);
        }
    }
    unsafe { fabo_obstacles_free(obstacles) };
}

#[test]
fn a_bad_batch_names_its_first_fault_and_gives_no_trees() {
    use FaboStatus::*;
    type Damage = fn(&mut Arrays, &mut FaboBatch);
    let cases: [(Damage, _, _); 6] = [
        (|arrays, _| arrays.drivers[43..].fill(3), BadNet, "net 43: the driver is pin 3"),
        (|arrays, _| arrays.epsilons[101] = -1.0, BadBudget, "net 101: "),
        (|arrays, _| arrays.offsets[7] = 0, BadArgument, "never decrease"),
        (|_, batch| batch.offsets = null(), BadArgument, "offsets is null"),
        (|_, batch| batch.y = null(), BadArgument, "net 1: y is null"),
        (|_, batch| batch.version = 2, BadOption, "FABO_BATCH_VERSION"),
    ];
    for (damage, status, cause) in cases {
        let (mut arrays, mut trees) = (Arrays::new(), FaboTrees::default());
        let mut batch = arrays.batch(4);
        damage(&mut arrays, &mut batch);
        assert_eq!(
            unsafe { fabo_route_batch(&batch, null(), null(), &mut trees, null_mut()) },
            status
        );
        let message = unsafe { CStr::from_ptr(fabo_last_error()) }.to_str().unwrap();
        assert!(message.contains(cause) && trees.nodes.is_null(), "{message}");
    }
}
