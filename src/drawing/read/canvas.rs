//! Takes the filled and stroked paths of a picture, be it SVG or PDF, and adds what shows of them to the sketch.

use std::rc::Rc;

use kurbo::PathEl;

use super::bezier;
use super::clip::{Clip, Showing, Stencil};
use super::figure::{Figure, Rgb, is_pale, is_tinted};
use super::names::Blind;
use super::sketch::{Sketch, check_distance};
use super::wide_strokes::{self, Taken};
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::rules::true_colour;
use crate::drawing::style::{Cause, Paint, Style};
use crate::error::Result;
use crate::geometry::{Contour, Edge, FillRule, Point, Rect, union_of};
use crate::model::Role;

/// A background covers at least this share of the page's width and height.
const WHOLE_PAGE: f64 = 0.999;
/// A rectangle has at most a move, four lines and a close.
const SEGMENTS_OF_A_BOX: usize = 6;

pub struct Canvas<'a, 'b> {
    pub sketch: &'a mut Sketch<'b>,
    /// Those in force. A figure shows where all of them let it.
    pub clips: Vec<Clip>,
    /// Where a mask that is no plain shape has been passed over.
    pub unmasked: Vec<Point>,
    page: Rect,
    /// Where a clip has taken a part of a figure away.
    trimmed: Vec<Point>,
    /// Whether the user has said that strokes are paint, or that they are not.
    wide_strokes: Option<bool>,
    /// Whether anything has been filled that is not white.
    has_paint: bool,
    /// A point of each stroke that was taken for paint, of each that may be, and of each faint fill.
    widened: Vec<Point>,
    doubted: Vec<Point>,
    faint: Vec<Point>,
}

/// A figure's subpaths, and the rule that fills them unless they are only lines.
struct Subpaths {
    edges: Vec<Vec<Edge>>,
    rule: Option<FillRule>,
}

impl<'a, 'b> Canvas<'a, 'b> {
    pub fn new(sketch: &'a mut Sketch<'b>, page: Rect, options: &DrawingOptions) -> Self {
        Self {
            sketch,
            clips: Vec::new(),
            unmasked: Vec::new(),
            page,
            trimmed: Vec::new(),
            wide_strokes: options.wide_strokes.or(options.weld.filter(|welds| !welds)),
            has_paint: false,
            widened: Vec::new(),
            doubted: Vec::new(),
            faint: Vec::new(),
        }
    }

    /// Adds a clip to those in force.
    pub fn clip_to(&mut self, stencils: &[Stencil]) -> Result<()> {
        let contours = stencils.iter().flat_map(|own| &own.contours);
        self.sketch
            .count(contours.map(|own| own.edges().len()).sum())?;
        self.clips.push(Clip::new(stencils));
        Ok(())
    }

    /// `layers` name the layers or groups around the figure, the outermost first.
    pub fn draw(&mut self, figure: &Figure, layers: &[&str]) -> Result<()> {
        let start = figure.path.elements().first().and_then(PathEl::end_point);
        match (
            wide_strokes::taken_for(figure, self.wide_strokes, self.has_paint),
            figure.stroke,
        ) {
            (Taken::Paint, Some(stroke)) => {
                bezier::check_extent(&figure.path)?;
                check_distance([Point::new(stroke.width, 0.0)].into_iter())?;
                self.widened.extend(start);
                let coats = wide_strokes::as_paint(figure, stroke);
                return coats
                    .iter()
                    .try_for_each(|coat| self.draw_plain(coat, layers));
            }
            (Taken::Doubted, _) if figure.line().is_some() => self.doubted.extend(start),
            _ => {}
        }
        let is_faint = figure.fill.is_some_and(|fill| fill.is_faint) && figure.stroke.is_none();
        self.faint.extend(start.filter(|_| is_faint));
        self.draw_plain(figure, layers)
    }

    /// Its stroke is a line.
    fn draw_plain(&mut self, figure: &Figure, layers: &[&str]) -> Result<()> {
        let bounds = figure.path.control_box();
        let stroked = figure.line().map(|stroke| stroke.colour);
        let Some(colour) = stroked.or(figure.fill.map(|fill| fill.colour)) else {
            self.sketch.leave_out("invisible".into(), bounds.center());
            return Ok(());
        };
        if self.is_background(figure, colour, bounds) {
            self.sketch.leave_out("background".into(), bounds.center());
            return Ok(());
        }
        self.has_paint |= figure.fill.is_some_and(|fill| !is_pale(fill.colour));
        let texts = &mut self.sketch.clues.texts;
        let start = figure.text.as_ref().map(|run| run.at);
        texts.extend(start.filter(|at| texts.last() != Some(at)));
        let whole = Subpaths {
            edges: bezier::curves(&figure.path, figure.line().is_none())?,
            rule: figure.fill.map(|fill| fill.rule),
        };
        let shown = self.clipped(whole)?;
        let style = self.style(figure, colour, shown.rule, layers);
        let mut subpaths = shown.edges.into_iter();
        subpaths.try_for_each(|edges| self.sketch.add(edges, style.clone()))
    }

    /// Tells what the clips have done, and what is in doubt.
    pub fn finish(self, notes: &mut Notes) {
        notes.tell_of(&self.widened, "stroke", |strokes, at| {
            Diagnostic::guess(text!("took {} for paint of that width, {}; to cut along their middles, {pass} {wide-strokes=no}", strokes, at))
        });
        notes.tell_of(&self.doubted, "wide stroke", |strokes, at| {
            Diagnostic::guess(text!("took {} for lines with no width, {}; to cut them as wide as they show, {pass} {wide-strokes=yes}", strokes, at))
        });
        notes.tell_of(&self.faint, "faint shape", |shapes, at| {
            Diagnostic::guess(text!("took {} for full paint, {}; if one is a shadow, {pass} {line=} {cli:X,Y=ignore}{app:to leave out} with that point", shapes, at))
        });
        notes.tell_of(&self.unmasked, "shape", |shapes, at| {
            Diagnostic::caution(text!("read the whole of {} under a mask that is no plain shape, {}; to cut only what shows, trace it", shapes, at))
        });
        notes.tell_of(&self.trimmed, "clipped shape", |shapes, at| {
            Diagnostic::repaired(text!("kept only what shows of {}, {}", shapes, at))
        });
    }

    fn is_background(&self, figure: &Figure, colour: Rgb, bounds: Rect) -> bool {
        figure.line().is_none()
            && is_pale(colour)
            && figure.path.elements().len() <= SEGMENTS_OF_A_BOX
            && bounds.width() >= WHOLE_PAGE * self.page.width()
            && bounds.height() >= WHOLE_PAGE * self.page.height()
    }

    fn clipped(&mut self, mut figure: Subpaths) -> Result<Subpaths> {
        if self.clips.is_empty() || figure.edges.iter().all(Vec::is_empty) {
            return Ok(figure);
        }
        let bounds = union_of(figure.edges.iter().flatten().map(Edge::bounds));
        let mut is_trimmed = false;
        for clip in &self.clips {
            let showing = clip.showing(bounds);
            let rest = match showing {
                Showing::All => None,
                Showing::Nothing => Some(Vec::new()),
                Showing::PerhapsSome => figure.within(clip),
            };
            let is_costly = showing == Showing::PerhapsSome;
            self.sketch
                .count(if is_costly { clip.edge_count() } else { 0 })?;
            if let Some(rest) = rest {
                figure.edges = rest;
                is_trimmed = true;
            }
        }
        if figure.edges.is_empty() {
            self.sketch.leave_out("clipped".into(), bounds.center());
        } else if is_trimmed {
            self.trimmed.push(bounds.center());
        }
        Ok(figure)
    }

    /// Each area has a style of its own, by which its subpaths are known to belong together.
    fn style(
        &mut self,
        figure: &Figure,
        colour: Rgb,
        rule: Option<FillRule>,
        layers: &[&str],
    ) -> Rc<Style> {
        let is_dashed = figure.line().is_some_and(|stroke| stroke.is_dashed);
        let line_type = if is_dashed { "dashed" } else { "" };
        let own_name = Some(figure.name.as_str())
            .filter(|name| Blind::named(name).is_some_and(|blind| !blind.is_only_a_depth()));
        let colour_name = true_colour(colour);
        let mut style_of = |layer: &str| self.sketch.styles.get([layer, &colour_name, line_type]);
        let unnamed = layers.is_empty().then_some("0");
        let names = unnamed
            .into_iter()
            .chain(layers.iter().copied())
            .chain(own_name);
        let style = foremost(names.map(&mut style_of).collect());
        let paint = match rule.filter(|_| figure.line().is_none()) {
            Some(rule) if is_pale(colour) => Paint::White(rule),
            Some(rule) => Paint::Area(rule),
            None => Paint::Line,
        };
        let solid = rule.filter(|_| {
            figure
                .fill
                .is_some_and(|fill| fill.colour == colour && !is_pale(colour))
        });
        if paint == Paint::Line && solid.is_none() && figure.text.is_none() {
            return style;
        }
        Rc::new(Style {
            paint,
            solid,
            is_tinted: is_tinted(colour),
            text: figure.text.clone(),
            ..Style::clone(&style)
        })
    }
}

impl Subpaths {
    /// `None` if the clip leaves all of it.
    fn within(&self, clip: &Clip) -> Option<Vec<Vec<Edge>>> {
        let is_closed =
            |edges: &Vec<Edge>| edges.len() > 1 && edges[0].start == edges[edges.len() - 1].end;
        let contours: Vec<_> = self
            .edges
            .iter()
            .map(|own| Contour::from_edges(own))
            .collect();
        let is_area =
            self.edges.iter().all(is_closed) && contours.iter().any(|own| own.area() > 0.0);
        let Some(rule) = self.rule.filter(|_| is_area) else {
            return clip.lines(&self.edges);
        };
        let rest = clip.area(&contours, rule)?;
        Some(rest.iter().map(|own| own.edges().to_vec()).collect())
    }
}

/// Of the styles of the groups around a line, the innermost that a rule names counts, or else the innermost
/// with a usual name. But a rule to cut one group does not cut through a pocket in another. There is at least one.
fn foremost(mut styles: Vec<Rc<Style>>) -> Rc<Style> {
    let strongest = (0..styles.len())
        .max_by_key(|&i| styles[i].cause)
        .unwrap_or(0);
    let is_cut = styles[strongest].role == Role::Cut;
    let pocket = styles
        .iter()
        .rposition(|own| is_cut && own.cause == Cause::Blind);
    styles.swap_remove(pocket.unwrap_or(strongest))
}
