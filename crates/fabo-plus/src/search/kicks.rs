//! Kicks: moves that are judged only after the tree has adapted to them.

use super::{Search, work};
use crate::topology::{Id, NodeSet, Offer, Scion};

impl Search {
    /// Tries the kicks at `node`, until one succeeds.
    pub(super) fn kick(&mut self, node: Id) {
        let is_thorough = self.plan.is_thorough;
        if is_thorough && self.tree.loose.contains(node) && self.push_through_budgets(node) {
            return;
        }
        if self.tree.is_movable(node) && !self.try_regraft(self.tree.scion(node)) && is_thorough {
            // A kick that fails leaves the tree as it was, so the scions stay true.
            let mut scions = std::mem::take(&mut self.scions);
            scions.extend(self.tree.rerooted_scions(node));
            scions.drain(..).any(|scion| self.try_regraft(scion));
            self.scions = scions;
        }
    }

    /// Makes a slide that a tight sink blocks. Shortening that sink's path elsewhere may cost less
    /// than the slide saves.
    fn push_through_budgets(&mut self, top: Id) -> bool {
        self.tree.gainful_slides(top).any(|slide| {
            self.tried.insert(&[self.tree.place(top), [slide.direction as i32, slide.rate]]) && {
                self.tree.slide(slide, &NodeSet::default(), i32::MAX, &mut self.run);
                self.judge(0, top)
            }
        })
    }

    /// Regrafts `scion` onto its cheapest edge, if the price is not far above what cutting it off
    /// gains. The next cheapest edges seldom repay their work.
    fn try_regraft(&mut self, scion: Scion) -> bool {
        if scion.gain < self.plan.least_gain {
            return false;
        }
        self.work -= work::SCAN;
        let Some(offer) = self.tree.cheapest_edge(&scion, Offer::LEAST) else { return false };
        let loss = self.tree.price(offer) - scion.gain;
        if loss > self.plan.most_loss(scion.gain) {
            return false;
        }
        let [entry, fork] = self.tree.graft(&scion, offer.node());
        let (cut, size) = (self.tree.place(scion.cut), self.tree.size(scion.cut));
        if !self.tried.insert(&[entry, fork, cut, [loss, size]]) {
            return false;
        }
        self.work -= if scion.entry == scion.cut { 0 } else { work::REROOT };
        let top = self.tree.regraft(&scion, offer.node());
        self.judge(top, 0)
    }

    /// Lets the tree adapt to a kick, then keeps the result or takes all back. So that the kick is
    /// not simply undone, `grafted` is not regrafted at first and the run of `pushed` is not pulled.
    fn judge(&mut self, grafted: Id, pushed: Id) -> bool {
        self.work -= work::TRIAL;
        if self.mend(pushed) {
            // A longer tree that comes down to the very same length has mostly found its way back.
            let old = Some(self.saved.length).filter(|&old| self.tree.length > old);
            self.descend(grafted, old);
            if self.tree.length <= self.saved.length && self.cost() < self.saved_cost {
                self.tree.touched.insert(grafted);
                self.descend(0, None);
                self.keep();
                return true;
            }
        }
        self.tree.restore(&self.saved);
        false
    }
}
