//! For the many nets with few pins and few obstacles: the whole grid of the lines through pins and
//! sides. It holds the escape graph, and takes no sweep and no query to build.

use rsmt_geom::{Point, Rect};

use super::{Graph, NONE, Vertex, VertexId};

/// On a larger grid, the search loses more time than building saved.
const MOST_VERTICES: usize = 900;

impl Graph {
    /// Returns false if the grid would be too large.
    pub(super) fn build_grid(&mut self, region: Rect, pins: &[Point], wires: &[Rect]) -> bool {
        if (pins.len() + self.rects.len()).pow(2) > 4 * MOST_VERTICES {
            return false;
        }
        let ends = self.rects.iter().chain(wires).flat_map(|rect| [rect.low, rect.high]);
        let [xs, ys] = &mut self.lines;
        xs.clear();
        ys.clear();
        for at in ends.map(|at| at.median(region.low, region.high)).chain(pins.iter().copied()) {
            for (lines, value) in [(&mut *xs, at.x), (&mut *ys, at.y)] {
                if !lines.contains(&value) {
                    lines.push(value);
                }
            }
        }
        let (columns, rows) = (xs.len(), ys.len());
        if columns * rows > MOST_VERTICES {
            return false;
        }
        xs.sort_unstable();
        ys.sort_unstable();
        self.vertices.clear();
        for (column, &x) in xs.iter().enumerate() {
            self.vertices.extend(ys.iter().enumerate().map(|(row, &y)| {
                let link = |column: usize, row: usize| {
                    if column < columns && row < rows {
                        (column * rows + row) as VertexId
                    } else {
                        NONE
                    }
                };
                let (west, south) = (column.wrapping_sub(1), row.wrapping_sub(1));
                let links = [
                    link(west, row),
                    link(column + 1, row),
                    link(column, south),
                    link(column, row + 1),
                ];
                Vertex { at: Point::new(x, y), links }
            }));
        }
        for &Rect { low, high, .. } in &self.rects {
            let span = |lines: &[i32], low, high| {
                lines.partition_point(|&line| line < low)
                    ..lines.partition_point(|&line| line <= high)
            };
            let covered = span(ys, low.y, high.y);
            for column in span(xs, low.x, high.x) {
                for Vertex { at, links } in &mut self.vertices[column * rows..][covered.clone()] {
                    let [west, east, south, north] =
                        [at.x > low.x, at.x < high.x, at.y > low.y, at.y < high.y];
                    let (across, along) = (south & north, west & east);
                    let closed = [west & across, east & across, south & along, north & along];
                    for (link, is_closed) in links.iter_mut().zip(closed) {
                        *link = if is_closed { NONE } else { *link };
                    }
                }
            }
        }
        true
    }
}
