//! Pricing regrafts, against all edges at once.

use rsmt_engine::kernel;

use super::{Id, Place, Topology, distance, median};

/// An edge that a scan found, ordered by its price: that is in the high bits, the node in the low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offer(u32);

impl Offer {
    /// The floor below all offers.
    pub const LEAST: Self = Self(0);

    /// What a scan gives when it finds nothing.
    const NONE: Self = Self(u32::MAX);

    /// The node below the edge.
    pub fn node(self) -> Id {
        self.0 as Id
    }

    /// The next offer in order, for use as a floor.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A subtree to be cut off and grafted elsewhere.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scion {
    /// Its top. The edge above is cut.
    pub cut: Id,
    /// The node below the edge at which it is re-rooted, or `cut` if it is not.
    pub entry: Id,
    /// The wire that goes with the cut, once the wires at both its ends are straightened.
    pub gain: i32,
    /// It can be entered anywhere on a shortest wire between these,
    pub ends: [Place; 2],
    /// and keeps its budgets while they are no deeper than this.
    pub limits: [i32; 2],
}

/// Prices keep this many bits.
pub(super) const PRICE_BITS: u32 = u32::BITS - Id::BITS - 1;

impl Topology {
    /// The price of `offer`, rounded down.
    #[inline(always)]
    pub fn price(&self, offer: Offer) -> i32 {
        ((offer.0 >> Id::BITS) << self.coarse) as i32
    }

    /// The subtree of `node`, which must be movable, as it is.
    #[inline]
    pub fn scion(&self, node: Id) -> Scion {
        self.scion_between(
            node,
            if self.is_steiner(node) { self.links[node].children } else { [node; 2] },
        )
    }

    /// The same, but entered where its top is now.
    #[inline]
    pub fn rigid_scion(&self, node: Id) -> Scion {
        self.scion_between(node, [node; 2])
    }

    #[inline(always)]
    fn scion_between(&self, node: Id, ends: [Id; 2]) -> Scion {
        let (fork, sibling) = (self.parent(node), self.sibling(node));
        let (at, [a, b]) = (self.place(node), ends.map(|end| self.place(end)));
        let straightened_above = self.edge[fork] + self.edge[sibling]
            - distance(self.place_above(fork), self.place(sibling));
        let straightened_below = distance(at, a) + distance(at, b) - distance(a, b);
        let gain = self.edge[node] + straightened_above + straightened_below;
        Scion {
            cut: node,
            entry: node,
            gain,
            ends: [a, b],
            limits: ends.map(|end| self.limit[end]),
        }
    }

    /// The subtrees that could be re-rooted at the edge above `entry`, from the nearest cut on. A
    /// cut is left out unless it gains more than those before it. They end where even a straight
    /// wire from the root would leave a sink far over budget, as it always does under tight ones.
    #[inline]
    pub fn rerooted_scions(&self, entry: Id) -> impl Iterator<Item = Scion> + '_ {
        let room = |node: Id| self.limit[node] - self.edge[node];
        let (mut cut, mut gain) = (self.parent(entry), 0);
        let base = self.depth[cut];
        let least_depth = distance(self.place(0), self.place_above(entry));
        let mut limit = room(self.sibling(entry));
        std::iter::from_fn(move || {
            while self.is_steiner(cut) && self.is_movable(cut) && self.is_movable(self.parent(cut))
            {
                let beside = room(self.sibling(cut));
                cut = self.parent(cut);
                limit = limit.min(beside - (base - self.depth[cut]));
                let scion = self.scion(cut);
                if least_depth - scion.gain / 4 > limit {
                    break;
                }
                if scion.gain > gain {
                    gain = scion.gain;
                    let ends = [self.place(entry), self.place_above(entry)];
                    return Some(Scion {
                        entry,
                        ends,
                        limits: [self.limit[entry], limit],
                        ..scion
                    });
                }
            }
            None
        })
    }

    /// Where `scion` would be entered, and where it would leave the edge above `target`.
    #[inline]
    pub fn graft(&self, scion: &Scion, target: Id) -> [Place; 2] {
        let upper = self.place_above(target);
        let entry = median(upper, scion.ends[0], scion.ends[1]);
        [entry, median(entry, upper, self.place(self.stock(scion, target)))]
    }

    /// The node below the edge above `target` once `scion` is cut off, which takes its parent along.
    #[inline(always)]
    pub(super) fn stock(&self, scion: &Scion, target: Id) -> Id {
        if target == self.parent(scion.cut) { self.sibling(scion.cut) } else { target }
    }

    /// The nearest other edge from which `scion` keeps its budgets, if hanging it there gains.
    #[inline]
    pub fn nearer_edge(&self, scion: &Scion) -> Option<Id> {
        let offer = scan_edges(self, scion, None);
        let gains = |target: &Id| {
            let [entry, fork] = self.graft(scion, *target);
            distance(entry, fork) < scion.gain
        };
        (offer != Offer::NONE && self.price(offer) < scion.gain)
            .then_some(offer.node())
            .filter(gains)
    }

    /// The cheapest other edge for `scion` from `floor` on. The price is the wire that it adds, and
    /// a quarter of what the worst path is then over budget.
    #[inline]
    pub fn cheapest_edge(&self, scion: &Scion, floor: Offer) -> Option<Offer> {
        Some(scan_edges(self, scion, Some(floor))).filter(|&offer| offer != Offer::NONE)
    }

    /// The node that would shorten its own edge most by hanging from the edge above `target`.
    #[inline]
    pub fn keenest_node(&self, target: Id) -> Option<Id> {
        let offer = scan_nodes(self, target);
        (offer != Offer::NONE && self.tag[target] >= 0).then_some(offer.node())
    }
}

kernel! {
    /// With no `floor`, no budget may be broken.
    fn scan_edges(tree: &Topology, scion: &Scion, floor: Option<Offer>) -> Offer {
        let end_of = |end: usize| {
            let [x, y] = scion.ends[end];
            (Lanes::splat(x), Lanes::splat(y), Lanes::splat(scion.limits[end]))
        };
        let (a, b, cut) = (end_of(0), end_of(1), scion.cut);
        let (span_x, span_y) = (a.0.apart(b.0), a.1.apart(b.1));
        let (sum_x, sum_y) = (a.0.add(b.0), a.1.add(b.1));
        let (first, end) = (Lanes::splat(tree.first[cut] - 1), Lanes::splat(tree.end[cut] + 1));
        let fork = Lanes::splat(tree.parent(cut).into());
        let sibling = Lanes::splat(tree.sibling(cut).into());
        let (zero, coarse) = (Lanes::splat(0), tree.coarse + 1);
        let (most, tag_bits) = (Lanes::splat((1 << PRICE_BITS) - 2), Id::BITS as i32);
        let mut least = Lanes::splat(-1);
        for block in 0..tree.blocks() {
            let (x, y) = (Lanes::load(tree.at[0].block(block)), Lanes::load(tree.at[1].block(block)));
            let upper_x = Lanes::load(tree.above[0].block(block));
            let upper_y = Lanes::load(tree.above[1].block(block));
            // Twice the gap between two boxes, from their centres and sizes.
            let gap_x = x.add(upper_x).apart(sum_x).sub(x.apart(upper_x)).sub(span_x).max(zero);
            let gap_y = y.add(upper_y).apart(sum_y).sub(y.apart(upper_y)).sub(span_y).max(zero);
            let gap = gap_x.add(gap_y);

            let need_a = upper_x.apart(a.0).add(upper_y.apart(a.1)).sub(a.2);
            let need_b = upper_x.apart(b.0).add(upper_y.apart(b.1)).sub(b.2);
            let depth = Lanes::load(tree.depth.block(block)).sub(Lanes::load(tree.edge.block(block)));
            let excess = need_a.max(need_b).add(depth).max(zero);

            let tag = Lanes::load(tree.tag.block(block));
            let is_inside = Lanes::load(tree.first.block(block)).gt(first);
            let is_inside = is_inside.and(end.gt(Lanes::load(tree.end.block(block))));
            let barred = is_inside.or(tag.eq(fork)).or(tag.eq(sibling));
            let offer = |price: Lanes| price.shr(coarse).min(most).shl(tag_bits).or(tag).or(barred);
            least = least.min_unsigned(match floor {
                None => offer(gap).or(excess.gt(zero)),
                Some(floor) => {
                    let offer = offer(gap.add(excess.shr(1)));
                    offer.or(Lanes::splat(floor.0 as i32).gt(offer))
                }
            });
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
        let (all, coarse) = (Lanes::splat(-1), tree.coarse + 1);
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
            let offer = change.shr(coarse).add(most).shl(Id::BITS as i32);
            let offer = offer.or(Lanes::load(tree.tag.block(block)));
            least = least.min_unsigned(offer.or(change.gt(all)).or(is_above).or(is_too_deep));
        }
        Offer(least.least())
    }
}
