//! A job's stock, and how it is nested and cut.

use fastrand::Rng;

use super::super::posts::{Post, Process};
use super::super::trial::Trial;
use super::{Job, Machine, Settings, once_in};

const REMNANT: &str = include_str!("../../../../samples/stock/remnant.dxf");

pub fn stock(trial: &Trial, post: &Post, machine: &Machine, random: &mut Rng) -> Settings {
    let mut stock = Settings::default();
    let rectangles = [
        "sheet=700x500mm",
        "sheet=1500x420mm",
        "sheet=24x18in",
        "sheet=500x500mm@30; sheet=900x600mm@55",
    ];
    let remnants = [
        "sheet=remnant.dxf; sheet=600x600mm",
        "sheet=remnant.dxf:any; sheet=700x600mm@999",
    ];
    let is_plain = machine.torches == 1 && machine.zones.is_empty();
    if machine.torches > 1 {
        stock.add_one_of(random, &["sheet=500x1300mm", "sheet=36x60in"]);
    } else if post.process.is_straight() {
        stock.add_one_of(random, &rectangles);
    } else if once_in(random, 4) {
        trial.write("remnant.dxf", REMNANT);
        trial.note("stock", "a shaped remnant");
        stock.add_one_of(random, &remnants);
    } else {
        stock.add_one_of(random, &rectangles);
        if is_plain {
            stock.add_rarely(random, 10, &["guillotine=square"]);
        }
    }
    if once_in(random, 5) {
        stock.add("rack");
        stock.add_rarely(random, 2, &["offcuts=shapes", "least-offcut=80x120mm"]);
    } else if !post.process.is_straight() && !stock.has("guillotine") {
        let searches = ["method=jostle", "method=bottom-left", "goal=value"];
        stock.add_rarely(random, 3, &searches);
    }
    stock
}

pub fn choose(job: &mut Job, random: &mut Rng) {
    job.options.add("frame=no; layer=SLIT=cut");
    job.options
        .add_rarely(random, 8, &["together=20", "by-date=no"]);
    if job.post.process.is_straight() {
        return straight_cuts(job, random);
    }
    nesting(job, random);
    holding(job, random);
    match job.post.process {
        Process::Router => router(job, random),
        Process::Knife => knife(job, random),
        _ => beam(job, random),
    }
    if job.marks() {
        let mut labels = [
            "label={name}",
            "label={sheet}-{piece}",
            "label={order} {piece}; label-height=4mm",
            "marks=no",
        ];
        // Each torch would write the same number.
        if job.machine.torches > 1 {
            labels[1..3].fill("label={order}; label-height=4mm");
        }
        job.options.add_rarely(random, 3, &labels);
    }
}

fn straight_cuts(job: &mut Job, random: &mut Rng) {
    let options = &mut job.options;
    // With no trim, the middle of a blade may run beside the sheet, and so past a saved machine's table.
    let has_table = job.machine.profile.is_some();
    let least = if has_table { "trim=5mm" } else { "trim=0mm" };
    options.add_rarely(random, 3, &[least, "trim=6mm", "trim=25mm"]);
    options.add_rarely(random, 4, &["rotations=0,180", "mirror"]);
    if job.post.process == Process::Saw {
        options.add_one_of(random, &["", "kerf=2.4mm", "kerf=4.4mm"]);
        options.add_rarely(random, 2, &["stages=2", "stages=3"]);
        options.add_rarely(random, 3, &["first-cut=x", "first-cut=y"]);
        options.add_rarely(random, 5, &["method=block-corner"]);
    } else {
        if once_in(random, 3) && !options.has("rotations") {
            options.add_one_of(random, &["rotations=free"]);
        }
        options.add_rarely(random, 3, &["method=pairs", "method=forest"]);
    }
}

fn nesting(job: &mut Job, random: &mut Rng) {
    let turns = [
        "",
        "",
        "rotations=free",
        "rotations=0,180",
        "mirror",
        "rotations=free; mirror",
    ];
    let options = &mut job.options;
    options.add_one_of(random, &turns);
    options.add_rarely(random, 2, &["gap=0mm", "gap=12mm", "margin=12mm"]);
    options.add_rarely(random, 3, &["order=travel"]);
    if job.machine.torches == 1 {
        options.add_rarely(random, 3, &["crop", "skeleton=250mm"]);
    }
}

fn holding(job: &mut Job, random: &mut Rng) {
    let mut choices = vec!["", "tabs=2mm", "tabs=3mm; tabs-under=90mm"];
    if job.post.process.has_depth() {
        choices.push("tabs=4mm; tab-count=2");
    } else {
        choices.extend(["", "tabs=1mm; tab-count=3", "corner-loops"]);
        choices.push("common-line; tabs=1.5mm");
    }
    // A link would cut a tab off, and so would a router's passes along a shared edge.
    if !job.has_tabs() {
        choices.push("common-line");
        choices.extend(job.post.process.is_beam().then_some("chain"));
    }
    job.options.add_one_of(random, &choices);
}

fn beam(job: &mut Job, random: &mut Rng) {
    let post = job.post;
    let options = &mut job.options;
    let leads = ["lead=line", "lead=arc", "lead-length=8mm", "overburn=2mm"];
    options.add_rarely(random, 2, &leads);
    options.add_rarely(random, 8, &["small-hole=12mm", "small-hole=50mm"]);
    if post.can_write("slowing down") {
        options.add_rarely(random, 6, &["corner-feed=60", "small-hole-feed=40"]);
    }
    if post.can_write("spots") {
        options.add_rarely(random, 6, &["spot=9mm"]);
    }
    if post.can_write("waits") {
        options.add_rarely(random, 10, &["cool-above=40"]);
    }
    let can_repeat = matches!(post.process, Process::Laser | Process::Waterjet);
    if can_repeat && !options.has("chain") {
        let mut passes = vec!["operation=cut=passes=2"];
        if post.is_any_of(&["grbl-laser", "marlin-laser"]) {
            passes.push("operation=cut=passes=3 z-step=0.3mm air=on power=90");
        }
        options.add_rarely(random, 4, &passes);
    }
    if post.process == Process::Laser {
        laser(job, random);
    }
}

fn laser(job: &mut Job, random: &mut Rng) {
    if job.marks() {
        let fills = [
            "operation=fill=interval=0.5mm",
            "operation=fill=interval=0.4mm angle=30",
        ];
        job.options.add_one_of(random, &fills);
        job.options
            .add_rarely(random, 5, &["operation=mark=passes=2"]);
    }
    let options = &mut job.options;
    options.add_rarely(random, 6, &["slug-tabs=0.4mm"]);
    options.add_rarely(random, 10, &["kerf=0mm"]);
    if job.post.name != "hpgl" {
        options.add_rarely(random, 5, &["pierce-first; pierce-delay=0.3"]);
    }
}

fn router(job: &mut Job, random: &mut Rng) {
    let options = &mut job.options;
    options.add_rarely(random, 3, &["direction=conventional"]);
    options.add_rarely(random, 5, &["tool-change=files"]);
    if !options.has("common-line") {
        options.add_rarely(random, 4, &["finish=0.4mm"]);
        options.add_rarely(random, 4, &["skin=0.5mm", "skin=0.4mm; skin-under=120mm"]);
    }
    if job.bits.is_none() {
        options.add_rarely(random, 8, &["spot=9mm"]);
        options.add_rarely(random, 8, &["operation=cut=passes=2"]);
    }
    let marking = ["tool=4=engraver 0.3mm", "operation=mark=mark depth=0.4mm"];
    options.add_rarely(random, 2, &marking);
}

fn knife(job: &mut Job, random: &mut Rng) {
    let options = &mut job.options;
    options.add_rarely(random, 2, &["operation=mark=mark depth=0.2mm"]);
    options.add_rarely(random, 4, &["pass-depth=0.8mm", "operation=cut=passes=2"]);
    options.add_rarely(random, 5, &["corner-angle=10"]);
}
