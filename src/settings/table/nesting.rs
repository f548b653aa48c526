//! The settings of the stock, the orders, the leftovers and the search.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::model::{Axis, CutAngles, Date, Goal, Method, OffcutShape, Rotations};
use crate::settings::host_sheet::HostSheet;
use crate::settings::orders::{self, Owed};
use crate::settings::reader::{Reader, choice, count, file, length, money, size, switch, words};
use crate::settings::readers::{self as own, SearchLimit};
use crate::settings::setting::groups;
use crate::settings::shown::{PROFILERS, STRAIGHT, Task};
use crate::settings::{Area, Supply, limits, values};

groups! {
    /// The stock, and how parts may lie on it.
    Nesting {
        sheets: Vec<Supply>,
            "sheet" Nesting Job Nest own::sheets(),
            "The nest may use sheets of this size along x and y, as in 2500x1250, or the remnant in this drawing. 2500x1250:4@180 means four sheets at 180 each. Repeat it to offer a choice.",
            Task::Basics.titled("Sheet size").apart().pieces("{Length}x{Width}").hint("The sizes that the nest may use");
        around: Option<HostSheet>,
            "around" Nesting Job Nest HostSheet::reader(),
            "The parts are nested in the room that another job has left on one of its sheets. Give that job's folder and the sheet's number, as in job-17:2.",
            Task::Basics.titled("Room on another job's sheet").apart();
        keep_out: Vec<Area>,
            "keep-out" Nesting Job Nest own::zones(),
            "Parts and the head stay out of this zone on every sheet, as for a clamp. Give its lower left corner and its size, as in 400,0,80x40, or a drawing of the zones.",
            Task::Table.titled("Clamps").on(PROFILERS).unset("none").pieces("{From the left},{From the bottom},{Length}x{Width}")
                .hint("Zones that parts and the head stay out of, measured from the sheet's lower left corner");
        gap: Option<f64>,
            "gap" Nesting Job Nest length(0.0..=1000.0).lenient(),
            "Parts lie at least this far from each other." default "room to pierce",
            Task::Spacing.titled("Gap").unset("automatic").hint("The least distance between parts");
        margin: Option<f64>,
            "margin" Nesting Job Nest length(limits::MARGIN).lenient(),
            "Parts lie at least this far from the sheet's edge." default "the default gap, and at least 5, or 10 for a saw or glass",
            Task::Spacing.titled("Margin").unset("automatic")
                .hint("The least distance from a part to the sheet's edge. On a saw it is the trim, with the blade's kerf");
            "trim" Nesting Job Nest length(limits::MARGIN).lenient(),
            "This is another name for the margin. On a saw, so much comes off each edge, the blade's kerf included.",
            Task::Spacing.titled("Trim").if_set().hint("Another name for the margin");
        /// Of the parts that have none of their own.
        rotations: Rotations,
            "rotations" Nesting Job Nest own::rotations(),
            "Parts may be turned to these angles, unless they have their own. With `free` they may take any angle." default "0,90,180,270",
            Task::Spacing.titled("Parts may turn").hint("For parts that have no grain or angles of their own")
                .choices(&[("0,90,180,270", "by quarter turns"), ("0,180", "along the grain"), ("0", "never"), ("free", "to any angle")]);
        mirror: bool,
            "mirror" Nesting Job Nest switch(),
            "Parts with no marks or pockets may be flipped over. Use it only where both faces of the sheet are alike.",
            Task::Spacing.titled("Parts may be flipped")
                .hint("Only parts without marks, and only if both faces of the sheet are alike");
        /// A post for a saw or for glass implies it, and with it a job needs no post.
        guillotine: Option<CutAngles>,
            "guillotine" Straight Job Nest words(&["square", "any"], own::guillotine),
            "Every cut runs from edge to edge. With `square` the cuts are parallel to the sheet's sides, and with `any` they may take any angle.",
            Task::Straight.titled("Cut from edge to edge").on(STRAIGHT).unset("as the machine needs")
                .hint("As a saw, a shear or a glass cutter must")
                .choices(&[("square", "parallel to the sheet's sides"), ("any", "at any angle")]);
        stages: Option<usize>,
            "stages" Straight Job Nest own::stages(),
            "At most this many runs of parallel cuts lead to a part. Cuts that only take off waste do not count." default "any number",
            Task::Straight.titled("Most stages").on(STRAIGHT)
                .hint("How many runs of parallel cuts may lead to a part, trimming aside");
        first_cut: Option<Axis>,
            "first-cut" Straight Job Nest choice(&[("x", Some(Axis::X)), ("y", Some(Axis::Y)), ("any", None)]),
            "The first cuts from edge to edge run along this side of the sheet." default "any",
            Task::Straight.titled("First cuts").on(STRAIGHT)
                .choices(&[("x", "along the sheet's length"), ("y", "across the sheet"), ("any", "either way")]);
        uses_rack: bool,
            "rack" Rack Job Nest switch(),
            "The nest may use the rack's sheets and remnants too, and the order book follows the job. No sheet leaves the rack until it is confirmed as cut.",
            Task::Basics.titled("Use the rack").apart().hint("The rack changes only when a sheet is confirmed as cut");
        rack_file: Option<PathBuf>,
            "rack-file" Rack Job Nest file(),
            "The rack and the order book are kept in this file." default "rack.sqlite in the config folder",
            Task::Scrap.titled("File of the rack").if_set().unset("the shop's own");
    }

    /// Whose pieces they are, unless a part says otherwise, and how orders share the sheets.
    Orders {
        customer: Option<String>,
            "customer" Orders Job Nest Reader::new("NAME", orders::name),
            "The parts are for this customer, unless they name their own.",
            Task::Orders.titled("Customer").hint("For parts that name none of their own");
        number: Option<String>,
            "order-number" Orders Job Nest Reader::new("TEXT", orders::name),
            "The parts belong to this order, unless they name their own.",
            Task::Orders.titled("Order number").hint("For parts that name none of their own");
        due: Option<Date>,
            "due" Orders Job Nest Reader::new("DATE", |text| orders::date(text, None)),
            "The parts are due on this day, unless they have their own. Write it as 2027-03-31.",
            Task::Orders.titled("Due date").hint("As in 2027-03-31");
        ignores_dates: bool,
            "by-date" Orders Job Nest switch().map(|is_on| !is_on),
            "Parts that are due earlier go on earlier sheets." default "yes",
            Task::Orders.titled("Earliest due first").hint("Parts that are due earlier go on earlier sheets");
        /// As a share.
        together: Option<f64>,
            "together" Orders Job Nest orders::allowance(),
            "Each order is kept on sheets that follow each other, if that takes at most this many percent more stock.",
            Task::Orders.titled("Extra stock to keep orders together").measure("%").unset("orders may mix")
                .hint("Each order stays on sheets that follow each other, if that takes at most so much more");
        owed: Vec<Owed>,
            "owed" Orders Job Nest orders::owed(),
            "In a job on the rack, these pieces that wait in the order book are nested too. Give scrapped, all, none, or an order's number or customer. Repeat it for several orders." default "scrapped",
            Task::Orders.titled("Also nest from the order book").hint("Only in a job that uses the rack")
                .choices(&[("scrapped", "pieces that were scrapped"), ("all", "all that wait"), ("none", "nothing")]);
    }

    /// What a shop does with the material that a job leaves. Costs are in the money of the sheets' prices.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    Leftovers {
        offcuts: OffcutShape = OffcutShape::Rectangles,
            "offcuts" Leftovers Shop Nest choice(&OffcutShape::NAMES),
            "Offcuts go back on the rack as rectangles, in whatever shapes the cuts leave, or not at all." default "rectangles",
            Task::Scrap.titled("Offcuts to keep").hint("What goes back on the rack")
                .choices(&[("rectangles", "rectangles"), ("shapes", "any shape"), ("none", "none")]);
        /// The least width and the least length.
        least: (f64, f64) = (150.0, 300.0),
            "least-offcut" Leftovers Shop Nest size(limits::SHEET_SIDE),
            "An offcut that is smaller than this is scrap." default "150x300",
            Task::Scrap.titled("Smallest offcut worth keeping").pieces("{Width}x{Length}");
        most_remnants: usize = 32,
            "most-remnants" Leftovers Shop Nest count(0..=1000),
            "The rack keeps at most this many remnants of each material and thickness. When it is full, the smallest are scrapped." default "32",
            Task::Scrap.titled("Most remnants on the rack")
                .hint("For each material and thickness. The smallest are scrapped");
        setup_cost: f64,
            "setup-cost" Leftovers Shop Nest money(),
            "It costs this much to load one sheet or remnant." default "0",
            Task::Scrap.titled("Cost of loading a sheet").hint("Or a remnant");
        holding_cost: f64,
            "holding-cost" Leftovers Shop Nest money(),
            "It costs this much to store a remnant from one job to the next." default "0",
            Task::Scrap.titled("Cost of storing a remnant").hint("From one job to the next");
        return_cost: f64,
            "return-cost" Leftovers Shop Nest money(),
            "It costs this much to put an offcut back on the rack." default "0",
            Task::Scrap.titled("Cost of racking an offcut");
    }

    /// How the nest is searched for.
    Search {
        limit: SearchLimit = SearchLimit::Seconds(10.0),
            "time" Search Job None Reader::new("SECONDS", values::seconds).map(SearchLimit::Seconds),
            "The search for a nest ends this many seconds after the start. Ctrl-C ends it sooner, and keeps the best nest so far." default "10",
            Task::Search.titled("Search for").apart().hint("A search can be stopped sooner, and keeps its best nest")
                .choices(&[("3", "3 seconds"), ("10", "10 seconds"), ("30", "30 seconds"), ("120", "2 minutes"), ("600", "10 minutes")]);
            "effort" Search Job Nest Reader::new("N", values::seconds).map(SearchLimit::Effort),
            "The search ends after this much work, in place of a time, so that the same job gives the same nest again. 1 takes roughly a second.",
            Task::Search.titled("Fixed amount of work").unset("by the time")
                .hint("In place of a time, so that the same nest comes again. 1 is roughly a second");
        seed: u64 = 1,
            "seed" Search Job Nest Reader::new("N", |text| values::whole(text, 0..=u64::MAX)),
            "The search makes its random choices from this number. Another number gives another nest." default "1",
            Task::Search.titled("Random start").hint("Another number gives another nest");
        threads: Option<usize>,
            "threads" Search Job Nest count(1..=256),
            "The search uses this many processor cores." default "one for each core",
            Task::Search.titled("Processor cores").unset("all").hint("How many search at once");
        method: Method,
            "method" Search Job Nest choice(&Method::NAMES).called("NAME"),
            "The nest is searched for by this method: auto, bottom-left, best-fit, jostle, columns, grasp or modules. Cuts from edge to edge take auto, block-corner, forest or pairs." default "auto",
            Task::Search.titled("Method")
                .choices(&[("auto", "automatic"), ("bottom-left", "bottom left first"), ("best-fit", "best fit"), ("jostle", "jostling"), ("columns", "columns"), ("grasp", "repeated greedy tries"), ("modules", "repeated clusters"), ("block-corner", "blocks, from edge to edge"), ("forest", "tree search, from edge to edge"), ("pairs", "pairs, from edge to edge")]);
        goal: Goal,
            "goal" Search Job Nest choice(&[("all", Goal::All), ("value", Goal::Value), ("fill", Goal::Fill)]),
            "With `all`, every part is placed on the least stock. With `value`, one sheet gets the parts that are worth most. With `fill`, one sheet is filled whatever the quantities." default "all",
            Task::Search.titled("Goal")
                .choices(&[("all", "every part, on the least stock"), ("value", "the most value on one sheet"), ("fill", "fill one sheet, whatever the quantities")]);
    }
}
