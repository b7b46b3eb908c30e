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
/// Up to so many sources get the whole escape graph, if it has at most so many crossings for each.
const WHOLE_SOURCES: usize = 300;
const WHOLE_CROSSINGS: usize = 20;
/// With more crossings than this for each source and wire, lines go no farther than they must.
const NEAR_CROSSINGS: usize = 64;
/// How far lines go beyond their cell, in sixteenths of its half-perimeter. For `PIN_REACH` the
/// cells are those of the pins alone.
const PIN_REACH: Length = 8;
const SHORT_REACH: Length = 4;
const LONG_REACH: Length = 16;
/// Long lines save half a percent of wire among dense obstacles. Beyond this many, memory counts more.
const MANY_OBSTACLES: usize = 4096;

/// A pin or a corner. The driver counts as a corner: paths go on from it.
#[derive(Clone, Copy, Debug)]
struct Source {
    at: Point,
    is_sink: bool,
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
}

impl Places {
    /// The places, in any order and with repeats.
    pub fn choose(
        &mut self,
        obstacles: &Obstacles,
        rects: &[Rect],
        region: Rect,
        pins: &[Point],
        wires: &[Rect],
    ) -> &mut Vec<Point> {
        self.gather(obstacles, rects, region, pins);
        let count = self.sources.len();
        self.projections.clear();
        let most = WHOLE_CROSSINGS * count.max(64);
        if count > WHOLE_SOURCES || !self.cross(wires, |source| source.sight, most) {
            let projections = &mut self.projections;
            // Where pins far outnumber obstacles, the old wires are tracks enough.
            if pins.len() <= 16 * rects.len() + WHOLE_SOURCES {
                halve(&mut self.sources[..pins.len()], PIN_REACH, None);
            }
            let is_worth_it = (pins.len() / 4..=MANY_OBSTACLES).contains(&rects.len());
            let reach = if is_worth_it { LONG_REACH } else { SHORT_REACH };
            halve(&mut self.sources, reach, Some(projections));
            let near = |s: &Source| grown(s.needed, s.reach, s.sight);
            if !self.cross(wires, near, NEAR_CROSSINGS * (count + wires.len())) {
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
    fn gather(&mut self, obstacles: &Obstacles, rects: &[Rect], region: Rect, pins: &[Point]) {
        let source = |at: Point, needed: Rect, is_sink: bool| {
            let [west, east] =
                [region.low.x, region.high.x].map(|x| obstacles.advance(at, Point::new(x, at.y)).x);
            let [south, north] =
                [region.low.y, region.high.y].map(|y| obstacles.advance(at, Point::new(at.x, y)).y);
            Source { at, is_sink, sight: Rect::new((west, south), (east, north)), needed, reach: 0 }
        };
        self.sources.clear();
        self.sources.extend(pins.iter().map(|&pin| source(pin, Rect::new(pin, pin), true)));
        self.sources[0].is_sink = false;
        // An obstacle that only touches the region has no corner that a path in it must turn at.
        for &rect in rects {
            let Rect { low, high, .. } = rect;
            let corners = [low, Point::new(low.x, high.y), Point::new(high.x, low.y), high];
            let inside = corners.into_iter().filter(|&at| at.median(region.low, region.high) == at);
            let sources = inside.map(|at| source(at, rect, false));
            self.sources.extend(sources.filter(|source| source.sight.half_perimeter() > 0));
        }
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
}

/// Lets the lines of `sources` reach beyond their cells, and adds their `feet` on the cuts.
fn halve(sources: &mut [Source], sixteenths: Length, mut feet: Option<&mut Vec<Point>>) {
    // No shortest path needs to lead from one sink to another.
    let only_sinks = |sources: &[Source]| sources.iter().all(|source| source.is_sink);
    if feet.is_some() && only_sinks(sources) {
        return;
    }
    let Some(cell) = Rect::around(sources.iter().map(|source| source.at)) else { return };
    if sources.len() <= CELL {
        let reach = cell.half_perimeter() * sixteenths / 16;
        for source in sources {
            source.needed = union(source.needed, cell);
            source.reach = source.reach.max(reach);
        }
        return;
    }
    let (middle, upright) = (sources.len() / 2, is_wide(cell));
    sources.select_nth_unstable_by_key(middle, |s| (along(s.at, upright), s.is_sink, s.needed));
    let cut = along(sources[middle].at, upright).x;
    let (lower, upper) = sources.split_at_mut(middle);
    if let Some(feet) = &mut feet {
        for (half, other) in [(&*lower, &*upper), (upper, lower)] {
            let is_sought = !only_sinks(other);
            for source in half.iter().filter(|source| is_sought || !source.is_sink) {
                let foot = along(Point::new(cut, along(source.at, upright).y), upright);
                feet.extend(
                    (foot.median(source.sight.low, source.sight.high) == foot).then_some(foot),
                );
            }
        }
    }
    halve(lower, sixteenths, feet.as_deref_mut());
    halve(upper, sixteenths, feet);
}
