//! The lookup tables against an exact solver.

mod common;

use common::{checked_length, optimum};
use fastrand::Rng;
use flute_rs::Flute;
use rsmt_geom::Point;

/// Ways to draw a gap: evenly, with many ties, with many zeros, over many orders of magnitude,
/// and so wide that sums leave 32 bits.
const GAPS: [fn(&mut Rng) -> u32; 5] = [
    |rng| rng.u32(1..1000),
    |rng| rng.u32(1..3),
    |rng| rng.u32(0..2) * rng.u32(1..100),
    |rng| 1 << rng.u32(0..20),
    |rng| rng.u32(0..u32::MAX / 9),
];

fn check(flute: &mut Flute, rng: &mut Rng, rows: &[usize], gap: fn(&mut Rng) -> u32) {
    let [xs, ys] = [(); 2].map(|()| {
        let lines = std::iter::successors(Some(i32::MIN), |at| at.checked_add_unsigned(gap(rng)));
        lines.take(rows.len()).collect::<Vec<_>>()
    });
    let mut pins: Vec<_> = xs.iter().zip(rows).map(|(&x, &row)| Point::new(x, ys[row])).collect();
    rng.shuffle(&mut pins);
    assert_eq!(checked_length(flute, &pins), optimum(&pins), "{pins:?}");
}

#[test]
fn every_permutation_to_seven_pins_is_optimal() {
    let (mut flute, mut rng) = (Flute::new(), Rng::with_seed(1));
    for pins in 1..=7 {
        for mut number in 0..(1..=pins).product() {
            let mut rows = Vec::new();
            for row in 0..pins {
                rows.insert(number % (row + 1), row);
                number /= row + 1;
            }
            for gap in GAPS {
                check(&mut flute, &mut rng, &rows, gap);
            }
        }
    }
}

#[test]
fn samples_of_eight_and_nine_pins_are_optimal() {
    let (mut flute, mut rng) = (Flute::new(), Rng::with_seed(2));
    for pins in [8, 9] {
        let mut rows: Vec<_> = (0..pins).collect();
        for gap in GAPS.into_iter().cycle().take(2000) {
            rng.shuffle(&mut rows);
            check(&mut flute, &mut rng, &rows, gap);
        }
    }
}
