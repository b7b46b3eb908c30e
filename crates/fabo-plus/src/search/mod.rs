//! Iterated local search.

use crate::topology::{Column, Id, NodeSet, Offer, Run, Topology};

#[derive(Default)]
pub(crate) struct Search {
    pub tree: Topology,
    saved: Topology,
    pub best: Topology,
    run: Run,
    floors: Column<Offer>,
    random: u64,
    work: i64,
}

impl std::fmt::Debug for Search {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Search")
    }
}

impl Search {
    fn below(&mut self, n: u32) -> u32 {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.random >> 32) * u64::from(n) >> 32) as u32
    }

    pub fn run(&mut self, work: i64, seed: u64) {
        self.random = seed;
        self.descend(0);
        self.saved.copy_from(&self.tree);
        self.best.copy_from(&self.tree);
        let count = self.tree.count;
        if count < 6 {
            return;
        }
        for v in 0..count {
            self.floors[v] = Offer::default();
        }
        self.work = work;
        let mut best_paths = self.tree.path_sum();
        let unit = self.tree.length / i32::from(self.tree.fixed);
        let scale = |percent: i32| (i64::from(unit) * i64::from(percent) / 100) as i32;
        let (threshold, margin, heat) = (scale(100_i32), scale(200_i32), scale(0_i32));
        let mut node: Id = 0;
        while self.work > 0 {
            self.work -= 1;
            node = if 0_i32 == 0 {
                1 + self.below(u32::from(count) - 1) as Id
            } else if node + 1 == count {
                1
            } else {
                node + 1
            };
            if !self.tree.is_movable(node) {
                continue;
            }
            let before = self.tree.length;
            let kind;
            let mut barred = 0;
            let mut tabu = node;
            if self.tree.loose.contains(node) && self.below(100) < 30_i32 as u32 {
                kind = 0;
                let Some(slide) = self.tree.gainful_slides(node).next() else { continue };
                self.tree.slide(slide, &NodeSet::default(), i32::MAX, &mut self.run);
                barred = node;
                tabu = 0;
            } else if self.below(100) < 20_i32 as u32 {
                kind = 1;
                if !self.reroot(node, threshold) {
                    continue;
                }
            } else {
                kind = 2;
                let offer = self.tree.cheapest_edge(node, self.floors[node], 1_i32);
                if self.tree.price(offer) - self.tree.cut_gain(node) > threshold {
                    self.floors[node] = Offer::default();
                    continue;
                }
                self.floors[node] = offer.next();
                self.tree.regraft(node, offer.node());
            }

            self.work -= 4;
            let allowed = (i64::from(heat) * self.work.max(0) / work) as i32;
            if self.mend(tabu, barred, before + margin) {
                self.descend(tabu);
                if self.tree.length <= before + scale(0_i32) + allowed {
                    self.tree.touched.insert(node);
                    self.descend(0);
                }
                if self.tree.length <= before + allowed {
                    if self.tree.length < before {}
                    self.saved.restore(&self.tree);
                    if self.tree.length <= self.best.length {
                        let paths = self.tree.path_sum();
                        if (self.tree.length, paths) < (self.best.length, best_paths) {
                            self.best.restore(&self.tree);
                            best_paths = paths;
                        }
                    }
                    continue;
                }
            }
            self.tree.restore(&self.saved);
        }
    }

    fn reroot(&mut self, node: Id, threshold: i32) -> bool {
        // The cut is above `top`.
        let tree = &self.tree;
        let mut top = tree.parent(node);
        let (mut best, mut gain) = (0, -1);
        for _ in 0..6_i32 {
            top = tree.parent(top);
            if !tree.is_steiner(top) || !tree.is_movable(top) {
                break;
            }
            let g = tree.cut_gain(top);
            if g > gain {
                (best, gain) = (top, g);
            }
        }
        if best == 0 {
            return false;
        }
        let offer = tree.cheapest_edge_outside(node, best, 1_i32);
        if tree.price(offer) - gain > threshold - (threshold as i64 * 50_i32 as i64 / 100) as i32 {
            return false;
        }
        let stop = self.tree.parent(best);
        let (mut mover, mut target) = (node, offer.node());
        loop {
            let (fork, next) = (self.tree.parent(mover), self.tree.sibling(mover));
            self.tree.regraft(mover, target);
            self.work -= 2;
            if fork == stop {
                return true;
            }
            (mover, target) = (next, mover);
        }
    }

    fn mend(&mut self, tabu: Id, barred: Id, most: i32) -> bool {
        for _ in 0..16 {
            let tree = &self.tree;
            let excess = -tree.slack(0);
            if excess <= 0 {
                return true;
            }
            if tree.length > most {
                return false;
            }
            let (mut sink, mut path) = (0, NodeSet::default());
            while let Some(child) = tree.tightest_child(sink) {
                sink = child;
                path.insert(child);
            }
            let pull = tree.cheapest_pull(sink, barred);
            self.work -= 3;
            let half = (excess + 1) / 2;
            let mut cost = pull.map_or(i64::MAX, |pull| i64::from(pull.rate) * i64::from(half));
            let mut eject = None;
            if cost > 0 && 1_i32 == 1 {
                let (mut node, mut rest) = (0, 0);
                while let Some(child) = tree.tightest_child(node) {
                    node = child;
                    if !tree.is_movable(node) {
                        continue;
                    }
                    rest = rest.max(-tree.slack(tree.sibling(node)));
                    if node == tabu {
                        continue;
                    }
                    self.work -= 1;
                    let offer = tree.nearest_edge(node);
                    let c = i64::from(tree.price(offer)) - i64::from(tree.cut_gain(node))
                        + i64::from(rest) * 50_i32 as i64 / 100;
                    if c < cost && tree.price(offer) < most {
                        (cost, eject) = (c, Some((node, offer.node())));
                    }
                }
            }
            if cost > i64::from(most - tree.length) {
                return false;
            }
            if let Some((node, target)) = eject {
                self.tree.regraft(node, target);
            } else if let Some(pull) = pull {
                self.tree.slide(pull, &path, half, &mut self.run);
            }
        }
        false
    }

    fn slides(&mut self) {
        'again: loop {
            for top in self.tree.loose {
                for slide in self.tree.gainful_slides(top) {
                    if self.tree.slide_within_budgets(slide, &mut self.run) {
                        self.work -= 2;

                        continue 'again;
                    }
                }
            }
            break;
        }
    }

    fn try_node(&mut self, node: Id, tabu: Id) -> bool {
        let tree = &self.tree;
        if node == tabu || !tree.is_movable(node) {
            return false;
        }
        let gain = tree.cut_gain(node);
        if gain == 0 {
            return false;
        }
        self.work -= 1;

        let offer = tree.nearest_edge(node);
        if tree.price(offer) >= gain || tree.graft_cost(node, offer.node()) >= gain {
            return false;
        }
        self.tree.regraft(node, offer.node());

        self.work -= 3;
        self.slides();
        true
    }

    fn descend(&mut self, tabu: Id) {
        self.slides();
        while let Some(node) = self.tree.touched.next() {
            if self.try_node(node, tabu) || self.tree.edge[node] == 0 {
                continue;
            }
            self.work -= 1;

            if let Some(keen) = self.tree.keenest_node(node) {
                if self.try_node(keen, tabu) {
                    self.tree.touched.insert(node);
                }
            }
        }
    }
}
