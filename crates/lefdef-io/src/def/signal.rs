use iccad15_io::PinNames;
use rsmt_geom::Net;

use crate::Direction;
use crate::error::text;

/// A net with a driver and at least one sink.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SignalNet {
    /// Its name as the DEF spells it, escapes included.
    pub name: String,
    /// The driver, then the sinks in DEF order, in the DEF's database units and with no budgets.
    pub net: Net,
    pub(super) id: i64,
    pub(super) line: u64,
    pub(super) labels: Labels,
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
        let Labels { text, pins } = &self.labels;
        pins.iter().map(|&([start, instance, name, end, cell], direction)| Pin {
            instance: (instance > start).then(|| &text[start..instance]),
            cell: (cell > end).then(|| &text[end..cell]),
            name: &text[name..end],
            direction,
        })
    }

    /// The last bare `divider` of each name parts the instance from the pin.
    pub(super) fn full_names(&self, divider: char) -> PinNames {
        let Labels { text, pins } = &self.labels;
        let mut names = PinNames::with_capacity(pins.len(), text.len());
        for &([start, _, name, end, _], _) in pins {
            if !text[name..end].contains(divider) {
                names.push(&text[start..end]);
                continue;
            }
            let (mut full, mut escaped) = (text[start..name].to_owned(), false);
            for character in text[name..end].chars() {
                full.extend((character == divider && !escaped).then_some('\\'));
                full.push(character);
                escaped = !escaped && character == '\\';
            }
            names.push(&full);
        }
        names
    }
}

/// Where in its file a net stands makes no difference.
impl PartialEq for SignalNet {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.net == other.net && self.pins().eq(other.pins())
    }
}

impl Eq for SignalNet {}

/// The names of a net's pins in one buffer: for each its instance, a divider, its name, its cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    text: String,
    /// Where those four begin, and where the last ends.
    pins: Vec<([usize; 5], Direction)>,
}

impl Labels {
    pub fn clear(&mut self) {
        self.text.clear();
        self.pins.clear();
    }

    pub fn push(&mut self, parts: [&[u8]; 4], direction: Direction) {
        let mut bounds = [self.text.len(); 5];
        for (part, end) in parts.into_iter().zip(&mut bounds[1..]) {
            self.text.push_str(&text(part));
            *end = self.text.len();
        }
        self.pins.push((bounds, direction));
    }
}
