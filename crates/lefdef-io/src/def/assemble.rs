//! Turns each listed net into a signal net, or into a reason to leave it out.

use std::collections::BTreeSet;
use std::mem;
use std::sync::Arc;

use foldhash::HashSet;
use rsmt_geom::{Net, Point};

use super::SignalNet;
use super::connect::Connection;
use super::contents::Contents;
use super::netlist::Netlist;
use super::position::Located;
use crate::error::{Error, ErrorKind, Fault, Result, quote};
use crate::terminal::Role;
use crate::{LeftOut, Reason};

#[derive(Default)]
pub(super) struct Assembler {
    pub left_out: LeftOut,
    pub chosen_drivers: u64,
    pub warnings: BTreeSet<String>,
    /// How many listed nets have been looked at, and how many of those were signal nets.
    done: usize,
    kept: u64,
    /// Where the next net's mentions begin.
    mention: usize,
    /// The first macro whose lack of directions left a net without a driver.
    undirected: Option<Error>,
    located: Located,
    /// Of the net at hand.
    connections: Vec<Connection>,
    points: Vec<Point>,
}

impl Assembler {
    pub fn new(contents: &mut Contents) -> Self {
        let mut new = Self { warnings: mem::take(&mut contents.warnings), ..Self::default() };
        for (key, special) in contents.netlist.special.iter() {
            if contents.netlist.nets.get(key).is_none() {
                let is_signal = special.is_supply == Some(false);
                new.left_out.add(if is_signal { Reason::Special } else { Reason::Supply });
            }
        }
        new
    }

    pub fn next(&mut self, contents: &Arc<Contents>) -> Result<Option<SignalNet>> {
        let nets = &contents.netlist.nets;
        while self.done < nets.len() {
            let number = self.done;
            self.done += 1;
            let name = nets[number].name.as_deref().unwrap_or(nets.name(number));
            let outcome = match self.connect(contents, number, name)? {
                Some(reason) => Err(reason),
                None => self.assemble(contents, name, nets[number].line)?,
            };
            match outcome {
                Ok(signal) => return Ok(Some(signal)),
                Err(reason) => self.left_out.add(reason),
            }
        }
        self.finish(contents).map(|()| None)
    }

    /// Finds the pins of a net, or the reason why it has none to connect.
    fn connect(
        &mut self,
        contents: &Contents,
        number: usize,
        name: &str,
    ) -> Result<Option<Reason>> {
        let Netlist { nets, special, mentions, .. } = &contents.netlist;
        let (key, listed, rest) = (nets.bytes(number), &nets[number], &mentions[self.mention..]);
        let count = rest.iter().take_while(|mention| mention.net as usize == number).count();
        self.mention += count;
        let special = special.get(key);
        if listed.is_supply || special.is_some_and(|special| special.is_supply == Some(true)) {
            return Ok(Some(Reason::Supply));
        }
        let connections = &mut self.connections;
        connections.clear();
        // What would refuse the net, unless it turns out to be for supply.
        let mut outcome = special.map_or(Ok(()), |special| Fault::check(&special.fault));
        for &mention in &rest[..count] {
            outcome = outcome.and(contents.connect(name, mention, connections));
            if connections.len() > Net::MAX_PINS {
                outcome = outcome.and(Err(too_many_pins(contents, name, listed.line)));
                break;
            }
        }
        // A top-level pin belongs to the net that it names, whether or not the net lists it.
        if let Some(claim) = contents.top_pins.claims.get(key) {
            connections.extend(claim.pins.iter().map(|&pin| contents.top_pin(pin)));
        }
        if connections.iter().any(|connection| connection.is_supply) {
            return Ok(Some(Reason::Supply));
        }
        outcome?;
        drop_repeats(connections);
        Ok((connections.len() < 2).then_some(Reason::TooFewPins))
    }

    fn assemble(
        &mut self,
        contents: &Arc<Contents>,
        name: &str,
        line: u64,
    ) -> Result<Result<SignalNet, Reason>> {
        self.points.clear();
        for &connection in &self.connections {
            let at = contents.locate(connection, line, &mut self.located, &mut self.warnings)?;
            let Some([x, y]) = at else { return Ok(Err(Reason::UnplacedPin)) };
            let beyond = || limit(contents, name, line, "a pin beyond 32 bits");
            self.points
                .push(i32::try_from(x).ok().zip(i32::try_from(y).ok()).ok_or_else(beyond)?.into());
        }
        let Some(driver) = self.choose_driver() else {
            self.blame_directions(contents);
            return Ok(Err(Reason::NoDriver));
        };
        self.points[..=driver].rotate_right(1);
        self.connections[..=driver].rotate_right(1);
        let net = Net::new(self.points.iter().copied());
        let net = net.map_err(|_| too_many_pins(contents, name, line))?;
        let (connections, contents) = (self.connections.clone(), Arc::clone(contents));
        let id = self.kept.cast_signed();
        self.kept += 1;
        Ok(Ok(SignalNet { name: name.into(), net, id, line, connections, contents }))
    }

    /// The first of the pins with the strongest claim to drive.
    fn choose_driver(&mut self) -> Option<usize> {
        let mut roles = self.connections.iter().map(|connection| connection.role);
        let strongest = roles.clone().max().filter(|&role| role > Role::Sink)?;
        let rivals = roles.clone().filter(|&role| role >= strongest.min(Role::Tristate));
        self.chosen_drivers += u64::from(rivals.count() > 1);
        roles.position(|role| role == strongest)
    }

    /// A pin with no `DIRECTION` is an input, but in a net with no driver that may not be meant.
    fn blame_directions(&mut self, contents: &Contents) {
        let macros = &contents.library.macros;
        for connection in &self.connections {
            if let Some((_, component)) = connection.component
                && let cell = &macros[component.macro_number]
                && cell.pins[connection.pin].role.is_none()
            {
                let cause = format!(
                    "pins of macro {} have no DIRECTION in this LEF file, so no driver can be told",
                    quote(macros.name(component.macro_number))
                );
                let error =
                    Error::new(&cell.place.0, Some(cell.place.1), ErrorKind::Invalid(cause));
                self.warnings.insert(error.to_string());
                self.undirected.get_or_insert(error);
            }
        }
    }

    fn finish(&mut self, contents: &Contents) -> Result<()> {
        let (kept, unplaced) = (self.kept, self.left_out.count(Reason::UnplacedPin));
        // A floorplan has fixed cells and pins, and so may have a few whole nets.
        if unplaced > kept && (kept == 0 || contents.components.placed == 0) {
            let cause = format!("{unplaced} of its {} nets have an unplaced pin", unplaced + kept);
            Err(contents.error(None, ErrorKind::NotPlaced(cause)))
        } else if kept == 0 {
            let no_nets = || contents.error(None, ErrorKind::NoNets(self.left_out.clone()));
            Err(self.undirected.take().unwrap_or_else(no_nets))
        } else {
            Ok(())
        }
    }
}

fn too_many_pins(contents: &Contents, net: &str, line: u64) -> Error {
    limit(contents, net, line, &format!("more than {} pins", Net::MAX_PINS))
}

fn limit(contents: &Contents, net: &str, line: u64, what: &str) -> Error {
    contents.error(Some(line), ErrorKind::Limit(format!("net {} has {what}", quote(net))))
}

/// Keeps the first mention of each pin.
fn drop_repeats(connections: &mut Vec<Connection>) {
    // Up to here, comparing all pairs is quicker than making a set.
    const SMALL: usize = 16;
    let repeats =
        |i: usize| connections[..i].iter().any(|c| c.identity() == connections[i].identity());
    if connections.len() > SMALL || (1..connections.len()).any(repeats) {
        let mut seen = HashSet::default();
        connections.retain(|connection| seen.insert(connection.identity()));
    }
}
