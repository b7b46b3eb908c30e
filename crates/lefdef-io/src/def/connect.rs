//! From a `( component pin )` to the pins that it stands for.

use super::components::Component;
use super::contents::Contents;
use super::netlist::{Mention, Owner};
use super::signal::Pin;
use crate::error::{ErrorKind, Fault, Result, quote};
use crate::lef::Macro;
use crate::terminal::Role;

#[derive(Clone, Copy)]
pub(super) struct Connection {
    /// Its number and its definition, unless this is a top-level pin.
    pub component: Option<(usize, Component)>,
    /// The pin's number in its macro, or in `PINS`.
    pub pin: usize,
    /// The number of the word by which the DEF calls a macro's pin.
    word: usize,
    pub role: Role,
    pub is_supply: bool,
}

impl Connection {
    /// What tells it from the other pins of the design.
    pub fn identity(&self) -> (Option<usize>, usize) {
        (self.component.map(|(number, _)| number), self.pin)
    }
}

impl Contents {
    /// Adds the pins that `mention`, in the net called `net`, stands for.
    pub fn connect(&self, net: &str, mention: Mention, pins: &mut Vec<Connection>) -> Result<()> {
        let (words, any_case) = (&self.netlist.words, self.library.any_case);
        let (word, before) = (mention.pin as usize, pins.len());
        let pin = words.bytes(word);
        let missing = |cause: String| {
            let cause = format!("net {}: {cause}", quote(net));
            self.error(Some(mention.line.into()), ErrorKind::Missing(cause))
        };
        let number = match mention.owner {
            Owner::Component(number) => number as usize,
            Owner::Word(word) => {
                let name = words.bytes(word as usize);
                let absent = || missing(format!("component {} is not in COMPONENTS", quote(name)));
                self.components.all.find(name, any_case).ok_or_else(absent)?
            }
            Owner::Design => {
                let absent = || missing(format!("pin {} is not in PINS", quote(pin)));
                pins.push(self.top_pin(self.top_pins.find(pin, any_case).ok_or_else(absent)?));
                return Ok(());
            }
            Owner::Every => {
                // A cell that cannot be read might have the pin, but a supply net needs no more.
                let mut outcome = Ok(());
                for number in 0..self.components.all.len() {
                    match self.cell_pin(number, word) {
                        Ok(found) => pins.extend(found),
                        Err(fault) => outcome = outcome.and(Err(fault)),
                    }
                }
                outcome.map_err(Fault::error)?;
                let absent = || missing(format!("no component has a pin {}", quote(pin)));
                return if pins.len() > before { Ok(()) } else { Err(absent()) };
            }
        };
        pins.extend(self.cell_pin(number, word).map_err(Fault::error)?);
        if pins.len() == before {
            let (component, _) = self.component(number).map_err(Fault::error)?;
            let cell = quote(self.library.macros.name(component.macro_number));
            let (name, pin) = (quote(self.components.all.name(number)), quote(pin));
            return Err(missing(format!("macro {cell} of component {name} has no pin {pin}")));
        }
        Ok(())
    }

    pub fn top_pin(&self, pin: usize) -> Connection {
        let top = &self.top_pins.all[pin];
        let role = top.role.unwrap_or(Role::Either);
        Connection { component: None, pin, word: 0, role, is_supply: top.is_supply }
    }

    /// A component and its macro, if both could be read.
    pub fn component(&self, number: usize) -> Result<(Component, &Macro), &Fault> {
        let component = *self.components.all[number].as_ref()?;
        let cell = &self.library.macros[component.macro_number];
        cell.fault.as_ref().map_or(Ok((component, cell)), Err)
    }

    fn cell_pin(&self, number: usize, word: usize) -> Result<Option<Connection>, &Fault> {
        let (component, cell) = self.component(number)?;
        let pin = cell.pins.find(self.netlist.words.bytes(word), self.library.any_case);
        Ok(pin.map(|pin| Connection {
            component: Some((number, component)),
            pin,
            word,
            role: cell.pins[pin].role.unwrap_or(Role::Sink),
            is_supply: cell.pins[pin].is_supply == Some(true),
        }))
    }

    #[inline]
    pub fn describe(&self, connection: &Connection) -> Pin<'_> {
        let Connection { component, pin, word, role, .. } = *connection;
        let direction = role.direction(component.is_none());
        let Some((number, Component { macro_number, .. })) = component else {
            return Pin {
                instance: None,
                cell: None,
                name: self.top_pins.all.name(pin),
                direction,
            };
        };
        let macros = &self.library.macros;
        let mut name = self.netlist.words.name(word);
        // Where case means nothing, a timer's library is likelier to have the LEF's.
        if self.library.any_case && name.eq_ignore_ascii_case(macros[macro_number].pins.name(pin)) {
            name = macros[macro_number].pins.name(pin);
        }
        let (instance, cell) = (self.components.all.name(number), macros.name(macro_number));
        Pin { instance: Some(instance), cell: Some(cell), name, direction }
    }
}
