//! Prints the time per pin on trees of several shapes and sizes: `cargo bench -p rsmt-rectilinear`.

use std::time::Instant;

use rsmt_geom::Tree;
use rsmt_rectilinear::Rectifier;

/// The place and the parent of pin `i` of `n`.
type Shape = fn(i32, i32) -> ((i32, i32), i32);

fn scatter(i: i32) -> i32 {
    let mixed = (i as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as i32
}

fn polar(radius: f64, turns: f64) -> (i32, i32) {
    let (sin, cos) = (turns * std::f64::consts::TAU).sin_cos();
    ((radius * cos) as i32, (radius * sin) as i32)
}

fn main() {
    let shapes: [(&str, i32, Shape); 6] = [
        ("rows", 200_000, |i, _| {
            ((i % 500 * 9, i / 500 * 9), if i % 500 == 0 { i - 500 } else { i - 1 })
        }),
        ("spiral", 200_000, |i, _| {
            (polar(f64::from(i).sqrt() * 1e4, f64::from(i).sqrt() / 2.0), i - 1)
        }),
        ("ring", 200_000, |i, n| (polar(1e8, f64::from(i) / f64::from(n)), i - 1)),
        ("star", 200_000, |i, _| ((scatter(2 * i), scatter(2 * i + 1)), 0)),
        ("arborescence", 200_000, |i, _| {
            let (level, place) = ((i + 1).ilog2(), i + 1 - (1 << (i + 1).ilog2()));
            let width = (1 << 24) >> level;
            ((place * width, (1 << 24) - (place + 1) * width), (i - 1) / 2)
        }),
        ("tangle", 20_000, |i, _| ((scatter(2 * i), scatter(2 * i + 1)), i - 1)),
    ];
    let mut rectifier = Rectifier::new();
    for (name, most, shape) in shapes {
        for n in [5, most / 100, most / 10, most] {
            let nodes = (0..n).map(|i| (shape(i, n).0, (i > 0).then(|| shape(i, n).1 as usize)));
            let original = Tree::from_nodes(n as usize, nodes).expect("parents come first");
            let (mut tree, runs, start) = (Tree::default(), most / n, Instant::now());
            for _ in 0..runs {
                tree.clone_from(&original);
                rectifier.rectify(&mut tree);
            }
            let nanoseconds = start.elapsed().as_nanos() / (runs * n) as u128;
            println!("{name:>12} {n:>7} pins {nanoseconds:>7} ns per pin");
        }
    }
}
