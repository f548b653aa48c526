//! Finds the views of a part other than its face: from the side, in section, and at a slant.

use super::clusters::clusters;
use super::scene::{Findings, Scene, TOUCHING};
use crate::drawing::nearby::point_index;
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect, Vec2, transposed, union_of};

/// In millimetres. A strip that is wider is more likely a part than a plate seen from the side.
const THICKEST_PLATE: f64 = 30.0;
/// A side view is at least so many times as long as it is thick.
const LENGTH_IN_THICKNESSES: f64 = 4.0;
/// The face is at least so many times as wide as the plate is thick.
const FACE_IN_THICKNESSES: f64 = 2.5;
/// A side view fills this share of its box, chamfers and all.
const LEAST_FILL: f64 = 0.9;
/// A face has a view on each side. With more in line, they are strips to be cut.
const MOST_IN_LINE: usize = 3;
/// Hatching reaches across this share of a section's thickness.
const LEAST_HATCHED: f64 = 0.8;
/// In a slanted view, the far face's edges that show come to this share of the outline.
const LEAST_REPEATED: f64 = 0.2;
/// So many of the shortest edges of an outline are tried as the plate's thickness.
const MOST_DEPTHS: usize = 8;
/// The sine of an angle within which directions are the same.
const PARALLEL: f64 = 0.02;

/// `hatched` are the boxes of the areas that are hatched with lines.
pub fn find(scene: &Scene, hatched: &[Rect], findings: &mut Findings) {
    let outermost: Vec<_> = scene.outermost().collect();
    if outermost.len() < 2 {
        return;
    }
    find_side_views(scene, &outermost, |own| own, findings);
    find_side_views(scene, &outermost, transposed, findings);
    let hatches = BoxIndex::new(hatched.iter().copied());
    let face = scene.bounds[scene.largest].size().min_side();
    for &own in &outermost {
        let bounds = scene.bounds[own];
        let thickness = bounds.size().min_side();
        let spans = |i: usize| {
            let shared = hatched[i].intersect(bounds);
            shared.size().min_side() >= LEAST_HATCHED * thickness
        };
        let is_thin = LENGTH_IN_THICKNESSES * thickness <= face;
        if is_thin && !has_round_hole(scene, own) && hatches.meeting(bounds).any(spans) {
            findings.leave_out(scene, own, "sectional view");
        } else if is_slanted(scene, own) {
            findings.leave_out(scene, own, "slanted view");
        }
    }
}

/// Those that lie above or below their face, and are just as long, once all are seen through `turn`.
fn find_side_views(
    scene: &Scene,
    outermost: &[usize],
    turn: fn(Rect) -> Rect,
    findings: &mut Findings,
) {
    let boxes: Vec<_> = outermost.iter().map(|&i| turn(scene.bounds[i])).collect();
    let spans: Vec<_> = boxes.iter().map(|own| Point::new(own.x0, own.x1)).collect();
    let index = point_index(&spans);
    for strip in strips(scene, outermost, turn) {
        let bounds = union_of(strip.iter().map(|&i| turn(scene.bounds[i])));
        let thickness = bounds.height();
        let in_line = || index.near(Point::new(bounds.x0, bounds.x1), TOUCHING);
        let is_face = |other: usize| boxes[other].height() >= FACE_IN_THICKNESSES * thickness;
        let is_side_view = thickness <= THICKEST_PLATE.min(bounds.width() / LENGTH_IN_THICKNESSES)
            && in_line().nth(MOST_IN_LINE).is_none()
            && in_line().any(is_face);
        for &own in strip.iter().filter(|_| is_side_view) {
            findings.leave_out(scene, own, "side view");
        }
    }
}

/// Low, plain boxes, in groups that touch or that level lines join. A notch in the face can break its side view so.
fn strips(scene: &Scene, outermost: &[usize], turn: fn(Rect) -> Rect) -> Vec<Vec<usize>> {
    let is_plain = |&own: &usize| {
        let bounds = turn(scene.bounds[own]);
        bounds.height() <= THICKEST_PLATE
            && scene.loops[own].contour.area() >= LEAST_FILL * bounds.area()
            && !has_round_hole(scene, own)
    };
    let pieces: Vec<_> = outermost.iter().copied().filter(is_plain).collect();
    let lines = scene.chains.iter().map(|chain| turn(chain.bounds()));
    let boxes = pieces.iter().map(|&i| turn(scene.bounds[i]));
    let boxes = boxes.chain(lines.filter(|line| line.height() < TOUCHING));
    let boxes: Vec<_> = boxes.map(|own| own.inset(TOUCHING)).collect();
    let loops_of = |members: Vec<usize>| {
        let loops = members.into_iter().filter_map(|i| pieces.get(i).copied());
        Some(loops.collect::<Vec<_>>()).filter(|loops| !loops.is_empty())
    };
    clusters(&boxes).into_iter().filter_map(loops_of).collect()
}

fn has_round_hole(scene: &Scene, own: usize) -> bool {
    scene.children[own].iter().any(|&i| scene.is_circle(i))
}

/// Whether lines within it repeat a stretch of its outline that turns, moved along one of its short edges. That is how
/// the two faces of a plate show at a slant.
fn is_slanted(scene: &Scene, own: usize) -> bool {
    let inner: Vec<_> = scene.lines_in(scene.bounds[own]).collect();
    if inner.len() < 2 || has_round_hole(scene, own) {
        return false;
    }
    let contour = &scene.loops[own].contour;
    let outline = EdgeIndex::new(contour.edges().iter().copied());
    let is_on_outline = |point: Point| outline.distance_to(point, 2.0 * TOUCHING) < TOUCHING;
    let repeats_outline = |depth: Vec2| {
        let is_repeated = |edge: &&&Edge| {
            !is_parallel(edge.chord(), depth)
                && !is_on_outline(edge.midpoint())
                && is_on_outline(edge.midpoint() + depth)
        };
        let repeated: Vec<_> = inner.iter().filter(is_repeated).collect();
        let length: f64 = repeated.iter().map(|edge| edge.length()).sum();
        let turns = |edge: &&&Edge| !is_parallel(edge.chord(), repeated[0].chord());
        length >= LEAST_REPEATED * contour.length() && repeated.iter().any(turns)
    };
    // The thickness shows at both ends of the outline, so it is drawn twice.
    let lines = contour.edges().iter().filter(|edge| !edge.is_arc());
    let mut chords: Vec<_> = lines.map(Edge::chord).collect();
    chords.retain(|chord| chord.hypot() > 2.0 * TOUCHING);
    chords.sort_by(|a, b| a.hypot().total_cmp(&b.hypot()));
    let is_twin = |pair: &&[Vec2]| {
        is_parallel(pair[0], pair[1]) && pair[1].hypot() - pair[0].hypot() < TOUCHING
    };
    let mut depths = chords.windows(2).filter(is_twin).take(MOST_DEPTHS);
    depths.any(|pair| repeats_outline(pair[0]) || repeats_outline(-pair[0]))
}

fn is_parallel(a: Vec2, b: Vec2) -> bool {
    a.cross(b).abs() <= PARALLEL * a.hypot() * b.hypot()
}
