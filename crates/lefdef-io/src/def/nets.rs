//! Turns the items of `NETS` and `SPECIALNETS` into nets, or into reasons to leave them out.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;
use rsmt_geom::{Net, Point};

use super::SignalNet;
use super::layout::Layout;
use super::syntax::next_option;
use crate::error::{Error, ErrorKind, Result, quote, text};
use crate::lexer::Lexer;
use crate::terminal::{Role, read_is_supply};
use crate::{LeftOut, NameMap, Reason};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Connection {
    Top(usize),
    Cell { component: usize, pin: usize },
}

#[derive(Default)]
pub(super) struct Nets {
    pub left_out: LeftOut,
    pub kept: u64,
    /// Per special net, whether it is for supply, if it has a `USE`.
    special: NameMap<Option<bool>>,
    /// The hashed names in `NETS`. They only keep a net that is also special from counting twice.
    regular: Vec<u64>,
    /// The net that is being read.
    name: Vec<u8>,
    line: u64,
    connections: Vec<Connection>,
    /// What would refuse it, unless it turns out to be for supply.
    fault: Option<Error>,
    component_name: Vec<u8>,
    points: Vec<Point>,
}

impl Nets {
    pub fn read_special(&mut self, lexer: &mut Lexer) -> Result<()> {
        let is_supply = self.special.entry(lexer.name()?.into()).or_default();
        while next_option(lexer)? {
            if lexer.is("USE") {
                *is_supply = Some(read_is_supply(lexer)?);
            }
        }
        Ok(())
    }

    /// Counts the special nets that `NETS` did not have.
    pub fn count_special(&mut self) {
        let mut special: foldhash::HashMap<_, _> =
            self.special.drain().map(|(name, is_supply)| (hash(&name), is_supply)).collect();
        self.regular.drain(..).for_each(|name| _ = special.remove(&name));
        for is_supply in special.into_values() {
            self.left_out.add(if is_supply == Some(false) {
                Reason::Special
            } else {
                Reason::Supply
            });
        }
    }

    /// Reads one item of `NETS`.
    pub fn read(&mut self, lexer: &mut Lexer, layout: &mut Layout) -> Result<Option<SignalNet>> {
        lexer.name()?.clone_into(&mut self.name);
        if self.name == b"MUSTJOIN" {
            return lexer.skip_statement().map(|()| None);
        }
        self.line = lexer.line();
        self.regular.push(hash(&self.name));
        self.connections.clear();
        self.fault = None;

        let mut is_supply = self.special.get(&self.name[..]) == Some(&Some(true));
        self.read_connections(lexer, layout)?;
        while next_option(lexer)? {
            if lexer.is("USE") {
                is_supply |= read_is_supply(lexer)?;
                self.read_connections(lexer, layout)?;
            }
        }
        // A top-level pin belongs to the net that it names, whether or not the net lists it.
        let unlisted = layout.pins_of_net.get(&self.name[..]).into_iter().flatten();
        self.connections.extend(unlisted.map(|&pin| Connection::Top(pin)));

        is_supply |= self.connections.iter().any(|&connection| describe(connection, layout).1);
        let outcome = if is_supply { Err(Reason::Supply) } else { self.assemble(lexer, layout)? };
        match outcome {
            Ok(_) => self.kept += 1,
            Err(reason) => self.left_out.add(reason),
        }
        Ok(outcome.ok().map(|net| SignalNet { name: text(&self.name), net }))
    }

    fn read_connections(&mut self, lexer: &mut Lexer, layout: &Layout) -> Result<()> {
        while lexer.accept("(")? {
            lexer.name()?.clone_into(&mut self.component_name);
            lexer.name()?;
            if self.fault.is_none() {
                if let Err(cause) = self.connect(lexer.word(), layout) {
                    let cause = format!("net {}: {cause}", quote(&self.name));
                    self.fault = Some(lexer.error(ErrorKind::Missing(cause)));
                } else if self.connections.len() > Net::MAX_PINS {
                    self.fault = Some(self.too_many_pins(lexer));
                }
            }
            if lexer.accept("+")? {
                lexer.expect("SYNTHESIZED")?;
            } else {
                lexer.accept("+SYNTHESIZED")?;
            }
            lexer.expect(")")?;
        }
        match lexer.word() {
            [b';' | b'+' | b'-', ..] => Ok(()),
            _ => Err(lexer.expected("`(`, `+` or `;`")),
        }
    }

    /// Adds the pins that `( component pin )` stands for, or says what is missing.
    fn connect(&mut self, pin: &[u8], layout: &Layout) -> Result<(), String> {
        let (name, macros) = (&self.component_name[..], &layout.library.macros);
        if name == b"*" {
            let pins: Vec<_> =
                macros.iter().map(|cell| cell.find_pin(pin, layout.bus_bits)).collect();
            let before = self.connections.len();
            self.connections.extend(layout.components.iter().enumerate().filter_map(
                |(component, c)| Some(Connection::Cell { component, pin: pins[c.macro_number]? }),
            ));
            if self.connections.len() == before {
                return Err(format!("no component has a pin {}", quote(pin)));
            }
        } else if let Some(&component) =
            layout.component_numbers.get(name).filter(|_| name != b"PIN")
        {
            let cell = &macros[layout.components[component].macro_number];
            let pin = cell.find_pin(pin, layout.bus_bits).ok_or_else(|| {
                format!(
                    "macro {} of component {} has no pin {}",
                    quote(&cell.name),
                    quote(name),
                    quote(pin)
                )
            })?;
            self.connections.push(Connection::Cell { component, pin });
        } else if name.eq_ignore_ascii_case(b"PIN") {
            let number = layout.pin_numbers.get(pin);
            let number =
                number.ok_or_else(|| format!("pin {} is not in PINS above", quote(pin)))?;
            self.connections.push(Connection::Top(*number));
        } else {
            return Err(format!("component {} is not in COMPONENTS above", quote(name)));
        }
        Ok(())
    }

    fn assemble(&mut self, lexer: &Lexer, layout: &mut Layout) -> Result<Result<Net, Reason>> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        drop_repeats(&mut self.connections);
        if self.connections.len() < 2 {
            return Ok(Err(Reason::TooFewPins));
        }
        self.points.clear();
        for &connection in &self.connections {
            let bounds = match connection {
                Connection::Top(pin) => layout.pins[pin].bounds,
                Connection::Cell { component, pin } => {
                    layout.locate(layout.components[component], pin, lexer)?
                }
            };
            let Some(bounds) = bounds else { return Ok(Err(Reason::UnplacedPin)) };
            self.points
                .push(bounds.centre().ok_or_else(|| self.limit(lexer, "a pin beyond 32 bits"))?);
        }

        let roles = self.connections.iter().map(|&connection| describe(connection, layout).0);
        let strongest = roles.clone().max();
        let mut drivers =
            roles.enumerate().filter(|&(_, role)| role > Role::Sink && Some(role) == strongest);
        match (drivers.next(), drivers.next()) {
            (None, _) => Ok(Err(Reason::NoDriver)),
            (Some(_), Some(_)) => Ok(Err(Reason::SeveralDrivers)),
            (Some((driver, _)), None) => {
                self.points[..=driver].rotate_right(1);
                Net::new(self.points.iter().copied()).map(Ok).map_err(|_| self.too_many_pins(lexer))
            }
        }
    }

    fn too_many_pins(&self, lexer: &Lexer) -> Error {
        self.limit(lexer, &format!("more than {} pins", Net::MAX_PINS))
    }

    fn limit(&self, lexer: &Lexer, what: &str) -> Error {
        lexer.error_at(
            Some(self.line),
            ErrorKind::Limit(format!("net {} has {what}", quote(&self.name))),
        )
    }
}

/// A pin's role, and whether it is for supply.
fn describe(connection: Connection, layout: &Layout) -> (Role, bool) {
    match connection {
        Connection::Top(pin) => (layout.pins[pin].role, layout.pins[pin].is_supply),
        Connection::Cell { component, pin } => {
            let pin = &layout.library.macros[layout.components[component].macro_number].pins[pin];
            (pin.role, pin.is_supply)
        }
    }
}

/// Keeps the first mention of each pin. Most nets are too small to be worth a set.
fn drop_repeats(connections: &mut Vec<Connection>) {
    let repeats = |i: usize| connections[..i].contains(&connections[i]);
    if connections.len() > 16 || (1..connections.len()).any(repeats) {
        let mut seen = HashSet::default();
        connections.retain(|&connection| seen.insert(connection));
    }
}

fn hash(name: &[u8]) -> u64 {
    FixedState::default().hash_one(name)
}
