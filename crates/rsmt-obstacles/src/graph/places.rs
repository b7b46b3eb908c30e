//! Where the graph has vertices.
//!
//! The escape graph has one wherever the free lines through two pins or corners cross, which is
//! quadratic. Where that is too many, two kinds remain:
//!
//! - Crossings near both sources, which is where good Steiner points are.
//! - Those of Clarkson, Kapoor and Vaidya, which keep every distance exact. The sources are halved
//!   again and again, and each is projected onto every cut that it takes part in and can see. A
//!   shortest path is a chain of sources with a free box between each and the next, and the cut
//!   that parts two of them leads through that box.
//!
//! ```text
//!   p ─────────┤
//!              │ cut
//!              ├──────── q
//! ```

use rsmt_geom::{Length, Point, Rect};
use rsmt_rectilinear::internal::Wires;

use crate::Obstacles;
use crate::index::{along, grown, is_wide, union};

/// Halving stops at this many sources, whose lines all reach across their box.
const CELL: usize = 6;

/// A pin or a corner.
#[derive(Clone, Copy, Debug)]
struct Source {
    at: Point,
    is_pin: bool,
    /// How far its lines are free.
    sight: Rect,
    /// How far they must go: across its cell, and along its obstacle.
    needed: Rect,
    /// How far they should go beyond that.
    reach: Length,
}

#[derive(Debug, Default)]
pub(super) struct Places {
    sources: Vec<Source>,
    wires: Wires,
    projections: Vec<Point>,
    pub obstacle_count: usize,
}

impl Places {
    /// The places, in any order and with repeats.
    pub fn choose(
        &mut self,
        obstacles: &Obstacles,
        region: Rect,
        pins: &[Point],
        wires: &[Rect],
    ) -> &mut Vec<Point> {
        self.gather(obstacles, region, pins);
        let count = self.sources.len();
        self.projections.clear();
        let whole = count <= 300 && self.cross(wires, |source| source.sight, 16 * count + 1024);
        if !whole {
            let projections = &mut self.projections;
            halve(&mut self.sources[..pins.len()], 8, &mut |_| {});
            halve(&mut self.sources, 4, &mut |point| projections.push(point));
            let near = |s: &Source| grown(s.needed, s.reach, s.sight);
            if !self.cross(wires, near, 64 * (count + wires.len())) {
                self.cross(&[], |s| grown(s.needed, 0, s.sight), usize::MAX);
            }
        }
        let places = &mut self.wires.joints;
        places.append(&mut self.projections);
        places.extend(self.sources.iter().map(|source| source.at));
        places.extend(wires.iter().flat_map(|wire| [wire.low, wire.high]));
        places
    }

    /// Lists the pins, and then the free corners in `region`.
    fn gather(&mut self, obstacles: &Obstacles, region: Rect, pins: &[Point]) {
        let source = |at: Point, needed: Rect, is_pin: bool| {
            let [west, east] =
                [region.low.x, region.high.x].map(|x| obstacles.advance(at, Point::new(x, at.y)).x);
            let [south, north] =
                [region.low.y, region.high.y].map(|y| obstacles.advance(at, Point::new(at.x, y)).y);
            Source { at, is_pin, sight: Rect::new((west, south), (east, north)), needed, reach: 0 }
        };
        self.sources.clear();
        self.sources.extend(pins.iter().map(|&pin| source(pin, Rect::new(pin, pin), true)));
        self.obstacle_count = 0;
        // An obstacle that only touches the region has no corner that a path in it must turn at.
        obstacles.within(region, |rect| {
            self.obstacle_count += 1;
            let Rect { low, high, .. } = rect;
            let corners = [low, Point::new(low.x, high.y), Point::new(high.x, low.y), high];
            let inside = corners.into_iter().filter(|&at| at.median(region.low, region.high) == at);
            let sources = inside.map(|at| source(at, rect, false));
            self.sources.extend(sources.filter(|source| source.sight.half_perimeter() > 0));
        });
    }

    /// Finds the crossings of `wires` and of the sources' lines, each as far as its `span`.
    /// Returns false if there are more than `most`.
    fn cross(&mut self, wires: &[Rect], span: impl Fn(&Source) -> Rect, most: usize) -> bool {
        self.wires.clear();
        wires.iter().for_each(|wire| self.wires.add(wire.low, wire.high));
        for source in &self.sources {
            let (at, Rect { low, high, .. }) = (source.at, span(source));
            self.wires.add(Point::new(low.x, at.y), Point::new(high.x, at.y));
            self.wires.add(Point::new(at.x, low.y), Point::new(at.x, high.y));
        }
        self.wires.find_joints(|_| most).is_ok()
    }

    pub fn outlets(&self, region: Rect) -> impl Iterator<Item = Point> {
        let sides = |rect: Rect| [rect.low.x, rect.low.y, rect.high.x, rect.high.y];
        let sees_out =
            move |s: &&Source| sides(s.sight).iter().zip(sides(region)).any(|(&a, b)| a == b);
        self.sources.iter().filter(sees_out).map(|source| source.at)
    }
}

/// Projects `sources` onto the cuts, and lets their lines reach `quarters` of their spacing beyond their cells.
fn halve(sources: &mut [Source], quarters: Length, project: &mut impl FnMut(Point)) {
    let Some(cell) = Rect::around(sources.iter().map(|source| source.at)) else { return };
    if sources.len() <= CELL {
        let reach = cell.half_perimeter() * quarters / 16;
        for source in sources {
            source.needed = union(source.needed, cell);
            source.reach = source.reach.max(reach);
        }
        return;
    }
    let (middle, upright) = (sources.len() / 2, is_wide(cell));
    sources.select_nth_unstable_by_key(middle, |s| (along(s.at, upright), s.is_pin, s.needed));
    let cut = along(sources[middle].at, upright).x;
    for source in sources.iter() {
        let foot = along(Point::new(cut, along(source.at, upright).y), upright);
        if foot.median(source.sight.low, source.sight.high) == foot {
            project(foot);
        }
    }
    let (lower, upper) = sources.split_at_mut(middle);
    halve(lower, quarters, project);
    halve(upper, quarters, project);
}
