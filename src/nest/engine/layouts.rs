//! From the problem's start to a packing, and from a packing to a layout.

use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, PosedPart};
use super::measures::clamp;
use super::packing::{Bin, Packing};
use super::poses::{less_squaring, ticks};
use crate::geometry::{Point, Transform, Vec2};
use crate::model::{Layout, Placement, Sheet};
use crate::nest::problem::Stock;

impl Packing {
    /// The problem's start, less any fillers. The catalogue has a pose for each of its placements.
    pub fn of_start(catalogue: &Catalogue) -> Self {
        let problem = catalogue.problem;
        let items = problem.index();
        let poses: FxHashMap<_, _> = (0..)
            .zip(&catalogue.poses)
            .map(|(i, pose)| ((pose.kind as usize, pose.mirrored, pose.ticks), i))
            .collect();
        let mut wanted: Vec<_> = problem.items.iter().map(|item| item.quantity).collect();
        let mut piece = |placement: &Placement| {
            let index = items.place_of(placement)?;
            let kind = &catalogue.kinds[index];
            let degrees = less_squaring(placement.rotation, placement.mirrored, kind.squaring);
            let pose = *poses.get(&(index, placement.mirrored, ticks(degrees) % kind.period))?;
            wanted[index] = wanted[index].checked_sub(1)?;
            let centre = placement.transform().point(kind.centre.to_point());
            let at = centre - (problem.margin, problem.margin);
            Some(PosedPart { pose, at })
        };
        let bin = |sheet: &Sheet| Bin {
            blank: sheet.stock,
            pieces: sheet.placements.iter().filter_map(&mut piece).collect(),
        };
        let mut bins: Vec<_> = problem.start.iter().map(bin).collect();
        bins.retain(|bin| !bin.pieces.is_empty());
        Self { bins }
    }

    pub fn to_layout(&self, catalogue: &Catalogue) -> Layout {
        Layout::new(
            self.bins
                .iter()
                .map(|bin| bin.to_sheet(catalogue))
                .collect(),
        )
    }
}

impl Bin {
    /// To be cut once.
    pub fn to_sheet(&self, catalogue: &Catalogue) -> Sheet {
        let problem = catalogue.problem;
        let empty = match &problem.stock {
            Stock::Strip { height } => Sheet {
                width: self.length(catalogue) + 2.0 * problem.margin,
                height: *height,
                ..Sheet::default()
            },
            Stock::Sheets(sheets) => Sheet {
                width: sheets[self.blank].width,
                height: sheets[self.blank].height,
                form: sheets[self.blank].form.clone(),
                ..Sheet::default()
            },
        };
        let placement = |piece| self.placement(piece, catalogue);
        Sheet {
            stock: self.blank,
            repeat: 1,
            placements: self.pieces.iter().map(placement).collect(),
            ..empty
        }
    }

    fn placement(&self, piece: &PosedPart, catalogue: &Catalogue) -> Placement {
        let problem = catalogue.problem;
        // A search may leave a part a slack over the margin.
        let fit = catalogue.inner_fit(piece.pose, self.room(catalogue));
        let at = fit.map_or(piece.at, |fit| clamp(piece.at, fit));
        let pose = catalogue.pose(piece.pose);
        let kind = catalogue.kind_of(piece.pose);
        let squaring = if pose.mirrored {
            -kind.squaring
        } else {
            kind.squaring
        };
        let rotation = if squaring == 0.0 {
            pose.degrees
        } else {
            (pose.degrees + squaring).rem_euclid(360.0)
        };
        let centre = Transform::new(pose.mirrored, rotation, Vec2::ZERO).vector(kind.centre);
        let Point { x, y } = at - centre + (problem.margin, problem.margin);
        // Without the last bits of rounding, a part that fills the sheet lies exactly on it.
        let scale = 10_f64.powi(13 - at.x.max(at.y).max(kind.size).log10().floor() as i32);
        // Adding zero takes the sign off a zero.
        let rounded = |value: f64| (value * scale).round() / scale + 0.0;
        let id = &problem.items[pose.kind as usize].id;
        Placement {
            rotation,
            mirrored: pose.mirrored,
            ..Placement::new(id, rounded(x), rounded(y))
        }
    }
}
