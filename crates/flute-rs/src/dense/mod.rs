//! Spanning tree and triples for nets of a few dozen pins, where a vector pass over all pairs of
//! points is quicker than any search for neighbours.
//!
//! Each round finds for every edge the point that gains most by joining it, takes such triples as
//! drop different edges (see [`crate::spanning`]), and spans the pins and their forks anew.

mod finish;

use rsmt_engine::kernel;
use rsmt_engine::vector::{Block, LANES};
use rsmt_geom::{Length, Point, Rect};

use crate::ranking::{Column, SLOTS, sort};
use crate::topology::Node;

/// The most pins. Beyond, the search for neighbours is quicker.
const MOST_PINS: usize = 96;

/// Lengths are shifted up by this much, so that a node's number fits under them.
const TAG_BITS: u32 = u8::BITS;
const TAG: i32 = u8::MAX as i32;

/// Below this half-perimeter, twice a shifted length fits in 31 bits.
const RANGE: Length = 1 << (30 - TAG_BITS);

/// An offer is this less twice its gain, so that the best is the least.
const NO_GAIN: u32 = 1 << 31;

/// A node in the order in which Prim's algorithm reached it. Its place there is its *step*.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    /// Its edge's length, shifted.
    length: i32,
    /// Twice that, with the step under it.
    weight: i32,
    number: u8,
    parent: u8,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Row {
    /// From eight points to one node: the heaviest edge on the way, and the distance.
    heaviest: Block,
    distance: Block,
}

#[derive(Clone, Debug)]
pub(crate) struct Dense {
    origin: Point,
    pins: usize,
    count: usize,
    /// By number, the pins first: shifted coordinates, counted from the origin.
    by_number: [Column; 2],
    by_step: [Column; 2],
    steps: [Step; SLOTS],
    /// For each edge, its best offer with the step of the point that makes it.
    offers: [u32; SLOTS],
    /// The steps of the finished tree's nodes but the first, and how many they are.
    kept: [u8; SLOTS],
    edge_count: usize,
    // The rest is the kernels' scratch space.
    nearest: Column,
    /// A row for each block of points and each node.
    rows: Vec<Row>,
    least: [Block; SLOTS],
}

impl Default for Dense {
    fn default() -> Self {
        Self {
            origin: Point::default(),
            pins: 0,
            count: 0,
            by_number: Default::default(),
            by_step: Default::default(),
            steps: [Step::default(); SLOTS],
            offers: [0; SLOTS],
            kept: [0; SLOTS],
            edge_count: 0,
            nearest: Column::default(),
            rows: Vec::new(),
            least: [Block::default(); SLOTS],
        }
    }
}

impl Dense {
    /// Whether `points` are few and near enough.
    pub fn fits(points: &[Point]) -> bool {
        let spans_little = |around: Rect| around.low.distance(around.high) < RANGE;
        points.len() <= MOST_PINS && Rect::around(points.iter().copied()).is_some_and(spans_little)
    }

    /// Builds a tree over `pins`, which fit and are distinct, in at most `rounds` rounds. It uses
    /// such of the Steiner points `known`, fewer than the pins and within their box, as help.
    pub fn build(&mut self, pins: &[Point], known: &[Node], rounds: usize) {
        let (origin, [xs, ys]) = (pins[0], &mut self.by_number);
        let shifted = |at: Point| ((at.x - origin.x) << TAG_BITS, (at.y - origin.y) << TAG_BITS);
        for (number, &pin) in pins.iter().enumerate().take(SLOTS) {
            (xs.0[number], ys.0[number]) = shifted(pin);
        }
        for (number, node) in (pins.len()..).zip(known) {
            (xs.0[number], ys.0[number]) = shifted(node.at);
        }
        (self.origin, self.pins, self.count) = (origin, pins.len(), pins.len() + known.len());
        span(self);
        for _ in 0..rounds {
            if !self.add_forks() {
                break;
            }
            span(self);
        }
        self.prune();
    }

    #[inline(always)]
    fn shifted(&self, step: u8) -> Point {
        Point::new(self.by_step[0].0[usize::from(step)], self.by_step[1].0[usize::from(step)])
    }

    #[inline(always)]
    fn point(&self, step: u8) -> Point {
        let Point { x, y } = self.shifted(step);
        Point::new(self.origin.x + (x >> TAG_BITS), self.origin.y + (y >> TAG_BITS))
    }

    /// Takes the offers greedily, and keeps the Steiner points that then fork. Returns whether
    /// there was an offer.
    fn add_forks(&mut self) -> bool {
        let count = self.count;
        if self.rows.len() < count * count.div_ceil(LANES) {
            self.rows.resize(count * count.div_ceil(LANES), Row::default());
        }
        make_offers(self);
        // Writing always and advancing sometimes spares branches that cannot be predicted.
        let (keys, mut found) = (&mut self.nearest.0, 0);
        for (edge, &offer) in self.offers[..count].iter().enumerate().skip(1) {
            keys[found % SLOTS] = offer as i32 & !TAG | edge as i32;
            found += usize::from(offer < NO_GAIN);
        }
        if found == 0 {
            return false;
        }
        let mut order = [0; SLOTS];
        sort([&self.nearest; 2], found, &mut order);

        // One less than each node's degree.
        let mut branches = [0_i8; SLOTS];
        for step in &self.steps[1..count] {
            branches[usize::from(step.parent)] += 1;
        }
        let (mut is_dropped, mut next) = ([false; SLOTS], self.pins);
        for &offer in &order[..found.min(SLOTS - 1 - count)] {
            let edge = self.nearest.0[usize::from(offer)] as u8;
            let (lower, joiner) = (usize::from(edge), self.offers[usize::from(edge)] as u8);
            let upper = self.steps[lower].parent;
            let rows = &self.rows[usize::from(joiner) / LANES * count..];
            let heaviest = |end: u8| rows[usize::from(end)].heaviest[usize::from(joiner) % LANES];
            let other = usize::from(heaviest(edge).min(heaviest(upper)) as u8);
            let is_free = !(is_dropped[lower] | is_dropped[other]);
            is_dropped[lower] |= is_free;
            is_dropped[other] |= is_free;
            branches[usize::from(joiner)] += i8::from(is_free);
            branches[other] -= i8::from(is_free);
            branches[usize::from(self.steps[other].parent)] -= i8::from(is_free);
            self.put(next, self.shifted(joiner).median(self.shifted(edge), self.shifted(upper)));
            next += usize::from(is_free);
        }
        if count > self.pins {
            for (step, &branches) in branches[..count].iter().enumerate() {
                self.put(next, self.shifted(step as u8));
                next += usize::from(self.is_steiner(step) & (branches >= 2));
            }
        }
        self.count = next;
        true
    }

    #[inline(always)]
    fn put(&mut self, number: usize, at: Point) {
        (self.by_number[0].0[number % SLOTS], self.by_number[1].0[number % SLOTS]) = (at.x, at.y);
    }

    #[inline(always)]
    fn is_steiner(&self, step: usize) -> bool {
        usize::from(self.steps[step % SLOTS].number) >= self.pins
    }
}

kernel! {
    /// Prim's algorithm, from the first pin. Of points on one place it keeps the first.
    fn span(dense: &mut Dense) {
        let Dense { count, by_number: [xs, ys], by_step, steps, nearest, .. } = dense;
        let blocks = count.div_ceil(LANES).min(SLOTS / LANES);
        // `nearest` has each node's distance from the tree less one, above the step that gives it.
        // So it is negative once the node is reached.
        for (block, first) in nearest.blocks()[..blocks].iter_mut().zip((0..).step_by(LANES)) {
            let is_absent = Lanes::numbers(first).gt(Lanes::splat(*count as i32 - 1));
            *block = is_absent.or(Lanes::splat(i32::MAX)).block();
        }
        let (mut next, mut step) = (0, 0);
        while step < *count && next >= 0 {
            let (number, way) = (next as u8, nearest.0[next as usize % SLOTS]);
            let length = (way | TAG).wrapping_add(1);
            steps[step % SLOTS] = Step { length, weight: length << 1 | step as i32, number, parent: way as u8 };
            let (x, y) = (Lanes::splat(xs.0[usize::from(number)]), Lanes::splat(ys.0[usize::from(number)]));
            let (mut least, mut numbers) = (Lanes::splat(-1), Lanes::numbers(0));
            for block in 0..blocks {
                let across = x.apart(Lanes::load(&xs.blocks()[block])).add(Lanes::splat(step as i32 | !TAG));
                let way = across.add(y.apart(Lanes::load(&ys.blocks()[block])));
                let way = way.min(Lanes::load(&nearest.blocks()[block]));
                nearest.blocks()[block] = way.block();
                least = least.min_unsigned(way.unless(Lanes::splat(TAG)).or(numbers));
                numbers = numbers.add(Lanes::splat(LANES as i32));
            }
            (next, step) = (least.least() as i32, step + 1);
        }
        (*count, steps[0]) = (step, Step::default());
        for (step, node) in steps[..step].iter().enumerate() {
            let number = usize::from(node.number);
            (by_step[0].0[step], by_step[1].0[step]) = (xs.0[number], ys.0[number]);
        }
    }
}

kernel! {
    /// Fills `offers`. The heaviest edge on the way between two nodes is the heaviest that Prim's
    /// algorithm took after the one and up to the other, so it is a running maximum.
    fn make_offers(dense: &mut Dense) {
        let Dense { count, by_step: [xs, ys], steps, offers, rows, least, .. } = dense;
        let (count, one) = (*count, Lanes::splat(1));
        let (steps, least) = (&steps[..count], &mut least[..count]);
        least.fill([-1; LANES]);
        for (rows, first) in rows.chunks_exact_mut(count).zip((0..count).step_by(LANES)) {
            let own = Lanes::numbers(first as i32);
            let tags = own.or(own.gt(Lanes::splat(count as i32 - 1)));
            let (x, y) = (Lanes::load(&xs.blocks()[first / LANES]), Lanes::load(&ys.blocks()[first / LANES]));
            let (mut heaviest, mut step) = (Lanes::splat(0), Lanes::splat(count as i32));
            for (row, node) in rows.iter_mut().zip(steps).rev() {
                step = step.sub(one);
                heaviest = heaviest.and(own.gt(step));
                row.heaviest = heaviest.block();
                heaviest = heaviest.max(Lanes::splat(node.weight));
            }
            heaviest = Lanes::splat(0);
            for (lower, node) in steps.iter().enumerate() {
                heaviest = heaviest.max(Lanes::splat(node.weight)).and(step.gt(own));
                step = step.add(one);
                let to_lower = heaviest.or(Lanes::load(&rows[lower].heaviest));
                let distance = x.apart(Lanes::splat(xs.0[lower])).add(y.apart(Lanes::splat(ys.0[lower])));
                rows[lower] = Row { heaviest: to_lower.block(), distance: distance.block() };
                let upper = &rows[usize::from(node.parent)];
                let dropped = to_lower.min(Lanes::load(&upper.heaviest)).unless(Lanes::splat(TAG));
                // The detour through a point is twice its distance from the edge's box.
                let detour = distance.add(Lanes::load(&upper.distance)).sub(Lanes::splat(node.length));
                let offer = detour.sub(dropped).add(Lanes::splat(NO_GAIN as i32)).or(tags);
                least[lower] = offer.min_unsigned(Lanes::load(&least[lower])).block();
            }
        }
        for (offer, least) in offers.iter_mut().zip(least) {
            *offer = Lanes::load(least).least();
        }
    }
}
