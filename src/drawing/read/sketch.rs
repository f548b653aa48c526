//! The curves of a file, in millimetres, before they are joined.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::heights::Level;
use super::lines::Lines;
use super::names::blocks::{says_dimensions, says_title};
use super::styles::Styles;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::clues::Clues;
use crate::drawing::curve::Curve;
use crate::drawing::notes::Notes;
use crate::drawing::style::{Cause, Style};
use crate::error::{Error, Result};
use crate::geometry::{Edge, Point};
use crate::model::Role;

/// Entities and edges, counted after blocks and arrays are expanded.
const MOST_ENTITIES: usize = 5_000_000;
/// In millimetres. Further out, `f64` no longer resolves the tolerances used here.
const FURTHEST: f64 = 1e10;

/// What a reader has found in a file so far.
pub struct Sketch<'a> {
    pub styles: Styles<'a>,
    pub curves: Vec<Curve>,
    /// A point of each level cut, and the heights that it is drawn at.
    pub levels: Vec<Level>,
    pub clues: Clues,
    /// How to bring back curves that are ignored, by the `named_by` of their style.
    advice: BTreeMap<String, Text>,
    /// What is no curve, or is hidden, by what it is.
    left_out: BTreeMap<String, Vec<Point>>,
    work: usize,
}

impl<'a> Sketch<'a> {
    pub fn new(styles: Styles<'a>) -> Self {
        Self {
            styles,
            curves: Vec::new(),
            levels: Vec::new(),
            clues: Clues::default(),
            advice: BTreeMap::new(),
            left_out: BTreeMap::new(),
            work: 0,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.curves.is_empty()
    }

    /// Adds a curve, without its edges of no length. Refuses one that lies too far out, or is one too many.
    pub fn add(&mut self, mut edges: Vec<Edge>, style: Rc<Style>) -> Result<()> {
        check_distance(
            edges
                .iter()
                .flat_map(|edge| [edge.start, edge.midpoint(), edge.end]),
        )?;
        self.count(edges.len())?;
        edges.retain(|edge| edge.start != edge.end);
        self.curves
            .extend((!edges.is_empty()).then_some(Curve { edges, style }));
        Ok(())
    }

    /// `what` is the sort of entity, by which it will be told of.
    pub fn leave_out(&mut self, what: String, at: Point) {
        self.left_out.entry(what).or_default().push(at);
    }

    /// Says how to bring back the ignored curves that are `named_by` this, unless that is said already.
    pub fn advise(&mut self, named_by: &str, advice: Text) {
        self.advice.entry(named_by.into()).or_insert(advice);
    }

    /// Counts `more` entities or edges, and refuses a drawing that has too many.
    pub fn count(&mut self, more: usize) -> Result<()> {
        self.work += more;
        if self.work <= MOST_ENTITIES {
            return Ok(());
        }
        let message =
            format!("the drawing expands to more than {MOST_ENTITIES} entities and edges");
        Err(Error::drawing(
            message,
            "save the parts in separate files, and give quantities in place of arrays",
        ))
    }

    /// With those that the entities which are left out give.
    pub fn take_clues(&mut self) -> Clues {
        let mut clues = std::mem::take(&mut self.clues);
        clues.texts.extend(self.texts());
        clues.is_annotated |= self.left_out.contains_key("DIMENSION");
        let runs = self.curves.chunk_by(|a, b| Rc::ptr_eq(&a.style, &b.style));
        for run in runs.filter(|run| run[0].style.role == Role::Ignore) {
            let layer = &run[0].style.layer;
            clues.is_annotated |= says_dimensions(layer);
            if says_title(layer) {
                clues
                    .title_lines
                    .extend(run.iter().flat_map(|curve| &curve.edges));
            }
        }
        clues
    }

    /// Where there is lettering.
    fn texts(&self) -> Vec<Point> {
        let is_text = |what: &str| ["TEXT", "MTEXT", "ATTRIB", "text"].contains(&what);
        self.left_out
            .iter()
            .filter(|(what, _)| is_text(what))
            .flat_map(|(_, spots)| spots)
            .copied()
            .collect()
    }

    /// A drawing that is worked `as_drawn` need have nothing to cut.
    pub fn into_lines(self, as_drawn: bool, notes: &mut Notes) -> Lines {
        for (what, spots) in self.left_out {
            tell_of_left_out(&what, &spots, notes);
        }
        if let Some(drawn) = &mut notes.drawn {
            drawn.extend(self.curves.iter().flat_map(|curve| &curve.edges));
            notes.layers = foremost(&self.curves, |style| &style.layer);
            notes.colours = foremost(&self.curves, |style| &style.colour);
        }
        let to_cut = if as_drawn {
            Some(Role::Cut)
        } else {
            role_to_cut(&self.curves)
        };
        let mut lines = Lines::default();
        let mut ignored = BTreeMap::<String, Vec<Point>>::new();
        let mut overruled = BTreeMap::<(String, Overruled), Vec<Point>>::new();
        for curve in self.curves {
            let style = curve.style.clone();
            let at = curve.middle();
            let mut overrule = |why: Overruled| {
                overruled
                    .entry((style.named_by.clone(), why))
                    .or_default()
                    .push(at)
            };
            if style.cause == Cause::Doubted {
                overrule(Overruled::OnlyDoubted);
            }
            if style.role == Role::Cut {
                lines.cuts.push(curve);
            } else if Some(style.role) == to_cut && style.cause == Cause::Guessed {
                overrule(Overruled::NothingElse);
                lines.cuts.push(curve);
            } else if style.role == Role::Mark {
                lines.marks.push(curve);
            } else if style.role == Role::Fill {
                lines.fills.push(curve);
            } else if style.role == Role::Pocket {
                lines.pockets.push(curve);
            } else {
                ignored.entry(style.named_by.clone()).or_default().push(at);
            }
        }
        for (named_by, spots) in ignored {
            notes.tell_of(&spots, "entity", |entities, at| {
                Diagnostic::left_out(match self.advice.get(&named_by).cloned() {
                    Some(how) => text!("left out {} of {}, {}; {}", entities, named_by, at, how),
                    None => text!("left out {} of {}, {}", entities, named_by, at),
                })
            });
        }
        for ((named_by, why), spots) in overruled {
            why.tell(&named_by, &spots, notes);
        }
        lines
    }
}

/// The role whose lines are cut. A name is only a hint: with nothing else to cut, it must be a wrong one.
fn role_to_cut(curves: &[Curve]) -> Option<Role> {
    let may_be_cut = |style: &Style| {
        style.text.is_none() && (style.role == Role::Cut || style.cause != Cause::Chosen)
    };
    let is_drawn = |&role: &Role| {
        curves
            .iter()
            .any(|curve| curve.style.role == role && may_be_cut(&curve.style))
    };
    [Role::Cut, Role::Mark, Role::Fill, Role::Ignore]
        .into_iter()
        .find(is_drawn)
}

/// For each layer or colour, the most that is done with any of its curves.
fn foremost(curves: &[Curve], name: fn(&Style) -> &String) -> BTreeMap<String, String> {
    let mut styles = BTreeMap::<&String, &Style>::new();
    for Curve { style, .. } in curves {
        let known = styles.entry(name(style)).or_insert(style);
        if style.role < known.role {
            *known = style;
        }
    }
    styles
        .into_iter()
        .map(|(name, style)| (name.clone(), style.target()))
        .collect()
}

/// Why lines are cut although a name speaks against it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Overruled {
    NothingElse,
    OnlyDoubted,
}

impl Overruled {
    fn tell(self, named_by: &str, spots: &[Point], notes: &mut Notes) {
        notes.tell_of(spots, "entity", |entities, at| Diagnostic::guess(match self {
            Self::NothingElse => text!("took {} of {} for cuts, as there are no others, {}", entities, named_by, at),
            Self::OnlyDoubted => text!("took {} of {} for cuts, in spite of that name, {}; if they are not to be cut through, {pass} {layer=} {cli:NAME=mark or NAME=ignore}{app:to mark or to leave out}", entities, named_by, at),
        }));
    }
}

/// Tells of entities that are no curves, or are hidden. Only notes on the same sort of entity are alike.
fn tell_of_left_out(what: &str, spots: &[Point], notes: &mut Notes) {
    let noun = format!("{what} entity");
    notes.tell_of(spots, &noun, |entities, at| {
        Diagnostic::left_out(if what == "text" {
            text!(
                "left out {}, {}; to cut letters, convert them to paths",
                entities,
                at
            )
        } else {
            text!("left out {}, {}", entities, at).about(&noun)
        })
    });
}

/// Refuses points that are too far out, or not numbers at all.
pub fn check_distance(mut points: impl Iterator<Item = Point>) -> Result<()> {
    if points.all(|point| point.x.abs() <= FURTHEST && point.y.abs() <= FURTHEST) {
        return Ok(());
    }
    let message = format!("an entity lies more than {FURTHEST:e} mm from the origin");
    Err(Error::drawing(
        message,
        text!("delete it, or check the drawing's unit and {pass} {units=}"),
    ))
}
