//! The surroundings of one net: a region that holds its shortest paths, the graph of that region,
//! and the distances in it. Obstacles farther out cost neither time nor memory.

use rsmt_geom::{Length, Point, Rect};

use crate::flood::{FAR, Flood};
use crate::graph::{Graph, VertexId};
use crate::index::{grown, union};
use crate::{ObstacleError, Obstacles};

/// How often the first region grows to take in the obstacles on its border. That mostly clears
/// the border of macros, but among many small obstacles it would never end.
const WIDENINGS: usize = 2;

#[derive(Debug, Default)]
pub(crate) struct Survey {
    pub graph: Graph,
    /// The search from the driver.
    pub shortest: Flood,
    /// The vertex of each pin.
    pub pins: Vec<VertexId>,
}

impl Survey {
    /// Surveys the free `pins`, the driver first. The graph will have the free `wires` too.
    pub fn run(
        &mut self,
        obstacles: &Obstacles,
        pins: &[Point],
        wires: &[Rect],
    ) -> Result<(), ObstacleError> {
        let own = pins.iter().fold(Rect::new(pins[0], pins[0]), |own, &pin| own.including(pin));
        let mut region = wires.iter().copied().fold(own, union);
        let world = union(region, obstacles.extent().unwrap_or(region));
        for _ in 0..WIDENINGS {
            region = widened(obstacles, region);
        }
        loop {
            self.graph.build(obstacles, region, pins, wires);
            self.pins.clear();
            self.pins.extend(pins.iter().map(|&pin| self.graph.find(pin)));
            self.shortest.fill(&self.graph, self.pins[0]);
            let mut needed = region;
            if let Some(lost) = self.pins.iter().position(|&pin| self.distance(pin) == FAR) {
                if let Some(pin) =
                    [lost, 0].into_iter().find(|&pin| self.is_shut(obstacles, pin, region))
                {
                    return Err(ObstacleError::WalledIn { pin });
                }
                needed = grown(region, region.half_perimeter() / 2 + 1, world);
            } else if widened(obstacles, region) != region {
                // A path that strays farther from its ends' box is longer than the one found.
                for (&pin, &vertex) in pins.iter().zip(&self.pins) {
                    let detour = self.distance(vertex) - pins[0].distance(pin);
                    needed = union(needed, grown(Rect::new(pins[0], pin), detour / 2, world));
                }
            }
            if needed == region {
                return Ok(());
            }
            region = needed;
        }
    }

    /// From the driver.
    pub fn distance(&self, vertex: VertexId) -> Length {
        self.shortest.distances[vertex as usize]
    }

    /// No tree is shorter than half the way from the driver by two sinks and back.
    pub fn lower_bound(&self) -> Length {
        let round = |a: VertexId, b: VertexId| {
            self.distance(a) + self.graph.at(a).distance(self.graph.at(b)) + self.distance(b)
        };
        let rounds = self.pins.iter().flat_map(|&a| self.pins.iter().map(move |&b| round(a, b)));
        rounds.max().unwrap_or(0) / 2
    }

    /// Whether no wire leads from `pin` to the border of `region`.
    fn is_shut(&mut self, obstacles: &Obstacles, pin: usize, region: Rect) -> bool {
        self.shortest.fill(&self.graph, self.pins[pin]);
        self.shortest.reached.iter().map(|&vertex| self.graph.at(vertex)).all(|at| {
            let Rect { low, high, .. } = region;
            let ends = [(low.x, at.y), (high.x, at.y), (at.x, low.y), (at.x, high.y)];
            ends.into_iter().all(|end| obstacles.meet(Rect::new(at, end)))
        })
    }
}

/// `region` with the obstacles that it meets. If that is no larger, its border is free, and a wire
/// outside it can be pulled onto the border.
fn widened(obstacles: &Obstacles, region: Rect) -> Rect {
    let mut wider = region;
    obstacles.within(region, |rect| wider = union(wider, rect));
    wider
}
