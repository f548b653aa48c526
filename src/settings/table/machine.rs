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

groups! {
    /// What is written.
    Output {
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
    Machine {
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
    ChartChoice {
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
}
