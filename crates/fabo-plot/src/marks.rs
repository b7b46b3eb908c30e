//! The symbols for nodes, and the legend that names them.

use svg::Node;
use svg::node::element::{Circle, Element, Group, Rectangle};

use crate::ink::{self, BLACK, HUES, Pixel, RED, Strokes, round};

const LEGEND_TEXT: f64 = 12.0;
const LEGEND_ROW: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Driver,
    Sink,
    /// A sink in the colour of its delay.
    Timed(&'static str),
    Steiner,
    Obstacle,
    OverBudget,
    Boundary(&'static str),
    Cover,
    Added,
    /// A sample of a wire's colour and width.
    Wire(&'static str, f64),
}

impl Mark {
    /// `size` is 1 on a small net, and less where marks would hide the wires.
    pub fn draw(self, at: Pixel, size: f64) -> Element {
        let outlined = |shape: Element, class, colour, width: f64| {
            let mut shape = shape;
            shape.assign("class", class);
            shape.assign("stroke", colour);
            shape.assign("stroke-width", round(width));
            shape
        };
        let disc = |radius: f64, fill: &str| -> Element {
            let disc = Circle::new().set("cx", round(at.0)).set("cy", round(at.1));
            disc.set("r", round(radius * size)).set("fill", fill).into()
        };
        let diamond = |fill| ink::polygon(at, 4, &[7.5 * size], fill).into();
        match self {
            Self::Driver => {
                outlined(ink::polygon(at, 10, &[10.0, 4.2], "#ffc400").into(), "driver", BLACK, 1.0)
            }
            Self::Sink => outlined(disc(3.4, BLACK), "sink", "none", 0.0),
            Self::Timed(colour) => outlined(disc(4.8, colour), "sink", "white", 0.8 * size),
            Self::Obstacle => obstacle((at.0 - 8.0, at.1 - 6.0), (16.0, 12.0)),
            Self::Steiner => outlined(disc(2.8, "white"), "steiner", BLACK, size),
            Self::OverBudget => outlined(disc(7.0, "none"), "over-budget", RED, 1.8 * size),
            Self::Boundary(colour) => outlined(disc(4.0, "white"), "boundary", colour, 2.2 * size),
            Self::Cover => outlined(diamond(HUES[1]), "cover", "white", size),
            Self::Added => outlined(diamond(HUES[2]), "added", "white", size),
            Self::Wire(colour, width) => Strokes::through([(at.0 - 8.0, at.1), (at.0 + 8.0, at.1)])
                .draw(colour, width)
                .into(),
        }
    }
}

/// The outline shows where two abut, since wire may pass there.
pub(crate) fn obstacle((x, y): Pixel, (width, height): Pixel) -> Element {
    let shape = Rectangle::new().set("class", "obstacle").set("x", round(x)).set("y", round(y));
    let shape = shape.set("width", round(width)).set("height", round(height));
    shape.set("fill", "#ebe6da").set("stroke", "#b8b09c").set("stroke-width", 0.6).into()
}

/// Flows symbols, each drawn around the origin, and their names into rows. Returns the height too.
pub(crate) fn legend(entries: Vec<(Element, String)>, width: f64) -> (Group, f64) {
    let (mut group, mut x, mut y) = (Group::new().set("class", "legend"), 0.0, LEGEND_ROW / 2.0);
    for (symbol, name) in entries {
        let name = ink::fit(&name, LEGEND_TEXT, width - 26.0);
        let needed = 26.0 + ink::text_width(&name, LEGEND_TEXT);
        if x > 0.0 && x + needed > width {
            (x, y) = (0.0, y + LEGEND_ROW);
        }
        let name = ink::text(&name, (15.0, 4.0), LEGEND_TEXT);
        group.append(ink::moved((x + 11.0, y)).add(symbol).add(name));
        x += needed + 10.0;
    }
    (group, y + LEGEND_ROW / 2.0)
}
