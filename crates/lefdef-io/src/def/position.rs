//! Where a pin lies.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use super::components::Component;
use super::connect::Connection;
use super::contents::Contents;
use crate::error::{ErrorKind, Fault, Result, quote};
use crate::geometry::{Bounds, Fine, Placement, TICKS, Turn, Xy};
use crate::metal::{self, Brush, Shape};

/// The offset of each pin that was needed so far, by macro, pin and orientation, if it has a shape.
pub(super) type Located = foldhash::HashMap<(usize, usize, Turn), Option<Xy>>;

/// All lengths here are in ticks of a database unit.
impl Contents {
    /// Where a pin lies, in whole units, unless it has no place or no shape. `line` is its net's.
    #[inline]
    pub fn locate(
        &self,
        Connection { component, pin, .. }: Connection,
        line: u64,
        located: &mut Located,
        warnings: &mut BTreeSet<String>,
    ) -> Result<Option<Xy>> {
        let Some((_, Component { macro_number, placement })) = component else {
            return Ok(self.locate_top_pin(pin, warnings)?.map(Bounds::centre));
        };
        let Some(Placement { at, turn }) = placement else { return Ok(None) };
        let offset = match located.entry((macro_number, pin, turn)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                // The size bears only on the pins of a mirrored cell.
                let size =
                    if turn[0] || turn[1] { self.size(macro_number, Some(line))? } else { [0, 0] };
                let (bounds, home) = (
                    self.locate_in_macro(macro_number, pin, warnings)?,
                    Placement { at: (0, 0).into(), turn },
                );
                *new.insert(bounds.map(|bounds| home.place(bounds, size).centre()))
            }
        };
        Ok(offset.map(|[x, y]| [x + Fine::from(at.x), y + Fine::from(at.y)]))
    }

    /// A macro's size. An error blames `line`.
    pub fn size(&self, macro_number: usize, line: Option<u64>) -> Result<Xy> {
        let Some([width, height]) = self.library.macros[macro_number].size else {
            let name = quote(self.library.macros.name(macro_number));
            let cause = format!("macro {name} has no SIZE in its LEF file");
            return Err(self.error(line, ErrorKind::Invalid(cause)));
        };
        Ok([width * self.scale(), height * self.scale()])
    }

    /// The ticks of a database unit in a tick of a micron.
    fn scale(&self) -> Fine {
        self.dbu_per_micron.into()
    }

    fn locate_in_macro(
        &self,
        macro_number: usize,
        pin: usize,
        warnings: &mut BTreeSet<String>,
    ) -> Result<Option<Bounds>> {
        let cell = &self.library.macros[macro_number];
        Fault::check(&cell.pins[pin].fault)?;
        let origin = Bounds::point(cell.origin.unwrap_or_default());
        let mut ports = Vec::new();
        for shapes in cell.pins[pin].ports.iter().flatten() {
            let drawn = shapes.iter().map(|(points, brush)| {
                Ok((*points + origin).scaled(self.scale()) + self.lef_brush(brush, warnings)?)
            });
            ports.push(drawn.collect::<Result<_>>()?);
        }
        let name = || quote(self.library.macros.name(macro_number));
        if cell.disputed {
            warnings.insert(format!("macro {} {DISPUTED}", name()));
        }
        if ports.is_empty() {
            warnings.insert(format!(
                "macro {} has a pin with no shape, which counts as unplaced",
                name()
            ));
        }
        Ok(metal::locate(&ports, self.scale() * TICKS))
    }

    fn locate_top_pin(
        &self,
        pin: usize,
        warnings: &mut BTreeSet<String>,
    ) -> Result<Option<Bounds>> {
        let pin = &self.top_pins.all[pin];
        Fault::check(&pin.fault)?;
        let mut ports = Vec::new();
        for port in &pin.ports {
            let Some(placement) = port.placement else { continue };
            let point = [Shape::default()];
            let shapes = if port.shapes.is_empty() { &point[..] } else { &port.shapes };
            let drawn = shapes.iter().map(|(points, brush)| {
                Ok(placement.place(*points + self.def_brush(brush, warnings)?, [0, 0]))
            });
            ports.push(drawn.collect::<Result<_>>()?);
        }
        Ok(metal::locate(&ports, self.scale() * TICKS))
    }

    /// The bounds of `brush` about its point. The DEF's vias come before the LEF's.
    fn def_brush(&self, brush: &Option<Brush>, warnings: &mut BTreeSet<String>) -> Result<Bounds> {
        match brush {
            Some(Brush::Via(name))
                if let Some(via) = self.vias.find(name, self.library.any_case) =>
            {
                self.vias[via].as_ref().copied().map_err(Fault::error)
            }
            _ => self.lef_brush(brush, warnings),
        }
    }

    /// Without the technology LEF a pin is off by less than a via's size, which is worth no refusal.
    fn lef_brush(&self, brush: &Option<Brush>, warnings: &mut BTreeSet<String>) -> Result<Bounds> {
        let technology = &self.library.technology;
        let (kind, name, all, lack) = match brush {
            None => return Ok(Bounds::default()),
            Some(Brush::Via(name)) => {
                ("via", name, &technology.vias, "is not defined, and counts as a point")
            }
            Some(Brush::Layer(name)) => {
                ("layer", name, &technology.layers, "has no WIDTH, and its paths count as lines")
            }
        };
        let mut warn = |what| warnings.insert(format!("{kind} {} {what}", quote(name)));
        let extent = all.find(name, self.library.any_case).map(|number| &all[number]);
        if extent.is_some_and(|extent| extent.disputed) {
            warn(DISPUTED);
        }
        match extent.and_then(|extent| extent.bounds.as_ref()) {
            Some(bounds) => Ok(bounds.as_ref().map_err(Fault::error)?.scaled(self.scale())),
            None => {
                warn(lack);
                Ok(Bounds::default())
            }
        }
    }
}

const DISPUTED: &str = "has definitions that differ, and the first is used";
