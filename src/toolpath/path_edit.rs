//! Turns what the operator does to one path on a picture of the sheet into the edits that its piece keeps.

use serde::Deserialize;

use super::craft::Craft;
use super::edited::PathId;
use super::kerf::KerfedPart;
use super::plan::by_hand::bars::Bars;
use super::plan::by_hand::places::{path_at, place_near, place_on};
use crate::error::{Error, Result};
use crate::model::{HandEdits, HandTab, Placement};

/// Points are in the sheet's coordinates. `None` leaves the matter to planning again.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PathEdit {
    Start(Option<(f64, f64)>),
    /// All that the path is to have. Where they get in each other's way, the later ones give way.
    Tabs(Option<Vec<HandTab>>),
    Skip(bool),
}

impl PathEdit {
    /// The edits of the piece `at`, with this one in place of any like it. Taking one back is always possible.
    pub(super) fn applied(
        &self,
        at: &Placement,
        path: PathId,
        part: &KerfedPart,
        craft: &Craft,
    ) -> Result<HandEdits> {
        if !part.paths().any(|own| own == path) {
            return Err(Error::stale(
                "the piece has no such contour",
                "load this page again",
            ));
        }
        if let Some(why) = self.bar(Bars::of(path, &craft.said)) {
            return Err(Error::setting(
                format!("that is not possible here: {why}"),
                "leave this contour as it is, or cut the job another way",
            ));
        }
        let to_part = at.transform().inverse();
        let place = |point: (f64, f64)| place_near(part, path, to_part.point(point.into()));
        let is_elsewhere =
            |own: &(f64, f64)| path_at(part, (*own).into(), craft.kerf) != Some(path);
        let mut edits = at.by_hand.clone();
        match self {
            Self::Start(point) => {
                edits.starts.retain(is_elsewhere);
                edits.starts.extend(point.map(place));
            }
            Self::Tabs(tabs) => {
                edits.tabs.retain(|tab| is_elsewhere(&tab.at));
                edits.no_tabs.retain(is_elsewhere);
                let on_part = |tab: &HandTab| HandTab {
                    at: place(tab.at),
                    ..*tab
                };
                // One more than a piece may have is enough for it to be refused.
                let wished = tabs.iter().flatten().take(HandEdits::MOST_PLACES + 1);
                edits.tabs.extend(wished.map(on_part));
                if tabs.as_ref().is_some_and(Vec::is_empty) {
                    edits.no_tabs.push(place_on(part, path));
                }
            }
            Self::Skip(is_skipped) => {
                edits.skips.retain(is_elsewhere);
                edits.skips.extend(is_skipped.then(|| place_on(part, path)));
            }
        }
        Ok(edits)
    }

    fn bar(&self, bars: Bars) -> Option<&'static str> {
        match self {
            Self::Start(Some(_)) => bars.start,
            Self::Tabs(Some(_)) => bars.tabs,
            Self::Skip(true) => bars.skip,
            _ => None,
        }
    }
}
