mod annotation;
mod art;
mod depths;
mod diagnostics;
mod dxf;
mod dxf_files;
mod engraving;
mod exports;
mod faults;
mod features;
pub mod font;
mod hostile;
mod pdf;
mod repair;
mod svg;
mod workshop;

use std::f64::consts::PI;

use super::*;
use crate::geometry::{Contour, Point, Rect, Shape};
use crate::settings::{Scope, Settings};

#[derive(Debug)]
struct Read {
    parts: Vec<Part>,
    /// Each as often as it is drawn.
    shapes: Vec<Shape>,
    units: String,
    warnings: Vec<String>,
}

impl Read {
    #[track_caller]
    fn assert_warns(&self, words: &str) {
        assert!(
            self.warnings.iter().any(|warning| warning.contains(words)),
            "{:#?}",
            self.warnings
        );
    }
}

fn read_with(bytes: &[u8], options: &DrawingOptions) -> Result<Read> {
    let mut notes = Notes::default();
    let Drawing { parts, units, .. } = parse(bytes, options, &mut notes)?;
    let shapes = parts
        .iter()
        .flat_map(|part| vec![part.shape.clone(); part.quantity])
        .collect();
    Ok(Read {
        parts,
        shapes,
        units: units.worded(),
        warnings: crate::diagnostic::worded(&notes.list),
    })
}

/// Options as a job file gives them, as in "split yes, layer A=cut".
fn options(settings: &str) -> DrawingOptions {
    let mut all = Settings::default();
    for (key, text) in settings
        .split(", ")
        .filter_map(|setting| setting.split_once(' '))
    {
        all.set_named(Scope::Inspect, key, &[text]).unwrap();
    }
    DrawingOptions::of(&all)
}

fn read_as(entities: &str, settings: &str) -> Result<Read> {
    read_with(&file("9 $INSUNITS 70 4", "", entities), &options(settings))
}

fn polygon(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    points
        .into_iter()
        .fold("0 LWPOLYLINE 70 1 ".to_owned(), |text, (x, y)| {
            format!("{text}10 {x} 20 {y} ")
        })
}

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> String {
    lines(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
}

/// Groups written on one line, as in "0 CIRCLE 10 5 20 5 40 2".
fn file(header: &str, blocks: &str, entities: &str) -> Vec<u8> {
    let section = |name: &str, body: &str| format!("0 SECTION 2 {name} {body} 0 ENDSEC ");
    let text = section("HEADER", header)
        + &*section("BLOCKS", blocks)
        + &*section("ENTITIES", entities)
        + "0 EOF";
    text.split_whitespace()
        .flat_map(|word| [word, "\n"])
        .collect::<String>()
        .into_bytes()
}

fn read_entities(entities: &str) -> Result<Read> {
    read_as(entities, "")
}

fn lines(points: &[(f64, f64)]) -> String {
    points
        .windows(2)
        .map(|p| {
            format!(
                "0 LINE 10 {} 20 {} 11 {} 21 {} ",
                p[0].0, p[0].1, p[1].0, p[1].1
            )
        })
        .collect()
}

fn square(from: f64, to: f64) -> String {
    rectangle(from, from, to, to)
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

#[track_caller]
fn only(drawing: Result<Read>) -> Shape {
    let mut shapes = drawing.unwrap().shapes;
    assert_eq!(shapes.len(), 1);
    shapes.remove(0)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_bounds(shape: &Shape, expected: [f64; 4]) {
    let Rect { x0, y0, x1, y1 } = shape.bounds();
    [x0, y0, x1, y1]
        .into_iter()
        .zip(expected)
        .for_each(|(found, expected)| assert_near(found, expected, 0.01));
}
