//! Rewrites a DXF file as the plain subset that cutting needs, so that the `dxf` crate meets
//! nothing that it would refuse or drop in silence.
//!
//! Each entity's handle becomes the number of the line where it stood. An entity that is not a
//! curve becomes a POINT whose line type names what it was, so it can be reported in its place.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::groups::{Group, Groups};
use super::{EXPORT_AGAIN, damaged};
use crate::error::{Error, Result};

const CURVES: [&str; 8] = ["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"];

/// By name in upper case, since layer names ignore case. True if the layer is frozen, which also
/// hides the whole of any block inserted on it.
pub type HiddenLayers = FxHashMap<String, bool>;

#[derive(Default)]
pub struct Normalised {
    /// The BLOCKS and ENTITIES sections.
    pub text: String,
    /// The header's `$INSUNITS`.
    pub declared_unit: i32,
    pub hidden_layers: HiddenLayers,
    section: Option<String>,
    has_entities: bool,
    in_block: bool,
    in_polyline: bool,
}

pub fn normalise(bytes: &[u8]) -> Result<Normalised> {
    let mut groups = Groups::new(bytes);
    // CAD programs keep the points of dimensions on this layer, and never print it.
    let mut result =
        Normalised { hidden_layers: [("DEFPOINTS".into(), false)].into_iter().collect(), ..Normalised::default() };
    // A record is a group of code 0 and all that follow it up to the next.
    let mut record: Vec<Group> = Vec::new();
    while let Some(group) = groups.next()?.filter(|group| !group.is(0, "EOF")) {
        if group.code == 0 {
            result.take(&record)?;
            record.clear();
        }
        if group.code == 0 || !record.is_empty() {
            record.push(group);
        }
    }
    result.take(&record)?;
    match (&result.section, record.last()) {
        (_, None) => return Err(Error::new("the file is empty", EXPORT_AGAIN)),
        (Some(name), Some(last))
            if result.is_copying() && groups.next()?.is_none() && !bytes.trim_ascii_end().ends_with(b"EOF") =>
        {
            return Err(damaged(
                last.line,
                format!("the file is cut short in its {name} section, so parts may be missing"),
            ));
        }
        (_, Some(last)) if !result.has_entities => {
            return Err(damaged(last.line, "the file ends with no ENTITIES section"));
        }
        _ => result.end_section(),
    }
    result.text.push_str("0\nEOF\n");
    Ok(result)
}

impl Normalised {
    fn is_copying(&self) -> bool {
        matches!(self.section.as_deref(), Some("BLOCKS" | "ENTITIES"))
    }

    fn take(&mut self, record: &[Group]) -> Result<()> {
        let Some((head, groups)) = record.split_first() else { return Ok(()) };
        let kind = head.text().to_uppercase();
        let find = |code: i32| groups.iter().find(|group| group.code == code);
        match (kind.as_str(), self.section.as_deref()) {
            ("SECTION", _) => {
                self.start_section(find(2).map(|name| name.text().to_uppercase()).unwrap_or_default(), groups)
            }
            ("ENDSEC", _) => self.end_section(),
            ("LAYER", Some("TABLES")) => {
                let number = |code: i32| find(code).and_then(|group| group.number().ok()).unwrap_or(0.0) as i32;
                let (frozen, switched_off) = (number(70) & 1 == 1, number(62) < 0);
                self.hidden_layers.extend(
                    find(2).filter(|_| frozen || switched_off).map(|name| (name.text().to_uppercase(), frozen)),
                );
            }
            ("BLOCK", Some("BLOCKS")) => {
                self.end_block();
                self.in_block = true;
                self.copy("BLOCK", head.line, groups.iter().filter(|group| [2, 10, 20, 70].contains(&group.code)))?;
            }
            ("ENDBLK", _) => self.end_block(),
            (_, Some("ENTITIES")) => self.entity(&kind, head.line, groups)?,
            _ if self.in_block => self.entity(&kind, head.line, groups)?,
            _ => {}
        }
        Ok(())
    }

    fn start_section(&mut self, name: String, groups: &[Group]) {
        self.end_section();
        if let Some(pair) = groups.windows(2).find(|pair| pair[0].is(9, "$INSUNITS")) {
            self.declared_unit = pair[1].number().unwrap_or(0.0) as i32;
        }
        self.has_entities |= name == "ENTITIES";
        self.section = Some(name.clone());
        if self.is_copying() {
            _ = write!(self.text, "0\nSECTION\n2\n{name}\n");
        }
    }

    fn end_section(&mut self) {
        self.end_block();
        if self.is_copying() {
            self.text.push_str("0\nENDSEC\n");
        }
        self.section = None;
    }

    fn end_block(&mut self) {
        self.end_polyline();
        if std::mem::take(&mut self.in_block) {
            self.text.push_str("0\nENDBLK\n");
        }
    }

    fn end_polyline(&mut self) {
        if std::mem::take(&mut self.in_polyline) {
            self.text.push_str("0\nSEQEND\n");
        }
    }

    fn entity(&mut self, kind: &str, line: usize, groups: &[Group]) -> Result<()> {
        // Extended data and embedded objects come last, and reuse the codes.
        let own = groups.iter().take_while(|group| group.code != 101 && group.code < 1000);
        let needed = own.clone().filter(|group| match group.code {
            2 => kind == "INSERT",
            code => matches!(code, 8 | 10..=23 | 40..=45 | 50 | 51 | 60 | 67 | 70 | 71 | 210 | 220 | 230),
        });
        if kind == "VERTEX" && self.in_polyline {
            return self.copy(kind, line, needed);
        }
        self.end_polyline();
        if CURVES.contains(&kind) {
            self.in_polyline = kind == "POLYLINE";
            self.copy(kind, line, needed)?;
        } else if !["SEQEND", "ATTDEF", "VIEWPORT"].contains(&kind) {
            let first_of =
                |code: i32| own.clone().find(|group| group.code == code && (code == 8 || group.number().is_ok()));
            self.copy("POINT", line, [8, 10, 20, 67].into_iter().filter_map(first_of))?;
            _ = writeln!(self.text, "6\n{}", plain(kind));
        }
        Ok(())
    }

    fn copy<'a>(&mut self, kind: &str, line: usize, groups: impl Iterator<Item = &'a Group<'a>>) -> Result<()> {
        _ = writeln!(self.text, "0\n{kind}\n5\n{line:X}");
        for group in groups {
            _ = match group.code {
                code @ ..10 => writeln!(self.text, "{code}\n{}", plain(&group.text())),
                code @ 60..80 => writeln!(self.text, "{code}\n{}", group.number()? as i16),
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

/// Without the characters that would end a line or begin an escape.
fn plain(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c == '^' || c == '\\', "_")
}
