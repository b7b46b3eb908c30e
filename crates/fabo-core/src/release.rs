//! Flow-aware accounting: the support wire that a deeper breakpoint releases.

use std::cmp::Reverse;

use rsmt_engine::ids;
use rsmt_geom::{Length, NodeId};

use crate::cover::Breakpoints;
use crate::intervals::Intervals;

/// What adding each node to a breakpoint set would do.
#[derive(Debug, Default)]
pub(crate) struct Release {
    accounts: Vec<Account>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Account {
    /// |Q_e|: the flows whose suffix has the edge above this node. They would all move to it.
    users: u32,
    /// G(a).
    released: Length,
    /// How much deeper each of them would start.
    descent: Length,
}

impl Release {
    /// Draws up the accounts for `breakpoints`.
    ///
    /// The flows that leave an edge above a are those that pass a. So the edge is released exactly
    /// when it has as many users as the edge of a.
    pub fn compute(&mut self, intervals: &Intervals, breakpoints: &Breakpoints) {
        let accounts = &mut self.accounts;
        accounts.clear();
        accounts.resize(intervals.nodes.len(), Account::default());
        for (node, parent) in intervals.upward() {
            let users = accounts[node].users + u32::from(intervals.is_sink(node));
            accounts[node].users = if breakpoints.contains(node) { 0 } else { users };
            accounts[parent].users += accounts[node].users;
        }
        accounts[0].users = 0;
        for (node, parent) in intervals.upward().rev() {
            let (above, length) = (accounts[parent], intervals.nodes[node].length);
            let own = &mut accounts[node];
            if own.users > 0 {
                own.released = length + if above.users == own.users { above.released } else { 0 };
                own.descent = length + above.descent;
            }
        }
    }

    /// G(a), the length that `proposal` releases.
    pub fn released(&self, proposal: NodeId) -> Length {
        self.accounts[proposal].released
    }

    /// Fills `pool` with the `size` nodes that release most.
    pub fn form_pool(&self, size: usize, pool: &mut Vec<NodeId>) {
        pool.clear();
        pool.extend(ids(0..self.accounts.len()).filter(|&node| self.released(node) > 0));
        if pool.len() > size {
            pool.select_nth_unstable_by_key(size, |&node| (Reverse(self.released(node)), node));
            pool.truncate(size);
        }
    }

    /// Sorts `pool` by falling score, and drops the proposals that would move no flow.
    pub fn rank(&self, intervals: &Intervals, breakpoints: &Breakpoints, pool: &mut Vec<NodeId>) {
        let point = |node: NodeId| intervals.nodes[node].point;
        pool.retain(|&node| self.released(node) > 0);
        pool.sort_by_cached_key(|&node| {
            let Account { users, released, descent } = self.accounts[node];
            let distances = breakpoints.members().iter().map(|&b| point(b).distance(point(node)));
            // Fifty times G + 0.02 × summed depth gained − 0.1 × distance to the nearest breakpoint.
            let score = i128::from(50 * released - 5 * distances.min().unwrap_or(0))
                + i128::from(users) * i128::from(descent);
            (Reverse(score), node)
        });
    }
}
