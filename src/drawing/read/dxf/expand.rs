//! Walks a drawing's entities, through its blocks, and gathers their curves.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use dxf::entities::{Entity, EntityType, Insert};
use dxf::{Block, Drawing};
use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::damage::damaged;
use super::elevation::{Elevation, Lift};
use super::entities::{self, Unusable, flat, plane};
use super::hatches::{self, PlacedArea};
use super::header::{LayerRecord, packed_colour};
use super::lettering::DrawnText;
use super::normalise::Normalised;
use super::plain::line_of;
use super::views;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::notes::{Notes, line_remedy};
use crate::drawing::read::heights::Level;
use crate::drawing::read::names::blocks::{is_annotation, says_title};
use crate::drawing::read::sketch::{Sketch, check_distance};
use crate::drawing::rules::{USUAL_COLOUR, indexed_colour};
use crate::drawing::style::{Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::{Edge, Vec2};
use crate::model::Role;

const DEEPEST_BLOCK: usize = 64;
const ANNOTATION: &str = "blocks named for dimensions, notes or a title";

struct EntityWalk<'a, 'b> {
    blocks: FxHashMap<String, KnownBlock<'a>>,
    file: &'a Normalised,
    sketch: &'a mut Sketch<'b>,
    /// The characters of marked text that the font lacks.
    lacking: BTreeSet<char>,
    /// What each style becomes in a block of annotation. Lines that share one can be picked together.
    ignored: FxHashMap<*const Style, Rc<Style>>,
    areas: Vec<PlacedArea>,
    /// The places among the sketch's curves of each view of a solid.
    views: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
struct KnownBlock<'a> {
    block: &'a Block,
    purpose: Purpose,
}

/// What the name of a block says of it. Within other blocks, the greatest holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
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

/// How an entity is drawn. That of an INSERT is passed on to those in its block that ask for it.
struct Appearance<'a> {
    layer: &'a str,
    colour: String,
    line_type: &'a str,
    /// What the blocks around it do to its height.
    lift: Lift,
    /// Of the blocks around it.
    purpose: Purpose,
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
        .map(|block| (block.name.to_uppercase(), KnownBlock::new(block, file)))
        .collect();
    let mut walk = EntityWalk {
        blocks,
        file,
        sketch,
        lacking: BTreeSet::new(),
        ignored: FxHashMap::default(),
        areas: Vec::new(),
        views: Vec::new(),
    };
    let map = Affine::scale(scale);
    let plain = Appearance {
        layer: "0",
        colour: indexed_colour(USUAL_COLOUR),
        line_type: "",
        lift: Lift::scaling(scale),
        purpose: Purpose::Unknown,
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
            views::choose(&std::mem::take(&mut walk.views), walk.sketch, notes)?;
            hatches::settle(std::mem::take(&mut walk.areas), walk.sketch)?;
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
            EntityType::ModelPoint(_) => {
                return self.other_than_curve(entity, map, style).map_err(at_line);
            }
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
                let style = self.heed_purpose(style, look.purpose, &edges);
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

    /// For an entity that is known only by its name, and perhaps its words or its boundary.
    fn other_than_curve(&mut self, entity: &Entity, map: Affine, style: Rc<Style>) -> Result<()> {
        let kind = &entity.common.line_type_name;
        let text = self.file.texts.get(&line_of(entity));
        if let Some(text) = text.filter(|_| style.marks_text) {
            return self.letter(text, map, &style);
        }
        let area = self.file.areas.get(&line_of(entity));
        match area.and_then(|area| PlacedArea::new(kind, area, map, style)) {
            Some(area) => {
                self.sketch.count(area.edges().count())?;
                self.areas.push(area);
            }
            None => self.leave_out(kind.clone(), entity, map),
        }
        Ok(())
    }

    /// The style of `edges`, which are not cut unasked in a block of annotation.
    fn heed_purpose(&mut self, style: Rc<Style>, purpose: Purpose, edges: &[Edge]) -> Rc<Style> {
        let is_overruled =
            purpose != Purpose::Unknown && style.role == Role::Cut && style.cause != Cause::Chosen;
        if purpose == Purpose::TitleBlock && (is_overruled || style.role == Role::Ignore) {
            self.sketch.clues.title_lines.extend(edges);
        }
        let Some(first) = edges.first().filter(|_| is_overruled) else {
            return style;
        };
        let remedy = line_remedy(first.midpoint(), "cut");
        let advice = text!("to cut one, {pass} {}", remedy);
        self.sketch.advise(ANNOTATION, advice);
        self.sketch.clues.is_annotated = true;
        self.ignored
            .entry(Rc::as_ptr(&style))
            .or_insert_with(|| Rc::new(style.as_ignored(ANNOTATION.into())))
            .clone()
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
                purpose: inserted.purpose,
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
        let Some(&KnownBlock { block, purpose }) = self.blocks.get(&name) else {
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
            purpose: purpose.max(look.purpose),
            ..*look
        };
        let first_curve = self.sketch.curves.len();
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
        if depth == 0 && self.file.views.contains(&line_of(entity)) {
            self.views.push(first_curve..self.sketch.curves.len());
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
