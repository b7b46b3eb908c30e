//! The tracks that wire may take: a whole [`grid`], or a sparse part of the escape graph.
//!
//! [`places`] chooses the vertices of that. Each is then linked to the next in its row and in its
//! column, unless an obstacle lies between.

mod grid;
mod places;

use rsmt_geom::{Point, Rect};
use rsmt_rectilinear::internal::key;

use crate::Obstacles;
use crate::index::along;
use places::Places;

/// The number of a vertex.
pub(crate) type VertexId = u32;

/// No vertex.
pub(crate) const NONE: VertexId = VertexId::MAX;

#[derive(Clone, Copy, Debug)]
struct Vertex {
    at: Point,
    /// To the west, east, south and north.
    links: [VertexId; 4],
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    /// By x and then y.
    vertices: Vec<Vertex>,
    /// The obstacles that meet the region.
    rects: Vec<Rect>,
    lines: [Vec<i32>; 2],
    places: Places,
    keys: Vec<i64>,
}

impl Graph {
    /// Makes this a graph that has the free `pins` and the free `wires`, and from the first pin to
    /// each other a path that is shortest within `region`.
    pub fn build(&mut self, obstacles: &Obstacles, region: Rect, pins: &[Point], wires: &[Rect]) {
        self.rects.clear();
        obstacles.within(region, |rect| self.rects.push(rect));
        if self.build_grid(region, pins, wires) {
            return;
        }
        let places = self.places.choose(obstacles, &self.rects, region, pins, wires);
        places.sort_unstable_by_key(|at| key(at.x, at.y));
        places.dedup();
        self.vertices.clear();
        self.vertices.extend(places.iter().map(|&at| Vertex { at, links: [NONE; 4] }));
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(places.iter().zip(0..).map(|(at, id): (_, i64)| i64::from(at.y) << 32 | id));
        keys.sort_unstable();
        self.link(obstacles, region, true, 0..self.vertices.len() as VertexId);
        self.link(obstacles, region, false, keys.iter().map(|&key| key as VertexId));
        self.keys = keys;
    }

    /// Links the neighbours in each column, or in each row. `order` goes along one after another.
    fn link(
        &mut self,
        obstacles: &Obstacles,
        region: Rect,
        columns: bool,
        order: impl Iterator<Item = VertexId> + Clone,
    ) {
        let (backward, forward) = if columns { (2, 3) } else { (0, 1) };
        let end = along(region.high, columns).y;
        let mut free_to = None;
        for (a, b) in order.clone().zip(order.skip(1)) {
            let (from, to) = (along(self.at(a), columns), along(self.at(b), columns));
            let look = || obstacles.advance(self.at(a), along(Point::new(from.x, end), columns));
            if from.x == to.x && to.y <= along(*free_to.get_or_insert_with(look), columns).y {
                self.vertices[a as usize].links[forward] = b;
                self.vertices[b as usize].links[backward] = a;
            } else {
                free_to = None;
            }
        }
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn at(&self, vertex: VertexId) -> Point {
        self.vertices[vertex as usize].at
    }

    /// The vertex at `point`, where there is one.
    pub fn find(&self, point: Point) -> VertexId {
        let wanted = key(point.x, point.y);
        let found = self.vertices.partition_point(|vertex| key(vertex.at.x, vertex.at.y) < wanted);
        debug_assert_eq!(self.vertices[found].at, point);
        found as VertexId
    }

    pub fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> + use<> {
        self.vertices[vertex as usize].links.into_iter().filter(|&next| next != NONE)
    }

    /// The vertices on the straight free wire between two vertices, both included.
    pub fn walk(&self, from: Point, to: Point) -> impl Iterator<Item = VertexId> {
        let direction = 2 * usize::from(from.x == to.x) + usize::from(from < to);
        std::iter::successors(Some(self.find(from)), move |&vertex| {
            let Vertex { at, links } = self.vertices[vertex as usize];
            (at != to).then_some(links[direction])
        })
    }

    /// How many obstacles the region meets.
    pub fn obstacle_count(&self) -> usize {
        self.rects.len()
    }
}
