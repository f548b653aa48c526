//! The line of text that is marked on each piece of a part.

use serde::{Deserialize, Serialize};

use crate::geometry::{Chain, Lettering, Point, Rect, Transform, Vec2};

/// With the room that has been found for it, in the part's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// It still has the fields that differ from piece to piece.
    pub text: String,
    pub centre: (f64, f64),
    /// In degrees.
    pub angle: f64,
    /// Of a capital.
    pub height: f64,
    pub width: f64,
}

impl Label {
    pub const FIELDS: [&str; 6] = [
        "{name}",
        "{order}",
        "{job}",
        "{material}",
        "{sheet}",
        "{piece}",
    ];

    /// `text` with the numbers of a sheet and a piece.
    pub fn numbered(text: &str, sheet: &str, piece: &str) -> String {
        text.replace("{sheet}", sheet).replace("{piece}", piece)
    }

    /// The room that it takes round its centre, before it is turned. Accents and tails reach 3/8 of a capital further.
    pub fn extent(width: f64, height: f64) -> Rect {
        Rect::from_center_size(Point::ZERO, (width, 1.75 * height))
    }

    /// From its own axes, with the origin at its centre, to the part's.
    pub fn to_part(&self) -> Transform {
        Transform::new(false, self.angle, self.centre.into())
    }

    /// On a piece that is flipped they are mirrored, so that they can be read on the face that is up.
    pub fn strokes(&self, sheet: &str, piece: &str, is_flipped: bool) -> Vec<Chain> {
        let text = Self::numbered(&self.text, sheet, piece);
        let width = Lettering::new(&text, self.height).width;
        let height = self.height * (self.width / width).min(1.0);
        let lettering = Lettering::new(&text, height);
        let placed = Transform::shift(Vec2::new(-lettering.width / 2.0, -height / 2.0))
            .then(&Transform::new(is_flipped, 0.0, Vec2::ZERO))
            .then(&self.to_part());
        let strokes = lettering.strokes.iter();
        strokes.map(|stroke| stroke.transformed(&placed)).collect()
    }
}
