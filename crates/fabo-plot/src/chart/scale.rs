//! Where values lie along an axis, and its ticks.

/// A range of values with labelled ticks.
#[derive(Debug)]
pub(super) struct Scale {
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Evenly spaced names, at the values 0, 1, 2 and so on.
    pub fn categories(names: &[String]) -> Self {
        let ticks = names.iter().enumerate().map(|(place, name)| (place as f64, name.clone()));
        Self { low: -0.5, high: names.len().max(1) as f64 - 0.5, ticks: ticks.collect() }
    }

    /// A range a little wider than `values`, with ticks at round numbers.
    pub fn linear(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let is_flat = high - low <= 1e-9 * high.abs().max(1.0);
        let margin = if is_flat { 0.01 * high.abs().max(1.0) } else { 0.05 * (high - low) };
        let (low, high) = (low - margin, high + margin);

        let least = (high - low) / 7.0;
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|k| k * power).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * power);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
        let ticks = multiples.map(|k| k as f64 * step).map(|v| (v, format!("{v:.decimals$}")));
        Self { low, high, ticks: ticks.collect() }
    }

    /// The place of `value`, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[f64]) -> Vec<String> {
        Scale::linear(values.iter().copied()).ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        assert_eq!(labels(&[1.0, 1.0415]), ["1.00", "1.01", "1.02", "1.03", "1.04"]);
        assert_eq!(labels(&[0.0, 100.0]), ["0", "20", "40", "60", "80", "100"]);
        assert_eq!(labels(&[-0.3, 0.2]), ["-0.3", "-0.2", "-0.1", "0.0", "0.1", "0.2"]);
        assert!(labels(&[1.0, 1.0]).contains(&"1.000".to_owned()));
        assert_eq!(labels(&[]).len(), 6);
    }
}
