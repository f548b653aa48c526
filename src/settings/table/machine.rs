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
            "The post writes the programs for your controller. Give a name that `kerfline posts` lists, or the file of a script.",
            Task::Basics.titled("Controller").apart();
        name: Option<String>,
            "name" Post Job Write own::job_name(),
            "This name stands in each program's header, on paper and before the name of each file.",
            Task::Paper.titled("Name on programs").unset("the job's")
                .hint("It stands in headers, on paper and before the name of each file");
        date: Option<Date>,
            "date" Post Job Write Reader::new("DATE", str::parse::<Date>),
            "This date stands in each program's header and on paper. Write it as 2027-03-31." default "the day of the nest",
            Task::Paper.titled("Date on programs").hint("As in 2027-03-31");
        label_sheet: Option<LabelSheet>,
            "label-sheet" Post Shop Write Reader::new("SHEET", str::parse::<LabelSheet>),
            "Labels are printed on this paper. Give Avery L7160, L7163, L7165, 5160 or 5163, or the size of a label on a roll, as in 100x50." default "L7163, or 5163 in inches",
            Task::Paper.titled("Label sheet").unset("{L7163|5163}")
                .hint("Avery L7160, L7163, L7165, 5160 or 5163, or the size of a roll, as in {100x50mm|4x2in}");
        first_label: Option<usize>,
            "first-label" Post Job Write count(1..=30),
            "Printing starts at this label of a partly used sheet of labels. Count along its rows." default "1",
            Task::Paper.titled("First label").hint("Where to start on a used sheet of labels, counted along its rows");
        send_to: Option<PathBuf>,
            "send-to" Post Shop None file().called("DIR"),
            "Sending a job copies its programs to this folder or stick, from which the machine takes them.",
            Task::Paper.titled("Programs go to").unset("no folder").hint("The machine's folder or stick, as in E:\\");
        exports: Vec<Export>,
            "export" Post Shop Write own::exports(),
            "The parts of each sheet are also written as a drawing at true scale, in these formats.",
            Task::Paper.titled("Drawing of each sheet").unset("none").hint("Its parts at true scale, beside the programs")
                .choices(&[("dxf", "DXF"), ("svg", "SVG"), ("dxf,svg", "DXF and SVG")]);
        order: Option<CutOrder>,
            "order" Cutting Job Plan choice(&[("heat", CutOrder::Heat), ("travel", CutOrder::Travel)]),
            "With `heat`, the cuts keep away from warm plate. With `travel`, the rapids are kept short." default "heat, where there is any",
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
            "This sets one option of the post. `kerfline posts` lists the options of each.",
            Task::Basics.titled("Controller option").apart();
        inches: bool,
            "output-units" Post Shop Write words(&["mm", "in"], own::is_inches),
            "The programs are written in this unit." default "the machine's, or mm",
            Task::Paper.titled("Unit of the programs").unset("automatic")
                .choices(&[("mm", "millimetres"), ("in", "inches")]);
        /// From the origin.
        table: Option<(f64, f64)>,
            "table" Table Shop Write size(1.0..=1e6).lenient(),
            "The machine can travel this far along its X and its Y. A program that would move further is refused.",
            Task::Table.titled("Table travel").unset("no limit").pieces("{Along X}x{Along Y}")
                .hint("A move past it is refused");
        origin: Corner,
            "origin" Table Shop Plan Reader::new("CORNER", own::corner),
            "This corner of the sheet is X0 Y0: lower-left, lower-right, upper-left or upper-right. Some posts have another default." default "lower-left",
            Task::Table.titled("Origin").unset("as usual for the controller").hint("The sheet's corner that is X0 Y0")
                .choices(&[("lower-left", "lower left"), ("upper-left", "upper left"), ("lower-right", "lower right"), ("upper-right", "upper right")]);
        axes: Option<[Way; 2]>,
            "axes" Table Shop Plan own::axes(),
            "X and Y grow in these two directions on the sheet's picture, as in down,right." default "right,up",
            Task::Table.titled("Directions of the axes").hint("The ways in which X and Y grow, as the nest is shown")
                .choices(&[("right,up", "X right, Y up"), ("right,down", "X right, Y down"), ("left,up", "X left, Y up"), ("left,down", "X left, Y down"), ("up,right", "X up, Y right"), ("up,left", "X up, Y left"), ("down,right", "X down, Y right"), ("down,left", "X down, Y left")]);
            "swap-axes" Table Shop Plan switch().map(|is_on| is_on.then_some([Way::Up, Way::Right])),
            "X and Y change places. This is the same as the axes up,right.",
            Task::Table.titled("X and Y change places").if_set();
        scribe_offset: Option<(f64, f64)>,
            "scribe-offset" Post Shop Nest own::offset(),
            "The scribe is this far from the torch, along the machine's X and Y, as in 45,-12.",
            Task::Marking.titled("Scribe offset").on(BEAMS).unset("none").pieces("{Along X},{Along Y}")
                .hint("Where the scribe is from the torch, along the machine's axes");
        #[serde(skip_serializing_if = "Option::is_none")]
        acceleration: Option<f64>,
            "acceleration" Table Shop Write length(1.0..=1e6),
            "The machine gains this much speed each second, in lengths per second squared. It is used to estimate the time, and for a laser's overscan." default "750",
            Task::Table.titled("Acceleration").measure("/s²").hint("For the time estimate");
        #[serde(skip_serializing_if = "Option::is_none")]
        rapid_feed: Option<f64>,
            "rapid-feed" Table Shop Plan length(1.0..=1e6),
            "The machine moves this far in a minute between cuts. It is used to estimate the time, and to choose the order of cutting." default "10000",
            Task::Table.titled("Speed of rapids").measure("/min").hint("For the time estimate and the order of cutting");
        #[serde(skip_serializing_if = "Option::is_none")]
        hourly_rate: Option<f64>,
            "hourly-rate" Post Shop Write money(),
            "An hour on the machine costs this much. Quotes and the set-up sheet use it.",
            Task::Prices.titled("Hourly rate").hint("What an hour on the machine costs, for quotes and the set-up sheet");
    }

    /// Which row of the cut chart holds, and what the job says in its place.
    ChartChoice {
        /// It goes before the built-in one.
        file: Option<PathBuf>,
            "chart" Chart Job Nest file(),
            "This cut chart goes before the machine's, for each material that it has. It may be TOML, CSV or QtPlasmaC's material file." default "charts.toml in the config folder",
            Task::Speed.titled("Cut chart of this job").if_set().unset("none").hint("It goes before the machine's");
        material: Option<String>,
            "material" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "The parts are cut from this material, unless they name their own. Give mild-steel, stainless, aluminium, plywood, mdf, acrylic, a grade such as A36, or a name from your cut chart.",
            Task::Basics.titled("Material").apart();
        thickness: Option<Thickness>,
            "thickness" Chart Job Read own::thickness(),
            "The sheet is this thick, as in 3, 1/4in or 10ga. With the material, it picks a row of the cut chart.",
            Task::Basics.titled("Thickness").apart();
        aliases: Aliases,
            "alias" Chart Job Read own::aliases(),
            "One material is cut as another, as in hardox=mild-steel. `kerfline material set` remembers that for every job.",
            Task::Lists.titled("Other names for materials").pieces("{Name}={Is cut as}")
                .hint("Says which of the chart's materials a name is cut as");
        consumable: Option<String>,
            "consumable" Chart Job Nest Reader::new("NAME", |text| Ok(text.to_owned())),
            "The cut chart's rows for this current, nozzle or bit are used, as in 65A." default "the first that the chart has for the thickness",
            Task::Basics.titled("Consumable").apart().unset("by the chart").hint("The current, nozzle or bit");
        kerf: Option<f64>,
            "kerf" Chart Row Nest length(limits::KERF).lenient(),
            "The cut is this wide, whatever the cut chart says. On a laser, give 0 for drawings that allow for the kerf already.",
            Task::Speed.titled("Kerf").unset("by the chart")
                .hint("The width of the cut. On a laser, 0 suits drawings that allow for it already");
        feed: Option<f64>,
            "feed" Chart Row Plan length(limits::FEED).lenient(),
            "The machine cuts this far in a minute, whatever the cut chart says.",
            Task::Speed.titled("Feed").measure("/min").unset("by the chart").hint("The cutting speed");
        pierce_delay: Option<f64>,
            "pierce-delay" Chart Row Plan number("SECONDS", limits::PIERCE_DELAY),
            "The torch waits this many seconds after it lights, whatever the cut chart says. For oxy-fuel it is the time to preheat.",
            Task::Speed.titled("Pierce delay").on(BEAMS).measure("s").unset("by the chart")
                .hint("The wait after the torch lights, or oxy-fuel's preheating");
        pierce_height: Option<f64>,
            "pierce-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "The torch pierces this far above the plate, whatever the cut chart says.",
            Task::Speed.titled("Pierce height").on(BEAMS).unset("by the chart").hint("Of the torch above the plate");
        cut_height: Option<f64>,
            "cut-height" Chart Row Plan length(limits::TORCH_HEIGHT),
            "The torch cuts this far above the plate, whatever the cut chart says.",
            Task::Speed.titled("Cut height").on(BEAMS).unset("by the chart").hint("Of the torch above the plate");
    }
}
