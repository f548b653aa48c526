//! Writes what a DWG holds as the text of a DXF file, in memory.

use std::fmt::Display;
use std::io::Write;

use acadrust::entities::UnknownEntity;
use acadrust::io::dxf::{DxfStreamWriter, SectionWriter};
use acadrust::objects::ObjectType;
use acadrust::{CadDocument, DxfError, EntityType, Handle};

use super::damage::SEND_DXF;
use crate::diagnostic::text;
use crate::error::{Error, Result};

/// In megabytes: as much as a DXF file may have.
const LONGEST_TEXT: usize = 500;

pub fn write(mut document: CadDocument) -> Result<Vec<u8>> {
    for entity in document.entities_mut().filter(|entity| !is_read(entity)) {
        *entity = stand_in(entity);
    }
    let mut text = DxfText::default();
    write_sections(&document, &mut text).map_err(|cause| {
        let message = text!("could not read the DWG: {}", cause.to_string());
        Error::drawing(message, SEND_DXF)
    })?;
    Ok(text.0)
}

fn write_sections(document: &CadDocument, text: &mut DxfText) -> acadrust::Result<()> {
    // The reader of DXF pays no heed to handles, so any will do.
    let mut sections = SectionWriter::new(text, 1, 1);
    sections.write_header(document)?;
    sections.write_tables(document)?;
    sections.write_blocks(document)?;
    sections.write_entities(document)?;
    // Of the objects, only those that clip a block matter.
    text.group(0, "SECTION")?;
    text.group(2, "OBJECTS")?;
    for object in document.objects.values() {
        if matches!(object, ObjectType::SpatialFilter(_)) {
            text.group(0, "SPATIAL_FILTER")?;
        }
    }
    text.group(0, "ENDSEC")?;
    text.group(0, "EOF")
}

/// Whether the reader of DXF wants more of it than its name and its place.
fn is_read(entity: &EntityType) -> bool {
    use EntityType::*;
    matches!(
        entity,
        Line(_)
            | Circle(_)
            | Arc(_)
            | Ellipse(_)
            | Spline(_)
            | Polyline(_)
            | Polyline2D(_)
            | Polyline3D(_)
            | LwPolyline(_)
            | Hatch(_)
            | Solid(_)
            | Text(_)
            | MText(_)
            | AttributeEntity(_)
            | Dimension(_)
            | Insert(_)
            | Block(_)
            | BlockEnd(_)
    )
}

/// An entity with only the name and the place of this one. The library would write some kinds with no place, or not at all.
fn stand_in(entity: &EntityType) -> EntityType {
    let name = match entity {
        EntityType::Unknown(unknown) => &unknown.dxf_name,
        EntityType::Extended(extended) => extended.class_name(),
        other => other.as_entity().entity_type(),
    };
    // A mesh goes by this name, but must not be taken for a curve.
    let name = if name == "POLYLINE" { "mesh" } else { name };
    let middle = entity.as_entity().bounding_box().center();
    let mut stand_in = UnknownEntity::new(name);
    stand_in.common = entity.common().clone();
    stand_in.common.graphic_data = None;
    stand_in.raw_dxf_codes = Some(vec![(10, middle.x.to_string()), (20, middle.y.to_string())]);
    EntityType::Unknown(stand_in)
}

/// Numbers are written with all their digits, and binary data not at all.
#[derive(Default)]
struct DxfText(Vec<u8>);

impl DxfText {
    fn group(&mut self, code: i32, value: impl Display) -> acadrust::Result<()> {
        if self.0.len() > LONGEST_TEXT * 1_000_000 {
            let message = format!("as DXF it has more than {LONGEST_TEXT} MB");
            return Err(DxfError::Custom(message));
        }
        Ok(writeln!(self.0, "{code}\n{value}")?)
    }
}

impl DxfStreamWriter for DxfText {
    fn write_string(&mut self, code: i32, value: &str) -> acadrust::Result<()> {
        self.group(code, value.replace('\n', "\\P").replace('\r', ""))
    }

    fn write_xrecord_string(&mut self, code: i32, value: &str) -> acadrust::Result<()> {
        self.write_string(code, value)
    }

    fn write_byte(&mut self, code: i32, value: u8) -> acadrust::Result<()> {
        self.group(code, value)
    }

    fn write_i16(&mut self, code: i32, value: i16) -> acadrust::Result<()> {
        self.group(code, value)
    }

    fn write_i32(&mut self, code: i32, value: i32) -> acadrust::Result<()> {
        self.group(code, value)
    }

    fn write_i64(&mut self, code: i32, value: i64) -> acadrust::Result<()> {
        self.group(code, value)
    }

    fn write_double(&mut self, code: i32, value: f64) -> acadrust::Result<()> {
        self.group(code, format_args!("{value:e}"))
    }

    fn write_bool(&mut self, code: i32, value: bool) -> acadrust::Result<()> {
        self.group(code, u8::from(value))
    }

    fn write_handle(&mut self, _: i32, _: Handle) -> acadrust::Result<()> {
        Ok(())
    }

    fn write_binary(&mut self, _: i32, _: &[u8]) -> acadrust::Result<()> {
        Ok(())
    }

    fn flush(&mut self) -> acadrust::Result<()> {
        Ok(())
    }
}
