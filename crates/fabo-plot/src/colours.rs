//! What a colour stands for: how many paths share a wire, or how late a sink is.

use rsmt_geom::Net;

use crate::marks::Mark;

/// From little to much.
const RAMP: [&str; 6] = ["#5ab4e0", "#2a78c2", "#4b3fa8", "#93278f", "#c2185b", "#e8710a"];

/// Wires sorted into at most six classes by how many paths share them.
pub(crate) struct Sharing {
    /// The greatest load of each class.
    pub limits: Vec<usize>,
}

impl Sharing {
    /// The classes grow geometrically, since most wire is shared by few paths.
    pub fn new(net: &Net) -> Self {
        let (sinks, mut limits) = (net.pins().len() - 1, Vec::<usize>::new());
        for class in 0..RAMP.len().min(sinks) {
            let even = (sinks as f64).powf(class as f64 / (RAMP.len() - 1) as f64).round();
            limits.push((even as usize).max(limits.last().map_or(1, |last| last + 1)));
        }
        Self { limits }
    }

    pub fn style(&self, class: usize) -> (&'static str, f64) {
        let step = class * (RAMP.len() - 1) / (self.limits.len() - 1).max(1);
        (RAMP[step], 1.6 + 0.45 * step as f64)
    }

    pub fn key(&self) -> impl Iterator<Item = (Mark, String)> + '_ {
        self.limits.iter().enumerate().map(|(class, &most)| {
            let least = class.checked_sub(1).map_or(1, |below| self.limits[below] + 1);
            let name = match most {
                1 => "1 path".to_owned(),
                _ if least == most => format!("{most} paths"),
                _ => format!("{least}–{most} paths"),
            };
            let (colour, width) = self.style(class);
            (Mark::Wire(colour, width), name)
        })
    }
}

/// Delays sorted into six classes of equal width.
pub(crate) struct Lateness {
    least: f64,
    step: f64,
}

impl Lateness {
    /// For these picoseconds, if there are any.
    pub fn new(delays: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let (least, most) = (delays.clone().reduce(f64::min)?, delays.reduce(f64::max)?);
        Some(Self { least, step: (most - least) / RAMP.len() as f64 })
    }

    pub fn colour(&self, delay: f64) -> &'static str {
        RAMP[(((delay - self.least) / self.step) as usize).min(RAMP.len() - 1)]
    }

    /// A delay with as many decimals as tell the classes apart.
    pub fn show(&self, delay: f64) -> String {
        let scale = if self.step > 0.0 { self.step } else { delay / 10.0 };
        format!("{delay:.*}", (1.0 - scale.log10().floor()).clamp(0.0, 9.0) as usize)
    }

    pub fn key(&self) -> Vec<(Mark, String)> {
        let limit = |class: usize| self.show(self.least + self.step * class as f64);
        if self.step == 0.0 {
            return vec![(Mark::Timed(RAMP[0]), format!("{} ps", limit(0)))];
        }
        let name = |class| format!("{}–{} ps", limit(class), limit(class + 1));
        RAMP.iter().enumerate().map(|(class, colour)| (Mark::Timed(colour), name(class))).collect()
    }
}
