//! The settings of the machine, of its cut chart, and of what is written for it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::model::{Aliases, Corner, CutOrder, Date, LabelSheet, Thickness, Way};
use crate::settings::limits;
use crate::settings::reader::{
    Reader, choice, count, file, length, money, number, size, switch, words,
};
use crate::settings::readers::{self as own, Export, NameOrFile};
use crate::settings::setting::groups;
use crate::settings::shown::{BEAMS, PROFILERS, Task};

groups! {
    /// What is written.
    Output {
        post: Option<NameOrFile>,
            "post" Post Shop Nest own::name_or_file(),
            "The controller: a name from `kerfline posts`, or a script file",
            Task::Basics.titled("Controller").apart();
        name: Option<String>,
            "name" Post Job Write own::job_name(),
            "The job's name, in headers, on paper and before each file's name",
            Task::Paper.titled("Name on programs").unset("the job's")
                .hint("It stands in headers, on paper and before the name of each file");
        date: Option<Date>,
            "date" Post Job Write Reader::new("DATE", str::parse::<Date>),
            "The job's date, in headers and on paper, as in 2027-03-31" default "the day of the nest",
            Task::Paper.titled("Date on programs").hint("As in 2027-03-31");
        label_sheet: Option<LabelSheet>,
            "label-sheet" Post Shop Write Reader::new("SHEET", str::parse::<LabelSheet>),
            "What labels are printed on: Avery L7160, L7163, L7165, 5160 or 5163, or a roll, as in 100x50" default "L7163, or 5163 in inches",
            Task::Paper.titled("Label sheet").unset("{L7163|5163}")
                .hint("Avery L7160, L7163, L7165, 5160 or 5163, or the size of a roll, as in {100x50mm|4x2in}");
        first_label: Option<usize>,
            "first-label" Post Job Write count(1..=30),
            "Where to start on a used sheet of labels, counted along its rows" default "1",
            Task::Paper.titled("First label").hint("Where to start on a used sheet of labels, counted along its rows");
        send_to: Option<PathBuf>,
            "send-to" Post Shop None file().called("DIR"),
            "The folder or stick that the machine takes its programs from",
            Task::Paper.titled("Programs go to").unset("no folder").hint("The machine's folder or stick, as in E:\\");
        exports: Vec<Export>,
            "export" Post Shop Write own::exports(),
            "Also write each sheet's parts as a drawing at true scale",
            Task::Paper.titled("Drawing of each sheet").unset("none").hint("Its parts at true scale, beside the programs")
                .choices(&[("dxf", "DXF"), ("svg", "SVG"), ("dxf,svg", "DXF and SVG")]);
        order: Option<CutOrder>,
            "order" Cutting Job Plan choice(&[("heat", CutOrder::Heat), ("travel", CutOrder::Travel)]),
            "Spread the heat, or keep rapids short" default "heat, where there is any",
            Task::Sequence.titled("Cutting order").on(PROFILERS).unset("automatic")
                .choices(&[("heat", "spread the heat"), ("travel", "shortest rapids")]);
    }

    /// How a sheet lies on a machine's table, and in which unit the machine is programmed.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    Machine {
        /// As they were typed.
        options: BTreeMap<String, String>,
            "option" Post Shop Plan own::options(),
            "Set an option of the post",
            Task::Basics.titled("Controller option").apart();
        inches: bool,
            "output-units" Post Shop Write words(&["mm", "in"], own::is_inches),
            "The unit of the programs" default "the machine's, or mm",
            Task::Paper.titled("Unit of the programs").unset("automatic")
                .choices(&[("mm", "millimetres"), ("in", "inches")]);
        /// From the origin.
        table: Option<(f64, f64)>,
            "table" Table Shop Write size(1.0..=1e6).lenient(),
            "The travel along the machine's X and Y; a move past it is an error",
            Task::Table.titled("Table travel").unset("no limit").pieces("{Along X}x{Along Y}")
                .hint("A move past it is refused");
        origin: Corner,
            "origin" Table Shop Plan Reader::new("CORNER", own::corner),
            "The corner of the sheet that is X0 Y0, as in upper-left" default "lower-left",
            Task::Table.titled("Origin").unset("as usual for the controller").hint("The sheet's corner that is X0 Y0")
                .choices(&[("lower-left", "lower left"), ("upper-left", "upper left"), ("lower-right", "lower right"), ("upper-right", "upper right")]);
        axes: Option<[Way; 2]>,
            "axes" Table Shop Plan own::axes(),
            "The ways in which X and Y grow on the picture, as in down,right" default "right,up",
            Task::Table.titled("Directions of the axes").hint("The ways in which X and Y grow, as the nest is shown")
                .choices(&[("right,up", "X right, Y up"), ("right,down", "X right, Y down"), ("left,up", "X left, Y up"), ("left,down", "X left, Y down"), ("up,right", "X up, Y right"), ("up,left", "X up, Y left"), ("down,right", "X down, Y right"), ("down,left", "X down, Y left")]);
            "swap-axes" Table Shop Plan switch().map(|is_on| is_on.then_some([Way::Up, Way::Right])),
            "X and Y change places, as with the axes up,right",
            Task::Table.titled("X and Y change places").if_set();
        scribe_offset: Option<(f64, f64)>,
            "scribe-offset" Post Shop Nest own::offset(),
            "Where the scribe is from the torch, along the machine's axes",
            Task::Marking.titled("Scribe offset").on(BEAMS).unset("none").pieces("{Along X},{Along Y}")
                .hint("Where the scribe is from the torch, along the machine's axes");
        #[serde(skip_serializing_if = "Option::is_none")]
        acceleration: Option<f64>,
            "acceleration" Table Shop Write length(1.0..=1e6),
            "Per second squared, for the time estimate" default "750",
            Task::Table.titled("Acceleration").measure("/s²").hint("For the time estimate");
        #[serde(skip_serializing_if = "Option::is_none")]
        rapid_feed: Option<f64>,
            "rapid-feed" Table Shop Plan length(1.0..=1e6),
            "Per minute, for the time estimate and the order of cutting" default "10000",
            Task::Table.titled("Speed of rapids").measure("/min").hint("For the time estimate and the order of cutting");
        #[serde(skip_serializing_if = "Option::is_none")]
        hourly_rate: Option<f64>,
            "hourly-rate" Post Shop Write money(),
            "What an hour on the machine costs, for quotes and the set-up sheet",
            Task::Prices.titled("Hourly rate").hint("What an hour on the machine costs, for quotes and the set-up sheet");
    }

    /// Which row of the cut chart holds, and what the job says in its place.
    ChartChoice {
        /// It goes before the built-in one.
        file: Option<PathBuf>,
            "chart" Chart Job Nest file(),
            "A cut chart in TOML or CSV, which goes before the machine's" default "charts.toml in the config folder",
            Task::Speed.titled("Cut chart of this job").if_set().unset("none").hint("It goes before the machine's");
        material: Option<String>,
            "material" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "mild-steel, stainless, aluminium, plywood, mdf, acrylic, a grade such as A36, or one of the shop's chart",
            Task::Basics.titled("Material").apart();
        thickness: Option<Thickness>,
            "thickness" Chart Job Read own::thickness(),
            "With the material, picks a row of the cut chart: as in 3, 1/4in or 10ga",
            Task::Basics.titled("Thickness").apart();
        aliases: Aliases,
            "alias" Chart Job Read own::aliases(),
            "Cut a material as another, as in hardox=mild-steel; `kerfline material` remembers it",
            Task::Lists.titled("Other names for materials").pieces("{Name}={Is cut as}")
                .hint("Says which of the chart's materials a name is cut as");
        consumable: Option<String>,
            "consumable" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "The current, nozzle or bit, as in 65A" default "the first that the chart has for the thickness",
            Task::Basics.titled("Consumable").apart().unset("by the chart").hint("The current, nozzle or bit");
        kerf: Option<f64>,
            "kerf" Chart Row Nest length(limits::KERF).lenient(),
            "Width of the cut, in place of the chart's; on a laser, 0 for drawings that allow for it already",
            Task::Speed.titled("Kerf").unset("by the chart")
                .hint("The width of the cut. On a laser, 0 suits drawings that allow for it already");
        feed: Option<f64>,
            "feed" Chart Row Plan length(limits::FEED).lenient(),
            "Cutting speed per minute, in place of the chart's",
            Task::Speed.titled("Feed").measure("/min").unset("by the chart").hint("The cutting speed");
        pierce_delay: Option<f64>,
            "pierce-delay" Chart Row Plan number("SECONDS", limits::PIERCE_DELAY),
            "The wait after the torch lights, or oxy-fuel's preheating, in place of the chart's",
            Task::Speed.titled("Pierce delay").on(BEAMS).measure("s").unset("by the chart")
                .hint("The wait after the torch lights, or oxy-fuel's preheating");
        pierce_height: Option<f64>,
            "pierce-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "In place of the chart's",
            Task::Speed.titled("Pierce height").on(BEAMS).unset("by the chart").hint("Of the torch above the plate");
        cut_height: Option<f64>,
            "cut-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "In place of the chart's",
            Task::Speed.titled("Cut height").on(BEAMS).unset("by the chart").hint("Of the torch above the plate");
    }
}
