//! Merges straight wires that overlap, and finds where horizontal and vertical ones meet.

use std::collections::BTreeSet;

use rsmt_geom::Point;

/// A horizontal wire whose `track` is its y, or a vertical one whose `track` is its x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub track: i32,
    pub low: i32,
    pub high: i32,
}

/// The wires meet too often for the joints to be kept.
#[derive(Debug)]
pub struct Tangled;

/// What the sweep meets, in the order that makes a touch count as a joint.
#[derive(Clone, Copy, Debug)]
enum Event {
    Open,
    Cut,
    Close,
}

/// Horizontal and vertical wires.
#[derive(Clone, Debug, Default)]
pub struct Wires {
    pub(crate) horizontal: Vec<Run>,
    pub(crate) vertical: Vec<Run>,
    /// What [`find_joints`](Self::find_joints) found.
    pub joints: Vec<Point>,
    events: Vec<(i32, Event, u32)>,
    open_tracks: BTreeSet<i32>,
}

impl Wires {
    /// Starts over.
    pub fn clear(&mut self) {
        self.horizontal.clear();
        self.vertical.clear();
        self.joints.clear();
    }

    /// Adds the wire between two points that share an x or a y.
    pub fn add(&mut self, a: Point, b: Point) {
        let (a, b) = (a.min(b), a.max(b));
        if a.x != b.x {
            self.horizontal.push(Run { track: a.y, low: a.x, high: b.x });
        } else if a.y != b.y {
            self.vertical.push(Run { track: a.x, low: a.y, high: b.y });
        }
    }

    /// Leaves the runs sorted and maximal, and lists each point that is on one of each kind.
    /// There may be as many as `limit` allows that number of runs.
    pub fn find_joints(&mut self, limit: impl Fn(usize) -> usize) -> Result<(), Tangled> {
        merge(&mut self.horizontal);
        merge(&mut self.vertical);
        let limit = limit(self.horizontal.len() + self.vertical.len());

        self.events.clear();
        for (run, index) in self.horizontal.iter().zip(0..) {
            self.events.extend([(run.low, Event::Open, index), (run.high, Event::Close, index)]);
        }
        self.events
            .extend(self.vertical.iter().zip(0..).map(|(run, i)| (run.track, Event::Cut, i)));
        self.events.sort_unstable_by_key(|&(x, event, _)| i64::from(x) << 2 | event as i64);

        for &(x, event, index) in &self.events {
            match event {
                Event::Open => _ = self.open_tracks.insert(self.horizontal[index as usize].track),
                Event::Close => _ = self.open_tracks.remove(&self.horizontal[index as usize].track),
                Event::Cut => {
                    let Run { low, high, .. } = self.vertical[index as usize];
                    self.joints
                        .extend(self.open_tracks.range(low..=high).map(|&y| Point::new(x, y)));
                    if self.joints.len() > limit {
                        self.open_tracks.clear();
                        return Err(Tangled);
                    }
                }
            }
        }
        Ok(())
    }
}

/// One number that sorts as the pair does, and faster.
#[inline]
pub fn key(major: i32, minor: i32) -> i64 {
    (i64::from(major) << 32) + i64::from(minor.cast_unsigned() ^ 1 << 31)
}

fn merge(runs: &mut Vec<Run>) {
    runs.sort_unstable_by_key(|run| key(run.track, run.low));
    runs.dedup_by(|next, run| {
        let joined = next.track == run.track && next.low <= run.high;
        if joined {
            run.high = run.high.max(next.high);
        }
        joined
    });
}
