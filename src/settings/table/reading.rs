//! The settings for reading drawings and lists.

use std::collections::BTreeMap;

use crate::model::{Role, Trait, Unit};
use crate::settings::bands::{BAND_SIZES, bands};
use crate::settings::drawings::{self, KnownLength, Pages, PartQuantity};
use crate::settings::lists::{NamePattern, columns, name_patterns, worksheets};
use crate::settings::reader::{choice, length, switch, words};
use crate::settings::rules::{Assignment, Pick, assignments, picks};
use crate::settings::setting::groups;
use crate::settings::shown::Task;
use crate::settings::{readers as own, values};

/// Loose ends this near, in millimetres, are joined unless the user says otherwise.
pub const USUAL_JOIN: f64 = 0.05;

groups! {
    /// How drawings are read.
    Reading {
        units: Option<Unit>,
            "units" Drawings Part Read words(&["mm", "in", "cm", "m"], values::unit),
            "The drawings are read in this unit, whatever they declare.",
            Task::Drawings.titled("Unit of the drawing").unset("as drawn").hint("Whatever it declares")
                .choices(&[("mm", "millimetres"), ("in", "inches"), ("cm", "centimetres"), ("m", "metres")]);
        /// Given as 1, it says that the lines are right, whatever the dimensions show.
        scale: Option<f64>,
            "scale" Drawings Part Read own::factor("FACTOR", 1e-6..=1e6),
            "Every length of a drawing is multiplied by this number. A drawing at 1:2 needs 2.",
            Task::Drawings.titled("Scale").unset("1").hint("Multiplies every length: 2 for a drawing at 1:2");
        dpi: Option<f64>,
            "dpi" Drawings Part Read own::factor("N", 1.0..=1e5),
            "An SVG that gives no real size has this many pixels to an inch.",
            Task::Drawings.titled("Pixels to an inch").unset("by the file").hint("For an SVG that gives no real size");
        /// Of those that match a line, the last holds.
        roles: Vec<Assignment>,
            "layer" Drawings Part Read assignments("NAME=OPERATION", Trait::Layer),
            "The lines of a layer get this operation, as in BEND=mark, Hinges=pocket:12 or Notes=ignore. A * in the name stands for anything.",
            Task::Drawings.titled("Layer").pieces("{Name}={Operation}")
                .hint("The operation is cut, mark, fill, drill, ignore, or one that you have named. A * in the name stands for anything");
            "colour" Drawings Part Read assignments("COLOUR=OPERATION", Trait::Colour),
            "The lines of a colour get this operation, as in red=mark. Give the colour by its name, its DXF number or #rrggbb.",
            Task::Drawings.titled("Colour").pieces("{Name or number}={Operation}")
                .hint("The operation is cut, mark, fill, drill, ignore, or one that you have named");
            "line-type" Drawings Part Read assignments("NAME=OPERATION", Trait::LineType),
            "The lines of a line type get this operation, as in DASHED=mark.",
            Task::Drawings.titled("Line type").pieces("{Name}={Operation}")
                .hint("The operation is cut, mark, fill, drill, ignore, or one that you have named");
        /// They go before the other rules.
        picks: Vec<Pick>,
            "line" Drawings Part Read picks(),
            "The one line that passes through a point of the drawing gets this operation, as in 40,25=mark.",
            Task::Drawings.titled("Tapped line").if_set().pieces("{Point}={Operation}")
                .hint("The one line that passes through a point");
        join: f64 = USUAL_JOIN,
            "join" Drawings Part Read length(0.0..=1000.0).lenient(),
            "Loose ends that are at most this far apart are joined." default "0.05",
            Task::Drawings.titled("Join gaps up to").hint("Loose ends this near to each other are joined");
        smooth: f64 = 0.01,
            "smooth" Drawings Part Read length(0.0..=2.0).lenient(),
            "Runs of short lines become arcs that stray from them by at most this much. With 0, every line stays as it is drawn." default "0.01",
            Task::Drawings.titled("Smooth facets within")
                .hint("Runs of short lines become arcs this near to them. 0 keeps every line");
        split: bool,
            "split" Drawings Part Read switch(),
            "Lines that run across an outline divide it into several parts.",
            Task::Drawings.titled("Split at lines across").hint("Lines across an outline divide it into parts");
        frame: Option<bool>,
            "frame" Drawings Part Read switch(),
            "With `yes`, the outermost contour is the drawing's frame, and is not cut. With `no`, it is a part." default "by its looks",
            Task::Drawings.titled("Outermost line").choices(&[("yes", "a frame"), ("no", "a part")]);
        skip_open: bool,
            "skip-open" Drawings Part Read switch(),
            "Open lines that look like a broken outline or hole are left out, and the rest of the drawing is cut.",
            Task::Drawings.titled("Skip open lines").hint("Leaves out those that look like a broken outline or hole");
        flatten: bool,
            "flatten" Drawings Part Read switch(),
            "Every hole is cut right through, whatever height or thickness it has in the drawing.",
            Task::Drawings.titled("Flatten").hint("Every hole goes through, whatever its height in the drawing");
        skip_bad: bool,
            "skip-bad" Drawings Part Read switch(),
            "Drawings and shapes that cannot be cut are left out with a warning, and the sound parts are cut.",
            Task::Drawings.titled("Skip unsound parts").hint("The sound ones are cut, and the others are listed");
        weld: Option<bool>,
            "weld" Drawings Part Read switch(),
            "With `yes`, all outlines that overlap become one. With `no`, none do, and even painted shapes are taken by their outlines." default "only paint, and holes",
            Task::Drawings.titled("Shapes that overlap").unset("paint and holes become one")
                .choices(&[("yes", "all become one"), ("no", "each is cut")]);
        /// Their width.
        bridges: Option<f64>,
            "bridges" Drawings Part Read length(0.1..=100.0).called("WIDTH").or_off(),
            "Islands, such as the middle of an O, are tied to their part by bridges this wide.",
            Task::Drawings.titled("Bridges to islands").hint("This wide. They tie in islands, such as the middle of an O");
        /// The widest gap that is one.
        keep_tabs: Option<f64>,
            "keep-tabs" Drawings Part Read length(0.1..=50.0).called("WIDTH").or_off(),
            "Gaps up to this wide in an outline or a hole are taken for tabs, and are left uncut.",
            Task::Drawings.titled("Gaps are tabs up to").hint("Such gaps in an outline or a hole are left uncut");
        centre_lines: Option<bool>,
            "centre-lines" Drawings Part Read switch(),
            "Thin painted bands are taken for strokes that were turned into paths, and are cut along their middles. With `no`, none is." default "up to 0.5 mm wide",
            Task::Drawings.titled("Thin painted bands").unset("lines up to {0.5 mm|0.02 in} wide")
                .choices(&[("yes", "lines"), ("no", "parts")]);
        wide_strokes: Option<bool>,
            "wide-strokes" Drawings Part Read switch(),
            "Strokes that are 0.5 mm wide or more are taken for painted shapes of that width, and not for lines." default "white ones, and wide ones round their own colour",
            Task::Drawings.titled("Wide strokes").unset("by their looks").hint("Those of {0.5 mm|0.02 in} or more")
                .choices(&[("yes", "paint of that width"), ("no", "lines")]);
        text: Option<Role>,
            "text" Drawings Part Read choice(&[("cut", Role::Cut), ("fill", Role::Fill), ("mark", Role::Mark), ("ignore", Role::Ignore)]),
            "The live text of an SVG or PDF is cut, filled, marked or ignored." default "by its looks",
            Task::Drawings.titled("Live text").hint("Of an SVG or PDF")
                .choices(&[("cut", "cut"), ("fill", "engrave"), ("mark", "mark its outline"), ("ignore", "leave out")]);
        fonts: Vec<(String, String)>,
            "font" Drawings Part Read drawings::fonts(),
            "Text in a font that is missing is set in an installed one, as in \"Lobster=DejaVu Sans\".",
            Task::Drawings.titled("Font").pieces("{Missing}={Installed}")
                .hint("An installed font stands in for a missing one");
        page: Option<Pages>,
            "page" Drawings Part Read drawings::pages(),
            "This page is read from a PDF that has several. With `all`, every page is.",
            Task::Drawings.titled("Page").if_set().hint("Of a PDF that has several: its number, or all");
        known_length: Option<KnownLength>,
            "known-length" Drawings Part Read drawings::known_length(),
            "A drawing is scaled by one length that you know. width=120 or height=80 gives that of its largest part, and 48=120 says that what is read as 48 should be 120.",
            Task::Drawings.titled("Known length").if_set().pieces("{As drawn}={True length}")
                .hint("Scales a drawing by one length");
        part_quantities: Vec<PartQuantity>,
            "part-quantity" Drawings Part Read drawings::part_quantities(),
            "One part of a drawing is cut this many times. Name it by its number or by a point on it: 2=0 leaves out the second part, and 40,25=6 cuts six of the part there.",
            Task::Drawings.titled("Quantity of part").if_set().pieces("{Number}={Quantity}")
                .hint("For one part of a drawing that has several");
    }

    /// How cut lists and the names of drawings are read.
    Lists {
        /// Each title, as `column_title` spells it, with what its column holds.
        columns: BTreeMap<String, String>,
            "column" Lists Job Read columns(),
            "This says what a column of a list holds, as in Stk=quantity or \"Side A=length (in)\". A column that is given the key `note` is not read.",
            Task::Lists.titled("Column").pieces("{Title}={Holds}")
                .hint("Says what a column holds, such as quantity, length, width, name or material. A note is not read");
        worksheets: Vec<String>,
            "worksheet" Lists Job Read worksheets(),
            "This worksheet of a workbook is cut. With `all`, every visible worksheet that holds a list is." default "its only one",
            Task::Lists.titled("Worksheet").hint("Which of a workbook's lists to cut, or all");
        cuts_hidden_rows: Option<bool>,
            "hidden-rows" Lists Job Read choice(&[("skip", false), ("cut", true)]),
            "The parts in a workbook's hidden, filtered or struck-through rows are skipped or cut." default "ask",
            Task::Lists.titled("Hidden rows").unset("ask").hint("Of a workbook, and those that a filter hides")
                .choices(&[("skip", "leave out"), ("cut", "cut")]);
        cuts_finished_sizes: bool,
            "sizes" Lists Job Read choice(&[("rough", false), ("finished", true)]),
            "Where a list gives both rough and finished sizes, these are the ones that are cut." default "rough",
            Task::Lists.titled("Sizes to cut").hint("Where a list gives both")
                .choices(&[("rough", "rough"), ("finished", "finished")]);
        is_day_first: Option<bool>,
            "dates" Lists Shop Read choice(&[("day-first", true), ("month-first", false)]),
            "A list's due date such as 3/4/2027 is read with the day first, or with the month first." default "as the list's other dates show",
            Task::Lists.titled("Order of dates").hint("How a date such as 3/4/2027 is read")
                .choices(&[("day-first", "day first"), ("month-first", "month first")]);
        /// The thickness of each, by its `band_key`.
        bands: BTreeMap<String, f64>,
            "band" Lists Shop Read bands(),
            "An edge band is this thick, whatever its name says, as in \"Oak edge=2mm\". A number with no unit is in millimetres on any machine.",
            Task::Lists.titled("Edge band").pieces("{Name}={Thickness}")
                .hint("The thickness of one whose name does not tell it, as in {2mm|0.08in}");
        are_banded_sizes_cut: Option<bool>,
            "band-sizes" Lists Job Read choice(&BAND_SIZES),
            "With `finished`, the edge bands are taken off the sizes of their parts. With `cut`, those sizes are cut as they are." default "finished",
            Task::Lists.titled("Sizes of banded parts").hint("Bands are taken off finished sizes")
                .choices(&[("finished", "finished"), ("cut", "as cut")]);
        name_patterns: Vec<NamePattern>,
            "file-names" Lists Shop Read name_patterns(),
            "A drawing's quantity, material and thickness are read from its name by this pattern, as in {name}_{material}_{thickness}_x{quantity}.",
            Task::Lists.titled("Pattern of file names").hint("As in {name}_{material}_{thickness}_x{quantity}");
    }
}
