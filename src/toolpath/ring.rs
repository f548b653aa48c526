//! A closed path where it lies on the sheet.

use std::f64::consts::PI;

use super::circuit::{Circuit, FixedTab};
use super::craft::Craft;
use super::cut::CutKind;
use super::entry::LocatedEntry;
use super::scrap::Scrap;
use super::site::EntrySite;
use crate::geometry::{Chain, Edge, Point, Transform};
use crate::model::{ContourSize, CutStart, EntryPoint};

/// A piece's outline or one of its holes, with what surrounds it.
pub struct Ring<'a> {
    pub circuit: &'a Circuit,
    pub to_sheet: &'a Transform,
    pub kind: CutKind,
    pub craft: &'a Craft,
    pub scrap: &'a Scrap<'a>,
}

impl Ring<'_> {
    /// The places that planning chooses from.
    pub fn sites(&self) -> impl Iterator<Item = EntrySite> {
        self.circuit
            .entries
            .iter()
            .map(|located| EntrySite::new(self.circuit, located, self.to_sheet))
    }

    /// Where an entry point of this circuit lies.
    pub fn site(&self, entry: EntryPoint) -> EntrySite {
        let located = LocatedEntry::new(&self.circuit.contour, entry);
        EntrySite::new(self.circuit, &located, self.to_sheet)
    }

    /// The lead-in of a planned start, if it has one.
    pub fn lead_in(&self, start: CutStart) -> Option<Edge> {
        self.site(start.entry).lead_in(start.lead_in?)
    }

    /// Where a beam starts again after one of its tabs. A mirrored circuit runs the other way round.
    pub fn end_of(&self, tab: &FixedTab) -> LocatedEntry {
        tab.ends[usize::from(!self.to_sheet.mirrors())]
    }

    /// They have the part on their right.
    pub fn edges(&self) -> Vec<Edge> {
        self.circuit
            .contour
            .transformed(self.to_sheet)
            .edges()
            .to_vec()
    }

    /// The middle of its box as drawn.
    pub fn centre(&self) -> Point {
        self.to_sheet.point(self.circuit.contour.bounds().center())
    }

    /// Whether it is a hole that is pierced at its centre and cut slowly.
    pub fn is_small(&self) -> bool {
        self.kind == CutKind::Hole
            && self.circuit.length < PI * (self.craft.small_hole - self.craft.kerf)
    }

    pub fn size(&self) -> ContourSize {
        if self.is_small() {
            ContourSize::Small
        } else if self.circuit.length < PI * self.craft.medium_contour {
            ContourSize::Medium
        } else {
            ContourSize::Large
        }
    }

    /// For a hole: whether its slug can tip up and strike the head.
    pub fn can_tip(&self) -> bool {
        self.circuit.can_tip() && self.circuit.tab_span.is_none()
    }

    /// How far the head runs on past the entry with the torch off.
    pub fn overcut(&self) -> f64 {
        if self.is_small() {
            self.craft.overcut
        } else {
            0.0
        }
    }

    /// Once round. At a corner that starts after the swing, and ends with it.
    pub fn opened_at(&self, site: &EntrySite) -> Chain {
        let mut edges = self.edges();
        edges.rotate_left(site.index + 1);
        if !site.entry.is_corner {
            edges.pop();
            edges.insert(0, site.edge.between(site.point, site.edge.end));
            edges.push(site.edge.between(site.edge.start, site.point));
        }
        Chain(edges)
    }
}
