//! Every setting, declared once. Flags, the keys of job files, the app's forms, ranges and staleness all come from here.
//!
//! A field has its type, and its default unless that is the type's own. Under it stands each setting that fills it:
//!
//! ```text
//! field: Type = default,
//!     "name" Section Owner Stage reader,
//!     "Help" default "what holds if it is not given";
//! ```
//!
//! The `Section` is its heading in the help and in the app, and decides which commands take it (see `Scope`). The `Owner`
//! and the `Stage` are explained in `setting.rs`: a change to a setting of the stage `Read` or `Nest` makes a nest stale.
//! The reader, from `reader.rs`, turns text into the value, and holds its range and the kind of field that asks for it.
//!
//! Lengths are in millimetres, and feeds in mm/min. A layout stores `Technique` and `Machine`, and a booking stores
//! `Leftovers`, so their fields keep their names.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::bands::{BAND_SIZES, bands};
use super::bits::{Bits, bits};
use super::drawings::{self, KnownLength, Pages, PartQuantity};
use super::host_sheet::HostSheet;
use super::limits;
use super::lists::{NamePattern, columns, name_patterns, worksheets};
use super::operations::{Operations, operations};
use super::orders::{self, Owed, QuantityBreak};
use super::reader::{
    Reader, choice, count, file, length, money, number, percent, size, switch, words,
};
use super::readers::{self as own, Export, NameOrFile, SearchLimit};
use super::rules::{Assignment, Pick, assignments, picks};
use super::setting::{Field, Given, NamedMachine, Owner, Row, Section, Stage, bind, table};
use super::values;
use super::{Area, Supply};
use crate::model::{
    Aliases, Axis, Corner, CutAngles, CutOrder, Date, Goal, LabelSheet, LeadShape, Method,
    OffcutShape, Role, Rotations, Thickness, ToolChange, Trait, Unit, Way,
};

/// Loose ends this near, in millimetres, are joined unless the user says otherwise.
pub const USUAL_JOIN: f64 = 0.05;

table! {
    /// The stock, and how parts may lie on it.
    nesting: Nesting {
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
    orders: Orders {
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
    leftovers: Leftovers {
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

    /// What is written.
    output: Output {
        post: Option<NameOrFile>,
            "post" Post Shop Nest own::name_or_file(),
            "The controller: a name from `kerfline posts`, or a script file";
        name: Option<String>,
            "name" Post Job Write own::job_name(),
            "The job's name, in headers, on paper and before each file's name";
        date: Option<Date>,
            "date" Post Job Write Reader::new("DATE", str::parse::<Date>),
            "The job's date, in headers and on paper, as in 2027-03-31" default "the day of the nest";
        label_sheet: Option<LabelSheet>,
            "label-sheet" Post Shop Write Reader::new("SHEET", str::parse::<LabelSheet>),
            "What labels are printed on: Avery L7160, L7163, L7165, 5160 or 5163, or a roll, as in 100x50" default "L7163, or 5163 in inches";
        first_label: Option<usize>,
            "first-label" Post Job Write count(1..=30),
            "Where to start on a used sheet of labels, counted along its rows" default "1";
        send_to: Option<PathBuf>,
            "send-to" Post Shop None file().called("DIR"),
            "The folder or stick that the machine takes its programs from";
        exports: Vec<Export>,
            "export" Post Shop Write own::exports(),
            "Also write each sheet's parts as a drawing at true scale";
        order: Option<CutOrder>,
            "order" Cutting Job Plan choice(&[("heat", CutOrder::Heat), ("travel", CutOrder::Travel)]),
            "Spread the heat, or keep rapids short" default "heat, where there is any";
    }

    /// How a sheet lies on a machine's table, and in which unit the machine is programmed.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    machine: Machine {
        /// As they were typed.
        options: BTreeMap<String, String>,
            "option" Post Shop Plan own::options(),
            "Set an option of the post";
        inches: bool,
            "output-units" Post Shop Write words(&["mm", "in"], own::is_inches),
            "The unit of the programs" default "the machine's, or mm";
        /// From the origin.
        table: Option<(f64, f64)>,
            "table" Table Shop Write size(1.0..=1e6).lenient(),
            "The travel along the machine's X and Y; a move past it is an error";
        origin: Corner,
            "origin" Table Shop Plan Reader::new("CORNER", own::corner),
            "The corner of the sheet that is X0 Y0, as in upper-left" default "lower-left";
        axes: Option<[Way; 2]>,
            "axes" Table Shop Plan own::axes(),
            "The ways in which X and Y grow on the picture, as in down,right" default "right,up";
            "swap-axes" Table Shop Plan switch().map(|is_on| is_on.then_some([Way::Up, Way::Right])),
            "X and Y change places, as with the axes up,right";
        scribe_offset: Option<(f64, f64)>,
            "scribe-offset" Post Shop Nest own::offset(),
            "Where the scribe is from the torch, along the machine's axes";
        #[serde(skip_serializing_if = "Option::is_none")]
        acceleration: Option<f64>,
            "acceleration" Table Shop Write length(1.0..=1e6),
            "Per second squared, for the time estimate" default "750";
        #[serde(skip_serializing_if = "Option::is_none")]
        rapid_feed: Option<f64>,
            "rapid-feed" Table Shop Plan length(1.0..=1e6),
            "Per minute, for the time estimate and the order of cutting" default "10000";
        #[serde(skip_serializing_if = "Option::is_none")]
        hourly_rate: Option<f64>,
            "hourly-rate" Post Shop Write money(),
            "What an hour on the machine costs, for quotes and the set-up sheet";
    }

    /// Which row of the cut chart holds, and what the job says in its place.
    chart: ChartChoice {
        /// It goes before the built-in one.
        file: Option<PathBuf>,
            "chart" Chart Job Nest file(),
            "A cut chart in TOML or CSV, which goes before the machine's" default "charts.toml in the config folder";
        material: Option<String>,
            "material" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "mild-steel, stainless, aluminium, plywood, mdf, acrylic, a grade such as A36, or one of the shop's chart";
        thickness: Option<Thickness>,
            "thickness" Chart Job Read own::thickness(),
            "With the material, picks a row of the cut chart: as in 3, 1/4in or 10ga";
        aliases: Aliases,
            "alias" Chart Job Read own::aliases(),
            "Cut a material as another, as in hardox=mild-steel; `kerfline material` remembers it";
        consumable: Option<String>,
            "consumable" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "The current, nozzle or bit, as in 65A" default "the first that the chart has for the thickness";
        kerf: Option<f64>,
            "kerf" Chart Row Nest length(limits::KERF).lenient(),
            "Width of the cut, in place of the chart's; on a laser, 0 for drawings that allow for it already";
        feed: Option<f64>,
            "feed" Chart Row Plan length(limits::FEED).lenient(),
            "Cutting speed per minute, in place of the chart's";
        pierce_delay: Option<f64>,
            "pierce-delay" Chart Row Plan number("SECONDS", limits::PIERCE_DELAY),
            "The wait after the torch lights, or oxy-fuel's preheating, in place of the chart's";
        pierce_height: Option<f64>,
            "pierce-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "In place of the chart's";
        cut_height: Option<f64>,
            "cut-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "In place of the chart's";
    }

    /// How the parts are to be cut. Whatever is `None` follows from the process and the thickness.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    technique: Technique {
        cool_above: Option<f64>,
            "cool-above" Cutting Job Plan number("KELVIN", 1.0..=2000.0).or_off(),
            "Wait before a cut until earlier ones have left the plate no warmer than this";
        head_radius: Option<f64>,
            "head-radius" Cutting Job Nest length(0.0..=200.0),
            "How far the head keeps from keep-out zones, and rapids from cut parts" default "by process";
        lead: LeadShape,
            "lead" Cutting Job Plan choice(&LeadShape::NAMES),
            "The shape of the leads" default "auto";
        lead_length: Option<f64>,
            "lead-length" Cutting Job Plan length(0.1..=200.0),
            "Of a lead-in" default "the thickness, and at least two kerfs";
        overburn: Option<f64>,
            "overburn" Cutting Job Plan length(0.0..=100.0),
            "Cut on this far past the start of each contour";
        small_hole: Option<f64>,
            "small-hole" Cutting Job Plan length(0.0..=1000.0),
            "Holes under this diameter are pierced at the centre and cut slowly" default "by process";
        /// As a share of the cutting feed.
        small_hole_feed: Option<f64>,
            "small-hole-feed" Cutting Job Plan percent(),
            "The feed in them" default "60";
        overcut: Option<f64>,
            "overcut" Cutting Job Plan length(0.0..=100.0),
            "Move on this far in them with the torch off; a tangential knife cuts this far past outside corners" default "4 for plasma, where the post can; half the thickness for a knife";
        spot: Option<f64>,
            "spot" Cutting Job Nest length(0.01..=1000.0).or_off(),
            "Round holes under this diameter are only marked for drilling";
        /// Their width.
        tabs: Option<f64>,
            "tabs" Cutting Job Plan length(0.01..=100.0).called("WIDTH").or_off(),
            "Hold the parts in the sheet by tabs this wide";
        tabs_under: Option<f64>,
            "tabs-under" Cutting Job Plan length(1.0..=1e5).or_off(),
            "Only parts shorter than this get tabs";
        tab_count: Option<usize>,
            "tab-count" Cutting Job Plan count(1..=16),
            "Tabs to a part" default "1, or 4 for a router";
        corner_loops: bool,
            "corner-loops" Cutting Job Plan switch(),
            "Loop round outside corners where there is scrap";
        /// As a share of the cutting feed.
        corner_feed: Option<f64>,
            "corner-feed" Cutting Job Plan percent(),
            "The feed at sharp corners" default "100, or 50 for a waterjet";
        common_line: bool,
            "common-line" Cutting Job Nest switch(),
            "Nest straight edges one kerf apart, and cut each shared edge once";
        chain: bool,
            "chain" Cutting Job Plan switch(),
            "Keep the torch lit from one outline to the next";
        skip_marks: bool,
            "marks" Cutting Job Plan switch().map(|is_on| !is_on),
            "Mark bend lines, engraving and labels first; `no` leaves them out" default "yes";
        skeleton: Option<f64>,
            "skeleton" Cutting Job Plan length(50.0..=1e5).or_off(),
            "Afterwards cut the skeleton into pieces of at most this size";
        crop: bool,
            "crop" Cutting Job Plan switch(),
            "Afterwards cut off the unused end of the sheet";
        /// Every nest on the rack stores it. One of the first release has none, and so its offcuts get no labels.
        #[serde(skip_serializing_if = "Option::is_none")]
        frees_offcuts: Option<bool>,
            "free-offcuts" Cutting Job Plan switch(),
            "With the rack: mark each offcut with its label, and afterwards cut it free" default "yes";
        pass_depth: Option<f64>,
            "pass-depth" Routers Job Plan length(0.01..=200.0),
            "The most that one pass takes" default "by the bit and the material";
        conventional: bool,
            "direction" Routers Job Plan choice(&[("climb", false), ("conventional", true)]),
            "Which way the bit goes round" default "climb";
        tab_height: Option<f64>,
            "tab-height" Routers Job Plan length(0.01..=100.0),
            "Above the sheet's back" default "a third of the thickness, and at most 3";
        dog_bones: bool,
            "dog-bones" Routers Job Plan switch(),
            "Cut into inside corners, so that square parts fit them";
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        operations: Operations,
            "operation" Operations Job Read operations(),
            "Name a way of working, as in \"score=mark power=20 feed=3000\"; those named cut, mark, fill, pocket and drill hold where no rule names another";
        #[serde(skip_serializing_if = "Option::is_none")]
        label: Option<String>,
            "label" Operations Job Plan own::label().or_off(),
            "Mark each piece with this text; it may hold {name}, {order}, {job}, {material}, {sheet} and {piece}";
        #[serde(skip_serializing_if = "Option::is_none")]
        label_height: Option<f64>,
            "label-height" Operations Job Plan length(1.0..=200.0),
            "Of its capitals, where the part has room" default "8";
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        as_drawn: bool,
            "as-drawn" Nesting Job Read switch(),
            "Nest nothing: work one drawing where it lies, along the middle of each line, open ones included";
        /// Their width.
        #[serde(skip_serializing_if = "Option::is_none")]
        slug_tabs: Option<f64>,
            "slug-tabs" Lasers Job Plan length(0.01..=100.0).called("WIDTH").or_off(),
            "Hold each slug that could tip up by a micro-joint this wide";
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        pierce_first: bool,
            "pierce-first" Lasers Job Plan switch(),
            "Pierce all the holes of a sheet before any is cut";
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        tools: Bits,
            "tool" Routers Job Nest bits(),
            "A bit of the tool table, as in 1=6 or \"2=drill 5 feed=800 rpm=6000\"";
        #[serde(skip_serializing_if = "Option::is_none")]
        tool_change: Option<ToolChange>,
            "tool-change" Routers Job Write choice(&[("m6", ToolChange::M6), ("files", ToolChange::Files)]),
            "Change bits within a program, or write one program for each" default "m6, where the post can";
        #[serde(skip_serializing_if = "Option::is_none")]
        finish: Option<f64>,
            "finish" Routers Job Nest length(0.02..=3.0).or_off(),
            "Rough each contour this far from the part, and take the rest in a finishing pass";
        #[serde(skip_serializing_if = "Option::is_none")]
        skin: Option<f64>,
            "skin" Routers Job Plan length(0.05..=10.0).or_off(),
            "Leave an onion skin this thick under each outline, until a light last pass frees the part";
        #[serde(skip_serializing_if = "Option::is_none")]
        skin_under: Option<f64>,
            "skin-under" Routers Job Plan length(1.0..=1e5).or_off(),
            "Only parts shorter than this get a skin";
        #[serde(skip_serializing_if = "Option::is_none")]
        blade_offset: Option<f64>,
            "blade-offset" Knives Job Plan length(0.1..=20.0),
            "How far a drag knife's tip trails behind the middle of its holder";
        #[serde(skip_serializing_if = "Option::is_none")]
        corner_angle: Option<f64>,
            "corner-angle" Knives Job Plan number("DEGREES", 1.0..=60.0),
            "At a sharper corner the knife rises to turn" default "20";
        torches: Option<usize>,
            "torches" Nesting Job Nest count(1..=16),
            "So many torches in a row along y cut the same parts at once";
        torch_spacing: Option<f64>,
            "torch-spacing" Nesting Job Nest length(1.0..=1e5),
            "From one torch to the next" default "an even share of the sheet";
    }

    /// How drawings are read.
    reading: Reading {
        units: Option<Unit>,
            "units" Drawings Part Read words(&["mm", "in", "cm", "m"], values::unit),
            "The unit of the drawings, whatever they declare";
        /// Given as 1, it says that the lines are right, whatever the dimensions show.
        scale: Option<f64>,
            "scale" Drawings Part Read own::factor("FACTOR", 1e-6..=1e6),
            "Multiply every length: 2 for a drawing at 1:2";
        dpi: Option<f64>,
            "dpi" Drawings Part Read own::factor("N", 1.0..=1e5),
            "Pixels to an inch in an SVG that gives no real size";
        /// Of those that match a line, the last holds.
        roles: Vec<Assignment>,
            "layer" Drawings Part Read assignments("NAME=OPERATION", Trait::Layer),
            "Give a layer its operation, as in BEND=mark, Hinges=pocket:12 or Notes=ignore; * in a name stands for anything";
            "colour" Drawings Part Read assignments("COLOUR=OPERATION", Trait::Colour),
            "The same for a colour: a name, a DXF number or #rrggbb";
            "line-type" Drawings Part Read assignments("NAME=OPERATION", Trait::LineType),
            "The same for a line type";
        /// They go before the other rules.
        picks: Vec<Pick>,
            "line" Drawings Part Read picks(),
            "The same for the one line that passes through a point, as in 40,25=mark";
        join: f64 = USUAL_JOIN,
            "join" Drawings Part Read length(0.0..=1000.0).lenient(),
            "Join loose ends this near to each other" default "0.05";
        smooth: f64 = 0.01,
            "smooth" Drawings Part Read length(0.0..=2.0).lenient(),
            "Turn runs of short lines into arcs this near to them; 0 keeps every line" default "0.01";
        split: bool,
            "split" Drawings Part Read switch(),
            "Lines across an outline divide it into parts";
        frame: Option<bool>,
            "frame" Drawings Part Read switch(),
            "The outermost contour is the drawing's frame; `no` makes it a part" default "by its looks";
        skip_open: bool,
            "skip-open" Drawings Part Read switch(),
            "Leave out open lines that look like a broken outline or hole";
        flatten: bool,
            "flatten" Drawings Part Read switch(),
            "Cut every hole through, whatever its height or thickness in the drawing";
        skip_bad: bool,
            "skip-bad" Drawings Part Read switch(),
            "Cut the sound parts, and list the shapes that are not";
        weld: Option<bool>,
            "weld" Drawings Part Read switch(),
            "Outlines that overlap become one; `no` takes even paint for its outlines" default "only paint, and holes";
        /// Their width.
        bridges: Option<f64>,
            "bridges" Drawings Part Read length(0.1..=100.0).called("WIDTH").or_off(),
            "Tie islands, such as the middle of an O, to their part by bridges this wide";
        /// The widest gap that is one.
        keep_tabs: Option<f64>,
            "keep-tabs" Drawings Part Read length(0.1..=50.0).called("WIDTH").or_off(),
            "Gaps up to this wide in an outline or a hole are tabs, and are left uncut";
        centre_lines: Option<bool>,
            "centre-lines" Drawings Part Read switch(),
            "Thin painted bands are strokes that were turned into paths: cut along their middles" default "up to 0.5 mm wide";
        wide_strokes: Option<bool>,
            "wide-strokes" Drawings Part Read switch(),
            "Strokes of 0.5 mm or more are paint of that width, and not lines" default "white ones, and wide ones round their own colour";
        text: Option<Role>,
            "text" Drawings Part Read choice(&[("cut", Role::Cut), ("fill", Role::Fill), ("mark", Role::Mark), ("ignore", Role::Ignore)]),
            "What is done with the live text of an SVG or PDF" default "by its looks";
        fonts: Vec<(String, String)>,
            "font" Drawings Part Read drawings::fonts(),
            "Set text in an installed font in place of a missing one, as in \"Lobster=DejaVu Sans\"";
        page: Option<Pages>,
            "page" Drawings Part Read drawings::pages(),
            "The page of a PDF that has several, or all of them";
        known_length: Option<KnownLength>,
            "known-length" Drawings Part Read drawings::known_length(),
            "Scale by one length: the largest part's, as in width=120 or height=80, or any, as in 48=120 if 48 is read for 120";
        part_quantities: Vec<PartQuantity>,
            "part-quantity" Drawings Part Read drawings::part_quantities(),
            "How often one part of a drawing is cut, by its number or a point of it; 2=0 leaves out the second";
    }

    /// How cut lists and the names of drawings are read.
    lists: Lists {
        /// Each title, as `column_title` spells it, with what its column holds.
        columns: BTreeMap<String, String>,
            "column" Lists Job Read columns(),
            "Say what a list's column holds, as in Stk=quantity or \"Side A=length (in)\"; with the key note it is not read";
        worksheets: Vec<String>,
            "worksheet" Lists Job Read worksheets(),
            "Which of a workbook's lists to cut, or `all`" default "its only one";
        cuts_hidden_rows: Option<bool>,
            "hidden-rows" Lists Job Read choice(&[("skip", false), ("cut", true)]),
            "What to do with a workbook's hidden or filtered rows" default "ask";
        cuts_finished_sizes: bool,
            "sizes" Lists Job Read choice(&[("rough", false), ("finished", true)]),
            "Which to cut where a list gives both" default "rough";
        is_day_first: Option<bool>,
            "dates" Lists Shop Read choice(&[("day-first", true), ("month-first", false)]),
            "How a due date such as 3/4/2027 is read" default "as the list's other dates show";
        /// The thickness of each, by its `band_key`.
        bands: BTreeMap<String, f64>,
            "band" Lists Shop Read bands(),
            "The thickness of an edge band whose name does not tell it, as in \"Oak edge=2mm\"";
        are_banded_sizes_cut: Option<bool>,
            "band-sizes" Lists Job Read choice(&BAND_SIZES),
            "Whether the sizes of parts with edge bands are finished, so that the bands are taken off, or those to cut" default "finished";
        name_patterns: Vec<NamePattern>,
            "file-names" Lists Shop Read name_patterns(),
            "Read the names of drawings by a pattern, as in {name}_{material}_{thickness}_x{quantity}";
    }

    /// What a quote charges, besides the sheets and the machine's hours. It is all in the money of the sheets' prices.
    rates: Rates {
        pierce: f64,
            "pierce-cost" Quotes Shop None money(),
            "For each pierce" default "0";
        gas: f64,
            "gas-cost" Quotes Shop None money(),
            "For gas, abrasive or power, in an hour on the machine" default "0";
        wear: f64,
            "wear-cost" Quotes Shop None money(),
            "For nozzles, bits or blades, in a metre of cut" default "0";
        band: f64,
            "band-cost" Quotes Shop None money(),
            "For a metre of edge band, glued on" default "0";
        part_setup: f64,
            "part-setup" Quotes Shop None money(),
            "For each line of an order, shared among its pieces" default "0";
        order_setup: f64,
            "order-setup" Quotes Shop None money(),
            "For each order, as a line of its own" default "0";
        /// As a share.
        markup: f64,
            "markup" Quotes Shop None orders::percent(1000.0),
            "On top of the costs of each line" default "0";
        least_charge: f64,
            "least-charge" Quotes Shop None money(),
            "A cheaper order is made up to this" default "0";
        breaks: Vec<QuantityBreak>,
            "break" Quotes Shop None orders::breaks(),
            "A line of so many pieces gets so many percent off, as in 50=10";
        currency: Option<String>,
            "currency" Quotes Shop None Reader::new("TEXT", orders::currency),
            "Its name or sign, for the page";
        letterhead: Option<String>,
            "letterhead" Quotes Shop None Reader::new("TEXT", orders::lines),
            "The shop's name and address, with | between the lines";
        terms: Option<String>,
            "terms" Quotes Shop None Reader::new("TEXT", orders::lines),
            "What stands under the total, such as tax and how long the prices hold";
    }

    /// How the nest is searched for.
    search: Search {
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
