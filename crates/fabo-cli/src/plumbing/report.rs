//! The CSV report: a row per net.

use anyhow::Result;
use fabo::Proof;
use fabo_study::text::as_text;
use fabo_study::verdict::Verdict;
use iccad15_io::NetRecord;

/// What follows the columns that every report has.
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
        format!("id,name,pins,valid,wirelength,edge_length,flute_length,alpha,beta,gamma{more}\n")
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
        self.row.clear();
        self.whole(Some(record.id));
        self.text(&as_text(&record.name));
        self.whole(Some(record.net.pins().len()));
        self.truth(verdict.fault.is_none());
        self.whole(measures.map(|measures| measures.wirelength));
        self.whole(measures.map(|measures| measures.edge_length));
        self.whole(Some(verdict.flute_length));
        self.ratio(measures.map(|measures| measures.alpha));
        self.ratio(measures.map(|measures| measures.beta));
        self.ratio(measures.and_then(|measures| measures.gamma));
        match self.columns {
            Columns::Plain => {}
            Columns::WithProof => {
                self.whole(proof.map(|proof| proof.lower_bound));
                self.truth(proof.is_some_and(|proof| proof.proved));
            }
            Columns::WithFault => {
                self.text(&verdict.fault.as_ref().map(ToString::to_string).unwrap_or_default());
            }
        }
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

    /// Nine decimals. `format!` is slow at that, and nearly all ratios have one digit before them.
    fn ratio(&mut self, value: Option<f64>) {
        match value {
            Some(value @ 1.0..9.0) => {
                let mut digits = itoa::Buffer::new();
                let digits = digits.format((value * 1e9).round() as u64).as_bytes();
                let mut cell = [b'.'; 11];
                cell[0] = digits[0];
                cell[2..].copy_from_slice(&digits[1..]);
                self.row.push_field(&cell);
            }
            Some(value) => self.text(&format!("{value:.9}")),
            None => self.text(""),
        }
    }
}
