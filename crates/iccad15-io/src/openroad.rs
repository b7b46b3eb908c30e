//! OpenROAD's layout: `Net <name> <driver index>`, then `<pin name> <x> <y>` for each pin.

use fabo_text::internal::quote;
use rsmt_geom::{Net, NetError, Point};

use crate::fields::{Fields, opens_with};
use crate::lines::Lines;
use crate::{NetRecord, ReadError, number};

#[derive(Debug)]
pub(crate) struct OpenRoad {
    /// `Net` as the first header spells it.
    keyword: String,
    next_id: i64,
}

impl OpenRoad {
    /// Recognises the first header of a file by its three words.
    pub fn of(line: &str) -> Option<Self> {
        let mut fields = Fields::new(line);
        let (keyword, name) = (fields.next()?, fields.name().ok()?);
        let last = fields.next().filter(|_| opens_with(line, "Net") && fields.next().is_none())?;
        // `Net 0 clk` is an ICCAD15 header that was cut short.
        (is_number(last) || !is_number(name)).then(|| Self { keyword: keyword.into(), next_id: 0 })
    }

    /// Reads the net whose header is the current line. The sinks keep their order.
    pub fn read(
        &mut self,
        lines: &mut Lines<'_>,
        pins: &mut Vec<Point>,
    ) -> Result<NetRecord, ReadError> {
        let advice = |cause| format!("{cause} (OpenROAD's header is `Net <name> <driver index>`)");
        let (name, driver) =
            parse_header(lines.line()).map_err(|cause| lines.error(advice(cause)))?;
        let header_line = lines.number();
        while lines.advance_to_statement()? {
            if self.is_header(lines.line()) {
                lines.put_back();
                break;
            }
            if pins.len() == Net::MAX_PINS {
                return Err(lines.error(NetError::TooManyPins.to_string()));
            }
            pins.push(parse_pin(lines.line()).map_err(|cause| lines.error(cause))?);
        }
        let refuse = |cause| lines.error_at(header_line, advice(cause));
        let count = pins.len();
        let up_to_driver = usize::try_from(driver).ok().and_then(|driver| pins.get_mut(..=driver));
        let absent =
            || format!("the driver {driver} is none of the {count} pins of {}", quote(&name));
        up_to_driver.ok_or_else(|| refuse(absent()))?.rotate_right(1);
        let net = Net::new(pins.iter().copied()).map_err(|cause| refuse(cause.to_string()))?;
        self.next_id += 1;
        Ok(NetRecord::new(self.next_id - 1, name, net))
    }

    /// A pin may be called `net`. Two numbers after another spelling than the file's own are one.
    fn is_header(&self, line: &str) -> bool {
        let mut fields = Fields::new(line);
        opens_with(line, "Net")
            && (fields.next() == Some(&self.keyword) || !fields.next().is_some_and(is_number))
    }
}

fn is_number(word: &str) -> bool {
    number::truncated("", word).is_ok()
}

fn parse_header(line: &str) -> Result<(String, i64), String> {
    let mut fields = Fields::new(line);
    fields.next();
    let header = (fields.name()?.to_owned(), fields.whole("the driver index")?);
    fields.end("<driver index>")?;
    Ok(header)
}

fn parse_pin(line: &str) -> Result<Point, String> {
    let mut fields = Fields::new(line);
    fields.next();
    let point = fields.point()?;
    fields.end("<pin name> <x> <y>")?;
    Ok(point)
}
