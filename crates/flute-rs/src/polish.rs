//! Local refinement: replaces *windows*, connected parts with a few ends, by the table's optimum.

use rsmt_engine::vector::accelerated;
use rsmt_geom::Point;

use crate::table::Grid;
use crate::topology::{INNER, Topology};

/// The most improvements for each leaf that lead to new windows, which keeps the work linear.
const MOST_IMPROVEMENTS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Polisher {
    /// The Steiner points at which to open a window, the last first.
    pub centres: Vec<u32>,
    /// Whether a node has been at the core of a window since it last changed.
    settled: Vec<bool>,
}

impl Polisher {
    /// Works off the centres with windows of `ENDS` ends. The topology has more leaves than that.
    pub fn polish<const ENDS: usize>(&mut self, topology: &mut Topology) {
        self.settled.clear();
        self.settled.resize(topology.nodes.len(), false);
        let mut allowance = MOST_IMPROVEMENTS * topology.leaves;
        while let Some(centre) = self.centres.pop() {
            if self.settled[centre as usize] {
                continue;
            }
            let (inner, improved) = accelerated(
                #[inline(always)]
                || improve_window::<ENDS>(topology, centre),
            );
            if !improved {
                // The innermost Steiner points are spared windows of their own.
                inner[..ENDS / 2].iter().for_each(|&node| self.settled[node as usize] = true);
            } else if allowance > 0 {
                allowance -= 1;
                inner.iter().for_each(|&node| self.settled[node as usize] = false);
                self.centres.extend(&inner[..ENDS - 2]);
            }
        }
    }
}

/// Grows a window breadth first. Gives its Steiner points, and whether it could be shortened.
#[inline(always)]
fn improve_window<const ENDS: usize>(topology: &mut Topology, centre: u32) -> ([u32; INNER], bool) {
    let leaves = topology.leaves as u32;
    // Each end of the window, and the Steiner point inside from which it hangs.
    let (mut ends, mut hooks) = ([0; ENDS], [centre; ENDS]);
    ends[..3].copy_from_slice(&topology.nodes[centre as usize].next);
    // The surplus entries repeat the centre, so placing a tree spoils no other node.
    let mut inner = [centre; INNER];
    // The ends that are Steiner points, oldest first, a nibble each.
    let (mut queue, mut queued) = (0_u64, 0);
    let mut enqueue = |queue: &mut u64, end: usize, node: u32| {
        *queue |= (end as u64 * u64::from(node >= leaves)) << queued;
        queued += 4 * u32::from(node >= leaves);
    };
    for (end, &node) in ends[..3].iter().enumerate() {
        enqueue(&mut queue, end, node);
    }
    let mut length = 0;
    for (grown, slot) in inner[..ENDS - 2].iter_mut().enumerate().skip(1) {
        let end = (queue >> (4 * (grown - 1)) & 15) as usize;
        let node = ends[end];
        *slot = node;
        length += topology.at(node).distance(topology.at(hooks[end]));
        for (child, end) in topology.onwards(node, hooks[end]).into_iter().zip([end, grown + 2]) {
            (ends[end], hooks[end]) = (child, node);
            enqueue(&mut queue, end, child);
        }
    }
    let mut points = [Point::default(); ENDS];
    for end in 0..ENDS {
        points[end] = topology.at(ends[end]);
        length += points[end].distance(topology.at(hooks[end]));
    }

    let mut grid = Grid::new(&points);
    let choice = grid.choose();
    let improved = choice.length < length;
    if improved {
        let columns = grid.names.map(|end| end as usize);
        grid.names = columns.map(|end| ends[end]);
        for (end, hook) in
            columns[..ENDS].iter().copied().zip(topology.place(&grid, choice, &inner))
        {
            topology.relink(ends[end], hooks[end], hook);
        }
    }
    (inner, improved)
}
