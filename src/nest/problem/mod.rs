//! What is to be nested, and on what.

mod items;
pub mod limits;
mod misfit;
mod sound;
pub mod start;
pub mod verify;

pub use items::ItemIndex;

use kurbo::Size;

use crate::diagnostic::Place;
use crate::error::{Error, Result};
use crate::geometry::{IndexedShape, Rect, Shape};
use crate::model::{Form, Goal, Guillotine, Layout, Rotations, Sheet};

/// Parts, stock, and the room to keep around each part.
#[derive(Clone, Debug)]
pub struct Problem {
    pub items: Vec<Item>,
    pub stock: Stock,
    /// The least distance between parts.
    pub gap: f64,
    /// The least distance from a part to the sheet's edge.
    pub margin: f64,
    /// The same to a keep-out zone, where that is more.
    pub zone_margin: f64,
    pub goal: Goal,
    /// If cuts must run from edge to edge.
    pub guillotine: Option<Guillotine>,
    /// What such a cut takes: at most the gap.
    pub kerf: f64,
    /// Whether straight edges that lie just the gap apart take one cut between them.
    pub shares_edges: bool,
    /// A job is in millimetres, but an instance has no unit.
    pub is_in_millimetres: bool,
    /// The sheets of an earlier nest to go on from. Its pinned pieces stay where they are.
    pub start: Vec<Sheet>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub id: String,
    /// Where it came from, for messages.
    pub source: Place,
    pub quantity: usize,
    pub shape: Shape,
    pub rotations: Rotations,
    /// Whether a pinned piece may lie at any angle all the same. The search turns no other piece so.
    pub may_be_pinned_at_any_angle: bool,
    pub mirror: bool,
    /// What one of it is worth, where not every part can be placed.
    pub value: f64,
    /// So many more may go where there is room, but none of them opens a sheet.
    pub spare: usize,
}

impl Item {
    /// It may take quarter turns, and is worth its area.
    pub fn new(id: String, quantity: usize, shape: Shape) -> Self {
        let source = format!("item {id:?}").into();
        let value = shape.area();
        Self {
            id,
            source,
            quantity,
            shape,
            rotations: Rotations::default(),
            may_be_pinned_at_any_angle: false,
            mirror: false,
            value,
            spare: 0,
        }
    }

    /// The allowed angle that is `degrees`, but for rounding.
    pub(super) fn allowed_angle(&self, degrees: f64) -> Option<f64> {
        let same = |angle: &f64| ((degrees - angle + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-7;
        match &self.rotations {
            Rotations::Only(angles) => angles.iter().copied().find(same),
            Rotations::Free => [0.0, 90.0, 180.0, 270.0]
                .into_iter()
                .find(same)
                .or(Some(degrees)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Stock {
    /// Open-ended along x.
    Strip {
        height: f64,
    },
    Sheets(Vec<StockSheet>),
}

#[derive(Clone, Debug, Default)]
pub struct StockSheet {
    pub width: f64,
    pub height: f64,
    /// `None` is as many as needed.
    pub quantity: Option<usize>,
    pub cost: f64,
    pub form: Form,
}

impl StockSheet {
    /// Whole, in unlimited supply, and at the price of its area.
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            cost: width * height,
            ..Self::default()
        }
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width, self.height)
    }
}

/// Parts may overlap by this share of the stock's shorter side: under a micron on a metre.
const TOLERANCE: f64 = 8e-7;

/// With parts more different in size than this, no one tolerance suits both.
const WIDEST_SIZE_RATIO: f64 = 1e5;

/// The order in which sheets are cut, so that the one with the offcut is last.
pub fn sort_fullest_first<T>(sheets: &mut [T], fill: impl Fn(&T) -> f64) {
    sheets.sort_by_cached_key(|sheet| std::cmp::Reverse(fill(sheet).to_bits()));
}

impl Problem {
    /// Every part is to be placed, and parts may touch.
    pub fn new(items: Vec<Item>, stock: Stock) -> Self {
        Self {
            items,
            stock,
            gap: 0.0,
            margin: 0.0,
            zone_margin: 0.0,
            goal: Goal::All,
            guillotine: None,
            kerf: 0.0,
            shares_edges: false,
            is_in_millimetres: false,
            start: Vec::new(),
        }
    }

    /// The same rules and stock for other items, with no start.
    pub(super) fn with_items(&self, items: Vec<Item>) -> Self {
        Self {
            items,
            stock: self.stock.clone(),
            start: Vec::new(),
            ..*self
        }
    }

    /// What parts keep the margin from, on a sheet of this form and box.
    pub fn obstacles(&self, form: &Form, bounds: Rect) -> Vec<Shape> {
        form.obstacles(bounds, (self.zone_margin - self.margin).max(0.0))
    }

    /// Those and the fixed parts of a sheet, each with the room to keep from it.
    pub(super) fn indexed_obstacles(&self, sheet: &Sheet) -> Vec<(IndexedShape, f64)> {
        let lacking = self.obstacles(&sheet.form, sheet.bounds());
        let lacking = lacking.iter().map(|shape| (shape, self.margin));
        let fixed = sheet.form.fixed.iter().map(|shape| (shape, self.gap));
        lacking
            .chain(fixed)
            .map(|(shape, room)| (IndexedShape::new(shape), room))
            .collect()
    }

    /// How far a part may be too large for its place, where cuts run from edge to edge. Such errors add up, so it is well
    /// within the [tolerance](Self::tolerance), and as slow to find.
    pub(super) fn fitting_slack(&self) -> f64 {
        self.tolerance() / 16.0
    }

    /// How far a valid layout may fall short of its gap and margin. It looks at every item, so keep it out of loops.
    pub fn tolerance(&self) -> f64 {
        let shorter_side = match &self.stock {
            Stock::Strip { height } => *height,
            Stock::Sheets(sheets) => sheets
                .iter()
                .map(|s| s.width.min(s.height))
                .fold(f64::INFINITY, f64::min),
        };
        // On stock that is vast beside the parts, they set the scale instead.
        let (smallest, largest) = self.size_range();
        TOLERANCE
            * shorter_side
                .min(100.0 * largest)
                .min(WIDEST_SIZE_RATIO / 10.0 * smallest)
    }

    pub(super) fn check_sizes(&self) -> Result<()> {
        let (_, largest) = self.size_range();
        let tolerance = self.tolerance();
        if let Some(sliver) = self
            .items
            .iter()
            .find(|item| item.shape.area() / self.size_of(item) + self.gap < tolerance)
        {
            let message =
                format!("a part is thinner than the {tolerance:.0e} to which parts are placed");
            return Err(
                Error::no_room(message, "remove it, or check its sizes").within(&sliver.source)
            );
        }
        self.items
            .iter()
            .find(|item| self.size_of(item) * WIDEST_SIZE_RATIO < largest)
            .map_or(Ok(()), |speck| {
                let message =
                    format!("a part is over {WIDEST_SIZE_RATIO} times smaller than the largest");
                Err(Error::no_room(message, "remove it, or check its unit").within(&speck.source))
            })
    }

    pub(super) fn index(&self) -> ItemIndex<'_> {
        ItemIndex::new(&self.items)
    }

    /// The most area that lies beyond the last part of any sheet. A shaped sheet counts by the share of its length.
    pub fn largest_unused_end(&self, layout: &Layout) -> f64 {
        let items = self.index();
        let unused_end = |sheet: &Sheet| {
            sheet.shape().area() * (1.0 - items.reach(&sheet.placements) / sheet.width)
        };
        layout.sheets.iter().map(unused_end).fold(0.0, f64::max)
    }

    /// None, for a strip.
    pub fn sheets(&self) -> &[StockSheet] {
        if let Stock::Sheets(sheets) = &self.stock {
            sheets
        } else {
            &[]
        }
    }

    /// How far the box of a part of this size is from fitting the roomiest sheet.
    pub(super) fn overhang(&self, size: Size) -> f64 {
        let over = |width: f64, height: f64| {
            (size.width - width).max(size.height - height) + 2.0 * self.margin
        };
        match &self.stock {
            Stock::Strip { height } => over(f64::INFINITY, *height),
            Stock::Sheets(sheets) => {
                let held = sheets.iter().filter(|sheet| sheet.quantity != Some(0));
                held.map(|sheet| over(sheet.width, sheet.height))
                    .fold(f64::INFINITY, f64::min)
            }
        }
    }

    fn size_of(&self, item: &Item) -> f64 {
        item.shape.bounds().size().max_side() + self.gap
    }

    fn size_range(&self) -> (f64, f64) {
        self.items
            .iter()
            .map(|item| self.size_of(item))
            .fold((f64::INFINITY, 0.0), |(least, most), size| {
                (least.min(size), f64::max(most, size))
            })
    }
}
