//! Shares a sheet's cuts out among its programs: one for all, or one for each bit where those are changed by hand.

use crate::model::{Sheet, ToolProgram};
use crate::post::Post;
use crate::settings::Technique;
use crate::toolpath::Cut;

/// The cuts of one program.
pub struct Share<'a> {
    pub name: String,
    pub cuts: &'a [Cut],
    /// The number of its bit, if that is fitted by hand.
    tool: Option<u32>,
}

impl Share<'_> {
    /// Its name, and the number of each cut's contour. A saw's passes have none.
    pub fn contours(&self, sheet: &Sheet) -> Option<(String, Vec<String>)> {
        let number = |cut: &Cut| format!("{}.{}", sheet.owner_number(cut.placement), cut.contour);
        let is_numbered = self.cuts.iter().all(|cut| cut.contour > 0);
        is_numbered.then(|| (self.name.clone(), self.cuts.iter().map(number).collect()))
    }

    pub fn listed(&self) -> Option<ToolProgram> {
        Some(ToolProgram {
            name: self.name.clone(),
            tool: self.tool?,
        })
    }
}

/// In the order of running. Their names start with `stem`.
pub fn shares<'a>(
    cuts: &'a [Cut],
    post: &Post,
    technique: &Technique,
    stem: &str,
) -> Vec<Share<'a>> {
    let changes_tools = post.changes_tools(technique);
    let runs: Vec<_> = cuts
        .chunk_by(|a, b| changes_tools || a.bit == b.bit)
        .collect();
    let extension = &post.description.extension;
    let mut shares = Vec::new();
    for (number, &cuts) in (1..).zip(&runs) {
        let tool = cuts[0].bit.filter(|_| !changes_tools).map(|bit| bit.number);
        let name = match tool {
            Some(tool) if runs.len() > 1 => format!("{stem}-{number}-T{tool}.{extension}"),
            _ => format!("{stem}.{extension}"),
        };
        shares.push(Share { name, cuts, tool });
    }
    shares
}
