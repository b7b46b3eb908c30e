//! The predictor's 22 features, which cost time in proportion to the pin count.
//!
//! All but the pin count are ratios of lengths, so neither units nor position matter. They see
//! budgets and never ε, and their delay needs no electrical parameters. Below, S is the length of
//! SALT's tree and F that of FLUTE's.

mod repair;

use rsmt_engine::Draft;
use rsmt_geom::{Electrical, Length, Net, Rect, Tree};

use self::repair::{Estimator, shortcuts};

pub(crate) const COUNT: usize = 22;

pub(crate) type Features = [f32; COUNT];

/// A model file lists these, so that it is never read with other features.
pub(crate) const NAMES: [&str; COUNT] = [
    "pins",
    // The bounding box.
    "aspect",
    "driver_offset",
    // FLUTE's tree. The worst sink is the one with the greatest excess of path over budget.
    "flute_length",
    "flute_mean_stretch",
    "worst_excess",
    "worst_tolerance",
    "worst_room",
    // What SALT paid to remove the excess. FABO gains where that was more than it need be.
    "repair",
    "repair_per_excess",
    "repair_beyond_excess",
    "repair_per_slide",
    "repair_beyond_slide",
    // SALT's tree.
    "salt_max_stretch",
    "salt_mean_slack",
    "salt_worst_slack",
    "salt_mean_path",
    "salt_longest_edge",
    "salt_delay",
    // The wire that one of its longest edges could save if budgets gave way.
    "shortcut",
    "shortcut_less_half_excess",
    "shortcut_less_excess",
];

#[derive(Debug, Default)]
pub(crate) struct Extractor {
    flute: Draft,
    salt: Draft,
    estimator: Estimator,
    delays: Vec<f64>,
}

fn ratio(value: Length, reference: Length) -> f32 {
    if reference == 0 { 0.0 } else { value as f32 / reference as f32 }
}

/// Sums and extremes over a net's sinks. Sums are floats, since they could overflow a `Length`.
#[derive(Default)]
struct Sinks {
    distance_sum: f32,
    max_distance: Length,
    flute_path_sum: f32,
    salt_path_sum: f32,
    salt_max_stretch: f32,
    slack_sum: f32,
    worst: Worst,
}

/// The sink that FLUTE's tree takes farthest over its budget, or zeros if there is none.
#[derive(Default)]
struct Worst {
    excess: Length,
    distance: Length,
    /// Its budget less its distance.
    room: Length,
    /// Its budget less its path in SALT's tree.
    slack: Length,
}

impl Extractor {
    pub fn features(&mut self, net: &Net, flute: &Tree, salt: &Tree) -> Features {
        self.flute.load(net, flute);
        self.salt.load(net, salt);
        let (f, s) = (self.flute.length, self.salt.length);
        let sinks = self.sinks(net, s);
        let worst = &sinks.worst;
        let per_sink = |sum: f32| sum / (net.pins().len() - 1).max(1) as f32 / s.max(1) as f32;
        let around = Rect::around(net.pins().iter().copied()).unwrap_or_default();
        let (width, height, driver) = (around.width(), around.height(), net.driver());
        let offset = |low: i32, high: i32, at: i32| {
            Length::from(at.abs_diff(low).abs_diff(at.abs_diff(high)))
        };
        let offset = offset(around.low.x, around.high.x, driver.x)
            + offset(around.low.y, around.high.y, driver.y);
        let (total_excess, slide) = self.estimator.estimate(&self.flute);
        let (longest_edge, shortcuts) = shortcuts(&self.salt);
        [
            net.pins().len() as f32,
            ratio(width.min(height), width.max(height)),
            ratio(offset, width + height),
            ratio(f, width + height),
            sinks.flute_path_sum / sinks.distance_sum.max(1.0),
            ratio(worst.excess, s),
            ratio(worst.room, worst.distance),
            ratio(worst.room, worst.excess),
            ratio(s - f, s),
            ratio(s - f, worst.excess),
            ratio(s - f - total_excess / 2, s),
            ratio(s - f, slide),
            ratio(s - f - slide, s),
            sinks.salt_max_stretch,
            per_sink(sinks.slack_sum),
            ratio(worst.slack, s),
            per_sink(sinks.salt_path_sum),
            ratio(longest_edge, s),
            self.delay(sinks.max_distance),
            ratio(shortcuts[0], s),
            ratio(shortcuts[1], s),
            ratio(shortcuts[2], s),
        ]
    }

    /// A slack counts as at most `length`, which also tames that of a sink without a budget.
    fn sinks(&self, net: &Net, length: Length) -> Sinks {
        let mut all = Sinks::default();
        for (pin, (&point, &budget)) in net.pins().iter().zip(net.budgets()).enumerate().skip(1) {
            let distance = net.driver().distance(point);
            let (flute, salt) = (self.flute.nodes[pin].depth, self.salt.nodes[pin].depth);
            let (excess, slack) = (flute - budget, (budget - salt).min(length));
            all.distance_sum += distance as f32;
            all.max_distance = all.max_distance.max(distance);
            all.flute_path_sum += flute as f32;
            all.salt_path_sum += salt as f32;
            all.salt_max_stretch = all.salt_max_stretch.max(ratio(salt, distance));
            all.slack_sum += slack as f32;
            if excess > all.worst.excess {
                all.worst = Worst { excess, distance, room: budget - distance, slack };
            }
        }
        all
    }

    /// The greatest Elmore delay of SALT's bare wires, over that of a straight wire to the farthest
    /// sink. The wire's resistance and capacitance cancel out.
    fn delay(&mut self, farthest: Length) -> f32 {
        let wire = Electrical::new(1.0, 1.0, 0.0).expect("the values are in range");
        self.delays.clear();
        self.delays.resize(self.salt.nodes.len(), 0.0);
        wire.elmore(self.salt.edges(), &mut self.delays);
        let worst = self.delays.iter().copied().fold(0.0, f64::max);
        (worst / wire.wire_delay(farthest.max(1), 0.0)) as f32
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rsmt_geom::{Point, Router};

    use super::*;

    #[test]
    fn the_features_of_a_small_net_are_as_worked_out() {
        let pins = [(0, 0), (100, 0), (100, 40), (60, 40)];
        let net = Net::new(pins).unwrap().with_epsilon(&"0.1".parse().unwrap());
        let tree = |last| Tree::from_nodes(4, pins.into_iter().zip([None, Some(0), Some(1), last]));
        let (light, shallow) = (tree(Some(2)).unwrap(), tree(Some(0)).unwrap());
        // F is 180 and S 240. The last sink has a budget of 110, and paths of 180 and 100.
        let expected = [
            [4.0, 0.4, 1.0].as_slice(),
            &[180.0 / 140.0, 420.0 / 340.0, 70.0 / 240.0, 0.1, 10.0 / 70.0],
            &[0.25, 60.0 / 70.0, 25.0 / 240.0, 60.0 / 35.0, 25.0 / 240.0],
            &[1.0, 34.0 / 720.0, 10.0 / 240.0, 340.0 / 720.0, 100.0 / 240.0, 1.0],
            &[0.25; 3],
        ];
        let found = Extractor::default().features(&net, &light, &shallow);
        for ((name, found), expected) in NAMES.iter().zip(found).zip(expected.concat()) {
            assert!((found - expected).abs() < 1e-6, "{name} is {found}, not {expected}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn units_and_position_do_not_matter(
            pins in prop::collection::vec((0..40, 0..40), 1..25),
            factor in 1..1_000_000,
        ) {
            // Multiples of 8 leave nothing for budgets and halves to round.
            let place = |p: Point, k: i32| Point::new(p.x * 8 * k - k, p.y * 8 * k + 3 * k);
            let bare = Net::new(pins).unwrap().with_epsilon(&"0.25".parse().unwrap());
            let trees = [flute_rs::Flute::new().route(&bare), salt_rs::Salt::new().route(&bare)];
            let [small, large] = [1, factor].map(|k| {
                let net = Net::new(bare.pins().iter().map(|&pin| place(pin, k))).unwrap();
                let [flute, salt] = trees.each_ref().map(|tree| {
                    let nodes = tree.nodes().map(|(point, parent)| (place(point, k), parent));
                    Tree::from_nodes(tree.pin_count(), nodes).unwrap()
                });
                Extractor::default().features(&net.with_epsilon(&"0.25".parse().unwrap()), &flute, &salt)
            });
            for ((name, small), large) in NAMES.iter().zip(small).zip(large) {
                prop_assert!((small - large).abs() <= 1e-4 * small.abs(), "{name}: {small}, {large}");
            }
        }
    }
}
