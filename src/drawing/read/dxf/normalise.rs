//! Goes through a DXF file section by section. It rewrites the geometry so that the `dxf` crate meets nothing that it
//! would refuse or drop in silence, and keeps aside what that crate does not read.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::areas::DrawnArea;
use super::damage::{EXPORT_AGAIN, damaged};
use super::elevation::{Elevation, LEVEL};
use super::groups::{Group, GroupReader, Record};
use super::header::Header;
use super::lettering::{self, DrawnText};
use super::plain::PlainWriter;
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

/// These show nothing of the drawing, so they are not even reported.
const UNSEEN: [&str; 3] = ["SEQEND", "ATTDEF", "VIEWPORT"];

/// An INSERT of a block that shows a solid from one side.
const VIEW: &str = "ACDBVIEWREPBLOCKREFERENCE";

/// What is kept of a file. The private fields only say how far its reading has got.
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
                let copied = self.writer().block(head.line, groups);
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
        self.watch_height(kind, line, groups);
        self.take_elevation(kind, line, groups);
        if kind == "VERTEX" && self.in_polyline {
            return self.writer().curve(kind, line, groups);
        }
        self.end_polyline();
        if CURVES.contains(&kind) {
            self.in_polyline = kind == "POLYLINE";
            self.writer().curve(kind, line, groups)?;
        } else if !UNSEEN.contains(&kind) {
            self.writer().stand_in(kind, line, groups)?;
            self.keep_aside(kind, line, groups);
        }
        Ok(())
    }

    /// Keeps the words, the boundary or the scale of an entity that is no curve.
    fn keep_aside(&mut self, kind: &str, line: usize, groups: &[Group]) {
        if lettering::KINDS.contains(&kind)
            && let Some(text) = DrawnText::read(kind, groups, self.header.code_page)
        {
            self.texts.insert(line, text);
        }
        if let Some(area) = DrawnArea::read(kind, groups) {
            self.areas.insert(line, area);
        }
        if kind == "DIMENSION" {
            self.dimension_factors
                .push(self.header.dimension_factor(groups));
        }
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

    fn writer(&mut self) -> PlainWriter<'_> {
        PlainWriter {
            text: &mut self.text,
            header: &self.header,
        }
    }
}
