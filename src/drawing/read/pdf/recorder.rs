//! Has the library play a page of a PDF, and records what it draws.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, InterpreterWarning, Paint, RenderContent, SoftMask,
    TransformExt, interpret_page,
};
use kurbo::{Affine, BezPath};
use rustc_hash::FxHashMap;

use super::recording::{Recording, Step};
use crate::drawing::read::figure::{FAINT, Figure, Fill, Stroke, enlargement, has_gaps};
use crate::drawing::style::{TextRun, Typeface};
use crate::error::{Error, Result};
use crate::geometry::{FillRule, Point, Rect};
use crate::model::Unit;

/// Segments, clips and groups of all pages together. Forms that draw each other can multiply them without end.
pub const MOST_STEPS: usize = 5_000_000;
const POINTS_AN_INCH: f64 = 72.0;
/// A glyph's outline has so many units to the size of its font.
const UNITS_AN_EM: f64 = 1000.0;
/// Text that starts within this share of its size of where the last ended goes on with that.
const WORD_GAP: f64 = 0.6;

/// What the library says between its steps.
#[derive(Default)]
struct Asides {
    /// Whether it has taken a font of its own, for one that the file does not hold, since the last new font was used.
    has_loaded_stand_in: bool,
    has_unread_font: bool,
}

struct Recorder<'a> {
    recording: Recording,
    room: &'a mut usize,
    /// For each marked stretch that is open: its layer, if it is one.
    marks: Vec<Option<String>>,
    /// Those that are open.
    groups: Vec<Group>,
    /// Where the last letter ended.
    pen: Point,
    text: Option<Arc<TextRun>>,
    /// For each font that has been used.
    is_stand_in: FxHashMap<u128, bool>,
    stand_in: Typeface,
    asides: Arc<Mutex<Asides>>,
}

struct Group {
    opacity: f32,
    is_masked: bool,
}

/// What the recorder unwinds with, as the library has no other way to be stopped.
struct OutOfRoom;

/// `stand_in` is the typeface of text whose font the file does not hold. `room` is how many steps may still be taken.
pub fn record(
    page: &Page,
    number: usize,
    stand_in: Typeface,
    room: &mut usize,
) -> Result<Recording> {
    // Drawings over 5 m, and Illustrator's large canvas, use a multiple of the point.
    let points = page.raw().get::<f64>(b"UserUnit").filter(|own| *own > 0.0);
    let scale = points.unwrap_or(1.0) * Unit::Inch.millimetres() / POINTS_AN_INCH;
    let (width, height) = page.render_dimensions();
    let bounds = Rect::new(
        0.0,
        0.0,
        scale * f64::from(width),
        scale * f64::from(height),
    );
    let mut recorder = Recorder {
        recording: Recording {
            number,
            bounds,
            ..Recording::default()
        },
        room,
        marks: Vec::new(),
        groups: Vec::new(),
        pen: Point::ZERO,
        text: None,
        is_stand_in: FxHashMap::default(),
        stand_in,
        asides: Arc::default(),
    };
    // The library's own upright view has y downwards.
    let upwards =
        Affine::translate((0.0, bounds.height())) * Affine::scale_non_uniform(scale, -scale);
    let map = upwards * page.initial_transform(true).to_kurbo();
    let cache = InterpreterCache::new();
    let settings = settings(&recorder.asides);
    let mut context = Context::new(map, bounds, &cache, page.xref(), settings);
    let play = AssertUnwindSafe(|| interpret_page(page, &mut context, &mut recorder));
    match catch_unwind(play) {
        Err(cause) if cause.is::<OutOfRoom>() => {
            let message = format!("the PDF draws more than {MOST_STEPS} segments");
            return Err(Error::drawing(message, "save the parts in separate files"));
        }
        Err(cause) => resume_unwind(cause),
        Ok(()) => {}
    }
    let has_unread_font = recorder.asides.lock().is_ok_and(|own| own.has_unread_font);
    Ok(Recording {
        has_unread_font,
        ..recorder.recording
    })
}

fn settings(asides: &Arc<Mutex<Asides>>) -> InterpreterSettings {
    let built_in = InterpreterSettings::default().font_resolver;
    let of_fonts = asides.clone();
    let of_warnings = asides.clone();
    InterpreterSettings {
        font_resolver: Arc::new(move |query| {
            of_fonts.lock().ok()?.has_loaded_stand_in = true;
            built_in(query)
        }),
        warning_sink: Arc::new(move |warning| {
            if let (InterpreterWarning::UnsupportedFont, Ok(mut own)) =
                (warning, of_warnings.lock())
            {
                own.has_unread_font = true;
            }
        }),
        // Comments and stamps are no part of the drawing.
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    }
}

impl Recorder<'_> {
    fn spend(&mut self, steps: usize) {
        match self.room.checked_sub(steps) {
            Some(rest) => *self.room = rest,
            None => resume_unwind(Box::new(OutOfRoom)),
        }
    }

    /// `path` is in millimetres.
    fn draw(&mut self, path: BezPath, props: &DrawProps, mode: &DrawMode) {
        self.spend(1 + path.elements().len());
        let [red, green, blue, alpha] = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8(),
            // A gradient or a pattern counts as black.
            Paint::Pattern(_) => [0, 0, 0, u8::MAX],
        };
        let colour = [red, green, blue];
        let of_groups: f32 = self.groups.iter().map(|group| group.opacity).product();
        let opacity = of_groups * f32::from(alpha) / f32::from(u8::MAX);
        let (filled, stroked) = match mode {
            DrawMode::Invisible => return,
            _ if opacity == 0.0 => (None, None),
            DrawMode::Fill(rule) => (Some(rule), None),
            DrawMode::Stroke(pen) => (None, Some(pen)),
            DrawMode::FillAndStroke(rule, pen) => (Some(rule), Some(pen)),
        };
        if props.soft_mask.is_some() || self.groups.iter().any(|group| group.is_masked) {
            self.recording.masked.push(path.control_box().center());
        }
        let fill = filled.map(|&own| Fill {
            colour,
            rule: rule(own),
            is_faint: opacity < FAINT,
        });
        let stroke = stroked.map(|pen| Stroke {
            colour,
            width: f64::from(pen.line_width) * enlargement(props.transform),
            join: pen.line_join,
            cap: pen.line_cap,
            is_dashed: has_gaps(&pen.dash_array),
        });
        // A shape that is filled and stroked comes in two steps.
        if let Some(Step::Draw(last, _)) = self.recording.steps.last_mut()
            && (fill.is_none() && stroke.is_some())
            && (last.stroke.is_none() && last.path == path)
        {
            last.stroke = stroke;
            return;
        }
        let figure = Figure {
            path,
            fill,
            stroke,
            name: String::new(),
            text: self.text.clone(),
        };
        let layers = self.marks.iter().flatten().cloned().collect();
        self.recording.steps.push(Step::Draw(figure, layers));
    }

    fn typeface(&mut self, glyph: &Glyph) -> Typeface {
        // A font is loaded just before its first text.
        let was_loaded = || {
            self.asides
                .lock()
                .is_ok_and(|mut own| std::mem::take(&mut own.has_loaded_stand_in))
        };
        let is_stand_in = match glyph {
            Glyph::Outline(own) => {
                let known = self.is_stand_in.entry(own.identifier().font_key());
                *known.or_insert_with(was_loaded)
            }
            Glyph::Type3(_) => false,
        };
        if is_stand_in {
            self.stand_in.clone()
        } else {
            Typeface::Found("its own font".into())
        }
    }
}

impl<'a> Device<'a> for Recorder<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.draw(props.transform * path, &props, mode);
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let Some(first) = run.glyphs().first() else {
            return;
        };
        let placed = props.transform * first.transform();
        let text = TextRun {
            at: placed * Point::ZERO,
            size: UNITS_AN_EM * enlargement(placed),
            typeface: self.typeface(first),
        };
        // Some programs write each letter by itself.
        if text.at.distance(self.pen) > WORD_GAP * text.size {
            self.recording.words.push('\n');
        }
        let outer = self.text.replace(Arc::new(text));
        let mut outlines = BezPath::new();
        for glyph in run.glyphs() {
            match glyph.as_unicode() {
                Some(BfString::Char(letter)) => self.recording.words.push(letter),
                Some(BfString::String(letters)) => self.recording.words.push_str(&letters),
                None => {}
            }
            let advance = match &**glyph {
                Glyph::Outline(own) => own.advance_width(),
                Glyph::Type3(own) => own.advance_width(),
            };
            self.pen = props.transform
                * glyph.transform()
                * Point::new(advance.unwrap_or(0.0).into(), 0.0);
            match &**glyph {
                Glyph::Outline(own) => {
                    outlines.extend(props.transform * glyph.transform() * own.outline())
                }
                Glyph::Type3(_) if matches!(mode, DrawMode::Invisible) => {}
                Glyph::Type3(own) => {
                    own.interpret(self, props.transform, glyph.transform(), &props.paint)
                }
            }
        }
        if !outlines.is_empty() {
            self.draw(outlines, &props, mode);
        }
        self.text = outer;
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.spend(1);
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let bounds = props.transform.transform_rect_bbox(pixels);
        self.recording.steps.push(Step::Picture(bounds));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.spend(1 + clip.path.elements().len());
        let step = Step::Clip(clip.path.clone(), rule(clip.fill));
        self.recording.steps.push(step);
    }

    fn pop_clip(&mut self) {
        self.recording.steps.push(Step::Unclip);
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        _: BlendMode,
        _: bool,
        _: bool,
    ) {
        self.spend(1 + self.groups.len());
        self.groups.push(Group {
            opacity,
            is_masked: mask.is_some(),
        });
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.spend(1 + self.marks.len());
        let properties = properties.filter(|_| [&b"OC"[..], b"Layer"].contains(&tag));
        let name = properties.and_then(|own| {
            let name = own.get::<object::String>(b"Name");
            name.or_else(|| own.get(b"Title"))
        });
        let decoded = |name: object::String| crate::input::any_text(name.as_bytes()).0;
        self.marks.push(name.map(decoded));
    }

    fn end_marked_content(&mut self) {
        self.marks.pop();
    }
}

fn rule(given: hayro_interpret::FillRule) -> FillRule {
    match given {
        hayro_interpret::FillRule::EvenOdd => FillRule::EvenOdd,
        hayro_interpret::FillRule::NonZero => FillRule::NonZero,
    }
}
