//! Trees for large nets, in n log n: a minimum spanning tree, shortened by a batch of *triples*.
//!
//! A triple joins three nearby points through their median, and drops the longest edge of each of
//! the two cycles that this closes. Triples that drop different edges never conflict: each
//! dropped edge joined two of Kruskal's sets, and its triple joins the same two.

mod graph;
mod kruskal;

use std::hint::select_unpredictable;

use rsmt_geom::{Length, Point};

use crate::topology::{NONE, Topology};
use graph::{Graph, INDEX_BITS, INDEX_MASK};
use kruskal::Kruskal;

/// The length of a minimum spanning tree of `points`, in n log n.
pub fn spanning_length(points: &[Point]) -> Length {
    let mut points = points.to_vec();
    points.sort_unstable();
    points.dedup();
    if points.len() < 2 {
        return 0;
    }
    let (mut graph, mut kruskal) = (Graph::default(), Kruskal::default());
    graph.build(&points);
    kruskal.build(&points, &graph.nearest);
    kruskal.edges.iter().map(|edge| edge.length).sum()
}

/// Pairs of near neighbours among `points`, which are sorted and distinct: at most four for each
/// point, found in n log n. They hold a minimum spanning tree.
pub fn octant_neighbours(points: &[Point]) -> impl Iterator<Item = [u32; 2]> + use<> {
    let mut graph = Graph::default();
    graph.build(points);
    let pairs = |(nearest, point): ([u32; 4], u32)| nearest.map(|other| [point, other]);
    graph.nearest.into_iter().zip(0..).flat_map(pairs).filter(|pair| pair[1] != NONE)
}

#[derive(Clone, Copy, Debug)]
struct Triple {
    ends: [u32; 3],
    dropped: [u32; 2],
}

/// The way from a point to a neighbour.
#[derive(Clone, Copy, Debug, Default)]
struct Arm {
    point: u32,
    end: Point,
    /// The edge that it would replace, and how much longer than that it is.
    edge: u32,
    loss: Length,
}

/// A point of the tree while it is peeled from its leaves inwards.
#[derive(Clone, Copy, Debug)]
struct Joint {
    degree: u32,
    /// The exclusive or of the neighbours, which is the neighbour once only one is left.
    neighbours: u32,
    /// The node of the topology under which all that was peeled into this point hangs.
    top: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Spanner {
    /// Each point with its leaf, or [`NONE`].
    sites: Vec<(Point, u32)>,
    points: Vec<Point>,
    graph: Graph,
    kruskal: Kruskal,
    /// For each point and octant, a neighbour and the bottleneck edge on the way to it.
    around: Vec<[[u32; 2]; 8]>,
    triples: Vec<Triple>,
    gains: Vec<u64>,
    dropped: Vec<bool>,
    joints: Vec<Joint>,
}

impl Spanner {
    /// Rebuilds `tree` over its leaves, which are distinct, using such of its Steiner points as
    /// help. It gets no longer.
    pub fn rebuild(&mut self, tree: &mut Topology) {
        let leaves = tree.leaves as u32;
        let nodes = tree.nodes.iter().zip(0..);
        self.sites.clear();
        self.sites.extend(nodes.map(|(node, i)| (node.at, if i < leaves { i } else { NONE })));
        self.sites.sort_unstable();
        self.sites.dedup_by_key(|site| site.0);
        self.points.clear();
        self.points.extend(self.sites.iter().map(|site| site.0));

        self.graph.build(&self.points);
        self.kruskal.build(&self.points, &self.graph.nearest);
        self.find_neighbours();
        self.find_triples();
        self.apply_triples();
        self.peel(tree);
    }

    /// Fills the western octants with the nearest of the points that look this way.
    fn find_neighbours(&mut self) {
        let Self { points, around, .. } = self;
        around.clear();
        around.resize(points.len(), [[NONE; 2]; 8]);
        for (nearest, point) in self.graph.nearest.iter().zip(0..) {
            for (octant, &other) in nearest.iter().enumerate().filter(|(_, other)| **other != NONE)
            {
                let edge = self.kruskal.bottleneck(point, other);
                around[point as usize][octant] = [other, edge];
                let back = &mut around[other as usize][octant + 4];
                let distance = |from: u32| points[from as usize].distance(points[other as usize]);
                if back[0] == NONE || distance(point) < distance(back[0]) {
                    *back = [point, edge];
                }
            }
        }
    }

    /// Lists the triples that gain, of a point and two neighbours of which one is as near as an
    /// edge of the tree.
    fn find_triples(&mut self) {
        self.triples.clear();
        self.gains.clear();
        let length = |edge: u32| self.kruskal.edges[edge as usize].length;
        let mut pairs = [(0, 0, 0); 28];
        for ((around, &at), centre) in self.around.iter().zip(&self.points).zip(0..) {
            // The lists below are written first and counted afterwards: branches would mispredict.
            // Arms that are edges of the tree fill `arms` from the front, others from the back.
            let (mut arms, mut tight, mut loose) = ([Arm::default(); 10], 0, 9);
            for &[other, edge] in around {
                let present = other != NONE;
                let (point, edge) = select_unpredictable(present, (other, edge), (centre, 0));
                let end = self.points[point as usize];
                let loss = at.distance(end) - length(edge);
                arms[select_unpredictable(loss == 0, tight, loose)] =
                    Arm { point, edge, end, loss };
                tight += usize::from(present & (loss == 0));
                loose -= usize::from(present & (loss != 0));
            }
            let mut count = 0;
            for (i, a) in arms[..tight].iter().enumerate() {
                for j in (i + 1..tight + 9 - loose)
                    .map(|j| if j < tight { j } else { j + loose + 1 - tight })
                {
                    let gain = at.distance(at.median(a.end, arms[j].end)) - arms[j].loss;
                    pairs[count] = (i, j, gain);
                    count += usize::from(gain > 0);
                }
            }
            for &(i, j, mut gain) in &pairs[..count] {
                let (a, b) = (arms[i], arms[j]);
                let mut dropped = [a.edge, b.edge];
                if a.edge == b.edge {
                    dropped[1] = self.kruskal.bottleneck(a.point, b.point);
                    gain -= length(a.edge) - length(dropped[1]);
                }
                if gain > 0 {
                    self.gains.push((gain as u64) << INDEX_BITS | self.triples.len() as u64);
                    self.triples.push(Triple { ends: [centre, a.point, b.point], dropped });
                }
            }
        }
    }

    /// Takes the triples greedily, and leaves the resulting tree in `joints`.
    fn apply_triples(&mut self) {
        let Self { points, joints, dropped, .. } = self;
        let joint = |top: u32| Joint { degree: 0, neighbours: 0, top };
        let connect = |joints: &mut [Joint], a: u32, b: u32| {
            for (end, other) in [(a, b), (b, a)] {
                joints[end as usize].degree += 1;
                joints[end as usize].neighbours ^= other;
            }
        };
        joints.clear();
        joints.extend(self.sites.iter().map(|site| joint(site.1)));
        dropped.clear();
        dropped.resize(self.kruskal.edges.len(), false);
        self.gains.sort_unstable();
        for key in self.gains.iter().rev() {
            let triple = self.triples[(key & INDEX_MASK) as usize];
            if triple.dropped.iter().all(|&edge| !dropped[edge as usize]) {
                triple.dropped.iter().for_each(|&edge| dropped[edge as usize] = true);
                let [a, b, c] = triple.ends.map(|end| points[end as usize]);
                points.push(a.median(b, c));
                joints.push(joint(NONE));
                triple.ends.iter().for_each(|&end| connect(joints, end, points.len() as u32 - 1));
            }
        }
        for (edge, _) in self.kruskal.edges.iter().zip(dropped).filter(|(_, dropped)| !**dropped) {
            connect(joints, edge.ends[0], edge.ends[1]);
        }
    }

    /// Writes `joints` as a topology. Steiner points that do not fork fall away.
    fn peel(&mut self, tree: &mut Topology) {
        let joints = &mut self.joints;
        tree.nodes.truncate(tree.leaves);
        // Leaf 0 is kept for the end, and its point is never peeled.
        let root = joints.iter().position(|joint| joint.top == 0).expect("every leaf has a point");
        joints[root].top = NONE;
        for start in 0..joints.len() {
            let mut point = start;
            while point != root && point <= start && joints[point].degree == 1 {
                let Joint { neighbours: parent, top, .. } = joints[point];
                joints[point].degree = 0;
                let joint = &mut joints[parent as usize];
                joint.degree -= 1;
                joint.neighbours ^= point as u32;
                joint.top = tree.join(self.points[parent as usize], [top, joint.top]);
                point = parent as usize;
            }
        }
        tree.close(joints[root].top);
    }
}
