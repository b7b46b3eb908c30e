//! The different points of a net, in ascending order.

use rsmt_geom::Point;

use crate::ranking::{Column, SLOTS, sort};

/// Up to this many pins, counting is quicker than sorting.
const FEW: usize = 96;

#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub points: Vec<Point>,
    /// The first pin at each point.
    pub pins: Vec<u32>,
    /// Every other pin, with the first at its point.
    pub twins: Vec<[u32; 2]>,
    /// Each pin's place and number, packed so that sorting is quick.
    keys: Vec<u128>,
    columns: Option<Box<[Column; 2]>>,
}

impl Places {
    pub fn find(&mut self, pins: &[Point]) {
        self.pins.clear();
        self.points.clear();
        self.twins.clear();
        if pins.len() <= FEW {
            let ([xs, ys], mut order) = (&mut **self.columns.get_or_insert_default(), [0; SLOTS]);
            for ((x, y), pin) in xs.0.iter_mut().zip(&mut ys.0).zip(pins) {
                (*x, *y) = (pin.x, pin.y);
            }
            if sort([xs, ys], pins.len(), &mut order) {
                self.pins.extend(order[..pins.len()].iter().map(|&pin| u32::from(pin)));
                return self.points.extend(self.pins.iter().map(|&pin| pins[pin as usize]));
            }
        }
        let unsigned = |value: i32| u128::from(value.wrapping_sub(i32::MIN) as u32);
        let key = |(at, pin): (&Point, u128)| unsigned(at.x) << 64 | unsigned(at.y) << 32 | pin;
        self.keys.clear();
        self.keys.extend(pins.iter().zip(0..).map(key));
        self.keys.sort_unstable();
        self.pins.extend(self.keys.iter().map(|&key| key as u32));
        self.points.extend(self.pins.iter().map(|&pin| pins[pin as usize]));
        self.points.dedup();
        if self.points.len() < pins.len() {
            self.pins.dedup_by(|&mut pin, &mut first| {
                let is_twin = pins[pin as usize] == pins[first as usize];
                self.twins.extend(is_twin.then_some([pin, first]));
                is_twin
            });
        }
    }
}
