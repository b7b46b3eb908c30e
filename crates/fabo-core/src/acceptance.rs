//! The order ≺lex: less wire wins, and the stretch α breaks a tie.

use std::cmp::Ordering;

use rsmt_engine::Draft;
use rsmt_geom::Length;

/// Swaps the two trees if `candidate` keeps its budgets and precedes `incumbent`.
pub(crate) fn accept(incumbent: &mut Draft, candidate: &mut Draft) {
    let order = candidate.length.cmp(&incumbent.length);
    let order = order.then_with(|| compare(alpha(candidate), alpha(incumbent)));
    if order.is_lt() && candidate.is_feasible() {
        std::mem::swap(incumbent, candidate);
    }
}

/// A path's length over its Manhattan distance.
type Stretch = (Length, Length);

fn alpha(draft: &Draft) -> Stretch {
    let sinks = draft.nodes[..draft.terminals].iter();
    let stretches = sinks.map(|sink| (sink.depth, draft.root().distance(sink.point)));
    stretches.filter(|stretch| stretch.1 > 0).max_by(|&a, &b| compare(a, b)).unwrap_or((1, 1))
}

fn compare(a: Stretch, b: Stretch) -> Ordering {
    (i128::from(a.0) * i128::from(b.1)).cmp(&(i128::from(b.0) * i128::from(a.1)))
}
