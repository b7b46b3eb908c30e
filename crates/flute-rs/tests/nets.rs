//! What holds for nets of any size and shape.

mod common;

use std::collections::BTreeSet;

use common::{checked_length, optimum};
use fastrand::Rng;
use flute_rs::Flute;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Length, Net, Point, Router};

fn spanning_length(pins: &[Point]) -> Length {
    let mut open: Vec<_> = pins.iter().map(|&pin| (pin.distance(pins[0]), pin)).collect();
    let mut total = 0;
    while let Some(nearest) = (0..open.len()).min_by_key(|&i| open[i]) {
        let (gap, joined) = open.swap_remove(nearest);
        total += gap;
        open.iter_mut().for_each(|(gap, pin)| *gap = (*gap).min(pin.distance(joined)));
    }
    total
}

fn uniform(rng: &mut Rng, pins: usize) -> Vec<Point> {
    (0..pins).map(|_| Point::new(rng.i32(0..100_000), rng.i32(0..100_000))).collect()
}

fn any_pins() -> impl Strategy<Value = Vec<Point>> {
    let pins = |coordinate: BoxedStrategy<i32>| {
        let point = (coordinate.clone(), coordinate).prop_map(Point::from);
        prop_oneof![
            prop::collection::vec(point.clone(), 1..45),
            prop::collection::vec(point, 1..150)
        ]
    };
    let extreme = prop::sample::select(vec![i32::MIN, i32::MIN + 1, -1, 0, i32::MAX - 1, i32::MAX]);
    // Pins along a diagonal fall into opposite quadrants again and again.
    let band =
        (prop::collection::vec((0..30, 0..30), 1..60), -1..2).prop_map(|(offsets, slope)| {
            offsets
                .iter()
                .zip(0..)
                .map(|((x, y), i)| Point::new(9 * i + x, 9 * i * slope + y))
                .collect()
        });
    prop_oneof![
        pins((0..3).boxed()),
        pins((0..12).boxed()),
        pins((-9999..9999).boxed()),
        // These lie either side of the widest net that fits 32-bit vectors.
        pins((0..2_200_000).boxed()),
        pins(any::<i32>().boxed()),
        pins(extreme.boxed()),
        band,
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_net_gets_a_short_tree(pins in any_pins(), accuracy in 0..12_u32) {
        let length = checked_length(&mut Flute::with_accuracy(accuracy), &pins);
        let spanning = spanning_length(&pins);
        prop_assert_eq!(flute_rs::internal::spanning_length(&pins), spanning);
        // Hwang's bound: no Steiner tree saves more than a third.
        prop_assert!(3 * length >= 2 * spanning);
        // Only net breaking may lose to the spanning tree.
        let places = BTreeSet::from_iter(&pins).len();
        prop_assert!(length <= spanning || (10..=22).contains(&places));
    }

    #[test]
    fn a_tree_does_not_depend_on_earlier_nets(earlier in any_pins(), pins in any_pins()) {
        let (mut used, net) = (Flute::new(), Net::new(pins).unwrap());
        let mut tree = used.route(&Net::new(earlier).unwrap());
        used.route_into(&net, &mut tree);
        prop_assert_eq!(tree, Flute::new().route(&net));
    }

    #[test]
    fn length_ignores_order_repeats_and_position(pins in any_pins()) {
        let mut flute = Flute::new();
        let low = pins.iter().fold(pins[0], |a, b| Point::new(a.x.min(b.x), a.y.min(b.y)));
        let shift = |v: i32, low: i32| v.wrapping_sub(low).wrapping_add(i32::MIN);
        let moved = pins.iter().rev().chain(&pins).map(|p| Point::new(shift(p.x, low.x), shift(p.y, low.y)));
        prop_assert_eq!(flute.length(&moved.collect::<Vec<_>>()), flute.length(&pins));
    }
}

#[test]
fn no_pins_have_no_length() {
    assert_eq!(Flute::new().length(&[]), 0);
}

#[test]
fn nets_just_above_the_table_are_near_the_optimum() {
    let (mut flute, mut rng) = (Flute::new(), Rng::with_seed(3));
    let (mut ours, mut best) = (0, 0);
    for pins in (10..=12).cycle().take(60) {
        let pins = uniform(&mut rng, pins);
        let (length, least) = (checked_length(&mut flute, &pins), optimum(&pins));
        assert!(length >= least);
        (ours, best) = (ours + length, best + least);
    }
    assert!(1000 * ours < 1003 * best, "{ours} against {best}");
}

#[test]
fn triples_come_near_a_thorough_search_of_cuts() {
    let mut rng = Rng::with_seed(6);
    let nets: Vec<_> = (15..=24).cycle().take(100).map(|pins| uniform(&mut rng, pins)).collect();
    let [triples, cuts] = [3, 18].map(|accuracy| {
        let mut flute = Flute::with_accuracy(accuracy);
        nets.iter().map(|net| checked_length(&mut flute, net)).sum::<Length>()
    });
    assert!(1000 * triples < 1006 * cuts, "{triples} against {cuts}");
}

#[test]
fn higher_accuracy_gives_shorter_trees() {
    let mut rng = Rng::with_seed(4);
    for pins in [15, 24, 33, 50, 200] {
        let nets: Vec<_> = (0..4000 / pins).map(|_| uniform(&mut rng, pins)).collect();
        let totals = [1, 3, 9].map(|accuracy| {
            let mut flute = Flute::with_accuracy(accuracy);
            nets.iter().map(|net| flute.length(net)).sum::<Length>()
        });
        assert!(totals[0] > totals[1] && totals[1] > totals[2], "{pins} pins: {totals:?}");
    }
}

/// The optimum of uniform nets is about 11.7% below the spanning tree.
#[test]
fn a_large_net_saves_a_ninth_of_the_spanning_tree() {
    let pins = uniform(&mut Rng::with_seed(5), 4000);
    assert!(9 * checked_length(&mut Flute::new(), &pins) < 8 * spanning_length(&pins));
}

#[test]
fn regular_shapes_get_their_known_length_on_a_small_stack() {
    const PINS: i32 = 22_500;
    type Shape = fn(i32) -> (i32, i32);
    let shapes: [(Shape, i32); 5] = [
        (|_| (7, 7), 0),
        (|i| (3 * i, 0), 3 * (PINS - 1)),
        (|i| (i, -i), 2 * (PINS - 1)),
        (|i| (i % 150, i / 150), PINS - 1),
        (|i| [(i, 0), (0, i), (-i, 0), (0, -i)][i as usize % 4], 4 * PINS - 10),
    ];
    let check = move || {
        for (shape, expected) in shapes {
            let pins: Vec<Point> = (0..PINS).map(|i| shape(i).into()).collect();
            assert_eq!(checked_length(&mut Flute::new(), &pins), expected.into());
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
