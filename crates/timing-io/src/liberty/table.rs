//! A table of delays or slews, reduced to its slopes.

use fabo_text::internal::quote;
use foldhash::HashMap;

use super::Result;
use super::syntax::Parser;

const LOAD: &str = "total_output_net_capacitance";
const SLEW: &str = "input_net_transition";

/// What each of a table's three axes stands for, and its points.
#[derive(Clone, Default)]
pub(super) struct Axes {
    variables: [String; 3],
    points: [Vec<f64>; 3],
}

pub(super) type Templates = HashMap<String, Axes>;

/// How a table's value grows with the load and with the input's slew, where it has that axis.
pub(super) struct Slopes {
    pub per_load: Option<f64>,
    pub per_slew: Option<f64>,
}

impl Axes {
    /// Reads a template or a table over these axes, and returns its values.
    pub fn read(&mut self, parser: &mut Parser) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        parser.group(|parser| {
            let (name, number) = parser.name().split_once('_').unwrap_or((parser.name(), ""));
            match (name, ["1", "2", "3"].iter().position(|&axis| axis == number)) {
                ("variable", Some(axis)) => self.variables[axis] = parser.value().into(),
                ("index", Some(axis)) => self.points[axis] = parser.numbers()?,
                ("values", _) => values = parser.numbers()?,
                _ => {}
            }
            Ok(())
        })?;
        Ok(values)
    }

    fn sizes(&self) -> [usize; 3] {
        self.points.each_ref().map(|points| points.len().max(1))
    }

    /// The slope between the two neighbours of the table's middle. Libraries are characterized so
    /// that their cells work about there.
    fn slope(&self, variable: &str, values: &[f64]) -> Option<f64> {
        let axis = self.variables.iter().position(|name| name == variable)?;
        let (points, sizes) = (&self.points[axis], self.sizes());
        let middle = sizes.map(|size| (size - 1) / 2);
        let (low, high) = (middle[axis].saturating_sub(1), middle[axis] + 1);
        let run = points.get(high)? - points[low];
        let value = |point| {
            let mut at = middle;
            at[axis] = point;
            values[(at[0] * sizes[1] + at[1]) * sizes[2] + at[2]]
        };
        Some((value(high) - value(low)) / run).filter(|slope| slope.is_finite())
    }
}

pub(super) fn read_slopes(parser: &mut Parser, templates: &Templates) -> Result<Slopes> {
    let (line, template) = (parser.line(), parser.value());
    let axes =
        templates.get(template).cloned().or_else(|| (template == "scalar").then(Axes::default));
    let mut axes = axes.ok_or_else(|| {
        parser.error(format!("the template {} is not defined above", quote(template)))
    })?;
    let values = axes.read(parser)?;
    let size = axes.sizes().into_iter().fold(1, usize::saturating_mul);
    if values.len() != size {
        let cause =
            format!("the table has {} values, but its indices call for {size}", values.len());
        return Err(parser.error_at(line, cause));
    }
    Ok(Slopes { per_load: axes.slope(LOAD, &values), per_slew: axes.slope(SLEW, &values) })
}
