//! A design as a graph of pins.

use foldhash::HashMap;
use iccad15_io::NetRecord;
use lefdef_io::SignalNet;
use petgraph::graph::{DiGraph, NodeIndex};
use rsmt_geom::Rect;

use crate::liberty::Found;
use crate::names::{Notation, sounds_like_clock};
use crate::{Liberty, TimeUnit};

/// A design's nets and what joins them: all that [weighing](Self::weigh) needs to know.
///
/// A sink's weight depends on the whole design. So first add every net, with its parameters and
/// capacitances, and then apply the weights.
#[derive(Clone, Debug, Default)]
pub struct Netlist {
    /// An edge leads from a net's driver to a sink, or through a cell.
    pub(super) graph: DiGraph<Pin, ()>,
    by_name: HashMap<Box<str>, NodeIndex>,
    /// For each instance that no library describes, a node between all its inputs and outputs.
    insides: HashMap<Box<str>, NodeIndex>,
    /// Whether any pin is known to be an instance's, so that paths can be followed.
    pub(super) has_cells: bool,
    /// The pins of all nets, and where each net ends among them.
    pub(super) pins: Vec<NodeIndex>,
    pub(super) ends: Vec<usize>,
    /// The slacks that came with the nets, in `unit`.
    pub(super) own_slacks: Vec<(NodeIndex, f64)>,
    pub(super) unit: TimeUnit,
    notation: Notation,
    /// The sum of the nets' half-perimeters, which stands for the wire that is yet to be routed.
    pub(super) wire: f64,
    /// Each net's picoseconds, were it one wire of that length.
    pub(super) delays: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pin {
    pub is_sink: bool,
    pub is_checked: bool,
    pub is_clock: bool,
    /// The picoseconds by which a sink's slew slows its cell, for each one that load adds to the
    /// delay of the sink's driver, if the libraries say.
    pub slew_cost: Option<f64>,
}

impl Netlist {
    /// No nets yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// For names that are spelt as in a DEF with this `DIVIDERCHAR` and `BUSBITCHARS`. Call it
    /// before adding nets.
    #[must_use]
    pub fn with_notation(mut self, divider: char, bus_bits: [char; 2]) -> Self {
        self.notation = Notation { divider, bus_bits };
        self
    }

    /// For records whose own slacks are not in picoseconds.
    #[must_use]
    pub fn with_slack_unit(mut self, unit: TimeUnit) -> Self {
        self.unit = unit;
        self
    }

    /// Adds a net of whose cells only the pins' names tell. An instance with a pin such as `CK` or
    /// `clk` is taken for a register, and any other for a gate.
    pub fn add(&mut self, record: &NetRecord) {
        self.add_found(record, std::iter::empty());
    }

    /// Adds the net of `record`, which was made from `signal`, with its cells as `liberty` has them.
    pub fn add_cells(&mut self, record: &NetRecord, signal: &SignalNet, liberty: &Liberty) {
        self.add_found(record, signal.pins().map(|pin| liberty.find(pin)));
    }

    /// Whether any net came with slacks of its own.
    pub fn has_slacks(&self) -> bool {
        !self.own_slacks.is_empty()
    }

    fn add_found<'a>(
        &mut self,
        record: &NetRecord,
        mut described: impl Iterator<Item = Option<Found<'a>>>,
    ) {
        let (first, mut slew_per_delay) = (self.pins.len(), None);
        for pin in 0..record.net.pins().len() {
            let name = record.pin_names.get(pin);
            let node = match name {
                Some(name) => self.node(name),
                None => self.graph.add_node(Pin::default()),
            };
            self.pins.push(node);
            self.own_slacks.extend(record.slacks.get(pin).map(|&slack| (node, slack)));
            if pin > 0 {
                self.graph[node].is_sink = true;
                self.graph.add_edge(self.pins[first], node, ());
            }
            let found = described.next().flatten();
            let (Some(instance), name) = self.notation.split(name.unwrap_or("")) else { continue };
            self.has_cells = true;
            match found {
                None => self.guess(node, instance, name),
                Some(found) if pin == 0 => {
                    slew_per_delay = Some(found.pin.slew_per_delay());
                    for input in &found.pin.inputs {
                        let input = self.node(&format!("{instance}/{input}"));
                        self.graph.add_edge(input, node, ());
                    }
                }
                Some(found) => {
                    self.graph[node] = Pin {
                        is_sink: true,
                        is_checked: found.pin.is_checked,
                        is_clock: found.cell.is_clock(&found.name),
                        slew_cost: slew_per_delay
                            .zip(found.cell.delay_per_slew(&found.name))
                            .map(|(a, b)| a * b),
                    };
                }
            }
        }
        self.ends.push(self.pins.len());
        let bounds = Rect::around(record.net.pins().iter().copied());
        let length = bounds.map_or(0, |bounds| bounds.half_perimeter());
        self.wire += length as f64;
        self.delays.extend(delay(record, length as f64).filter(|&delay| delay > 0.0));
    }

    /// Joins a pin to the inside of its instance, through which no path leads if it has a clock.
    fn guess(&mut self, node: NodeIndex, instance: &str, name: &str) {
        let entry = self.insides.entry(instance.into());
        let inside = *entry.or_insert_with(|| self.graph.add_node(Pin::default()));
        if !self.graph[node].is_sink {
            self.graph.add_edge(inside, node, ());
        } else if sounds_like_clock(name) {
            self.graph[node].is_clock = true;
            self.graph[inside].is_clock = true;
        } else {
            self.graph.add_edge(node, inside, ());
        }
    }

    fn node(&mut self, name: &str) -> NodeIndex {
        let entry = self.by_name.entry(self.notation.plain(name).into());
        *entry.or_insert_with(|| self.graph.add_node(Pin::default()))
    }

    /// The pin that a timer calls `name`. Some timers part the instance from the pin by a colon.
    pub(super) fn find(&self, name: &str) -> Option<NodeIndex> {
        let get = |name: &str| self.by_name.get(name).copied();
        let plain = self.notation.plain(name);
        get(&plain).or_else(|| {
            let (instance, pin) = plain.rsplit_once(':')?;
            get(&format!("{instance}/{pin}"))
        })
    }

    /// The name of the first pin that has one, to show how names are spelt.
    pub(super) fn example(&self) -> Option<&str> {
        self.by_name.iter().min_by_key(|(_, node)| **node).map(|(name, _)| &**name)
    }
}

fn delay(record: &NetRecord, length: f64) -> Option<f64> {
    let (values, pins) = (record.parameters, record.capacitances.iter().sum::<f64>());
    let load = values.unit_capacitance? * length + pins;
    let resistance = values.driver_resistance? + values.unit_resistance? * length / 2.0;
    Some(resistance * load * TimeUnit::S.picoseconds())
}
