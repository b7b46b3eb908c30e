//! Line and bar charts with labelled axes and a legend.

mod scale;

use svg::Node;
use svg::node::element::{Element, Group, Rectangle};

use self::scale::Scale;
use crate::ink::{self, GREY, HUES, Pixel, Strokes, round};
use crate::marks::legend;

const WIDTH: f64 = 480.0;
/// The corner and the size of the area inside the axes.
const CORNER: Pixel = (68.0, 36.0);
const AREA: Pixel = (396.0, 260.0);
const TICK_TEXT: f64 = 11.0;

/// One pair of axes.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// The heading.
    pub title: String,
    /// What x measures.
    pub x_label: String,
    /// What y measures.
    pub y_label: String,
    /// The names of the x values 0, 1, 2 and so on. With none, x is a number line.
    pub categories: Vec<String>,
    /// Values that the y axis must reach even if no point does.
    pub y_includes: Vec<f64>,
    /// What is drawn.
    pub series: Vec<Series>,
}

/// Named points, joined by a line or drawn as bars. Those that are not finite are left out.
#[derive(Clone, Debug, Default)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// The number of its colour and symbol.
    pub style: usize,
    /// Whether it is drawn as bars, which need categories.
    pub is_bars: bool,
    /// x and y.
    pub points: Vec<(f64, f64)>,
}

impl Series {
    fn finite(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.points.iter().copied().filter(|(x, y)| x.is_finite() && y.is_finite())
    }

    fn colour(&self) -> &'static str {
        HUES[self.style % HUES.len()]
    }

    /// Shapes tell the series apart where colours do not.
    fn symbol(&self, at: Pixel) -> Element {
        let shapes: [(usize, &[f64]); 5] =
            [(12, &[3.2]), (4, &[4.2]), (3, &[4.6]), (8, &[4.8, 2.0]), (5, &[3.8])];
        let (corners, radii) = shapes[self.style % shapes.len()];
        ink::polygon(at, corners, radii, self.colour()).into()
    }

    fn bar(&self, (x, y): Pixel, (width, height): Pixel) -> Element {
        let bar = Rectangle::new().set("x", round(x)).set("y", round(y));
        let bar = bar.set("width", round(width)).set("height", round(height));
        bar.set("fill", self.colour()).set("fill-opacity", 0.75).into()
    }

    fn sample(&self) -> Element {
        if self.is_bars {
            return self.bar((-6.0, -6.0), (12.0, 12.0));
        }
        let line = Strokes::through([(-10.0, 0.0), (10.0, 0.0)]).draw(self.colour(), 1.6);
        Group::new().add(line).add(self.symbol((0.0, 0.0))).into()
    }
}

/// Draws `charts` in rows of `columns`, as one SVG document named `title`.
pub fn figure(title: &str, charts: &[Chart], columns: usize) -> String {
    let columns = columns.clamp(1, charts.len().max(1));
    let (mut all, mut top) = (Group::new(), 0.0);
    for row in charts.chunks(columns) {
        let mut tallest = 0.0_f64;
        for (column, (drawing, height)) in row.iter().map(Chart::draw).enumerate() {
            all.append(ink::moved((column as f64 * WIDTH, top)).add(drawing));
            tallest = tallest.max(height);
        }
        top += tallest;
    }
    format!("{}\n", ink::document(title, (columns as f64 * WIDTH, top)).add(all))
}

struct Axes {
    x: Scale,
    y: Scale,
}

impl Axes {
    fn pixel(&self, (x, y): (f64, f64)) -> Pixel {
        (self.x.share(x) * AREA.0, (1.0 - self.y.share(y)) * AREA.1)
    }

    /// The grid and the ticks' labels, and how far those reach below the x axis.
    fn draw(&self) -> (Group, f64) {
        let (mut labels, mut grid) = (Group::new(), Strokes::default());
        for (value, label) in &self.y.ticks {
            let y = self.pixel((0.0, *value)).1;
            grid.add([(0.0, y), (AREA.0, y)]);
            labels.append(ink::text(label, (-6.0, y + 4.0), TICK_TEXT).set("text-anchor", "end"));
        }
        let room = AREA.0 / self.x.ticks.len().max(1) as f64;
        let widths = self.x.ticks.iter().map(|(_, label)| ink::text_width(label, TICK_TEXT));
        let widest = widths.fold(0.0, f64::max);
        let is_slanted = widest > room;
        for (value, label) in self.x.ticks.iter().step_by((14.0 / room).ceil() as usize) {
            let x = self.pixel((*value, 0.0)).0;
            grid.add([(x, 0.0), (x, AREA.1)]);
            let mut label = ink::centred(label, (0.0, 4.0), TICK_TEXT);
            if is_slanted {
                label = label.set("text-anchor", "end").set("transform", "rotate(-55)");
            }
            labels.append(ink::moved((x, AREA.1 + if is_slanted { 7.0 } else { 12.0 })).add(label));
        }
        let lines = Strokes::through([(0.0, 0.0), (0.0, AREA.1), AREA]).draw(GREY, 1.0);
        let depth = if is_slanted { 10.0 + 0.82 * widest } else { 20.0 };
        (Group::new().add(grid.draw("#e8e8e8", 1.0)).add(lines).add(labels), depth)
    }
}

impl Chart {
    fn axes(&self) -> Axes {
        let points = || self.series.iter().flat_map(Series::finite);
        let x = match self.categories.as_slice() {
            [] => Scale::linear(points().map(|(x, _)| x)),
            names => Scale::categories(names),
        };
        let base = self.series.iter().any(|series| series.is_bars).then_some(0.0);
        let y = points().map(|(_, y)| y).chain(base).chain(self.y_includes.iter().copied());
        Axes { x, y: Scale::linear(y) }
    }

    /// The drawing and its height.
    fn draw(&self) -> (Group, f64) {
        let axes = self.axes();
        let (grid, depth) = axes.draw();
        let title = ink::centred(&ink::fit(&self.title, 14.0, WIDTH), (AREA.0 / 2.0, -14.0), 14.0);
        let y_label = ink::centred(&self.y_label, (-AREA.1 / 2.0, -52.0), 12.0);
        let foot = AREA.1 + depth + 14.0;
        let key = self.series.iter().map(|series| (series.sample(), series.name.clone()));
        let (key, key_height) = legend(key.collect(), AREA.0);
        let drawing = ink::moved(CORNER)
            .add(title.set("font-weight", "bold"))
            .add(grid)
            .add(ink::centred(&self.x_label, (AREA.0 / 2.0, foot), 12.0))
            .add(y_label.set("transform", "rotate(-90)"))
            .add(self.bars(&axes))
            .add(self.lines(&axes))
            .add(ink::moved((0.0, foot + 8.0)).add(key));
        (drawing, CORNER.1 + foot + key_height + 18.0)
    }

    fn bars(&self, axes: &Axes) -> Group {
        let all: Vec<&Series> = self.series.iter().filter(|series| series.is_bars).collect();
        let width = 0.7 * AREA.0 / (self.categories.len() * all.len()).max(1) as f64;
        let mut group = Group::new();
        for (place, series) in all.iter().enumerate() {
            for point in series.finite() {
                let ((x, end), (_, base)) = (axes.pixel(point), axes.pixel((0.0, 0.0)));
                let left = x + (place as f64 - all.len() as f64 / 2.0) * width;
                let bar = series.bar((left, end.min(base)), (width, (end - base).abs()));
                group.append(self.with_values(bar, series, point));
            }
        }
        group
    }

    fn lines(&self, axes: &Axes) -> Group {
        let mut group = Group::new();
        for series in self.series.iter().filter(|series| !series.is_bars) {
            let line = Strokes::through(series.finite().map(|point| axes.pixel(point)));
            group.append(line.draw(series.colour(), 1.6));
            for point in series.finite() {
                group.append(self.with_values(series.symbol(axes.pixel(point)), series, point));
            }
        }
        group
    }

    fn with_values(&self, mut mark: Element, series: &Series, (x, y): (f64, f64)) -> Element {
        let x = self.categories.get(x as usize).cloned().unwrap_or_else(|| format!("{x:.4}"));
        mark.append(ink::tooltip(&format!("{}: {x}, {y:.4}", series.name)));
        mark
    }
}
