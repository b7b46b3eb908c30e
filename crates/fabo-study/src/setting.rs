//! One way to route, under the name that tables and pictures give it.

use std::fmt;

use fabo::{Algorithm, Net, NetError, Options};

#[derive(Clone)]
pub struct Setting {
    pub algorithm: Algorithm,
    pub options: Options,
    pub knob: Option<Knob>,
}

/// What tells several settings of one algorithm apart.
#[derive(Clone, Copy)]
pub enum Knob {
    Alpha(f64),
    DelayWeight(f64),
}

impl Setting {
    pub fn new(algorithm: Algorithm, options: Options) -> Self {
        Self { algorithm, options: options.algorithm(algorithm), knob: None }
    }

    #[must_use]
    pub fn with_alpha(&self, alpha: f64) -> Self {
        Self { options: self.options.clone().alpha(alpha), knob: Some(Knob::Alpha(alpha)), ..*self }
    }

    #[must_use]
    pub fn with_delay_weight(&self, weight: f64) -> Self {
        Self { knob: Some(Knob::DelayWeight(weight)), ..self.clone() }
    }

    /// Gives `net` the delay weight, if this setting has one.
    pub fn weigh(&self, net: &mut Net) -> Result<(), NetError> {
        match self.knob {
            Some(Knob::DelayWeight(weight)) => net.set_delay_weight(weight),
            _ => Ok(()),
        }
    }

    /// The name of the curve that it lies on.
    pub fn family(&self) -> String {
        match self.knob {
            Some(Knob::DelayWeight(_)) => format!("{} by delay weight", self.algorithm),
            Some(Knob::Alpha(_)) => format!("{} by alpha", self.algorithm),
            None => self.algorithm.to_string(),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.knob {
            Some(Knob::Alpha(alpha)) => write!(f, "{} A={alpha}", self.algorithm),
            Some(Knob::DelayWeight(weight)) => write!(f, "{} L={weight}", self.algorithm),
            None => self.algorithm.fmt(f),
        }
    }
}
