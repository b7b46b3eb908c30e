//! The shapes of a pin, and which of them give it its position.

use crate::geometry::{Bounds, Fine};

/// No standard cell has a pin whose centre is this many microns from all its metal.
const FAR_MICRONS: Fine = 5;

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
    let mut bounds = ports.iter().filter_map(around).reduce(Bounds::union)?;
    let is_near = |port: Bounds| port.gap_to_centre(bounds) <= port.breadth();
    let mut ports = ports;
    if !ports.iter().filter_map(around).any(is_near) {
        let first = ports.iter().position(|shapes| !shapes.is_empty())?;
        (bounds, ports) = (around(&ports[first])?, &ports[first..=first]);
    }
    let nearest = *ports.iter().flatten().min_by_key(|shape| shape.gap_to_centre(bounds))?;
    Some(if nearest.gap_to_centre(bounds) > FAR_MICRONS * micron { nearest } else { bounds })
}
