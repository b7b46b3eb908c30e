//! Dijkstra's search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rsmt_geom::Length;

use crate::graph::{Graph, NONE, VertexId};

/// The distance of a vertex that was not reached. Adding a path to it does not overflow.
pub(crate) const FAR: Length = Length::MAX / 2;

/// Vertices by a cost of 0 to [`FAR`], and then by a distance. As one number each they compare
/// without a branch.
#[derive(Debug, Default)]
pub(crate) struct Queue(BinaryHeap<Reverse<u128>>);

impl Queue {
    /// The bits below the cost: 32 for the vertex, and 34 for any Manhattan distance.
    const SHIFT: u32 = 66;

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, cost: Length, tie: Length, vertex: VertexId) {
        self.0.push(Reverse(
            (cost as u128) << Self::SHIFT | (tie as u128) << 32 | u128::from(vertex),
        ));
    }

    pub fn least(&self) -> Length {
        self.0.peek().map_or(FAR, |entry| (entry.0 >> Self::SHIFT) as Length)
    }

    pub fn pop(&mut self) -> Option<(Length, VertexId)> {
        self.0.pop().map(|Reverse(entry)| ((entry >> Self::SHIFT) as Length, entry as VertexId))
    }
}

/// What to do at a vertex.
pub(crate) enum Step {
    Pass,
    Avoid,
    Stop,
}

#[derive(Debug, Default)]
pub(crate) struct Flood {
    /// From the last search's start to each vertex.
    pub distances: Vec<Length>,
    /// The vertex before each on its way.
    pub previous: Vec<VertexId>,
    /// The vertices that have a distance.
    pub reached: Vec<VertexId>,
    queue: Queue,
    ready: Vec<VertexId>,
}

impl Flood {
    /// Forgets the last search.
    pub fn clear(&mut self, graph: &Graph) {
        self.reached.drain(..).for_each(|vertex| self.distances[vertex as usize] = FAR);
        self.distances.resize(graph.len(), FAR);
        self.previous.resize(graph.len(), NONE);
        self.queue.clear();
    }

    /// Makes `vertex` a start.
    pub fn seed(&mut self, vertex: VertexId) {
        if self.reach(vertex, 0, NONE) {
            self.queue.push(0, 0, vertex);
        }
    }

    /// Shows `visit` the vertices by their distance from the starts, each with the one before it,
    /// and returns the one it stops at.
    pub fn spread(
        &mut self,
        graph: &Graph,
        mut visit: impl FnMut(VertexId, Length, VertexId) -> Step,
    ) -> Option<VertexId> {
        while let Some((distance, vertex)) = self.queue.pop() {
            if distance > self.distances[vertex as usize] {
                continue;
            }
            match visit(vertex, distance, self.previous[vertex as usize]) {
                Step::Stop => return Some(vertex),
                Step::Avoid => {}
                Step::Pass => graph.neighbours(vertex).for_each(|next| {
                    let through = distance + graph.at(vertex).distance(graph.at(next));
                    if self.reach(next, through, vertex) {
                        self.queue.push(through, 0, next);
                    }
                }),
            }
        }
        None
    }

    /// Finds every distance from `start`, in the order of the detours. A step away from `start`
    /// adds nothing to those, so most vertices never enter the queue.
    pub fn fill(&mut self, graph: &Graph, start: VertexId) {
        self.clear(graph);
        self.seed(start);
        let origin = graph.at(start);
        while let Some((detour, first)) = self.queue.pop() {
            if detour + origin.distance(graph.at(first)) == self.distances[first as usize] {
                self.ready.push(first);
            }
            while let Some(vertex) = self.ready.pop() {
                let (from, distance) = (graph.at(vertex), self.distances[vertex as usize]);
                for next in graph.neighbours(vertex) {
                    let through = distance + from.distance(graph.at(next));
                    if self.reach(next, through, vertex) {
                        match through - origin.distance(graph.at(next)) {
                            same if same == detour => self.ready.push(next),
                            more => self.queue.push(more, 0, next),
                        }
                    }
                }
            }
        }
    }

    /// Returns whether this is the shortest way to `vertex` so far.
    fn reach(&mut self, vertex: VertexId, distance: Length, previous: VertexId) -> bool {
        let known = &mut self.distances[vertex as usize];
        let is_shorter = distance < *known;
        if is_shorter {
            if *known == FAR {
                self.reached.push(vertex);
            }
            *known = distance;
            self.previous[vertex as usize] = previous;
        }
        is_shorter
    }

    /// The way back from `vertex` to the start, both included.
    pub fn way_back(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        let before =
            |&vertex: &VertexId| Some(self.previous[vertex as usize]).filter(|&v| v != NONE);
        std::iter::successors(Some(vertex), before)
    }
}
