use std::io::{self, Write};

use fabo_text::internal::quote;
use rsmt_geom::Electrical;

use crate::fields::{Fields, opens_with};
use crate::lines::Lines;
use crate::write::Quantity;
use crate::{ReadError, number};

/// What the `PARAMETERS` block of a net file says. Delay needs the last three.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// Database units per micron.
    pub dbu_per_micron: Option<f64>,
    /// The wire's ohms per database unit.
    pub unit_resistance: Option<f64>,
    /// The wire's farads per database unit.
    pub unit_capacitance: Option<f64>,
    /// The driver's ohms.
    pub driver_resistance: Option<f64>,
}

impl Parameters {
    /// Those of [`Electrical::typical`], for a design that states none.
    pub fn typical(dbu_per_micron: u32) -> Self {
        let electrical = Electrical::typical(dbu_per_micron);
        Self {
            dbu_per_micron: Some(dbu_per_micron.into()),
            unit_resistance: Some(electrical.unit_resistance()),
            unit_capacitance: Some(electrical.unit_capacitance()),
            driver_resistance: Some(electrical.driver_resistance()),
        }
    }

    /// Each parameter's name, the spellings of its unit (we write the first), and its value.
    fn entries(&mut self) -> [(&'static str, &'static [&'static str], &mut Option<f64>); 4] {
        [
            ("dbu_per_micron", &[], &mut self.dbu_per_micron),
            ("unit_resistance", &["Ohm/dbu", "Ohms/dbu", "Ω/dbu"], &mut self.unit_resistance),
            ("unit_capacitance", &["Farad/dbu", "Farads/dbu", "F/dbu"], &mut self.unit_capacitance),
            ("driver_resistance", &["Ohm", "Ohms", "Ω"], &mut self.driver_resistance),
        ]
    }

    /// Reads the lines after `PARAMETERS`, and stops before `NETS` or the first net.
    pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Self, ReadError> {
        let mut parameters = Self::default();
        while lines.advance_to_statement()? {
            if opens_with(lines.line(), "NETS") || opens_with(lines.line(), "Net") {
                lines.put_back();
                break;
            }
            parameters.set(lines.line()).map_err(|cause| lines.error(cause))?;
        }
        Ok(parameters)
    }

    fn set(&mut self, line: &str) -> Result<(), String> {
        let statement = line.split('#').next().unwrap_or_default().trim();
        let marked = statement.split_once([':', '=']);
        let (name, rest) = marked.or(statement.split_once([' ', '\t'])).unwrap_or((statement, ""));
        let name = name.trim().to_ascii_lowercase().replace([' ', '-'], "_");
        let Some((name, units, slot)) = self.entries().into_iter().find(|entry| entry.0 == name)
        else {
            // Other programs may keep parameters of their own here.
            let cause = || format!("expected `name : value` or `NETS`, found {}", quote(line));
            return marked.map(drop).ok_or_else(cause);
        };
        let mut fields = Fields::new(rest);
        let value = number::quantity(name, fields.required("the value")?)?;
        let unit: String = fields.collect();
        let unit = unit.trim_matches(['(', ')', '[', ']']);
        if let [expected, ..] = units
            && !unit.is_empty()
            && !units.iter().any(|spelling| spelling.eq_ignore_ascii_case(unit))
        {
            return Err(format!("{name} must be in {expected}, not in {}", quote(unit)));
        }
        if unit.starts_with(|first: char| first.is_ascii_digit()) {
            return Err(format!("{name} has more than one number"));
        }
        match slot.replace(value) {
            Some(first) if first != value => Err(format!("{name} has two different values")),
            _ => Ok(()),
        }
    }

    pub(crate) fn write(mut self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "PARAMETERS\n")?;
        for (name, units, value) in self.entries() {
            match (*value, units.first()) {
                (Some(value), Some(unit)) => writeln!(out, "{name} : {} {unit}", Quantity(value))?,
                (Some(value), None) => writeln!(out, "{name} : {}", Quantity(value))?,
                (None, _) => {}
            }
        }
        writeln!(out, "\nNETS\n")
    }
}
