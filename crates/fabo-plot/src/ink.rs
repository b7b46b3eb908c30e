//! Colours, text and paths that all pictures share.

use std::fmt::Write;

use svg::Document;
use svg::node::element::{Group, Path, Rectangle, Text, Title};

pub(crate) const BLACK: &str = "#1a1a1a";
pub(crate) const GREY: &str = "#666666";
pub(crate) const PALE: &str = "#c8c8c8";
pub(crate) const RED: &str = "#d7191c";

/// Hues that stay apart for colour-blind readers (Okabe and Ito).
pub(crate) const HUES: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];

/// A place in the picture, in pixels from the top left.
pub(crate) type Pixel = (f64, f64);

/// Rounds to a hundredth of a pixel, which keeps files short.
pub(crate) fn round(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// An empty picture. Its white ground keeps it legible on a dark page.
pub(crate) fn document(title: &str, (width, height): Pixel) -> Document {
    let (width, height) = (width.ceil(), height.ceil());
    Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .set("font-family", "Helvetica, Arial, sans-serif")
        .set("role", "img")
        .add(tooltip(title))
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "white"))
}

pub(crate) fn moved((x, y): Pixel) -> Group {
    Group::new().set("transform", format!("translate({} {})", round(x), round(y)))
}

pub(crate) fn text(content: &str, (x, y): Pixel, size: f64) -> Text {
    let text = Text::new(printable(content)).set("x", round(x)).set("y", round(y));
    text.set("font-size", size).set("fill", BLACK)
}

pub(crate) fn centred(content: &str, at: Pixel, size: f64) -> Text {
    text(content, at, size).set("text-anchor", "middle")
}

pub(crate) fn tooltip(content: &str) -> Title {
    Title::new(printable(content))
}

/// About how wide `content` will be. The reader's font is not known, so this errs on the wide side.
pub(crate) fn text_width(content: &str, size: f64) -> f64 {
    content.chars().map(|c| letter_width(c) * size).sum()
}

fn letter_width(letter: char) -> f64 {
    match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 't' | 'r' | 'f' => 0.38,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' => 0.74,
        _ => 0.64,
    }
}

/// Cuts the middle out of a text that is too wide: hierarchical names differ at both ends.
pub(crate) fn fit(content: &str, size: f64, width: f64) -> String {
    if text_width(content, size) <= width {
        return content.to_owned();
    }
    let half = |letters: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut room = (width / size - 1.0) / 2.0;
        let fits = |&letter: &char| {
            room -= letter_width(letter);
            room >= 0.0
        };
        letters.take_while(fits).collect()
    };
    let (head, tail) = (half(&mut content.chars()), half(&mut content.chars().rev()));
    head.into_iter().chain(['…']).chain(tail.into_iter().rev()).collect()
}

/// Replaces the characters that XML cannot hold, even escaped.
fn printable(content: &str) -> String {
    content.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// Makes `content` safe between the tags of an HTML page.
pub fn escape(content: &str) -> String {
    svg::node::Text::new(printable(content)).to_string()
}

/// Many lines of one style, as a single element.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strokes(String);

impl Strokes {
    pub fn through(corners: impl IntoIterator<Item = Pixel>) -> Self {
        let mut strokes = Self::default();
        strokes.add(corners);
        strokes
    }

    pub fn add(&mut self, corners: impl IntoIterator<Item = Pixel>) {
        let mut command = 'M';
        for (x, y) in corners {
            write!(self.0, "{command}{} {}", round(x), round(y)).expect("a string takes any text");
            command = 'L';
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn draw(self, colour: &str, width: f64) -> Path {
        Path::new()
            .set("d", self.0)
            .set("fill", "none")
            .set("stroke", colour)
            .set("stroke-width", round(width))
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round")
    }
}

/// A regular polygon with a corner at the top. Its corners take the `radii` in turn.
pub(crate) fn polygon((x, y): Pixel, corners: usize, radii: &[f64], colour: &str) -> Path {
    let corner = |k: usize| {
        let (sin, cos) = (std::f64::consts::TAU * k as f64 / corners as f64).sin_cos();
        (x + radii[k % radii.len()] * sin, y - radii[k % radii.len()] * cos)
    };
    Path::new().set("d", Strokes::through((0..corners).map(corner)).0 + "Z").set("fill", colour)
}
