//! Rewrites a DXF file as the plain subset that cutting needs, so that the `dxf` crate meets
//! nothing that it would refuse or drop in silence.
//!
//! Each entity's line type scale becomes the number of the line where it stood, since the crate
//! renumbers handles within blocks. An entity that is not a curve becomes a POINT whose line type
//! names what it was, so it can be reported in its place.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::areas::DrawnArea;
use super::damage::{EXPORT_AGAIN, damaged};
use super::elevation::{Elevation, LEVEL};
use super::groups::{Group, GroupReader, Record};
use super::header::Header;
use super::lettering::{self, DrawnText};
use super::tilt::Tilts;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::error::{Error, Result};

const CURVES: [&str; 8] = [
    "LINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "LWPOLYLINE",
    "POLYLINE",
    "INSERT",
];

/// An INSERT of a block that shows a solid from one side.
const VIEW: &str = "ACDBVIEWREPBLOCKREFERENCE";

/// Set above a true colour's three bytes, which tells black from none.
const HAS_COLOUR: i32 = 1 << 24;

#[derive(Default)]
pub struct Normalised {
    /// The BLOCKS and ENTITIES sections.
    pub text: String,
    pub header: Header,
    /// How many times its length each dimension shows.
    pub dimension_factors: Vec<f64>,
    /// The lines of the file where a line or vertex rises out of the plane.
    pub sloping: Vec<usize>,
    pub clipped_blocks: usize,
    /// Of the entities that are not flat on the XY plane, by their lines.
    pub elevations: FxHashMap<usize, Elevation>,
    /// By their lines.
    pub texts: FxHashMap<usize, DrawnText>,
    /// By their lines.
    pub areas: FxHashMap<usize, DrawnArea>,
    /// The lines of the INSERTs that are views of a solid.
    pub views: FxHashSet<usize>,
    tilts: Tilts,
    /// The line of the last entity that was no vertex.
    last_entity: usize,
    /// The z of the polyline's last vertex.
    height: Option<f64>,
    /// By name in upper case. Their damage matters only if they are used.
    pub damaged_blocks: FxHashMap<String, Error>,
    section: Option<String>,
    has_entities: bool,
    /// The name of the one that is being copied.
    block: Option<String>,
    in_polyline: bool,
}

pub fn normalise(bytes: &[u8], notes: &mut Notes) -> Result<Normalised> {
    let mut as_it_lies = normalise_with(Tilts::default(), bytes, notes)?;
    let Some(tilts) = std::mem::take(&mut as_it_lies.tilts).found() else {
        return Ok(as_it_lies);
    };
    if tilts.turns_the_whole() {
        notes.tell(Diagnostic::repaired(text!(
            "laid the drawing flat, as it lies in another plane than XY; check which side is up"
        )));
    }
    normalise_with(tilts, bytes, &mut Notes::default())
}

fn normalise_with(tilts: Tilts, bytes: &[u8], notes: &mut Notes) -> Result<Normalised> {
    let mut groups = GroupReader::new(bytes);
    let mut result = Normalised {
        tilts,
        ..Default::default()
    };
    // A record is a group of code 0 and all that follow it up to the next.
    let mut record = Vec::<Group>::new();
    let mut has_end = false;
    while !has_end {
        let group = match groups.next() {
            Ok(Some(group)) => group,
            Ok(None) => break,
            Err(damage) => {
                result.take(&std::mem::take(&mut record))?;
                result.pass_over(damage, &mut groups, notes)?;
                continue;
            }
        };
        has_end = group.is(0, "EOF");
        if group.code == 0 {
            result.take(&record)?;
            record.clear();
        }
        if group.code == 0 || !record.is_empty() {
            record.push(group);
        }
    }
    let line = record.last().map(|last| last.line);
    if record
        .first()
        .is_some_and(|head| head.is(0, "ENDSEC") || head.is(0, "SECTION"))
    {
        result.take(&record)?;
    }
    match (&result.section, line) {
        (Some(name), Some(line)) if result.is_copying() && !has_end => {
            return Err(damaged(
                line,
                format!("the file is cut short in its {name} section, so parts may be missing"),
            ));
        }
        _ if result.has_entities => result.end_section(),
        (_, Some(line)) => return Err(damaged(line, "the file ends with no ENTITIES section")),
        (_, None) => return Err(Error::drawing("the file is empty", EXPORT_AGAIN)),
    }
    result.text.push_str("0\nEOF\n");
    Ok(result)
}

impl Normalised {
    fn is_copying(&self) -> bool {
        matches!(self.section.as_deref(), Some("BLOCKS" | "ENTITIES"))
    }

    /// Goes on after damage to a section that holds no geometry.
    fn pass_over(
        &mut self,
        damage: Error,
        groups: &mut GroupReader,
        notes: &mut Notes,
    ) -> Result<()> {
        let goes_on = !self.is_copying()
            && (self.section.is_some() || self.has_entities)
            && groups.skip_to_section();
        if self.is_copying() || !(goes_on || self.has_entities) {
            return Err(damage);
        }
        let risk = match self.section.take().as_deref() {
            Some("HEADER") => "the drawing's unit",
            Some("TABLES") => "which layers are hidden",
            _ => return Ok(()),
        };
        let place = damage.diagnostic().place().clone();
        let what = damage.without_line().diagnostic().matter();
        let message = text!(
            "{}; the rest of that section is passed over, and may have said {}",
            what,
            risk
        );
        notes.tell(Diagnostic::caution(message).within(place));
        Ok(())
    }

    fn take(&mut self, record: &[Group]) -> Result<()> {
        let Some((head, groups)) = record.split_first() else {
            return Ok(());
        };
        let mut kind = head.text().to_uppercase();
        let name = groups.group(2);
        if let Some(block) = name.filter(|_| kind == VIEW) {
            self.views.insert(head.line);
            self.tilts.add_view(self.header.name(block).to_uppercase());
            kind = "INSERT".into();
        }
        match (kind.as_str(), self.section.as_deref()) {
            ("SECTION", _) => self.start_section(
                name.map(|name| name.text().to_uppercase())
                    .unwrap_or_default(),
                groups,
            ),
            ("ENDSEC", _) => self.end_section(),
            ("LAYER", Some("TABLES")) => self.header.take_layer(groups),
            ("LTYPE", Some("TABLES")) => self.header.take_line_type(groups),
            ("SPATIAL_FILTER", Some("OBJECTS")) => self.clipped_blocks += 1,
            ("DIMSTYLE", Some("TABLES")) => self.header.take_dimension_style(groups),
            ("BLOCK", Some("BLOCKS")) => {
                self.end_block();
                self.block = Some(
                    name.map(|name| self.header.name(name).to_uppercase())
                        .unwrap_or_default(),
                );
                let copied = self.copy(
                    "BLOCK",
                    head.line,
                    groups
                        .iter()
                        .filter(|group| [2, 10, 20, 30, 70].contains(&group.code)),
                );
                self.blame_block(copied);
            }
            ("ENDBLK", _) => self.end_block(),
            (_, Some("ENTITIES")) => self.entity(&kind, head.line, groups)?,
            _ if self.block.is_some() => {
                let copied = self.entity(&kind, head.line, groups);
                self.blame_block(copied);
            }
            _ => {}
        }
        Ok(())
    }

    fn blame_block(&mut self, outcome: Result<()>) {
        if let (Err(damage), Some(name)) = (outcome, &self.block) {
            self.damaged_blocks.entry(name.clone()).or_insert(damage);
        }
    }

    fn start_section(&mut self, name: String, groups: &[Group]) {
        self.end_section();
        self.header.take_variables(groups);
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
        if self.block.take().is_some() {
            self.text.push_str("0\nENDBLK\n");
        }
    }

    fn end_polyline(&mut self) {
        if std::mem::take(&mut self.in_polyline) {
            self.text.push_str("0\nSEQEND\n");
        }
    }

    fn entity(&mut self, kind: &str, line: usize, groups: &[Group]) -> Result<()> {
        let groups = &*self.tilts.take(&self.block, kind, groups);
        let own = groups.without_extras().iter();
        let needed = own.clone().filter(|group| match group.code {
            2 => kind == "INSERT",
            code => {
                matches!(code, 6 | 8 | 10..=23 | 40..=45 | 50 | 51 | 60 | 62 | 67 | 70 | 71 | 210 | 220 | 230 | 420)
            }
        });
        self.watch_height(kind, line, groups);
        self.take_elevation(kind, line, groups);
        if kind == "VERTEX" && self.in_polyline {
            return self.copy(kind, line, needed);
        }
        self.end_polyline();
        if CURVES.contains(&kind) {
            self.in_polyline = kind == "POLYLINE";
            self.copy(kind, line, needed)?;
        } else if !["SEQEND", "ATTDEF", "VIEWPORT"].contains(&kind) {
            let first_of = |code: i32| {
                own.clone()
                    .find(|group| group.code == code && (code == 8 || group.number().is_ok()))
            };
            let is_text = lettering::KINDS.contains(&kind);
            let looks = [60, 62, 420].into_iter().filter(|_| is_text);
            self.copy(
                "POINT",
                line,
                [8, 10, 20, 67]
                    .into_iter()
                    .chain(looks)
                    .filter_map(first_of),
            )?;
            if is_text && let Some(text) = DrawnText::read(kind, groups, self.header.code_page) {
                self.texts.insert(line, text);
            }
            if let Some(area) = DrawnArea::read(kind, groups) {
                self.areas.insert(line, area);
            }
            _ = writeln!(
                self.text,
                "6\n{}",
                kind.replace(|c: char| !c.is_alphanumeric(), "_")
            );
            self.dimension_factors
                .extend((kind == "DIMENSION").then(|| self.header.dimension_factor(groups)));
        }
        Ok(())
    }

    fn take_elevation(&mut self, kind: &str, line: usize, groups: &[Group]) {
        if kind != "VERTEX" {
            self.last_entity = line;
        }
        let own = Elevation::of(kind, groups);
        if own != Elevation::default() {
            self.elevations
                .entry(self.last_entity)
                .and_modify(|known| *known = known.with_vertex(own))
                .or_insert(own);
        }
    }

    fn watch_height(&mut self, kind: &str, line: usize, groups: &[Group]) {
        let z = |code: i32| groups.number(code).unwrap_or(0.0);
        let before = std::mem::replace(&mut self.height, (kind == "VERTEX").then(|| z(30)));
        let ends = if kind == "LINE" {
            Some((z(30), z(31)))
        } else {
            before.zip(self.height)
        };
        self.sloping.extend(
            ends.filter(|(from, to)| (from - to).abs() > LEVEL)
                .map(|_| line),
        );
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
