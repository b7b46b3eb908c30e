//! Trees for nets that put a price on delay.

use std::collections::HashSet;

use fabo::{Algorithm, Effort, Electrical, Net, Options, Point, Tree};
use fastrand::Rng;
use proptest::prelude::*;

use crate::nets::{net, seeded, shapes};

const UNIT_RESISTANCE: f64 = 40.0;
const UNIT_CAPACITANCE: f64 = 1e-15;

/// `net` with random loads, and with a delay weight, sink weights or both.
fn priced(mut net: Net, random: &mut Rng) -> Net {
    let pins = net.pins().len();
    let driver = random.choice([0.0, 10.0, 100.0]).unwrap();
    net.set_electrical(Electrical::new(UNIT_RESISTANCE, UNIT_CAPACITANCE, driver).unwrap());
    net.set_loads(&Vec::from_iter((0..pins).map(|_| 8e-15 * random.f64()))).unwrap();
    let kind = random.u8(..3);
    if kind > 0 {
        net.set_delay_weight(random.choice([0.5, 1.0, 4.0]).unwrap()).unwrap();
    }
    for pin in (1..pins).filter(|_| kind < 2) {
        net.set_weight(pin, random.choice([0.0, 1.0, 8.0]).unwrap()).unwrap();
    }
    net
}

/// The objective, written out from its definition. Parents need not come first.
struct Objective<'a> {
    net: &'a Net,
    worst_price: f64,
}

impl<'a> Objective<'a> {
    fn new(net: &'a Net) -> Self {
        let flute = fabo::flute_length(net.pins()) as f64;
        let load = UNIT_CAPACITANCE * flute + net.loads().iter().sum::<f64>();
        let bound = |(pin, own): (&Point, &f64)| {
            let distance = net.driver().distance(*pin) as f64;
            UNIT_RESISTANCE * distance * (UNIT_CAPACITANCE * distance / 2.0 + own)
                + net.electrical().unwrap().driver_resistance() * load
        };
        let bound = 1e12 * net.pins().iter().zip(net.loads()).map(bound).fold(0.0, f64::max);
        let worst_price = if bound > 0.0 { net.delay_weight() * flute / bound } else { 0.0 };
        Self { net, worst_price }
    }

    fn cost(&self, points: &[Point], parents: &[usize]) -> f64 {
        let path = |node| {
            std::iter::successors(Some(node), |&n: &usize| Some(parents[n])).take_while(|&n| n != 0)
        };
        let edge = |node: usize| points[node].distance(points[parents[node]]) as f64;
        let own = |node| self.net.loads().get(node).unwrap_or(&0.0) + UNIT_CAPACITANCE * edge(node);
        let mut below = vec![0.0; points.len()];
        (1..points.len()).for_each(|node| path(node).for_each(|above| below[above] += own(node)));
        let driver = self.net.electrical().unwrap().driver_resistance()
            * (0..points.len()).map(own).sum::<f64>();
        let step = |node| {
            UNIT_RESISTANCE * edge(node) * (below[node] - UNIT_CAPACITANCE * edge(node) / 2.0)
        };
        let (mut cost, mut worst) = ((1..points.len()).map(edge).sum::<f64>(), 0.0_f64);
        for sink in 1..self.net.pins().len() {
            let delay = 1e12 * (driver + path(sink).map(step).sum::<f64>());
            cost += self.net.weights().get(sink).unwrap_or(&0.0) * delay;
            worst = worst.max(delay);
        }
        cost + self.worst_price * worst
    }

    fn of(&self, options: Options) -> f64 {
        self.of_tree(&fabo::route(self.net, &options))
    }

    fn of_tree(&self, tree: &Tree) -> f64 {
        tree.check(self.net).unwrap();
        self.cost(tree.points(), &Vec::from_iter(tree.parents().iter().map(|node| node.index())))
    }

    /// The least cost of any tree that adds the sinks from `sink` on, with forks on a `grid`.
    fn brute_force(&self, sink: usize, grid: &[Point], tree: &mut (Vec<Point>, Vec<usize>)) -> f64 {
        let pins = self.net.pins().len();
        if sink == pins {
            return self.cost(&tree.0, &tree.1);
        }
        let (fork, mut least) = (pins + sink - 2, f64::INFINITY);
        for node in (1..sink).chain(pins..fork) {
            let upper = tree.1[node];
            (tree.1[fork], tree.1[node], tree.1[sink]) = (upper, fork, fork);
            for &point in grid {
                tree.0[fork] = point;
                least = least.min(self.brute_force(sink + 1, grid, tree));
            }
            tree.1[node] = upper;
        }
        least
    }
}

#[test]
fn small_nets_cost_what_brute_force_finds() {
    let mut random = Rng::with_seed(1);
    let (mut gains, mut normal_misses) = (0, 0);
    for (pins, side, count) in [(3, 30, 60), (4, 6, 60), (5, 3, 30)] {
        let grid = Vec::from_iter((0..side * side).map(|at| Point::new(at / side, at % side)));
        for _ in 0..count {
            let net = priced(
                Net::new((0..pins).map(|_| grid[random.usize(..grid.len())])).unwrap(),
                &mut random,
            );
            let objective = Objective::new(&net);
            let mut tree = (net.pins().to_vec(), vec![0; 2 * pins - 2]);
            tree.0.resize(2 * pins - 2, net.driver());
            let least = objective.brute_force(2, &grid, &mut tree);
            let high = objective.of(Options::new().effort(Effort::High));
            assert!((0.999_999..1.002).contains(&(high / least)), "{high} for {least}: {net:?}");
            normal_misses += usize::from(objective.of(Options::new()) > 1.002 * least);
            gains += usize::from(
                objective.of(Options::new().algorithm(Algorithm::Salt)) > 1.002 * least,
            );
        }
    }
    assert!(gains >= 20 && normal_misses <= gains / 10, "{normal_misses} of {gains}");
}

fn check_efforts(net: &Net) -> [f64; 2] {
    let objective = Objective::new(net);
    let salt = objective.of(Options::new().algorithm(Algorithm::Salt));
    let [low, normal, high] = [Effort::Low, Effort::Normal, Effort::High]
        .map(|effort| objective.of(Options::new().effort(effort)));
    for (less, more) in [(low, salt), (normal, salt), (high, normal)] {
        assert!(less <= more * (1.0 + 1e-9), "{less} > {more}");
    }
    objective.of(Options::new().rectilinear(true));
    [normal, salt]
}

#[test]
fn large_nets_gain_too() {
    let mut random = Rng::with_seed(2);
    for net in shapes(140) {
        check_efforts(&priced(net, &mut random));
    }
    for _ in 0..3 {
        let net = Net::new((0..200).map(|_| (random.i32(0..300), random.i32(0..300)))).unwrap();
        let [normal, salt] = check_efforts(&priced(net, &mut random));
        assert!(normal < 0.8 * salt, "{normal} against {salt}");
    }
}

/// The cost with rectilinear wires, which must meet at nodes only.
fn drawn_cost(objective: &Objective) -> f64 {
    let options = Options::new().rectilinear(true);
    let tree = fabo::route(objective.net, &options);
    let mut units = HashSet::new();
    for (point, parent) in tree.points().iter().zip(tree.parents()) {
        let (mut at, end) = (*point, tree.points()[parent.index()]);
        assert!(at.x == end.x || at.y == end.y);
        while at != end {
            assert!(units.insert(at), "two wires leave {at:?}");
            at = Point::new(at.x + (end.x - at.x).signum(), at.y + (end.y - at.y).signum());
        }
    }
    objective.of(options)
}

#[test]
fn rectilinear_wires_keep_most_of_the_gain() {
    let mut random = Rng::with_seed(4);
    let mut gains = [0.0; 3];
    for case in 0..60 {
        // Sinks far from their driver are served best by several trunks, side by side.
        let sinks = (0..14).map(|_| (random.i32(1500..3000), random.i32(-300..300)));
        let net = Net::new([(0, 0)].into_iter().chain(sinks)).unwrap();
        let net = priced(net.with_epsilon(&["inf", "0.1"][case % 2].parse().unwrap()), &mut random);
        let objective = Objective::new(&net);
        let mut merged = fabo::route(&net, &Options::new());
        rsmt_rectilinear::Rectifier::new().rectify(&mut merged);
        let salt = objective.of(Options::new().algorithm(Algorithm::Salt));
        let costs =
            [objective.of(Options::new()), drawn_cost(&objective), objective.of_tree(&merged)];
        gains.iter_mut().zip(costs).for_each(|(gain, cost)| *gain += 1.0 - cost / salt);
    }
    let [free, drawn, merged] = gains;
    assert!(drawn > 0.7 * free && merged < 0.5 * drawn, "{gains:?}");
}

#[test]
fn extreme_values_give_valid_trees() {
    let mut random = Rng::with_seed(3);
    let mut value = || random.choice([0.0, 1e-300, 1e-15, 1.0, 1e50]).unwrap();
    for mut net in shapes(12).into_iter().cycle().take(400) {
        let pins = net.pins().len();
        net.set_electrical(Electrical::new(value(), value(), value()).unwrap());
        net.set_loads(&Vec::from_iter((0..pins).map(|_| value()))).unwrap();
        (1..pins).for_each(|pin| net.set_weight(pin, value()).unwrap());
        net.set_delay_weight(value()).unwrap();
        fabo::route(&net, &Options::new().rectilinear(value() > 0.5)).check(&net).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn budgets_hold_and_more_effort_costs_no_more(net in net(1..30), seed: u64) {
        check_efforts(&priced(net, &mut Rng::with_seed(seed)));
    }
}
