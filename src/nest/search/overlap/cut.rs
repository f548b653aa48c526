//! Takes a slice out of the last sheet, and puts the sheets together again once their pieces are separated.

use fastrand::Rng;

use super::arrangement::{Arrangement, Spot};
use crate::geometry::{Rect, Vec2};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::measures::clamp;
use crate::nest::engine::packing::Bin;

/// Of a sheet with more pieces than this, only a stretch is worked on at a time.
const MOST_PIECES: usize = 1200;
/// Beyond this many pieces, cuts keep their size against a piece rather than against the sheet.
const CROWD: f64 = 100.0;
/// Other sheets take part as long as that makes no more pieces than this.
const MOST_WITH_OTHERS: usize = 100;

/// What an attempt leaves out of its arrangement.
pub struct Cut {
    /// The sheets that have a room, in the rooms' order, each with the pieces that stay where they are.
    sheets: Vec<(usize, Vec<PosedPart>)>,
    /// Those beyond the last room, which keep their distance from its end.
    followers: Vec<PosedPart>,
    /// That room's length before the cut.
    pub length: f64,
}

/// How a slice is taken out.
#[derive(Clone, Copy)]
pub struct Slice {
    /// As a share of the length.
    pub width: f64,
    /// Spread along the sheet, or else in one place.
    pub is_even: bool,
}

impl Cut {
    /// With the arrangement that is to be separated. `None` if some part would then not fit at all.
    pub fn new(
        bins: &[Bin],
        slice: Slice,
        catalogue: &Catalogue,
        random: &mut Rng,
    ) -> Option<(Self, Arrangement)> {
        let (last, others) = bins.split_last()?;
        let mut next = Arrangement::default();
        let mut sheets = Vec::new();
        for index in company(others, last.pieces.len(), random) {
            sheets.push((
                index,
                next.add_room(&others[index], others[index].room(catalogue), catalogue),
            ));
        }
        let window = stretch(last, catalogue, random);
        let mut outside = next.add_room(last, window, catalogue);
        let is_beyond =
            |piece: &mut PosedPart| piece.bounds(catalogue).x1 > window.x1 + catalogue.slack;
        let followers: Vec<_> = outside.extract_if(.., is_beyond).collect();
        sheets.push((others.len(), outside));

        let room = next.rooms.len() as u32 - 1;
        let crowd = ((next.spots.len() - next.fixed) as f64 / CROWD)
            .sqrt()
            .max(1.0);
        let by = slice.width * window.width() / crowd;
        let area = next.rooms[room as usize].area;
        let at = area.x0 + random.f64() * area.width();
        next.lengthen(-by, catalogue);
        for i in next.fixed..next.spots.len() {
            let spot = next.spots[i];
            if spot.room != room {
                continue;
            }
            let back = match slice.is_even {
                true => by * (spot.at.x - area.x0) / area.width(),
                false if spot.at.x > at => by,
                false => 0.0,
            };
            next.spots[i] = match next.fit(spot.pose, room, catalogue) {
                Some(fit) => Spot {
                    at: clamp(spot.at - (back, 0.0), fit),
                    ..spot
                },
                None => next.anywhere(catalogue.pose(spot.pose).kind, catalogue, random)?,
            };
        }
        Some((
            Self {
                sheets,
                followers,
                length: window.width(),
            },
            next,
        ))
    }

    /// Changes the sheets that were cut to what their separated arrangement has.
    pub fn close(self, separated: &Arrangement, bins: &mut [Bin]) {
        let back = Vec2::new(self.length - separated.last_room().width(), 0.0);
        for (room, (index, staying)) in self.sheets.into_iter().enumerate() {
            bins[index].pieces = staying;
            bins[index].pieces.extend(separated.pieces_in(room));
        }
        let followed = self.followers.into_iter().map(|piece| PosedPart {
            at: piece.at - back,
            ..piece
        });
        bins[bins.len() - 1].pieces.extend(followed);
    }
}

/// Some of the other sheets, to share their room with a last one of so many pieces.
fn company(others: &[Bin], mut pieces: usize, random: &mut Rng) -> Vec<usize> {
    let mut chosen: Vec<_> = (0..others.len()).collect();
    random.shuffle(&mut chosen);
    chosen.retain(|&index| {
        pieces += others[index].pieces.len();
        pieces <= MOST_WITH_OTHERS
    });
    chosen
}

/// All that is used of a sheet, or of a crowded one a random stretch.
fn stretch(bin: &Bin, catalogue: &Catalogue, random: &mut Rng) -> Rect {
    let used = bin.length(catalogue);
    let length = bin.stretch_of(MOST_PIECES, used, catalogue);
    if length > 0.7 * used {
        return Rect {
            x1: used,
            ..bin.room(catalogue)
        };
    }
    let mut x1 = (length + random.f64() * used).min(used);
    // The pieces that follow its end start less than this before it, even once they have moved.
    let beyond = 1.2 * catalogue.longest;
    // What lies beyond the stretch moves up as one, so it must be clear of all that cannot.
    let mut obstacles = catalogue.blanks[bin.blank]
        .obstacles
        .iter()
        .map(|piece| piece.reach(catalogue));
    let is_held = obstacles.any(|own| own.x1 > x1 - beyond && own.x0 < used + catalogue.overhang);
    if is_held || length < 2.0 * beyond {
        x1 = used;
    }
    Rect {
        x0: x1 - length,
        x1,
        ..bin.room(catalogue)
    }
}

/// Exchanges two pieces of different kinds, large ones by preference.
pub fn swap_large_pieces(
    arrangement: &mut Arrangement,
    catalogue: &Catalogue,
    random: &mut fastrand::Rng,
) {
    const TRIES: usize = 20;
    for _ in 0..TRIES {
        let spots = &arrangement.spots;
        let size = |&i: &usize| catalogue.kind_of(spots[i].pose).size;
        let mut large = || {
            (0..2)
                .map(|_| random.usize(arrangement.fixed..spots.len()))
                .max_by(|a, b| size(a).total_cmp(&size(b)))
        };
        let (Some(a), Some(b)) = (large(), large()) else {
            return;
        };
        let moved = |from: usize, to: usize| {
            Some(Spot {
                at: clamp(
                    spots[to].at,
                    arrangement.fit(spots[from].pose, spots[to].room, catalogue)?,
                ),
                room: spots[to].room,
                ..spots[from]
            })
        };
        if catalogue.pose(spots[a].pose).kind != catalogue.pose(spots[b].pose).kind
            && let (Some(first), Some(second)) = (moved(a, b), moved(b, a))
        {
            arrangement.spots[a] = first;
            arrangement.spots[b] = second;
            return;
        }
    }
}
