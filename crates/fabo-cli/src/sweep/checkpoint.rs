//! The totals of an unfinished sweep, with what it takes to tell that they belong to this one.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use flate2::Crc;
use iccad15_io::{NetRecord, Parameters};
use serde::{Deserialize, Serialize};

use super::Plan;
use super::totals::Totals;
use crate::options::RouterArgs;
use crate::output::Output;

const FILE: &str = "checkpoint.jsonl";
const VERSION: u64 = 1;
const LEAST_INTERVAL: Duration = Duration::from_secs(1);
/// On a slow disk, saving still takes only one part in this many of the time.
const WORK_PER_SAVE: u32 = 50;

/// The file's first line. The second has the [`Totals`].
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Header {
    version: u64,
    program: String,
    options: String,
    checksum: u32,
}

pub struct Checkpoint {
    path: PathBuf,
    options: String,
    due: Instant,
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum()
}

/// Covers all that a net adds to the totals, so it sees a change in a LEF or a delay flag too.
pub fn fingerprint(design: usize, record: &NetRecord) -> u32 {
    let Parameters { unit_resistance, unit_capacitance, driver_resistance, .. } = record.parameters;
    let pins: Vec<_> = record.net.pins().iter().map(|pin| (pin.x, pin.y)).collect();
    let delay = (unit_resistance, unit_capacitance, driver_resistance, &record.capacitances);
    checksum(&postcard::to_stdvec(&(design, pins, delay)).expect("memory takes any bytes"))
}

/// The fingerprint of some nets and one more.
pub fn chain(earlier: u32, next: u32) -> u32 {
    checksum([earlier, next].map(u32::to_le_bytes).as_flattened())
}

impl Checkpoint {
    pub fn new(folder: &Path, plan: &Plan, router: &RouterArgs) -> Self {
        let routers: Vec<_> = plan.algorithms.iter().map(|&algo| router.options(algo)).collect();
        let epsilons: Vec<_> = plan.epsilons.iter().map(ToString::to_string).collect();
        let options = format!("{routers:?} at {}", epsilons.join(","));
        Self { path: folder.join(FILE), options, due: Instant::now() + LEAST_INTERVAL }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The saved totals, if there are any. The nets that they cover are taken from `nets`.
    pub fn resume(
        &self,
        plan: &Plan,
        nets: &mut impl Iterator<Item = Result<(usize, NetRecord)>>,
    ) -> Result<Option<Totals>> {
        let path = self.path.display();
        let bytes = match fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => bytes.with_context(|| format!("{path}: cannot be read"))?,
        };
        let refusal = |cause: &str| {
            format!("{path}: cannot resume, since {cause}; give --restart, or another --out")
        };
        let totals = self.parse(&bytes).map_err(|cause| anyhow::Error::msg(refusal(cause)))?;
        ensure!(
            totals.has_shape_of(&Totals::new(plan)),
            refusal("the number of files has changed")
        );
        let mut seen = (0, 0);
        for net in nets.take(totals.nets as usize) {
            let (design, record) = net?;
            seen = (seen.0 + 1, chain(seen.1, fingerprint(design, &record)));
        }
        let is_same = seen == (totals.nets, totals.fingerprint);
        ensure!(is_same, refusal("the nets or their delay parameters have changed"));
        Ok(Some(totals))
    }

    fn parse(&self, bytes: &[u8]) -> Result<Totals, &'static str> {
        const DAMAGED: &str = "it is damaged";
        let mut lines = bytes.split(|&byte| byte == b'\n');
        let [header, totals] = [(); 2].map(|()| lines.next().unwrap_or_default());
        let header: Header = serde_json::from_slice(header).map_err(|_| DAMAGED)?;
        if header.version != VERSION || header.program != env!("CARGO_PKG_VERSION") {
            Err("another version of fabo wrote it")
        } else if header.options != self.options {
            Err("the algorithms, their options or the tolerances have changed")
        } else if header.checksum != checksum(totals) {
            Err(DAMAGED)
        } else {
            serde_json::from_slice(totals).map_err(|_| DAMAGED)
        }
    }

    pub fn save_if_due(&mut self, totals: &Totals) -> Result<()> {
        let start = Instant::now();
        if start >= self.due {
            self.save(totals)?;
            self.due = Instant::now() + LEAST_INTERVAL.max(WORK_PER_SAVE * start.elapsed());
        }
        Ok(())
    }

    /// Saves nothing until there is work to lose.
    pub fn save(&self, totals: &Totals) -> Result<()> {
        if totals.ranges().next().is_none() {
            return Ok(());
        }
        let totals = serde_json::to_string(totals)?;
        let header = Header {
            version: VERSION,
            program: env!("CARGO_PKG_VERSION").into(),
            options: self.options.clone(),
            checksum: checksum(totals.as_bytes()),
        };
        let mut output = Output::create(&self.path)?;
        writeln!(output, "{}\n{totals}", serde_json::to_string(&header)?)?;
        output.commit()
    }

    pub fn remove(self) -> Result<()> {
        match fs::remove_file(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed.with_context(|| format!("cannot remove {}", self.path.display())),
        }
    }
}
