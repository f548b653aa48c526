//! The sheets that a job names, and the zones on them that must stay clear.

use std::path::{Path, PathBuf};

use super::limits::LONGEST_SHEET;
use super::values::{self, Parsed};
use crate::geometry::Rect;
use crate::model::{Unit, parse_length};
use crate::paths;

/// A rectangle, or what a drawing shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Area {
    Box(Rect),
    Drawing(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Supply {
    pub area: Area,
    /// `None` is as many as needed.
    pub count: Option<usize>,
    pub price: Option<f64>,
}

impl Area {
    /// Reads "X,Y,WxH", or the path of a drawing.
    pub fn zone(text: &str, folder: &Path) -> Parsed<Self> {
        if paths::is_drawing(Path::new(text)) {
            return Ok(Self::Drawing(paths::resolve(folder, text)));
        }
        let expected = "expected a corner and a size, as in 400,0,80x40, or a drawing";
        let [x, y, size] = text.split(',').collect::<Vec<_>>()[..] else {
            return Err(expected.into());
        };
        let corner_in = |bare| {
            parse_length(x, bare)
                .zip(parse_length(y, bare))
                .filter(|(x, y)| x.abs().max(y.abs()) <= LONGEST_SHEET)
        };
        let corner = corner_in(Unit::Millimetre).ok_or(expected)?;
        let size = values::sheet(size)
            .ok()
            .filter(|&(x, y)| x.min(y) >= 0.1 && x.max(y) <= LONGEST_SHEET)
            .ok_or(expected)?;
        // A wrong guess here would send the head into a clamp.
        if corner_in(Unit::at_end_of(text)) != Some(corner) {
            return Err(
                "the size has a unit, so give the corner one too, as in 16in,2in,3x2in".into(),
            );
        }
        Ok(Self::Box(Rect::from_origin_size(corner, size)))
    }
}

impl Supply {
    pub fn sized(width: f64, height: f64) -> Self {
        Self {
            area: Area::Box(Rect::new(0.0, 0.0, width, height)),
            count: None,
            price: None,
        }
    }

    /// Reads a size or a drawing, then maybe ":COUNT", and then maybe "@PRICE". There is one of a drawing unless it says.
    pub fn parse(text: &str, folder: &Path) -> Parsed<Self> {
        let end = |text: &'_ str, mark: char| {
            text.rfind(mark)
                .filter(|_| !paths::is_drawing(Path::new(text)))
        };
        let (text, price) = end(text, '@').map_or((text, None), |at| {
            (&text[..at], Some(values::money(&text[at + 1..])))
        });
        let (text, count) = end(text, ':').map_or((text, None), |at| {
            (&text[..at], Some(text[at + 1..].trim()))
        });
        let own = if paths::is_drawing(Path::new(text)) {
            Self {
                area: Area::Drawing(paths::resolve(folder, text)),
                count: Some(1),
                price: None,
            }
        } else {
            values::sheet(text)
                .map(|(width, height)| Self::sized(width, height))
                .map_err(|expected| {
                    format!("{expected}, or a drawing; then :COUNT and @PRICE if wanted")
                })?
        };
        let count = match count {
            Some("any") => None,
            Some(count) => Some(values::whole(count, 1..=1_000_000)? as usize),
            None => own.count,
        };
        Ok(Self {
            count,
            price: price.transpose()?,
            ..own
        })
    }

    pub fn is_remnant(&self) -> bool {
        matches!(self.area, Area::Drawing(_))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zone_whose_corner_could_be_in_either_unit_is_refused() {
        let zone = |text| Area::zone(text, Path::new(""));
        for text in [
            "254,0,254x127",
            "254,0,254x127mm",
            "10in,0,10x5in",
            "254mm,0,10x5in",
        ] {
            assert_eq!(
                zone(text),
                Ok(Area::Box(Rect::new(254.0, 0.0, 508.0, 127.0))),
                "{text}"
            );
        }
        for text in ["10,0,10x5in", "10in,2,10x5in", "25,0,8x4cm"] {
            assert!(
                zone(text).unwrap_err().contains("give the corner one too"),
                "{text}"
            );
        }
    }
}
