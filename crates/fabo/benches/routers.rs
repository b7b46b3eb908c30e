//! Each router and each refinement pass on random nets of one size.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use fabo::{Algorithm, Effort, Electrical, Net, Options, Router, Tree};
use fastrand::Rng;
use salt_rs::{Pass, Refiner, Rsa};

/// Enough that the branch predictor cannot learn them.
const NETS: u64 = 200;
const SIZES: [usize; 4] = [4, 8, 20, 60];

fn nets(pins: usize) -> Vec<Net> {
    let mut rng = Rng::with_seed(1);
    let mut coordinate = || rng.i32(0..1 << 17);
    let mut net = || Net::new((0..pins).map(|_| (coordinate(), coordinate()))).expect("few pins");
    (0..NETS).map(|_| net().with_epsilon(&Default::default())).collect()
}

fn routers(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("route");
    group.throughput(Throughput::Elements(NETS)).sample_size(20);
    let others =
        [Algorithm::Flute, Algorithm::Pd, Algorithm::Rsa, Algorithm::Salt, Algorithm::Fabo]
            .map(|algorithm| (algorithm.to_string(), Options::new().algorithm(algorithm), 0.0));
    let searches = [
        ("fabo-plus", Effort::Normal, 0.0),
        ("effort-low", Effort::Low, 0.0),
        ("effort-high", Effort::High, 0.0),
        ("delay", Effort::Normal, 1.0),
    ]
    .map(|(name, effort, weight)| (name.to_string(), Options::new().effort(effort), weight));
    for (name, options, delay_weight) in others.into_iter().chain(searches) {
        let (mut worker, mut tree) = (options.build(), Tree::default());
        for pins in SIZES {
            let mut nets = nets(pins);
            for net in nets.iter_mut().filter(|_| delay_weight > 0.0) {
                net.set_electrical(Electrical::typical(1000));
                net.set_delay_weight(delay_weight).expect("the net has electrical values");
            }
            group.bench_function(format!("{name}/{pins}"), |bencher| {
                bencher.iter(|| {
                    nets.iter().for_each(|net| worker.route_into(net, black_box(&mut tree)))
                });
            });
        }
    }
}

fn passes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("refine");
    group.throughput(Throughput::Elements(NETS));
    let (mut refiner, mut tree) = (Refiner::new(), Tree::default());
    for pins in SIZES {
        let cases: Vec<_> =
            nets(pins).into_iter().map(|net| (Rsa::new().route(&net), net)).collect();
        for pass in [Pass::CancelIntersections, Pass::FlipL, Pass::ShiftU, Pass::SubstituteEdges] {
            group.bench_function(format!("{pass:?}/{pins}"), |bencher| {
                bencher.iter(|| {
                    for (start, net) in &cases {
                        tree.clone_from(start);
                        refiner
                            .refine(net, black_box(&mut tree), &[pass])
                            .expect("the net's own tree");
                    }
                });
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    routers(&mut criterion);
    passes(&mut criterion);
    criterion.final_summary();
}
