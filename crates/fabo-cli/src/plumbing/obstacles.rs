//! The rectangles that wires must keep out of.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use fabo::{ObstacleError, Obstacles, Rect, Router, Tree, Worker};
use fabo_study::text::about_pin;
use iccad15_io::{NetRecord, read_obstacles};

use super::console::Progress;
use super::input::{Source, read_file};

#[derive(clap::Args)]
#[command(next_help_heading = "Obstacles")]
pub struct ObstacleArgs {
    /// Wires keep out of these rectangles, `xlo ylo xhi yhi` a line, and so are rectilinear
    #[arg(long, value_name = "FILE")]
    pub obstacles: Option<PathBuf>,
    /// The same for a DEF design's CLASS BLOCK macros and routing blockages
    #[arg(long)]
    avoid_macros: bool,
}

impl ObstacleArgs {
    /// The rectangles of both flags, or `None` for the empty plane.
    pub fn read(&self, source: &Source, progress: &Progress) -> Result<Option<Vec<Rect>>> {
        let mut rects = Vec::new();
        if let Some(path) = &self.obstacles {
            rects = read_file(path, read_obstacles)?;
        }
        if self.avoid_macros {
            rects.extend(of_design(source, "--avoid-macros", progress)?);
        }
        Ok((self.obstacles.is_some() || self.avoid_macros).then_some(rects))
    }
}

/// The macros and blockages that `flag` asks for.
pub fn of_design(source: &Source, flag: &str, progress: &Progress) -> Result<Vec<Rect>> {
    let Source::Placed(placed) = source else {
        bail!("{flag} needs a DEF design; other inputs have no macros");
    };
    let rects = placed.design.obstacles()?;
    if rects.is_empty() {
        progress.note("note: the design has no CLASS BLOCK macro and no routing blockage");
    }
    Ok(rects)
}

/// Routes a net, around `obstacles` if there are any.
#[inline]
pub fn route(
    worker: &mut Worker,
    record: &NetRecord,
    obstacles: Option<&Obstacles>,
    tree: &mut Tree,
) -> Result<()> {
    let Some(obstacles) = obstacles else {
        worker.route_into(&record.net, tree);
        return Ok(());
    };
    worker.route_around(&record.net, obstacles, tree).map_err(|error| refusal(record, &error))
}

pub fn refusal(record: &NetRecord, error: &ObstacleError) -> anyhow::Error {
    anyhow!("net {} {}: {}", record.id, record.name, about_pin(error, record, error.pin()))
}
