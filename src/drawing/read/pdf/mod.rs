//! Reads vector PDF, and so Illustrator's files. `hayro-interpret` plays a page, and `recorder.rs` keeps what it draws.

mod fonts;
mod recorder;
mod recording;
mod soundness;

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use kurbo::{Affine, Shape};

use super::bezier;
use super::canvas::Canvas;
use super::clip::Stencil;
use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::FillRule;
use crate::guard::Guard;
use crate::settings::Pages;
use recording::{Recording, Step};

const ASK_AGAIN: &str = "ask for it again, or for the DXF";
const GUARD: Guard = Guard {
    format: "PDF",
    help: ASK_AGAIN,
    error: Error::drawing,
};
/// The header may follow so many bytes of something else.
const HEADER_WITHIN: usize = 1024;
/// Of a file with more, the page must be given.
const MOST_PAGES: usize = 200;
/// In millimetres, between pages that are read side by side.
const PAGE_GAP: f64 = 50.0;
/// What Illustrator shows in place of the drawing, if it is told to save no PDF.
const NO_PDF_CONTENT: &str = "savedwithoutpdfcontent";

pub fn is_pdf(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(HEADER_WITHIN)];
    let is_markup = start.trim_ascii_start().starts_with(b"<");
    !is_markup && start.windows(5).any(|own| own == b"%PDF-")
}

fn damaged(cause: &str) -> Error {
    GUARD.damaged(cause)
}

pub fn read(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    let owned = bytes.to_vec();
    let wanted = options.page;
    let pages = GUARD.run(bytes.len(), move || recordings(owned, wanted))?;
    let pages = with_drawings(pages, wanted, notes)?;
    let unit = unit(&pages, options);
    let mut left = 0.0;
    for page in pages {
        let map = Affine::scale(options.factor()) * Affine::translate((left, 0.0));
        sketch.clues.words.extend([&page.words, "\n"]);
        left += page.bounds.width() + PAGE_GAP;
        replay(page, map, options, sketch, notes)?;
    }
    Ok(unit)
}

fn unit(pages: &[Recording], options: &DrawingOptions) -> DrawingUnit {
    // A page has a real size, so a unit that is given for the job's other drawings does not hold for it.
    let mut options = options.clone();
    options.settings.units = None;
    let page = pages
        .first()
        .map(|page| page.bounds.size())
        .unwrap_or_default();
    let why = text!(
        "the size that it has on its page of {}",
        Text::size(page.round())
    );
    let doubt =
        text!("if it is not drawn at 1:1, {pass} one {known-length=}{cli:, as in width=120}");
    let doubt = options.scale.is_none().then_some(doubt);
    DrawingUnit::new(1.0, why, doubt, &options).settled()
}

/// All that the library does happens here.
fn recordings(bytes: Vec<u8>, wanted: Option<Pages>) -> Result<Vec<Recording>> {
    soundness::check_file(&bytes)?;
    let pdf = Pdf::new(bytes).map_err(|cause| match cause {
        LoadPdfError::Decryption(_) => Error::drawing(
            "the PDF is locked with a password",
            "ask for it without one, or for the DXF",
        ),
        LoadPdfError::Invalid => damaged("it has no pages that can be found"),
    })?;
    let count = pdf.pages().len();
    let numbers = match wanted {
        Some(Pages::One(number)) if number > count => {
            let message = text!("{@page} is {}, and the last is {}", number, count);
            return Err(Error::drawing(
                message,
                text!("{pass} {page=1}, or another that it has"),
            ));
        }
        Some(Pages::One(number)) => number..=number,
        _ if count > MOST_PAGES => {
            let message = text!(
                "it has {} pages, and {} can be read at once",
                count,
                MOST_PAGES
            );
            return Err(Error::drawing(
                message,
                text!("{pass} {page=} with the one to cut"),
            ));
        }
        _ => 1..=count,
    };
    let mut room = recorder::MOST_STEPS;
    let record = |number: usize| {
        let page = &pdf.pages()[number - 1];
        let used = soundness::check_page(page)?;
        recorder::record(page, number, fonts::of_stand_ins(&used), &mut room)
    };
    numbers.map(record).collect()
}

/// The pages that have a drawing, unless it is in doubt which is meant.
fn with_drawings(
    pages: Vec<Recording>,
    wanted: Option<Pages>,
    notes: &mut Notes,
) -> Result<Vec<Recording>> {
    if pages.iter().any(is_stub) {
        let help =
            "in Illustrator, save it again with \"Create PDF Compatible File\" ticked, or as SVG";
        return Err(Error::drawing(
            "this Illustrator file was saved without the drawing that other programs can read",
            help,
        ));
    }
    let has_lines = pages
        .iter()
        .any(|page| page.has_lines() && !page.is_a_picture());
    if !has_lines && pages.iter().any(Recording::is_a_picture) {
        let help = "ask for the DXF, or for a PDF that is exported from the drawing; or trace it, and save that as DXF or SVG";
        return Err(Error::drawing(
            "this PDF is a scan or a picture, and has no lines to cut",
            help,
        ));
    }
    let is_drawn = |page: &Recording| !page.is_a_picture() && (page.has_lines() || !has_lines);
    let (pages, others): (Vec<_>, Vec<_>) = pages.into_iter().partition(is_drawn);
    for page in others.iter().filter(|page| !page.is_blank()) {
        let message = if page.is_a_picture() {
            text!(
                "left out page {}, which is a scan or a picture",
                page.number
            )
        } else {
            text!(
                "left out page {}, which has only text; to read it alone, {pass} {}",
                page.number,
                Text::remedy("page", page.number)
            )
        };
        notes.tell(Diagnostic::left_out(message));
    }
    if pages.len() > 1 && wanted.is_none() {
        return Err(ask_for_the_page(&pages));
    }
    Ok(pages)
}

/// Whether it is what Illustrator shows in place of a drawing.
fn is_stub(page: &Recording) -> bool {
    let letters = page.words.to_lowercase().replace([' ', '\n'], "");
    letters.contains(NO_PDF_CONTENT)
}

fn ask_for_the_page(pages: &[Recording]) -> Error {
    /// So many are offered one by one.
    const OFFERED: usize = 6;
    let offered = pages.iter().take(OFFERED);
    let remedies = offered.map(|page| Text::remedy("page", page.number));
    let help = text!(
        "to cut all that is on them, {pass} {page=all}; for one, as in {}",
        Text::joined(remedies, " or ")
    );
    Error::drawing(text!("it has {} pages with drawings", pages.len()), help)
}

/// `map` moves the page, which is in millimetres already.
fn replay(
    page: Recording,
    map: Affine,
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<()> {
    let mut canvas = Canvas::new(sketch, map.transform_rect_bbox(page.bounds), options);
    let paper = Step::Clip(page.bounds.to_path(1.0), FillRule::NonZero);
    for step in [paper].into_iter().chain(page.steps) {
        match step {
            Step::Clip(path, rule) => {
                canvas.clip_to(&[Stencil {
                    contours: bezier::contours(&(map * path))?,
                    rule,
                    hides: false,
                }])?;
            }
            // The first clip is the paper, which stays.
            Step::Unclip => canvas.clips.truncate(canvas.clips.len().max(2) - 1),
            Step::Draw(figure, layers) => {
                let layers: Vec<_> = layers.iter().map(String::as_str).collect();
                canvas.draw(&figure.mapped(map), &layers)?;
            }
            Step::Picture(bounds) => canvas
                .sketch
                .leave_out("image".into(), map * bounds.center()),
        }
    }
    canvas
        .unmasked
        .extend(page.masked.iter().map(|&at| map * at));
    canvas.finish(notes);
    if page.has_unread_font {
        notes.tell(Diagnostic::left_out(text!("left out the text of page {} in a font that cannot be read; to cut it, ask for the drawing with its text converted to paths", page.number)));
    }
    Ok(())
}
