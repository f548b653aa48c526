//! Programs for chosen pieces of a nest, each in the place that it has there.

use std::collections::{BTreeMap, BTreeSet};

use super::crooked;
use super::numbers::{abreast, placement_of, sheet_index};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::geometry::Contour;
use crate::job::RepostJob;
use crate::model::{Layout, Placement, Sheet, Unit};
use crate::pipeline::nested::Nested;
use crate::pipeline::planning::{self, Occasion, PlannedSheet};
use crate::pipeline::posting::{Poster, Results, summarise};
use crate::post::Post;
use crate::settings::Cutting;
use crate::toolpath::Planner;

/// A file's name has the numbers of so many pieces.
const MOST_NAMED: usize = 4;

/// Refuses the layout of chosen pieces as the source of more programs, whose leads could run into the parts round them.
pub fn check_whole(layout: &Layout) -> Result<()> {
    if layout.is_excerpt {
        return Err(Error::stored(
            "it holds only chosen pieces, and knows nothing of the parts round them",
            "give the layout of the whole job",
        ));
    }
    Ok(())
}

/// With a layout of just those pieces, which books nothing. Bare lengths are in `unit`.
pub fn only(
    mut nest: Nested,
    asked: &RepostJob,
    unit: Unit,
    post: Option<&Post>,
) -> Result<Results> {
    if nest.cutting.settings.process.is_straight() {
        return Err(Error::setting(
            text!("{@only} is for machines that cut round each part"),
            "nest those parts as a job of their own",
        ));
    }
    let chosen = chosen(&nest, asked)?;
    let mut results = Results::default();
    if let Some(measured) = &asked.measured {
        let [&index] = chosen.keys().collect::<Vec<_>>()[..] else {
            return Err(Error::setting(
                "the pieces lie on several sheets, and the points are of one plate",
                "choose the pieces of one sheet at a time",
            ));
        };
        results
            .warnings
            .push(crooked::turn(&mut nest, index, measured, unit)?);
    }
    let planner = planning::planner(&nest.cutting, post)?;
    let poster = Poster::new(&nest, post, &[]);
    let mut posted = Vec::new();
    for (&index, placements) in &chosen {
        let placements: Vec<_> = placements.iter().copied().collect();
        results
            .warnings
            .extend(guests_left(&nest, index, &placements));
        posted.push(poster.post(&planned(&nest, &planner, index, &placements))?);
    }
    let layout = Layout {
        is_excerpt: true,
        ..Layout::new(posted.iter().map(|own| own.sheet.clone()).collect())
    };
    let excerpt = Nested {
        cutting: Cutting {
            booking: None,
            ..nest.cutting.as_placed(&layout)
        },
        layout,
        // A sequence of straight cuts is that of whole sheets.
        breakdowns: Vec::new(),
        ..nest.clone()
    };
    results.add_warnings(&excerpt, &posted, &Place::default());
    results.add_files(&excerpt, &posted)?;
    results.nests.push(summarise(&excerpt, &posted));
    Ok(results)
}

/// The placements, by the index of their sheet.
fn chosen(nest: &Nested, asked: &RepostJob) -> Result<BTreeMap<usize, BTreeSet<usize>>> {
    let mut chosen = BTreeMap::<_, BTreeSet<_>>::new();
    for own in &asked.only {
        let help = text!(
            "say which, as in {}",
            Text::remedy("only", format!("1:{}", own.piece))
        );
        let index = sheet_index(&nest.layout, own.sheet, help)?;
        let placement = placement_of(&nest.layout, index, own.piece)?;
        chosen.entry(index).or_default().insert(placement);
    }
    for (&index, placements) in &chosen {
        let sheet = &nest.layout.sheets[index];
        for &placement in placements {
            let together = abreast(sheet, &nest.cutting.technique, placement);
            if let Some(&other) = together.iter().find(|other| !placements.contains(other)) {
                let [own, other] = [placement, other].map(|own| sheet.piece_number(own));
                let error = Error::setting(
                    format!("another torch cuts part {other} together with part {own}"),
                    "choose both, or nest the part again for one torch",
                );
                return Err(error.within(Place::of_sheet(index + 1)));
            }
        }
    }
    Ok(chosen)
}

/// `placements` rise, so the first torch's come first, in the order of cutting.
fn planned(nest: &Nested, planner: &Planner, index: usize, placements: &[usize]) -> PlannedSheet {
    let whole = &nest.layout.sheets[index];
    let of_first_torch = &placements[..placements.len() / nest.cutting.technique.torch_count()];
    let mut toolpath = planner.plan_only((index + 1, whole), of_first_torch);
    for cut in &mut toolpath.cuts {
        cut.placement = cut
            .placement
            .and_then(|own| placements.binary_search(&own).ok());
    }
    toolpath.order = (0..of_first_torch.len()).collect();
    let sheet = Sheet {
        stock: whole.stock,
        width: whole.width,
        height: whole.height,
        form: whole.form.clone(),
        askew: whole.askew,
        repeat: 1,
        placements: placements
            .iter()
            .map(|&own| whole.placements[own].clone())
            .collect(),
        ..Sheet::default()
    };
    let mut numbers: Vec<_> = placements
        .iter()
        .map(|&own| whole.piece_number(own))
        .collect();
    numbers.sort_unstable();
    let named: Vec<_> = numbers
        .iter()
        .take(MOST_NAMED)
        .map(usize::to_string)
        .collect();
    let more = if numbers.len() > MOST_NAMED {
        " and more"
    } else {
        ""
    };
    let occasion = Occasion {
        done: 0,
        title: format!(" - only part {}{more}", named.join(" ")),
        stem: format!("-only-{}", named.join("-")),
    };
    PlannedSheet {
        index,
        occasion: Some(crooked::named(occasion, &sheet)),
        sheet,
        toolpath,
    }
}

/// A piece that lies in a hole of a chosen one drops out with that hole's slug, whether it is cut or not.
fn guests_left(nest: &Nested, index: usize, chosen: &[usize]) -> Vec<Diagnostic> {
    let sheet = &nest.layout.sheets[index];
    let shape_of = |at: &Placement| {
        let part = nest.cutting.parts.iter().find(|part| part.id == at.part)?;
        Some(part.shape.transformed(&at.transform()))
    };
    let hosts = chosen
        .iter()
        .filter_map(|&own| shape_of(&sheet.placements[own]));
    let holes: Vec<Contour> = hosts.flat_map(|host| host.holes().to_vec()).collect();
    let is_guest = |other: &usize| {
        let shape = shape_of(&sheet.placements[*other]);
        shape.is_some_and(|own| {
            holes
                .iter()
                .any(|hole| hole.encloses(own.outer().edges()[0].start))
        })
    };
    let warning = |guest: usize| {
        Diagnostic::caution(text!(
            "part {} lies in a hole of a chosen part, and drops out with its slug: choose it too, unless it is cut already",
            sheet.piece_number(guest)
        ))
        .within(Place::of_sheet(index + 1))
    };
    let others = (0..sheet.placements.len()).filter(|other| chosen.binary_search(other).is_err());
    others.filter(is_guest).map(warning).collect()
}
