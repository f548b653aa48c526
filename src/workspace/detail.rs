//! Shows what is too fine for the kerf when a drawing is only looked at, before any nest.

use super::load;
use crate::diagnostic::Diagnostic;
use crate::model::Part;
use crate::pipeline::{self, RowKey};
use crate::settings::Settings;
use crate::toolpath::FineDetail;

/// What a part's detail is measured by.
#[derive(Clone, Copy)]
pub struct Kerf {
    width: f64,
    /// Whether it is that of a beam or a flame.
    burns: bool,
}

impl Kerf {
    /// There is none until the settings give a kerf, or a row of the cut chart.
    pub fn of(settings: &Settings) -> Option<Self> {
        kerf(settings).filter(|kerf| kerf.width > 0.0)
    }

    pub fn warnings(self, parts: &[Part]) -> Vec<Diagnostic> {
        let mut all = FineDetail::default();
        for part in parts.iter().filter(|part| part.quantity > 0) {
            let own = FineDetail::of(&part.shape, self.width, self.burns);
            all.holes.extend(own.holes);
            all.slots.extend(own.slots);
            all.webs.extend(own.webs);
        }
        all.warnings(self.width, Default::default())
    }
}

pub fn warnings(settings: &Settings, parts: &[Part]) -> Vec<Diagnostic> {
    Kerf::of(settings).map_or_else(Vec::new, |kerf| kerf.warnings(parts))
}

/// What is amiss in the settings is told when the job is nested.
fn kerf(settings: &Settings) -> Option<Kerf> {
    let Some(post) = load::post(settings.post()).ok().flatten() else {
        return settings.chart.kerf.map(|width| Kerf { width, burns: true });
    };
    let process = post.description.process;
    // A router may have a smaller bit or a drill for what its main one cannot do.
    if process.is_straight() || !settings.technique.tools.is_empty() {
        return None;
    }
    let of_the_chart = || {
        let unheard = &mut Vec::new();
        let charts = load::charts(settings, Some(&post), unheard).ok()?;
        let key = RowKey::of(settings, process).ok()?;
        let row = pipeline::chart_row(settings, &charts, key, unheard).ok()?;
        Some(row.kerf)
    };
    Some(Kerf {
        width: settings.chart.kerf.or_else(of_the_chart)?,
        burns: process.is_thermal(),
    })
}
