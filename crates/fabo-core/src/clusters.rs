//! The last pass of the released FABO program, which the paper does not describe: it takes out
//! clusters of one to three Steiner points, and reconnects their subtrees elsewhere through an
//! optimal small Steiner tree.

use flute_rs::Flute;
use rsmt_geom::{Length, Net, Point, Router, Tree};
use salt_rs::internal::{Draft, Passes, Windows};

const MOST_SUBTREES: usize = 4;
/// The largest draft in which every cluster looks at every edge.
const WINDOW: usize = 256;
const ROUNDS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Clusters {
    windows: Windows,
    passes: Passes,
    reconnector: Reconnector,
}

impl Clusters {
    /// Alternates the pass with SALT's, while it gains.
    pub fn run(&mut self, draft: &mut Draft) {
        self.passes.refine(draft);
        for phase in 0..ROUNDS {
            let before = draft.length;
            self.windows.sweep(draft, WINDOW, phase, &mut |window| self.reconnector.run(window));
            if draft.length == before {
                break;
            }
            self.passes.refine(draft);
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Cluster {
    top: u32,
    subtrees: [u32; MOST_SUBTREES],
    count: usize,
    /// The wire that goes with it.
    wire: Length,
}

impl Cluster {
    fn subtrees(&self) -> &[u32] {
        &self.subtrees[..self.count]
    }

    /// The cluster with the top of one subtree taken in, if that is a Steiner point and fits.
    fn grown(mut self, draft: &Draft, place: usize) -> Option<Self> {
        let node = self.subtrees[place];
        if (node as usize) < draft.terminals {
            return None;
        }
        self.subtrees.copy_within(place + 1.., place);
        self.count -= 1;
        for child in draft.children(node) {
            *self.subtrees.get_mut(self.count)? = child;
            self.count += 1;
            self.wire += draft[child].length;
        }
        Some(self)
    }
}

#[derive(Debug, Default)]
struct Reconnector {
    flute: Flute,
    small: Tree,
    /// Clusters to try, each with the first of its subtrees into which it may still grow.
    pending: Vec<(Cluster, usize)>,
    /// The edges that are near enough to, and shallow enough for, the subtrees of a cluster.
    edges: Vec<u32>,
}

impl Reconnector {
    fn run(&mut self, draft: &mut Draft) {
        let mut top = draft.terminals as u32;
        while (top as usize) < draft.nodes.len() {
            let wire = draft[top].length + saved_above(draft, top);
            let seed = Cluster { top, subtrees: [top; MOST_SUBTREES], count: 1, wire };
            self.pending.clear();
            self.pending.extend(seed.grown(draft, 0).map(|cluster| (cluster, 0)));
            while let Some((cluster, first)) = self.pending.pop() {
                if self.reconnect(draft, &cluster) {
                    break;
                }
                let grow = |place| Some((cluster.grown(draft, place)?, place));
                self.pending.extend((first..cluster.count).filter_map(grow));
            }
            top += 1;
        }
    }

    /// Makes the first reconnection that saves wire and keeps the budgets, if there is one.
    fn reconnect(&mut self, draft: &mut Draft, cluster: &Cluster) -> bool {
        let mut points = [Point::default(); MOST_SUBTREES + 1];
        let points = &mut points[..=cluster.count];
        for (point, &subtree) in points[1..].iter_mut().zip(cluster.subtrees()) {
            *point = draft[subtree].point;
        }
        let (low, high) = bounds(&points[1..]);
        self.find_edges(draft, cluster, low, high);
        let mut tried = None;
        for index in 0..self.edges.len() {
            let edge = self.edges[index];
            let [upper, lower] = draft.wire(edge).map(|end| draft[end].point);
            for target in 1..points.len() {
                points[0] = points[target].median(upper, lower);
                if tried.replace(points[0]) != Some(points[0])
                    && points[0].distance(points[0].median(low, high)) + low.distance(high)
                        < cluster.wire
                    && self.flute.length(points) < cluster.wire
                    && self.graft(draft, cluster, edge, points)
                {
                    return true;
                }
            }
        }
        false
    }

    fn find_edges(&mut self, draft: &Draft, cluster: &Cluster, low: Point, high: Point) {
        let room = cluster.wire - low.distance(high);
        let top = &draft[cluster.top];
        self.edges.clear();
        let (before, rest) = draft.order.split_at(top.rank as usize);
        self.edges.extend(before.iter().chain(&rest[top.size as usize..]).filter(|&&edge| {
            let [upper, lower] = draft.wire(edge).map(|end| &draft[end]);
            let entry = upper.point.median(low, high);
            entry.distance(entry.median(upper.point, lower.point)) < room
                && cluster.subtrees().iter().all(|&subtree| {
                    upper.depth + upper.point.distance(draft[subtree].point) <= draft[subtree].limit
                })
        }));
    }

    /// Hangs the subtrees from `points[0]` on `edge` by a shortest tree, if the result is better.
    fn graft(&mut self, draft: &mut Draft, cluster: &Cluster, edge: u32, points: &[Point]) -> bool {
        let Ok(net) = Net::new(points.iter().copied()) else { return false };
        self.flute.route_into(&net, &mut self.small);
        let upper = &draft[draft.wire(edge)[0]];
        let depth = upper.depth + upper.point.distance(points[0]);
        let paths = self.small.path_lengths();
        let fits = |(&subtree, path): (&u32, &Length)| depth + path <= draft[subtree].limit;
        // Wire that the parent's straightening would save is not saved by joining that wire.
        let parent = draft[cluster.top].parent;
        let is_beside = edge == parent || draft[edge].parent == parent;
        let wire = cluster.wire - if is_beside { saved_above(draft, cluster.top) } else { 0 };
        if self.small.edge_length() >= wire || !cluster.subtrees().iter().zip(&paths[1..]).all(fits)
        {
            return false;
        }

        // Each node of the small tree becomes a Steiner point, so that no subtree gains a child.
        let hook = draft.split(edge, points[0]);
        let first = draft.nodes.len() as u32;
        for (point, parent) in self.small.nodes() {
            draft.add(point, parent.map_or(hook, |parent| first + parent as u32));
        }
        for (&subtree, node) in cluster.subtrees().iter().zip(first + 1..) {
            draft[subtree].parent = node;
        }
        draft.settle();
        true
    }
}

/// The wire saved where the parent of `node` no longer branches without it.
fn saved_above(draft: &Draft, node: u32) -> Length {
    let parent = draft[node].parent;
    let mut siblings = draft.children(parent).filter(|&child| child != node);
    match (siblings.next(), siblings.next()) {
        (Some(only), None) if parent as usize >= draft.terminals => {
            let straight = draft[only].point.distance(draft[draft[parent].parent].point);
            draft[parent].length + draft[only].length - straight
        }
        _ => 0,
    }
}

fn bounds(points: &[Point]) -> (Point, Point) {
    points.iter().fold((points[0], points[0]), |(low, high), p| {
        (Point::new(low.x.min(p.x), low.y.min(p.y)), Point::new(high.x.max(p.x), high.y.max(p.y)))
    })
}
