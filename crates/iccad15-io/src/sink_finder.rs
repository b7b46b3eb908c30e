//! Finds the sinks that a row of a budget table means.

use std::cell::OnceCell;
use std::collections::HashMap;

use fabo_text::internal::quote;
use rsmt_geom::NetError;

use crate::PinNames;
use crate::budget_rows::Sinks;

pub(crate) struct SinkFinder<'a> {
    names: &'a PinNames,
    pins: usize,
    /// The pins of each name, without its escapes: tools and people differ in those.
    by_name: OnceCell<HashMap<String, Vec<usize>>>,
}

impl<'a> SinkFinder<'a> {
    pub fn new(names: &'a PinNames, pins: usize) -> Self {
        Self { names, pins, by_name: OnceCell::new() }
    }

    /// The sinks' indices, or 0 for the whole net. A number is an index unless it is a pin's name.
    pub fn find(&self, sinks: &Sinks) -> Result<Vec<usize>, String> {
        let mut found = match *sinks {
            Sinks::All => return Ok(vec![0]),
            Sinks::Name(ref name) => self.named(name).ok_or_else(|| self.unknown(name))?,
            Sinks::Index(pin) => match self.named(&pin.to_string()) {
                Some(pins) => pins,
                None if pin < self.pins => vec![pin],
                None => return Err(NetError::NoSuchPin { pin, pins: self.pins }.to_string()),
            },
        };
        found.retain(|&pin| pin > 0);
        if found.is_empty() {
            return Err("this pin is the driver, which has no budget and no weight".into());
        }
        Ok(found)
    }

    /// The pins of just this name, or else those that differ from it in escapes alone.
    fn named(&self, name: &str) -> Option<Vec<usize>> {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name = HashMap::<_, Vec<_>>::new();
            for (pin, name) in self.names.iter().enumerate().take(self.pins) {
                by_name.entry(name.replace('\\', "")).or_default().push(pin);
            }
            by_name
        });
        let mut pins = by_name.get(&name.replace('\\', ""))?.clone();
        let is_exact = |&pin: &usize| self.names.get(pin) == Some(name);
        if pins.iter().any(is_exact) {
            pins.retain(is_exact);
        }
        Some(pins)
    }

    fn unknown(&self, name: &str) -> String {
        let advice = match self.names.get(1) {
            Some(example) => format!("its first sink is {}", quote(example)),
            None => "its pins have no names, so give the sink's index".into(),
        };
        format!("there is no pin {}: {advice}", quote(name))
    }
}
