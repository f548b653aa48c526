//! Chooses where a cut starts, and the leads into and out of it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::entry::Entry;
use super::kerf::Circuit;
use super::scrap::Scrap;
use crate::geometry::{Edge, Point, Transform, Vec2};
use crate::model::CutSettings;

/// A circuit on the sheet, opened at its entry.
pub struct Leads {
    pub lead_in: Vec<Edge>,
    pub contour: Vec<Edge>,
    pub lead_out: Vec<Edge>,
    /// Whether the pierce is nearer to a part than its crater reaches.
    pub is_cramped: bool,
}

#[derive(Clone, Copy)]
enum Style {
    /// Straight along the first edge, from this far before a corner.
    PastCorner(f64),
    /// A tangent arc that starts this far to the side of the path, and turns through this angle.
    Arc(f64, f64),
}

/// An entry where it lies on the sheet.
struct Site {
    entry: Entry,
    /// The entry's edge, running with the part on its right.
    edge: Edge,
    point: Point,
}

/// The best lead that stays in scrap, at the entry nearest to `torch` that has room for it.
pub fn fit(
    circuit: &Circuit,
    to_sheet: &Transform,
    torch: Point,
    is_outline: bool,
    scrap: &Scrap,
    settings: &CutSettings,
) -> Leads {
    let on_sheet = |edge: &Edge| if to_sheet.mirrors() { to_sheet.edge(edge).reversed() } else { to_sheet.edge(edge) };
    let site = |&entry: &Entry| Site {
        entry,
        edge: on_sheet(&circuit.contour.edges()[entry.edge]),
        point: to_sheet.point(entry.point),
    };
    let mut sites: Vec<_> = circuit.entries.iter().map(site).collect();
    sites.sort_by(|a, b| a.point.distance_squared(torch).total_cmp(&b.point.distance_squared(torch)));

    let (half, crater) = (settings.kerf / 2.0, settings.crater_radius());
    let fitting = styles(settings).into_iter().find_map(|(style, clearance)| {
        let mut leads = sites.iter().filter_map(|site| Some((site, site.lead_in(style)?)));
        leads.find(|(_, lead)| scrap.clears(lead.start, clearance) && scrap.contains(&[*lead], half))
    });
    let (site, lead_in) = fitting.map_or_else(|| roomiest(&sites, scrap, settings), |(site, lead)| (site, Some(lead)));

    let lead_out = site.lead_out(settings.kerf);
    let wants_out = is_outline || site.entry.is_corner;
    let lead_out = (wants_out && scrap.contains(&[lead_out], half)).then_some(lead_out);

    let edges = circuit.contour.edges();
    let mut others: Vec<_> =
        edges[site.entry.edge + 1..].iter().chain(&edges[..site.entry.edge]).map(on_sheet).collect();
    if to_sheet.mirrors() {
        others.reverse();
    }
    let (edge, point) = (site.edge, site.point);
    let (first, last) = match lead_out {
        _ if !site.entry.is_corner => (Some(edge.between(point, edge.end)), Some(edge.between(edge.start, point))),
        Some(_) => (None, None),
        None => (None, Some(edge)),
    };
    Leads {
        is_cramped: !scrap.clears(lead_in.map_or(point, |lead| lead.start), crater),
        lead_in: lead_in.into_iter().collect(),
        contour: first.into_iter().chain(others).chain(last).collect(),
        lead_out: lead_out.into_iter().collect(),
    }
}

/// Leads in order of preference, each with the room that its pierce must have.
fn styles(settings: &CutSettings) -> [(Style, f64); 8] {
    let (length, crater) = (settings.lead_length(), settings.crater_radius());
    // The least distance from the path that keeps the crater off the part itself.
    let least = crater - settings.kerf / 2.0;
    // With this much room the crater also misses the kerfs of the neighbours.
    let ample = crater + settings.kerf / 2.0;
    [
        (Style::PastCorner(length + settings.kerf), ample),
        (Style::Arc(length, FRAC_PI_2), ample),
        (Style::PastCorner(length.max(crater)), crater),
        (Style::Arc(f64::midpoint(length, least), FRAC_PI_2), crater),
        (Style::PastCorner(crater), crater),
        (Style::Arc(1.02 * least, FRAC_PI_4), crater),
        (Style::Arc(1.25 * least, FRAC_PI_2), crater),
        (Style::Arc(1.02 * least, PI), crater),
    ]
}

/// Where nothing has room for the crater: the half-circle lead whose pierce is furthest from any part.
/// In a small round hole that is from the centre.
fn roomiest<'a>(sites: &'a [Site], scrap: &Scrap, settings: &CutSettings) -> (&'a Site, Option<Edge>) {
    const HALVINGS: usize = 10;
    let half = settings.kerf / 2.0;
    let mut best = (
        sites.iter().find(|site| !site.entry.is_corner && scrap.is_on_sheet(site.point)).unwrap_or(&sites[0]),
        None,
        0.0,
    );
    for site in sites {
        let lead = |length: f64| {
            site.lead_in(Style::Arc(length, PI))
                .filter(|lead| scrap.clears(lead.start, half + length) && scrap.contains(&[*lead], half))
        };
        // Only a site that beats the best so far is worth a search.
        let (mut length, mut too_long) = (best.2 + 0.02 * half, settings.crater_radius() - half);
        let Some(mut found) = lead(length) else { continue };
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(length, too_long);
            match lead(middle) {
                Some(longer) => (found, length) = (longer, middle),
                None => too_long = middle,
            }
        }
        best = (site, Some(found), length);
    }
    (best.0, best.1)
}

impl Site {
    /// `None` if the style does not suit this kind of entry.
    fn lead_in(&self, style: Style) -> Option<Edge> {
        match (style, self.entry.is_corner) {
            (Style::PastCorner(length), true) => {
                Some(Edge::line(self.edge.end - self.edge.end_direction() * length, self.edge.end))
            }
            (Style::Arc(aside, sweep), false) => Some(self.arc(aside / (1.0 - sweep.cos()), -sweep)?.reversed()),
            _ => None,
        }
    }

    /// At a corner, on until the lead-in has been crossed. Elsewhere, a short curl into scrap.
    fn lead_out(&self, kerf: f64) -> Edge {
        let edge = &self.edge;
        let straight = || {
            let to_crossing = edge.radius * (edge.sweep().abs() / 2.0).tan();
            Edge::line(edge.start, edge.start + edge.start_direction() * (to_crossing + kerf / 2.0))
        };
        self.arc(kerf, PI / 3.0).filter(|_| !self.entry.is_corner).unwrap_or_else(straight)
    }

    /// From the entry, along a circle in the scrap that is tangent to the path there.
    fn arc(&self, radius: f64, sweep: f64) -> Option<Edge> {
        Edge::sweeping(self.point + self.towards_scrap() * radius, self.point, sweep).next()
    }

    fn towards_scrap(&self) -> Vec2 {
        self.edge.direction_at(self.point).turn_90()
    }
}
