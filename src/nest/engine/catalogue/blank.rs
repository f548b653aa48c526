//! The stock as the searches see it.

use kurbo::Size;

use super::PosedPart;
use crate::geometry::Shape;
use crate::nest::problem::{Item, Problem, Stock, StockSheet};

/// The margin and what a remnant lacks may overlap, so their sum can leave less than there is.
const LEAST_AREA_SHARE: f64 = 0.05;

/// The usable part of a stock sheet.
pub struct Blank {
    pub size: Size,
    pub quantity: usize,
    pub cost: f64,
    /// Of its material.
    pub area: f64,
    pub obstacles: Vec<PosedPart>,
    /// The kinds that fit its box, but not between its obstacles.
    pub refuses: Vec<u32>,
}

impl Blank {
    /// One for each stock sheet, with no obstacles yet. A strip is one, long enough for anything.
    pub(super) fn all_of(problem: &Problem) -> Vec<Self> {
        let inside = |length: f64| length - 2.0 * problem.margin;
        let of_sheet = |sheet: &StockSheet| {
            let fixed: f64 = sheet.form.fixed.iter().map(Shape::area).sum();
            let lacking = sheet.bounds().area() - sheet.form.shape(sheet.bounds()).area() + fixed;
            let size = Size::new(inside(sheet.width), inside(sheet.height));
            Self::new(
                size,
                sheet.quantity.unwrap_or(usize::MAX),
                sheet.cost,
                lacking,
            )
        };
        match &problem.stock {
            Stock::Sheets(sheets) => sheets.iter().map(of_sheet).collect(),
            Stock::Strip { height } => {
                let ample = |item: &Item| {
                    let diagonal = item.shape.bounds().size().to_vec2().hypot();
                    (diagonal * 2.0 + 2.0 * problem.gap) * item.quantity as f64
                };
                let width = problem.items.iter().map(ample).sum();
                vec![Self::new(Size::new(width, inside(*height)), 1, 0.0, 0.0)]
            }
        }
    }

    fn new(size: Size, quantity: usize, cost: f64, lacking: f64) -> Self {
        Self {
            size,
            quantity,
            cost,
            area: (size.area() - lacking).max(LEAST_AREA_SHARE * size.area()),
            obstacles: Vec::new(),
            refuses: Vec::new(),
        }
    }
}
