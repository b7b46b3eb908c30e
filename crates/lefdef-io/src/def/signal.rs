use std::fmt;
use std::sync::Arc;

use iccad15_io::PinNames;
use rsmt_geom::Net;

use super::connect::Connection;
use super::contents::Contents;
use crate::Direction;

/// A net with a driver and at least one sink.
#[derive(Clone)]
#[non_exhaustive]
pub struct SignalNet {
    /// Its name as the DEF spells it, escapes included.
    pub name: String,
    /// The driver, then the sinks in DEF order, in the DEF's database units and with no budgets.
    pub net: Net,
    pub(super) id: i64,
    pub(super) line: u64,
    pub(super) connections: Vec<Connection>,
    /// Names are looked up only for those who ask for them.
    pub(super) contents: Arc<Contents>,
}

/// A pin of a [`SignalNet`]. Names are as the DEF spells them, escapes included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin<'a> {
    /// Its component, unless it is a top-level pin.
    pub instance: Option<&'a str>,
    /// That component's macro.
    pub cell: Option<&'a str>,
    /// Its name in the macro, or in `PINS`.
    pub name: &'a str,
    /// Its direction.
    pub direction: Direction,
}

impl SignalNet {
    /// What each pin of [`net`](Self::net) is.
    pub fn pins(&self) -> impl ExactSizeIterator<Item = Pin<'_>> + Clone {
        self.connections.iter().map(|connection| self.contents.describe(connection))
    }

    /// The last bare `divider` of each name parts the instance from the pin.
    pub(super) fn full_names(&self, divider: char) -> PinNames {
        // Enough for most names, and so the buffer seldom grows.
        const BYTES_PER_NAME: usize = 48;
        let pins = self.connections.len();
        let mut names = PinNames::with_capacity(pins, BYTES_PER_NAME * pins);
        let bytes = &mut [0; 4];
        let divider = &*divider.encode_utf8(bytes);
        for Pin { instance, name, .. } in self.pins() {
            let escaped;
            let mut name = name;
            if name.bytes().any(|byte| divider.as_bytes()[0] == byte) {
                escaped = name
                    .replace(&format!("\\{divider}"), divider)
                    .replace(divider, &format!("\\{divider}"));
                name = &escaped;
            }
            names
                .push_joined(instance.map_or(["", "", name], |instance| [instance, divider, name]));
        }
        names
    }
}

impl fmt::Debug for SignalNet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SignalNet").field("name", &self.name).field("net", &self.net).finish()
    }
}

/// Where in its file a net stands makes no difference.
impl PartialEq for SignalNet {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.net == other.net && self.pins().eq(other.pins())
    }
}

impl Eq for SignalNet {}
