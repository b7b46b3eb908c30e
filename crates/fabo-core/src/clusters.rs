//! The last pass of the released FABO program, which the paper does not describe: it takes out
//! clusters of one to three Steiner points, and reconnects their subtrees elsewhere through an
//! optimal small Steiner tree.

use flute_rs::Flute;
use rsmt_engine::{Draft, Windows};
use rsmt_geom::{Length, Net, NodeId, Point, Rect, Router, Tree};
use salt_rs::{Pass, Passes};

use crate::nearby::Nearby;

/// Three Steiner points carry this many.
const MOST_SUBTREES: usize = 4;
/// The largest draft in which every cluster looks at every edge.
const WINDOW: usize = 256;
/// Bounds the work. Few nets gain in a third round.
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
        self.passes.finish(draft);
        for phase in 0..ROUNDS {
            let before = draft.length;
            self.windows.sweep(draft, WINDOW, phase, &mut |window| self.reconnector.run(window));
            if draft.length == before {
                break;
            }
            self.passes.finish(draft);
        }
    }
}

/// What hangs from a cluster.
#[derive(Clone, Copy, Debug, Default)]
struct Subtree {
    top: NodeId,
    /// The greatest depth that `top` may have.
    limit: Length,
    /// It is a pin whose children the cluster has taken, as if from a Steiner point at its place.
    is_bare: bool,
}

impl Subtree {
    fn whole(draft: &Draft, top: NodeId) -> Self {
        Self { top, limit: draft[top].limit, is_bare: false }
    }
}

#[derive(Clone, Copy, Debug)]
struct Cluster {
    top: NodeId,
    subtrees: [Subtree; MOST_SUBTREES],
    count: usize,
    /// The wire that goes with it.
    wire: Length,
    /// What the wire above it saves by closing up, unless the subtrees hang from just there again.
    closing: Length,
}

impl Cluster {
    fn subtrees(&self) -> &[Subtree] {
        &self.subtrees[..self.count]
    }

    /// The cluster with the branching at the top of one subtree taken in, if that fits.
    fn grown(mut self, draft: &Draft, place: usize) -> Option<Self> {
        let Subtree { top, is_bare, .. } = self.subtrees[place];
        if is_bare || draft[top].size == 1 {
            return None;
        }
        self.subtrees.copy_within(place + 1.., place);
        self.count -= 1;
        if draft.is_terminal(top) {
            self.subtrees[self.count] = Subtree { top, limit: draft[top].budget, is_bare: true };
            self.count += 1;
        }
        for child in draft.children(top) {
            let slot = self.subtrees.get_mut(self.count).filter(|_| !draft[child].frozen)?;
            *slot = Subtree::whole(draft, child);
            self.count += 1;
            self.wire += draft[child].length;
        }
        Some(self)
    }
}

#[derive(Debug, Default)]
struct Reconnector {
    flute: Flute,
    passes: Passes,
    small: Tree,
    trial: Draft,
    /// Clusters to try, each with the first of its subtrees into which it may still grow.
    pending: Vec<(Cluster, usize)>,
    /// The edges that the subtrees of a cluster could hang from, with the wire that they may use.
    edges: Vec<(NodeId, Length)>,
    nearby: Nearby,
}

impl Reconnector {
    fn run(&mut self, draft: &mut Draft) {
        self.nearby.load(draft);
        for top in (1..).map(NodeId::new) {
            let Some(node) = draft.nodes.get(top.index()) else { break };
            if node.frozen {
                continue;
            }
            let subtrees = [Subtree::whole(draft, top); MOST_SUBTREES];
            let (wire, closing) = (node.length, closing(draft, top));
            self.pending.clear();
            self.pending.push((Cluster { top, subtrees, count: 1, wire, closing }, 0));
            while let Some((cluster, first)) = self.pending.pop() {
                // Substitution has tried a lone subtree, but without counting the closing.
                if (cluster.count > 1 || closing > 0) && self.reconnect(draft, &cluster) {
                    self.nearby.load(draft);
                    break;
                }
                let grow = |place| Some((cluster.grown(draft, place)?, place));
                self.pending.extend((first..cluster.count).filter_map(grow));
            }
        }
    }

    /// Makes the first reconnection that saves wire and keeps the budgets, if there is one.
    fn reconnect(&mut self, draft: &mut Draft, cluster: &Cluster) -> bool {
        let mut points = [Point::default(); MOST_SUBTREES + 1];
        let points = &mut points[..=cluster.count];
        for (point, subtree) in points[1..].iter_mut().zip(cluster.subtrees()) {
            *point = draft[subtree.top].point;
        }
        let around = Rect::around(points[1..].iter().copied()).unwrap_or_default();
        let Rect { low, high, .. } = around;
        self.find_edges(draft, cluster, around);
        let mut tried = None;
        for index in 0..self.edges.len() {
            let (edge, wire) = self.edges[index];
            let [upper, lower] = draft.wire(edge).map(|end| draft[end].point);
            let above = draft[draft.wire(edge)[0]].depth;
            for target in 1..points.len() {
                points[0] = points[target].median(upper, lower);
                let depth = above + upper.distance(points[0]);
                let fits = |(subtree, &at): (&Subtree, &Point)| {
                    depth + points[0].distance(at) <= subtree.limit
                };
                if tried.replace(points[0]) != Some(points[0])
                    && points[0].distance(points[0].median(low, high)) + low.distance(high) < wire
                    && cluster.subtrees().iter().zip(&points[1..]).all(fits)
                    && self.flute.length(points) < wire
                    && self.graft(draft, cluster, edge, depth, points)
                {
                    return true;
                }
            }
        }
        false
    }

    fn find_edges(&mut self, draft: &Draft, cluster: &Cluster, around: Rect) {
        let top = &draft[cluster.top];
        let above = [top.parent, draft[top.parent].parent];
        let room = cluster.wire + cluster.closing - around.low.distance(around.high);
        self.edges.clear();
        if room <= 0 {
            return;
        }
        let tops = cluster.subtrees().iter().map(|tree| (draft[tree.top].point, tree.limit));
        self.edges.extend(self.nearby.edges(draft, top, (around, room), tops).map(|edge| {
            let is_beside = above.contains(&edge) || above.contains(&draft[edge].parent);
            (edge, cluster.wire + if is_beside { 0 } else { cluster.closing })
        }));
    }

    /// Hangs the subtrees from `points[0]`, at `depth` on `edge`, by a shortest tree if that gains.
    fn graft(
        &mut self,
        draft: &mut Draft,
        cluster: &Cluster,
        edge: NodeId,
        depth: Length,
        points: &[Point],
    ) -> bool {
        let Ok(net) = Net::new(points.iter().copied()) else { return false };
        self.flute.route_into(&net, &mut self.small);
        let mut paths =
            cluster.subtrees().iter().zip(self.small.path_lengths().into_iter().skip(1));
        if paths.any(|(subtree, path)| depth + path > subtree.limit) {
            return false;
        }

        // Each node of the small tree becomes a Steiner point, so that no subtree gains a child.
        let trial = &mut self.trial;
        trial.copy_from(draft);
        let hook = trial.split(edge, points[0]);
        let first = trial.nodes.len() as u32;
        for (point, parent) in self.small.nodes() {
            trial.add(point, parent.map_or(hook, |parent| NodeId::new(first + parent as u32)));
        }
        for (subtree, node) in cluster.subtrees().iter().zip(first + 1..) {
            trial[subtree.top].parent = NodeId::new(node);
        }
        trial.settle();
        self.passes.run(trial, &[Pass::FlipL]);
        let is_shorter = trial.length < draft.length;
        if is_shorter {
            std::mem::swap(draft, trial);
        }
        is_shorter
    }
}

/// The wire saved where the parent of `node` no longer branches without it: two edges become one,
/// which may share wire with another edge at its upper end.
fn closing(draft: &Draft, node: NodeId) -> Length {
    let parent = draft[node].parent;
    let mut siblings = draft.children(parent).filter(|&child| child != node);
    let (Some(only), None) = (siblings.next(), siblings.next()) else { return 0 };
    if draft.is_terminal(parent) {
        return 0;
    }
    let above = draft[parent].parent;
    let (upper, lower) = (draft[above].point, draft[only].point);
    let others = draft.children(above).filter(|&other| other != parent && !draft[other].frozen);
    let neighbours = others.chain([draft.wire(above)[0]]);
    let shared = neighbours.map(|other| upper.distance(upper.median(lower, draft[other].point)));
    draft[parent].length + draft[only].length - upper.distance(lower) + shared.max().unwrap_or(0)
}
