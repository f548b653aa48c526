//! Checks a layout against its problem on the true lines and arcs, without no-fit polygons.

use std::cell::OnceCell;

use super::{Item, ItemIndex, Problem};
use crate::diagnostic::{Text, text};
use crate::error::Error;
use crate::geometry::{BoxIndex, IndexedShape, Rect, Shape, Transform};
use crate::model::{Goal, Layout, Placement, Sheet};
use crate::words::count;

pub fn out_of_stock(sheets: usize) -> Error {
    let message = format!(
        "the best layout found needs {} more than the stock has",
        count(sheets, "sheet")
    );
    Error::no_room(
        message,
        text!("add stock, order fewer parts, or allow more {time=}"),
    )
}

/// The error describes the first fault.
pub fn verify(problem: &Problem, layout: &Layout) -> std::result::Result<(), Text> {
    let verifier = Verifier::new(problem);
    let placed = layout.quantities();
    for (number, sheet) in (1..).zip(&layout.sheets) {
        verifier
            .check(sheet)
            .map_err(|fault| text!("sheet {}: {}", number, fault))?;
    }
    let count = |item: &Item| placed.get(item.id.as_str()).copied().unwrap_or(0);
    let is_wrong = |item: &&Item| match problem.goal {
        Goal::All => !(item.quantity..=item.quantity + item.spare).contains(&count(item)),
        Goal::Value => count(item) > item.quantity + item.spare,
        Goal::Fill => false,
    };
    match problem.items.iter().find(is_wrong) {
        Some(item) => Err(text!(
            "{} is placed {} times, not {}",
            &item.id,
            count(item),
            item.quantity
        )),
        None => Ok(()),
    }
}

/// Checks single sheets.
pub struct Verifier<'a> {
    problem: &'a Problem,
    items: ItemIndex<'a>,
    tolerance: f64,
}

impl<'a> Verifier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            items: problem.index(),
            tolerance: problem.tolerance(),
        }
    }

    /// The error describes the first fault.
    pub fn check(&self, sheet: &Sheet) -> std::result::Result<(), Text> {
        let site = self.site(sheet)?;
        for (i, placement) in sheet.placements.iter().enumerate() {
            let name = &placement.part;
            if !is_allowed(&self.items[placement], placement) {
                return Err(text!(
                    "{} is turned or mirrored in a way that it may not be",
                    name
                ));
            }
            let Some(clash) = site.clashes(i, i).next() else {
                continue;
            };
            let at = Text::point(site.shape(i).bounds().center());
            return Err(match clash {
                Clash::Sheet => text!("{} at {} crosses the margin", name, at),
                Clash::Piece(other) => {
                    text!(
                        "{} at {} is too near {}",
                        name,
                        at,
                        &sheet.placements[other].part
                    )
                }
            });
        }
        Ok(())
    }

    /// The placements that can stay: each is of a part of the job, and keeps its room from the sheet and from those kept before it.
    pub fn sound_ones(&self, sheet: &Sheet) -> Vec<Placement> {
        let is_known = |at: &Placement| self.items.get(at).is_some_and(|item| is_allowed(item, at));
        let mut known = sheet.clone();
        known.placements.retain(is_known);
        let mut is_kept = Vec::<bool>::new();
        if let Ok(site) = self.site(&known) {
            for i in 0..known.placements.len() {
                let has_left = |clash| matches!(clash, Clash::Piece(other) if !is_kept[other]);
                let is_sound = site.clashes(i, i).all(has_left);
                is_kept.push(is_sound);
            }
        }
        let kept = known
            .placements
            .into_iter()
            .zip(is_kept)
            .filter(|(_, is_kept)| *is_kept);
        kept.map(|(at, _)| at).collect()
    }

    pub fn site<'s>(&'s self, sheet: &'s Sheet) -> std::result::Result<Site<'s>, Text> {
        let part = |at: &Placement| match self.items.get(at) {
            Some(item) => Ok((&item.shape, at.transform(), OnceCell::new())),
            None => Err(text!("{} is not a part of the job", &at.part)),
        };
        let parts: Vec<_> = sheet
            .placements
            .iter()
            .map(part)
            .collect::<std::result::Result<_, _>>()?;
        let gap = self.problem.gap;
        let margin = self.problem.margin;
        Ok(Site {
            boxes: BoxIndex::new(
                parts
                    .iter()
                    .map(|(shape, to, _)| shape.outer().transformed(to).bounds()),
            ),
            obstacles: self.problem.indexed_obstacles(sheet),
            usable: sheet.bounds().inset(self.tolerance - margin),
            tolerance: self.tolerance,
            parts,
            gap,
        })
    }
}

/// What a piece comes too near.
#[derive(Clone, Copy)]
pub enum Clash {
    /// Its edge, a hole in it, a keep-out zone or a fixed part.
    Sheet,
    /// By its place among the sheet's placements.
    Piece(usize),
}

/// A sheet and its parts, which are indexed as they are needed.
pub struct Site<'a> {
    parts: Vec<(&'a Shape, Transform, OnceCell<IndexedShape>)>,
    boxes: BoxIndex,
    /// Each with the room to keep from it.
    obstacles: Vec<(IndexedShape, f64)>,
    usable: Rect,
    gap: f64,
    tolerance: f64,
}

impl Site<'_> {
    pub fn shape(&self, placement: usize) -> &IndexedShape {
        let (shape, to, indexed) = &self.parts[placement];
        indexed.get_or_init(|| IndexedShape::new(&shape.transformed(to)))
    }

    /// What the placement `own` comes too near: the sheet first, and then any placement before `end`.
    pub fn clashes(&self, own: usize, end: usize) -> impl Iterator<Item = Clash> {
        let shape = self.shape(own);
        let is_on_sheet = self.usable.contains_rect(shape.bounds())
            && self
                .obstacles
                .iter()
                .all(|(obstacle, room)| shape.keeps_clear_of(obstacle, *room, self.tolerance));
        let near = self
            .boxes
            .meeting(shape.bounds().inflate(self.gap, self.gap))
            .filter(move |&other| other < end && other != own);
        let parts = near.filter(move |&other| {
            !shape.keeps_clear_of(self.shape(other), self.gap, self.tolerance)
        });
        let sheet = (!is_on_sheet).then_some(Clash::Sheet);
        sheet.into_iter().chain(parts.map(Clash::Piece))
    }
}

/// Whether a piece of the item may be turned and flipped as this one is.
pub fn is_allowed(item: &Item, placement: &Placement) -> bool {
    let has_leave = placement.pinned && item.may_be_pinned_at_any_angle;
    let may_turn_so = has_leave || item.allowed_angle(placement.rotation).is_some();
    may_turn_so && (item.mirror || !placement.mirrored)
}
