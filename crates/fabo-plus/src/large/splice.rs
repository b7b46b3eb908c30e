//! Takes the best of two trees, place by place.
//!
//! Of two large trees each is shorter somewhere. Cut at its terminals, a tree falls into *pieces*.
//! Those that only one tree has form *patches* where they touch, and most patches can be swapped alone.

use petgraph::unionfind::UnionFind;
use rsmt_engine::{Draft, Objective, ROOT, Random};
use rsmt_geom::{Length, NodeId};

/// A trial takes linear time. The patches that gain most get one, up to this many terminals in all.
const TRIAL_WORK: usize = 1 << 18;

#[derive(Clone, Copy, Debug, Default)]
struct Piece {
    /// The terminal at its top.
    top: usize,
    /// Stands for its terminals and its length.
    hash: u64,
    length: Length,
    /// How many terminals it has, but the top.
    joins: i32,
    /// Its patch is that of its top, unless both trees have it.
    is_common: bool,
}

#[derive(Debug, Default)]
pub(super) struct Splicer {
    /// For each tree, the pieces, and the piece of the edge above each node.
    pieces: [Vec<Piece>; 2],
    piece_of: [Vec<usize>; 2],
    /// For each terminal, the one that names its patch.
    patches: Vec<usize>,
    trial: Draft,
    spliced: [Draft; 2],
}

impl Splicer {
    /// Leaves in `draft` a tree that is no longer than it or `other`. Both keep their budgets.
    pub fn splice(&mut self, draft: &mut Draft, other: &Draft) {
        let trees = [&*draft, other];
        self.find_patches(trees);
        // What the second tree saves in each patch, and how many more terminals it joins there.
        let mut balances = vec![(0, 0); draft.terminals];
        for (pieces, sign) in self.pieces.iter().zip([1, -1]) {
            for piece in pieces.iter().filter(|piece| !piece.is_common) {
                let (saving, joins) = &mut balances[self.patches[piece.top]];
                *saving += Length::from(sign) * piece.length;
                *joins -= sign * piece.joins;
            }
        }
        let alone =
            balances.iter().zip(0..).filter(|(balance, _)| balance.0 != 0 && balance.1 == 0);
        let mut alone: Vec<(Length, usize)> =
            alone.map(|(balance, patch)| (balance.0, patch)).collect();
        alone.sort_unstable_by_key(|&(saving, patch)| (-saving.abs(), patch));
        alone.truncate(TRIAL_WORK / draft.terminals);
        // The other patches go together, so each tree gets a turn at being the base.
        for base in 0..2 {
            let mut sides = vec![base; draft.terminals];
            self.spliced[base].copy_from(trees[base]);
            for &(_, patch) in alone.iter().filter(|(saving, _)| usize::from(*saving < 0) == base) {
                sides[patch] = 1 - base;
                let is_tree = self.assemble(trees, base, &sides);
                if !(is_tree && Objective::Wire.accept(&mut self.spliced[base], &mut self.trial)) {
                    sides[patch] = base;
                }
            }
        }
        for spliced in &mut self.spliced {
            Objective::Wire.accept(draft, spliced);
        }
    }

    fn find_patches(&mut self, trees: [&Draft; 2]) {
        let terminals = trees[0].terminals;
        let scramble = |number: usize| Random::new(number as u64).bits();
        let hashes = [0, 1].map(|side| {
            let (pieces, piece_of) = (&mut self.pieces[side], &mut self.piece_of[side]);
            pieces.clear();
            piece_of.resize(trees[side].nodes.len(), 0);
            for (node, parent, length) in trees[side].edges() {
                if parent < terminals {
                    pieces.push(Piece { top: parent, hash: scramble(parent), ..Piece::default() });
                }
                piece_of[node] =
                    if parent < terminals { pieces.len() - 1 } else { piece_of[parent] };
                let piece = &mut pieces[piece_of[node]];
                let end = if node < terminals { scramble(node) } else { 0 };
                piece.hash = piece.hash.wrapping_add(end).wrapping_add(length as u64);
                piece.length += length;
                piece.joins += i32::from(node < terminals);
            }
            let mut hashes: Vec<_> = pieces.iter().map(|piece| piece.hash).collect();
            hashes.sort_unstable();
            hashes
        });
        let mut sets = UnionFind::new(terminals);
        for side in 0..2 {
            for piece in &mut self.pieces[side] {
                piece.is_common = hashes[1 - side].binary_search(&piece.hash).is_ok();
            }
            for terminal in 1..terminals {
                let piece = self.pieces[side][self.piece_of[side][terminal]];
                if !piece.is_common {
                    sets.union(terminal, piece.top);
                }
            }
        }
        self.patches = sets.into_labeling();
    }

    /// Fills `trial` with the common pieces of tree `base`, and in each patch with the pieces of
    /// the tree that `sides` names. Returns whether they make a tree.
    fn assemble(&mut self, trees: [&Draft; 2], base: usize, sides: &[usize]) -> bool {
        let (trial, terminals) = (&mut self.trial, trees[0].terminals);
        trial.terminals = terminals;
        trial.nodes.clone_from(&trees[0].nodes);
        trial.nodes.extend_from_slice(&trees[1].nodes[terminals..]);
        // Each node's degree, and the exclusive or of its neighbours: the last one, once it is a leaf.
        let mut joints = vec![(0, 0); trial.nodes.len()];
        for (side, tree) in trees.into_iter().enumerate() {
            let offset = side * (trees[0].nodes.len() - terminals);
            let number = |node: usize| if node < terminals { node } else { node + offset };
            for (node, parent, _) in tree.edges() {
                let piece = &self.pieces[side][self.piece_of[side][node]];
                if side == if piece.is_common { base } else { sides[self.patches[piece.top]] } {
                    let [a, b] = [node, parent].map(number);
                    joints[a] = (joints[a].0 + 1, joints[a].1 ^ b);
                    joints[b] = (joints[b].0 + 1, joints[b].1 ^ a);
                }
            }
        }
        trial.nodes.iter_mut().for_each(|node| node.parent = ROOT);
        let mut joined = 1;
        for mut node in 1..joints.len() {
            while let (1.., (1, parent)) = (node, joints[node]) {
                trial.nodes[node].parent = NodeId::new(parent as u32);
                joined += usize::from(node < terminals);
                joints[node].0 = 0;
                joints[parent] = (joints[parent].0 - 1, joints[parent].1 ^ node);
                node = parent;
            }
        }
        let is_tree = joined == terminals;
        if is_tree {
            trial.settle();
        }
        is_tree
    }
}
