//! From NumPy arrays to checked nets.

use std::ops::Range;

use fabo::{Epsilon, Length, Net, NetError, Point};
use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn value_error(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn epsilon(text: &str) -> PyResult<Epsilon> {
    text.parse().map_err(|error| value_error(format!("eps is {text}, but {error}")))
}

/// An array of shape (n, 2) in C order. The common types are read in place, by many threads.
#[derive(FromPyObject)]
pub enum PointArray<'py> {
    Int64(PyReadonlyArray2<'py, i64>),
    Int32(PyReadonlyArray2<'py, i32>),
    Float64(PyReadonlyArray2<'py, f64>),
}

/// The same without its tie to the GIL.
#[derive(Clone, Copy)]
pub enum Points<'a> {
    Int64(&'a [[i64; 2]]),
    Int32(&'a [[i32; 2]]),
    Float64(&'a [[f64; 2]]),
}

impl PointArray<'_> {
    pub fn points(&self) -> PyResult<Points<'_>> {
        Ok(match self {
            Self::Int64(array) => Points::Int64(array.as_slice()?.as_chunks().0),
            Self::Int32(array) => Points::Int32(array.as_slice()?.as_chunks().0),
            Self::Float64(array) => Points::Float64(array.as_slice()?.as_chunks().0),
        })
    }
}

impl Points<'_> {
    pub fn all(self) -> Range<usize> {
        0..match self {
            Self::Int64(rows) => rows.len(),
            Self::Int32(rows) => rows.len(),
            Self::Float64(rows) => rows.len(),
        }
    }

    /// Replaces `points` by the `rows`. Errors call each row a `noun`, counted from the first.
    pub fn read(
        self,
        rows: Range<usize>,
        noun: &str,
        points: &mut Vec<Point>,
    ) -> Result<(), String> {
        points.clear();
        for (index, row) in rows.enumerate() {
            let [x, y] = match self {
                Self::Int64(rows) => rows[row].map(|value| value as f64),
                Self::Int32(rows) => rows[row].map(f64::from),
                Self::Float64(rows) => rows[row],
            };
            let point = Point::new(x as i32, y as i32);
            if (f64::from(point.x), f64::from(point.y)) != (x, y) {
                let fault = match x.fract() == 0.0 && y.fract() == 0.0 {
                    true => "is out of range: coordinates must fit in 32 bits",
                    false => "is not whole: coordinates must be integers, in database units",
                };
                return Err(format!("{noun} {index} at ({x}, {y}) {fault}"));
            }
            points.push(point);
        }
        Ok(())
    }
}

/// The pins of any number of nets, and what their budgets come from.
pub struct Nets<'a> {
    pub pins: Points<'a>,
    pub epsilon: &'a Epsilon,
    /// Per row of `pins`, its longest path, or NaN to leave that to `epsilon`.
    pub budgets: Option<&'a [f64]>,
}

impl Nets<'_> {
    /// The net whose pins are these `rows`.
    pub fn net(&self, rows: Range<usize>, scratch: &mut Vec<Point>) -> Result<Net, String> {
        if rows.len() > Net::MAX_PINS {
            return Err(NetError::TooManyPins.to_string());
        }
        self.pins.read(rows.clone(), "pin", scratch)?;
        let mut net = Net::new(scratch.iter().copied()).map_err(|error| error.to_string())?;
        net.set_epsilon(self.epsilon);
        let budgets = self.budgets.map_or(&[][..], |budgets| &budgets[rows]);
        for (pin, budget) in
            budgets.iter().enumerate().skip(1).filter(|(_, budget)| !budget.is_nan())
        {
            net.set_budget(pin, budget.floor() as Length).map_err(|error| error.to_string())?;
        }
        Ok(net)
    }

    /// The net of all the rows.
    pub fn single(&self) -> PyResult<Net> {
        self.net(self.pins.all(), &mut Vec::new()).map_err(value_error)
    }
}

/// The rows of net or tree `index`, by `offsets` that the Python part has checked.
pub fn span(offsets: &[i64], index: usize) -> Range<usize> {
    offsets[index] as usize..offsets[index + 1] as usize
}
