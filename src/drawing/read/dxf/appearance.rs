//! How a DXF entity looks, by itself, by its layer and by the blocks around it.

use dxf::entities::{Entity, Insert};

use super::blocks::{KnownBlock, Purpose};
use super::elevation::{Elevation, Lift};
use super::header::{Header, LayerRecord, packed_colour};
use crate::drawing::rules::{USUAL_COLOUR, indexed_colour};

/// How an entity is drawn. That of an INSERT is passed on to those in its block that ask for it.
pub struct Appearance<'a> {
    pub layer: &'a str,
    /// What the table of layers says of that.
    record: Option<&'a LayerRecord>,
    pub colour: String,
    pub line_type: &'a str,
    /// What the blocks around it do to its height.
    pub lift: Lift,
    /// Of the blocks around it.
    pub purpose: Purpose,
}

impl<'a> Appearance<'a> {
    /// What is passed on to the entities outside all blocks. `scale` makes millimetres of the drawing's unit.
    pub fn plain(scale: f64) -> Self {
        Self {
            layer: "0",
            record: None,
            colour: indexed_colour(USUAL_COLOUR),
            line_type: "",
            lift: Lift::scaling(scale),
            purpose: Purpose::Unknown,
        }
    }

    /// That of an `entity` to which this is passed on. Inside a block, layer 0 stands for the layer of the INSERT.
    pub fn of(&self, entity: &'a Entity, header: &'a Header) -> Self {
        let common = &entity.common;
        let name = if common.layer == "0" {
            self.layer
        } else {
            &common.layer
        };
        let layer = header.layers.get(&name.to_uppercase());
        let colour = match common.color.index() {
            _ if common.color_24_bit != 0 => packed_colour(common.color_24_bit),
            Some(index) => indexed_colour(index),
            None if common.color.is_by_block() => self.colour.clone(),
            None => layer.map_or_else(
                || indexed_colour(USUAL_COLOUR),
                |layer| layer.colour.clone(),
            ),
        };
        let line_type = match &*common.line_type_name {
            own if own.eq_ignore_ascii_case("ByBlock") => self.line_type,
            own if own.is_empty() || own.eq_ignore_ascii_case("ByLayer") => {
                layer.map_or("", |layer| &layer.line_type)
            }
            own => own,
        };
        Self {
            layer: name,
            record: layer,
            colour,
            line_type,
            ..*self
        }
    }

    /// What an `insert` that looks so, and lies `at` some height, passes on to the entities of its block.
    pub fn passed_on(self, insert: &Insert, at: Elevation, known: KnownBlock) -> Self {
        let is_flipped = insert.extrusion_direction.z < 0.0;
        let stretch = if is_flipped {
            -insert.z_scale_factor
        } else {
            insert.z_scale_factor
        };
        Self {
            lift: self.lift.into_block(at, stretch, known.block.base_point.z),
            purpose: known.purpose.max(self.purpose),
            ..self
        }
    }

    /// Whether its layer hides it. One that is only off still shows those of a block's entities that are on other layers.
    pub fn is_hidden(&self, is_insert: bool) -> bool {
        self.record
            .is_some_and(|layer| layer.is_frozen || (layer.is_off && !is_insert))
    }
}
