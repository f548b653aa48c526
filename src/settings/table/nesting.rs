//! The settings of the stock, the orders, the leftovers and the search.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::model::{Axis, CutAngles, Date, Goal, Method, OffcutShape, Rotations};
use crate::settings::host_sheet::HostSheet;
use crate::settings::orders::{self, Owed};
use crate::settings::reader::{Reader, choice, count, file, length, money, size, switch, words};
use crate::settings::readers::{self as own, SearchLimit};
use crate::settings::setting::groups;
use crate::settings::{Area, Supply, limits, values};

groups! {
    /// The stock, and how parts may lie on it.
    Nesting {
        sheets: Vec<Supply>,
            "sheet" Nesting Job Nest own::sheets(),
            "Stock along x and y, as in 2500x1250, or a remnant's drawing; 2500x1250:4@180 is four at 180 each; repeat it for a choice";
        around: Option<HostSheet>,
            "around" Nesting Job Nest HostSheet::reader(),
            "Nest in the room that a sheet of another job has left, as in job-17:2";
        keep_out: Vec<Area>,
            "keep-out" Nesting Job Nest own::zones(),
            "A zone of every sheet that parts and the head stay out of, as in 400,0,80x40 for a clamp";
        gap: Option<f64>,
            "gap" Nesting Job Nest length(0.0..=1000.0).lenient(),
            "Least distance between parts" default "room to pierce";
        margin: Option<f64>,
            "margin" Nesting Job Nest length(limits::MARGIN).lenient(),
            "Least distance from a part to the sheet's edge" default "the default gap, and at least 5";
            "trim" Nesting Job Nest length(limits::MARGIN).lenient(),
            "Another name for the margin: what comes off each edge, the blade's kerf included";
        /// Of the parts that have none of their own.
        rotations: Rotations,
            "rotations" Nesting Job Nest own::rotations(),
            "Angles that parts may be turned to, or `free`" default "0,90,180,270";
        mirror: bool,
            "mirror" Nesting Job Nest switch(),
            "Let parts without marks be flipped over, where both faces of the sheet are alike";
        /// A post for a saw or for glass implies it, and with it a job needs no post.
        guillotine: Option<CutAngles>,
            "guillotine" Straight Job Nest words(&["square", "any"], own::guillotine),
            "Cut only from edge to edge: parallel to the sheet's sides, or at any angle";
        stages: Option<usize>,
            "stages" Straight Job Nest own::stages(),
            "The most runs of parallel cuts that may lead to a part, trimming aside" default "any number";
        first_cut: Option<Axis>,
            "first-cut" Straight Job Nest choice(&[("x", Some(Axis::X)), ("y", Some(Axis::Y)), ("any", None)]),
            "The side of the sheet that the first cuts run along" default "any";
        uses_rack: bool,
            "rack" Rack Job Nest switch(),
            "Draw on the rack too. It changes only with `kerfline stock confirm`";
        rack_file: Option<PathBuf>,
            "rack-file" Rack Job Nest file(),
            "The rack's database" default "rack.sqlite in the config folder";
    }

    /// Whose pieces they are, unless a part says otherwise, and how orders share the sheets.
    Orders {
        customer: Option<String>,
            "customer" Orders Job Nest Reader::new("NAME", orders::name),
            "Whose parts they are";
        number: Option<String>,
            "order-number" Orders Job Nest Reader::new("TEXT", orders::name),
            "The order that they belong to";
        due: Option<Date>,
            "due" Orders Job Nest Reader::new("DATE", |text| orders::date(text, None)),
            "The day on which they are due, as in 2027-03-31";
        ignores_dates: bool,
            "by-date" Orders Job Nest switch().map(|is_on| !is_on),
            "Put the parts that are due earlier on earlier sheets" default "yes";
        /// As a share.
        together: Option<f64>,
            "together" Orders Job Nest orders::allowance(),
            "Keep each order on sheets that follow each other, if that takes at most so much more stock";
        owed: Vec<Owed>,
            "owed" Orders Job Nest orders::owed(),
            "With the rack: which pieces that wait in the order book are nested too; repeat it for several orders" default "scrapped";
    }

    /// What a shop does with the material that a job leaves. Costs are in the money of the sheets' prices.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    Leftovers {
        offcuts: OffcutShape = OffcutShape::Rectangles,
            "offcuts" Leftovers Shop Nest choice(&OffcutShape::NAMES),
            "What goes back on the rack" default "rectangles";
        /// The least width and the least length.
        least: (f64, f64) = (150.0, 300.0),
            "least-offcut" Leftovers Shop Nest size(limits::SHEET_SIDE),
            "The smallest that is worth keeping" default "150x300";
        most_remnants: usize = 32,
            "most-remnants" Leftovers Shop Nest count(0..=1000),
            "For each material and thickness; the smallest are scrapped" default "32";
        setup_cost: f64,
            "setup-cost" Leftovers Shop Nest money(),
            "To load one sheet or remnant" default "0";
        holding_cost: f64,
            "holding-cost" Leftovers Shop Nest money(),
            "To store a remnant from one job to the next" default "0";
        return_cost: f64,
            "return-cost" Leftovers Shop Nest money(),
            "To put an offcut back on the rack" default "0";
    }

    /// How the nest is searched for.
    Search {
        limit: SearchLimit = SearchLimit::Seconds(10.0),
            "time" Search Job None Reader::new("SECONDS", values::seconds).map(SearchLimit::Seconds),
            "Limit on the search, set-up included; Ctrl-C ends it sooner and keeps the best so far" default "10";
            "effort" Search Job Nest Reader::new("N", values::seconds).map(SearchLimit::Effort),
            "A limit on work in place of time, 1 being roughly a second; makes a run repeatable";
        seed: u64 = 1,
            "seed" Search Job Nest Reader::new("N", |text| values::whole(text, 0..=u64::MAX)),
            "Seeds the random choices" default "1";
        threads: Option<usize>,
            "threads" Search Job Nest count(1..=256),
            "How many search at once" default "one for each core";
        method: Method,
            "method" Search Job Nest choice(&Method::NAMES).called("NAME"),
            "auto, bottom-left, best-fit, jostle, columns, grasp or modules; for cuts from edge to edge: auto, block-corner, forest or pairs" default "auto";
        goal: Goal,
            "goal" Search Job Nest choice(&[("all", Goal::All), ("value", Goal::Value), ("fill", Goal::Fill)]),
            "Every part on the least stock; the most value on one sheet; or that with quantities ignored" default "all";
    }
}
