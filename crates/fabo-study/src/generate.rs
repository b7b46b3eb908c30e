//! Seeded random nets. They use no trigonometry, so a seed gives the same on every platform.

use anyhow::Result;
use fabo::{Net, Point};
use iccad15_io::NetRecord;
use rsmt_engine::Random;

/// Hundreds of ICCAD15 nets by pin count, from the FABO paper. Its last range has no upper end.
const ICCAD15: [(u32, u32, f64); 5] =
    [(3, 9, 9049.0), (10, 19, 2288.0), (20, 29, 1025.0), (30, 39, 513.0), (40, 150, 70.0)];

const DBU_PER_MICRON: u32 = 2000;
const DIE_SIDE: f64 = 10_000_000.0;

/// How a net's pins lie.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Shape {
    Uniform,
    Clustered,
    Row,
    Spiral,
    Ring,
}

/// Endless nets of so many `pins`, or else with the pin counts of ICCAD15.
pub fn nets(seed: u64, pins: Option<u32>, shape: Shape) -> impl Iterator<Item = Result<NetRecord>> {
    let (counts, mut random) = (PinCounts::iccad15(), Random::new(seed));
    (0..).map(move |id| {
        let pins = pins.unwrap_or_else(|| counts.draw(&mut random));
        let net = Net::new(place(shape, pins, &mut random))?;
        Ok(NetRecord::new(id, format!("n{id}"), net).with_typical_values(DBU_PER_MICRON))
    })
}

/// Each pin count, with the share of nets that have at most as many.
struct PinCounts(Vec<(u32, f64)>);

impl PinCounts {
    /// Within a range, the number of nets falls as the square of the pin count.
    fn iccad15() -> Self {
        let all: f64 = ICCAD15.iter().map(|range| range.2).sum();
        let weight = |pins: u32| 1.0 / f64::from(pins * pins);
        let (mut shares, mut share) = (Vec::new(), 0.0);
        for (least, most, nets) in ICCAD15 {
            let range: f64 = (least..=most).map(weight).sum();
            for pins in least..=most {
                share += nets / all * weight(pins) / range;
                shares.push((pins, share));
            }
        }
        Self(shares)
    }

    fn draw(&self, random: &mut Random) -> u32 {
        let drawn = random.fraction();
        self.0[self.0.partition_point(|&(_, share)| share < drawn).min(self.0.len() - 1)].0
    }
}

/// Lays a shape somewhere on the die, at a size that keeps its pins apart however many they are.
fn place(shape: Shape, pins: u32, random: &mut Random) -> Vec<Point> {
    let count = f64::from(pins);
    let radius = match shape {
        Shape::Uniform | Shape::Clustered | Shape::Spiral => 1000.0 * count.sqrt(),
        Shape::Row | Shape::Ring => 200.0 * count,
    } * (1.0 + 3.0 * random.fraction());
    let centre = [(); 2].map(|()| radius + DIE_SIDE * random.fraction());
    let scale = |axis: usize, value: f64| (centre[axis] + radius * value).round() as i32;
    let points = outline(shape, pins, random).into_iter();
    points.map(|[x, y]| Point::new(scale(0, x), scale(1, y))).collect()
}

/// The pins within the square from −1 to 1, the driver first.
fn outline(shape: Shape, pins: u32, random: &mut Random) -> Vec<[f64; 2]> {
    let count = f64::from(pins);
    let steps = (0..pins).map(|pin| f64::from(pin) / count);
    match shape {
        Shape::Uniform => steps.map(|_| [random.signed(), random.signed()]).collect(),
        Shape::Row => steps.map(|_| [random.signed(), 0.0]).collect(),
        Shape::Ring => steps.map(|step| on_circle(step, 1.0)).collect(),
        Shape::Spiral => {
            let turns = count.sqrt() / 4.0 + 1.0;
            steps.map(|step| on_circle(turns * step.sqrt(), step.sqrt())).collect()
        }
        Shape::Clustered => {
            let clusters = pins.isqrt() as usize / 4 + 2;
            let spread = 0.25 / (clusters as f64).sqrt();
            let mut centre = || [(); 2].map(|()| (1.0 - spread) * random.signed());
            let centres: Vec<[f64; 2]> = (0..clusters).map(|_| centre()).collect();
            let near_a_centre = |_| {
                let centre = centres[(random.fraction() * clusters as f64) as usize];
                centre.map(|value| value + spread * (random.signed() + random.signed()) / 2.0)
            };
            steps.map(near_a_centre).collect()
        }
    }
}

/// Walks a diamond, one lap per whole `turns`, and pushes the point out to the circle.
fn on_circle(turns: f64, radius: f64) -> [f64; 2] {
    let wave = |turns: f64| (4.0 * turns.fract() - 2.0).abs() - 1.0;
    let (x, y) = (wave(turns), wave(turns + 0.75));
    [x, y].map(|value| value * radius / (x * x + y * y).sqrt())
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn pin_counts_follow_the_benchmark() {
        let (counts, mut random) = (PinCounts::iccad15(), Random::new(1));
        let drawn: Vec<u32> = (0..129_450).map(|_| counts.draw(&mut random)).collect();
        for (least, most, hundreds) in ICCAD15 {
            let found = drawn.iter().filter(|pins| (least..=most).contains(pins)).count() as f64;
            let expected = 10.0 * hundreds;
            assert!((found - expected).abs() < 4.0 * expected.sqrt(), "{least}: {found}");
        }
    }

    #[test]
    fn the_largest_nets_keep_their_pins_apart() {
        for &shape in Shape::value_variants() {
            let mut points = place(shape, Net::MAX_PINS as u32, &mut Random::new(2));
            assert!(points.iter().all(|point| (0..i32::MAX).contains(&point.x.max(point.y))));
            points.sort_unstable();
            points.dedup();
            assert!(points.len() > Net::MAX_PINS * 99 / 100);
        }
    }
}
