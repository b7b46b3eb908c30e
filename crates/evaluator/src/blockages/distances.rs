//! Shortest distances around obstacles, on the graph of Clarkson, Kapoor and Vaidya (1987).
//!
//! Some shortest path hops between obstacles' corners, and the bounding box of each hop is free.
//! So it is enough to cut the corners in halves by a vertical line, to join each to that line, and
//! to do the same in both halves: some line passes through each hop's box. n corners make at most
//! n log n nodes, where a grid through them would have n².

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::graph::{NodeIndex, UnGraph};
use rsmt_geom::{Length, Point};

use super::{Blockages, bounds};
use crate::shape::manhattan;

type Graph = UnGraph<Point, ()>;

impl Blockages {
    /// The distance from `driver` to each sink, stubs included. Each sink comes with the length of
    /// a known path, which limits the search and the result.
    pub(crate) fn distances(
        &self,
        driver: Point,
        sinks: impl ExactSizeIterator<Item = (Point, Length)> + Clone,
    ) -> Vec<Length> {
        if sinks.len() == 0 {
            return Vec::new();
        }
        let start = self.way_out(driver);
        let ends: Vec<Point> = sinks.clone().map(|(pin, _)| self.way_out(pin)).collect();
        let mut points = self.corners_near(driver, sinks.clone());
        points.extend(ends.iter().chain([&start]));
        points.sort_unstable();
        points.dedup();

        let mut graph = Graph::default();
        let nodes: Vec<NodeIndex> = points.iter().map(|&point| graph.add_node(point)).collect();
        self.join(&mut graph, &nodes);
        let node = |point| points.partition_point(|&other| other < point);
        let reached = dijkstra(&graph, nodes[node(start)]);
        let distance = |((pin, known), end): ((Point, Length), Point)| {
            let stubs = manhattan(driver, start) + manhattan(end, pin);
            reached[node(end)].saturating_add(stubs).min(known)
        };
        sinks.zip(ends).map(distance).collect()
    }

    /// The free corners that a path may touch, if it is to be no longer than the known one.
    fn corners_near(
        &self,
        driver: Point,
        sinks: impl Iterator<Item = (Point, Length)> + Clone,
    ) -> Vec<Point> {
        let detours = sinks.clone().map(|(pin, known)| known - manhattan(driver, pin));
        let margin = u32::try_from(detours.fold(0, Length::max) / 2 + 1).unwrap_or(u32::MAX);
        let (low, high) = bounds(driver, sinks.map(|(pin, _)| pin));
        let low = Point::from([low.x, low.y].map(|v| v.saturating_sub_unsigned(margin)));
        let high = Point::from([high.x, high.y].map(|v| v.saturating_add_unsigned(margin)));
        let mut corners = Vec::new();
        self.find(low, high, |rect| {
            let (a, b) = (rect.low, rect.high);
            corners.extend([a, Point::new(a.x, b.y), Point::new(b.x, a.y), b]);
            false
        });
        corners.retain(|&corner| self.is_free(corner, corner));
        corners
    }

    /// Joins `nodes`, which are in the order of x.
    fn join(&self, graph: &mut Graph, nodes: &[NodeIndex]) {
        if nodes.len() < 2 {
            return;
        }
        let x = graph[nodes[nodes.len() / 2]].x;
        let feet = nodes.iter().map(|&node| (Point::new(x, graph[node].y), node));
        let mut feet: Vec<_> =
            feet.filter(|&(foot, node)| self.is_free(foot, graph[node])).collect();
        feet.sort_unstable();
        let mut below = None;
        for row in feet.chunk_by(|a, b| a.0 == b.0) {
            let foot = graph.add_node(row[0].0);
            let under =
                below.replace(foot).filter(|&under| self.is_free(graph[under], graph[foot]));
            for neighbour in row.iter().map(|&(_, node)| node).chain(under) {
                graph.add_edge(foot, neighbour, ());
            }
        }
        self.join(graph, &nodes[..nodes.partition_point(|&node| graph[node].x < x)]);
        self.join(graph, &nodes[nodes.partition_point(|&node| graph[node].x <= x)..]);
    }
}

/// Each node's distance from `start`. petgraph's own search would keep them in a hash map.
fn dijkstra(graph: &Graph, start: NodeIndex) -> Vec<Length> {
    let mut distances = vec![Length::MAX; graph.node_count()];
    distances[start.index()] = 0;
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance > distances[node.index()] {
            continue;
        }
        for next in graph.neighbors(node) {
            let farther = distance + manhattan(graph[node], graph[next]);
            if farther < distances[next.index()] {
                distances[next.index()] = farther;
                queue.push(Reverse((farther, next)));
            }
        }
    }
    distances
}
