//! What the default promises on large nets, on every shape that can be generated.

use clap::ValueEnum;
use fabo::{Algorithm, Effort, Net, Options, Router};
use fabo_study::generate::{Shape, nets};

fn net(shape: Shape, pins: u32, epsilon: &str) -> Net {
    let record = nets(3, Some(pins), shape).next().unwrap().unwrap();
    record.net.with_epsilon(&epsilon.parse().unwrap())
}

fn length(net: &Net, options: Options) -> f64 {
    let tree = options.build().route(net);
    tree.check(net).unwrap();
    tree.edge_length() as f64
}

#[test]
fn the_default_beats_every_baseline_and_comes_near_high_effort() {
    let mut gaps = Vec::new();
    for &shape in Shape::value_variants() {
        for (pins, epsilon) in [(260, "0"), (100, "0.1125"), (180, "0.57"), (130, "inf")] {
            let net = net(shape, pins, epsilon);
            let [low, normal, high] = [Effort::Low, Effort::Normal, Effort::High]
                .map(|effort| length(&net, Options::new().effort(effort)));
            let [rsa, salt, fabo] = [Algorithm::Rsa, Algorithm::Salt, Algorithm::Fabo]
                .map(|algorithm| length(&net, Options::new().algorithm(algorithm)));
            assert!(high <= normal && normal <= rsa.min(salt).min(fabo) && low <= salt);
            gaps.push(normal / high - 1.0);
        }
    }
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    assert!(mean < 0.005, "{gaps:?}");
}

#[test]
fn the_default_finds_trunks_that_windows_miss() {
    let net = net(Shape::Clustered, 2000, "0.1125");
    let windowed = [Algorithm::Salt, Algorithm::Fabo].map(|algorithm| {
        let mut tree = Options::new().algorithm(algorithm).build().route(&net);
        fabo::improve(&net, &mut tree, Effort::Normal).unwrap();
        tree.edge_length() as f64
    });
    assert!(length(&net, Options::new()) < windowed[0].min(windowed[1]));
}

#[test]
fn a_large_net_leaves_no_trace_in_the_router() {
    let mut router = Options::new().build();
    for (shape, pins) in [(Shape::Ring, 300), (Shape::Spiral, 120), (Shape::Uniform, 200)] {
        let net = net(shape, pins, "0.1125");
        assert_eq!(router.route(&net), Options::new().build().route(&net));
    }
}
