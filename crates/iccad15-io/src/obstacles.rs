//! Obstacle files: a rectangle on each line, as `xlo ylo xhi yhi`.

use std::io::{self, Read, Write};
use std::path::Path;

use fabo_text::internal::quote;
use rsmt_geom::Rect;

use crate::fields::Fields;
use crate::lines::{Lines, opens_with_cell_error};
use crate::table::{Columns, MAX_LINES_ABOVE_HEADER};
use crate::{ReadError, error, number};

const LAYOUT: &str = "xlo ylo xhi yhi";

const COLUMNS: Columns<4> = Columns([
    &["xlo", "xlow", "xmin", "llx", "x1"],
    &["ylo", "ylow", "ymin", "lly", "y1"],
    &["xhi", "xhigh", "xmax", "urx", "x2"],
    &["yhi", "yhigh", "ymax", "ury", "y2"],
]);

#[derive(Clone, Copy)]
struct Header {
    places: [usize; 4],
    width: usize,
}

/// Reads the obstacle file at `path`.
pub fn open_obstacles(path: impl AsRef<Path>) -> Result<Vec<Rect>, ReadError> {
    let (name, file) = error::open(path.as_ref())?;
    read_obstacles(&name, file)
}

/// Reads the rectangles in `input`, of which there may be none. Errors call it `name`.
///
/// ```
/// let obstacles = iccad15_io::read_obstacles("macros", "# a memory\n0 0 30 40\n".as_bytes())?;
/// assert_eq!(obstacles, [rsmt_geom::Rect::new((0, 0), (30, 40))]);
/// # Ok::<(), iccad15_io::ReadError>(())
/// ```
pub fn read_obstacles(name: &str, input: impl Read + Send) -> Result<Vec<Rect>, ReadError> {
    let mut lines = Lines::new(name, input)?;
    let (mut rects, mut header) = (Vec::new(), None);
    // What was wrong with the first line, which is a title only if a header follows.
    let mut title = None;
    while lines.advance_to_statement()? {
        let (cells, delimiter) = split(lines.line(), header.map(|header: Header| header.width));
        if cells.is_empty() {
            continue;
        }
        match parse_rect(&cells, delimiter, header) {
            Ok(rect) if title.is_none() => rects.push(rect),
            Ok(_) => break,
            Err(_) if let [Some(a), Some(b), Some(c), Some(d)] = COLUMNS.places(&cells) => {
                (header, title) = (Some(Header { places: [a, b, c, d], width: cells.len() }), None);
            }
            Err(cause) => {
                title.get_or_insert(lines.error(cause));
                let is_data = header.is_some() || !rects.is_empty() || number::is_number(cells[0]);
                if is_data || lines.number() > MAX_LINES_ABOVE_HEADER {
                    break;
                }
            }
        }
    }
    title.map_or(Ok(rects), Err)
}

/// Writes a line for each obstacle.
pub fn write_obstacles(output: impl Write, obstacles: &[Rect]) -> io::Result<()> {
    let mut output = io::BufWriter::new(output);
    for Rect { low, high, .. } in obstacles {
        writeln!(output, "{} {} {} {}", low.x, low.y, high.x, high.y)?;
    }
    output.flush()
}

/// The cells of a line up to its last filled one, and what separates them. A header has `width` cells.
fn split(line: &str, width: Option<usize>) -> (Vec<&str>, char) {
    let remark =
        line.match_indices('#').find(|&(at, _)| !opens_with_cell_error(&line.as_bytes()[at..]));
    let line =
        line[..remark.map_or(line.len(), |(at, _)| at)].split("//").next().unwrap_or_default();
    let cut = |mark: char| {
        let mut quoted = false;
        line.split(move |sign| {
            quoted ^= sign == '"';
            sign == mark && !quoted
        })
    };
    let separates = |&mark: &char| match mark {
        // People line columns up with several tabs.
        '\t' => Some(cut(mark).count()) == width && !cut(mark).any(has_two_numbers),
        // Commas among spaces are decimal commas.
        ',' => cut(mark).count() >= 4 && !cut(mark).any(has_two_numbers),
        _ => cut(mark).count() >= 4,
    };
    let delimiter = [';', '|', '\t', ','].into_iter().find(separates);
    let mut cells: Vec<&str> = match delimiter {
        Some(mark) => cut(mark).collect(),
        None => line.split_ascii_whitespace().collect(),
    };
    cells.iter_mut().for_each(|cell| *cell = cell.trim_matches([' ', '\t', '"', ';', ',']));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    (cells, delimiter.unwrap_or(' '))
}

fn has_two_numbers(cell: &str) -> bool {
    cell.split_ascii_whitespace().filter(|word| number::is_number(word)).count() > 1
}

fn parse_rect(cells: &[&str], delimiter: char, header: Option<Header>) -> Result<Rect, String> {
    let Header { places, width } = header.unwrap_or(Header { places: [0, 1, 2, 3], width: 4 });
    if let Some(extra) = cells.get(width) {
        return Err(format!(
            "unexpected {}: an obstacle is `{LAYOUT}`, and there are {width} columns",
            quote(extra)
        ));
    } else if delimiter == ' ' && width > 4 && cells.len() < width {
        return Err(format!("the line has {} of the header's {width} columns", cells.len()));
    }
    let mut values = [0; 4];
    for (column, what) in LAYOUT.split(' ').enumerate() {
        let cell = cells.get(places[column]).unwrap_or(&"");
        if cell.starts_with('#') {
            return Err(number::not_a_number(what, cell));
        }
        if delimiter == ';' && number::may_group_thousands(cell, '.') {
            return Err(number::ambiguous(what, cell));
        }
        let mut fields = Fields::new(cell);
        let value = fields.whole_32(what).and_then(|value| fields.end(what).map(|()| value));
        values[column] = value.map_err(|cause| format!("{cause} (an obstacle is `{LAYOUT}`)"))?;
    }
    // Corners in another order more likely mean another layout, such as a width and a height.
    match values {
        [xlo, _, xhi, _] if xlo > xhi => Err(format!("xlo {xlo} is above xhi {xhi}")),
        [_, ylo, _, yhi] if ylo > yhi => Err(format!("ylo {ylo} is above yhi {yhi}")),
        [xlo, ylo, xhi, yhi] => Ok(Rect::new((xlo, ylo), (xhi, yhi))),
    }
}
