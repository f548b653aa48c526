//! A part's marks, fills and label, by their operations.

use std::collections::BTreeMap;

use super::{Task, Work};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::geometry::{Chain, Contour, Shape};
use crate::model::{Operation, OperationKind, Part};
use crate::toolpath::craft::Craft;
use crate::toolpath::marks;
use crate::toolpath::tooling::Tooling;

/// From one line of a fill to the next, in millimetres: about the width of a small laser's spot.
pub const USUAL_INTERVAL: f64 = 0.1;
/// Of the fills of one piece, and of all pieces of a part. A program with more would not be read back.
const MOST_LINES: f64 = 1e6;
const MOST_LINES_IN_ALL: f64 = 1e7;

/// Those that the machine cannot make are left out. The job has been told of that.
pub fn works(part: &Part, craft: &Craft) -> Result<Vec<Work>> {
    let said = &craft.said;
    let mut lines = BTreeMap::<String, (Operation, Vec<Chain>)>::new();
    let mut areas = BTreeMap::<String, (Operation, Vec<Shape>)>::new();
    let marks = part
        .features
        .iter()
        .filter(|line| line.kind == OperationKind::Mark);
    for mark in marks.filter(|_| !said.skip_marks) {
        let own = said.operation(OperationKind::Mark, mark.drawn_as.as_ref());
        lines
            .entry(own.name.clone())
            .or_insert((own, Vec::new()))
            .1
            .push(mark.path.clone());
    }
    for fill in part.fills.iter().filter(|_| !said.skip_marks) {
        if craft.is_laser() {
            let own = said.operation(OperationKind::Fill, fill.drawn_as.as_ref());
            areas
                .entry(own.name.clone())
                .or_insert((own, Vec::new()))
                .1
                .push(fill.shape.clone());
        } else {
            let own = said.outlining(fill.drawn_as.as_ref());
            let outlines = fill
                .shape
                .contours()
                .map(|contour| Chain(contour.edges().to_vec()));
            lines
                .entry(own.name.clone())
                .or_insert((own, Vec::new()))
                .1
                .extend(outlines);
        }
    }
    let mut tasks = Vec::new();
    for (operation, shapes) in areas.into_values() {
        check_size(&shapes, &operation, part.quantity)?;
        tasks.push((operation, Task::Fill(shapes)));
    }
    tasks.extend(
        lines
            .into_values()
            .map(|(operation, own)| (operation, Task::Marks(marks::in_order(own.iter())))),
    );
    tasks.extend(
        part.label
            .clone()
            .map(|label| (said.labelling(), Task::Label(label))),
    );
    let mut works = Vec::new();
    for (operation, task) in tasks {
        works.extend(tooling(operation, craft)?.map(|tooling| Work { tooling, task }));
    }
    Ok(works)
}

/// That of labels. `None` if the machine cannot make them, or is not to.
pub fn labelling(craft: &Craft) -> Option<Tooling> {
    let found = tooling(craft.said.labelling(), craft).ok()?;
    found.filter(|_| !craft.said.skip_marks)
}

fn tooling(operation: Operation, craft: &Craft) -> Result<Option<Tooling>> {
    let toolbox = &craft.toolbox;
    let (bit, depth) = if toolbox.process.has_depth() {
        craft.said.marking(&operation)
    } else {
        (None, craft.can.marks.then_some(0.0))
    };
    let bit = toolbox.main.map(|main| bit.unwrap_or(main));
    depth
        .map(|depth| toolbox.tooling(operation, bit, depth))
        .transpose()
}

fn check_size(shapes: &[Shape], operation: &Operation, quantity: usize) -> Result<()> {
    let rims: f64 = shapes
        .iter()
        .flat_map(Shape::contours)
        .map(Contour::length)
        .sum();
    // Each line has two ends on a rim, and about two thirds of the rims lie across the lines.
    let lines = operation.passes.unwrap_or(1) as f64 * rims
        / operation.interval.unwrap_or(USUAL_INTERVAL)
        / 3.0;
    if lines <= MOST_LINES && lines * quantity as f64 <= MOST_LINES_IN_ALL {
        return Ok(());
    }
    Err(Error::setting(
        format!(
            "its fills would take about {lines:.0} lines, and the limits are {MOST_LINES} to a piece and {MOST_LINES_IN_ALL} to a job"
        ),
        text!(
            "widen the interval of the {@operation} {}, or cut fewer pieces at a time",
            &operation.name
        ),
    ))
}
