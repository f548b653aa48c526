//! Toolpath edits to a draft, and what posting makes of them.

use std::path::Path;

use serde_json::{Value, json};

use super::{Draft, SheetToolpath};
use crate::error::Result;
use crate::model::Layout;
use crate::pipeline::planning::{self, PlannedSheet};
use crate::post::Post;
use crate::settings::SavedLayout;

/// A draft of two pieces for a laser, and its last posting.
struct Job {
    draft: Draft,
    post: Post,
    posted: Option<SavedLayout>,
}

impl Job {
    fn new() -> Self {
        Self {
            draft: Draft::read(include_str!("../../../tests/formats/nest-1.json")).unwrap(),
            post: Post::load("grbl-laser").unwrap(),
            posted: None,
        }
    }

    fn edit(&mut self, edit: Value) -> Result<SheetToolpath> {
        let edit = serde_json::from_value(edit).unwrap();
        self.draft.nests[0].toolpath(0, Some(&edit), Some(&self.post), self.posted.as_ref())
    }

    fn post(&mut self) -> PlannedSheet {
        let mut nest = self.draft.nested(Path::new("")).unwrap().remove(0);
        self.posted.iter().for_each(|own| nest.keep_order_of(own));
        let planner = planning::planner(&nest.cutting, Some(&self.post)).unwrap();
        let planned = planning::plan(&nest, &planner, 1).remove(0);
        let layout = Layout::new(vec![planned.sheet.clone()]);
        self.draft.take_numbers(std::slice::from_ref(&layout));
        self.posted = Some(SavedLayout {
            layout,
            cutting: Some(nest.cutting.clone()),
            digests: Default::default(),
            tools: Default::default(),
        });
        planned
    }

    /// The pieces' numbers in the order of cutting, which the edit's preview and then posting must agree on.
    fn order_after(&mut self, edit: Value) -> Vec<usize> {
        let preview = self.edit(edit).unwrap().preview.unwrap();
        let PlannedSheet {
            sheet, toolpath, ..
        } = self.post();
        let order: Vec<_> = preview.pieces.iter().map(|piece| piece.number).collect();
        assert_eq!(order, [0, 1].map(|place| sheet.piece_number(place)));
        assert_eq!(preview.pierces, toolpath.cuts.len());
        let paths = preview.pieces.iter().flat_map(|piece| &piece.paths);
        for start in paths.map(|path| path.start.unwrap()) {
            let mut steps = toolpath.cuts.iter().flat_map(|cut| &cut.steps);
            assert!(steps.any(|step| step.is_lead && step.edge.end.distance(start.into()) < 0.2));
        }
        order
    }
}

fn on_outline(edit: Value) -> Value {
    json!({"path": {"piece": 0, "path": {"kind": "outline"}, "edit": edit}})
}

#[test]
fn order_by_hand_is_posted_as_previewed_and_can_be_taken_back() {
    let mut job = Job::new();
    let mut order = job.post().toolpath.order;
    let placements = &job.draft.nests[0].sheets[0].placements;
    order.sort_by_key(|&own| std::cmp::Reverse(placements[own].piece));
    assert_eq!(job.order_after(json!({"order": order})), [2, 1]);
    assert_eq!(
        job.order_after(on_outline(json!({"tabs": [{"at": [0, 0]}]}))),
        [2, 1]
    );
    assert_eq!(job.order_after(json!({"order": null})), [1, 2]);
}

#[test]
fn edit_to_a_contour_keeps_the_order_that_the_plate_may_be_half_cut_in() {
    let mut job = Job::new();
    job.post();
    job.posted.as_mut().unwrap().layout.sheets[0]
        .placements
        .reverse();
    assert_eq!(
        job.order_after(on_outline(json!({"start": [0, 0]}))),
        [2, 1]
    );
}

#[test]
fn edit_that_makes_no_sense_is_refused_and_changes_nothing() {
    let mut job = Job::new();
    let before = job.draft.nests[0].sheets.clone();
    let hole = json!({"piece": 0, "path": {"kind": "hole", "index": 99}, "edit": {"skip": true}});
    let tabs = |count: usize, width: f64| {
        on_outline(json!({"tabs": vec![json!({"at": [0, 0], "width": width}); count]}))
    };
    for (edit, words) in [
        (json!({"order": [0, 0]}), "has changed"),
        (json!({"reset": 2}), "has changed"),
        (json!({"path": hole}), "no such contour"),
        (tabs(1, -1.0), "the width of a tab is -1"),
        (tabs(1, 99.0), "no room for that tab"),
        (tabs(2000, 1.0), "the number of edits"),
    ] {
        let error = job.edit(edit).err().unwrap();
        assert!(error.message().contains(words), "{error}");
        assert_eq!(job.draft.nests[0].sheets, before);
    }
}
