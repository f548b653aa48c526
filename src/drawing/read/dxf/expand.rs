//! Walks a drawing's entities, through its blocks, and gathers their curves.

use std::collections::BTreeSet;
use std::rc::Rc;

use dxf::entities::{Entity, EntityType, Insert};
use dxf::{Block, Drawing};
use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::damage::damaged;
use super::elevation::{Elevation, Lift};
use super::entities::{self, Unusable, flat, plane};
use super::header::{LayerRecord, packed_colour};
use super::lettering::DrawnText;
use super::normalise::Normalised;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::notes::Notes;
use crate::drawing::read::heights::Level;
use crate::drawing::read::sketch::{Sketch, check_distance};
use crate::drawing::rules::{USUAL_COLOUR, indexed_colour};
use crate::drawing::style::{Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::Vec2;
use crate::model::Role;

const DEEPEST_BLOCK: usize = 64;

struct EntityWalk<'a, 'b> {
    blocks: FxHashMap<String, &'a Block>,
    file: &'a Normalised,
    sketch: &'a mut Sketch<'b>,
    /// The characters of marked text that the font lacks.
    lacking: BTreeSet<char>,
}

/// How an entity is drawn. That of an INSERT is passed on to those in its block that ask for it.
struct Appearance<'a> {
    layer: &'a str,
    colour: String,
    line_type: &'a str,
    /// What the blocks around it do to its height.
    lift: Lift,
}

/// Adds the curves of model space, scaled to millimetres, or else those of the first layout that has any.
pub fn expand(
    drawing: &Drawing,
    file: &Normalised,
    scale: f64,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<()> {
    let blocks = drawing
        .blocks()
        .map(|block| (block.name.to_uppercase(), block))
        .collect();
    let mut walk = EntityWalk {
        blocks,
        file,
        sketch,
        lacking: BTreeSet::new(),
    };
    let map = Affine::scale(scale);
    let plain = Appearance {
        layer: "0",
        colour: indexed_colour(USUAL_COLOUR),
        line_type: "",
        lift: Lift::scaling(scale),
    };
    let model: Vec<_> = drawing
        .entities()
        .filter(|entity| !entity.common.is_in_paper_space)
        .collect();
    // The layouts other than the current one are kept as blocks.
    let others = drawing
        .blocks()
        .filter(|block| block.name.to_uppercase().starts_with("*PAPER_SPACE"));
    let current = drawing
        .entities()
        .filter(|entity| entity.common.is_in_paper_space)
        .collect();
    let mut is_paper = false;
    for (i, space) in [model, current]
        .into_iter()
        .chain(others.map(|block| block.entities.iter().collect()))
        .enumerate()
    {
        if walk.sketch.is_blank() {
            is_paper = i > 0;
            space
                .into_iter()
                .try_for_each(|entity| walk.entity(entity, map, &plain, 0))?;
        } else {
            space
                .into_iter()
                .for_each(|entity| walk.leave_out("paper-space".into(), entity, map));
        }
    }
    if !walk.lacking.is_empty() {
        let lacking: String = walk.lacking.iter().take(20).collect();
        notes.tell(Diagnostic::caution(text!(
            "the font lacks {}, and marks a box for each; convert that text to lines",
            format!("{lacking:?}")
        )));
    }
    if is_paper && !walk.sketch.is_blank() {
        notes.tell(Diagnostic::guess(text!("model space is empty, so paper space is read; check the size, as a layout may be to scale")));
    }
    Ok(())
}

fn line_of(entity: &Entity) -> usize {
    entity.common.line_type_scale as usize
}

impl<'a> EntityWalk<'a, '_> {
    fn entity(
        &mut self,
        entity: &'a Entity,
        map: Affine,
        inserted: &Appearance<'a>,
        depth: usize,
    ) -> Result<()> {
        let at_line = |error: Error| error.within(Place::of_line(line_of(entity)));
        self.sketch.count(1).map_err(at_line)?;
        let (look, layer) = self.look(entity, inserted);
        let style = self
            .sketch
            .styles
            .get([look.layer, &look.colour, look.line_type]);
        let is_insert = matches!(entity.specific, EntityType::Insert(_));
        let is_hidden = layer.is_some_and(|layer| layer.is_frozen || (layer.is_off && !is_insert))
            && !style.is_asked_for;
        let found = match &entity.specific {
            _ if is_hidden || !entity.common.is_visible => Err(Unusable::LeftOut(format!(
                "hidden (layer {:?})",
                look.layer
            ))),
            EntityType::ModelPoint(_) => match self.file.texts.get(&line_of(entity)) {
                Some(text) if style.marks_text => {
                    return self.letter(text, map, &style).map_err(at_line);
                }
                _ => Err(Unusable::LeftOut(entity.common.line_type_name.clone())),
            },
            EntityType::Insert(insert) => match plane(&insert.extrusion_direction) {
                Ok(plane) => return self.insert(entity, insert, map * plane, &look, depth),
                Err(why) => Err(why),
            },
            other => {
                check_distance(
                    entities::extremes(other)
                        .into_iter()
                        .map(|point| map * point),
                )
                .map_err(at_line)?;
                entities::edges(other, map)
            }
        };
        match found {
            Ok(edges) => {
                let at = edges
                    .first()
                    .filter(|_| style.role == Role::Cut)
                    .map(|edge| edge.start);
                let heights = look.lift.heights(self.elevation(entity));
                self.sketch
                    .levels
                    .extend(at.zip(heights).map(|(at, heights)| Level { at, heights }));
                self.sketch.add(edges, style).map_err(at_line)?;
            }
            Err(Unusable::LeftOut(what)) => self.leave_out(what, entity, map),
            Err(Unusable::Damaged(what)) => return Err(damaged(line_of(entity), what)),
        }
        Ok(())
    }

    fn letter(&mut self, text: &DrawnText, map: Affine, style: &Style) -> Result<()> {
        /// About so many edges to a character are counted before any is made.
        const EDGES: usize = 4;
        self.sketch.count(EDGES * text.words.len())?;
        let (strokes, lacking) = text.strokes(map);
        self.lacking.extend(lacking);
        // Text is never an outline, whatever else the drawing lacks.
        let style = Rc::new(Style {
            role: Role::Mark,
            operation: style.operation.clone().filter(|_| style.role == Role::Mark),
            cause: Cause::Chosen,
            named_by: format!("text on layer {:?}", style.layer),
            ..style.clone()
        });
        strokes
            .into_iter()
            .try_for_each(|edges| self.sketch.add(edges, style.clone()))
    }

    /// Inside a block, layer 0 stands for the layer of the INSERT.
    fn look(
        &self,
        entity: &'a Entity,
        inserted: &Appearance<'a>,
    ) -> (Appearance<'a>, Option<&'a LayerRecord>) {
        let common = &entity.common;
        let name = if common.layer == "0" {
            inserted.layer
        } else {
            &common.layer
        };
        let layer = self.file.header.layers.get(&name.to_uppercase());
        let colour = match common.color.index() {
            _ if common.color_24_bit != 0 => packed_colour(common.color_24_bit),
            Some(index) => indexed_colour(index),
            None if common.color.is_by_block() => inserted.colour.clone(),
            None => layer.map_or_else(
                || indexed_colour(USUAL_COLOUR),
                |layer| layer.colour.clone(),
            ),
        };
        let line_type = match &*common.line_type_name {
            own if own.eq_ignore_ascii_case("ByBlock") => inserted.line_type,
            own if own.is_empty() || own.eq_ignore_ascii_case("ByLayer") => {
                layer.map_or("", |layer| &layer.line_type)
            }
            own => own,
        };
        (
            Appearance {
                layer: name,
                colour,
                line_type,
                lift: inserted.lift,
            },
            layer,
        )
    }

    fn insert(
        &mut self,
        entity: &Entity,
        insert: &Insert,
        map: Affine,
        look: &Appearance<'a>,
        depth: usize,
    ) -> Result<()> {
        let at_fault = |what: &str, help: &str| {
            Error::drawing(format!("block {:?} {what}", insert.name), help)
                .within(Place::of_line(line_of(entity)))
        };
        let name = insert.name.to_uppercase();
        if let Some(damage) = self.file.damaged_blocks.get(&name) {
            return Err(damage.clone());
        }
        let Some(&block) = self.blocks.get(&name) else {
            return Err(at_fault(
                "is used but not defined",
                "export the drawing again with its blocks exploded",
            ));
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
        let placed = map
            * Affine::translate(flat(&insert.location).to_vec2())
            * Affine::rotate(insert.rotation.to_radians());
        let own = Affine::scale_non_uniform(insert.x_scale_factor, insert.y_scale_factor)
            * Affine::translate(-flat(&block.base_point).to_vec2());
        let is_flipped = insert.extrusion_direction.z < 0.0;
        let stretch = if is_flipped {
            -insert.z_scale_factor
        } else {
            insert.z_scale_factor
        };
        let lift = look
            .lift
            .into_block(self.elevation(entity), stretch, block.base_point.z);
        let look = &Appearance {
            lift,
            colour: look.colour.clone(),
            ..*look
        };
        let rows = insert.row_count.max(1);
        let columns = insert.column_count.max(1);
        self.sketch
            .count(rows as usize * columns as usize)
            .map_err(|error| error.within(Place::of_line(line_of(entity))))?;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = Vec2::new(
                f64::from(column) * insert.column_spacing,
                f64::from(row) * insert.row_spacing,
            );
            for member in &block.entities {
                self.entity(
                    member,
                    placed * Affine::translate(cell) * own,
                    look,
                    depth + 1,
                )?;
            }
        }
        Ok(())
    }

    fn elevation(&self, entity: &Entity) -> Elevation {
        self.file
            .elevations
            .get(&line_of(entity))
            .copied()
            .unwrap_or_default()
    }

    fn leave_out(&mut self, what: String, entity: &Entity, map: Affine) {
        self.sketch
            .leave_out(what, map * entities::position(&entity.specific));
    }
}
