//! The shapes of a pin, and which of them give it its position.

use crate::geometry::{Bounds, Fine, Xy};

/// The centre of a bent pin of a standard cell is off its metal too, but not by this much.
const FAR_MICRONS: Fine = 3;

/// A shape that is known by name, perhaps only from a file or a section that is read later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Brush {
    Via(Box<[u8]>),
    /// A square of the layer's default width, which a path drags along.
    Layer(Box<[u8]>),
}

/// The bounds of a shape, or of the points at which a brush is set down.
pub(crate) type Shape = (Bounds, Option<Brush>);

/// The bounds at whose centre a pin lies, given the shapes of each of its ports.
///
/// They are those of all its shapes, unless that centre is far from any metal: then they are the
/// first port's, and failing that the nearest shape's. `micron` is in the shapes' ticks.
pub(crate) fn locate(ports: &[Vec<Bounds>], micron: Fine) -> Option<Bounds> {
    let around = |shapes: &Vec<Bounds>| shapes.iter().copied().reduce(Bounds::union);
    let is_near = |shape: &Bounds, bounds| shape.gap_to_centre(bounds) <= FAR_MICRONS * micron;
    let all = ports.iter().filter_map(around).reduce(Bounds::union)?;
    if ports.iter().flatten().any(|shape| is_near(shape, all)) {
        return Some(all);
    }
    let (port, bounds) = ports.iter().find_map(|port| Some((port, around(port)?)))?;
    let nearest = port.iter().min_by_key(|shape| shape.gap_to_centre(bounds))?;
    Some(if is_near(nearest, bounds) { bounds } else { *nearest })
}

/// The bounds of each segment of a path.
pub(crate) fn path(points: &[Xy]) -> Vec<Bounds> {
    let segments = points.array_windows().map(|&[a, b]| Bounds::spanning(a, b));
    segments.chain(points.first().copied().map(Bounds::point)).collect()
}

/// The bounds of a rectangle or a polygon, or of each of its sides if it is hollow or bent so that
/// their centre is outside it.
pub(crate) fn outline(corners: &[Xy]) -> Vec<Bounds> {
    if let [a, b] = *corners {
        return vec![Bounds::spanning(a, b)];
    }
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let bounds = Bounds::around(corners).unwrap_or_default();
    let [x, y] = bounds.middle();
    // A ray to the east crosses an odd number of sides just if it starts inside.
    let crosses = |&(a, b): &(&Xy, &Xy)| {
        let (a, b) = if a[1] < b[1] { (a, b) } else { (b, a) };
        (a[1]..b[1]).contains(&y) && (x - a[0]) * (b[1] - a[1]) < (b[0] - a[0]) * (y - a[1])
    };
    if sides.clone().filter(crosses).count() % 2 == 1 {
        return vec![bounds];
    }
    sides.map(|(&a, &b)| Bounds::spanning(a, b)).collect()
}
