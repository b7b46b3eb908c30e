//! What is kept of a cell: a few numbers a pin, whatever the size of its tables.

use foldhash::{HashMap, HashSet};

use super::Result;
use super::syntax::Parser;
use super::table::{Templates, read_slopes};
use crate::names::Notation;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: Option<f64>) {
        self.sum += value.unwrap_or(0.0);
        self.count += f64::from(value.is_some());
    }

    /// Nothing gets faster with more load or a slower input, so it is never below 0.
    pub fn get(self) -> Option<f64> {
        (self.count > 0.0).then(|| (self.sum / self.count).max(0.0))
    }
}

/// A pin, in its library's units.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pin {
    /// Its `direction`, as far as the library's default capacitances need it.
    pub direction: Option<usize>,
    pub capacitance: Option<f64>,
    /// Of `rise_capacitance` and `fall_capacitance`.
    pub edge_capacitance: Mean,
    /// The slopes of its delay tables and its slew tables over the load.
    pub delay_per_load: Mean,
    pub slew_per_load: Mean,
    /// The pins from which a signal passes to this one through logic alone.
    pub inputs: Vec<String>,
    /// Whether it has a setup or recovery check, which makes it an endpoint.
    pub is_checked: bool,
    pub has_timing: bool,
}

impl Pin {
    /// How much its slew grows when more load adds one unit to its delay.
    pub fn slew_per_delay(&self) -> f64 {
        let slopes = self.slew_per_load.get().zip(self.delay_per_load.get());
        slopes
            .filter(|slopes| slopes.1 > 0.0)
            .map_or(0.0, |(slew, delay)| slew / delay)
            .min(STEEPEST)
    }
}

/// Real ratios between delay and slew stay below this, and a table's flaw must not rule a design.
const STEEPEST: f64 = 4.0;

pub(super) const DIRECTIONS: [&str; 3] = ["input", "output", "inout"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    /// By [`plain_name`]. A bus is there beside its bits.
    pins: HashMap<String, Pin>,
    /// The groups that describe several bits, as `pin (D[7:0])` does: bus, ends and pin.
    ranges: Vec<(String, [u64; 2], Pin)>,
    clocks: HashSet<String>,
    /// For each input, the slope of the cell's delay over the input's slew.
    delay_per_slew: HashMap<String, Mean>,
}

impl Cell {
    pub(super) fn read(parser: &mut Parser, templates: &Templates) -> Result<Self> {
        let mut cell = Self::default();
        parser.group(|parser| match parser.name() {
            "pin" | "bus" | "bundle" => cell.read_pin(parser, templates, None),
            _ => Ok(()),
        })?;
        Ok(cell)
    }

    /// The pin of this plain name. A bit that is not described has the values of its bus.
    pub fn pin(&self, name: &str) -> Option<&Pin> {
        self.pins.get(name).or_else(|| {
            let (bus, bit) = Notation::default().bus_bit(name)?;
            let bit = bit.parse().ok()?;
            let mut ranges = self.ranges.iter();
            let range =
                ranges.find(|(name, [low, high], _)| name == bus && (*low..=*high).contains(&bit));
            range.map(|(_, _, pin)| pin).or_else(|| self.pins.get(bus))
        })
    }

    pub fn is_clock(&self, pin: &str) -> bool {
        self.clocks.contains(pin)
    }

    pub fn delay_per_slew(&self, pin: &str) -> Option<f64> {
        Some(self.delay_per_slew.get(pin)?.get()?.min(STEEPEST))
    }

    /// Reads a pin, a bus or a bundle. Pins within the last two start from what `parent` has.
    fn read_pin(
        &mut self,
        parser: &mut Parser,
        templates: &Templates,
        parent: Option<&Pin>,
    ) -> Result<()> {
        let mut names = plain_names(parser);
        let (mut pin, mut is_clock) = (parent.cloned().unwrap_or_default(), false);
        let mut members = Vec::new();
        parser.group(|parser| {
            match parser.name() {
                "direction" => pin.direction = DIRECTIONS.iter().position(|&d| d == parser.value()),
                "capacitance" => pin.capacitance = Some(capacitance(parser)?),
                "rise_capacitance" | "fall_capacitance" => {
                    pin.edge_capacitance.add(Some(capacitance(parser)?));
                }
                "clock" | "clock_gate_clock_pin" => is_clock |= parser.value() == "true",
                "members" => members = plain_names(parser),
                "timing" => self.read_timing(parser, templates, &mut pin)?,
                "pin" if parent.is_none() => self.read_pin(parser, templates, Some(&pin))?,
                _ => {}
            }
            Ok(())
        })?;
        names.extend(members.into_iter().filter(|member| !self.pins.contains_key(member)));
        for name in names {
            if is_clock {
                self.clocks.insert(name.clone());
            }
            match range(&name) {
                Some((bus, ends)) => self.ranges.push((bus.into(), ends, pin.clone())),
                None => _ = self.pins.insert(name, pin.clone()),
            }
        }
        Ok(())
    }

    fn read_timing(
        &mut self,
        parser: &mut Parser,
        templates: &Templates,
        pin: &mut Pin,
    ) -> Result<()> {
        let (mut related, mut kind) = (Vec::new(), String::from("combinational"));
        let mut per_slew = Mean::default();
        parser.group(|parser| {
            match parser.name() {
                "related_pin" => related = plain_names(parser),
                "timing_type" => kind = parser.value().into(),
                "cell_rise" | "cell_fall" => {
                    let slopes = read_slopes(parser, templates)?;
                    pin.delay_per_load.add(slopes.per_load);
                    per_slew.add(slopes.per_slew);
                }
                "rise_transition" | "fall_transition" => {
                    pin.slew_per_load.add(read_slopes(parser, templates)?.per_load);
                }
                _ => {}
            }
            Ok(())
        })?;
        let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| kind.starts_with(prefix));
        pin.has_timing = true;
        pin.is_checked |= is(&["setup", "recovery"]);
        if is(&["setup", "recovery", "rising_edge", "falling_edge"]) {
            self.clocks.extend(related);
        } else if is(&["combinational", "three_state"]) {
            for input in related {
                self.delay_per_slew.entry(input.clone()).or_default().add(per_slew.get());
                if !pin.inputs.contains(&input) {
                    pin.inputs.push(input);
                }
            }
        }
        Ok(())
    }
}

/// A pin's name without escapes, and with `[]` for whichever brackets a library or a DEF has chosen.
pub(super) fn plain_name(name: &str) -> String {
    let brackets = ['<', '(', '{'].into_iter().zip(['>', ')', '}']);
    let used = brackets.map(<[char; 2]>::from).find(|&[_, close]| name.ends_with(close));
    Notation { divider: '/', bus_bits: used.unwrap_or(['[', ']']) }.plain(name)
}

fn plain_names(parser: &Parser) -> Vec<String> {
    parser.values().map(plain_name).collect()
}

fn range(name: &str) -> Option<(&str, [u64; 2])> {
    let (bus, ends) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (first, last) = ends.split_once(':')?;
    let (first, last): (u64, u64) = (first.parse().ok()?, last.parse().ok()?);
    Some((bus, [first.min(last), first.max(last)]))
}

pub(super) fn capacitance(parser: &Parser) -> Result<f64> {
    let value = parser.parse(parser.value())?;
    if value < 0.0 {
        return Err(parser.error(format!("`{}` must not be negative", parser.name())));
    }
    Ok(value)
}
