//! The sheets that a nest may use, from the job and from the rack, and what each costs.

use std::hash::{Hash, Hasher};
use std::path::Path;

use super::rack::{self, Rack, StockEntry};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::geometry::Contour;
use crate::model::{Form, Layout, Sheet};
use crate::nest::StockSheet;
use crate::settings::{Booking, HostJob, Leftovers, LoweredLine};
use crate::words::count;

/// A remnant with no price is paid for already, but might serve a later job better. It costs this share of new stock.
const REMNANT_SHARE: f64 = 0.25;
/// Even a free sheet counts for this share of new stock, or there would be no reason to use fewer.
const LEAST_SHARE: f64 = 1e-3;
/// The price of a square millimetre, where no sheet has one.
const USUAL_RATE: f64 = 1e-6;
/// An offcut is expected to wait for this many jobs, and to save this share of its area in new stock.
const USUAL_STAY: f64 = 4.0;
const USUAL_SAVING: f64 = 0.6;
/// A nest is offered only so many of the remnants that are no rectangles, the largest first, as each needs no-fit polygons.
const MOST_SHAPED: usize = 12;

/// All the stock that a job names or draws on, whatever its material.
#[derive(Default)]
pub struct Stockroom {
    /// The job's own.
    pub sheets: Vec<StockEntry>,
    /// On every sheet.
    pub keep_out: Vec<Contour>,
    pub rack: Option<Holdings>,
    /// What another job has left of a sheet, with no placements. It is then the only stock.
    pub rest: Option<Sheet>,
}

/// What the rack held at one moment.
pub struct Holdings {
    entries: Vec<StockEntry>,
    id: String,
    revision: i64,
    /// The job on this rack that has left the stockroom's `rest`.
    host: Option<HostJob>,
}

/// Which pieces of the rack a job can cut.
#[derive(Clone, Copy)]
pub struct Usable {
    /// Whether those that are no rectangles will do.
    pub shapes: bool,
    /// A piece must be higher than this.
    pub least_height: f64,
}

impl Usable {
    pub const ANY: Self = Self {
        shapes: true,
        least_height: 0.0,
    };
}

pub struct Supplies {
    /// Those from the rack have labels.
    pub entries: Vec<StockEntry>,
    pub sheets: Vec<StockSheet>,
    /// The price of a square millimetre of new stock.
    pub rate: f64,
    /// With a rack: all of the booking but the job's own name, and the rack's revision.
    booking: Option<(Booking, i64)>,
    rest: Option<Sheet>,
}

impl Supplies {
    /// For parts of one material and thickness.
    pub fn new(
        stockroom: &Stockroom,
        (material, thickness): (Option<&str>, Option<f64>),
        leftovers: &Leftovers,
        usable: Usable,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut entries = stockroom.sheets.clone();
        let mut booking = None;
        if let Some(rack) = &stockroom.rack {
            let (material, thickness) = material.zip(thickness).ok_or_else(rack::unsorted)?;
            if stockroom.rest.is_none() {
                entries.extend(rack.offer(material, thickness, usable, warnings));
            }
            if entries.is_empty() {
                return Err(Error::rack(
                    text!(
                        "the rack holds no {} of {}{}",
                        material,
                        Text::length(thickness),
                        if rack.holds(material, thickness) {
                            " that this job can use"
                        } else {
                            ""
                        }
                    ),
                    text!(
                        "add some {cli:with `kerfline stock add`}{app:on the page Rack}, or {pass} {sheet=}"
                    ),
                ));
            }
            let keeping =
                leftovers.return_cost + leftovers.setup_cost + USUAL_STAY * leftovers.holding_cost;
            let unnamed = Booking {
                rack: rack.id.clone(),
                material: material.into(),
                thickness,
                least_area: keeping / (USUAL_SAVING * rate_of(&entries)),
                leftovers: leftovers.clone(),
                host: rack.host.clone(),
                ..Booking::default()
            };
            booking = Some((unnamed, rack.revision));
        }
        let rate = rate_of(&entries);
        let sheet = |entry: &StockEntry| StockSheet {
            width: entry.width,
            height: entry.height,
            quantity: entry.count,
            cost: cost_of(entry, rate, leftovers),
            form: Form {
                keep_out: stockroom.keep_out.clone(),
                ..entry.form.clone()
            },
        };
        Ok(Self {
            sheets: entries.iter().map(sheet).collect(),
            booking,
            rest: stockroom.rest.clone(),
            entries,
            rate,
        })
    }

    /// Has the order book lower these lines when the nest is planned.
    pub fn lower_in_book(&mut self, lines: &[LoweredLine]) {
        if let Some((booking, _)) = &mut self.booking {
            booking.lowered = lines.to_vec();
        }
    }

    /// Gives stock that has no price that of its area in new stock, as a quote needs.
    pub fn price_all(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let has_rate = self
            .entries
            .iter()
            .any(|entry| !entry.remnant && entry.price.is_some_and(|price| price > 0.0));
        for entry in self
            .entries
            .iter_mut()
            .filter(|entry| entry.price.is_none())
        {
            if !has_rate {
                return Err(Error::setting(
                    "it is not known what a sheet costs",
                    text!(
                        "give its price on the rack, or with the {@sheet}{cli:, as in 2500x1250@180}"
                    ),
                ));
            }
            entry.price = Some(self.rate * entry.area());
            if !entry.remnant {
                let size = Text::size((entry.width, entry.height).into());
                warnings.push(Diagnostic::guess(text!(
                    "sheets of {} have no price, and count at the rate of the dearest",
                    size
                )));
            }
        }
        Ok(())
    }

    /// Where the job lists a size that the rack holds too, the rack's sheets are used up first.
    pub fn rack_first(&self, sheets: &[Sheet]) -> Vec<Sheet> {
        let mut left: Vec<_> = self
            .entries
            .iter()
            .map(|entry| entry.count.unwrap_or(usize::MAX))
            .collect();
        for sheet in sheets {
            left[sheet.stock] = left[sheet.stock].saturating_sub(sheet.repeat);
        }
        let mut chosen = Vec::new();
        for sheet in sheets {
            let own = &self.entries[sheet.stock];
            let mut repeat = sheet.repeat;
            for (stock, entry) in self.entries.iter().enumerate() {
                let is_like = entry.width == own.width
                    && entry.height == own.height
                    && entry.form == own.form;
                let taken = repeat.min(left[stock]);
                if own.label.is_empty()
                    && !own.remnant
                    && !entry.label.is_empty()
                    && is_like
                    && taken > 0
                {
                    left[stock] -= taken;
                    repeat -= taken;
                    chosen.push(Sheet {
                        stock,
                        repeat: taken,
                        ..sheet.clone()
                    });
                }
            }
            chosen.extend((repeat > 0).then(|| Sheet {
                repeat,
                ..sheet.clone()
            }));
        }
        chosen
    }

    /// The sheet with its price, and its label if it comes from the rack.
    pub fn described(&self, sheet: Sheet) -> Sheet {
        let entry = &self.entries[sheet.stock];
        Sheet {
            price: entry.price,
            around: self.rest.as_ref().and_then(|rest| rest.around.clone()),
            askew: self.rest.as_ref().and_then(|rest| rest.askew),
            label: (!entry.label.is_empty()).then(|| entry.label.clone()),
            ..sheet
        }
    }

    /// What ties a layout of [`described`](Self::described) sheets to the rack. The same plan in another folder is
    /// another job.
    pub fn booking(&self, layout: &Layout, folder: &Path) -> Option<Booking> {
        let (booking, revision) = self.booking.as_ref()?;
        let mut hasher = rustc_hash::FxHasher::default();
        let folder = std::path::absolute(folder).ok();
        (
            folder,
            revision,
            &booking.material,
            booking.thickness.to_bits(),
        )
            .hash(&mut hasher);
        for sheet in &layout.sheets {
            (
                &sheet.label,
                sheet.repeat,
                sheet.width.to_bits(),
                sheet.height.to_bits(),
            )
                .hash(&mut hasher);
            for at in &sheet.placements {
                (&at.part, [at.x, at.y, at.rotation].map(f64::to_bits)).hash(&mut hasher);
            }
        }
        Some(Booking {
            job: format!("{revision}-{:016x}", hasher.finish()),
            ..booking.clone()
        })
    }
}

/// The price of a square millimetre of the dearest new stock.
fn rate_of(entries: &[StockEntry]) -> f64 {
    let new = entries.iter().filter(|entry| !entry.remnant);
    let rates = new.filter_map(|entry| Some(entry.price? / entry.area()));
    rates
        .filter(|&rate| rate > 0.0)
        .reduce(f64::max)
        .unwrap_or(USUAL_RATE)
}

/// What the nest is to reckon for using one.
fn cost_of(entry: &StockEntry, rate: f64, leftovers: &Leftovers) -> f64 {
    let share = if entry.remnant { REMNANT_SHARE } else { 1.0 };
    let saved = if entry.remnant {
        USUAL_STAY * leftovers.holding_cost
    } else {
        0.0
    };
    let cost = entry.price.unwrap_or(share * rate * entry.area()) + leftovers.setup_cost - saved;
    cost.max(LEAST_SHARE * rate * entry.area())
}

impl Holdings {
    pub fn of(rack: &Rack) -> Result<Self> {
        let (id, revision) = rack.state()?;
        Ok(Self {
            entries: rack.entries()?,
            id,
            revision,
            host: None,
        })
    }

    /// Notes that the job is nested around the one with this `booking`, whose layout is at `layout`.
    pub fn note_host(&mut self, booking: &Booking, layout: &Path) {
        if booking.rack == self.id {
            self.host = Some(HostJob {
                job: booking.job.clone(),
                layout: std::path::absolute(layout).unwrap_or(layout.into()),
            });
        }
    }

    fn holds(&self, material: &str, thickness: f64) -> bool {
        let mut entries = self.entries.iter();
        entries.any(|entry| entry.is_of(material, thickness))
    }

    fn offer(
        &self,
        material: &str,
        thickness: f64,
        usable: Usable,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<StockEntry> {
        let held = self
            .entries
            .iter()
            .filter(|entry| entry.is_of(material, thickness));
        let (high, low): (Vec<_>, Vec<_>) = held
            .cloned()
            .partition(|entry| entry.height > usable.least_height);
        if !low.is_empty() {
            warnings.push(Diagnostic::no_effect(text!(
                "the nest is not offered {} of the rack, as the torches need more than {}",
                count(low.len(), "narrow size"),
                Text::length(usable.least_height)
            )));
        }
        let (plain, mut shaped): (Vec<_>, Vec<_>) =
            high.into_iter().partition(|entry| entry.form.is_plain());
        shaped.sort_by_cached_key(|entry| std::cmp::Reverse(entry.area().to_bits()));
        let most = if usable.shapes { MOST_SHAPED } else { 0 };
        if shaped.len() > most {
            let passed = count(shaped.len() - most, "shaped remnant");
            warnings.push(Diagnostic::no_effect(text!(
                "the nest is not offered {} of the rack",
                passed
            )));
            shaped.truncate(most);
        }
        [plain, shaped].concat()
    }
}
