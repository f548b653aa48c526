//! A value for each square cell of a box.

use super::{Point, Rect, norm};

/// Cells are known by their places in `values`, row by row from the bottom.
pub struct Grid<T> {
    origin: Point,
    /// The side of a cell.
    pub pitch: f64,
    cells_a_unit: f64,
    columns: usize,
    rows: usize,
    pub values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    /// The cells are larger than `pitch` if there would otherwise be more than `most` or so.
    pub fn new(area: Rect, pitch: f64, most: usize, value: T) -> Self {
        let pitch = pitch
            .max((area.area() / most as f64).sqrt())
            .max(area.size().max_side() / most as f64);
        let [columns, rows] =
            [area.width(), area.height()].map(|side| ((side / pitch) as usize).max(1));
        Self {
            origin: area.origin(),
            pitch,
            cells_a_unit: pitch.recip(),
            columns,
            rows,
            values: vec![value; columns * rows],
        }
    }

    /// The nearest cell, for a point outside.
    #[inline]
    pub fn cell_at(&self, point: Point) -> usize {
        let (column, row) = self.place(point);
        row * self.columns + column
    }

    #[inline]
    fn place(&self, point: Point) -> (usize, usize) {
        let scaled = (point - self.origin) * self.cells_a_unit;
        (
            (scaled.x as u32 as usize).min(self.columns - 1),
            (scaled.y as u32 as usize).min(self.rows - 1),
        )
    }

    pub fn centre(&self, cell: usize) -> Point {
        self.centre_of(cell % self.columns, cell / self.columns)
    }

    fn centre_of(&self, column: usize, row: usize) -> Point {
        self.origin
            + (
                (column as f64 + 0.5) * self.pitch,
                (row as f64 + 0.5) * self.pitch,
            )
    }

    /// The cells within `reach` of `point` along both axes, each with its centre.
    pub fn around(
        &self,
        point: Point,
        reach: f64,
    ) -> impl Iterator<Item = (usize, Point)> + use<T> {
        let low = self.place(point - (reach, reach));
        let high = self.place(point + (reach, reach));
        let columns = self.columns;
        let first = self.centre_of(0, 0);
        let pitch = self.pitch;
        (low.1..=high.1).flat_map(move |row| {
            (low.0..=high.0).map(move |column| {
                (
                    row * columns + column,
                    first + (column as f64 * pitch, row as f64 * pitch),
                )
            })
        })
    }

    /// Points between two others, about a cell apart but no more than `most`, each with the value there.
    #[inline]
    pub fn along(&self, from: Point, to: Point, most: u32) -> impl Iterator<Item = (Point, T)> {
        let count = ((norm(to - from) * self.cells_a_unit) as u32).min(most) + 1;
        let step = (to - from) / f64::from(count);
        (1..count)
            .map(move |i| from + step * f64::from(i))
            .map(|point| (point, self.values[self.cell_at(point)]))
    }

    /// Sets the cells whose centres lie in a polygon.
    pub fn fill(&mut self, polygon: &[Point], value: T) {
        let mut crossings = Vec::new();
        for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let first = self.place(a).1;
            let last = self.place(b).1;
            for row in first.min(last)..=first.max(last) {
                let y = self.centre_of(0, row).y;
                if (a.y <= y) != (b.y <= y) {
                    let x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
                    crossings.push((
                        row,
                        (((x - self.origin.x) / self.pitch + 0.5) as usize).min(self.columns),
                    ));
                }
            }
        }
        crossings.sort_unstable();
        for pair in crossings.chunks_exact(2) {
            self.values[pair[0].0 * self.columns..][pair[0].1..pair[1].1].fill(value);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Contour;
    use crate::geometry::test_shapes::blob;

    #[test]
    fn filled_cells_are_those_whose_centres_are_enclosed() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..50 {
            let polygon = blob(&mut random, 10.0).flattened(0.1);
            let mut grid = Grid::new(Rect::new(-8.0, -12.0, 12.0, 7.0), 0.7, 10_000, false);
            grid.fill(&polygon, true);
            let contour = Contour::polygon(polygon);
            assert!(
                grid.values
                    .iter()
                    .enumerate()
                    .all(|(cell, &is_set)| is_set == contour.encloses(grid.centre(cell)))
            );
        }
    }
}
