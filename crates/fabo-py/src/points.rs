//! From NumPy arrays of coordinates to points on the grid.

use fabo::Point;
use numpy::{Element, IntoPyArray, PyArray1, PyArray2, PyArrayDescrMethods, PyArrayMethods};
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn value_error(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// An array that the Python part may leave out.
pub type Optional<'py, T> = Option<PyReadonlyArray1<'py, T>>;

pub fn slice<'a, T: Element>(array: &'a Optional<'_, T>) -> PyResult<Option<&'a [T]>> {
    Ok(array.as_ref().map(PyReadonlyArray1::as_slice).transpose()?)
}

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Results are read-only, so that their measures stay true.
pub fn frozen<T: Element>(py: Python<'_>, values: Vec<T>) -> Array<'_, T> {
    let array = values.into_pyarray(py);
    array.readwrite().make_nonwriteable();
    array
}

/// An array of shape (n, 2) in C order. The common types are read in place, by many threads.
pub enum PointArray<'py> {
    Int64(PyReadonlyArray2<'py, i64>),
    Int32(PyReadonlyArray2<'py, i32>),
    Float64(PyReadonlyArray2<'py, f64>),
    Float32(PyReadonlyArray2<'py, f32>),
}

/// It looks at the type first. Trying each in turn makes an exception for every miss, and that
/// takes many times as long as routing a small net.
impl<'py> FromPyObject<'_, 'py> for PointArray<'py> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let dtype = array.cast::<PyUntypedArray>()?.dtype();
        Ok(match (dtype.kind(), dtype.itemsize()) {
            (b'i', 8) => Self::Int64(array.cast::<PyArray2<_>>()?.try_readonly()?),
            (b'i', _) => Self::Int32(array.cast::<PyArray2<_>>()?.try_readonly()?),
            (_, 8) => Self::Float64(array.cast::<PyArray2<_>>()?.try_readonly()?),
            _ => Self::Float32(array.cast::<PyArray2<_>>()?.try_readonly()?),
        })
    }
}

#[derive(Clone, Copy)]
enum Rows<'a> {
    Int64(&'a [[i64; 2]]),
    Int32(&'a [[i32; 2]]),
    Float64(&'a [[f64; 2]]),
    Float32(&'a [[f32; 2]]),
}

/// A [`PointArray`] without its tie to the GIL.
#[derive(Clone, Copy)]
pub struct Points<'a> {
    rows: Rows<'a>,
    pub count: usize,
    /// The grid's steps per unit of the caller's. Without it, coordinates must be whole.
    pub scale: Option<f64>,
}

impl PointArray<'_> {
    pub fn points(&self, scale: Option<f64>) -> PyResult<Points<'_>> {
        let (rows, values) = match self {
            Self::Int64(array) => (Rows::Int64(array.as_slice()?.as_chunks().0), array.len()),
            Self::Int32(array) => (Rows::Int32(array.as_slice()?.as_chunks().0), array.len()),
            Self::Float64(array) => (Rows::Float64(array.as_slice()?.as_chunks().0), array.len()),
            Self::Float32(array) => (Rows::Float32(array.as_slice()?.as_chunks().0), array.len()),
        };
        Ok(Points { rows, count: values / 2, scale })
    }
}

impl Points<'_> {
    /// Replaces `points` by the `rows`. Errors call each row a `noun`, counted from the first.
    pub fn read(
        self,
        rows: impl Iterator<Item = usize>,
        noun: &str,
        points: &mut Vec<Point>,
    ) -> Result<(), String> {
        points.clear();
        for (index, row) in rows.enumerate() {
            let given = match self.rows {
                Rows::Int64(rows) => rows[row].map(|value| value as f64),
                Rows::Int32(rows) => rows[row].map(f64::from),
                Rows::Float64(rows) => rows[row],
                Rows::Float32(rows) => rows[row].map(f64::from),
            };
            let [x, y] =
                self.scale.map_or(given, |scale| given.map(|at| (at * scale).round_ties_even()));
            let point = Point::new(x as i32, y as i32);
            if (f64::from(point.x), f64::from(point.y)) != (x, y) {
                let fault = match (self.scale, x.fract() == 0.0 && y.fract() == 0.0) {
                    (None, true) => "is out of range: coordinates must fit in 32 bits",
                    (None, false) => "is not whole: give integers in database units, or scale=",
                    _ => "is out of range: coordinates times scale must fit in 32 bits",
                };
                return Err(format!("{noun} {index} at ({}, {}) {fault}", given[0], given[1]));
            }
            points.push(point);
        }
        Ok(())
    }

    pub fn read_all(self, noun: &str) -> PyResult<Vec<Point>> {
        let mut points = Vec::with_capacity(self.count);
        self.read(0..self.count, noun, &mut points).map_err(value_error)?;
        Ok(points)
    }
}
