//! Simulated annealing of a whole tree.

use flute_rs::internal::octant_neighbours;
use rsmt_engine::{Draft, Random, ids};
use rsmt_geom::{NodeId, Point, Rect};

use super::barrier::Barrier;
use super::tree::{Binary, Id, Node, is_fork};
use super::vicinity::{LEAVES, Vicinity};

/// The work for each site, in visits to a node. It pays for about 15 turns of each leaf.
const WORK: u64 = 2_500;
/// What a leaf's turn costs before its moves, and what each move that it tries does.
const TURN: u64 = 80;
const TRY: u64 = 5;

/// The coarsest level has at least this many sites.
const FEWEST_SITES: usize = 12;
/// The finest level but one gets one part in so many of the finest one's work. Each coarser level
/// gets 3/5 of that again, which is a little more for each site.
const COARSE_PART: u64 = 5;

// The first and the last heat, as shares of the wire per site.
const COARSE_HEATS: [f32; 2] = [0.15, 0.05];
const HEATS: [f32; 2] = [0.14, 0.02];
/// The heat falls in this many steps.
const STAGES: u64 = 16;
/// The barrier's softness over the heat. So slack is held back at first, and spent in the end.
const SOFTNESS: f32 = 5.0;

#[derive(Debug, Default)]
pub(super) struct Annealer {
    pub tree: Binary,
    /// The root, and along a Z-order curve the tightest terminal at each other point.
    sites: Vec<NodeId>,
    /// The other terminals, each with the site at its point.
    twins: Vec<[NodeId; 2]>,
    /// Each leaf of this level, followed by its neighbours, the nearest first.
    around: Vec<[Id; LEAVES]>,
    vicinity: Vicinity,
    random: Random,
    run: Vec<Id>,
}

impl Annealer {
    /// Replaces the tree of `draft`, whose pins are not all at one point. It is grown in levels,
    /// each with twice the pins: among few a trunk is one edge, and one move changes it.
    pub fn grow(&mut self, draft: &mut Draft, patience: u64, seed: u64) {
        let sites = self.start(draft, seed);
        let (levels, work) =
            ((sites / FEWEST_SITES).max(1).ilog2(), patience * WORK * sites as u64);
        self.tree.reset(draft, &self.sites);
        self.tree.measure(Barrier::default());
        for level in (0..=levels).rev() {
            self.find_neighbours(1 << level);
            self.insert(1 << level, level == levels);
            if level > 0 {
                let work = (1..level).fold(work / COARSE_PART, |work, _| work * 3 / 5);
                self.cool(work, COARSE_HEATS);
            }
        }
        self.cool(work, HEATS);
        self.store(draft);
    }

    /// Anneals the tree of `draft`, whose pins are not all at one point. It may get longer.
    pub fn reheat(&mut self, draft: &mut Draft, patience: u64, seed: u64) {
        let sites = self.start(draft, seed);
        self.tree.load(draft, &self.sites);
        self.find_neighbours(1);
        self.cool(patience * WORK * sites as u64, HEATS);
        self.store(draft);
    }

    /// Finds the sites. Returns how many there are.
    fn start(&mut self, draft: &Draft, seed: u64) -> usize {
        self.random = Random::new(seed);
        let pins = &draft.nodes[..draft.terminals];
        let low = Rect::around(pins.iter().map(|pin| pin.point)).unwrap_or_default().low;
        let spread = |v: u32| (0..32).map(|bit| u64::from(v >> bit & 1) << (2 * bit)).sum::<u64>();
        let curve = |at: Point| spread(at.x.abs_diff(low.x)) | spread(at.y.abs_diff(low.y)) << 1;
        self.sites.clear();
        self.sites.extend(ids(0..pins.len()));
        self.sites[1..].sort_by_cached_key(|&pin| {
            let node = &draft[pin];
            (node.point != draft.root(), curve(node.point), node.budget)
        });
        self.twins.clear();
        self.sites.dedup_by(|&mut pin, &mut site| {
            let is_twin = draft[pin].point == draft[site].point;
            self.twins.extend(is_twin.then_some([pin, site]));
            is_twin
        });
        self.sites.len()
    }

    fn store(&mut self, draft: &mut Draft) {
        self.tree.store(draft, &self.sites);
        self.twins.iter().for_each(|&[twin, site]| draft[twin].parent = site);
        draft.settle();
    }

    /// A level has the root, and every so many of the other sites.
    fn find_neighbours(&mut self, stride: usize) {
        let leaves = (2..2 * self.sites.len() as Id).step_by(2 * stride).chain([0]);
        let mut leaves: Vec<_> = leaves.map(|leaf| (self.tree[leaf].at, leaf)).collect();
        leaves.sort_unstable();
        let points: Vec<_> = leaves.iter().map(|leaf| leaf.0).collect();
        let mut arcs: Vec<_> = octant_neighbours(&points)
            .map(|pair| pair.map(|index| leaves[index as usize]))
            .flat_map(|[a, b]| [(a, b), (b, a)])
            .map(|(from, to)| (from.1, from.0.distance(to.0), to.1))
            .filter(|arc| arc.0 != 0)
            .collect();
        arcs.sort_unstable();
        self.around.clear();
        self.around.extend(arcs.chunk_by(|a, b| a.0 == b.0).map(|arcs| {
            std::array::from_fn(|i| if i == 0 { arcs[0].0 } else { arcs[(i - 1) % arcs.len()].2 })
        }));
    }

    /// Adds the leaves that the level before lacked, each near the nearest leaf that is there.
    fn insert(&mut self, stride: usize, is_first: bool) {
        let is_old = |leaf: Id| !is_first && (leaf as usize / 2 - 1).is_multiple_of(2 * stride);
        for &[leaf, ref others @ ..] in self.around[1..].iter().filter(|leaves| !is_old(leaves[0]))
        {
            let near = others.iter().find(|&&other| other != 0 && (other < leaf || is_old(other)));
            self.tree.insert(leaf, near.map_or(leaf - 2 * stride as Id, |&near| near));
        }
    }

    /// Gives the leaves turns until `work` is spent, while the heat falls.
    fn cool(&mut self, work: u64, [first, last]: [f32; 2]) {
        let unit = self.tree.measure(self.tree.barrier) as f32 / self.around.len() as f32;
        let (mut turns, start) = ((0..self.around.len()).cycle(), self.tree.work);
        for stage in 0..STAGES {
            let heat = unit * (first + (last - first) * stage as f32 / (STAGES - 1) as f32);
            self.tree.measure(Barrier::new(SOFTNESS * heat));
            while self.tree.work < start + work * (stage + 1) / STAGES
                && let Some(turn) = turns.next()
            {
                let nodes =
                    self.vicinity.gather(&self.tree, &self.around[turn], self.random.bits());
                self.tree.work += TURN;
                nodes.into_iter().for_each(|node| self.try_moves(node, heat, unit));
            }
        }
    }

    /// Makes the first move of `node` that the `heat` allows.
    #[inline]
    fn try_moves(&mut self, node: Id, heat: f32, unit: f32) {
        let Self { tree, vicinity, random, run, .. } = self;
        let Node { at, parent, children, edge, demand, .. } = tree[node];
        if parent == 0 {
            return;
        }
        let (bits, sibling) = (random.bits(), tree.sibling(node));
        let allowance = heat * exponential(bits >> 40);
        let own = [node, parent, sibling, children[0], children[1]];

        let ends = children.map(|child| (tree[child].at, tree[child].demand.limit));
        let reach = allowance + edge as f32 + tree.price(node);
        for target in vicinity.near(ends, reach, own).all(bits as u32) {
            tree.work += TRY;
            if tree.try_regraft(node, target, allowance) {
                return;
            }
        }
        if edge > 0 {
            // Only a walk tells how long an edge this would save, so the reach is left to chance.
            let ends = [(at, demand.limit), (tree[parent].at, tree.demand_above(sibling).limit)];
            let reach = unit * (1.0 + 2.0 * exponential(bits >> 16));
            for target in vicinity.near(ends, reach, own).nearest_of_each_neighbour() {
                tree.work += TRY;
                if tree.try_reroot(node, target, allowance) {
                    return;
                }
            }
        }
        if is_fork(node) && bits >> 8 & 1 == 0 {
            tree.try_slide(node, allowance, random.bits(), run);
        }
    }
}

/// Turns the low 24 of some random bits into a draw with a mean of about 1 and an exponential tail.
/// A float's bits are nearly its logarithm, and unlike `ln` they are alike on every platform.
#[inline]
fn exponential(bits: u64) -> f32 {
    let below = ((1 << 24) as f32).to_bits() - ((bits as u32 % (1 << 24) + 1) as f32).to_bits();
    below as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}
