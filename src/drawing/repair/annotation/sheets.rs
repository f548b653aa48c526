//! Finds the outline of the sheet round a ready nest, with its margin.
//!
//! A plate with cut-outs is a rectangle round other contours too. So what lies within must look like parts, and the
//! rectangle must stand apart from them: by its layer's name, its size or its colour. Else several of them must
//! look very much so.

use super::frame::{is_margin, is_upright};
use super::scene::Scene;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::Loop;
use crate::drawing::notes::Notes;
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Cause;
use crate::geometry::Rect;
use crate::spelling::{any_in, words};

/// Sheets as they are sold, in millimetres, the shorter side first.
const STOCK: [[f64; 2]; 11] = [
    [1000.0, 2000.0],
    [1200.0, 2400.0],
    [1220.0, 2440.0],
    [1220.0, 3050.0],
    [1250.0, 2500.0],
    [1500.0, 3000.0],
    [1525.0, 3050.0],
    [2000.0, 4000.0],
    [2000.0, 6000.0],
    [2050.0, 3050.0],
    [2070.0, 2800.0],
];
/// In millimetres. It takes in the sizes in whole inches too.
const STOCK_PLAY: f64 = 2.5;
const SHEET_WORDS: &str = "sheet sheets stock material bed workspace artboard tafel rohling";
/// A bolt hole takes at most this share of its part. The counter of a letter takes more.
const LARGEST_BOLT_HOLE: f64 = 0.15;
/// So many contours with so many bolt holes each are parts, whatever is drawn round them.
const SEVERAL: usize = 2;
/// A plain circle of up to so many millimetres is a hole for a screw, and no part.
const WIDEST_SCREW: f64 = 14.0;

enum Verdict {
    Part,
    /// With the loop of its margin, if it has one.
    Sheet(Option<usize>),
    /// A narrow rim, which could be a sheet with its margin or a part with others in its window.
    Doubtful,
}

/// Returns whether any has gone.
pub fn strip(loops: &mut Vec<Loop>, notes: &mut Notes) -> bool {
    if loops.len() < 3 || !loops.iter().any(is_upright) {
        return false;
    }
    let scene = Scene::new(loops, &[], &[]);
    let mut is_gone = vec![false; loops.len()];
    let mut sheets = Vec::new();
    let mut doubtful = Vec::new();
    for own in scene.outermost() {
        match judge(&scene, own) {
            Verdict::Part => {}
            Verdict::Doubtful => doubtful.push(scene.bounds[own].origin()),
            Verdict::Sheet(margin) => {
                sheets.push(scene.bounds[own].origin());
                is_gone[own] = true;
                if let Some(margin) = margin {
                    is_gone[margin] = true;
                }
            }
        }
    }
    // The remedy speaks of the outermost loop, of which there must be only one.
    if scene.outermost().count() == 1 {
        notes.tell_of(&doubtful, "narrow rim", |rims, at| Diagnostic::caution(text!(
            "kept {} round all else as a part, {}; if it only shows the sheet and its margin, {pass} {frame=yes}", rims, at)));
    }
    notes.tell_of(&sheets, "outline", |outlines, at| {
        Diagnostic::left_out(text!(
            "left out {} of a sheet round the parts, {}; if it is a part, {pass} {frame=no}",
            outlines,
            at
        ))
    });
    take_marked(loops, &is_gone);
    !sheets.is_empty()
}

fn judge(scene: &Scene, own: usize) -> Verdict {
    let Loop { style, .. } = &scene.loops[own];
    if style.cause == Cause::Chosen || !is_upright(&scene.loops[own]) {
        return Verdict::Part;
    }
    let margin = match scene.children[own][..] {
        [only] if is_upright(&scene.loops[only]) => Some(only),
        _ => None,
    };
    let margin = margin.filter(|&inner| is_margin(scene.bounds[own], scene.bounds[inner]));
    let nest = &scene.children[margin.unwrap_or(own)];
    let styles = || nest.iter().map(|&i| &scene.loops[i].style);
    let has_own_layer = styles().all(|other| other.layer != style.layer);
    let has_own_colour = styles().all(|other| other.colour != style.colour);
    let is_named = has_own_layer && says_sheet(&style.layer);
    let has_stock_size = is_stock(scene.bounds[own]);
    let is_screw_hole = |&i: &usize| {
        scene.is_circle(i)
            && scene.children[i].is_empty()
            && scene.bounds[i].width() <= WIDEST_SCREW
    };
    if nest.is_empty() || (!is_named && nest.iter().any(is_screw_hole)) {
        return Verdict::Part;
    }
    let is_sheet = if margin.is_some() {
        is_named || has_stock_size
    } else if is_named {
        nest.iter()
            .any(|&i| !scene.is_circle(i) && !scene.children[i].is_empty())
    } else {
        let stands_apart = has_own_layer || has_own_colour || has_stock_size;
        let drilled = |least: usize| {
            nest.iter()
                .filter(|&&i| bolt_holes(scene, i) >= least)
                .count()
        };
        (stands_apart && drilled(1) > 0) || drilled(SEVERAL) >= SEVERAL
    };
    match margin {
        _ if is_sheet => Verdict::Sheet(margin),
        Some(_) => Verdict::Doubtful,
        None => Verdict::Part,
    }
}

/// "Sheet metal" speaks of a part.
fn says_sheet(layer: &str) -> bool {
    let words = words(layer);
    any_in(SHEET_WORDS, &words) && !any_in("metal", &words)
}

fn is_stock(bounds: Rect) -> bool {
    let size = bounds.size();
    STOCK.iter().any(|[short, long]| {
        (size.min_side() - short).abs() < STOCK_PLAY && (size.max_side() - long).abs() < STOCK_PLAY
    })
}

/// How many it has. A countersink has none, and nor has a letter.
fn bolt_holes(scene: &Scene, own: usize) -> usize {
    let area = |i: usize| scene.loops[i].contour.area();
    let holes = &scene.children[own];
    let largest = LARGEST_BOLT_HOLE * area(own);
    let is_bolt_hole = |&&i: &&usize| scene.is_circle(i) && area(i) <= largest;
    let is_countersink = scene.is_circle(own) && holes.len() == 1;
    if is_countersink {
        return 0;
    }
    holes.iter().filter(is_bolt_hole).count()
}
