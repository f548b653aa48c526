//! The boxes that best-fit has still to place.

use kurbo::Size;

use super::padded;
use crate::nest::engine::catalogue::Catalogue;

pub struct Stack<'a> {
    catalogue: &'a Catalogue<'a>,
    /// Sizes and poses, by height and then by width.
    boxes: Vec<(Size, u32)>,
    /// A binary tree over `boxes`, with the root at 1: the least width of those still wanted.
    narrowest: Vec<f64>,
    /// For each kind, how many are left.
    left: Vec<usize>,
    /// For each kind, its places in `boxes`.
    places: Vec<Vec<usize>>,
}

impl<'a> Stack<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let mut boxes: Vec<_> = (0..catalogue.kinds.len())
            .filter(|&kind| catalogue.kinds[kind].quantity > 0)
            .flat_map(|kind| snug_boxes(kind, catalogue))
            .collect();
        boxes.sort_by_key(|&(size, pose)| (size.height.to_bits(), size.width.to_bits(), pose));
        let mut stack = Self {
            catalogue,
            narrowest: vec![f64::INFINITY; 2 * boxes.len().next_power_of_two()],
            left: catalogue.kinds.iter().map(|kind| kind.quantity).collect(),
            places: vec![Vec::new(); catalogue.kinds.len()],
            boxes,
        };
        for place in 0..stack.boxes.len() {
            let (size, pose) = stack.boxes[place];
            stack.places[catalogue.pose(pose).kind as usize].push(place);
            stack.set_width(place, size.width);
        }
        stack
    }

    pub fn is_empty(&self) -> bool {
        self.narrowest[1].is_infinite()
    }

    /// The pose of the tallest box.
    pub fn tallest(&self) -> Option<u32> {
        self.last_within(self.boxes.len() - 1, f64::MAX)
            .map(|place| self.boxes[place].1)
    }

    /// Removes the tallest box that fits `gap`, and of those the widest.
    pub fn take(&mut self, gap: Size) -> Option<u32> {
        let slack = self.catalogue.slack;
        let low_enough = self
            .boxes
            .partition_point(|(size, _)| size.height <= gap.height + 2.0 * slack);
        let place = self.last_within(low_enough.checked_sub(1)?, gap.width + 2.0 * slack)?;
        let (_, pose) = self.boxes[place];
        let kind = self.catalogue.pose(pose).kind as usize;
        self.left[kind] -= 1;
        if self.left[kind] == 0 {
            for place in std::mem::take(&mut self.places[kind]) {
                self.set_width(place, f64::INFINITY);
            }
        }
        Some(pose)
    }

    fn set_width(&mut self, place: usize, width: f64) {
        let mut node = self.narrowest.len() / 2 + place;
        self.narrowest[node] = width;
        while node > 1 {
            node /= 2;
            self.narrowest[node] = self.narrowest[2 * node].min(self.narrowest[2 * node + 1]);
        }
    }

    /// The last place, up to `place`, whose box is wanted and no wider than `width`.
    fn last_within(&self, place: usize, width: f64) -> Option<usize> {
        let leaves = self.narrowest.len() / 2;
        let mut node = leaves + place;
        while self.narrowest[node] > width {
            // Up to the first node that has a sibling before it, and over to that one.
            node = Some((node >> node.trailing_zeros()) - 1).filter(|&before| before > 0)?;
        }
        while node < leaves {
            node = 2 * node + usize::from(self.narrowest[2 * node + 1] <= width);
        }
        Some(node - leaves)
    }
}

/// A kind's poses, without slanted ones whose boxes are needlessly large.
fn snug_boxes(kind: usize, catalogue: &Catalogue) -> impl Iterator<Item = (Size, u32)> {
    let sizes = catalogue.kinds[kind]
        .poses
        .clone()
        .map(|pose| (padded(catalogue, pose), pose));
    let least = sizes
        .clone()
        .map(|(size, _)| size.area())
        .fold(f64::INFINITY, f64::min);
    sizes.filter(move |(size, _)| catalogue.blanks.len() > 1 || size.area() <= 1.01 * least)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::rectangle;
    use crate::nest::Stock;
    use crate::nest::tests::{problem, with_catalogue};

    #[test]
    fn takes_what_a_scan_of_all_boxes_would() {
        let mut random = fastrand::Rng::with_seed(21);
        let mut side = move || f64::from(random.u8(1..20));
        let shapes = (0..37)
            .map(|i| (rectangle(0.0, 0.0, side(), side()), 1 + i % 3))
            .collect();
        with_catalogue(
            &problem(shapes, Stock::Strip { height: 60.0 }),
            |catalogue, _| {
                let mut stack = Stack::new(catalogue);
                let mut left = catalogue.largest_first();
                while !left.is_empty() {
                    let gap = Size::new(side(), side());
                    let poses = left
                        .iter()
                        .flat_map(|&kind| catalogue.kinds[kind as usize].poses.clone());
                    let fitting = poses
                        .map(|pose| padded(catalogue, pose))
                        .filter(|size| size.min(gap) == *size);
                    let expected =
                        fitting.max_by_key(|size| (size.height as u32, size.width as u32));
                    let taken = stack.take(gap);
                    assert_eq!(taken.map(|pose| padded(catalogue, pose)), expected);
                    if let Some(pose) = taken {
                        left.remove(
                            left.iter()
                                .position(|&kind| kind == catalogue.pose(pose).kind)
                                .unwrap(),
                        );
                    }
                }
                assert!(stack.is_empty());
            },
        );
    }
}
