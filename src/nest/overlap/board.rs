//! Pieces that may overlap, on rooms laid side by side in one plane.

use super::boxes::Boxes;
use crate::geometry::{Point, Rect, Vec2};
use crate::nest::catalogue::Catalogue;
use crate::nest::packing::{Bin, Packing, Piece};

/// Where pieces may go on one sheet.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub blank: usize,
    pub area: Rect,
}

/// A piece, and the room that it is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub pose: u32,
    pub room: u32,
    pub at: Point,
}

/// The rooms and where each piece is.
#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    pub rooms: Vec<Room>,
    pub spots: Vec<Spot>,
}

/// An arrangement with the overlaps in it.
#[derive(Clone, Default)]
pub struct Board {
    pub rooms: Vec<Room>,
    pub spots: Vec<Spot>,
    pub boxes: Boxes,
    /// The square root of each piece's size.
    pub root_sizes: Vec<f32>,
    /// For each piece, those that it overlaps and the loss.
    pub overlaps: Vec<Vec<(u32, f32)>>,
}

impl Spot {
    pub fn piece(&self) -> Piece {
        Piece { pose: self.pose, at: self.at }
    }
}

impl Arrangement {
    /// The last room is only as long as its pieces need.
    pub fn new(packing: &Packing, catalogue: &Catalogue) -> Self {
        // Outlines reach past their sheets, but never by more than their own length.
        let spacing = 2.0 * catalogue.poses.iter().map(|pose| pose.reach.width()).fold(0.0, f64::max);
        let (mut this, mut x) = (Self::default(), 0.0);
        for (room, bin) in packing.bins.iter().enumerate() {
            let mut area = bin.room(catalogue);
            if room + 1 == packing.bins.len() {
                area.x1 = bin.length(catalogue);
            }
            this.rooms.push(Room { blank: bin.blank, area: area + Vec2::new(x, 0.0) });
            this.spots.extend(bin.pieces.iter().map(|piece| Spot {
                pose: piece.pose,
                room: room as u32,
                at: piece.at + (x, 0.0),
            }));
            x += area.width() + spacing;
        }
        this
    }

    pub fn to_packing(&self) -> Packing {
        let mut bins: Vec<_> = self.rooms.iter().map(|room| Bin { blank: room.blank, pieces: Vec::new() }).collect();
        for spot in &self.spots {
            let corner = self.rooms[spot.room as usize].area.origin().to_vec2();
            bins[spot.room as usize].pieces.push(Piece { pose: spot.pose, at: spot.at - corner });
        }
        bins.retain(|bin| !bin.pieces.is_empty());
        Packing { bins }
    }
}

impl Board {
    pub fn arrangement(&self) -> Arrangement {
        Arrangement { rooms: self.rooms.clone(), spots: self.spots.clone() }
    }

    /// Takes a piece off the board, so that nothing meets it.
    pub fn lift(&mut self, piece: usize) {
        self.boxes.hide(piece);
        while let Some((other, _)) = self.overlaps[piece].pop() {
            self.overlaps[other as usize].retain(|&(with, _)| with as usize != piece);
        }
    }

    /// Puts a lifted piece down, where it has these overlaps.
    pub fn put(&mut self, piece: usize, spot: Spot, overlaps: &[(u32, f32)], catalogue: &Catalogue) {
        self.spots[piece] = spot;
        self.boxes.set(piece, spot.piece().reach(catalogue));
        for &(other, loss) in overlaps {
            self.overlaps[piece].push((other, loss));
            self.overlaps[other as usize].push((piece as u32, loss));
        }
    }

    /// Each overlapping pair once, with its loss.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        let all = self
            .overlaps
            .iter()
            .enumerate()
            .flat_map(|(a, list)| list.iter().map(move |&(b, loss)| (a, b as usize, loss)));
        all.filter(|(a, b, _)| a < b)
    }
}

#[inline]
pub fn clamp(point: Point, within: Rect) -> Point {
    let clamp = |value: f64, low: f64, high: f64| {
        if value < low {
            low
        } else if value > high {
            high
        } else {
            value
        }
    };
    Point::new(clamp(point.x, within.x0, within.x1), clamp(point.y, within.y0, within.y1))
}
