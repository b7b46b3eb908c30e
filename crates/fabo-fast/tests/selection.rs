//! Selection, training and model files, through the public interface.

use fabo_core::Fabo;
use fabo_fast::{FaboFast, Limit, LimitError, Model, ModelError};
use flute_rs::Flute;
use rsmt_geom::{Net, Router, Tree};
use salt_rs::Salt;

/// Nets of 1 to 16 random pins.
fn nets(count: usize, seed: u64) -> Vec<Net> {
    let mut generator = rsmt_engine::Random::new(seed);
    let mut random = || generator.below(1 << 14) as i32;
    let net = |number: usize| Net::new((0..=number % 16).map(|_| (random(), random())));
    (0..count).map(net).map(|net| net.unwrap().with_epsilon(&Default::default())).collect()
}

fn share(fraction: f64) -> FaboFast {
    FaboFast::new().limit(Limit::share(fraction).unwrap())
}

fn salt_trees(nets: &[Net]) -> Vec<Tree> {
    nets.iter().map(|net| Salt::new().route(net)).collect()
}

/// The sum over the nets of the share of SALT's length that was saved.
fn gain(nets: &[Net], fast: &FaboFast) -> f64 {
    let pairs = salt_trees(nets).into_iter().zip(fast.route_batch(nets, Fabo::new).trees);
    let lengths = pairs.map(|(salt, tree)| (salt.edge_length(), tree.edge_length()));
    lengths.map(|(salt, length)| (salt - length) as f64 / salt.max(1) as f64).sum()
}

#[test]
fn the_extreme_limits_give_salt_and_the_shorter_of_both() {
    let nets = nets(320, 1);
    let salt = salt_trees(&nets);
    assert_eq!(share(0.0).route_batch(&nets, Fabo::new).trees, salt);
    let no_time = FaboFast::new().limit(Limit::time(1.0).unwrap());
    assert_eq!(no_time.route_batch(&nets, Fabo::new).trees, salt);

    let all = share(1.0).route_batch(&nets, Fabo::new);
    for ((net, salt), tree) in nets.iter().zip(&salt).zip(&all.trees) {
        tree.check(net).unwrap();
        let fabo = Fabo::new().route(net).edge_length();
        assert_eq!(tree.edge_length(), salt.edge_length().min(fabo));
    }
    let changed = salt.iter().zip(&all.trees).filter(|(salt, tree)| salt != tree).count();
    assert_eq!((all.usage.nets, all.usage.improved), (320, changed));
    assert!(FaboFast::new().route_batch(&[], Fabo::new).trees.is_empty());
}

#[test]
fn a_share_selects_the_same_nets_at_any_thread_count() {
    let nets = nets(800, 2);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| share(0.07).route_batch(&nets, Fabo::new))
    });
    assert_eq!((one.selected.len(), one.usage.selected), (56, 56));
    assert_eq!((one.selected, one.trees), (three.selected, three.trees));
}

#[test]
fn a_router_that_ignores_budgets_cannot_break_them() {
    let nets = nets(200, 3);
    let outcome = share(1.0).route_batch(&nets, Flute::new);
    assert!(
        outcome.selected.iter().any(|&k| Flute::new().route(&nets[k]).check(&nets[k]).is_err())
    );
    nets.iter().zip(&outcome.trees).for_each(|(net, tree)| tree.check(net).unwrap());
}

#[test]
fn the_built_in_model_finds_the_gain_under_any_budgets() {
    let mut nets = nets(1000, 4);
    let check = |nets: &[Net]| assert!(gain(nets, &share(0.1)) > 0.4 * gain(nets, &share(1.0)));
    for epsilon in ["0.02", "0.9"] {
        nets.iter_mut().for_each(|net| net.set_epsilon(&epsilon.parse().unwrap()));
        check(&nets);
    }
    for net in &mut nets {
        net.set_epsilon(&"inf".parse().unwrap());
        for pin in (1..net.pins().len()).step_by(3) {
            net.set_budget(pin, net.driver().distance(net.pins()[pin]) * 11 / 10).unwrap();
        }
    }
    check(&nets);
}

#[cfg(feature = "train")]
#[test]
fn a_trained_model_ranks_other_nets_and_survives_its_file() {
    use fabo_fast::{TrainError, TrainingSet};

    let mut set = TrainingSet::new();
    assert_eq!(set.add(&nets(3, 5), Fabo::new), [0.0; 3]);
    assert_eq!(set.train(), Err(TrainError::NoGain));
    set.add(&nets(3000, 6), Fabo::new);
    let model = set.train().unwrap();
    assert_eq!(Model::from_json(model.to_json().as_bytes()).as_ref(), Ok(&model));
    let others = nets(1000, 7);
    assert!(gain(&others, &share(0.1).model(model)) > 0.4 * gain(&others, &share(1.0)));
}

#[test]
fn a_damaged_model_is_refused_with_its_cause() {
    let json = Model::default().to_json();
    let error = |json: &str| Model::from_json(json.as_bytes()).unwrap_err();
    let edited = |from, to| error(&json.replacen(from, to, 1));
    assert_eq!([error(""), error("Net 0 a 2"), error("{}")], [const { ModelError::NotAModel }; 3]);
    assert_eq!(edited("\"version\": 1", "\"version\": 2"), ModelError::Version(2));
    for (damaged, cause) in [
        (error(&json[..json.len() - 4]), "EOF while parsing"),
        (edited("\"pins\"", "\"nails\""), "other features"),
        (edited("\"leaves\":[", "\"leaves\":[0,"), "line 8"),
        (edited("\"base\": -", "\"base\": "), "checksum"),
    ] {
        assert!(damaged.to_string().contains(cause), "{damaged}");
    }
    let mut value: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(Model::from_json(format!("{value:#}").as_bytes()), Ok(Model::default()));
    value["trees"][5]["features"][0] = 22.into();
    assert!(error(&value.to_string()).to_string().contains("tree 5"));
}

#[test]
fn limits_out_of_range_are_refused() {
    for number in [0.99, f64::NAN, f64::INFINITY] {
        assert_eq!(Limit::time(number), Err(LimitError::Time));
    }
    for number in [-0.1, 1.1, f64::NAN] {
        assert_eq!(Limit::share(number), Err(LimitError::Share));
    }
}
