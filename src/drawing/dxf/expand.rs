//! Walks a drawing's entities, through its blocks, and gathers their curves.

use std::collections::BTreeMap;

use dxf::entities::{Entity, EntityType, Insert};
use dxf::{Block, Drawing};
use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::damaged;
use super::entities::{self, Unusable, flat, plane};
use super::normalise::HiddenLayers;
use crate::drawing::curve::{Curve, Layer};
use crate::error::{Error, Result};
use crate::geometry::{Point, Vec2};
use crate::words::places;

const DEEPEST_BLOCK: usize = 64;
/// Entities and edges, counted after blocks and arrays are expanded.
const MOST_ENTITIES: usize = 5_000_000;
/// In millimetres. Further out, `f64` no longer resolves the tolerances used here.
const FURTHEST: f64 = 1e10;

struct Walk<'a> {
    blocks: FxHashMap<String, &'a Block>,
    hidden_layers: &'a HiddenLayers,
    /// Each layer met so far, and its entry among the hidden ones.
    layers: FxHashMap<&'a str, (Layer, Option<bool>)>,
    curves: Vec<Curve>,
    left_out: BTreeMap<String, Vec<Point>>,
    work: usize,
}

/// The curves of model space, scaled to millimetres, and warnings of what was left out.
pub fn curves(drawing: &Drawing, hidden_layers: &HiddenLayers, scale: f64) -> Result<(Vec<Curve>, Vec<String>)> {
    let mut walk = Walk {
        blocks: drawing.blocks().map(|block| (block.name.to_uppercase(), block)).collect(),
        hidden_layers,
        layers: FxHashMap::default(),
        curves: Vec::new(),
        left_out: BTreeMap::new(),
        work: 0,
    };
    for entity in drawing.entities() {
        if entity.common.is_in_paper_space {
            walk.leave_out("paper-space".into(), entity, Affine::scale(scale));
        } else {
            walk.entity(entity, Affine::scale(scale), "0", 0)?;
        }
    }
    let warning = |(what, at): (&String, &Vec<Point>)| {
        format!("left out {} {what} {}, {}", at.len(), if at.len() == 1 { "entity" } else { "entities" }, places(at))
    };
    Ok((walk.curves, walk.left_out.iter().map(warning).collect()))
}

fn line_of(entity: &Entity) -> usize {
    entity.common.handle.0 as usize
}

impl<'a> Walk<'a> {
    /// Inside a block, layer 0 stands for the `inherited` layer of the INSERT.
    fn entity(&mut self, entity: &'a Entity, map: Affine, inherited: &'a str, depth: usize) -> Result<()> {
        self.count(1, entity)?;
        let name = if entity.common.layer == "0" { inherited } else { &entity.common.layer };
        let new_layer = || (name.into(), self.hidden_layers.get(&name.to_uppercase()).copied());
        let (layer, hidden) = self.layers.entry(name).or_insert_with(new_layer).clone();
        let hidden = hidden.is_some_and(|frozen| frozen || !matches!(entity.specific, EntityType::Insert(_)));
        let found = match &entity.specific {
            _ if hidden || !entity.common.is_visible => Err(Unusable::LeftOut(format!("hidden (layer {name:?})"))),
            EntityType::ModelPoint(_) => Err(Unusable::LeftOut(entity.common.line_type_name.clone())),
            EntityType::Insert(insert) => match plane(&insert.extrusion_direction) {
                Ok(plane) => return self.insert(entity, insert, map * plane, name, depth),
                Err(why) => Err(why),
            },
            other => entities::edges(other, map),
        };
        match found {
            Ok(edges) => {
                let is_near = |point: Point| point.x.abs() <= FURTHEST && point.y.abs() <= FURTHEST;
                if !edges.iter().all(|edge| is_near(edge.start) && is_near(edge.end) && edge.radius.is_finite()) {
                    let message =
                        format!("line {}: the entity lies more than {FURTHEST:e} mm from the origin", line_of(entity));
                    return Err(Error::new(message, "delete it, or check the drawing's unit and pass --units"));
                }
                self.count(edges.len(), entity)?;
                self.curves.push(Curve { edges, layer });
            }
            Err(Unusable::LeftOut(what)) => self.leave_out(what, entity, map),
            Err(Unusable::Damaged(what)) => return Err(damaged(line_of(entity), what)),
        }
        Ok(())
    }

    fn insert(&mut self, entity: &Entity, insert: &Insert, map: Affine, layer: &'a str, depth: usize) -> Result<()> {
        let at_fault = |what: &str, help: &str| {
            Error::new(format!("line {}: block {:?} {what}", line_of(entity), insert.name), help)
        };
        let Some(&block) = self.blocks.get(&insert.name.to_uppercase()) else {
            return Err(at_fault("is used but not defined", "export the drawing again with its blocks exploded"));
        };
        if block.is_xref() && block.entities.is_empty() {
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
        let placed =
            map * Affine::translate(flat(&insert.location).to_vec2()) * Affine::rotate(insert.rotation.to_radians());
        let own = Affine::scale_non_uniform(insert.x_scale_factor, insert.y_scale_factor)
            * Affine::translate(-flat(&block.base_point).to_vec2());
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.count(1, entity)?;
                let cell = Vec2::new(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing);
                for member in &block.entities {
                    self.entity(member, placed * Affine::translate(cell) * own, layer, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    fn leave_out(&mut self, what: String, entity: &Entity, map: Affine) {
        self.left_out.entry(what).or_default().push(map * entities::position(&entity.specific));
    }

    fn count(&mut self, more: usize, entity: &Entity) -> Result<()> {
        self.work += more;
        if self.work <= MOST_ENTITIES {
            return Ok(());
        }
        let message =
            format!("line {}: the drawing expands to more than {MOST_ENTITIES} entities and edges", line_of(entity));
        Err(Error::new(message, "save the parts in separate files, and give quantities in place of arrays"))
    }
}
