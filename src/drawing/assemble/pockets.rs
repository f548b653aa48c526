//! Makes pockets of their lines, each with its islands and its depth.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::containment::Family;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Curve;
use crate::drawing::notes::{Notes, layer_remedy, layers_are};
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::heights::SAME_DEPTH;
use crate::drawing::read::names::{Floor, depths_in};
use crate::drawing::read::{DepthFacts, Lines};
use crate::drawing::repair::duplicates::repeated_loops;
use crate::drawing::repair::{join::join, smooth::smooth};
use crate::drawing::sifting::take_marked;
use crate::drawing::style::{Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::{BoxIndex, Point, Region, Shape};
use crate::model::{Pocket, Role};
use crate::settings::{USUAL_JOIN, limits};
use crate::words::number;

/// Contours that cross by less than this many millimetres only touch.
const TOUCHING: f64 = 0.005;
/// A dado is named for its board, whose true thickness may be off by this share.
const NOMINAL_WIDTH: f64 = 0.05;
/// A pocket that has less than this share of its area outside a deeper one lies within that.
const SPARED_SHARE: f64 = 0.01;

/// Refuses those whose depth or area is in doubt.
pub fn pockets(
    lines: &mut Lines,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<Vec<Pocket>> {
    let mut groups = BTreeMap::<_, Vec<Curve>>::new();
    for curve in std::mem::take(&mut lines.pockets) {
        groups
            .entry((curve.style.layer.clone(), curve.style.target()))
            .or_default()
            .push(curve);
    }
    let mut pockets = Vec::new();
    let mut unclear = BTreeMap::new();
    for curves in groups.into_values() {
        let style = curves[0].style.clone();
        let spots: Vec<_> = curves.iter().map(Curve::middle).collect();
        let floor = style
            .depth
            .map_or_else(|| Floor::named(&style.layer, lines.depths.bare), Floor::At);
        let shapes = shapes(curves, options, notes);
        // A layer with no sure depth is asked about first, as it may hold no pockets at all.
        let Some(depth) = depth(&floor, shapes.as_deref().unwrap_or_default(), lines.depths) else {
            unclear.insert(style.layer.clone(), spots);
            continue;
        };
        let shapes = shapes.inspect_err(|_| notes.settle(&style.layer, String::new()))?;
        check_depth(depth, &style, &spots, lines.depths, notes)?;
        tell(depth, &style, &shapes, notes);
        let drawn_as = Some(style.drawn_as());
        pockets.extend(shapes.into_iter().map(|shape| Pocket {
            shape,
            depth,
            drawn_as: drawn_as.clone(),
        }));
    }
    if !unclear.is_empty() {
        return Err(ask_for_depths(&unclear, lines.depths, notes));
    }
    refuse_raised_floors(&pockets)?;
    Ok(pockets)
}

/// A loop within another is its island. Those that overlap are each a pocket.
fn shapes(curves: Vec<Curve>, options: &DrawingOptions, notes: &mut Notes) -> Result<Vec<Shape>> {
    let layer = curves[0].style.layer.clone();
    let mut options = options.clone();
    options.settings.split = false;
    let (mut loops, open) = join(curves, &options, notes);
    if let Some(first) = open.first() {
        let message = text!(
            "a pocket on layer {} is open at {}",
            format!("{layer:?}"),
            Text::point(first.start())
        );
        let help = text!(
            "close it in the drawing. For a groove as wide as the bit, {pass} {} {}, with its depth",
            Text::remedy("operation", "groove=mark depth=3mm"),
            layer_remedy(&layer, "groove")
        );
        return Err(Error::drawing(message, help).at(open.iter().map(Curve::start)));
    }
    smooth(&mut loops, options.smooth, notes);
    let is_repeat = repeated_loops(&loops, USUAL_JOIN);
    take_marked(&mut loops, &is_repeat);
    loops.retain(|found| found.contour.area() > 0.0);
    let family = Family::new(loops);
    let sound = |shape: Shape| match shape.flaw(TOUCHING) {
        None => Ok(shape),
        Some(at) => {
            let message = text!(
                "a pocket on layer {} crosses itself at {}",
                format!("{layer:?}"),
                Text::point(at)
            );
            Err(Error::drawing(message, "redraw it there").at([at]))
        }
    };
    let mut shapes = Vec::new();
    for (outline, holes) in family.members() {
        let (islands, crossing): (Vec<_>, Vec<_>) = holes.into_iter().partition(|&hole| {
            !family
                .index(outline)
                .sides_of(family.contour(hole), TOUCHING)
                .outside
        });
        shapes.push(sound(family.shape(outline, &islands))?);
        for other in crossing {
            shapes.push(sound(family.shape(other, &[]))?);
        }
    }
    Ok(shapes)
}

/// The one number of a name that is neither the width of its shapes nor the sheet's thickness.
fn depth(floor: &Floor, shapes: &[Shape], facts: DepthFacts) -> Option<f64> {
    let is_width = |length: f64| {
        let is_so_wide = |shape: &Shape| {
            (shape.bounds().size().min_side() - length).abs()
                <= SAME_DEPTH.max(NOMINAL_WIDTH * length)
        };
        !shapes.is_empty() && shapes.iter().all(is_so_wide)
    };
    match floor {
        Floor::At(depth) => Some(*depth),
        Floor::Unworkable => None,
        Floor::Among(lengths) => {
            let mut left = lengths.iter().copied().filter(|&length| !is_width(length));
            left.next()
                .filter(|&depth| left.next().is_none() && !facts.goes_through(depth))
        }
    }
}

fn check_depth(
    depth: f64,
    style: &Style,
    spots: &[Point],
    facts: DepthFacts,
    notes: &mut Notes,
) -> Result<()> {
    if possible_depths(facts).contains(&depth) {
        return Ok(());
    }
    let message = text!(
        "layer {} has pockets {} deep, {}, which is beyond {}",
        format!("{:?}", style.layer),
        Text::length(depth),
        Text::at(spots),
        facts.thickness.map_or("the limits".into(), |own| text!(
            "the {} sheet",
            Text::length(own)
        ))
    );
    Err(notes
        .ask_for_roles(&BTreeSet::from([style.layer.as_str()]), message)
        .at(spots.iter().copied()))
}

fn tell(depth: f64, style: &Style, shapes: &[Shape], notes: &mut Notes) {
    let settled = Style {
        role: Role::Pocket,
        depth: Some(depth),
        ..style.clone()
    };
    if style.cause != Cause::Chosen || style.depth.is_none() {
        notes.settle(&style.layer, settled.target());
        let spots: Vec<_> = shapes.iter().map(|shape| shape.bounds().center()).collect();
        notes.tell_of(&spots, "shape", |shapes, at| {
            let layer = format!("{:?}", style.layer);
            Diagnostic::guess(text!(
                "took {} of layer {} to be {} deep, {}",
                shapes,
                layer,
                Text::length(depth),
                at
            ))
        });
    }
}

fn ask_for_depths(
    layers: &BTreeMap<String, Vec<Point>>,
    facts: DepthFacts,
    notes: &mut Notes,
) -> Error {
    let names: BTreeSet<_> = layers.keys().map(String::as_str).collect();
    let spots: Vec<_> = layers.values().flatten().copied().collect();
    let message = text!(
        "{} named for pockets or blind holes, {}, but not for one sure depth from the top face",
        layers_are(&names),
        Text::at(&spots)
    );
    let refusal = notes.ask_for_roles(&names, message).at(spots);
    let offers = layers.keys().flat_map(|layer| {
        let depths = depths_in(layer, facts.bare).into_iter();
        let possible = depths.filter(|depth| possible_depths(facts).contains(depth));
        possible.map(|depth| layer_remedy(layer, &format!("pocket:{}mm", number(depth))))
    });
    let offers: Vec<_> = offers.collect();
    if offers.is_empty() {
        return refusal;
    }
    refusal.advising(text!(
        "if the number in the name is the depth, {pass} {}",
        Text::joined(offers, " or ")
    ))
}

fn possible_depths(facts: DepthFacts) -> RangeInclusive<f64> {
    let deepest = facts
        .thickness
        .map_or(*limits::DEPTH.end(), |thickness| thickness - SAME_DEPTH);
    *limits::DEPTH.start()..=deepest
}

/// A shallow pocket within a deeper one would be cleared away with it. It is more likely meant to stand.
fn refuse_raised_floors(pockets: &[Pocket]) -> Result<()> {
    let boxes = BoxIndex::new(pockets.iter().map(|pocket| pocket.shape.bounds()));
    for inner in pockets {
        let bounds = inner.shape.bounds();
        let swallows = |outer: &&Pocket| {
            outer.depth > inner.depth + SAME_DEPTH
                && outer.shape.bounds().contains_rect(bounds)
                && Region::exactly(&inner.shape)
                    .without(&Region::exactly(&outer.shape))
                    .area()
                    < SPARED_SHARE * inner.shape.area()
        };
        if let Some(outer) = boxes.meeting(bounds).map(|i| &pockets[i]).find(swallows) {
            let message = text!(
                "the pocket of layer {} at {} is {} deep, and lies within one that is {} deep",
                format!("{:?}", inner.drawn_as.as_ref().map_or("", |own| &own.layer)),
                Text::point(bounds.center()),
                Text::length(inner.depth),
                Text::length(outer.depth)
            );
            let help = "if it is to stand higher, draw it on the deeper one's layer too, as an island; if not, delete it";
            return Err(Error::drawing(message, help).at([bounds.center()]));
        }
    }
    Ok(())
}
