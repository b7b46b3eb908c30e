use std::fmt;
use std::io::{self, Write};

use fabo_text::internal::{is_word, quote};
use flate2::Compression;
use flate2::write::GzEncoder;
use rsmt_geom::{Point, Tree};

use crate::digits::push_number;
use crate::header::{FLAGS, NO_NAME};
use crate::{NetRecord, Parameters};

/// Writes nets in the ICCAD15 layout, with one write to the output for each.
#[derive(Debug)]
pub struct NetWriter<W: Write> {
    records: Records<W>,
    parameters: Parameters,
    names: bool,
}

impl<W: Write> NetWriter<W> {
    /// Writes plain text.
    pub fn new(output: W) -> Self {
        Self {
            records: Records::new(output, false),
            parameters: Parameters::default(),
            names: false,
        }
    }

    /// Writes gzip.
    pub fn gzip(output: W) -> Self {
        Self {
            records: Records::new(output, true),
            parameters: Parameters::default(),
            names: false,
        }
    }

    /// Also writes the names of pins that have them. Other programs cannot read such a file.
    #[must_use]
    pub fn with_pin_names(self) -> Self {
        Self { names: true, ..self }
    }

    /// Writes a net, after a `PARAMETERS` block if its parameters differ from the last net's.
    pub fn write(&mut self, record: &NetRecord) -> io::Result<()> {
        let has_names = self.names && !record.pin_names.is_empty();
        let flags = [!record.capacitances.is_empty(), !record.slacks.is_empty(), has_names];
        check(record, flags)?;
        if record.parameters != self.parameters {
            self.parameters = record.parameters;
            self.parameters.write(&mut self.records.text)?;
        }
        self.records.write("Net", record, flags, record.net.pins().iter().map(|&pin| (pin, None)))
    }

    /// Ends the file and returns the output, flushed.
    pub fn finish(self) -> io::Result<W> {
        self.records.finish()
    }
}

/// Writes trees, with one write to the output for each.
#[derive(Debug)]
pub struct TreeWriter<W: Write> {
    records: Records<W>,
}

impl<W: Write> TreeWriter<W> {
    /// Writes plain text.
    pub fn new(output: W) -> Self {
        Self { records: Records::new(output, false) }
    }

    /// Writes gzip.
    pub fn gzip(output: W) -> Self {
        Self { records: Records::new(output, true) }
    }

    /// Writes the tree of a net.
    pub fn write(&mut self, record: &NetRecord, tree: &Tree) -> io::Result<()> {
        let flags = [!record.capacitances.is_empty(), false, false];
        check(record, flags)?;
        let number = |parent: Option<usize>| Some(parent.map_or(-1, |parent| parent as i32));
        let nodes = tree.nodes().map(|(point, parent)| (point, number(parent)));
        self.records.write("Tree", record, flags, nodes)
    }

    /// Ends the file and returns the output, flushed.
    pub fn finish(self) -> io::Result<W> {
        self.records.finish()
    }
}

/// Refuses a record that would not read back.
fn check(
    record: &NetRecord,
    [has_capacitances, has_slacks, has_names]: [bool; 3],
) -> io::Result<()> {
    let NetRecord { name, capacitances, slacks, pin_names, .. } = record;
    let pins = record.net.pins().len();
    let cause = if !is_word(name) {
        "must have a name of one word"
    } else if has_capacitances && capacitances.len() != pins {
        "must have a capacitance for every pin or for none"
    } else if has_slacks && (slacks.len() != pins || slacks.iter().any(|slack| slack.is_nan())) {
        "must have a slack for every pin or for none"
    } else if has_names && pin_names.len() != pins {
        "must have a name for every pin or for none"
    } else if has_names && !pin_names.iter().all(|name| name.is_empty() || is_word(name)) {
        "must have pin names of one word"
    } else {
        return Ok(());
    };
    Err(io::Error::new(io::ErrorKind::InvalidInput, format!("the net {} {cause}", quote(name))))
}

/// Nets and trees share a layout: a header, and a line per point.
#[derive(Debug)]
struct Records<W: Write> {
    output: Output<W>,
    text: Vec<u8>,
    /// The last capacitance and its spelling: most pins have the same, and floats print slowly.
    capacitance: (f64, String),
}

#[derive(Debug)]
enum Output<W: Write> {
    Plain(W),
    Gzip(Box<GzEncoder<W>>),
}

impl<W: Write> Records<W> {
    fn new(output: W, gzip: bool) -> Self {
        let output = if gzip {
            Output::Gzip(Box::new(GzEncoder::new(output, Compression::default())))
        } else {
            Output::Plain(output)
        };
        Self { output, text: Vec::new(), capacitance: (f64::NAN, String::new()) }
    }

    fn write(
        &mut self,
        keyword: &str,
        record: &NetRecord,
        flags @ [_, has_slacks, has_names]: [bool; 3],
        points: impl Iterator<Item = (Point, Option<i32>)>,
    ) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        self.word(keyword);
        self.word(digits.format(record.id));
        self.word(&record.name);
        self.word(digits.format(record.net.pins().len()));
        for (flag, _) in FLAGS.into_iter().zip(flags).filter(|&(_, is_set)| is_set) {
            self.word(flag);
        }
        self.end_line();
        for (index, (point, parent)) in points.enumerate() {
            push_number(&mut self.text, index as i32);
            push_number(&mut self.text, point.x);
            push_number(&mut self.text, point.y);
            if let Some(parent) = parent {
                push_number(&mut self.text, parent);
            }
            if let Some(&capacitance) = record.capacitances.get(index) {
                self.capacitance(capacitance);
            }
            if has_slacks {
                write!(self.text, "{} ", Quantity(record.slacks[index]))?;
            }
            if has_names {
                self.word(record.pin_names.get(index).unwrap_or(NO_NAME));
            }
            self.end_line();
        }
        self.text.push(b'\n');
        let written = match &mut self.output {
            Output::Plain(output) => output.write_all(&self.text),
            Output::Gzip(output) => output.write_all(&self.text),
        };
        self.text.clear();
        written
    }

    #[inline]
    fn word(&mut self, word: &str) {
        self.text.extend_from_slice(word.as_bytes());
        self.text.push(b' ');
    }

    fn capacitance(&mut self, value: f64) {
        if value == 0.0 {
            return self.word("0");
        }
        if value != self.capacitance.0 {
            self.capacitance = (value, format!("{} ", Quantity(value)));
        }
        self.text.extend_from_slice(self.capacitance.1.as_bytes());
    }

    #[inline]
    fn end_line(&mut self) {
        self.text.pop();
        self.text.push(b'\n');
    }

    fn finish(self) -> io::Result<W> {
        let mut output = match self.output {
            Output::Plain(output) => output,
            Output::Gzip(output) => output.finish()?,
        };
        output.flush()?;
        Ok(output)
    }
}

/// Prints the fewest digits that read back, with an exponent where C's `%g` would use one.
pub(crate) struct Quantity(pub f64);

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-4..1e6).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}
