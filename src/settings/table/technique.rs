//! The settings of how parts are cut.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::Process::{Knife, Laser, OxyFuel, Plasma, Router, Waterjet};
use crate::model::{LeadShape, ToolChange};
use crate::settings::bits::{Bits, bits};
use crate::settings::operations::{Operations, operations};
use crate::settings::reader::{choice, count, length, number, percent, switch};
use crate::settings::readers as own;
use crate::settings::setting::groups;
use crate::settings::shown::{BEAMS, PROFILERS, THERMAL, Task, WITH_DEPTH};

groups! {
    /// How the parts are to be cut. Whatever is `None` follows from the process and the thickness.
    #[derive(Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    Technique {
        cool_above: Option<f64>,
            "cool-above" Cutting Job Plan number("KELVIN", 1.0..=2000.0).or_off(),
            "Each cut waits, for up to two minutes, until earlier cuts have left the plate there at most this many degrees Celsius warmer.",
            Task::Sequence.titled("Wait if the plate is warmer by").on(THERMAL).measure("°C").unset("never")
                .hint("A cut waits until earlier ones have cooled to this rise");
        head_radius: Option<f64>,
            "head-radius" Cutting Job Nest length(0.0..=200.0),
            "The middle of the head keeps this far from keep-out zones. Where they can, rapids keep as far from cut parts." default "by process",
            Task::Table.titled("Room for the head").on(PROFILERS).unset("automatic")
                .hint("How far its middle keeps from clamps, and rapids from cut parts");
        lead: LeadShape,
            "lead" Cutting Job Plan choice(&LeadShape::NAMES),
            "Lead-ins and lead-outs have this shape. With `auto` they run straight past an outside corner if they can, and are arcs elsewhere." default "auto",
            Task::Leads.titled("Lead-in shape").on(BEAMS)
                .choices(&[("auto", "automatic"), ("line", "line"), ("arc", "arc"), ("none", "none")]);
        lead_length: Option<f64>,
            "lead-length" Cutting Job Plan length(0.1..=200.0),
            "A lead-in is this long. It is shortened where there is no room." default "the thickness, and at least two kerfs",
            Task::Leads.titled("Lead-in length").on(BEAMS).unset("automatic")
                .hint("Left to itself it is the thickness, and at least two kerfs. It is shortened where there is no room");
        overburn: Option<f64>,
            "overburn" Cutting Job Plan length(0.0..=100.0),
            "The cut goes on this far past the start of each contour.",
            Task::Leads.titled("Overburn").on(BEAMS).unset("none").hint("Cuts on this far past the start of each contour");
        small_hole: Option<f64>,
            "small-hole" Cutting Job Plan length(0.0..=1000.0),
            "Holes under this diameter are pierced at the centre, and are cut slowly." default "by process",
            Task::Holes.titled("Holes are small under").on(BEAMS).unset("automatic")
                .hint("They are pierced at the centre and cut slowly");
        /// As a share of the cutting feed.
        small_hole_feed: Option<f64>,
            "small-hole-feed" Cutting Job Plan percent(),
            "Small holes are cut at this many percent of the feed." default "60, or 80 for oxy-fuel",
            Task::Holes.titled("Feed in small holes").on(BEAMS).measure("%").unset("automatic").hint("Of the cutting feed");
        overcut: Option<f64>,
            "overcut" Cutting Job Plan length(0.0..=100.0),
            "In small holes, the torch moves on this far after it goes off. A tangential knife cuts this far past outside corners." default "4 for plasma, where the post can; half the thickness for a knife",
            Task::Corners.titled("Overcut").on(&[Plasma, Laser, OxyFuel, Waterjet, Knife]).unset("automatic")
                .hint("A torch moves on this far in small holes after it goes off. A tangential knife cuts this far past outside corners");
        spot: Option<f64>,
            "spot" Cutting Job Nest length(0.01..=1000.0).or_off(),
            "Round holes under this diameter are not cut. Their centres are only marked, for drilling.",
            Task::Holes.titled("Only spot holes under").on(&[Plasma, Laser, OxyFuel, Waterjet, Router])
                .hint("Round holes under this diameter are marked for drilling, and not cut");
        /// Their width.
        tabs: Option<f64>,
            "tabs" Cutting Job Plan length(0.01..=100.0).called("WIDTH").or_off(),
            "Each part is held in the sheet by tabs this wide.",
            Task::Tabs.titled("Tab width").on(PROFILERS).unset("no tabs")
                .hint("Tabs, or micro-joints, hold each part in the sheet");
        tabs_under: Option<f64>,
            "tabs-under" Cutting Job Plan length(1.0..=1e5).or_off(),
            "Only parts that are shorter than this get tabs.",
            Task::Tabs.titled("Tabs only on parts under").on(PROFILERS).unset("any length").hint("Longer parts get none");
        tab_count: Option<usize>,
            "tab-count" Cutting Job Plan count(1..=16),
            "Each part gets this many tabs, as far as its outline has room for them." default "1, or 4 for a router",
            Task::Tabs.titled("Tabs on each part").on(PROFILERS).unset("automatic");
        corner_loops: bool,
            "corner-loops" Cutting Job Plan switch(),
            "The cut loops round outside corners where there is scrap, which keeps them sharp.",
            Task::Corners.titled("Corner loops").on(BEAMS)
                .hint("Loops round outside corners where there is scrap, to keep them sharp");
        /// As a share of the cutting feed.
        corner_feed: Option<f64>,
            "corner-feed" Cutting Job Plan percent(),
            "Sharp corners are cut at this many percent of the feed." default "100, or 50 for a waterjet",
            Task::Corners.titled("Feed at sharp corners").on(BEAMS).measure("%").unset("automatic")
                .hint("Of the cutting feed");
        common_line: bool,
            "common-line" Cutting Job Nest switch(),
            "Straight edges are nested one kerf apart, and each shared edge is cut only once.",
            Task::Spacing.titled("Common-line cutting").on(PROFILERS)
                .hint("Straight edges lie one kerf apart, and each shared edge is cut once");
        chain: bool,
            "chain" Cutting Job Plan switch(),
            "The torch stays lit from one outline to the next, which saves pierces.",
            Task::Sequence.titled("Chain cutting").on(BEAMS).hint("The torch stays lit from one outline to the next");
        skip_marks: bool,
            "marks" Cutting Job Plan switch().map(|is_on| !is_on),
            "Bend lines, engraving and labels are marked before any cut. With `no` they are left out." default "yes",
            Task::Marking.titled("Make marks").on(PROFILERS)
                .hint("Bend lines, engraving and labels are marked before any cut");
        skeleton: Option<f64>,
            "skeleton" Cutting Job Plan length(50.0..=1e5).or_off(),
            "After the parts, the skeleton is cut into pieces of at most this size.",
            Task::Scrap.titled("Cut the skeleton into pieces of").on(PROFILERS).unset("leave it whole")
                .hint("At most this size, after the parts");
        crop: bool,
            "crop" Cutting Job Plan switch(),
            "After the parts, the unused end of the sheet is cut off.",
            Task::Scrap.titled("Crop the sheet").on(PROFILERS).hint("Cuts off its unused end, after the parts");
        /// Every nest on the rack stores it. One of the first release has none, and so its offcuts get no labels.
        #[serde(skip_serializing_if = "Option::is_none")]
        frees_offcuts: Option<bool>,
            "free-offcuts" Cutting Job Plan switch(),
            "In a job on the rack, each offcut is marked with its label, and is cut free after the parts." default "yes",
            Task::Scrap.titled("Label offcuts and cut them free").on(PROFILERS).hint("Only in a job that uses the rack");
        pass_depth: Option<f64>,
            "pass-depth" Routers Job Plan length(0.01..=200.0),
            "One pass of a router or a knife goes at most this deep." default "by the bit and the material",
            Task::Passes.titled("Depth of a pass").on(WITH_DEPTH).unset("automatic").hint("The most that one pass takes");
        conventional: bool,
            "direction" Routers Job Plan choice(&[("climb", false), ("conventional", true)]),
            "The bit goes round each part in this direction of milling." default "climb",
            Task::Passes.titled("Milling direction").on(&[Router])
                .choices(&[("climb", "climb"), ("conventional", "conventional")]);
        tab_height: Option<f64>,
            "tab-height" Routers Job Plan length(0.01..=100.0),
            "A router's tabs reach this high above the sheet's back." default "a third of the thickness, and at most 3",
            Task::Tabs.titled("Tab height").on(&[Router]).unset("automatic")
                .hint("Above the sheet's back. Left to itself it is a third of the thickness, and at most {3 mm|0.118 in}");
        dog_bones: bool,
            "dog-bones" Routers Job Plan switch(),
            "The bit cuts into inside corners, so that square parts fit them.",
            Task::Corners.titled("Dog-bones").on(&[Router]).hint("Cuts into inside corners, so that square parts fit them");
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        operations: Operations,
            "operation" Operations Job Read operations(),
            "This names a way of working that rules can give to lines, as in \"score=mark power=20 feed=3000\". One that is named cut, mark, fill, pocket or drill holds wherever no rule names another.",
            Task::Basics.titled("Operation").on(PROFILERS).apart()
                .hint("How marks, fills and pockets are worked: power, depth and passes");
        #[serde(skip_serializing_if = "Option::is_none")]
        label: Option<String>,
            "label" Operations Job Plan own::label().or_off(),
            "Each piece is marked with this text. It may hold {name}, {order}, {job}, {material}, {sheet} and {piece}.",
            Task::Marking.titled("Text marked on each part").on(PROFILERS)
                .hint("It may hold {name}, {order}, {job}, {material}, {sheet} and {piece}");
        #[serde(skip_serializing_if = "Option::is_none")]
        label_height: Option<f64>,
            "label-height" Operations Job Plan length(1.0..=200.0),
            "The capitals of the text on each piece are this high, where the piece has room." default "8",
            Task::Marking.titled("Height of that text").on(PROFILERS).hint("Of its capitals, where the part has room");
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        as_drawn: bool,
            "as-drawn" Nesting Job Read switch(),
            "Nothing is nested. One drawing is worked where it lies, along the middle of each line, open ones included.",
            Task::Spacing.titled("Cut as drawn").on(PROFILERS)
                .hint("Nests nothing: one drawing is worked where it lies, along the middle of each line");
        /// Their width.
        #[serde(skip_serializing_if = "Option::is_none")]
        slug_tabs: Option<f64>,
            "slug-tabs" Lasers Job Plan length(0.01..=100.0).called("WIDTH").or_off(),
            "Each slug that could tip up is held by a micro-joint this wide.",
            Task::Tabs.titled("Micro-joint on slugs").on(BEAMS).hint("This wide, on each slug that could tip up");
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        pierce_first: bool,
            "pierce-first" Lasers Job Plan switch(),
            "All the holes of a sheet are pierced before any is cut.",
            Task::Sequence.titled("Pierce all holes first").on(&[Laser]).hint("Before any hole of the sheet is cut");
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        tools: Bits,
            "tool" Routers Job Nest bits(),
            "This puts a bit into the tool table. Give its number and its diameter, as in 1=6 or \"2=drill 5 feed=800 rpm=6000\".",
            Task::Basics.titled("Tool table").on(&[Router]).apart().hint("The bits: mills, drills and engravers");
        #[serde(skip_serializing_if = "Option::is_none")]
        tool_change: Option<ToolChange>,
            "tool-change" Routers Job Write choice(&[("m6", ToolChange::M6), ("files", ToolChange::Files)]),
            "With `m6`, bits are changed within one program. With `files`, each bit gets a program of its own." default "m6, where the post can",
            Task::Passes.titled("Changing bits").on(&[Router]).unset("automatic")
                .choices(&[("m6", "within one program"), ("files", "a program for each bit")]);
        #[serde(skip_serializing_if = "Option::is_none")]
        finish: Option<f64>,
            "finish" Routers Job Nest length(0.02..=3.0).or_off(),
            "Each contour is first roughed this far from the part, and a finishing pass takes the rest.",
            Task::Passes.titled("Left for a finishing pass").on(&[Router])
                .hint("Each contour is first roughed this far from the part");
        #[serde(skip_serializing_if = "Option::is_none")]
        skin: Option<f64>,
            "skin" Routers Job Plan length(0.05..=10.0).or_off(),
            "An onion skin this thick is left under each outline, until a light last pass frees the part.",
            Task::Tabs.titled("Onion skin").on(&[Router])
                .hint("This thick under each outline, until a light last pass frees the part");
        #[serde(skip_serializing_if = "Option::is_none")]
        skin_under: Option<f64>,
            "skin-under" Routers Job Plan length(1.0..=1e5).or_off(),
            "Only parts that are shorter than this get an onion skin.",
            Task::Tabs.titled("Skin only on parts under").on(&[Router]).unset("any length").hint("Longer parts get none");
        #[serde(skip_serializing_if = "Option::is_none")]
        blade_offset: Option<f64>,
            "blade-offset" Knives Job Plan length(0.1..=20.0),
            "A drag knife's tip trails this far behind the middle of its holder.",
            Task::Corners.titled("Blade offset").on(&[Knife])
                .hint("How far a drag knife's tip trails behind the middle of its holder");
        #[serde(skip_serializing_if = "Option::is_none")]
        corner_angle: Option<f64>,
            "corner-angle" Knives Job Plan number("DEGREES", 1.0..=60.0),
            "The knife rises to turn wherever the cut turns by more than this many degrees." default "20",
            Task::Corners.titled("Lift the knife at corners over").on(&[Knife]).measure("°")
                .hint("At a sharper corner it rises to turn");
        torches: Option<usize>,
            "torches" Nesting Job Nest count(1..=16),
            "This many torches stand in a row along y, and cut the same parts at once.",
            Task::Sequence.titled("Torches").on(BEAMS).unset("1")
                .hint("So many, in a row across the sheet, cut the same parts at once");
        torch_spacing: Option<f64>,
            "torch-spacing" Nesting Job Nest length(1.0..=1e5),
            "Each torch is this far from the next." default "an even share of the sheet",
            Task::Sequence.titled("Torch spacing").on(BEAMS).hint("From one torch to the next");
    }
}
