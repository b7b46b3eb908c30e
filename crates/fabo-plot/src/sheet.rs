//! The page of a picture of one net: a heading, panels at one scale, a scale bar and a legend.

use rsmt_geom::{Point, Rect};
use svg::Node;
use svg::node::element::{Group, Text};

use crate::ink::{self, GREY, PALE, Pixel, Strokes};
use crate::marks::{Mark, legend};

const MARGIN: f64 = 12.0;
const HEADING: f64 = 34.0;
/// Room above a panel for its two lines of title.
const CAPTION: f64 = 40.0;
/// Room inside a panel for the marks on its outermost nodes.
const PADDING: f64 = 16.0;
const LABEL_TEXT: f64 = 10.0;
/// Between a pin and its name.
const LABEL_GAP: f64 = 7.0;
/// Four small panels fit in a row, or two of the largest.
const MOST_WIDTH: f64 = 1900.0;
const MOST_COLUMNS: usize = 4;

/// The map from database units to a panel's pixels, which all panels of a sheet share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    centre: (f64, f64),
    /// Pixels per database unit.
    scale: f64,
    size: Pixel,
    /// How large marks and wires are, from 1 down.
    pub weight: f64,
}

impl View {
    /// A view of `points` for a net of so many pins.
    pub fn new<'a>(pins: usize, points: impl Iterator<Item = &'a Point>) -> Self {
        let around = Rect::around(points.copied()).unwrap_or_default();
        let span = (around.width() as f64, around.height() as f64);
        let side = (30.0 * (pins as f64).sqrt()).clamp(280.0, 900.0);
        let scale = (side / span.0.max(1.0)).min(1.4 * side / span.1.max(1.0));
        let height = (span.1 * scale).max(60.0);
        Self {
            centre: (
                f64::from(around.low.x) + span.0 / 2.0,
                f64::from(around.low.y) + span.1 / 2.0,
            ),
            scale,
            size: (side + 2.0 * PADDING, height + 2.0 * PADDING),
            weight: (60.0 / pins as f64).powf(0.3).clamp(0.2, 1.0),
        }
    }

    /// The y axis of a layout points up, and that of a picture down.
    pub fn pixel(&self, point: Point) -> Pixel {
        let x = (f64::from(point.x) - self.centre.0) * self.scale;
        let y = (f64::from(point.y) - self.centre.1) * self.scale;
        (self.size.0 / 2.0 + x, self.size.1 / 2.0 - y)
    }

    /// The top left corner and the size of what a panel shows of `rect`, if anything.
    pub fn clip(&self, rect: Rect) -> Option<(Pixel, Pixel)> {
        let ((left, bottom), (right, top)) = (self.pixel(rect.low), self.pixel(rect.high));
        let corner = (left.max(0.0), top.max(0.0));
        let size = (right.min(self.size.0) - corner.0, bottom.min(self.size.1) - corner.1);
        (size.0 > 0.0 && size.1 > 0.0).then_some((corner, size))
    }

    /// A name beside `point`, on the side that has more room: above it, or else below. `taken` has
    /// the corners of the names so far, and one that would cover them is left out.
    pub fn label(&self, name: &str, point: Point, taken: &mut Vec<[Pixel; 2]>) -> Option<Text> {
        let (x, y) = self.pixel(point);
        let name = ink::fit(name, LABEL_TEXT, self.size.0 / 2.0 - LABEL_GAP);
        let width = ink::text_width(&name, LABEL_TEXT);
        let (anchor, at, left) = match x < self.size.0 / 2.0 {
            true => ("start", x + LABEL_GAP, x + LABEL_GAP),
            false => ("end", x - LABEL_GAP, x - LABEL_GAP - width),
        };
        let places = [y - 5.0, y + 3.0 + LABEL_TEXT];
        let mut places = places.map(|y| [(left, y - LABEL_TEXT), (left + width, y)]).into_iter();
        let place = places.find(|[low, high]| {
            taken.iter().all(|[a, b]| b.0 < low.0 || high.0 < a.0 || b.1 < low.1 || high.1 < a.1)
        })?;
        taken.push(place);
        let text = ink::text(&name, (at, place[1].1), LABEL_TEXT).set("text-anchor", anchor);
        // A white rim keeps it legible over a wire.
        Some(text.set("stroke", "white").set("stroke-width", 2.5).set("paint-order", "stroke"))
    }

    /// A bar of a round length, up to a third of a panel.
    fn scale_bar(&self) -> Group {
        let most = (self.size.0 / 3.0 / self.scale).max(1.0);
        let power = 10_f64.powf(most.log10().floor());
        let length = [5.0, 2.0].map(|k| k * power).into_iter().find(|&l| l <= most);
        let length = length.unwrap_or(power);
        let end = length * self.scale;
        let bar = Strokes::through([(0.0, -4.0), (0.0, 0.0), (end, 0.0), (end, -4.0)]);
        let name = ink::text(&format!("{length} dbu"), (end + 6.0, 1.0), 11.0).set("fill", GREY);
        Group::new().add(bar.draw(GREY, 1.0)).add(name)
    }
}

/// One panel's drawing, under its title and a line of figures.
pub(crate) struct Captioned {
    pub title: String,
    pub figures: String,
    pub drawing: Group,
}

pub(crate) fn compose(
    title: &str,
    view: &View,
    panels: Vec<Captioned>,
    key: Vec<(Mark, String)>,
) -> String {
    let most_columns = ((MOST_WIDTH / view.size.0) as usize).clamp(1, MOST_COLUMNS);
    let rows = panels.len().div_ceil(most_columns).max(1);
    let columns = panels.len().div_ceil(rows).max(1);
    let step = (view.size.0 + MARGIN, view.size.1 + CAPTION + MARGIN);
    let width = columns as f64 * step.0 - MARGIN;
    let foot = HEADING + rows as f64 * step.1;
    let key = key.into_iter().map(|(mark, name)| (mark.draw((0.0, 0.0), 1.0), name));
    let (key, key_height) = legend(key.collect(), width);

    let heading = ink::text(&ink::fit(title, 16.0, width), (MARGIN, 22.0), 15.0);
    let size = (width + 2.0 * MARGIN, foot + 14.0 + key_height + MARGIN);
    let mut document = ink::document(title, size).add(heading.set("font-weight", "bold"));
    for (index, panel) in panels.into_iter().enumerate() {
        let (column, row) = ((index % columns) as f64, (index / columns) as f64);
        let corner = (MARGIN + column * step.0, HEADING + row * step.1 + CAPTION);
        document.append(framed(panel, view.size, corner));
    }
    // On a net of a unit or two, the shortest bar would run off the page.
    if view.scale < view.size.0 / 2.0 {
        document.append(ink::moved((MARGIN, foot + 4.0)).add(view.scale_bar()));
    }
    format!("{}\n", document.add(ink::moved((MARGIN, foot + 14.0)).add(key)))
}

fn framed(panel: Captioned, (width, height): Pixel, corner: Pixel) -> Group {
    let frame = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height), (0.0, 0.0)];
    let title = ink::centred(&ink::fit(&panel.title, 15.0, width), (width / 2.0, -24.0), 14.0);
    // Figures are never cut: ten-digit lengths get a smaller font.
    let size = ink::round((width / ink::text_width(&panel.figures, 1.0)).min(12.0));
    ink::moved(corner)
        .set("class", "panel")
        .add(title.set("font-weight", "bold"))
        .add(ink::centred(&panel.figures, (width / 2.0, -8.0), size))
        .add(Strokes::through(frame).draw(PALE, 1.0))
        .add(panel.drawing)
}
