//! A polygon as rectangles.

use rsmt_geom::{Point, Rect};

/// The work grows with the cube of the corners, and real blockages have a few dozen.
pub(super) const MAX_CORNERS: usize = 1000;

/// Rectangles whose open interiors together hold the polygon's, and no more if it is rectilinear.
///
/// The polygon is cut into horizontal bands at its corners. Wire may run between rectangles that
/// only abut, so a further one bridges each seam between two bands.
pub(super) fn cover(corners: &[Point]) -> Vec<Rect> {
    let mut levels: Vec<i32> = corners.iter().map(|corner| corner.y).collect();
    levels.sort_unstable();
    levels.dedup();
    let (mut rects, mut below) = (Vec::<Rect>::new(), Vec::<usize>::new());
    for &[bottom, top] in levels.array_windows() {
        let mut here = Vec::new();
        for [left, right] in spans(corners, bottom, top) {
            let mut piece = Rect::new((left, bottom), (right, top));
            for &index in &below {
                let lower = rects[index];
                let shared = [left.max(lower.low.x), right.min(lower.high.x)];
                // A piece that is no wider than its neighbour bridges the seam by growing.
                if shared == [left, right] {
                    piece.low.y = lower.low.y;
                } else if shared == [lower.low.x, lower.high.x] {
                    rects[index].high.y = top;
                } else if shared[0] < shared[1] {
                    rects.push(Rect::new((shared[0], lower.low.y), (shared[1], top)));
                }
            }
            here.push(rects.len());
            rects.push(piece);
        }
        below = here;
    }
    // Of the pieces that grew from one foot, the tallest holds the others.
    rects.sort_unstable_by_key(|rect| (rect.low, rect.high.x, std::cmp::Reverse(rect.high.y)));
    rects.dedup_by_key(|rect| (rect.low, rect.high.x));
    rects
}

/// The ranges of x that the polygon takes up between two neighbouring levels.
fn spans(corners: &[Point], bottom: i32, top: i32) -> Vec<[i32; 2]> {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossing = edges.filter(|(a, b)| a.y.min(b.y) <= bottom && top <= a.y.max(b.y));
    let mut sides: Vec<[i32; 2]> = crossing
        .map(|(&a, &b)| {
            let (a, b) = if a.y < b.y { (a, b) } else { (b, a) };
            let from = |start: i32, end: i32| i128::from(end) - i128::from(start);
            let rise = from(a.y, b.y);
            let [low, high] = [bottom, top].map(|y| from(a.x, b.x) * from(a.y, y));
            let x = |run: i128| (i128::from(a.x) + run.div_euclid(rise)) as i32;
            [x(low.min(high)), x(low.max(high) + rise - 1)]
        })
        .collect();
    sides.sort_unstable_by_key(|&[left, right]| i64::from(left) + i64::from(right));
    let spans = sides.as_chunks().0.iter().map(|[a, b]| [a[0].min(b[0]), a[1].max(b[1])]);
    spans.filter(|[left, right]| left < right).collect()
}
