//! Local refinement: replaces *windows*, connected parts with nine ends, by the table's optimum.

use rsmt_geom::Point;

use crate::EXACT_PINS;
use crate::table::Grid;
use crate::topology::Topology;

const INNER: usize = EXACT_PINS - 2;

/// A window that is optimal already spares this many of its innermost Steiner points their own.
const CORE: usize = 4;

/// The most improvements for each leaf, which keeps the work linear whatever the net.
const MOST_IMPROVEMENTS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Polisher {
    /// The Steiner points at which to open a window, the last first.
    pub centres: Vec<u32>,
    /// Whether a node has been at the core of a window since it last changed.
    settled: Vec<bool>,
}

impl Polisher {
    /// Works off the centres. The topology has more than nine leaves.
    pub fn polish(&mut self, topology: &mut Topology) {
        self.settled.clear();
        self.settled.resize(topology.nodes.len(), false);
        let mut allowance = MOST_IMPROVEMENTS * topology.leaves;
        while let Some(centre) = self.centres.pop() {
            if self.settled[centre as usize] {
                continue;
            }
            let (inner, improved) = improve_window(topology, centre);
            if !improved {
                inner[..CORE].iter().for_each(|&node| self.settled[node as usize] = true);
            } else if allowance > 0 {
                allowance -= 1;
                inner.iter().for_each(|&node| self.settled[node as usize] = false);
                self.centres.extend(inner);
            }
        }
    }
}

/// Grows a window breadth first. Gives its Steiner points, and whether it could be shortened.
fn improve_window(topology: &mut Topology, centre: u32) -> ([u32; INNER], bool) {
    let leaves = topology.leaves as u32;
    // Each end of the window, and the Steiner point inside from which it hangs.
    let (mut ends, mut hooks) = ([0; EXACT_PINS], [centre; EXACT_PINS]);
    ends[..3].copy_from_slice(&topology.nodes[centre as usize].next);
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
    for (grown, slot) in inner.iter_mut().enumerate().skip(1) {
        let end = (queue >> (4 * (grown - 1)) & 15) as usize;
        let node = ends[end];
        *slot = node;
        length += topology.at(node).distance(topology.at(hooks[end]));
        for (child, end) in topology.onwards(node, hooks[end]).into_iter().zip([end, grown + 2]) {
            (ends[end], hooks[end]) = (child, node);
            enqueue(&mut queue, end, child);
        }
    }
    let points: [Point; EXACT_PINS] = ends.map(|end| topology.at(end));
    for (point, hook) in points.iter().zip(hooks) {
        length += point.distance(topology.at(hook));
    }

    let mut grid = Grid::new(&points);
    let choice = grid.choose();
    let improved = choice.length < length;
    if improved {
        let columns = grid.names.map(|end| end as usize);
        grid.names = columns.map(|end| ends[end]);
        for (end, hook) in columns.into_iter().zip(topology.place(&grid, choice, &inner)) {
            topology.relink(ends[end], hooks[end], hook);
        }
    }
    (inner, improved)
}
