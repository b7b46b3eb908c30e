//! Nets and trees to test with.

use std::ops::Range;

use fabo::{Net, Tree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// From crowded grids to the ends of the range, with one ε and some budgets of a sink's own.
pub fn net(pins: Range<usize>) -> impl Strategy<Value = Net> {
    let within = |range: Range<i32>| (range.clone(), range).boxed();
    let extreme = || select(vec![i32::MIN, i32::MIN + 1, -1, 0, 7, i32::MAX - 1, i32::MAX]);
    let places = select(vec![
        within(0..4),
        within(-15..15),
        within(0..100_000),
        within(i32::MAX - 1000..i32::MAX),
        within(i32::MIN..i32::MAX),
        (0..1000, 0..2).boxed(),
        (extreme(), extreme()).boxed(),
        prop_oneof![4 => within(0..50), 1 => within(i32::MIN..i32::MAX)].boxed(),
    ]);
    let pins = places.prop_flat_map(move |place| prop::collection::vec(place, pins.clone()));
    let epsilon = select(vec!["0", "0.01", "0.1125", "0.5", "3", "inf"]);
    let own =
        prop::collection::vec((any::<Index>(), select(vec![0, 1, 2, 5, 1000, 1 << 40])), 0..4);
    (pins, epsilon, own).prop_map(|(pins, epsilon, own)| {
        let mut net = Net::new(pins).unwrap().with_epsilon(&epsilon.parse().unwrap());
        for (pin, slack) in own {
            let pin = pin.index(net.pins().len());
            net.set_budget(pin, net.driver().distance(net.pins()[pin]) + slack).unwrap();
        }
        net
    })
}

/// Any tree at all, with stray Steiner points, and a net whose budgets it keeps, some only just.
pub fn net_and_tree(pins: Range<usize>) -> impl Strategy<Value = (Net, Tree)> {
    let choices = net(pins).prop_flat_map(|net| {
        let choices = prop::collection::vec(any::<[Index; 3]>(), net.pins().len());
        (Just(net), choices)
    });
    choices.prop_map(|(mut net, choices)| {
        let (pins, count) = (net.pins(), net.pins().len());
        // Node `count + i` is a Steiner point under pin i. Pin i hangs from an earlier node of either kind.
        let parent = |pin: usize| {
            (pin > 0).then(|| choices[pin][0].index(2 * pin)).map(|n| n / 2 + n % 2 * count)
        };
        let steiner = (0..count)
            .map(|i| ((choices[i][1].get(pins).x, choices[i][2].get(pins).y).into(), Some(i)));
        let tree =
            Tree::from_nodes(count, (0..count).map(|pin| (pins[pin], parent(pin))).chain(steiner))
                .unwrap();
        for (pin, path) in tree.path_lengths().into_iter().enumerate().take(count) {
            net.set_budget(pin, path.max(net.budgets()[pin])).unwrap();
        }
        (net, tree)
    })
}

/// Large nets of the shapes that give deep trees, wide stars, or ties everywhere.
pub fn shapes(pins: i32) -> Vec<Net> {
    let shape = |place: &dyn Fn(i32) -> (i32, i32)| {
        Net::new((0..pins).map(place)).unwrap().with_epsilon(&Default::default())
    };
    let turn = |i: i32, x: i32, y: i32| [(x, y), (-y, x), (-x, -y), (y, -x)][i as usize % 4];
    vec![
        // Row.
        shape(&|i| (10 * i, 0)),
        // Staircase.
        shape(&|i| (3 * i, 5 * i)),
        // One point.
        shape(&|_| (7, 7)),
        // Grid.
        shape(&|i| (i % 37 * 100, i / 37 * 100)),
        // Spiral.
        shape(&|i| turn(i, 20 * i, 7 * i)),
        // Diamond.
        shape(&|i| if i == 0 { (0, 0) } else { turn(i, 10 * i, 10 * (pins - i)) }),
        // Scatter.
        shape(&|i| (i.wrapping_mul(1_640_531_527), (i * i).wrapping_mul(740_729_449))),
    ]
}
