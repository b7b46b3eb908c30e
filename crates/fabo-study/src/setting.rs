//! One way to route, under the name that tables and pictures give it.

use std::fmt;

use fabo::{Algorithm, Options};

#[derive(Clone)]
pub struct Setting {
    pub algorithm: Algorithm,
    pub options: Options,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.algorithm.fmt(f)
    }
}
