//! Operations that can be made, though perhaps not as they were meant.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Place, Text, text, warn_once};
use crate::drawing::{layer_remedy, may_be_blind};
use crate::geometry::{BoxIndex, Point};
use crate::model::{BitKind, OperationKind, Part, Pocket, Process};
use crate::post::Post;
use crate::settings::{Cutting, Technique};

/// In millimetres. A wider drill burns or breaks at the speed that suits a mill.
const WIDEST_FAST_DRILL: f64 = 10.0;

pub fn add(cutting: &Cutting, post: Option<&Post>, warnings: &mut Vec<Diagnostic>) {
    let found = match cutting.settings.process {
        Process::Router => of_router(cutting),
        Process::Laser => of_laser(cutting, post),
        _ => Vec::new(),
    };
    for warning in found {
        warn_once(warnings, warning);
    }
}

fn of_laser(cutting: &Cutting, post: Option<&Post>) -> Vec<Diagnostic> {
    let said = &cutting.technique;
    let mut found = Vec::new();
    let has_no_delay = cutting.settings.pierce.is_none_or(|own| own.delay <= 0.0);
    if said.pierce_first && has_no_delay && post.is_some_and(|post| post.mentions(".delay")) {
        found.push(Diagnostic::no_effect(text!(
            "{@pierce-first} pierces nothing, as the beam does not stand still: {pass} {pierce-delay=}"
        )));
    }
    let slow_fill = cutting
        .parts
        .iter()
        .flat_map(|part| &part.fills)
        .map(|fill| said.operation(OperationKind::Fill, fill.drawn_as.as_ref()))
        .find(|operation| operation.feed.is_none());
    let is_uncharted = !said.skip_marks && cutting.settings.chart.number("mark-feed").is_none();
    if let Some(operation) = slow_fill.filter(|_| is_uncharted) {
        found.push(Diagnostic::caution(text!(
            "fills run at the cutting feed, which is slow and may char them: give the {@operation} {} a feed and a power",
            &operation.name
        )));
    }
    found
}

fn of_router(cutting: &Cutting) -> Vec<Diagnostic> {
    let said = &cutting.technique;
    let mut found = Vec::new();
    for bit in said.bits(BitKind::Drill) {
        if bit.diameter > WIDEST_FAST_DRILL && bit.rpm.is_none() {
            found.push(Diagnostic::caution(text!(
                "the {} drill T{} would turn as fast as a mill: give its {@tool} an rpm",
                Text::length(bit.diameter),
                bit.number
            )));
        }
    }
    if said.as_drawn {
        found.push(Diagnostic::caution(text!(
            "with {@as-drawn} the bit runs along the middle of each line, so holes come out {} wider than drawn, and parts as much narrower",
            Text::length(cutting.settings.kerf)
        )));
    }
    for part in &cutting.parts {
        let own = holes_that_may_be_blind(part, cutting.settings.thickness.unwrap_or_default())
            .into_iter()
            .chain(depth_overruled(part, said))
            .chain(marks_milled_away(part, said));
        found.extend(own.map(|warning| warning.within(Place::of_part(&part.id))));
    }
    found
}

fn holes_that_may_be_blind(part: &Part, thickness: f64) -> Vec<Diagnostic> {
    let mut layers = BTreeMap::<&str, Vec<Point>>::new();
    for (hole, drawn_as) in part.contours().skip(1) {
        if let Some(((centre, radius), drawn_as)) = hole.as_circle().zip(drawn_as)
            && drawn_as.operation.is_none()
            && may_be_blind(&drawn_as.layer, 2.0 * radius, thickness)
        {
            layers.entry(&drawn_as.layer).or_default().push(centre);
        }
    }
    let warning = |(layer, spots): (&str, Vec<Point>)| {
        let message = text!(
            "the holes of layer {} go right through, {}; if they are blind, {pass} {}, with their depth",
            format!("{layer:?}"),
            Text::at(&spots),
            layer_remedy(
                layer,
                &format!("pocket:{}mm", (thickness * 2.0 / 3.0).round().max(1.0))
            )
        );
        Diagnostic::caution(message).at(spots)
    };
    layers.into_iter().map(warning).collect()
}

/// The depth of an operation that is named as its kind holds only where a rule asks for that operation.
fn depth_overruled(part: &Part, said: &Technique) -> Option<Diagnostic> {
    part.pockets.iter().find_map(|pocket| {
        let drawn_as = pocket
            .drawn_as
            .as_ref()
            .filter(|own| own.operation.is_none())?;
        let is_drill_s = |&(_, radius): &(Point, f64)| {
            said.bits(BitKind::Drill)
                .iter()
                .any(|bit| bit.is_as_wide_as(2.0 * radius))
        };
        let kind = match pocket.shape.as_disc().filter(is_drill_s) {
            Some(_) => OperationKind::Drill,
            None => OperationKind::Pocket,
        };
        let depth = said
            .usual_operation(kind)
            .depth
            .filter(|&depth| depth != pocket.depth)?;
        Some(Diagnostic::no_effect(text!(
            "layer {} keeps its own depth of {}; for the {} of the operation {}, {pass} {}",
            format!("{:?}", drawn_as.layer),
            Text::length(pocket.depth),
            Text::length(depth),
            kind,
            layer_remedy(&drawn_as.layer, kind.name())
        )))
    })
}

/// Marks are made on the face, and a pocket takes that away.
fn marks_milled_away(part: &Part, said: &Technique) -> Option<Diagnostic> {
    let boxes = BoxIndex::new(part.pockets.iter().map(|pocket| pocket.shape.bounds()));
    let marks = part
        .features
        .iter()
        .filter(|line| line.kind.is_surface() && !said.skip_marks);
    let lost = marks.filter_map(|line| {
        let (_, depth) = said.marking(&said.operation(line.kind, line.drawn_as.as_ref()));
        let depth = depth?;
        let is_lost = |point: Point| {
            let takes = |pocket: &Pocket| pocket.depth >= depth && pocket.shape.encloses(point);
            boxes.near(point, 0.0).any(|i| takes(&part.pockets[i]))
        };
        let start = line.path.start();
        (is_lost(start) && is_lost(line.path.end())).then_some(start)
    });
    let spots: Vec<_> = lost.collect();
    let message = text!(
        "marks lie in a deeper pocket, which mills them away, {}; to keep them, give their {@operation} a depth below its floor, and an order above 50",
        Text::at(spots.first().map(|_| &spots)?)
    );
    Some(Diagnostic::left_out(message).at(spots))
}
