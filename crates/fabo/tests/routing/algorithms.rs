use fabo::{Algorithm, Effort, Net, Options, Router, Tree};
use proptest::prelude::*;

use crate::nets::{net, seeded, shapes};

fn options(algorithm: Algorithm) -> Options {
    Options::new().algorithm(algorithm).work_limit(200)
}

/// Routes `net`, and checks what is promised of every tree.
fn checked(net: &Net, options: &Options, keeps_budgets: bool) -> Tree {
    let tree = fabo::route(net, options);
    let rebuilt = Tree::from_nodes(tree.pin_count(), tree.nodes()).unwrap();
    let verdict = if keeps_budgets { rebuilt.check(net) } else { rebuilt.check_pins(net) };
    assert_eq!(verdict, Ok(()), "{options:?}");
    tree
}

fn cost(tree: &Tree) -> (i64, i64) {
    (tree.edge_length(), tree.path_lengths()[..tree.pin_count()].iter().sum())
}

fn check_all(net: &Net, effort: Effort) {
    let [flute, rsa, salt, fabo, plus, exact, pd] = <[_; 7]>::try_from(Algorithm::ALL)
        .unwrap()
        .map(|algorithm| checked(net, &options(algorithm), algorithm.keeps_budgets()));
    for tree in [&flute, &rsa, &salt, &fabo, &plus, &pd] {
        assert!(tree.points().len() < 2 * net.pins().len(), "a Steiner point is idle");
    }
    assert_eq!(flute.edge_length(), fabo::flute_length(net.pins()));
    for (path, pin) in rsa.path_lengths().into_iter().zip(net.pins()) {
        assert_eq!(path, net.driver().distance(*pin));
    }
    assert!(cost(&plus) <= cost(&salt));
    assert!(cost(&checked(net, &Options::new().effort(Effort::Low), true)) <= cost(&salt));
    assert!(exact.edge_length() <= plus.edge_length());
    if effort == Effort::High {
        let high = checked(net, &Options::new().effort(effort), true);
        assert!(cost(&high) <= cost(&plus) && high.edge_length() <= fabo.edge_length());
    }

    let drawn = checked(net, &options(Algorithm::Salt).rectilinear(true), true);
    assert!(drawn.edge_length() <= salt.edge_length());
}

#[test]
fn large_awkward_nets_need_little_stack() {
    let work = || shapes(700).iter().for_each(|net| check_all(net, Effort::Normal));
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn names_read_back() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
    }
    assert_eq!("FABO_plus".parse(), Ok(Algorithm::FaboPlus));
    assert!("sal".parse::<Algorithm>().unwrap_err().to_string().contains("rsa, salt, fabo"));
    assert_eq!("high".parse(), Ok(Effort::High));
    assert!("lowest".parse::<Effort>().is_err());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn small_nets_get_valid_trees(net in net(1..40)) {
        check_all(&net, Effort::High);
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn nets_of_many_windows_get_valid_trees(net in net(110..330)) {
        check_all(&net, Effort::High);
    }

    #[test]
    fn trees_depend_on_neither_threads_nor_earlier_nets(nets in prop::collection::vec(net(1..45), 30)) {
        for &algorithm in Algorithm::ALL {
            let options = options(algorithm);
            let alone: Vec<_> = nets.iter().map(|net| options.build().route(net)).collect();
            for threads in [1, 3] {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                prop_assert_eq!(&pool.install(|| fabo::route_batch(&nets, &options)), &alone);
            }
        }
    }
}
