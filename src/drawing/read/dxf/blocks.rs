//! The blocks of a DXF drawing, and where an INSERT puts their entities.

use dxf::entities::{Entity, Insert};
use dxf::{Block, Drawing};
use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::entities::flat;
use super::normalise::Normalised;
use super::plain::line_of;
use crate::diagnostic::Place;
use crate::drawing::read::names::blocks::{is_annotation, says_title};
use crate::error::{Error, Result};
use crate::geometry::Vec2;

/// Blocks within blocks. The walk recurses, so this bounds its stack, and ends a block that holds itself.
const DEEPEST_BLOCK: usize = 64;

pub struct Blocks<'a> {
    /// By name in upper case.
    known: FxHashMap<String, KnownBlock<'a>>,
    file: &'a Normalised,
}

#[derive(Clone, Copy)]
pub struct KnownBlock<'a> {
    pub block: &'a Block,
    pub purpose: Purpose,
}

/// What the name of a block says of it. Within other blocks, the greatest holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Unknown,
    Annotation,
    TitleBlock,
}

impl<'a> KnownBlock<'a> {
    fn new(block: &'a Block, file: &Normalised) -> Self {
        const HAS_ATTRIBUTES: i32 = 2;
        let is_text = |entity: &Entity| file.texts.contains_key(&line_of(entity));
        let holds_text = block.flags & HAS_ATTRIBUTES != 0 || block.entities.iter().any(is_text);
        let purpose = if !is_annotation(&block.name, holds_text) {
            Purpose::Unknown
        } else if says_title(&block.name) {
            Purpose::TitleBlock
        } else {
            Purpose::Annotation
        };
        Self { block, purpose }
    }
}

impl<'a> Blocks<'a> {
    pub fn new(drawing: &'a Drawing, file: &'a Normalised) -> Self {
        let entry = |block: &'a Block| (block.name.to_uppercase(), KnownBlock::new(block, file));
        Self {
            known: drawing.blocks().map(entry).collect(),
            file,
        }
    }

    /// The block of an INSERT that stands on `line`, within `depth` others. Refuses one that cannot be drawn whole.
    pub fn of(&self, insert: &Insert, line: usize, depth: usize) -> Result<KnownBlock<'a>> {
        let at_fault = |what: &str, help: &str| {
            Error::drawing(format!("block {:?} {what}", insert.name), help)
                .within(Place::of_line(line))
        };
        let name = insert.name.to_uppercase();
        if let Some(damage) = self.file.damaged_blocks.get(&name) {
            return Err(damage.clone());
        }
        let Some(&known) = self.known.get(&name) else {
            return Err(at_fault(
                "is used but not defined",
                "export the drawing again with its blocks exploded",
            ));
        };
        if known.block.is_xref() && known.block.entities.is_empty() {
            return Err(at_fault(
                "refers to another file",
                "bind the external reference, and export the drawing again",
            ));
        }
        if depth >= DEEPEST_BLOCK {
            return Err(at_fault(
                &format!("contains itself, or is nested over {DEEPEST_BLOCK} deep"),
                "explode or mend the block",
            ));
        }
        Ok(known)
    }
}

/// How many times an INSERT draws its block.
pub fn copies(insert: &Insert) -> usize {
    insert.row_count.max(1) as usize * insert.column_count.max(1) as usize
}

/// For each of those copies, the map from the block to the drawing. `map` is that of the INSERT's own plane.
pub fn placements(insert: &Insert, block: &Block, map: Affine) -> impl Iterator<Item = Affine> {
    let placed = map
        * Affine::translate(flat(&insert.location).to_vec2())
        * Affine::rotate(insert.rotation.to_radians());
    let own = Affine::scale_non_uniform(insert.x_scale_factor, insert.y_scale_factor)
        * Affine::translate(-flat(&block.base_point).to_vec2());
    let at = move |row: i16, column: i16| {
        let cell = Vec2::new(
            f64::from(column) * insert.column_spacing,
            f64::from(row) * insert.row_spacing,
        );
        placed * Affine::translate(cell) * own
    };
    let columns = insert.column_count.max(1);
    (0..insert.row_count.max(1))
        .flat_map(move |row| (0..columns).map(move |column| at(row, column)))
}
