//! Writes entities as the plain subset of DXF that cutting needs.
//!
//! Each entity's line type scale becomes the number of the line where it stood, since the crate
//! renumbers handles within blocks. An entity that is not a curve becomes a POINT whose line type
//! names what it was, so it can be reported in its place.

use std::fmt::Write;

use super::groups::{Group, Record};
use super::header::Header;
use super::lettering;
use crate::error::Result;

/// Set above a true colour's three bytes, which tells black from none.
const HAS_COLOUR: i32 = 1 << 24;

/// The line of the file where an entity stood, once the `dxf` crate has read what was written here.
pub fn line_of(entity: &dxf::entities::Entity) -> usize {
    entity.common.line_type_scale as usize
}

/// Adds to the `text` of a file whose `header` is known.
pub struct PlainWriter<'a> {
    pub text: &'a mut String,
    pub header: &'a Header,
}

impl PlainWriter<'_> {
    /// The start of a block, with its name, base point and flags.
    pub fn block(&mut self, line: usize, groups: &[Group]) -> Result<()> {
        let is_needed = |group: &&Group| [2, 10, 20, 30, 70].contains(&group.code);
        self.copy("BLOCK", line, groups.iter().filter(is_needed))
    }

    /// A curve, a vertex or an INSERT, with its look and its geometry as seen from above.
    pub fn curve(&mut self, kind: &str, line: usize, groups: &[Group]) -> Result<()> {
        let is_needed = |group: &&Group| match group.code {
            // The name of a block.
            2 => kind == "INSERT",
            // Line type, layer, whether it is hidden, colours, and whether it is in paper space.
            6 | 8 | 60 | 62 | 420 | 67 => true,
            // Points, lengths and ratios, angles, flags and counts, and the normal.
            10..=23 | 40..=45 | 50 | 51 | 70 | 71 | 210 | 220 | 230 => true,
            _ => false,
        };
        self.copy(kind, line, groups.without_extras().iter().filter(is_needed))
    }

    /// A POINT in place of an entity that is no curve. It has that one's layer and place, and the colour of a text.
    pub fn stand_in(&mut self, kind: &str, line: usize, groups: &[Group]) -> Result<()> {
        let codes: &[i32] = if lettering::KINDS.contains(&kind) {
            &[8, 10, 20, 67, 60, 62, 420]
        } else {
            &[8, 10, 20, 67]
        };
        let first_sound = |&code: &i32| {
            let mut own = groups.without_extras().iter();
            own.find(|group| group.code == code && (code == 8 || group.number().is_ok()))
        };
        self.copy("POINT", line, codes.iter().filter_map(first_sound))?;
        let name = kind.replace(|c: char| !c.is_alphanumeric(), "_");
        _ = writeln!(self.text, "6\n{name}");
        Ok(())
    }

    fn copy<'a>(
        &mut self,
        kind: &str,
        line: usize,
        groups: impl Iterator<Item = &'a Group<'a>>,
    ) -> Result<()> {
        _ = writeln!(self.text, "0\n{kind}\n5\n{line:X}\n48\n{line}");
        for group in groups {
            _ = match group.code {
                code @ ..10 => writeln!(self.text, "{code}\n{}", self.header.name(group)),
                62 | 420 if group.number().is_err() => Ok(()),
                420 => writeln!(self.text, "420\n{}", group.number()? as i32 | HAS_COLOUR),
                code @ 60..80 => writeln!(self.text, "{code}\n{}", group.number()? as i16),
                // Whether that matters depends on how long the edge is.
                42 if matches!(kind, "VERTEX" | "LWPOLYLINE") && group.number().is_err() => {
                    writeln!(self.text, "42\nNaN")
                }
                // The crate takes a spline's point as complete only once it has a z.
                code @ (20 | 21) if kind == "SPLINE" => {
                    writeln!(self.text, "{code}\n{:e}\n{}\n0", group.number()?, code + 10)
                }
                code => writeln!(self.text, "{code}\n{:e}", group.number()?),
            };
        }
        Ok(())
    }
}
