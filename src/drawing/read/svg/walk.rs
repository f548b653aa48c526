//! Goes through an SVG's groups, and draws their paths and texts under their clips and masks.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Cap, Join};
use rustc_hash::FxHashMap;
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{Group, LineCap, LineJoin, Node, Paint};

use super::soundness::SHAPES;
use super::text::Typesetter;
use crate::drawing::read::bezier;
use crate::drawing::read::canvas::Canvas;
use crate::drawing::read::clip::Stencil;
use crate::drawing::read::figure::{FAINT, Figure, Fill, Rgb, Stroke, enlargement, has_gaps};
use crate::drawing::style::TextRun;
use crate::error::Result;
use crate::geometry::{FillRule, Point};

pub struct GroupWalk<'a, 'b> {
    /// From the picture's pixels to millimetres, with y upwards.
    pub map: Affine,
    /// The names that Inkscape shows for the ids of layers and shapes.
    pub labels: FxHashMap<&'a str, &'a str>,
    pub canvas: Canvas<'a, 'b>,
    pub typesetter: &'a Typesetter,
    /// Of the groups that are open, together.
    pub opacity: f32,
    /// The text whose outlines are being drawn.
    pub text: Option<Arc<TextRun>>,
}

/// What decides whether a shape of a clip or mask lets show.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Shape,
    Brightness,
}

impl GroupWalk<'_, '_> {
    /// `layers` name the groups around this one, the outermost first.
    pub fn group(&mut self, group: &Group, layers: &[&str], outer: Affine) -> Result<()> {
        let map = outer * affine(group.transform());
        if group.opacity().get() == 0.0 {
            if let Some(at) = self.centre(group) {
                self.canvas.sketch.leave_out("invisible".into(), at);
            }
            return Ok(());
        }
        let label = self.labels.get(group.id()).copied();
        let name = label.or(Some(group.id()).filter(|id| is_a_name(id)));
        let layers = &[layers, name.as_slice()].concat();
        let outer_clips = self.canvas.clips.len();
        let outer_opacity = self.opacity;
        self.opacity *= group.opacity().get();
        self.clip(group, map)?;
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, layers, map)?,
                Node::Path(path) => self.path(path, layers, map)?,
                Node::Text(text) => self.text(text, layers, map)?,
                Node::Image(_) => {}
            }
        }
        self.canvas.clips.truncate(outer_clips);
        self.opacity = outer_opacity;
        Ok(())
    }

    fn clip(&mut self, group: &Group, map: Affine) -> Result<()> {
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let map = map * affine(clip.transform());
            self.open(group, clip.root(), map, Opening::Shape)?;
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            let opening = match mask.kind() {
                usvg::MaskType::Luminance => Opening::Brightness,
                usvg::MaskType::Alpha => Opening::Shape,
            };
            self.open(group, mask.root(), map, opening)?;
        }
        Ok(())
    }

    /// Lets `group` show only through the shapes of `root`.
    fn open(&mut self, group: &Group, root: &Group, map: Affine, opening: Opening) -> Result<()> {
        let mut stencils = Vec::new();
        if gather_stencils(root, map, opening, &mut stencils)? && !stencils.is_empty() {
            self.canvas.clip_to(&stencils)?;
        } else {
            let at = self.centre(group);
            self.canvas.unmasked.extend(at);
        }
        Ok(())
    }

    fn path(&mut self, path: &usvg::Path, layers: &[&str], map: Affine) -> Result<()> {
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let name = self.labels.get(path.id()).copied().unwrap_or(path.id());
        let figure = Figure {
            path: map * outline(path.data()),
            fill: fill.filter(|_| path.is_visible()).map(|fill| Fill {
                colour: colour(fill.paint()),
                rule: rule(fill),
                is_faint: self.opacity * fill.opacity().get() < FAINT,
            }),
            stroke: stroke.filter(|_| path.is_visible()).map(|stroke| Stroke {
                colour: colour(stroke.paint()),
                is_dashed: stroke.dasharray().is_some_and(has_gaps),
                width: f64::from(stroke.width().get()) * enlargement(map),
                join: match stroke.linejoin() {
                    LineJoin::Round => Join::Round,
                    LineJoin::Bevel => Join::Bevel,
                    LineJoin::Miter | LineJoin::MiterClip => Join::Miter,
                },
                cap: match stroke.linecap() {
                    LineCap::Butt => Cap::Butt,
                    LineCap::Round => Cap::Round,
                    LineCap::Square => Cap::Square,
                },
            }),
            name: name.into(),
            text: self.text.clone(),
        };
        self.canvas.draw(&figure, layers)
    }

    fn text(&mut self, text: &usvg::Text, layers: &[&str], map: Affine) -> Result<()> {
        let sizes = text.layouted().iter().map(|span| span.font_size.get());
        let bounds = text.bounding_box();
        let run = TextRun {
            at: map
                * Point::new(
                    bounds.x().into(),
                    (bounds.y() + bounds.height() / 2.0).into(),
                ),
            size: f64::from(sizes.fold(0.0, f32::max)) * enlargement(map),
            typeface: self.typesetter.typeface(text),
        };
        self.text = Some(Arc::new(run));
        for node in text.flattened().children() {
            if let Node::Path(path) = node {
                self.path(path, layers, map)?;
            }
        }
        self.text = None;
        Ok(())
    }

    fn centre(&self, group: &Group) -> Option<Point> {
        let bounds = group.abs_bounding_box()?;
        let x = bounds.x() + bounds.width() / 2.0;
        let y = bounds.y() + bounds.height() / 2.0;
        Some(self.map * Point::new(x.into(), y.into()))
    }
}

/// Programs name a group after its tag and a number, where the user has not named it.
fn is_a_name(id: &str) -> bool {
    let tag = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let is_tag = SHAPES.contains(&tag) || ["g", "text", "flowRoot"].contains(&tag);
    !id.is_empty() && (tag == id || !is_tag)
}

/// Returns whether they are all plain shapes, with no gradient, stroke or clip of their own.
fn gather_stencils(
    group: &Group,
    outer: Affine,
    opening: Opening,
    stencils: &mut Vec<Stencil>,
) -> Result<bool> {
    /// Of red, green and blue together. A darker shape of a mask hides.
    const HALF_BRIGHT: u32 = 3 * 128;
    let map = outer * affine(group.transform());
    let mut is_plain = group.clip_path().is_none() && group.mask().is_none();
    for node in group.children() {
        is_plain &= match node {
            Node::Group(inner) => gather_stencils(inner, map, opening, stencils)?,
            Node::Text(text) => gather_stencils(text.flattened(), map, opening, stencils)?,
            Node::Image(_) => false,
            Node::Path(path) if !path.is_visible() => true,
            Node::Path(path) => {
                let Some(fill) = path.fill() else {
                    return Ok(false);
                };
                let contours = bezier::contours(&(map * outline(path.data())))?;
                let brightness: u32 = colour(fill.paint()).map(u32::from).iter().sum();
                stencils.push(Stencil {
                    contours,
                    rule: rule(fill),
                    hides: opening == Opening::Brightness && brightness < HALF_BRIGHT,
                });
                matches!(fill.paint(), Paint::Color(_)) && path.stroke().is_none()
            }
        };
    }
    Ok(is_plain)
}

fn affine(given: usvg::Transform) -> Affine {
    Affine::new([given.sx, given.ky, given.kx, given.sy, given.tx, given.ty].map(f64::from))
}

/// A gradient or a pattern counts as black.
fn colour(paint: &Paint) -> Rgb {
    match paint {
        Paint::Color(colour) => [colour.red, colour.green, colour.blue],
        _ => [0; 3],
    }
}

fn rule(fill: &usvg::Fill) -> FillRule {
    match fill.rule() {
        usvg::FillRule::EvenOdd => FillRule::EvenOdd,
        usvg::FillRule::NonZero => FillRule::NonZero,
    }
}

fn outline(path: &tiny_skia_path::Path) -> BezPath {
    let point = |given: tiny_skia_path::Point| Point::new(given.x.into(), given.y.into());
    let mut outline = BezPath::new();
    for segment in path.segments() {
        match segment {
            PathSegment::MoveTo(to) => outline.move_to(point(to)),
            PathSegment::LineTo(to) => outline.line_to(point(to)),
            PathSegment::QuadTo(handle, to) => outline.quad_to(point(handle), point(to)),
            PathSegment::CubicTo(first, second, to) => {
                outline.curve_to(point(first), point(second), point(to))
            }
            PathSegment::Close => outline.close_path(),
        }
    }
    outline
}
