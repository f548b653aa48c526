//! Parts that fit no sheet.

use std::borrow::Cow;

use kurbo::Size;

use super::{Item, Problem, Stock, StockSheet};
use crate::diagnostic::{Text, text};
use crate::error::Error;
use crate::geometry::{Transform, Vec2};
use crate::model::{Goal, Rotations};
use crate::words;

impl Problem {
    /// For a message.
    pub(in crate::nest) fn size_text(&self, size: Size) -> Text {
        if self.is_in_millimetres {
            Text::size(size)
        } else {
            words::size(size).into()
        }
    }

    fn length_text(&self, length: f64) -> Text {
        if self.is_in_millimetres {
            Text::length(length)
        } else {
            words::number(length).into()
        }
    }

    /// What a part could have gone on.
    fn stock_text(&self) -> Text {
        const LISTED: usize = 6;
        if let Stock::Strip { height } = self.stock {
            return text!("a strip {} high", height);
        }
        let size = |sheet: &StockSheet| {
            let shaped = if sheet.form.is_plain() {
                ""
            } else {
                " with its outline and keep-out zones"
            };
            text!("{}{}", self.size_text(sheet.bounds().size()), shaped)
        };
        let held = self
            .sheets()
            .iter()
            .filter(|sheet| sheet.quantity != Some(0));
        let sizes = Text::joined(held.map(size).take(LISTED), " or ");
        if sizes.is_empty() {
            "any sheet in stock".into()
        } else {
            text!("a sheet of {}", sizes)
        }
    }

    /// For a part that fits no sheet, with the size that it needs at the allowed angle that comes nearest.
    pub(in crate::nest) fn too_large(&self, item: &Item) -> Error {
        let turned = self.nearest_fit(item);
        let bounds = item.shape.bounds();
        let edge = if self.guillotine.is_some() {
            "trim"
        } else {
            "margin"
        };
        let inside = if self.margin > 1e-6 {
            text!(", inside a {} of {}", edge, self.length_text(self.margin))
        } else {
            Text::default()
        };
        let [width, height] = [turned.width, turned.height]
            .map(|side| ((side + 2.0 * self.margin) * 100.0 - 1e-4).ceil() / 100.0);
        let roomier = if self.overhang(turned) > 0.0 {
            text!(
                "use a sheet of at least {}",
                self.size_text(Size::new(width, height))
            )
        } else {
            text!(
                "use a sheet with {} clear of zones and edges,",
                self.size_text(Size::new(width, height))
            )
        };
        let doubt = if self.is_in_millimetres {
            text!("; if the size is wrong, {pass} {units=}")
        } else {
            Text::default()
        };
        let angles = match &item.rotations {
            Rotations::Only(angles)
                if self.is_in_millimetres
                    && angles
                        .iter()
                        .all(|angle| (angle - angles[0]) % 180.0 == 0.0) =>
            {
                "with its grain"
            }
            _ => "at any allowed angle",
        };
        Error::no_room(
            text!(
                "the part {} at {} measures {} and does not fit {} {}{}",
                format!("{:?}", item.id),
                Text::point(bounds.origin()),
                self.size_text(bounds.size()),
                self.stock_text(),
                angles,
                inside
            ),
            text!("{} or allow the part more rotations{}", roomier, doubt),
        )
    }

    /// Its size at the allowed angle that comes nearest to fitting a sheet.
    fn nearest_fit(&self, item: &Item) -> Size {
        let quarter_degrees: Vec<_> = (0..720).map(|i| f64::from(i) / 4.0).collect();
        let angles = if let Rotations::Only(angles) = &item.rotations {
            angles
        } else {
            &quarter_degrees
        };
        let turns = angles.iter().flat_map(|&angle| {
            [false, item.mirror].map(|mirrored| Transform::new(mirrored, angle, Vec2::ZERO))
        });
        let mut best = Size::new(f64::INFINITY, f64::INFINITY);
        for size in turns.map(|turn| item.shape.outer().transformed(&turn).bounds().size()) {
            best = if self.overhang(size) < self.overhang(best) || best.width.is_infinite() {
                size
            } else {
                best
            };
            if self.overhang(best) <= 0.0 {
                break;
            }
        }
        best
    }

    /// An error for each part that must be placed, and is larger than every sheet. It needs no search.
    pub(crate) fn misfits(&self) -> impl Iterator<Item = Error> {
        let slack = self.fitting_slack();
        let needed = self.items.iter().filter(|item| self.must_place(item));
        needed
            .filter(move |item| !self.is_small_enough(item, slack))
            .map(|item| self.too_large(item).within(&item.source))
    }

    fn must_place(&self, item: &Item) -> bool {
        self.goal == Goal::All && item.quantity > 0
    }

    fn is_small_enough(&self, item: &Item, slack: f64) -> bool {
        self.overhang(self.nearest_fit(item)) <= slack
    }

    /// Without the parts that need not be placed and fit no sheet, unless that leaves none.
    pub(in crate::nest) fn without_misfits(&self) -> Cow<'_, Self> {
        let slack = self.fitting_slack();
        let stays = |item: &&Item| self.must_place(item) || self.is_small_enough(item, slack);
        let items: Vec<_> = self.items.iter().filter(stays).collect();
        if items.is_empty() || items.len() == self.items.len() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            start: self.start.clone(),
            ..self.with_items(items.into_iter().cloned().collect())
        })
    }
}
