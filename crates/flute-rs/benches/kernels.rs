//! Times each method on uniform nets: `cargo bench -p flute-rs`.

use criterion::{BenchmarkId, Criterion, Throughput};
use fastrand::Rng;
use flute_rs::Flute;
use rsmt_geom::{Net, Router, Tree};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let methods: [(&str, &[usize]); 4] = [
        ("table", &[5, 9]),
        ("breaking", &[10, 14]),
        ("dense", &[20, 33, 90]),
        ("spanning", &[100, 20_000, 200_000]),
    ];
    for (method, sizes) in methods {
        let mut group = criterion.benchmark_group(method);
        for &pins in sizes {
            // Enough different nets that neither the caches nor the branch predictor learn them.
            let mut rng = Rng::with_seed(1);
            let mut net =
                || Net::new((0..pins).map(|_| (rng.i32(0..1 << 20), rng.i32(0..1 << 20))));
            let nets: Vec<_> = (0..200_000 / pins).map(|_| net().unwrap()).collect();
            let (mut flute, mut tree, mut nets) =
                (Flute::new(), Tree::default(), nets.iter().cycle());
            group.throughput(Throughput::Elements(pins as u64));
            group.bench_function(BenchmarkId::new("length", pins), |bencher| {
                bencher.iter(|| flute.length(nets.next().unwrap().pins()));
            });
            group.bench_function(BenchmarkId::new("tree", pins), |bencher| {
                bencher.iter(|| flute.route_into(nets.next().unwrap(), &mut tree));
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
