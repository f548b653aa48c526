//! One closed path of the torch's centre, as the part is drawn.

use super::craft::Craft;
use super::entry::{LocatedEntry, entries};
use super::tooling::Tooling;
use crate::geometry::{Contour, Point, offset_to_the_right};

/// Tabs beyond the first take at most this share of a path between them.
const MOST_TABBED: f64 = 0.15;
/// A slug that is shorter than this many bit diameters is chipped away, or goes up the extractor.
const SMALLEST_JAMMING: f64 = 2.0;

/// A slug shorter than this, in millimetres, drops between the slats.
const SMALLEST_TIPPING: f64 = 15.0;

/// A closed path with the part on its right, and the places where a cut of it may start.
#[derive(Clone)]
pub struct Circuit {
    pub contour: Contour,
    pub length: f64,
    pub entries: Vec<LocatedEntry>,
    /// If it is a circle.
    pub radius: Option<f64>,
    /// How much of it each tab takes, if it has any.
    pub tab_span: Option<f64>,
    /// Those of its drawing or of the operator, in the order in which it meets them. With them it has no others.
    pub fixed_tabs: Vec<FixedTab>,
    /// The place on the part's edge where the operator wants its cut to start.
    pub wished_start: Option<Point>,
    pub tooling: Tooling,
    /// How deep a router has gone along it already, or just beside it.
    pub roughed_to: Option<f64>,
}

/// A tab that has its place on one circuit.
#[derive(Clone, Copy)]
pub struct FixedTab {
    pub middle: Point,
    /// Its width, and half a kerf on either side.
    pub span: f64,
    /// Where it starts and ends, the way that the circuit runs as it is drawn.
    pub ends: [LocatedEntry; 2],
}

impl Circuit {
    pub fn new(contour: Contour, kerf: f64, tooling: Tooling) -> Self {
        Self {
            entries: entries(&contour, kerf),
            length: contour.length(),
            radius: contour.as_circle().map(|(_, radius)| radius),
            tooling,
            roughed_to: None,
            tab_span: None,
            fixed_tabs: Vec::new(),
            wished_start: None,
            contour,
        }
    }

    /// For a hole: whether its slug can tip up and strike the head, unless it is held.
    pub fn can_tip(&self) -> bool {
        self.contour.bounds().size().max_side() >= SMALLEST_TIPPING
    }

    /// For a hole. A router's bit can catch a loose slug and break, so with tabs the slug gets some too, as wide as its
    /// length allows.
    pub fn hold_slug(&mut self, craft: &Craft) {
        let slug = (craft.tabs_slugs && craft.has_tabs()).then(|| self.slug_length(craft));
        if let Some(slug) = slug.filter(|&slug| slug >= SMALLEST_JAMMING * craft.kerf) {
            self.tab_span = craft
                .tab_span(slug)
                .map(|span| span.min(MOST_TABBED * self.length));
            self.tab_span.take_if(|span| *span <= craft.kerf);
        } else if !craft.toolbox.process.has_depth() && self.can_tip() {
            self.tab_span = craft
                .said
                .slug_tabs
                .map(|width| (width + craft.kerf).min(MOST_TABBED * self.length));
        }
    }

    /// For a hole: the longer side of the longest piece that the bit leaves in it. A narrow hole leaves none, however long it is.
    fn slug_length(&self, craft: &Craft) -> f64 {
        let longer_side = |contour: &Contour| contour.bounds().size().max_side();
        match offset_to_the_right(&self.contour.reversed(), craft.half_kerf()) {
            Some(slugs) => slugs.iter().map(longer_side).fold(0.0, f64::max),
            None => longer_side(&self.contour) - craft.kerf,
        }
    }

    /// Gives it these tabs, and no others.
    pub fn fix_tabs(&mut self, mut tabs: Vec<FixedTab>) {
        tabs.sort_by(|a, b| a.ends[0].along.total_cmp(&b.ends[0].along));
        self.tab_span = tabs.iter().map(|tab| tab.span).reduce(f64::max);
        self.fixed_tabs = tabs;
    }

    /// Whether tabs of these spans leave enough of it to cut.
    pub fn has_room_for(&self, spans: &[f64]) -> bool {
        match spans {
            [span] => 3.0 * span <= self.length,
            _ => spans.iter().sum::<f64>() <= MOST_TABBED * self.length,
        }
    }

    /// As many as the job asks for and the path has room for, and at least one.
    pub fn tab_count(&self, craft: &Craft) -> usize {
        self.tab_span.map_or(0, |span| {
            craft
                .tab_count
                .min((MOST_TABBED * self.length / span) as usize)
                .max(1)
        })
    }
}
