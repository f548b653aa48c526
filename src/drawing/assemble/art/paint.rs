//! Welds painted areas into the outlines and holes that they show.
//!
//! Paint adds material, and white takes it away. So does a shape that lies wholly on paint of another colour.

use std::collections::BTreeSet;

use super::coats::Coats;
use super::strokes::Strokes;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::assemble::containment::Family;
use crate::drawing::assemble::engraving::lies_on_a_part;
use crate::drawing::curve::{Curve, bounds_of};
use crate::drawing::groups::Groups;
use crate::drawing::nearby::point_index;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::repair::contacts;
use crate::drawing::style::Paint;
use crate::error::Result;
use crate::geometry::welding::{self, Coat, HAIRLINE, Traced, Tracing};
use crate::geometry::{Contact, Point};

/// How the coats lie to each other.
struct Stacking {
    /// Coats that touch or cover each other, and so must be worked out together.
    clusters: Vec<Vec<usize>>,
    /// For each coat, whether it takes away.
    is_blank: Vec<bool>,
    /// For each contour, whether it crosses or touches any.
    is_touched: Vec<bool>,
    /// Whether anything relies on one coat covering another. If not, the shapes are more likely a plain drawing's.
    is_art: bool,
}

/// What is to be told, by a point of each.
#[derive(Default)]
struct Findings {
    welded: Vec<Point>,
    welded_colours: BTreeSet<String>,
    unseen: Vec<Point>,
    unseen_holes: Vec<Point>,
}

/// `cuts` with each painted area's contours in place of the paths that made it. `stroked` are the parts that are drawn
/// with lines.
pub fn welded(
    cuts: Vec<Curve>,
    stroked: &Family,
    texts: &[Point],
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<Vec<Curve>> {
    // The results take the places of their first contours, since parts are numbered in the order of the file.
    let mut places: Vec<Vec<Curve>> = Vec::with_capacity(cuts.len());
    let mut place_of = Vec::new();
    let mut painted = Vec::new();
    for curve in cuts {
        if is_area(&curve) {
            place_of.push(places.len());
            places.push(Vec::new());
            painted.push(curve);
        } else {
            places.push(vec![curve]);
        }
    }
    let coats = Coats::new(painted);
    let mut stacking = Stacking::of(&coats)?;
    stacking.invert_bare_white(&coats, stroked, texts);
    let mut findings = Findings::default();
    let mut strokes = Strokes::new(options);
    for cluster in &stacking.clusters {
        let contours: Vec<_> = cluster.iter().flat_map(|&coat| coats.range(coat)).collect();
        let shapes = stacking.shapes(cluster, &contours, &coats);
        let shown: BTreeSet<_> = shapes
            .iter()
            .flat_map(|own| &own.sources)
            .copied()
            .collect();
        let unseen = contours
            .iter()
            .filter(|&own| !shown.contains(own) && !stacking.is_touched[*own])
            .map(|&own| coats.contours[own].edges()[0].start)
            .filter(|&at| !stroked.is_on_a_contour(at));
        let unseen: Vec<_> = unseen.collect();
        let is_plain = !stacking.is_art && options.weld.is_none() && !shapes.is_empty();
        if is_plain && !unseen.is_empty() {
            findings.unseen_holes.extend(unseen);
            for contour in contours {
                places[place_of[contour]].push(coats.curve(contour));
            }
            continue;
        }
        findings.unseen.extend(unseen);
        findings.note_welds(&contours, &coats, &stacking);
        for Traced { shape, sources } in shapes {
            let style = |source: usize| coats.style(coats.owners[source]);
            if let Some(middles) = strokes.middles(&shape) {
                let curves = middles
                    .iter()
                    .map(|own| Curve::round(own, style(sources[0])));
                places[place_of[sources[0]]].extend(curves);
                continue;
            }
            for (contour, &source) in shape.contours().zip(&sources) {
                places[place_of[source]].push(Curve::round(contour, style(source)));
            }
        }
    }
    findings.tell(notes);
    strokes.tell(notes);
    Ok(places.into_iter().flatten().collect())
}

/// A filled path that only runs to and fro is a line.
fn is_area(curve: &Curve) -> bool {
    let edges = &curve.edges;
    let goes_round = edges.len() > 2 || (edges.len() == 2 && edges[0].bulge != -edges[1].bulge);
    curve.style.paint != Paint::Line && goes_round
}

impl Stacking {
    fn of(coats: &Coats) -> Result<Self> {
        let contacts = contacts(&coats.contours)?;
        let mut is_touched = vec![false; coats.contours.len()];
        let mut touches_earlier = vec![false; coats.len()];
        let mut touching = Groups::new(coats.len());
        let mut clusters = Groups::new(coats.len());
        let mut is_art = (0..coats.len()).any(|coat| coats.style(coat).text.is_some());
        for contact in &contacts {
            let [one, other] = contact.owners.map(|contour| coats.owners[contour]);
            touching.join(one, other);
            let is_paint = matches!(coats.style(one).paint, Paint::Area(_));
            touches_earlier[other] |= one != other && is_paint;
            if !only_abut(contact, coats) {
                contact
                    .owners
                    .iter()
                    .for_each(|&own| is_touched[own] = true);
                clusters.join(one, other);
                is_art = true;
            }
        }
        let mut is_blank: Vec<bool> = Vec::with_capacity(coats.len());
        for (coat, touches_earlier) in touches_earlier.into_iter().enumerate() {
            let mut under = None;
            for contour in &coats.contours[coats.range(coat)] {
                let mut others = coats.covering(contour.edges()[0].start);
                others.retain(|&other| touching.leader(other) != touching.leader(coat));
                others.iter().for_each(|&other| clusters.join(coat, other));
                under = under.max(others.into_iter().rfind(|&other| other < coat));
            }
            // A pale tint that has no paint to cover shows as paint itself.
            let is_bare = under.is_none() && !touches_earlier;
            let style = coats.style(coat);
            let is_white = matches!(style.paint, Paint::White(_)) && !(style.is_tinted && is_bare);
            let stands_out = |under: usize| {
                let [own, other] = [coat, under].map(|own| coats.style(own));
                own.colour != other.colour || matches!(other.paint, Paint::White(_))
            };
            let is_opening = under.is_some_and(|under| is_blank[under] != stands_out(under));
            is_art |= is_white && under.is_some();
            is_blank.push(is_white || is_opening);
        }
        Ok(Self {
            clusters: clusters.into_lists(),
            is_blank,
            is_touched,
            is_art,
        })
    }

    /// White that lies on no paint is what is cut after all, if it lies on a stroked part or if nothing else is drawn.
    /// A box behind one of the `texts` is only there to make that legible.
    fn invert_bare_white(&mut self, coats: &Coats, stroked: &Family, texts: &[Point]) {
        let texts = point_index(texts);
        let is_all_white = stroked.len() == 0 && self.is_blank.iter().all(|&own| own);
        for cluster in &self.clusters {
            if cluster.iter().any(|&coat| !self.is_blank[coat]) {
                continue;
            }
            for &coat in cluster {
                let path: Vec<_> = coats.range(coat).map(|own| coats.curve(own)).collect();
                let area = bounds_of(&path);
                let is_a_box =
                    coats.style(coat).text.is_none() && path.len() == 1 && path[0].edges.len() == 4;
                let backs_text = is_a_box && texts.meeting(area).next().is_some();
                self.is_blank[coat] =
                    !is_all_white && (backs_text || !lies_on_a_part(&path, stroked));
            }
        }
    }

    /// What `cluster` leaves painted. Its `contours` are the sources.
    fn shapes(&self, cluster: &[usize], contours: &[usize], coats: &Coats) -> Vec<Traced> {
        if let [only] = *contours
            && !self.is_touched[only]
        {
            let traced = Traced {
                shape: coats.contours[only].clone().into(),
                sources: vec![only],
            };
            return Vec::from_iter((!self.is_blank[cluster[0]]).then_some(traced));
        }
        let coat = |&coat: &usize| Coat {
            region: welding::weldable(&coats.contours[coats.range(coat)], coats.rule(coat)),
            is_blank: self.is_blank[coat],
        };
        let region = welding::after_coats(cluster.iter().map(coat).collect());
        let tracing = Tracing::new(contours.iter().map(|&own| &coats.contours[own]));
        let mut shapes = welding::welded(&region, &tracing);
        for source in shapes.iter_mut().flat_map(|own| &mut own.sources) {
            *source = contours[*source];
        }
        shapes
    }
}

/// Whether these are two colours of paint side by side, which show as two parts.
fn only_abut(contact: &Contact, coats: &Coats) -> bool {
    let [one, other] = contact.owners.map(|own| coats.style(coats.owners[own]));
    let is_paint = |paint: Paint| matches!(paint, Paint::Area(_));
    let mut pair = contact.owners;
    pair.sort_by_key(|&own| coats.contours[own].edges().len());
    let enters = |[inner, outer]: [usize; 2]| {
        coats
            .index(outer)
            .sides_of(&coats.contours[inner], HAIRLINE)
            .inside
    };
    is_paint(one.paint)
        && is_paint(other.paint)
        && one.colour != other.colour
        && !enters(pair)
        && !enters([pair[1], pair[0]])
}

impl Findings {
    fn note_welds(&mut self, contours: &[usize], coats: &Coats, stacking: &Stacking) {
        for &contour in contours.iter().filter(|&&own| stacking.is_touched[own]) {
            let style = coats.style(coats.owners[contour]);
            self.welded.push(coats.contours[contour].bounds().center());
            if matches!(style.paint, Paint::Area(_)) {
                self.welded_colours.insert(format!("{:?}", style.colour));
            }
        }
    }

    fn tell(self, notes: &mut Notes) {
        let colours = Vec::from_iter(self.welded_colours).join(", ");
        notes.tell_of(&self.welded, "painted shape", |shapes, at| {
            if colours.contains(", ") {
                Diagnostic::guess(text!("welded {} that overlap, whatever their colours, {}; to cut one colour alone, {pass} {colour=} {cli:NAME=ignore}{app:to leave out} for the others of {}", shapes, at, colours))
            } else {
                Diagnostic::repaired(text!("welded {} that overlap, {}", shapes, at))
            }
        });
        notes.tell_of(&self.unseen, "painted shape", |shapes, at| {
            Diagnostic::left_out(text!("left out {} that cannot be seen or lie in a hole, {}; to cut along every edge of paint, {pass} {weld=no}", shapes, at))
        });
        notes.tell_of(&self.unseen_holes, "painted shape", |shapes, at| {
            Diagnostic::guess(text!("kept {} to be cut, though paint of the same colour hides them, {}; to cut only what shows, {pass} {weld=yes}", shapes, at))
        });
    }
}
