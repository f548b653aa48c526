//! Decides whether live text is cut, engraved, or only a note.
//!
//! White text is cut, as white paint is. Other text is engraved where it lies on a part. Beside the parts it is a note,
//! unless it is large and nothing is drawn with strokes. Where there are notes, small text on a part is one too.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::coats::Coats;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::assemble::containment::Family;
use crate::drawing::assemble::engraving::lies_on_a_part;
use crate::drawing::curve::{Curve, bounds_of, paths};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::{Lines, fonts};
use crate::drawing::style::{Cause, Paint, Style, TextRun, Typeface};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::Role;

/// Text of a smaller font size, in millimetres, is more likely a note than a sign.
const SMALLEST_SIGN: f64 = 10.0;

/// Where some text lies.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    OnAPart,
    /// It crosses the edge of painted area, or lies on one of its own colour.
    InPaint,
    Beside,
}

/// What became of texts, to be told.
#[derive(Default)]
struct Outcomes {
    notes: Vec<Point>,
    /// By the typeface, and whether they are to be cut.
    lettered: BTreeMap<(Typeface, bool), Vec<Point>>,
}

pub fn settle(
    lines: &mut Lines,
    stroked: &Family,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<()> {
    if lines.all().all(|curve| curve.style.text.is_none()) {
        return Ok(());
    }
    let is_paint = |curve: &&Curve| curve.style.text.is_none() && curve.style.paint != Paint::Line;
    let paint = Coats::new(lines.cuts.iter().filter(is_paint).cloned().collect());
    let has_shapes = stroked.len() > 0 || !paint.is_empty();
    let cuts = paths(std::mem::take(&mut lines.cuts));
    let site = |path: &Vec<Curve>| {
        path[0]
            .style
            .text
            .as_ref()
            .map(|_| site(path, stroked, &paint))
    };
    let sites: Vec<_> = cuts.iter().map(site).collect();
    let has_notes = stroked.len() > 0 && sites.contains(&Some(Site::Beside));
    let guess = |style: &Style, run: &TextRun, site: Site| {
        let is_small = run.size < SMALLEST_SIGN;
        match (style.paint, site) {
            (Paint::White(_), _) | (_, Site::InPaint) => Role::Cut,
            (_, Site::OnAPart) if is_small && has_notes => Role::Ignore,
            (Paint::Line, Site::OnAPart) if is_small => Role::Mark,
            (Paint::Line, Site::OnAPart) => Role::Cut,
            (_, Site::OnAPart) => Role::Fill,
            (_, Site::Beside) if stroked.len() > 0 || (is_small && has_shapes) => Role::Ignore,
            (_, Site::Beside) => Role::Cut,
        }
    };
    let mut outcomes = Outcomes::default();
    outcomes.settle_surface(lines, options);
    for (path, site) in cuts.into_iter().zip(sites) {
        let style = path[0].style.clone();
        match style.text.as_ref().zip(site) {
            Some((run, site)) => {
                let role = options.text.unwrap_or_else(|| guess(&style, run, site));
                outcomes.give(path, role, lines);
            }
            None => lines.cuts.extend(path),
        }
    }
    outcomes.tell(notes)
}

/// In a drawing that is worked where it lies, all text is.
pub fn settle_as_drawn(
    lines: &mut Lines,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<()> {
    let mut outcomes = Outcomes::default();
    outcomes.settle_surface(lines, options);
    for path in paths(std::mem::take(&mut lines.cuts)) {
        let is_painted = path[0].style.paint != Paint::Line;
        let usual = if is_painted { Role::Fill } else { Role::Mark };
        outcomes.give_if_text(path, options.text.unwrap_or(usual), lines, |own| {
            &mut own.cuts
        });
    }
    outcomes.tell(notes)
}

fn site(path: &[Curve], stroked: &Family, paint: &Coats) -> Site {
    let style = &path[0].style;
    let under = |curve: &Curve| paint.topmost_at(curve.start());
    let is_on_other_paint =
        |curve: &Curve| under(curve).is_some_and(|own| own.is_tinted && own.colour != style.colour);
    let is_inked = |curve: &Curve| {
        let mut points = curve.edges.iter().map(|edge| edge.start);
        points.any(|at| {
            paint
                .topmost_at(at)
                .is_some_and(|own| matches!(own.paint, Paint::Area(_)))
        })
    };
    let is_on_stroked =
        lies_on_a_part(path, stroked) && stroked.is_part_at(bounds_of(path).center());
    if is_on_stroked || path.iter().all(is_on_other_paint) {
        Site::OnAPart
    } else if path.iter().any(is_inked) {
        Site::InPaint
    } else {
        Site::Beside
    }
}

impl Outcomes {
    /// For text whose layer or colour has already made it a mark, a fill or a pocket.
    fn settle_surface(&mut self, lines: &mut Lines, options: &DrawingOptions) {
        let lists: [fn(&mut Lines) -> &mut Vec<Curve>; 3] = [
            |own| &mut own.pockets,
            |own| &mut own.fills,
            |own| &mut own.marks,
        ];
        let taken = lists.map(|list| (list, paths(std::mem::take(list(lines)))));
        for (list, paths) in taken {
            for path in paths {
                let role = options.text.unwrap_or(path[0].style.role);
                self.give_if_text(path, role, lines, list);
            }
        }
    }

    /// Other paths go back on their `list`.
    fn give_if_text(
        &mut self,
        path: Vec<Curve>,
        role: Role,
        lines: &mut Lines,
        list: fn(&mut Lines) -> &mut Vec<Curve>,
    ) {
        if path[0].style.text.is_some() {
            self.give(path, role, lines);
        } else {
            list(lines).extend(path);
        }
    }

    fn give(&mut self, path: Vec<Curve>, role: Role, lines: &mut Lines) {
        let old = path[0].style.clone();
        let Some(run) = &old.text else {
            return;
        };
        let list = match role {
            Role::Cut => &mut lines.cuts,
            Role::Pocket => &mut lines.pockets,
            Role::Fill => &mut lines.fills,
            Role::Mark => &mut lines.marks,
            Role::Ignore => return self.notes.push(run.at),
        };
        let key = (run.typeface.clone(), role == Role::Cut);
        self.lettered.entry(key).or_default().push(run.at);
        if !matches!(run.typeface, Typeface::Found(_)) {
            return;
        }
        let style = match role {
            // Nothing else is then to take it for engraving.
            Role::Cut => Style {
                role,
                cause: Cause::Chosen,
                ..Style::clone(&old)
            },
            _ if role == old.role => Style::clone(&old),
            _ => Style {
                role,
                cause: Cause::Chosen,
                ..old.as_mark("text".into())
            },
        };
        let style = Rc::new(style);
        list.extend(path.into_iter().map(|curve| curve.in_style(&style)));
    }

    /// Refuses text that is to be cut, if its font is missing.
    fn tell(mut self, notes: &mut Notes) -> Result<()> {
        self.notes.dedup();
        notes.tell_of(&self.notes, "text", |texts, at| {
            Diagnostic::left_out(text!(
                "left out {}, {}; to cut or engrave all text, {pass} {text=cut} or {text=fill}",
                texts,
                at
            ))
        });
        let mut refused = Vec::new();
        for ((typeface, is_cut), mut spots) in self.lettered {
            spots.dedup();
            match lack(&typeface) {
                Some(lack) if is_cut => refused.push((lack, spots)),
                Some(Lack { matter, remedy }) => notes.tell_of(&spots, "text", |texts, at| {
                    Diagnostic::left_out(text!(
                        "left out {}, {}, as {}; {}",
                        texts,
                        at,
                        matter,
                        remedy
                    ))
                }),
                None => notes.tell_of(&spots, "text", |texts, at| {
                    Diagnostic::guess(text!(
                        "outlined {} in {}, {}; to leave text out, {pass} {text=ignore}",
                        texts,
                        typeface.font(),
                        at
                    ))
                }),
            }
        }
        if refused.is_empty() {
            return Ok(());
        }
        let matters = refused.iter().map(|(lack, spots)| {
            text!("{}, for the text {}", lack.matter.clone(), Text::at(spots))
        });
        let remedies = refused.iter().map(|(lack, _)| lack.remedy.clone());
        let help = text!(
            "{}; or ask for the drawing with its text converted to paths",
            Text::joined(remedies, "; and ")
        );
        let spots = refused.iter().flat_map(|(_, spots)| spots.iter().copied());
        Err(Error::drawing(Text::joined(matters, "; "), help).at(spots))
    }
}

/// What is wrong with a typeface, and what to do.
struct Lack {
    matter: Text,
    remedy: Text,
}

fn lack(typeface: &Typeface) -> Option<Lack> {
    let font = format!("{:?}", typeface.font());
    match typeface {
        Typeface::Found(_) => None,
        Typeface::Lacking { letter, .. } => Some(Lack {
            matter: text!("the font {} has no {}", font, format!("{letter:?}")),
            remedy: text!(
                "name an installed font that has it, as with {font=}{cli: MISSING=OTHER}"
            ),
        }),
        Typeface::NotEmbedded(_) => Some(Lack {
            matter: text!("the PDF does not hold its font {}", font),
            remedy: text!("export it again with its fonts embedded"),
        }),
        Typeface::Missing(name) => {
            let plain = fonts::plain(fonts::Cut::default()).map(fonts::family_of);
            let or_other = plain.map(|other| {
                text!(
                    ", or {pass} {}",
                    Text::remedy("font", format!("{name}={other}"))
                )
            });
            Some(Lack {
                matter: text!("the font {} is not installed", font),
                remedy: text!("install it and start again{}", or_other.unwrap_or_default()),
            })
        }
    }
}
