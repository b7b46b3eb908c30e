//! All that the nets refer to: units, vias, components and top-level pins.

use std::collections::BTreeSet;

use super::syntax::{next_option, read_points};
use crate::NameMap;
use crate::error::{ErrorKind, Result, quote};
use crate::geometry::{Fine, Placement, Rect, Via};
use crate::lef::{Brush, Library};
use crate::lexer::Lexer;
use crate::terminal::{BusBits, Role, read_is_supply, read_role};

#[derive(Clone, Copy)]
pub(super) struct Component {
    pub macro_number: usize,
    pub placement: Option<Placement>,
}

pub(super) struct TopPin {
    pub role: Role,
    pub is_supply: bool,
    pub bounds: Option<Rect>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub library: Library,
    /// 0 until `UNITS` is read.
    pub dbu_per_micron: u32,
    pub bus_bits: BusBits,
    pub components: Vec<Component>,
    pub component_numbers: NameMap<usize>,
    /// How many components are `PLACED`, as opposed to fixed, and how many of those at (0, 0).
    pub placed: usize,
    placed_at_zero: usize,
    pub pins: Vec<TopPin>,
    pub pin_numbers: NameMap<usize>,
    /// The top-level pins that name each net in their `+ NET`.
    pub pins_of_net: NameMap<Vec<usize>>,
    vias: NameMap<Rect>,
    pub warnings: BTreeSet<String>,
}

impl Layout {
    pub fn new(library: Library) -> Self {
        Self { library, ..Self::default() }
    }

    pub fn read_units(&mut self, lexer: &mut Lexer) -> Result<()> {
        if lexer.accept("DATABASE")? || lexer.accept("TIME")? {
            return Err(lexer.invalid("this is a LEF file, not a DEF file"));
        }
        lexer.expect("DISTANCE")?;
        lexer.expect("MICRONS")?;
        let units = lexer.positive()?.cast_unsigned();
        if ![0, units].contains(&self.dbu_per_micron) {
            return Err(lexer.invalid("UNITS is given twice, with different values"));
        }
        self.dbu_per_micron = units;
        lexer.expect(";")
    }

    /// The number of ticks of a database unit in a tick of a micron.
    pub fn scale(&self, lexer: &Lexer) -> Result<Fine> {
        match self.dbu_per_micron {
            0 => Err(lexer.invalid("`UNITS DISTANCE MICRONS` must come before this line")),
            units => Ok(Fine::from(units)),
        }
    }

    pub fn read_via(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = lexer.name()?.into();
        let mut via = Via::default();
        while next_option(lexer)? {
            if lexer.is("RECT") || lexer.is("POLYGON") {
                lexer.name()?;
                read_points(lexer)?.join(&mut via.drawn);
            } else {
                via.read_parameter(lexer, Lexer::units)?;
            }
        }
        self.vias.insert(name, via.bounds());
        Ok(())
    }

    pub fn read_component(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name: Box<[u8]> = lexer.name()?.into();
        let Some(&macro_number) = self.library.macro_numbers.get(lexer.name()?) else {
            let (missing, name) = (quote(lexer.word()), quote(&name));
            let cause = format!("macro {missing} of component {name} is in none of the LEF files");
            return Err(lexer.error(ErrorKind::Missing(cause)));
        };
        if self.component_numbers.contains_key(&name) {
            return Err(lexer.invalid(format!("component {} is defined twice", quote(&name))));
        }
        let mut placement = None;
        while next_option(lexer)? {
            let status = lexer.which(PLACED);
            if !status.is_empty() {
                let at = placement.insert(Placement::read(lexer)?).at;
                self.placed += usize::from(status == "PLACED");
                self.placed_at_zero += usize::from(status == "PLACED" && at == (0, 0).into());
            }
        }
        self.component_numbers.insert(name, self.components.len());
        self.components.push(Component { macro_number, placement });
        Ok(())
    }

    pub fn read_pin(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name: Box<[u8]> = lexer.name()?.into();
        let number = *self.pin_numbers.entry(without_extra(&name)).or_insert(self.pins.len());
        self.pin_numbers.insert(name, number);
        if number == self.pins.len() {
            self.pins.push(TopPin { role: Role::Either, is_supply: false, bounds: None });
        }
        let (mut shapes, mut placement) = (None, None);
        loop {
            let more = next_option(lexer)?;
            if !more || lexer.is("PORT") {
                let shapes = shapes.take().unwrap_or_default();
                if let Some(placement) = placement.take() {
                    Placement::place(placement, shapes, [0, 0]).join(&mut self.pins[number].bounds);
                }
            }
            match lexer.which(&[";", "NET", "DIRECTION", "USE", "LAYER", "POLYGON", "VIA"]) {
                ";" => return Ok(()),
                "NET" => self.pins_of_net.entry(lexer.name()?.into()).or_default().push(number),
                "DIRECTION" => self.pins[number].role = read_role(lexer, "INPUT")?,
                "USE" => self.pins[number].is_supply = read_is_supply(lexer)?,
                "LAYER" | "POLYGON" => {
                    lexer.name()?;
                    read_points(lexer)?.join(&mut shapes);
                }
                "VIA" => {
                    let name: Box<[u8]> = lexer.name()?.into();
                    let via = match self.vias.get(&name) {
                        Some(&via) => via,
                        None => find_brush(&self.library, &Brush::Via(name), &mut self.warnings)
                            .scaled(self.scale(lexer)?),
                    };
                    (via + read_points(lexer)?).join(&mut shapes);
                }
                _ if !lexer.which(PLACED).is_empty() => placement = Some(Placement::read(lexer)?),
                _ => {}
            }
        }
    }

    /// Why no net can be routed, if the components alone show it.
    pub fn not_placed(&self) -> Option<String> {
        // A few cells may share a place, but some writers mark every unplaced cell in this way.
        const PILE: usize = 16;
        let count = self.components.len();
        if count > 0 && self.components.iter().all(|component| component.placement.is_none()) {
            Some(format!("none of its {count} components has a position"))
        } else {
            (self.placed >= PILE && self.placed_at_zero == self.placed)
                .then(|| format!("all its {} movable components lie at (0, 0)", self.placed))
        }
    }

    /// The bounds of a component's pin, unless it has no place or no shape.
    pub fn locate(
        &mut self,
        component: Component,
        pin: usize,
        lexer: &Lexer,
    ) -> Result<Option<Rect>> {
        let cell = &self.library.macros[component.macro_number];
        let Some(placement) = component.placement else { return Ok(None) };
        let Some(size) = cell.size else {
            return Err(
                lexer.invalid(format!("macro {} has no SIZE in its LEF file", quote(&cell.name)))
            );
        };
        let shapes = &cell.pins[pin].shapes;
        let mut bounds = shapes.bounds;
        for (brush, &points) in &shapes.strokes {
            (points + find_brush(&self.library, brush, &mut self.warnings)).join(&mut bounds);
        }
        let mut warn = |what| self.warnings.insert(format!("macro {} {what}", quote(&cell.name)));
        if cell.disputed {
            warn("has definitions that differ, and the first is used");
        }
        if bounds.is_none() {
            warn("has a pin with no shape, which counts as unplaced");
        }
        let scale = Fine::from(self.dbu_per_micron);
        let shape = bounds.map(|bounds| (bounds + Rect::point(cell.origin)).scaled(scale));
        Ok(shape.map(|shape| placement.place(shape, [size[0] * scale, size[1] * scale])))
    }
}

const PLACED: &[&str] = &["PLACED", "FIXED", "COVER"];

/// Without the technology LEF a pin is off by less than a via's size, which is worth no refusal.
fn find_brush(library: &Library, brush: &Brush, warnings: &mut BTreeSet<String>) -> Rect {
    library.brush(brush).unwrap_or_else(|| {
        warnings.insert(match brush {
            Brush::Via(name) => {
                format!("via {} is not defined, and counts as a point", quote(name))
            }
            Brush::Layer(name) => {
                format!("layer {} has no WIDTH, and its paths count as lines", quote(name))
            }
        });
        Rect::default()
    })
}

/// Before `PORT` existed, further ports of pin `a[0]` were the pins `a.extra1[0]` and so on.
fn without_extra(name: &[u8]) -> Box<[u8]> {
    const EXTRA: &[u8] = b".extra";
    if let Some(start) = name.windows(EXTRA.len()).rposition(|window| window == EXTRA) {
        let rest = &name[start + EXTRA.len()..];
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 && rest.get(digits).is_none_or(|byte| b"[<({".contains(byte)) {
            return [&name[..start], &rest[digits..]].concat().into();
        }
    }
    name.into()
}
