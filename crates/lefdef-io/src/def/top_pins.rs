//! The `PINS` section.

use super::netlist::Spelling;
use super::syntax::{PLACED, next_option, read_points};
use crate::error::{Fault, Result, text};
use crate::geometry::{Bounds, Placement};
use crate::lexer::Lexer;
use crate::metal::{self, Brush, Shape};
use crate::names::Names;
use crate::terminal::{Role, read_is_supply};

#[derive(Default)]
pub(super) struct TopPin {
    pub role: Option<Role>,
    pub is_supply: bool,
    pub ports: Vec<Port>,
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub(super) struct Port {
    pub shapes: Vec<Shape>,
    pub placement: Option<Placement>,
}

/// The top-level pins that name one net in their `+ NET`.
pub(super) struct Claim {
    /// The net as the first of them spells it, and on which line.
    pub name: String,
    pub line: u64,
    pub pins: Vec<usize>,
}

#[derive(Default)]
pub(super) struct TopPins {
    pub all: Names<TopPin>,
    /// By the net's [key](Spelling::key).
    pub claims: Names<Claim>,
}

impl TopPins {
    pub fn read(&mut self, lexer: &mut Lexer, spelling: Spelling) -> Result<()> {
        let number = self.all.define(&without_extra(lexer.name()?), TopPin::default);
        let pin = &mut self.all[number];
        let mut port = Port::default();
        while next_option(lexer)? {
            if lexer.is("NET") {
                let name = text(lexer.name()?).into_owned();
                let new = || Claim { name, line: lexer.line(), pins: Vec::new() };
                let claim = self.claims.define(&spelling.key(lexer.word()), new);
                self.claims[claim].pins.push(number);
            } else if let Err(fault) = lexer.attempt(|lexer| pin.read_option(lexer, &mut port))? {
                pin.fault.get_or_insert(fault);
            }
        }
        pin.ports.push(port);
        Ok(())
    }

    pub fn find(&self, name: &[u8], any_case: bool) -> Option<usize> {
        self.all.find(&without_extra(name), any_case)
    }
}

impl TopPin {
    fn read_option(&mut self, lexer: &mut Lexer, port: &mut Port) -> Result<()> {
        match lexer.which(&["PORT", "DIRECTION", "USE", "LAYER", "POLYGON", "VIA"]) {
            "PORT" => self.ports.push(std::mem::take(port)),
            "DIRECTION" => self.role = Some(Role::read(lexer, "INPUT")?),
            "USE" => self.is_supply = read_is_supply(lexer)?,
            "LAYER" | "POLYGON" => {
                lexer.name()?;
                let pieces = metal::outline(&read_points(lexer)?);
                port.shapes.extend(pieces.into_iter().map(|piece| (piece, None)));
            }
            "VIA" => {
                let via = Brush::Via(lexer.name()?.into());
                port.shapes.extend(Bounds::around(&read_points(lexer)?).map(|at| (at, Some(via))));
            }
            _ if !lexer.which(PLACED).is_empty() => port.placement = Some(Placement::read(lexer)?),
            _ => {}
        }
        Ok(())
    }
}

/// Before `PORT` existed, further ports of pin `a[0]` were the pins `a.extra1[0]` and so on.
fn without_extra(name: &[u8]) -> Box<[u8]> {
    const EXTRA: &[u8] = b".extra";
    if let Some(start) = name.windows(EXTRA.len()).rposition(|window| window == EXTRA) {
        let rest = &name[start + EXTRA.len()..];
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 && rest.get(digits).is_none_or(|byte| b"[<({".contains(byte)) {
            return [&name[..start], &rest[digits..]].concat().into();
        }
    }
    name.into()
}
