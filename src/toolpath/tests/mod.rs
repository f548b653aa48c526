mod by_hand;
mod craft;
mod cut_plan;
mod holding;
mod leads;
mod order;
mod random_edits;

use std::f64::consts::PI;

use super::*;
use crate::diagnostic::worded;
use crate::geometry::test_shapes::{disc, holed_blob, polygon, rectangle, ring};
use crate::geometry::{Contour, Edge, EdgeIndex, Point, Rect, Shape, Vec2};
use crate::model::{Abilities, CutOrder, CutSettings, Part, Placement, Process, Sheet};
use crate::settings::{Cutting, Machine, Technique};

const KERF: f64 = 1.5;
const ALL: Abilities = Abilities {
    slows: true,
    coasts: true,
    marks: true,
    spots: true,
    waits: true,
    holds_height: true,
    pierce_seconds: None,
    scans: true,
    changes_tools: true,
    turns: false,
    counts_percent: false,
};

/// Plasma on 3 mm plate.
fn cutting(shapes: &[Shape]) -> Cutting {
    let part = |(i, shape): (usize, &Shape)| Part {
        id: i.to_string(),
        ..shape.clone().into()
    };
    Cutting {
        post: String::new(),
        settings: CutSettings {
            thickness: Some(3.0),
            ..CutSettings::plain(Process::Plasma, KERF, 4000.0)
        },
        gap: 5.0,
        margin: 0.0,
        order: CutOrder::Heat,
        technique: Technique::default(),
        machine: Machine::default(),
        guillotine: None,
        booking: None,
        leftovers: None,
        naming: Default::default(),
        parts: shapes.iter().enumerate().map(part).collect(),
    }
}

fn with(shapes: &[Shape], change: impl FnOnce(&mut Technique)) -> Cutting {
    let mut cutting = cutting(shapes);
    change(&mut cutting.technique);
    cutting
}

fn sheet(placements: impl IntoIterator<Item = (usize, f64, f64)>) -> Sheet {
    let place = |(part, x, y): (usize, f64, f64)| Placement {
        part: part.to_string(),
        x,
        y,
        rotation: 0.0,
        mirrored: false,
        pinned: false,
        piece: None,
        order: None,
        by_hand: Default::default(),
    };
    Sheet {
        width: 1000.0,
        height: 1000.0,
        placements: placements.into_iter().map(place).collect(),
        ..Sheet::default()
    }
}

/// Part 0, so many times along each side.
fn grid(count: u32, pitch: f64) -> Sheet {
    sheet((0..count * count).map(|i| {
        (
            0,
            20.0 + f64::from(i % count) * pitch,
            20.0 + f64::from(i / count) * pitch,
        )
    }))
}

fn planned(cutting: &Cutting, sheet: &Sheet) -> Toolpath {
    Planner::new(cutting, ALL)
        .unwrap()
        .plan((1, sheet), 1000, Sequence::Best, 1)
}

fn plan(shapes: &[Shape], sheet: &Sheet) -> Toolpath {
    planned(&cutting(shapes), sheet)
}

fn warnings(cutting: &Cutting) -> Vec<String> {
    worded(
        &Planner::new(
            cutting,
            Abilities {
                spots: false,
                ..ALL
            },
        )
        .unwrap()
        .warnings(),
    )
}

fn placed(shapes: &[Shape], sheet: &Sheet) -> Vec<Shape> {
    sheet
        .placements
        .iter()
        .map(|at| shapes[at.part.parse::<usize>().unwrap()].transformed(&at.transform()))
        .collect()
}

fn part_edges(shapes: &[Shape], sheet: &Sheet) -> EdgeIndex {
    EdgeIndex::new(placed(shapes, sheet).iter().flat_map(Shape::edges).copied())
}

fn cut_length(cuts: &[Cut]) -> f64 {
    cuts.iter()
        .flat_map(Cut::lit_edges)
        .map(|edge| edge.length())
        .sum()
}

fn plate(holes: &[Contour]) -> Shape {
    Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 100.0, 60.0)),
        holes.to_vec(),
    )
}
