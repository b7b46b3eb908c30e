//! The CSV report: a row per net.

use anyhow::Result;
use fabo::Proof;
use fabo_study::text::{about_pin, as_text};
use fabo_study::verdict::Verdict;
use iccad15_io::NetRecord;

/// What follows γ. Columns that came later follow that, so that none has moved.
#[derive(Clone, Copy, PartialEq)]
pub enum Columns {
    Plain,
    WithProof,
    WithFault,
}

impl Columns {
    pub fn header(self) -> String {
        let more = match self {
            Self::Plain => "",
            Self::WithProof => ",lower_bound,proved",
            Self::WithFault => ",fault",
        };
        format!(
            "id,name,pins,valid,wirelength,edge_length,flute_length,alpha,beta,gamma{more},\
             worst_delay_ps,worst_sink,driver\n"
        )
    }
}

pub struct Rows {
    columns: Columns,
    writer: csv::Writer<Vec<u8>>,
    row: csv::ByteRecord,
}

impl Rows {
    pub fn new(columns: Columns) -> Self {
        Self { columns, writer: csv::Writer::from_writer(Vec::new()), row: csv::ByteRecord::new() }
    }

    pub fn add(
        &mut self,
        record: &NetRecord,
        verdict: &Verdict,
        proof: Option<Proof>,
    ) -> Result<()> {
        let measures = verdict.measures;
        let delay = measures.and_then(|measures| measures.delay);
        self.row.clear();
        self.whole(Some(record.id));
        self.text(&as_text(&record.name));
        self.whole(Some(record.net.pins().len()));
        self.truth(verdict.fault.is_none());
        self.whole(measures.map(|measures| measures.wirelength));
        self.whole(measures.map(|measures| measures.edge_length));
        self.whole(Some(verdict.flute_length));
        self.decimal(measures.map(|measures| measures.alpha));
        self.decimal(measures.map(|measures| measures.beta));
        self.decimal(delay.map(|delay| delay.gamma));
        match self.columns {
            Columns::Plain => {}
            Columns::WithProof => {
                self.whole(proof.map(|proof| proof.lower_bound));
                self.truth(proof.is_some_and(|proof| proof.proved));
            }
            Columns::WithFault => {
                let fault = verdict.fault.as_ref();
                self.text(&fault.map(|f| about_pin(f, record, f.node())).unwrap_or_default());
            }
        }
        self.decimal(delay.map(|delay| delay.worst_ps));
        let worst = delay.map(|delay| delay.sink).filter(|&sink| sink > 0);
        match worst.and_then(|sink| record.pin_names.get(sink)) {
            Some(name) => self.text(&as_text(name)),
            None => self.whole(worst),
        }
        self.text(&as_text(record.pin_names.get(0).unwrap_or_default()));
        Ok(self.writer.write_byte_record(&self.row)?)
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        Ok(self.writer.into_inner()?)
    }

    fn text(&mut self, text: &str) {
        self.row.push_field(text.as_bytes());
    }

    fn truth(&mut self, value: bool) {
        self.text(if value { "true" } else { "false" });
    }

    fn whole(&mut self, value: Option<impl itoa::Integer>) {
        match value {
            Some(value) => self.text(itoa::Buffer::new().format(value)),
            None => self.text(""),
        }
    }

    /// Nine decimals. `format!` is slow at that, so values that a float holds so finely go by `itoa`.
    fn decimal(&mut self, value: Option<f64>) {
        const BILLION: u64 = 1_000_000_000;
        match value {
            Some(value @ 0.0..1e5) => {
                let billionths = (value * BILLION as f64).round() as u64;
                // The digit before the decimals keeps their zeros, and makes room for the point.
                let spaced = (billionths / BILLION * 10 + 1) * BILLION + billionths % BILLION;
                let (mut digits, mut cell) = (itoa::Buffer::new(), [b'0'; 16]);
                let digits = digits.format(spaced).as_bytes();
                cell[16 - digits.len()..].copy_from_slice(digits);
                cell[6] = b'.';
                self.row.push_field(&cell[(16 - digits.len()).min(5)..]);
            }
            Some(value) => self.text(&format!("{value:.9}")),
            None => self.text(""),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_those_of_format() {
        for value in
            [0.0, 4e-9, 0.05, 0.9999999999, 1.0, 1.25, 10.0, 731.0625, 99999.9999999999, 3e20]
        {
            let mut rows = Rows::new(Columns::Plain);
            rows.decimal(Some(value));
            assert_eq!(&rows.row[0], format!("{value:.9}").as_bytes());
        }
    }
}
