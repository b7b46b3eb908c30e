//! Draws each diagonal edge as the L that shares more wire with the edges next to it.

use rsmt_geom::{Length, Point, Tree};

use crate::wires::Wires;

/// The straight piece of an L that leaves one end of its edge.
#[derive(Clone, Copy)]
struct Leg {
    /// Four times the node, plus the direction.
    exit: usize,
    length: u32,
}

impl Leg {
    fn new(node: usize, from: Point, to: Point) -> Self {
        let direction = 2 * usize::from(from.x == to.x) + usize::from(from < to);
        Self { exit: 4 * node + direction, length: from.x.abs_diff(to.x) + from.y.abs_diff(to.y) }
    }
}

/// The legs that leave one node in one direction.
#[derive(Clone, Copy, Debug, Default)]
struct Exit {
    /// The longest one that is decided.
    taken: u32,
    /// The two longest that any choice of Ls could put here, the longer first.
    offered: [u32; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bends {
    exits: Vec<Exit>,
}

impl Bends {
    /// Adds the `chosen` edges of `tree` to `wires`.
    pub fn draw(&mut self, tree: &Tree, chosen: &[bool], wires: &mut Wires) {
        let points = tree.points();
        let edges = (1..points.len()).filter(|&node| chosen[node]);
        let edges = edges.map(|node| (tree.parents()[node].index(), node));
        let is_straight =
            |a: usize, b: usize| points[a].x == points[b].x || points[a].y == points[b].y;
        let both_ls = |a: usize, b: usize| {
            let (p, q) = (points[a], points[b]);
            [Point::new(q.x, p.y), Point::new(p.x, q.y)]
                .map(|corner| (corner, [Leg::new(a, p, corner), Leg::new(b, q, corner)]))
        };

        self.exits.clear();
        self.exits.resize(4 * points.len(), Exit::default());
        for (a, b) in edges.clone() {
            if is_straight(a, b) {
                self.take([Leg::new(a, points[a], points[b]), Leg::new(b, points[b], points[a])]);
                wires.add(points[a], points[b]);
            } else {
                both_ls(a, b)
                    .into_iter()
                    .flat_map(|(_, legs)| legs)
                    .for_each(|leg| self.offer(leg));
            }
        }
        for (a, b) in edges.filter(|&(a, b)| !is_straight(a, b)) {
            let [first, second] = both_ls(a, b);
            let (corner, legs) =
                if self.gain(first.1) >= self.gain(second.1) { first } else { second };
            self.take(legs);
            wires.add(points[a], corner);
            wires.add(corner, points[b]);
        }
    }

    fn take(&mut self, legs: [Leg; 2]) {
        for leg in legs {
            let taken = &mut self.exits[leg.exit].taken;
            *taken = leg.length.max(*taken);
        }
    }

    fn offer(&mut self, leg: Leg) {
        let [first, second] = self.exits[leg.exit].offered;
        self.exits[leg.exit].offered = [first.max(leg.length), second.max(first.min(leg.length))];
    }

    /// The wire that an L shares, counted twice if that is certain and once if it is possible.
    fn gain(&self, legs: [Leg; 2]) -> Length {
        let gain = |leg: &Leg| {
            let Exit { taken, offered: [_, second] } = self.exits[leg.exit];
            // This leg is among the offers, so it can share no more than the second longest.
            let possible = taken.max(second);
            Length::from(leg.length.min(taken)) + Length::from(leg.length.min(possible))
        };
        legs.iter().map(gain).sum()
    }
}
