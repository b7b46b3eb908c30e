//! Turns a [`Topology`] into a [`Tree`].

use rsmt_geom::{NodeId, Tree};

use crate::topology::{NONE, Topology};

#[derive(Clone, Debug, Default)]
pub(crate) struct Rooter {
    /// The Steiner points from the root outwards, each with its parent.
    order: Vec<[u32; 2]>,
    /// The node of the tree that stands for each node of the topology.
    names: Vec<u32>,
}

impl Rooter {
    /// Hangs `topology` from the leaf `root`, and contracts its edges of length 0 so that no
    /// Steiner point lies on a neighbour. `tree` holds the pins, and `pins` names each leaf's.
    pub fn write(&mut self, topology: &Topology, pins: &[u32], root: u32, tree: &mut Tree) {
        let Self { order, names } = self;
        let (leaves, steiner) = (topology.leaves as u32, topology.leaves - 2);
        order.resize(steiner + 1, [0; 2]);
        order[0] = [topology.nodes[root as usize].next[0], root];
        let mut found = 1;
        for visited in 0..steiner {
            let [node, parent] = order[visited];
            for child in topology.onwards(node, parent) {
                order[found] = [child, node];
                found += usize::from(child >= leaves);
            }
        }

        // A Steiner point on a pin below it becomes that pin.
        names.clear();
        names.extend_from_slice(pins);
        names.resize(topology.nodes.len(), NONE);
        for &[node, parent] in order[..steiner].iter().rev() {
            let [a, b] = topology.onwards(node, parent).map(|child| {
                names[child as usize]
                    | u32::from(topology.at(child) != topology.at(node)).wrapping_neg()
            });
            names[node as usize] = a.min(b);
        }

        for &[node, parent] in &order[..steiner] {
            let (at, above) = (topology.at(node), NodeId::new(names[parent as usize]));
            let name = &mut names[node as usize];
            if at == topology.at(parent) {
                *name = above.index() as u32;
            } else if *name == NONE {
                *name = tree.push(at, above).index() as u32;
            } else {
                tree.set_parent(NodeId::new(*name), above);
            }
        }
        for (leaf, &pin) in topology.nodes.iter().zip(pins) {
            let (pin, hook) = (NodeId::new(pin), NodeId::new(names[leaf.next[0] as usize]));
            let placed = (pin == hook) | (pin == NodeId::ROOT);
            let parent = std::hint::select_unpredictable(placed, tree.parents()[pin.index()], hook);
            tree.set_parent(pin, parent);
        }
    }
}
