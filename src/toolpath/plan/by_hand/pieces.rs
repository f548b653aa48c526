//! Gives each edited piece paths of its own, before any order is known.

use std::collections::BTreeMap;

use super::bars::Bars;
use super::places::{NEAR_ENOUGH, named, nearest, path_at};
use super::tabs;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::geometry::Point;
use crate::model::{HandEdits, HandTab};
use crate::toolpath::circuit::{Circuit, FixedTab};
use crate::toolpath::craft::Craft;
use crate::toolpath::edited::{EditedPiece, PathId};
use crate::toolpath::kerf::Placed;
use crate::toolpath::scene::Scene;
use crate::toolpath::works::{Work, roughing};

/// By placement. `scene` must have none yet.
pub fn edited_pieces(scene: &Scene) -> BTreeMap<usize, EditedPiece> {
    let edited = |piece: usize| {
        let edits = scene.edits(piece).filter(|own| own.changes_contours())?;
        let editor = Editor {
            scene,
            piece,
            placed: &scene.placed[piece],
            craft: scene.outline(piece).craft,
            edited: EditedPiece::default(),
        };
        Some((piece, editor.follow(edits)))
    };
    (0..scene.pieces).filter_map(edited).collect()
}

/// An edited piece in the making.
struct Editor<'a> {
    scene: &'a Scene<'a>,
    piece: usize,
    placed: &'a Placed<'a>,
    craft: &'a Craft,
    edited: EditedPiece,
}

impl Editor<'_> {
    fn follow(mut self, edits: &HandEdits) -> EditedPiece {
        for &place in &edits.skips {
            let path = self.path_for("the skip", place, |bars| bars.skip);
            self.edited.skipped.extend(path);
        }
        for &place in &edits.starts {
            self.start_at(place);
        }
        for &place in &edits.no_tabs {
            if let Some(path) = self.path_for("the removal of tabs", place, |bars| bars.tabs) {
                self.set_tabs(path, Vec::new());
            }
        }
        let mut by_path = BTreeMap::<_, Vec<_>>::new();
        for &tab in &edits.tabs {
            if let Some(path) = self.path_for("the tab", tab.at, |bars| bars.tabs) {
                by_path.entry(path).or_default().push(tab);
            }
        }
        for (path, tabs) in by_path {
            self.place_tabs(path, &tabs);
        }
        self.rough();
        self.edited
    }

    /// The path that an edit at `place` is for, unless that has no such edits or is skipped.
    fn path_for(
        &mut self,
        what: &str,
        place: (f64, f64),
        bar: impl Fn(Bars) -> Option<&'static str>,
    ) -> Option<PathId> {
        let path = path_at(self.placed.part, place.into(), self.craft.kerf);
        let why_not = match path {
            Some(path) => bar(Bars::of(path, &self.craft.said)),
            None => Some("no contour is cut there"),
        };
        if let Some(why) = why_not {
            let at = self.on_sheet(place.into());
            let message = text!("{} at {} is not followed: {}", what, Text::point(at), why);
            self.remark(Diagnostic::no_effect(message.about(why)), at);
        }
        path.filter(|path| why_not.is_none() && !self.edited.skipped.contains(path))
    }

    fn start_at(&mut self, place: (f64, f64)) {
        let Some(path) = self.path_for("the start", place, |bars| bars.start) else {
            return;
        };
        if let Some(other) = self.circuit(path).wished_start.replace(place.into()) {
            let at = self.on_sheet(other);
            let message = text!(
                "the start at {} is not followed: its contour has another",
                Text::point(at)
            );
            self.remark(Diagnostic::no_effect(message), at);
        }
    }

    /// The earlier of `wishes` have the first choice. If none fits, the path keeps the tabs that it had.
    fn place_tabs(&mut self, path: PathId, wishes: &[HandTab]) {
        let ring = self.scene.ring_of(self.piece, path);
        let name = named(self.placed.part, path, ring.to_sheet);
        let mut fitted = Vec::new();
        for wish in wishes {
            let width = wish.width.unwrap_or(tabs::usual_width(self.craft, path));
            let wished = nearest(ring.circuit.contour.edges(), wish.at.into());
            let at = self.on_sheet(wished);
            let Some(tab) = tabs::fit(&ring, wish.at.into(), width, &fitted) else {
                let message = text!(
                    "the tab at {} is left out, as {} has no room for one of {}",
                    Text::point(at),
                    name.clone(),
                    Text::length(width)
                );
                self.remark(Diagnostic::left_out(message), at);
                continue;
            };
            let moved = tab.middle.distance(wished);
            if moved > NEAR_ENOUGH {
                let message = text!(
                    "the tab at {} is moved by {}: there it is too near to a corner, a tab or another cut",
                    Text::point(at),
                    Text::length(moved)
                );
                self.remark(Diagnostic::repaired(message), at);
            }
            fitted.push(tab);
        }
        if !fitted.is_empty() {
            self.set_tabs(path, fitted);
        }
    }

    fn set_tabs(&mut self, path: PathId, tabs: Vec<FixedTab>) {
        self.circuit(path).fix_tabs(tabs);
        self.edited.retabbed.insert(path);
    }

    fn rough(&mut self) {
        let part = self.placed.part;
        let EditedPiece {
            skipped, retabbed, ..
        } = &self.edited;
        if !part.works.iter().any(Work::is_roughing) || (skipped.is_empty() && retabbed.is_empty())
        {
            return;
        }
        for index in 0..part.holes.len() {
            self.circuit(PathId::Hole(index));
        }
        self.circuit(PathId::Outline);
        let mut holes = Vec::new();
        let mut outline = None;
        for (path, circuit) in &mut self.edited.circuits {
            match path {
                _ if self.edited.skipped.contains(path) => {}
                PathId::Outline => outline = Some(circuit),
                _ => holes.push(circuit),
            }
        }
        self.edited.roughing = Some(roughing::cuts(part.drawn, holes, outline, self.craft));
    }

    /// The piece's own, which starts as a copy of its part's.
    fn circuit(&mut self, path: PathId) -> &mut Circuit {
        let of_part = || self.scene.ring_of(self.piece, path).circuit.clone();
        self.edited.circuits.entry(path).or_insert_with(of_part)
    }

    fn on_sheet(&self, point: Point) -> Point {
        self.placed.to_sheet.point(point)
    }

    fn remark(&mut self, remark: Diagnostic, at: Point) {
        self.edited.remarks.push(remark.at([at]));
    }
}
