//! Calls the C functions as C would.

#![allow(unsafe_code, reason = "every pointer here is null or comes from a live array")]

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use fabo::{Algorithm, Effort, Net, Options};
use fabo_capi::*;

const X: [i32; 8] = [900, 500, 0, 1000, 900, 900, i32::MAX, i32::MIN];
const Y: [i32; 8] = [0, 800, 0, 400, 800, 0, i32::MIN, 350];

fn net(pins: usize, driver: usize) -> FaboNet {
    FaboNet { pins, x: X.as_ptr(), y: Y.as_ptr(), driver, epsilon: 0.15, budgets: null() }
}

fn branches(net: &FaboNet, options: &FaboOptions) -> Result<Vec<FaboBranch>, (FaboStatus, String)> {
    let mut room = vec![FaboBranch::default(); fabo_branch_count(net.pins.min(X.len()))];
    match unsafe { fabo_route_branches(net, options, room.as_mut_ptr(), room.len(), null_mut()) } {
        FaboStatus::Ok => Ok(room),
        status => {
            Err((status, unsafe { CStr::from_ptr(fabo_last_error()) }.to_str().unwrap().into()))
        }
    }
}

fn path(nodes: &[FaboBranch], pin: usize) -> i64 {
    let (from, to) = (nodes[pin], nodes[nodes[pin].n as usize]);
    let edge = i64::from(from.x.abs_diff(to.x)) + i64::from(from.y.abs_diff(to.y));
    if from.n as usize == pin { 0 } else { edge + path(nodes, from.n as usize) }
}

#[test]
fn each_algorithm_and_driver_gives_the_tree_that_rust_gives() {
    let choices = [
        (FABO_ALGORITHM_FABO_PLUS, Algorithm::FaboPlus),
        (FABO_ALGORITHM_FLUTE, Algorithm::Flute),
        (FABO_ALGORITHM_RSA, Algorithm::Rsa),
        (FABO_ALGORITHM_SALT, Algorithm::Salt),
        (FABO_ALGORITHM_FABO, Algorithm::Fabo),
        (FABO_ALGORITHM_EXACT, Algorithm::Exact),
        (FABO_ALGORITHM_PD, Algorithm::Pd),
    ];
    assert_eq!(choices.len(), Algorithm::ALL.len());
    for (pins, driver) in (1..=X.len()).flat_map(|pins| (0..pins).map(move |driver| (pins, driver)))
    {
        let order: Vec<_> =
            [driver].into_iter().chain((0..pins).filter(|&pin| pin != driver)).collect();
        let own = Net::new(order.iter().map(|&pin| (X[pin], Y[pin]))).unwrap();
        let own = own.with_epsilon(&"0.15".parse().unwrap());
        for (code, algorithm) in choices {
            let expected =
                fabo::route(&own, &Options::new().algorithm(algorithm).effort(Effort::High));
            let options =
                FaboOptions { algorithm: code, effort: FABO_EFFORT_HIGH, ..Default::default() };
            let mut tree = FaboTree::default();
            assert_eq!(
                unsafe { fabo_route(&net(pins, driver), &options, &mut tree) },
                FaboStatus::Ok
            );
            assert_eq!(
                (tree.count, tree.length),
                (expected.points().len(), expected.edge_length())
            );
            let nodes = unsafe { std::slice::from_raw_parts(tree.nodes, tree.count) };
            let branches = branches(&net(pins, driver), &options).unwrap();
            for (&pin, length) in order.iter().zip(expected.path_lengths()) {
                assert_eq!(
                    (nodes[pin].x, nodes[pin].y, path(nodes, pin)),
                    (X[pin], Y[pin], length)
                );
                assert_eq!((branches[pin].x, branches[pin].y), (X[pin], Y[pin]));
                assert!(path(&branches, pin) <= length);
            }
            unsafe { fabo_tree_free(&mut tree) };
            assert!(tree.nodes.is_null());
        }
    }
}

#[test]
fn a_budget_binds_the_pin_that_the_caller_means() {
    let loose = FaboNet { epsilon: f64::INFINITY, ..net(5, 2) };
    let paths = |net: &FaboNet| {
        let branches = branches(net, &FaboOptions::default()).unwrap();
        [0, 1, 3, 4].map(|pin| path(&branches, pin))
    };
    let distances = [900, 1300, 1400, 1700];
    assert_ne!(paths(&loose), distances);
    let budgets = [900, 1300, -7, 1400, 1700];
    assert_eq!(paths(&FaboNet { budgets: budgets.as_ptr(), ..loose }), distances);
}

#[test]
fn bad_calls_get_a_code_and_a_cause() {
    use FaboStatus::*;
    let (good, plain) = (net(3, 2), FaboOptions::default());
    let budgets = [FABO_BUDGET_FROM_EPSILON, -1, 0];
    let cases = [
        (net(0, 0), plain, BadNet, "at least one pin"),
        (net(usize::MAX, 0), plain, BadNet, "at most 1000000 pins"),
        (net(3, 3), plain, BadNet, "the driver is pin 3, but the net has 3 pins"),
        (net(3, usize::MAX), plain, BadNet, "but the net has 3 pins"),
        (FaboNet { y: null(), ..good }, plain, BadArgument, "y is null"),
        (FaboNet { epsilon: -0.1, ..good }, plain, BadBudget, "negative"),
        (FaboNet { epsilon: f64::NAN, ..good }, plain, BadBudget, "number"),
        (
            FaboNet { budgets: budgets.as_ptr(), ..good },
            plain,
            BadBudget,
            "budget -1 of pin 1 is below",
        ),
        (good, FaboOptions { version: 0, ..plain }, BadOption, "FABO_OPTIONS_VERSION"),
        (good, FaboOptions { algorithm: 99, ..plain }, BadOption, "algorithm 99"),
        (good, FaboOptions { effort: 9, ..plain }, BadOption, "effort 9"),
        (good, FaboOptions { rectilinear: 1, ..plain }, BadOption, "call fabo_route"),
    ];
    for (net, options, status, cause) in cases {
        let failure = branches(&net, &options).unwrap_err();
        assert!(failure.0 == status && failure.1.contains(cause), "{failure:?}");
    }

    let mut room = [FaboBranch::default(); 3];
    unsafe {
        assert_eq!(
            fabo_route_branches(&good, null(), room.as_mut_ptr(), 3, null_mut()),
            BadArgument
        );
        assert_eq!(fabo_route_branches(&good, null(), null_mut(), 4, null_mut()), BadArgument);
        assert_eq!(fabo_route(null(), null(), &mut FaboTree::default()), BadArgument);
        assert_eq!(fabo_route(&good, null(), null_mut()), BadArgument);
        assert_eq!(fabo_flute_length(3, good.x, good.y, null_mut()), BadArgument);
        fabo_tree_free(null_mut());
    }
    assert_eq!(room, [FaboBranch::default(); 3]);
}
