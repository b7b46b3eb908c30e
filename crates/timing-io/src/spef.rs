//! Trees as parasitics, in the Standard Parasitic Exchange Format of IEEE 1481.

use std::fmt::{self, Display, Formatter};
use std::io::Write as _;

use fabo_text::internal::{is_word, quote};
use iccad15_io::NetRecord;
use rsmt_geom::Point;

use crate::names::Notation;

const FEMTOFARADS_PER_FARAD: f64 = 1e15;

/// Timers divide by a resistance, so the edge between two pins at one place gets these ohms.
const LEAST_RESISTANCE: f64 = 1e-3;

/// Formats a design's trees: the [header](Self::header), then [each net](Self::write_net).
///
/// It holds no state, so threads can share it and format their own batches of nets. Each edge is a
/// π segment: its resistance, with half its capacitance at either end. The pins' own capacitances
/// are left out, since the timer adds them.
#[derive(Clone, Debug)]
pub struct Spef {
    design: String,
    notation: Notation,
    is_flat: bool,
}

/// Why a net cannot be written as SPEF.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("net {} cannot be written as SPEF: {cause}", quote(net))]
pub struct SpefError {
    net: String,
    cause: String,
}

impl Spef {
    /// For a design whose names are spelt as in a DEF with this `DIVIDERCHAR` and `BUSBITCHARS`.
    /// The SPEF itself always has `/` and `[]`.
    pub fn new(design: &str, divider: char, bus_bits: [char; 2]) -> Self {
        Self { design: design.into(), notation: Notation { divider, bus_bits }, is_flat: false }
    }

    /// With `true`, a divider in the name of a net or an instance is a character like any other.
    /// That suits a flattened netlist whose DEF has `a/b` for Verilog's `\a/b `.
    #[must_use]
    pub fn flat(mut self, is_flat: bool) -> Self {
        self.is_flat = is_flat;
        self
    }

    /// The start of the file. It has no date, so that equal trees give equal bytes.
    pub fn header(&self) -> String {
        let design = self.design.replace(|c: char| c.is_control() || c == '"' || c == '\\', "");
        let version = env!("CARGO_PKG_VERSION");
        format!(
            "*SPEF \"IEEE 1481-1998\"\n*DESIGN \"{design}\"\n*DATE \"\"\n*VENDOR \"fabo\"\n\
             *PROGRAM \"fabo\"\n*VERSION \"{version}\"\n*DESIGN_FLOW \"PIN_CAP NONE\"\n\
             *DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER [ ]\n\
             *T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n"
        )
    }

    /// Appends a net to `text`. `nodes` are its tree's, each a place and a parent, the pins first.
    ///
    /// The record needs its pins' names (`instance/pin`, or a port's), and the wire's resistance
    /// and capacitance. After an error `text` is as it was. A net of one pin has no wire to write.
    pub fn write_net(
        &self,
        text: &mut Vec<u8>,
        record: &NetRecord,
        nodes: impl IntoIterator<Item = (Point, Option<usize>)>,
    ) -> Result<(), SpefError> {
        if record.net.pins().len() > 1 {
            let net = self.network(record, nodes.into_iter().collect());
            let net = net.map_err(|cause| SpefError { net: record.name.clone(), cause })?;
            write!(text, "{net}").expect("memory takes all that is written");
        }
        Ok(())
    }

    fn network(
        &self,
        record: &NetRecord,
        nodes: Vec<(Point, Option<usize>)>,
    ) -> Result<Network, String> {
        let wire = record.parameters.unit_resistance.zip(record.parameters.unit_capacitance);
        let (resistance, capacitance) =
            wire.ok_or("it has no unit resistance or no unit capacitance")?;
        let pins = (0..record.net.pins().len()).map(|pin| {
            let name = record.pin_names.get(pin);
            self.terminal(name.ok_or_else(|| format!("pin {pin} has no name, as it has in a DEF"))?)
        });
        let mut network = Network {
            name: self.path(&record.name, self.is_flat, true)?,
            pins: pins.collect::<Result<_, _>>()?,
            capacitances: vec![0.0; nodes.len()],
            resistors: Vec::with_capacity(nodes.len()),
        };
        if nodes.len() < network.pins.len() {
            return Err("its tree lacks a pin".into());
        }
        for (node, &(point, parent)) in nodes.iter().enumerate().skip(1) {
            let parent = parent.filter(|&parent| parent < nodes.len());
            let parent = parent.ok_or_else(|| format!("node {node} of its tree has no parent"))?;
            let length = point.distance(nodes[parent].0) as f64;
            for end in [node, parent] {
                network.capacitances[end] += length * capacitance * FEMTOFARADS_PER_FARAD / 2.0;
            }
            network.resistors.push((parent, node, LEAST_RESISTANCE.max(length * resistance)));
        }
        Ok(network)
    }

    fn terminal(&self, name: &str) -> Result<Terminal, String> {
        let (instance, pin) = self.notation.split(name);
        let pin = self.path(pin, true, true)?;
        Ok(match instance {
            None => Terminal { name: pin, is_port: true },
            Some(instance) => {
                let name = self.path(instance, self.is_flat, false)? + ":" + &pin;
                Terminal { name, is_port: false }
            }
        })
    }

    /// A DEF's name in SPEF's spelling, which escapes all but letters, digits and `_`.
    ///
    /// Brackets mean a bus bit only at the end of a net's or a pin's name. Elsewhere they are part
    /// of the name, whether or not the DEF has escaped them.
    fn path(&self, name: &str, is_flat: bool, may_be_bit: bool) -> Result<String, String> {
        if !is_word(name) {
            return Err(format!("the name {} is not one word", quote(name)));
        }
        let bus_bit = self.notation.bus_bit(name).filter(|_| may_be_bit);
        let mut characters = bus_bit.map_or(name, |(bus, _)| bus).chars();
        let mut path = String::with_capacity(name.len());
        while let Some(character) = characters.next() {
            let Notation { divider, bus_bits: [open, close] } = self.notation;
            let literal = match character {
                '\\' => characters.next().unwrap_or('\\'),
                // `//` would open a comment.
                _ if character == divider
                    && !is_flat
                    && !path.is_empty()
                    && !path.ends_with('/') =>
                {
                    path.push('/');
                    continue;
                }
                _ if character == open => '[',
                _ if character == close => ']',
                _ => character,
            };
            if literal.is_ascii_punctuation() && literal != '_' {
                path.push('\\');
            }
            path.push(literal);
        }
        if let Some((_, bit)) = bus_bit {
            path.extend(["[", bit, "]"]);
        }
        Ok(path)
    }
}

struct Terminal {
    name: String,
    is_port: bool,
}

/// One `*D_NET`.
struct Network {
    name: String,
    pins: Vec<Terminal>,
    /// The femtofarads at each node.
    capacitances: Vec<f64>,
    /// Two nodes, and the ohms between them.
    resistors: Vec<(usize, usize, f64)>,
}

impl Network {
    fn node(&self, node: usize) -> impl Display {
        fmt::from_fn(move |f| match self.pins.get(node) {
            Some(pin) => f.write_str(&pin.name),
            None => write!(f, "{}:{node}", self.name),
        })
    }
}

impl Display for Network {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Timers keep single precision, whose shortest spelling has no noise in its last digits.
        let short = |value: f64| value.min(f32::MAX.into()) as f32;
        writeln!(f, "\n*D_NET {} {}\n*CONN", self.name, short(self.capacitances.iter().sum()))?;
        for (pin, Terminal { name, is_port }) in self.pins.iter().enumerate() {
            // A port that drives the net is an input of the design.
            let direction = if (pin == 0) == *is_port { 'I' } else { 'O' };
            writeln!(f, "*{} {name} {direction}", if *is_port { 'P' } else { 'I' })?;
        }
        f.write_str("*CAP\n")?;
        for (node, &capacitance) in self.capacitances.iter().enumerate() {
            writeln!(f, "{} {} {}", node + 1, self.node(node), short(capacitance))?;
        }
        f.write_str("*RES\n")?;
        for &(parent, node, ohms) in &self.resistors {
            writeln!(f, "{node} {} {} {}", self.node(parent), self.node(node), short(ohms))?;
        }
        f.write_str("*END\n")
    }
}
