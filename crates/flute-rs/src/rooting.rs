//! Turns a [`Topology`] into a [`Tree`].

use std::hint::select_unpredictable;

use rsmt_geom::{NodeId, Tree};

use crate::topology::{NONE, Topology};

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    parent: u32,
    /// The highest of the nodes that edges of length 0 join to this one. They become one node.
    head: u32,
    /// For a head, its node in the tree.
    name: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rooter {
    /// The Steiner points from the root outwards.
    order: Vec<u32>,
    visits: Vec<Visit>,
}

impl Rooter {
    /// Hangs `topology` from the leaf `root`, and contracts its edges of length 0 so that no
    /// Steiner point lies on a neighbour. `tree` holds the pins, and `pins` names each leaf's.
    pub fn write(&mut self, topology: &Topology, pins: &[u32], root: u32, tree: &mut Tree) {
        let (leaves, count) = (topology.leaves, topology.nodes.len());
        if self.visits.len() < count {
            self.visits.resize(count, Visit::default());
            self.order.resize(count, 0);
        }
        let (order, visits) = (&mut self.order[..count], &mut self.visits[..count]);
        let head = |child: u32, node: u32, head: u32| {
            let (a, b) = (topology.at(child), topology.at(node));
            select_unpredictable((a.x ^ b.x) | (a.y ^ b.y) == 0, head, child)
        };
        let first = topology.nodes[root as usize].next[0];
        visits[root as usize] = Visit { parent: root, head: root, name: NONE };
        visits[first as usize] = Visit { parent: root, head: head(first, root, root), name: NONE };
        order[0] = first;
        let mut found = 1;
        for visited in 0..count - leaves {
            let node = order[visited];
            let visit = visits[node as usize];
            for child in topology.onwards(node, visit.parent) {
                visits[child as usize] =
                    Visit { parent: node, head: head(child, node, visit.head), name: NONE };
                order[found] = child;
                found += usize::from(child as usize >= leaves);
            }
        }

        for (leaf, &pin) in pins.iter().enumerate() {
            let name = &mut visits[visits[leaf].head as usize].name;
            *name = pin.min(*name);
        }
        // The heads that hold no pin are the tree's Steiner points.
        let mut forks = 0;
        for (Visit { head, name, .. }, node) in visits[leaves..].iter_mut().zip(leaves..) {
            let fork = (*head == node as u32) & (*name == NONE);
            *name = select_unpredictable(fork, (tree.points().len() + forks) as u32, *name);
            order[forks] = node as u32;
            forks += usize::from(fork);
        }

        let name = |node: u32| NodeId::new(visits[visits[node as usize].head as usize].name);
        for &fork in &order[..forks] {
            tree.push(topology.at(fork), name(visits[fork as usize].parent));
        }
        for (visit, &pin) in visits.iter().zip(pins) {
            // A pin hangs where its head does, or from an earlier pin on the same point.
            let head = visits[visit.head as usize];
            let parent = select_unpredictable(head.name == pin, head.parent, visit.head);
            tree.set_parent(NodeId::new(pin), name(parent));
        }
    }
}
