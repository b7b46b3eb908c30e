//! `candidate NETS EPS TREES`. The construction is in `router.rs`.

mod router;

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;

use fabo::Epsilon;
use iccad15_io::{NetReader, TreeWriter};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, nets, eps, trees] = arguments.as_slice() else {
        return Err("usage: candidate NETS EPS TREES".into());
    };
    let eps: Epsilon = eps.parse()?;
    let mut candidate = router::Candidate::default();
    let mut writer = TreeWriter::new(BufWriter::new(File::create(trees)?));
    for record in NetReader::open(nets)? {
        let mut record = record?;
        record.net.set_epsilon(&eps);
        writer.write(&record, &candidate.route(&record.net))?;
    }
    writer.finish()?;
    Ok(())
}
