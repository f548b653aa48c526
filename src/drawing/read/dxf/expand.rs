//! Walks a drawing's entities, through its blocks, and gathers their curves.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use dxf::Drawing;
use dxf::entities::{Entity, EntityType, Insert};
use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::appearance::Appearance;
use super::blocks::{self, Blocks, Purpose};
use super::damage::damaged;
use super::elevation::Elevation;
use super::entities::{self, Unusable, plane};
use super::hatches::{self, PlacedArea};
use super::lettering::DrawnText;
use super::normalise::Normalised;
use super::plain::line_of;
use super::views;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::notes::{Notes, line_remedy};
use crate::drawing::read::heights::Level;
use crate::drawing::read::sketch::{Sketch, check_distance};
use crate::drawing::style::{Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::Edge;
use crate::model::Role;

/// What the lines of such blocks are said to be of, when they are left out.
const ANNOTATION: &str = "blocks named for dimensions, notes or a title";

struct EntityWalk<'a, 'b> {
    blocks: Blocks<'a>,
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

/// Adds the curves of model space, scaled to millimetres, or else those of the first layout that has any.
pub fn expand(
    drawing: &Drawing,
    file: &Normalised,
    scale: f64,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<()> {
    let mut walk = EntityWalk {
        blocks: Blocks::new(drawing, file),
        file,
        sketch,
        lacking: BTreeSet::new(),
        ignored: FxHashMap::default(),
        areas: Vec::new(),
        views: Vec::new(),
    };
    let map = Affine::scale(scale);
    let plain = Appearance::plain(scale);
    let mut is_paper = false;
    for (i, space) in spaces(drawing).into_iter().enumerate() {
        if walk.sketch.is_blank() {
            is_paper = i > 0;
            for entity in space {
                walk.entity(entity, map, &plain, 0)?;
            }
            views::choose(&std::mem::take(&mut walk.views), walk.sketch, notes)?;
            hatches::settle(std::mem::take(&mut walk.areas), walk.sketch)?;
        } else {
            for entity in space {
                walk.leave_out("paper-space".into(), entity, map);
            }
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

/// The entities of model space, and then those of each layout.
fn spaces(drawing: &Drawing) -> Vec<Vec<&Entity>> {
    let (current, model) = drawing
        .entities()
        .partition(|entity| entity.common.is_in_paper_space);
    let mut spaces = vec![model, current];
    // The layouts other than the current one are kept as blocks.
    for block in drawing.blocks() {
        if block.name.to_uppercase().starts_with("*PAPER_SPACE") {
            spaces.push(block.entities.iter().collect());
        }
    }
    spaces
}

/// Gives an error the line of the file where `entity` stands.
fn at_line(entity: &Entity) -> impl Fn(Error) -> Error {
    |error| error.within(Place::of_line(line_of(entity)))
}

impl<'a> EntityWalk<'a, '_> {
    /// `inserted` is what the blocks around it pass on, and `depth` how many of those there are.
    fn entity(
        &mut self,
        entity: &'a Entity,
        map: Affine,
        inserted: &Appearance<'a>,
        depth: usize,
    ) -> Result<()> {
        self.sketch.count(1).map_err(at_line(entity))?;
        let look = inserted.of(entity, &self.file.header);
        let style = self
            .sketch
            .styles
            .get([look.layer, &look.colour, look.line_type]);
        let is_insert = matches!(entity.specific, EntityType::Insert(_));
        if (look.is_hidden(is_insert) && !style.is_asked_for) || !entity.common.is_visible {
            self.leave_out(format!("hidden (layer {:?})", look.layer), entity, map);
            return Ok(());
        }
        let found = match &entity.specific {
            EntityType::ModelPoint(_) => {
                return self
                    .other_than_curve(entity, map, style)
                    .map_err(at_line(entity));
            }
            EntityType::Insert(insert) => match plane(&insert.extrusion_direction) {
                Ok(plane) => return self.insert(entity, insert, map * plane, look, depth),
                Err(why) => Err(why),
            },
            other => {
                let extremes = entities::extremes(other).into_iter();
                check_distance(extremes.map(|point| map * point)).map_err(at_line(entity))?;
                entities::edges(other, map)
            }
        };
        match found {
            Ok(edges) => self
                .curve(entity, edges, style, &look)
                .map_err(at_line(entity))?,
            Err(Unusable::LeftOut(what)) => self.leave_out(what, entity, map),
            Err(Unusable::Damaged(what)) => return Err(damaged(line_of(entity), what)),
        }
        Ok(())
    }

    /// Adds the `edges` of an entity, and the heights of one that is to be cut.
    fn curve(
        &mut self,
        entity: &Entity,
        edges: Vec<Edge>,
        style: Rc<Style>,
        look: &Appearance,
    ) -> Result<()> {
        let style = self.heed_purpose(style, look.purpose, &edges);
        if style.role == Role::Cut
            && let Some(first) = edges.first()
            && let Some(heights) = look.lift.heights(self.elevation(entity))
        {
            self.sketch.levels.push(Level {
                at: first.start,
                heights,
            });
        }
        self.sketch.add(edges, style)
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

    fn insert(
        &mut self,
        entity: &Entity,
        insert: &Insert,
        map: Affine,
        look: Appearance<'a>,
        depth: usize,
    ) -> Result<()> {
        let known = self.blocks.of(insert, line_of(entity), depth)?;
        let look = look.passed_on(insert, self.elevation(entity), known);
        let first_curve = self.sketch.curves.len();
        self.sketch
            .count(blocks::copies(insert))
            .map_err(at_line(entity))?;
        for map in blocks::placements(insert, known.block, map) {
            for member in &known.block.entities {
                self.entity(member, map, &look, depth + 1)?;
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
