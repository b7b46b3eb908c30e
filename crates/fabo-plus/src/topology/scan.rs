//! Pricing regrafts, against all edges at once.

use salt_rs::kernel;

use super::{Id, Topology, distance, median};

/// An edge that a scan found, ordered by its price: that is in the high bits, the node in the low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offer(u32);

impl Offer {
    /// The node below the edge.
    pub fn node(self) -> Id {
        self.0 as Id
    }

    /// The next offer in order, for use as a floor.
    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

/// Prices keep this many bits.
pub(super) const PRICE_BITS: u32 = u32::BITS - Id::BITS - 1;

impl Topology {
    /// The price of `offer`, rounded down. It is huge if the scan found nothing.
    #[inline(always)]
    pub fn price(&self, offer: Offer) -> i32 {
        ((offer.0 >> Id::BITS) << self.coarse) as i32
    }

    /// The nodes between which the top of a subtree may move at no cost.
    #[inline(always)]
    fn ends(&self, node: Id) -> [Id; 2] {
        if self.is_steiner(node) { self.links[node].children } else { [node; 2] }
    }

    /// The wire that goes when `node` is cut off, and the wire at both ends is straightened.
    #[inline]
    pub fn cut_gain(&self, node: Id) -> i32 {
        let (fork, sibling) = (self.parent(node), self.sibling(node));
        let above = self.edge[fork] + self.edge[sibling]
            - distance(self.place_above(fork), self.place(sibling));
        let (at, [a, b]) = (self.place(node), self.ends(node).map(|end| self.place(end)));
        self.edge[node] + above + distance(at, a) + distance(at, b) - distance(a, b)
    }

    /// The wire that [`regraft`](Self::regraft) adds.
    #[inline]
    pub fn graft_cost(&self, node: Id, target: Id) -> i32 {
        let (upper, [a, b]) =
            (self.place_above(target), self.ends(node).map(|end| self.place(end)));
        let entry = median(upper, a, b);
        distance(entry, median(entry, upper, self.place(target)))
    }

    /// The nearest other edge from which `node` keeps its budgets.
    #[inline]
    pub fn nearest_edge(&self, node: Id) -> Offer {
        scan_edges(self, node, node, Offer(0), STRICT)
    }

    /// The cheapest other edge for `node` from `floor` on, where each unit over budget costs
    /// 2^−`leniency` units of wire.
    #[inline]
    pub fn cheapest_edge(&self, node: Id, floor: Offer, leniency: i32) -> Offer {
        scan_edges(self, node, node, floor, leniency)
    }

    pub fn cheapest_edge_outside(&self, node: Id, cut: Id, leniency: i32) -> Offer {
        scan_edges(self, node, cut, Offer(0), leniency)
    }

    /// The node that would shorten its own edge most by hanging from the edge above `target`.
    #[inline]
    pub fn keenest_node(&self, target: Id) -> Option<Id> {
        let offer = scan_nodes(self, target);
        (offer.0 != u32::MAX && self.tag[target] >= 0).then_some(offer.node())
    }
}

const STRICT: i32 = -1;

kernel! {
    fn scan_edges(tree: &Topology, node: Id, cut: Id, floor: Offer, leniency: i32) -> Offer {
        let end_of = |end: Id| {
            let [x, y] = tree.place(end);
            (Lanes::splat(x), Lanes::splat(y), Lanes::splat(tree.limit[end]))
        };
        let [a, b] = tree.ends(node);
        let (a, b) = (end_of(a), end_of(b));
        let (span_x, span_y) = (a.0.apart(b.0), a.1.apart(b.1));
        let (sum_x, sum_y) = (a.0.add(b.0), a.1.add(b.1));
        let (first, end) = (Lanes::splat(tree.first[cut] - 1), Lanes::splat(tree.end[cut] + 1));
        let fork = Lanes::splat(tree.parent(cut).into());
        let sibling = Lanes::splat(tree.sibling(cut).into());
        let (zero, coarse) = (Lanes::splat(0), Lanes::splat(tree.coarse + 1));
        let floor = Lanes::splat(floor.0 as i32);
        let most = Lanes::splat((1 << PRICE_BITS) - 1);
        let mut least = Lanes::splat(-1);
        for block in 0..tree.blocks() {
            let (x, y) = (Lanes::load(tree.at[0].block(block)), Lanes::load(tree.at[1].block(block)));
            let upper_x = Lanes::load(tree.above[0].block(block));
            let upper_y = Lanes::load(tree.above[1].block(block));
            // Twice the gap between two boxes, from their centres and sizes.
            let gap_x = x.add(upper_x).apart(sum_x).sub(x.apart(upper_x)).sub(span_x).max(zero);
            let gap_y = y.add(upper_y).apart(sum_y).sub(y.apart(upper_y)).sub(span_y).max(zero);
            let mut price = gap_x.add(gap_y);

            let need_a = upper_x.apart(a.0).add(upper_y.apart(a.1)).sub(a.2);
            let need_b = upper_x.apart(b.0).add(upper_y.apart(b.1)).sub(b.2);
            let depth = Lanes::load(tree.depth.block(block)).sub(Lanes::load(tree.edge.block(block)));
            let excess = need_a.max(need_b).add(depth).max(zero);

            let tag = Lanes::load(tree.tag.block(block));
            let is_inside = Lanes::load(tree.first.block(block)).gt(first);
            let is_inside = is_inside.and(end.gt(Lanes::load(tree.end.block(block))));
            let mut barred = is_inside.or(tag.eq(fork)).or(tag.eq(sibling));
            if leniency == STRICT {
                barred = barred.or(excess.gt(zero));
            } else {
                price = price.add(excess.add(excess).shr(Lanes::splat(leniency)));
            }
            let offer = price.shr(coarse).min(most).shl(Lanes::splat(Id::BITS as i32)).or(tag);
            least = least.min_unsigned(offer.or(barred).or(floor.gt(offer)));
        }
        Offer(least.least())
    }
}

kernel! {
    fn scan_nodes(tree: &Topology, target: Id) -> Offer {
        let ([x, y], [upper_x, upper_y]) = (tree.place(target), tree.place_above(target));
        let (lower, upper) = ((Lanes::splat(x), Lanes::splat(y)), (Lanes::splat(upper_x), Lanes::splat(upper_y)));
        let length = Lanes::splat(tree.edge[target]);
        let depth = Lanes::splat(tree.depth[target] - tree.edge[target]);
        let (first, end) = (Lanes::splat(tree.first[target] + 1), Lanes::splat(tree.end[target] - 1));
        let (all, coarse) = (Lanes::splat(-1), Lanes::splat(tree.coarse + 1));
        let most = Lanes::splat(1 << PRICE_BITS);
        let mut least = all;
        for block in 0..tree.blocks() {
            let (x, y) = (Lanes::load(tree.at[0].block(block)), Lanes::load(tree.at[1].block(block)));
            let to_upper = x.apart(upper.0).add(y.apart(upper.1));
            // The detour through a point is twice its distance from the box.
            let detour = to_upper.add(x.apart(lower.0)).add(y.apart(lower.1)).sub(length);
            let edge = Lanes::load(tree.edge.block(block));
            let change = detour.sub(edge.add(edge));
            let is_above = first.gt(Lanes::load(tree.first.block(block)));
            let is_above = is_above.and(Lanes::load(tree.end.block(block)).gt(end));
            let is_too_deep = depth.add(to_upper).gt(Lanes::load(tree.limit.block(block)));
            let offer = change.shr(coarse).add(most).shl(Lanes::splat(Id::BITS as i32));
            let offer = offer.or(Lanes::load(tree.tag.block(block)));
            least = least.min_unsigned(offer.or(change.gt(all)).or(is_above).or(is_too_deep));
        }
        Offer(least.least())
    }
}
