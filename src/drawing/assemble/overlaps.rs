//! Welds the loops that cross or touch where that is what is meant, and finds fault with the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::containment::{CLEAR, Family};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Loop;
use crate::drawing::faults::{Fault, WayOut};
use crate::drawing::groups::Groups;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::repair::contacts;
use crate::drawing::style::{Cause, Paint, Style};
use crate::error::Result;
use crate::geometry::welding::{self, Tracing};
use crate::geometry::{Contact, EdgeIndex, FillRule, Point, Region};

const ONE_SHAPE: &str = "if they are one shape";

/// Loops that are to become one.
struct Welds {
    groups: Groups,
    is_welded: Vec<bool>,
    among_holes: Vec<Point>,
    among_outlines: Vec<Point>,
}

/// The family of `loops`, none of which then crosses another. Those that still would are moved to `faults`.
pub fn uncrossed(
    loops: Vec<Loop>,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Result<Family> {
    let crossings = crossings(&loops)?;
    let pairs: FxHashSet<_> = crossings.iter().map(|contact| contact.owners).collect();
    let family = Family::with_crossings(loops, &pairs);
    let mut welds = Welds::new(&family);
    let mut is_bad = vec![false; family.len()];
    for contact in &crossings {
        if are_meant_as_one(contact.owners, &family, options) {
            welds.add(contact, &family);
            continue;
        }
        // Two outlines that cross make one fault, however many of their holes cross too.
        if contact.owners.iter().any(|&own| !is_bad[family.root(own)]) {
            faults.push(crossing_fault(contact, &family));
        }
        contact.owners.iter().for_each(|&own| is_bad[own] = true);
    }
    Ok(welds.made(family, &is_bad, notes))
}

/// With the holes that touch merged. A hole that touches its outline is a fault.
pub fn untouched(
    family: Family,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Result<Family> {
    let mut welds = Welds::new(&family);
    let is_asked = options.weld == Some(true);
    for contact in contacts((0..family.len()).map(|i| family.contour(i)))? {
        let [one, other] = contact.owners;
        let [first, second] = contact.owners.map(|own| family.outline_of_hole(own));
        let are_siblings = one != other && family.parent(one) == family.parent(other);
        let are_holes = are_siblings && first.is_some();
        let is_on_its_outline = first == Some(other) || second == Some(one);
        if (are_holes && are_meant_as_one(contact.owners, &family, options))
            || (is_asked && (are_siblings || is_on_its_outline))
        {
            welds.add(&contact, &family);
        } else if are_holes || is_on_its_outline {
            faults.push(touching_fault(&contact, &family, are_holes));
        }
    }
    let is_bad = vec![false; family.len()];
    Ok(welds.made(family, &is_bad, notes))
}

/// Two contours may touch, but neither may lie partly inside the other and partly outside.
fn crossings(loops: &[Loop]) -> Result<Vec<Contact>> {
    let mut found = contacts(loops.iter().map(|own| &own.contour))?;
    let mut indexes: Vec<Option<EdgeIndex>> = loops.iter().map(|_| None).collect();
    found.retain(|contact| {
        let mut pair = contact.owners;
        pair.sort_by_key(|&own| loops[own].contour.edges().len());
        let [simpler, other] = pair;
        let edges = loops[other].contour.edges().iter().copied();
        let index = indexes[other].get_or_insert_with(|| EdgeIndex::new(edges));
        let sides = index.sides_of(&loops[simpler].contour, CLEAR);
        simpler != other && sides.inside && sides.outside
    });
    Ok(found)
}

/// Cut-outs that are drawn alike make one opening, as does lettering that is cut out with its counters.
fn are_meant_as_one(pair: [usize; 2], family: &Family, options: &DrawingOptions) -> bool {
    let [one, other] = pair.map(|own| family.style(own));
    let is_cut = |style: &Style| matches!(style.cause, Cause::Plain | Cause::Chosen);
    let are_alike = one.drawn_as() == other.drawn_as() && is_cut(one) && is_cut(other);
    let [first, second] = pair.map(|own| family.parent(own));
    let outline = family.style(family.root(pair[0]));
    // In another colour than their outline's, they are as likely a picture to be engraved.
    let are_cut_out = (one.colour == outline.colour || one.paint != Paint::Line)
        && first.is_some()
        && second.is_some()
        && (first != second || family.outline_of_hole(pair[0]).is_some());
    let are_solid = one.is_solid() && other.is_solid();
    options
        .weld
        .unwrap_or(are_alike && (are_cut_out || are_solid))
}

fn crossing_fault(contact: &Contact, family: &Family) -> Fault {
    let at = contact.point();
    let [one, other] = contact
        .owners
        .map(|own| format!("{:?}", family.style(own).layer));
    let mut ways_out = apart_by_style(contact, family);
    ways_out.push(WayOut::switch(ONE_SHAPE, "weld"));
    Fault {
        message: text!(
            "two contours cross at {}, layers {} and {}",
            Text::point(at),
            one,
            other
        ),
        advice: "trim them into one outline",
        ways_out,
        spots: vec![at],
        ground: contact.owners.map(|own| family.contour(own).clone()).into(),
    }
}

fn touching_fault(contact: &Contact, family: &Family, are_holes: bool) -> Fault {
    let at = contact.point();
    let touched = if are_holes {
        "another hole"
    } else {
        "the outline"
    };
    let mut ways_out = apart_by_style(contact, family);
    let when = if are_holes {
        ONE_SHAPE
    } else {
        "if it is a notch"
    };
    ways_out.push(WayOut::switch(when, "weld"));
    Fault {
        message: text!("a hole touches {} at {}", touched, Text::point(at)),
        advice: "draw a notch as part of the outline, and holes that meet as one",
        ways_out,
        spots: vec![at],
        ground: contact.owners.map(|own| family.contour(own).clone()).into(),
    }
}

/// The rules that would take the smaller of two loops out of the cuts, and leave the larger, or else their outline.
fn apart_by_style(contact: &Contact, family: &Family) -> Vec<WayOut> {
    let mut pair = contact.owners;
    pair.sort_by(|&a, &b| {
        family
            .contour(a)
            .area()
            .total_cmp(&family.contour(b).area())
    });
    let [smaller, larger] = pair.map(|own| family.style(own));
    let outline = family.style(family.root(pair[1]));
    let ways = WayOut::to_spare(smaller, larger);
    if ways.is_empty() {
        WayOut::to_spare(smaller, outline)
    } else {
        ways
    }
}

impl Welds {
    fn new(family: &Family) -> Self {
        Self {
            groups: Groups::new(family.len()),
            is_welded: vec![false; family.len()],
            among_holes: Vec::new(),
            among_outlines: Vec::new(),
        }
    }

    fn add(&mut self, contact: &Contact, family: &Family) {
        let [one, other] = contact.owners;
        self.groups.join(one, other);
        self.is_welded[one] = true;
        self.is_welded[other] = true;
        let are_holes = contact
            .owners
            .iter()
            .all(|&own| family.outline_of_hole(own).is_some());
        let spots = if are_holes {
            &mut self.among_holes
        } else {
            &mut self.among_outlines
        };
        spots.push(contact.point());
    }

    /// The family with each group welded, together with all that lies in it, and without the loops that are bad.
    fn made(mut self, family: Family, is_bad: &[bool], notes: &mut Notes) -> Family {
        if !self.is_welded.contains(&true) {
            return family.part_with(is_bad).0;
        }
        notes.tell_of(&self.among_holes, "place", |places, at| {
            Diagnostic::repaired(text!(
                "merged holes that touch or overlap in {}, {}",
                places,
                at
            ))
        });
        notes.tell_of(&self.among_outlines, "place", |places, at| {
            Diagnostic::repaired(text!(
                "welded outlines that touch or overlap in {}, {}",
                places,
                at
            ))
        });
        let mut is_member = self.is_welded.clone();
        for own in family.outermost_first() {
            if let Some(parent) = family.parent(own).filter(|&parent| is_member[parent]) {
                self.groups.join(own, parent);
                is_member[own] = true;
            }
        }
        let children = family.children();
        let mut loops = Vec::new();
        for group in self.groups.into_lists() {
            let is_sound = group.iter().all(|&own| !is_bad[own]);
            match group[..] {
                _ if !is_sound => {}
                [only] => loops.push(family.as_loop(only)),
                _ => loops.extend(welded(&group, &is_member, &children, &family)),
            }
        }
        Family::new(loops)
    }
}

/// The contours round all that the outermost loops of `group` enclose, less what lies in them.
fn welded(
    group: &[usize],
    is_member: &[bool],
    children: &[Vec<usize>],
    family: &Family,
) -> Vec<Loop> {
    let is_outermost = |own: &&usize| family.parent(**own).is_none_or(|parent| !is_member[parent]);
    let solids = group
        .iter()
        .filter(is_outermost)
        .map(|&own| solid(own, children, family));
    let tracing = Tracing::new(group.iter().map(|&own| family.contour(own)));
    let mut loops = Vec::new();
    for traced in welding::welded(&Region::union(solids), &tracing) {
        let contours = traced.shape.contours().zip(traced.sources);
        loops.extend(contours.map(|(contour, source)| Loop {
            contour: contour.clone(),
            style: family.style(group[source]).clone(),
        }));
    }
    loops
}

/// What a loop encloses, less the solids of the loops within it.
fn solid(own: usize, children: &[Vec<usize>], family: &Family) -> Region {
    // Loops can lie thousands deep in each other, so this is worked from the inside out, and not by recursion.
    let mut order = vec![own];
    let mut next = 0;
    while let Some(&member) = order.get(next) {
        order.extend(&children[member]);
        next += 1;
    }
    let mut solids = FxHashMap::<usize, Region>::default();
    for &member in order.iter().rev() {
        let whole = welding::weldable([family.contour(member)], FillRule::NonZero);
        let inner: Vec<_> = children[member]
            .iter()
            .filter_map(|child| solids.remove(child))
            .collect();
        let rest = if inner.is_empty() {
            whole
        } else {
            whole.without(&Region::union(inner))
        };
        solids.insert(member, rest);
    }
    Region::union(solids.into_values())
}
