//! What the name of a layer says of the lines on it.

pub mod blocks;
mod depth;
mod floor;
mod phrasing;
#[cfg(test)]
mod tests;

pub use depth::{Blind, only_length};
pub use floor::{Floor, depths_in, may_be_blind};

use crate::spelling::{any_in, is_in, unaccented};
use phrasing::{DENIALS, spaced};

/// Lines that are no part of the product, if the name has only such words and fillers.
const IGNORED_WORDS: &str = "dim dims dimension* bemassung* masse cotes cotas cotation* quote defpoints center centers \
    centre centres centerline* centreline* centermark* centremark* mittellinie* hatch hatches hatching schraffur* \
    title titleblock schriftfeld construction hilfslinie* note notes annotation* anno extent extents tangent viewport* \
    hidden kerfline reference guide guides guideline* bounding boundingbox bbox";
/// Pairs of words for such lines, as CAD programs name the layers of their drawings.
const IGNORED_PAIRS: &str = "sectionline* breakline* threadline* cuttingplane viewlabel* detailboundary tweaktrail visiblenarrow";
/// Lines that are marked, unless the name also speaks of cutting, as "bend relief" does.
const MARKED_WORDS: &str = "bend bends bending bendline* fold folds foldline* biegelinie* biegung* pliage text texts lettering beschriftung*";
/// Ways of working the surface alone. "Outline engrave" and "hole marks" are marked too.
const SURFACE_WORDS: &str = "etch* *engrav* *gravur* gravier* gravage graveren grabado* grabar incisione mark marks \
    marked marking* markier* markering marquage marcado marcatura scrib* score scored scoring raster anriss* ritzen \
    гравир* маркир*";
/// With one of those, they say that areas are engraved.
const FILL_WORDS: &str = "raster fill fills filled";
const FILLER_WORDS: &str = "line lines layer up down block vector laser iv am iso ansi arc sheet sheetmetal metal \
    geometry box";
const CUTTING_WORDS: &str =
    "cut cuts cutting cutline* cutout* through thru *schnitt* schneid* *coupe corte taglio";
/// What is usually cut.
const SHAPE_WORDS: &str = "hole holes slot slots outline* profile* contour* kontur* relief* notch* bohrung* *loch *locher";

/// How the layers start on which CAD programs export what is no cut of a flat pattern. Their other such
/// layers have usual words. Onshape cuts its names short at 26 characters.
const EXPORTED_BESIDE_THE_CUT: [&str; 24] = [
    // Inventor
    "iv_feature_profiles",
    "iv_altrep",
    "iv_tool_center",
    "iv_unconsumed",
    "iv_roll",
    // Solid Edge
    "up_features",
    "down_features",
    // Onshape
    "sheetmetal_cbore_csink",
    "sheetmetal_bend_tangent",
    "sheetmetal_form_up",
    "sheetmetal_form_down",
    "sheetmetal_form_centermark",
    "side_thread_symbols",
    "surface_thread_symbols",
    "blind_thread_symbols",
    "modelsketch_construction",
    "virtual_sharps",
    // SolidWorks has no layers of its own, but shops map its kinds of entity to layers of the same names.
    "forming_tool",
    "form_tool",
    "library_feature",
    "hidden_edge",
    "cosmetic_thread",
    "bend_line_notes",
    "bend_note",
];
/// Exported sheets have their open cuts on this layer.
const OPEN_CUTS: &str = "open_cuts";
/// Their engraved areas and their marks are on these. An operation's name may follow, whatever that says.
const FILLS: &str = "fills";
const MARKS: &str = "marks";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Nothing speaks against cutting it.
    Plain,
    /// Even its open lines are cut.
    OpenCuts,
    Marked,
    /// Its closed shapes are engraved all over.
    Filled,
    Ignored,
    /// One word speaks against cutting it, but the others leave that open.
    Doubted,
    /// It speaks of a pocket, a countersink or a depth.
    Blind,
}

/// Where a name could mean a cut or a mark, it means a mark: that can still be cut, and no cut can be undone.
pub fn meaning(layer: &str) -> Meaning {
    let words = words_of(layer);
    let joined = unaccented(layer).replace([' ', '-'], "_");
    let is_usual = |word: &String| {
        [IGNORED_WORDS, MARKED_WORDS, SURFACE_WORDS, FILLER_WORDS]
            .iter()
            .any(|list| is_in(list, word))
    };
    let says_cut = any_in(CUTTING_WORDS, &words);
    let says_surface = any_in(SURFACE_WORDS, &words);
    let denies_cut = words
        .windows(2)
        .any(|pair| is_in(DENIALS, &pair[0]) && is_in(CUTTING_WORDS, &pair[1]));
    let starts_with_an_ignored_pair = words
        .first_chunk::<2>()
        .is_some_and(|pair| is_in(IGNORED_PAIRS, &pair.concat()));
    let is_on = |layer: &str| {
        joined
            .strip_prefix(layer)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    };
    if is_on(OPEN_CUTS) {
        Meaning::OpenCuts
    } else if is_on(FILLS) {
        Meaning::Filled
    } else if is_on(MARKS) {
        Meaning::Marked
    } else if EXPORTED_BESIDE_THE_CUT
        .iter()
        .any(|start| joined.starts_with(start))
        || starts_with_an_ignored_pair
    {
        Meaning::Ignored
    } else if Blind::named(layer).is_some_and(|blind| !(says_surface && blind.is_only_a_depth())) {
        Meaning::Blind
    } else if any_in(IGNORED_WORDS, &words) && words.iter().all(is_usual) {
        Meaning::Ignored
    } else if says_surface {
        if says_cut && !denies_cut {
            Meaning::Doubted
        } else if any_in(FILL_WORDS, &words) {
            Meaning::Filled
        } else {
            Meaning::Marked
        }
    } else if denies_cut || any_in("nocut noncut donotcut", &words) {
        Meaning::Ignored
    } else if says_cut || any_in(SHAPE_WORDS, &words) {
        Meaning::Plain
    } else if any_in(MARKED_WORDS, &words) {
        Meaning::Marked
    } else if any_in(IGNORED_WORDS, &words) {
        Meaning::Doubted
    } else {
        Meaning::Plain
    }
}

/// Whether it speaks of working the surface, and not only of bends or text.
pub fn says_surface(layer: &str) -> bool {
    any_in(SURFACE_WORDS, &words_of(layer))
}

/// A capital starts a word too, as in "BendLinesDown", unless the whole is a usual word.
fn words_of(layer: &str) -> Vec<String> {
    let whole = crate::spelling::words(layer);
    if whole.iter().all(|word| is_in(IGNORED_WORDS, word)) {
        return whole;
    }
    crate::spelling::words(&spaced(layer))
}
