//! The different points of a net, in ascending order.

use rsmt_engine::vector::accelerated;
use rsmt_geom::Point;

use crate::ranking::ranks;

/// Up to this many pins, counting is quicker than sorting.
const FEW: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub points: Vec<Point>,
    /// The first pin at each point.
    pub pins: Vec<u32>,
    /// Every other pin, with the first at its point.
    pub twins: Vec<[u32; 2]>,
    /// Each pin's place and number, packed so that sorting is quick.
    keys: Vec<u128>,
}

impl Places {
    pub fn find(&mut self, pins: &[Point]) {
        self.pins.clear();
        if pins.len() <= FEW {
            let order = accelerated(
                #[inline(always)]
                || order_of_few(pins),
            );
            self.pins.extend_from_slice(&order[..pins.len()]);
        } else {
            let unsigned = |value: i32| u128::from(value.wrapping_sub(i32::MIN) as u32);
            let key = |(at, pin): (&Point, u128)| unsigned(at.x) << 64 | unsigned(at.y) << 32 | pin;
            self.keys.clear();
            self.keys.extend(pins.iter().zip(0..).map(key));
            self.keys.sort_unstable();
            self.pins.extend(self.keys.iter().map(|&key| key as u32));
        }
        self.points.clear();
        self.points.extend(self.pins.iter().map(|&pin| pins[pin as usize]));
        self.points.dedup();
        self.twins.clear();
        if self.points.len() < pins.len() {
            self.pins.dedup_by(|&mut pin, &mut first| {
                let is_twin = pins[pin as usize] == pins[first as usize];
                self.twins.extend(is_twin.then_some([pin, first]));
                is_twin
            });
        }
    }
}

/// Sorts by y, then stably by x.
#[inline(always)]
fn order_of_few(pins: &[Point]) -> [u32; FEW] {
    let (mut xs, mut ys) = ([0; FEW], [0; FEW]);
    ys.iter_mut().zip(pins).for_each(|(y, pin)| *y = pin.y);
    let rows = ranks(&ys, pins.len());
    pins.iter().zip(rows).for_each(|(pin, row)| xs[usize::from(row) % FEW] = pin.x);
    let columns = ranks(&xs, pins.len());
    let mut order = [0; FEW];
    for (&row, pin) in rows[..pins.len()].iter().zip(0..) {
        order[usize::from(columns[usize::from(row) % FEW]) % FEW] = pin;
    }
    order
}
