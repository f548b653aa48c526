//! A job, with all that it names read into memory.

use std::path::PathBuf;

use crate::job::Order;
use crate::pipeline::mid_sheet::Host;
use crate::post::Post;
use crate::settings::Settings;
use crate::shop::rack::OwedLine;
use crate::shop::{Charts, Stockroom};

pub struct Request {
    pub settings: Settings,
    pub order: Order,
    /// `None` where the cuts are made by hand.
    pub post: Option<Post>,
    pub charts: Charts,
    pub stockroom: Stockroom,
    /// The sheet of another job that it is nested around, whose room is the `stockroom`.
    pub host: Option<Host>,
    /// The lines of the order book that bear on it.
    pub book: Vec<OwedLine>,
    /// For a job whose settings give it none.
    pub name: Option<String>,
    /// The folder that the results are named for.
    pub out: PathBuf,
}
