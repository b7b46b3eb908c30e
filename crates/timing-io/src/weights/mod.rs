//! From a timer's slacks to the sinks' weights.

mod criticality;
mod netlist;

use std::ops::Range;

use fabo_text::internal::quote;
use petgraph::graph::NodeIndex;
use rsmt_geom::{Electrical, Net, NetError};

pub use self::netlist::Netlist;
use crate::names::first_few;
use crate::{Slacks, TimeUnit};

/// At this many database units a picosecond, wire no longer counts. More could overflow.
const HEAVIEST: f64 = 1e30;

/// A gate's slew grows about twice as fast as its delay, and slows the next gate by a third of it.
const USUAL_SLEW_COST: f64 = 0.6;

/// A slew costs this many times what it costs the next gate by the tables: a part of it passes on to
/// later gates, and timers make it a fifth larger on a resistive wire.
const SLEW_REACH: f64 = 1.7;

/// For each sink of a [`Netlist`], the database units of wire that a picosecond of its delay is worth.
#[derive(Clone, Debug)]
pub struct Weights {
    /// For each net, the price of the slew that comes with each picosecond of its driver's delay,
    /// and then those of its sinks' delays. A net with no critical sink has none.
    nets: Vec<Vec<f64>>,
    warnings: Vec<String>,
}

/// Why slacks give no [`Weights`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeighError {
    /// The worth of timing is negative, or no finite number.
    #[error("the slack weight must be a number of at least 0")]
    Worth,
    /// Not one name in a file of slacks is that of a pin.
    #[error("{file}: none of its names is a pin of the nets: {hint}")]
    #[non_exhaustive]
    NoMatch {
        /// The file.
        file: String,
        /// What the names on either side look like.
        hint: String,
    },
}

impl Netlist {
    /// The weights that minimize the wire plus the total negative slack, where speeding every
    /// failing endpoint up by 1% of the median net's delay is `worth` percent of all wire.
    ///
    /// `rounds` has the slacks after each round of routing so far. Those that came with the nets
    /// count as one more. Each has an equal say, so a path that one round has mended keeps some of
    /// its weight in the next, and does not fail again.
    pub fn weigh(&self, rounds: &[Slacks], worth: f64) -> Result<Weights, WeighError> {
        if !(0.0..f64::INFINITY).contains(&worth) {
            return Err(WeighError::Worth);
        }
        let mut warnings = Vec::new();
        let scale = self.unit.picoseconds();
        let own = self.own_slacks.iter().map(|&(node, slack)| (node, slack * scale));
        let own = self.has_slacks().then(|| Ok(self.by_pin(own)));
        let named = rounds.iter().map(|round| self.matched(round, &mut warnings));
        let rounds = own.into_iter().chain(named).collect::<Result<_, _>>()?;
        let stage = self.typical_delay();
        let rounds = self.criticalities(rounds, stage);
        let failures = rounds.iter().map(|round| round.failures).fold(0.0, f64::max);
        let mut nets = vec![Vec::new(); self.ends.len()];
        if failures > 0.0 {
            let price =
                (worth * self.wire / (stage * failures * rounds.len() as f64)).min(HEAVIEST);
            let weight = |pin: &NodeIndex| {
                price * rounds.iter().map(|round| round.pins[pin.index()]).sum::<f64>()
            };
            for (net, weights) in nets.iter_mut().enumerate() {
                let sinks = self.pins[self.span(net)][1..].iter();
                if sinks.clone().any(|sink| weight(sink) > 0.0) {
                    let slew_cost =
                        |sink: NodeIndex| self.graph[sink].slew_cost.unwrap_or(USUAL_SLEW_COST);
                    let slews = sinks.clone().map(|&sink| weight(&sink) * slew_cost(sink));
                    weights.push(SLEW_REACH * slews.sum::<f64>());
                    weights.extend(sinks.map(weight));
                }
            }
        } else {
            warnings.push("no sink of data has a negative slack, so none has a weight".into());
        }
        Ok(Weights { nets, warnings })
    }

    /// The median of the nets' delays. Where they have none, no weight can matter.
    fn typical_delay(&self) -> f64 {
        let mut delays = self.delays.clone();
        delays.sort_unstable_by(f64::total_cmp);
        delays.get(delays.len() / 2).copied().unwrap_or(1.0)
    }

    /// Where a net's pins are among all.
    fn span(&self, net: usize) -> Range<usize> {
        net.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[net]
    }

    /// The slack of each pin, by the names in `slacks`.
    fn matched(&self, slacks: &Slacks, warnings: &mut Vec<String>) -> Result<Vec<f64>, WeighError> {
        let mut strangers = Vec::new();
        let rows = slacks.names.iter().zip(&slacks.picoseconds);
        let by_pin = self.by_pin(rows.filter_map(|(name, &slack)| {
            let node = self.find(name);
            strangers.extend(node.is_none().then_some(name));
            Some((node?, slack))
        }));
        let (file, all) = (slacks.file.clone(), slacks.names.len());
        let (count, names) = (strangers.len(), first_few(strangers.into_iter()));
        if count == all {
            let hint = match self.example() {
                _ if all == 0 => "it has no rows".into(),
                Some(pin) => format!("it has {names}, and they have such as {}", quote(pin)),
                None => "their pins have no names, as those of a DEF have".into(),
            };
            return Err(WeighError::NoMatch { file, hint });
        } else if count > 0 {
            warnings.push(format!(
                "{file}: no pin of the nets matches {count} of its {all} names ({names})"
            ));
        }
        Ok(by_pin)
    }

    /// Each pin's worst slack, which is infinite if it has none. A second or more stands for none.
    fn by_pin(&self, slacks: impl Iterator<Item = (NodeIndex, f64)>) -> Vec<f64> {
        let second = TimeUnit::S.picoseconds();
        let mut worst = vec![f64::INFINITY; self.graph.node_count()];
        for (node, slack) in slacks.filter(|&(_, slack)| slack < second) {
            worst[node.index()] = worst[node.index()].min(slack.max(-second));
        }
        worst
    }
}

impl Weights {
    /// The usual `worth` for [`Netlist::weigh`].
    pub const DEFAULT_WORTH: f64 = 0.2;

    /// Adds the weights of the net that was added as number `index`, from 0, to those that `net` has.
    ///
    /// A net with no critical sink stays as it is. Another needs its electrical values.
    pub fn apply(&self, index: usize, net: &mut Net) -> Result<(), NetError> {
        let Some(weights) = self.nets.get(index).filter(|all| !all.is_empty()) else {
            return Ok(());
        };
        // More wire means more slew, wherever it lies. So against the sinks' delays, this net's
        // wire is dearer than that of others.
        let per_wire = |values: Electrical| values.driver_delay(values.unit_capacitance());
        let wire = 1.0 + weights[0] * net.electrical().map_or(0.0, per_wire);
        let given = net.weights().iter().chain(std::iter::repeat(&0.0));
        net.set_weights(&weights.iter().zip(given).map(|(a, b)| a / wire + b).collect::<Vec<_>>())
    }

    /// What the user should hear: how many names of each file matched no pin, for one.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
