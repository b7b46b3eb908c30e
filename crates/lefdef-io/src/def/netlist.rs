//! The `NETS` and `SPECIALNETS` sections, as they are written.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::components::Components;
use super::syntax::next_option;
use super::top_pins::TopPins;
use crate::error::{Fault, Result, quote, text};
use crate::lexer::Lexer;
use crate::names::Names;
use crate::terminal::read_is_supply;

/// How the DEF writes its names.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub divider: u8,
    pub bus_bits: [u8; 2],
    pub any_case: bool,
}

impl Default for Spelling {
    fn default() -> Self {
        Self { divider: b'/', bus_bits: *b"[]", any_case: false }
    }
}

impl Spelling {
    /// What all spellings of one net's name have in common. An escape counts only before a
    /// character that is special: `a\[3\]` is no bit of a bus, and so another net than `a[3]`.
    pub fn key(self, name: &[u8]) -> Cow<'_, [u8]> {
        if !self.any_case && !name.contains(&b'\\') {
            return name.into();
        }
        let special = [self.divider, self.bus_bits[0], self.bus_bits[1], b'\\'];
        let (mut key, mut escaped) = (Vec::with_capacity(name.len()), false);
        for &byte in name {
            if escaped && !special.contains(&byte) {
                key.pop();
            }
            escaped = !escaped && byte == b'\\';
            key.push(if self.any_case { byte.to_ascii_lowercase() } else { byte });
        }
        key.into()
    }
}

/// One `( component pin )`. A design has millions, so its numbers are short.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub net: u32,
    pub owner: Owner,
    /// The number of the pin's name among the [words](Netlist::words).
    pub pin: u32,
    pub line: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Owner {
    Component(u32),
    /// A component that was not yet defined under just this name, by its number among the words.
    Word(u32),
    /// `PIN`
    Design,
    /// `*`
    Every,
}

/// All the items of one name.
pub(super) struct ListedNet {
    /// Its name, unless that is its key.
    pub name: Option<Box<str>>,
    pub line: u64,
    pub is_supply: bool,
}

#[derive(Default)]
pub(super) struct SpecialNet {
    /// Known if it has a `USE`.
    pub is_supply: Option<bool>,
    /// They join the net of this name in `NETS`, if there is one.
    pub mentions: Vec<Mention>,
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub(super) struct Netlist {
    pub has_section: bool,
    /// By their [keys](Spelling::key), as the special nets are.
    pub nets: Names<ListedNet>,
    pub special: Names<SpecialNet>,
    pub words: Names<()>,
    /// In the order of their nets, once the list is [complete](Self::complete).
    pub mentions: Vec<Mention>,
}

impl Netlist {
    pub fn read_special(
        &mut self,
        lexer: &mut Lexer,
        spelling: Spelling,
        components: &Components,
    ) -> Result<()> {
        let number = self.special.define(&spelling.key(lexer.name()?), SpecialNet::default);
        let start = self.mentions.len();
        let fault = lexer.attempt(|lexer| self.read_mentions(lexer, number, components))?.err();
        let net = &mut self.special[number];
        net.fault = net.fault.take().or(fault);
        while next_option(lexer)? {
            if lexer.is("USE") {
                net.is_supply = Some(read_is_supply(lexer)?);
            }
        }
        net.mentions.extend(self.mentions.drain(start..).filter(|_| net.is_supply != Some(true)));
        Ok(())
    }

    pub fn read_net(
        &mut self,
        lexer: &mut Lexer,
        spelling: Spelling,
        components: &Components,
    ) -> Result<()> {
        if lexer.name()? == b"MUSTJOIN" {
            return lexer.skip_statement();
        }
        let number = self.define(&spelling.key(lexer.word()), lexer.word(), lexer.line());
        self.read_mentions(lexer, number, components)?;
        if !matches!(lexer.word(), [b';' | b'+' | b'-', ..]) {
            return Err(lexer.expected("`(`, `+` or `;`"));
        }
        while next_option(lexer)? {
            match lexer.which(&["USE", "SUBNET", "SOURCE", "WEIGHT", "NONDEFAULTRULE"]) {
                "" => continue,
                "USE" => self.nets[number].is_supply |= read_is_supply(lexer)?,
                _ => _ = lexer.name()?,
            }
            // A subnet's pins are the net's, and some writers put the net's own after an option.
            self.read_mentions(lexer, number, components)?;
        }
        Ok(())
    }

    /// Gives each net the pins that `SPECIALNETS` lists for it, and puts the mentions in order.
    pub fn complete(&mut self) {
        for (key, special) in self.special.iter() {
            let Some(net) = self.nets.number(key).map(|net| net as u32) else { continue };
            self.mentions
                .extend(special.mentions.iter().map(|&mention| Mention { net, ..mention }));
        }
        self.mentions.sort_by_key(|mention| mention.net);
    }

    /// Adds the nets that join top-level pins, but that neither section lists.
    pub fn add_nets_of_top_pins(
        &mut self,
        top_pins: &TopPins,
        any_case: bool,
        warnings: &mut BTreeSet<String>,
    ) {
        let tops = self.mentions.iter().filter(|mention| matches!(mention.owner, Owner::Design));
        let find = |top: &Mention| top_pins.find(self.words.bytes(top.pin as usize), any_case);
        let listed_in: HashMap<_, _> = tops.filter_map(|top| Some((find(top)?, top.net))).collect();
        for (key, claim) in top_pins.claims.iter() {
            let mut free = claim.pins.iter().filter(|pin| !listed_in.contains_key(pin));
            let first = free.next();
            if free.any(|pin| Some(pin) != first) && self.special.get(key).is_none() {
                self.define(key, claim.name.as_bytes(), claim.line);
            }
            let Some(number) = self.nets.number(key) else { continue };
            for &pin in claim
                .pins
                .iter()
                .filter(|pin| listed_in.get(pin).is_some_and(|&net| net as usize != number))
            {
                let (pin, net) = (quote(top_pins.all.name(pin)), quote(&claim.name));
                warnings.insert(format!(
                    "pin {pin} names net {net} but another lists it, and it is on both"
                ));
            }
        }
    }

    fn define(&mut self, key: &[u8], name: &[u8], line: u64) -> usize {
        let name = (name != key).then(|| text(name).into());
        self.nets.define(key, || ListedNet { name, line, is_supply: false })
    }

    fn read_mentions(
        &mut self,
        lexer: &mut Lexer,
        net: usize,
        components: &Components,
    ) -> Result<()> {
        while lexer.accept("(")? {
            let owner = match lexer.name()? {
                b"*" => Some(Owner::Every),
                b"PIN" => Some(Owner::Design),
                name => match components.all.number(name) {
                    Some(number) => Some(Owner::Component(number as u32)),
                    None if name.eq_ignore_ascii_case(b"VPIN") => None,
                    None if name.eq_ignore_ascii_case(b"PIN") => Some(Owner::Design),
                    None => Some(Owner::Word(self.word(name))),
                },
            };
            let pin = self.word(lexer.name()?);
            let line = lexer.line().try_into().unwrap_or(u32::MAX);
            self.mentions.extend(owner.map(|owner| Mention { net: net as u32, owner, pin, line }));
            while !lexer.accept(")")? {
                lexer.accept("+")?;
                lexer.step()?;
                match lexer.which(&["SYNTHESIZED", "+SYNTHESIZED", "BEGINEXT", "+BEGINEXT"]) {
                    "" => return Err(lexer.expected("`)`")),
                    "BEGINEXT" | "+BEGINEXT" => lexer.skip_extension()?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn word(&mut self, word: &[u8]) -> u32 {
        self.words.define(word, || ()) as u32
    }
}
