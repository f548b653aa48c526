//! Finds what becomes of notes and dimensions when they are turned into curves: small letters, and outlined lines.

use super::clusters::clusters;
use super::scene::{Findings, Scene};
use crate::drawing::curve::Curve;
use crate::geometry::{BoxIndex, Edge, Rect, union_of};

/// In millimetres. Nothing so thin survives the cut.
const WIDEST_HAIRLINE: f64 = 0.3;
const SHORTEST_HAIRLINE: f64 = 15.0;
/// In millimetres.
const TALLEST_LETTER: f64 = 10.0;
/// A letter is at most this share of the largest part's length high.
const LETTER_SHARE: f64 = 0.1;
/// Letters of one note are at most twice this share of their size apart.
const HALF_GAP: f64 = 0.35;
/// The strokes of an outlined letter are at most this share of its size wide.
const BOLDEST: f64 = 0.22;
/// A slot or a box has so many edges. Most letters have more.
const PLAIN_EDGES: usize = 4;
/// A dimension's figure stands within so many of its heights from the line.
const FIGURE_REACH: f64 = 1.0;
/// Letters of one note differ in size by less than this share.
const SAME_SIZE: f64 = 0.15;
/// Lengths within this share of each other are those of copies.
const SAME_LENGTH: f64 = 0.01;

/// A small loop or chain.
struct Speck {
    /// Its place among the loops, if it is one.
    own: Option<usize>,
    bounds: Rect,
    length: f64,
    /// Whether it has the shape of a letter by itself. An I or a full stop has not.
    is_glyph: bool,
}

pub fn is_hairline(bounds: Rect) -> bool {
    let size = bounds.size();
    size.min_side() < WIDEST_HAIRLINE && size.max_side() > SHORTEST_HAIRLINE
}

/// Leaves out straight lines beside the parts that are drawn as very thin outlines. Returns whether there are any.
pub fn find_hairlines(scene: &Scene, findings: &mut Findings) -> bool {
    if is_hairline(scene.bounds[scene.largest]) {
        return false;
    }
    let lines: Vec<_> = scene
        .outermost()
        .filter(|&i| is_hairline(scene.bounds[i]))
        .collect();
    for &own in &lines {
        findings.leave_out(scene, own, "outlined hairline");
    }
    !lines.is_empty()
}

/// Leaves out small letters beside the parts. On a part they may be meant to be cut, unless they are a dimension's.
pub fn find_lettering(scene: &Scene, dimension_lines: &[Edge], findings: &mut Findings) {
    let specks = specks(scene, findings);
    let reaches = specks
        .iter()
        .map(|own| own.bounds.inset(HALF_GAP * own.size()));
    let lines = BoxIndex::new(dimension_lines.iter().map(Edge::bounds));
    for members in clusters(&reaches.collect::<Vec<_>>()) {
        let members: Vec<_> = members.iter().map(|&i| &specks[i]).collect();
        let glyphs: Vec<_> = members.iter().filter(|own| own.is_glyph).collect();
        let Some(first) = glyphs.first() else {
            continue;
        };
        let height = glyphs.iter().map(|own| own.size()).fold(0.0, f64::max);
        let around = union_of(glyphs.iter().map(|own| own.bounds)).inset(FIGURE_REACH * height);
        let is_figure = lines.meeting(around).any(|i| {
            let reach = (FIGURE_REACH + 1.0) * height;
            let is_near =
                |own: &&&Speck| dimension_lines[i].distance_to(own.bounds.center()) < reach;
            glyphs.iter().any(is_near)
        });
        // Small parts and holes come in rows too, but then they are all alike.
        let differs = |own: &&&Speck| (own.length / first.length - 1.0).abs() > SAME_LENGTH;
        let is_word = glyphs.iter().any(differs);
        let has_strokes = glyphs.iter().any(|own| own.own.is_none());
        for speck in members {
            let Some(own) = speck.own else { continue };
            let is_letter = if scene.parents[own].is_none() {
                (is_word || (is_figure && has_strokes))
                    && speck.size() <= (1.0 + SAME_SIZE) * height
            } else {
                let is_as_tall = (speck.size() / height - 1.0).abs() <= SAME_SIZE;
                is_figure && is_word && is_as_tall && !scene.is_circle(own)
            };
            if is_letter {
                findings.leave_out(scene, own, "exploded letter");
            }
        }
    }
}

/// The small chains, and the small loops that lie in no other small one.
fn specks(scene: &Scene, findings: &Findings) -> Vec<Speck> {
    let longest = scene.bounds[scene.largest].size().max_side();
    let tallest = TALLEST_LETTER.min(LETTER_SHARE * longest);
    let is_small = |bounds: Rect| bounds.size().max_side() <= tallest;
    let stands_free = |&own: &usize| {
        let is_counter = scene.parents[own].is_some_and(|parent| is_small(scene.bounds[parent]));
        is_small(scene.bounds[own]) && !is_counter && !findings.is_gone(own)
    };
    let loops = (0..scene.loops.len()).filter(stands_free);
    let chains = scene.chains.iter().filter(|chain| is_small(chain.bounds()));
    loops
        .map(|own| Speck::of_loop(scene, own))
        .chain(chains.map(Speck::of_chain))
        .collect()
}

impl Speck {
    fn of_loop(scene: &Scene, own: usize) -> Self {
        let contour = &scene.loops[own].contour;
        let counters = || scene.children[own].iter().map(|&i| &scene.loops[i].contour);
        let ink = contour.area() - counters().map(|own| own.area()).sum::<f64>();
        let length = contour.length() + counters().map(|own| own.length()).sum::<f64>();
        let stroke = 2.0 * ink / length;
        let bounds = scene.bounds[own];
        let is_intricate = contour.edges().len() > PLAIN_EDGES && !scene.is_circle(own);
        Self {
            own: Some(own),
            bounds,
            length,
            is_glyph: is_intricate && stroke <= BOLDEST * bounds.size().max_side(),
        }
    }

    fn of_chain(chain: &Curve) -> Self {
        Self {
            own: None,
            bounds: chain.bounds(),
            length: chain.length(),
            is_glyph: chain.bends(),
        }
    }

    fn size(&self) -> f64 {
        self.bounds.size().max_side()
    }
}
