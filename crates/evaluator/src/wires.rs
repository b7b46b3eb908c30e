//! The length of the geometric union of edges.

use rsmt_geom::{Length, Point};

use crate::shape::manhattan;

/// Scratch space for [`Wires::union_length`].
#[derive(Debug, Default)]
pub(crate) struct Wires {
    horizontal: Vec<Run>,
    vertical: Vec<Run>,
}

/// A straight wire. All rows (or columns) are laid end to end on one line, 2³² units each, so that
/// one sort and one sweep serve them all.
#[derive(Clone, Copy, Debug)]
struct Run {
    start: i64,
    end: i64,
}

impl Run {
    fn new(line: i32, a: i32, b: i32) -> Self {
        let place = |along: i32| (i64::from(line) << 32) + i64::from(along.abs_diff(i32::MIN));
        Self { start: place(a.min(b)), end: place(a.max(b)) }
    }
}

impl Wires {
    /// Wire that axis-parallel edges share counts once. A slanted edge has no fixed course, and
    /// counts in full.
    pub fn union_length(&mut self, edges: impl Iterator<Item = (Point, Point)>) -> Length {
        self.horizontal.clear();
        self.vertical.clear();
        let mut slanted = 0;
        for (a, b) in edges {
            if a.y == b.y {
                self.horizontal.push(Run::new(a.y, a.x, b.x));
            } else if a.x == b.x {
                self.vertical.push(Run::new(a.x, a.y, b.y));
            } else {
                slanted += manhattan(a, b);
            }
        }
        slanted + covered(&mut self.horizontal) + covered(&mut self.vertical)
    }
}

fn covered(runs: &mut [Run]) -> Length {
    runs.sort_unstable_by_key(|run| run.start);
    let (mut length, mut reached) = (0, i64::MIN);
    for run in runs {
        let start = reached.max(run.start);
        reached = start.max(run.end);
        length += reached - start;
    }
    length
}
