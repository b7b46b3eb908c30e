//! Dijkstra's search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rsmt_geom::Length;

use crate::graph::{Graph, NONE, VertexId};

/// The distance of a vertex that was not reached. Adding a path to it does not overflow.
pub(crate) const FAR: Length = Length::MAX / 2;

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
    reached: Vec<VertexId>,
    heap: BinaryHeap<Reverse<(Length, VertexId)>>,
}

impl Flood {
    /// Shows `visit` the vertices by their distance from `start`, and returns the one it stops at.
    pub fn run(
        &mut self,
        graph: &Graph,
        start: VertexId,
        mut visit: impl FnMut(VertexId, Length) -> Step,
    ) -> Option<VertexId> {
        self.reached.drain(..).for_each(|vertex| self.distances[vertex as usize] = FAR);
        self.distances.resize(graph.len(), FAR);
        self.previous.resize(graph.len(), NONE);
        self.heap.clear();
        self.reach(start, 0, NONE);
        while let Some(Reverse((distance, vertex))) = self.heap.pop() {
            if distance > self.distances[vertex as usize] {
                continue;
            }
            match visit(vertex, distance) {
                Step::Stop => return Some(vertex),
                Step::Avoid => {}
                Step::Pass => graph.neighbours(vertex).for_each(|next| {
                    self.reach(next, distance + graph.at(vertex).distance(graph.at(next)), vertex);
                }),
            }
        }
        None
    }

    fn reach(&mut self, vertex: VertexId, distance: Length, previous: VertexId) {
        let known = &mut self.distances[vertex as usize];
        if distance < *known {
            if *known == FAR {
                self.reached.push(vertex);
            }
            *known = distance;
            self.previous[vertex as usize] = previous;
            self.heap.push(Reverse((distance, vertex)));
        }
    }

    /// The way back from `vertex` to the start, both included.
    pub fn way_back(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        let before =
            |&vertex: &VertexId| Some(self.previous[vertex as usize]).filter(|&v| v != NONE);
        std::iter::successors(Some(vertex), before)
    }
}
