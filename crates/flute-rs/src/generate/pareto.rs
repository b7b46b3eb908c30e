//! The POWVs of one pattern, by a dynamic programme over subsets of its pins.
//!
//! For each subset and cell it keeps the *front*: the undominated wirelength vectors of the trees
//! that join the subset to that cell.

use super::Cell;

/// A potentially optimal wirelength vector and its tree, as the table stores them.
pub(super) struct Powv {
    pub vector: u32,
    pub steiner: Vec<[u8; 2]>,
}

/// The top bit of each nibble. No tree crosses a gap 8 times, since there are at most 7 lines.
const GUARDS: u64 = 0x8888_8888_8888_8888;

#[derive(Clone, Copy)]
struct Label {
    /// A nibble for each gap.
    crossings: u64,
    /// The subtree's top: a pin, or a fork counted on from the pins.
    top: usize,
}

#[derive(Clone, Default)]
struct Front(Vec<Label>);

impl Front {
    /// Keeps `label` if nothing undercuts or equals it, and says whether it did.
    fn offer(&mut self, label: Label) -> bool {
        let within = |a: u64, b: u64| ((b | GUARDS) - a) & GUARDS == GUARDS;
        let useless = label.crossings & GUARDS != 0
            || self.0.iter().any(|kept| within(kept.crossings, label.crossings));
        if !useless {
            self.0.retain(|kept| !within(label.crossings, kept.crossings));
            self.0.push(label);
        }
        !useless
    }
}

struct Search<'a> {
    pins: &'a [Cell],
    /// The number of lines on each axis. They count from 1.
    side: usize,
    /// The fronts of each subset at each cell. A subset that no tree splits off has none.
    fronts: Vec<Vec<Front>>,
    /// Steiner points, each with the tops of its two subtrees.
    forks: Vec<(Cell, [usize; 2])>,
}

/// The POWVs of the pattern with these pins, in ascending order.
pub(super) fn powvs(pins: &[Cell]) -> Vec<Powv> {
    let mut search = Search { pins, side: pins.len() - 2, fronts: Vec::new(), forks: Vec::new() };
    // Pin 0 is the root, and bit i of a subset stands for pin i + 1.
    let rim = search.rim();
    for subset in 0..1 << (pins.len() - 1) {
        // Trees are planar, so the pins of a subtree that lie on the rim are consecutive there.
        let inside = |pin: usize| subset << 1 >> pin & 1 == 1;
        let changes =
            (0..rim.len()).filter(|&i| inside(rim[i]) != inside(rim[(i + 1) % rim.len()]));
        let fronts = if subset > 0 && changes.count() <= 2 { search.solve(subset) } else { vec![] };
        search.fronts.push(fronts);
    }
    let whole = &search.fronts[search.fronts.len() - 1][search.slot(pins[0])];
    let mut powvs: Vec<_> = whole.0.iter().map(|&label| search.powv(label)).collect();
    powvs.sort_by_key(|powv| powv.vector);
    powvs
}

impl Search<'_> {
    fn slot(&self, [column, row]: Cell) -> usize {
        usize::from(column - 1) * self.side + usize::from(row - 1)
    }

    /// The pins on the outermost lines, clockwise.
    fn rim(&self) -> Vec<usize> {
        let side = self.side as u8;
        let way_round = |[column, row]: Cell| match () {
            () if column == 1 || row == side => Some(column + row),
            () if column == side || row == 1 => Some(4 * side - column - row),
            () => None,
        };
        let pins = self.pins.iter().enumerate();
        let mut rim: Vec<_> = pins.filter_map(|(pin, &at)| Some((way_round(at)?, pin))).collect();
        rim.sort_unstable();
        rim.into_iter().map(|(_, pin)| pin).collect()
    }

    fn solve(&mut self, subset: usize) -> Vec<Front> {
        let mut fronts = vec![Front::default(); self.side * self.side];
        let members = (1..self.pins.len()).filter(|pin| subset << 1 >> pin & 1 == 1);
        if subset.is_power_of_two() {
            let top = subset.trailing_zeros() as usize + 1;
            fronts[self.slot(self.pins[top])].offer(Label { crossings: 0, top });
        } else {
            // A fork outside its pins' bounding box would be better off inside.
            let span = |axis: usize| {
                let lines = members.clone().map(|pin| self.pins[pin][axis]);
                lines.clone().fold(u8::MAX, u8::min)..=lines.fold(0, u8::max)
            };
            let (columns, rows) = (span(0), span(1));
            for cell in columns.flat_map(|column| rows.clone().map(move |row| [column, row])) {
                fronts[self.slot(cell)] = self.fork(subset, cell);
            }
        }
        self.spread(&mut fronts);
        fronts
    }

    /// The front of the trees of `subset` that fork at `cell`.
    fn fork(&mut self, subset: usize, cell: Cell) -> Front {
        let (mut front, slot) = (Front::default(), self.slot(cell));
        for part in (1..subset).filter(|&part| part & subset == part && part < subset - part) {
            let halves = self.fronts[part].get(slot).zip(self.fronts[subset - part].get(slot));
            let Some((left, right)) = halves else { continue };
            for a in &left.0 {
                for b in &right.0 {
                    let top = self.pins.len() + self.forks.len();
                    if front.offer(Label { crossings: a.crossings + b.crossings, top }) {
                        self.forks.push((cell, [a.top, b.top]));
                    }
                }
            }
        }
        front
    }

    /// Extends every tree by a wire to every other cell: along the rows, then along the columns.
    fn spread(&self, fronts: &mut [Front]) {
        let gaps = self.side - 1;
        for (axis, step, stride) in [(0, self.side, 1), (1, 1, self.side)] {
            let forwards = (0..gaps).map(|gap| (gap, gap, gap + 1));
            for (gap, from, to) in forwards.chain((0..gaps).rev().map(|gap| (gap, gap + 1, gap))) {
                for line in 0..self.side {
                    for i in 0..fronts[line * stride + from * step].0.len() {
                        let mut label = fronts[line * stride + from * step].0[i];
                        label.crossings += 1 << (4 * (axis * gaps + gap));
                        fronts[line * stride + to * step].offer(label);
                    }
                }
            }
        }
    }

    fn powv(&self, label: Label) -> Powv {
        let mut powv = Powv { vector: 0, steiner: Vec::new() };
        for gap in 0..2 * (self.side - 1) {
            let crossings = (label.crossings >> (4 * gap) & 15) as u32;
            assert!((1..=4).contains(&crossings), "a gap has two bits");
            powv.vector |= (crossings - 1) << (2 * gap);
        }
        self.write_tree(label.top, &mut powv.steiner);
        powv
    }

    /// Appends the Steiner points under `top`, and gives the node number of `top`.
    fn write_tree(&self, top: usize, steiner: &mut Vec<[u8; 2]>) -> u8 {
        let Some(fork) = top.checked_sub(self.pins.len()) else { return top as u8 };
        let ([column, row], children) = self.forks[fork];
        let [left, right] = children.map(|child| self.write_tree(child, steiner));
        steiner.push([column << 4 | row, left << 4 | right]);
        (self.pins.len() + steiner.len() - 1) as u8
    }
}
