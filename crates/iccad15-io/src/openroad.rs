//! OpenROAD's layout: `Net <name> <driver index>`, then `<pin name> <x> <y>` for each pin.

use fabo_text::internal::quote;
use rsmt_geom::{Net, NetError, Point};

use crate::fields::{Fields, opens_with};
use crate::lines::Lines;
use crate::number::is_number;
use crate::record::driver_first;
use crate::{NetRecord, PinNames, ReadError};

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
        let mut names = PinNames::default();
        while lines.advance_to_statement()? {
            if self.is_header(lines.line()) {
                lines.put_back();
                break;
            }
            if pins.len() == Net::MAX_PINS {
                return Err(lines.error(NetError::TooManyPins.to_string()));
            }
            pins.push(parse_pin(lines.line(), &mut names).map_err(|cause| lines.error(cause))?);
        }
        let refuse = |cause| lines.error_at(header_line, advice(cause));
        let count = pins.len();
        let absent =
            || format!("the driver {driver} is none of the {count} pins of {}", quote(&name));
        let driver = usize::try_from(driver).ok().filter(|&driver| driver < count);
        let order = driver_first(driver.ok_or_else(|| refuse(absent()))?, count);
        let net =
            Net::new(order.clone().map(|pin| pins[pin])).map_err(|e| refuse(e.to_string()))?;
        let pin_names = order.map(|pin| names.get(pin).unwrap_or_default()).collect();
        self.next_id += 1;
        Ok(NetRecord { pin_names, ..NetRecord::new(self.next_id - 1, name, net) })
    }

    /// A pin may be called `net`. Two numbers after another spelling than the file's own are one.
    fn is_header(&self, line: &str) -> bool {
        let mut fields = Fields::new(line);
        opens_with(line, "Net")
            && (fields.next() == Some(&self.keyword) || !fields.next().is_some_and(is_number))
    }
}

fn parse_header(line: &str) -> Result<(String, i64), String> {
    let mut fields = Fields::new(line);
    fields.next();
    let header = (fields.name()?.to_owned(), fields.whole("the driver index")?);
    fields.end("<driver index>")?;
    Ok(header)
}

fn parse_pin(line: &str, names: &mut PinNames) -> Result<Point, String> {
    let mut fields = Fields::new(line);
    names.push(fields.pin_name()?);
    let point = fields.point()?;
    fields.end("<pin name> <x> <y>")?;
    Ok(point)
}
