// Hypertherm EDGE and Phoenix, in EIA with relative I and J. M07 runs the controller's own probe and pierce.
// F counts only where the controller's speed override is enabled. Set its kerf to 0.

fn describe() {
    #{
        api: 2,
        title: "Hypertherm EDGE / Phoenix",
        process: "plasma",
        extension: "nc",
        verified: "codes from Hypertherm's EDGE Connect programmer reference and an older manual; read by no controller",
        decimals: 3,
        inches: true,
        lanes: true,
        options: #{
            process: #{ value: 1, range: [0, 2], help: "the process that M36 selects: 1 or 2 for plasma, or 0 to leave it" },
            marker: #{ value: 3, range: [0, 4], help: "the process that M36 selects for marks: 3 or 4, or 0 to leave it" },
            hold: #{ value: true, enables: "hold_height", help: "hold the height control with M50 and M51" },
        },
        reads: #{
            on: [7],
            off: [8],
            mark_on: [9],
            mark_off: [10],
            ignores: [11, 12, 19, 36],
            dwell: #{ X: 1 },
            probing_time: 1.8,
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }}`);
    emit("G90");
    emit("G40");
    if this.options.process > 0 { emit(`M36 T${this.options.process}`); }
    emit(`F${speed(job.feed)}`);
    this.marking = false;
}

fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    if this.marking != (cut.kind == "mark") {
        if this.marking { this.take_torch(); } else { this.take_marker(); }
    }
    this.marking = cut.kind == "mark";
}

// M11 and M12 shift the marker to the torch's place, and back. A mark has no arc voltage to follow.
fn take_marker() {
    if this.job.zones > 0 && this.job.head_radius == () {
        warn("the controller shifts the head by the marker's offset, which the way round the clamps does not allow for: pass a --head-radius that takes in the marker");
    }
    if this.options.marker > 0 { emit(`M36 T${this.options.marker}`); }
    emit("M50");
    emit("M11");
}

// A process that was left to the machine is gone once the marker has been selected.
fn take_torch() {
    emit("M12");
    emit("M51");
    if this.options.marker > 0 || this.options.process > 0 { emit(`M36 T${max(this.options.process, 1)}`); }
}

fn rapid(to) { emit(`G00 X${to.x} Y${to.y}`); }
fn torch_on(at) { emit("M07"); }
fn line(to) { emit(`G01 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G0${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn hold_height(held) { if this.options.hold { emit(if held { "M50" } else { "M51" }); } }
fn torch_off(at) { emit("M08"); }
fn mark_on(at) { emit("M09"); }
fn mark_off(at) { emit("M10"); }
fn wait(seconds) { emit(`G04 X${fixed(seconds, 1)}`); }

fn finish() {
    emit("M19");
    emit("M30");
}
