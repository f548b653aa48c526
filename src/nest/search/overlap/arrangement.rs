//! Windows of sheets laid side by side in one plane, with the pieces on them.

use crate::geometry::{Point, Rect, Vec2, boxes_meet};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;

/// Where pieces may go on one sheet.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub area: Rect,
    /// From the sheet's coordinates to the plane's.
    shift: Vec2,
}

/// A piece, and the room that it is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub pose: u32,
    pub room: u32,
    pub at: Point,
}

#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    pub rooms: Vec<Room>,
    /// The first `fixed` of these reach into a room from outside it, and never move.
    pub spots: Vec<Spot>,
    pub fixed: usize,
}

impl Spot {
    pub fn piece(&self) -> PosedPart {
        PosedPart {
            pose: self.pose,
            at: self.at,
        }
    }
}

impl Arrangement {
    /// Adds a room for a `window` of `bin`. Returns the pieces that are not wholly in it.
    pub fn add_room(&mut self, bin: &Bin, window: Rect, catalogue: &Catalogue) -> Vec<PosedPart> {
        // Pieces reach out of a room by less than their own length.
        // Obstacles reach out of it as far as the sheet does.
        let widest = catalogue
            .blanks
            .iter()
            .filter(|blank| !blank.obstacles.is_empty())
            .fold(0.0, |most: f64, blank| most.max(blank.size.width));
        let start = self.rooms.last().map_or(0.0, |last| {
            last.area.x1 + 4.0 * catalogue.longest.max(widest)
        });
        let room = self.rooms.len() as u32;
        let shift = Vec2::new(start - window.x0, 0.0);
        self.rooms.push(Room {
            area: window + shift,
            shift,
        });
        let mut outside = Vec::new();
        for &PosedPart { pose, at } in &catalogue.blanks[bin.blank].obstacles {
            self.fix(Spot {
                pose,
                room,
                at: at + shift,
            });
        }
        for piece in &bin.pieces {
            let bounds = piece.bounds(catalogue);
            let spot = Spot {
                pose: piece.pose,
                room,
                at: piece.at + shift,
            };
            if window.inset(catalogue.slack).contains_rect(bounds) {
                self.spots.push(spot);
                continue;
            }
            outside.push(*piece);
            if boxes_meet(&bounds, &window.inset(2.0 * catalogue.overhang)) {
                self.fix(spot);
            }
        }
        outside
    }

    pub fn last_room(&self) -> Rect {
        self.rooms.last().map_or(Rect::ZERO, |room| room.area)
    }

    /// Whether a piece reaches over the last room's end, and so moves with that. An obstacle does not.
    pub fn follows_end(&self, piece: usize, catalogue: &Catalogue) -> bool {
        let spot = self.spots[piece];
        piece < self.fixed
            && (catalogue.pose(spot.pose).kind as usize) < catalogue.problem.items.len()
            && spot.piece().bounds(catalogue).x1 > self.last_room().x1 + catalogue.slack / 2.0
    }

    /// Moves the last room's end, and the pieces that follow it.
    pub fn lengthen(&mut self, by: f64, catalogue: &Catalogue) {
        for piece in 0..self.fixed {
            if self.follows_end(piece, catalogue) {
                self.spots[piece].at.x += by;
            }
        }
        if let Some(last) = self.rooms.last_mut() {
            last.area.x1 += by;
        }
    }

    fn fix(&mut self, spot: Spot) {
        self.spots.push(spot);
        let last = self.spots.len() - 1;
        self.spots.swap(self.fixed, last);
        self.fixed += 1;
    }

    /// The movable pieces in a room, in its sheet's coordinates.
    pub fn pieces_in(&self, room: usize) -> impl Iterator<Item = PosedPart> {
        let within = self.spots[self.fixed..]
            .iter()
            .filter(move |spot| spot.room as usize == room);
        within.map(move |spot| PosedPart {
            pose: spot.pose,
            at: spot.at - self.rooms[room].shift,
        })
    }

    pub fn fit(&self, pose: u32, room: u32, catalogue: &Catalogue) -> Option<Rect> {
        catalogue.inner_fit(pose, self.rooms[room as usize].area)
    }

    /// A random place for a kind, overlap or not. `None` if it fits no room.
    pub fn anywhere(
        &self,
        kind: u32,
        catalogue: &Catalogue,
        random: &mut fastrand::Rng,
    ) -> Option<Spot> {
        let poses = &catalogue.kinds[kind as usize].poses;
        let rooms = self.rooms.len() as u32;
        let first_pose = random.u32(poses.clone());
        let first_room = random.u32(..rooms);
        let poses = (first_pose..poses.end).chain(poses.start..first_pose);
        let mut choices = (first_room..rooms)
            .chain(0..first_room)
            .flat_map(|room| poses.clone().map(move |pose| (pose, room)));
        let (pose, room, fit) = choices
            .find_map(|(pose, room)| Some((pose, room, self.fit(pose, room, catalogue)?)))?;
        Some(Spot {
            pose,
            room,
            at: Point::new(
                fit.x0 + random.f64() * fit.width(),
                fit.y0 + random.f64() * fit.height(),
            ),
        })
    }
}
