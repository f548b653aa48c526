//! A job's technique, with what the user has left unsaid filled in from the process and the plate.

use super::plate::Plate;
use super::tooling::Toolbox;
use crate::error::Result;
use crate::model::{Abilities, CutSettings, LeadShape, OwnTechnique, Process};
use crate::settings::{Cutting, Technique};

/// In seconds: typical of a table, for a post whose own pace is not known.
const PROBING_TIME: f64 = 1.3;
/// In millimetres. Leads and holds are planned round a kerf, so one of no width is taken to be this wide.
const THINNEST_KERF: f64 = 0.01;

/// Lengths are in millimetres, and feeds are shares of the cutting feed.
pub struct Craft {
    pub said: Technique,
    pub can: Abilities,
    pub toolbox: Toolbox,
    pub kerf: f64,
    /// Whether paths keep half of it from the part. If not, they follow its contours.
    pub allows_for_kerf: bool,
    /// In mm/s².
    pub acceleration: f64,
    /// In mm/s, unless an operation has its own.
    pub marking_speed: f64,
    /// In mm/s.
    pub speed: f64,
    pub rapid_speed: f64,
    /// In seconds, probing included.
    pub pierce_time: f64,
    pub crater_radius: f64,
    /// How far a pierce must lie from the plate's edge. A router can enter anywhere.
    pub pierce_margin: f64,
    /// Whether plate is left between the kerfs of neighbours.
    pub has_web: bool,
    /// `None` where nothing can tip up and strike the head.
    pub head_radius: Option<f64>,
    pub lead: LeadShape,
    pub lead_length: f64,
    pub small_hole: f64,
    pub small_hole_feed: f64,
    /// Other contours no longer than a circle of this diameter take the chart's medium conditions.
    pub medium_contour: f64,
    pub medium_feed: f64,
    pub overcut: f64,
    pub corner_feed: f64,
    pub tab_count: usize,
    /// For a thermal process.
    pub plate: Option<Plate>,
    /// Whether slugs get tabs too, where parts do.
    pub tabs_slugs: bool,
    pub family: ProcessFamily,
}

/// Processes whose moves are made by the same emitter.
pub enum ProcessFamily {
    /// Plasma, laser, oxy-fuel and waterjet, which pierce and then cut through in one pass.
    Beam,
    Router,
    Knife,
    /// Also a shear and a scoring wheel, which cut from edge to edge.
    Saw,
}

/// What is usual for a process, as the table of small holes in `docs/manual/reference/cutting.md` has it.
struct Habits {
    small_hole: f64,
    small_hole_feed: f64,
    overcut: f64,
    corner_feed: f64,
    head_radius: f64,
    tab_count: usize,
}

impl Habits {
    fn of(process: Process, thickness: f64) -> Self {
        let plain = Self {
            small_hole: 0.0,
            small_hole_feed: 1.0,
            overcut: 0.0,
            corner_feed: 1.0,
            head_radius: process.head_radius(),
            // Each further tab costs a torch a pierce.
            tab_count: 1,
        };
        match process {
            Process::Plasma => Self {
                small_hole: 32.0,
                small_hole_feed: 0.6,
                overcut: 4.0,
                ..plain
            },
            Process::Laser => Self {
                small_hole: 2.0 * thickness,
                small_hole_feed: 0.6,
                ..plain
            },
            Process::OxyFuel => Self {
                small_hole: 2.0 * thickness,
                small_hole_feed: 0.8,
                ..plain
            },
            // The jet trails behind the head, and would undercut a corner taken at full speed.
            Process::Waterjet => Self {
                small_hole: 3.0 * thickness,
                small_hole_feed: 0.6,
                corner_feed: 0.5,
                ..plain
            },
            // These travel well above whatever is loose, and a tab costs them nothing.
            Process::Router | Process::Knife => Self {
                head_radius: 0.0,
                tab_count: 4,
                ..plain
            },
            Process::Saw | Process::Glass => plain,
        }
    }
}

impl Craft {
    /// Fails if a router's depths cannot be worked out.
    pub fn new(cutting: &Cutting, can: Abilities) -> Result<Self> {
        Self::with_own(cutting, can, &OwnTechnique::default())
    }

    /// As it holds for one part.
    pub fn with_own(cutting: &Cutting, can: Abilities, own: &OwnTechnique) -> Result<Self> {
        let settings = &CutSettings {
            kerf: own.kerf.unwrap_or(cutting.settings.kerf),
            ..cutting.settings.clone()
        };
        let said = &cutting.technique.with_own(own);
        let usual = Habits::of(settings.process, settings.thickness.unwrap_or(0.0));
        let if_it_slows = |feed: f64| if can.slows { feed } else { 1.0 };
        let pierce_delay = settings.pierce.map_or(0.0, |pierce| pierce.delay);
        let small_hole_feed = said
            .small_hole_feed
            .or(settings.share_of_feed("small-feed"));
        let beam = Self {
            said: said.clone(),
            can,
            toolbox: Toolbox::new(cutting, &can)?,
            kerf: settings.kerf.max(THINNEST_KERF),
            allows_for_kerf: settings.kerf > 0.0,
            acceleration: cutting.machine.acceleration(),
            marking_speed: settings.chart.number("mark-feed").unwrap_or(settings.feed) / 60.0,
            speed: settings.feed / 60.0,
            rapid_speed: cutting.machine.rapid_feed() / 60.0,
            pierce_time: can.pierce_seconds.unwrap_or(PROBING_TIME + pierce_delay),
            crater_radius: settings.crater_radius(),
            pierce_margin: cutting.pierce_margin(),
            has_web: settings.leaves_a_web(cutting.gap - 2.0 * cutting.extra_reach()),
            head_radius: Some(said.head_radius.unwrap_or(usual.head_radius))
                .filter(|&radius| radius > 0.0),
            lead: said.lead,
            lead_length: said.lead_length.unwrap_or(settings.lead_length()),
            small_hole: said
                .small_hole
                .or(settings.chart.number("small-under"))
                .unwrap_or(usual.small_hole),
            small_hole_feed: if_it_slows(small_hole_feed.unwrap_or(usual.small_hole_feed)),
            medium_contour: settings.chart.number("medium-under").unwrap_or(0.0),
            medium_feed: if_it_slows(settings.share_of_feed("medium-feed").unwrap_or(1.0)),
            overcut: said
                .overcut
                .unwrap_or(if can.coasts { usual.overcut } else { 0.0 }),
            corner_feed: if_it_slows(said.corner_feed.unwrap_or(usual.corner_feed)),
            tab_count: said.tab_count.unwrap_or(usual.tab_count),
            plate: settings.process.is_thermal().then(|| Plate::new(settings)),
            tabs_slugs: false,
            family: ProcessFamily::Beam,
        };
        Ok(match settings.process {
            Process::Plasma | Process::Laser | Process::OxyFuel | Process::Waterjet => beam,
            Process::Router => Self {
                pierce_margin: 0.0,
                lead: LeadShape::None,
                tabs_slugs: true,
                family: ProcessFamily::Router,
                ..beam
            },
            Process::Knife => Self {
                pierce_margin: 0.0,
                crater_radius: 0.0,
                lead: LeadShape::None,
                // The blade's edge slopes, so it reaches the back of the sheet later than the face.
                overcut: said
                    .overcut
                    .unwrap_or(settings.thickness.unwrap_or(0.0) / 2.0),
                family: ProcessFamily::Knife,
                ..beam
            },
            Process::Saw | Process::Glass => Self {
                family: ProcessFamily::Saw,
                ..beam
            },
        })
    }

    /// How far the path runs from the part.
    pub fn half_kerf(&self) -> f64 {
        self.kerf / 2.0
    }

    /// Whether a cut starts in the scrap beside its path.
    pub fn has_leads(&self) -> bool {
        self.lead != LeadShape::None
    }

    /// Whether it pierces, and then cuts through in one pass.
    pub fn is_beam(&self) -> bool {
        matches!(self.family, ProcessFamily::Beam)
    }

    pub fn is_laser(&self) -> bool {
        self.toolbox.process == Process::Laser
    }

    pub fn has_tabs(&self) -> bool {
        self.said.tabs.is_some_and(|width| width > 0.0)
    }

    /// How much of the path a tab takes: its width, and half a kerf on either side.
    pub fn tab_span(&self, part_length: f64) -> Option<f64> {
        let width = self.said.tabs?;
        let is_small = self.said.tabs_under.is_none_or(|limit| part_length < limit);
        (self.has_tabs() && is_small).then_some(width + self.kerf)
    }
}
