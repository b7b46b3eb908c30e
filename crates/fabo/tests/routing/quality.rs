//! How short the trees are in sum, which no property of a single net shows.

use fabo::{Algorithm, Effort, Net, Options};

fn total_length(nets: &[Net], options: Options) -> f64 {
    let trees = fabo::route_batch(nets, &options);
    trees.iter().map(|tree| tree.edge_length() as f64).sum()
}

#[test]
fn the_search_closes_most_of_the_gap_from_fabo_to_the_optimum() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut coordinate = || random.i32(0..10_000);
    let mut nets =
        [(); 200].map(|()| Net::new([(); 15].map(|()| (coordinate(), coordinate()))).unwrap());
    for epsilon in ["0", "0.1125", "0.5"] {
        nets.iter_mut().for_each(|net| net.set_epsilon(&epsilon.parse().unwrap()));
        let [salt, fabo, plus, optimum] =
            [Algorithm::Salt, Algorithm::Fabo, Algorithm::FaboPlus, Algorithm::Exact]
                .map(|algorithm| total_length(&nets, Options::new().algorithm(algorithm)));
        let closed = (fabo - plus) / (fabo - optimum);
        assert!(fabo < salt && (0.5..=1.0).contains(&closed), "ε = {epsilon}: {closed}");
        let low = total_length(&nets, Options::new().effort(Effort::Low));
        let closed = (salt - low) / (salt - optimum);
        assert!(plus < low && closed > 0.5, "ε = {epsilon}, low effort: {closed}");
    }
}
