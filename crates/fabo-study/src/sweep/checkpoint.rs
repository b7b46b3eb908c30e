//! The totals of an unfinished sweep, with what it takes to tell that they belong to this one.

use anyhow::{Error, Result, ensure};
use flate2::Crc;
use iccad15_io::{NetRecord, Parameters};
use serde::{Deserialize, Serialize};

use super::Plan;
use super::totals::Totals;

pub const FILE: &str = "checkpoint.jsonl";
const VERSION: u64 = 2;
const DAMAGED: &str = "it is damaged";

/// The file's first line. The second has the [`Totals`].
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Header {
    version: u64,
    /// The sweep's flags, without those at their defaults. Flags are stable, and a new one changes
    /// the text of no sweep that does not use it.
    options: String,
    checksum: u32,
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum()
}

/// Covers all that a net adds to the totals, so it sees a change in a LEF or a delay flag too.
pub(super) fn fingerprint(design: usize, record: &NetRecord) -> u32 {
    let Parameters { unit_resistance, unit_capacitance, driver_resistance, .. } = record.parameters;
    let pins: Vec<_> = record.net.pins().iter().map(|pin| (pin.x, pin.y)).collect();
    let delay = (unit_resistance, unit_capacitance, driver_resistance, &record.capacitances);
    checksum(&postcard::to_stdvec(&(design, pins, delay)).expect("memory takes any bytes"))
}

/// The fingerprint of some nets and one more.
pub(super) fn chain(earlier: u32, next: u32) -> u32 {
    checksum([earlier, next].map(u32::to_le_bytes).as_flattened())
}

/// The file for a sweep with these `flags`.
pub fn encode(flags: &str, totals: &Totals) -> Result<String> {
    let totals = serde_json::to_string(totals)?;
    let checksum = checksum(totals.as_bytes());
    let header = Header { version: VERSION, options: flags.into(), checksum };
    Ok(format!("{}\n{totals}\n", serde_json::to_string(&header)?))
}

/// The totals in the file `name`. The nets that they cover are taken from `nets`.
pub fn resume(
    name: &str,
    bytes: &[u8],
    flags: &str,
    plan: &Plan,
    nets: &mut impl Iterator<Item = Result<(usize, NetRecord)>>,
) -> Result<Totals> {
    let refusal = |cause: &str| {
        format!("{name}: cannot resume, since {cause}; give --restart, or another --out")
    };
    let totals = decode(bytes, flags).map_err(|cause| Error::msg(refusal(&cause)))?;
    ensure!(totals.has_shape_of(&Totals::new(plan)), refusal("the number of files has changed"));
    let mut seen = (0, 0);
    for net in nets.take(totals.nets as usize) {
        let (design, record) = net?;
        seen = (seen.0 + 1, chain(seen.1, fingerprint(design, &record)));
    }
    let is_same = seen == (totals.nets, totals.fingerprint);
    ensure!(is_same, refusal("the nets or their delay parameters have changed"));
    Ok(totals)
}

fn decode(bytes: &[u8], flags: &str) -> Result<Totals, String> {
    // An editor or a copy between systems may have added a byte-order mark and carriage returns.
    let text = str::from_utf8(bytes).map_err(|_| DAMAGED)?.trim_start_matches('\u{feff}');
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let [header, totals] = [(); 2].map(|()| lines.next().unwrap_or_default());
    let header: Header = serde_json::from_str(header).map_err(|_| DAMAGED)?;
    let saved = match header.version {
        1 => flags_of_version_1(&header.options).ok_or(DAMAGED)?,
        VERSION => header.options,
        _ => return Err("another version of fabo wrote it".into()),
    };
    if saved != flags {
        return Err(format!("the algorithms, their options or the tolerances are not `{saved}`"));
    }
    let is_whole = header.checksum == checksum(totals.as_bytes());
    serde_json::from_str(totals).ok().filter(|_| is_whole).ok_or(DAMAGED.into())
}

/// Version 1 has `[Options { algorithm: Salt, effort: Normal, rectilinear: false, accuracy: None,
/// work_limit: Some(7) }, ...] at 0,0.05`, in which only the algorithms differ.
fn flags_of_version_1(options: &str) -> Option<String> {
    let options = options.to_lowercase().replace("faboplus", "fabo-plus").replace('_', "-");
    let (routers, epsilons) = options.strip_prefix("[options { ")?.split_once(" }] at ")?;
    let (mut algorithms, mut flags) = (Vec::new(), String::new());
    for field in routers.replace(" }, options { ", ", ").split(", ") {
        match field.split_once(": ")? {
            ("algorithm", name) => algorithms.push(name.to_owned()),
            (_, value) if algorithms.len() > 1 || ["normal", "false", "none"].contains(&value) => {}
            (flag, "true") => flags += &format!(" --{flag}"),
            (flag, value) => {
                flags += &format!(" --{flag} {}", value.replace("some(", "").replace(')', ""))
            }
        }
    }
    Some(format!("--algo {} --eps {epsilons}{flags}", algorithms.join(",")))
}
