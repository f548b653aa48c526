// ShopBot's OpenSBP. Z0 is the top face of the sheet. Feeds are by the second, and M3 is a straight cut. A program
// cannot set the unit, so it tests the machine's, and stops if that is the other one.

fn describe() {
    #{
        api: 2,
        title: "ShopBot router",
        process: "router",
        extension: "sbp",
        verified: "facts from another vendor's post and FabMo's source; read by no controller",
        decimals: 3,
        inches: true,
        helices: false,
        crlf: true,
        options: #{
            rpm: #{ value: 18000, range: [1, 100000], help: "the spindle's speed" },
            spin_up: #{ value: 4.0, range: [0.1, 120], help: "the wait for the spindle, in seconds" },
            macros: #{ value: false, help: "start and stop the spindle with C6 and C7, and not with output 1" },
            clearance: #{ value: 10.0, range: [1, 500], length: true, help: "the height of rapids: above any clamp" },
            spot_depth: #{ value: 0.5, range: [0.01, 50], length: true, help: "how deep a spot goes" },
        },
        reads: #{ language: "sbp", cuts_below_zero: true },
    }
}

fn retract() { emit(`JZ,${length(this.options.clearance)}`); }

// `feed` is by the minute, as a program has it.
fn move_at(feed) {
    let second = fixed(parse_float(feed) / 60.0, 4);
    emit(`MS,${second},${second}`);
}

fn start() {
    for line in this.job.header { emit(`' ${line}`); }
    emit(`IF %(25)=${if this.job.inches { 1 } else { 0 }} THEN GOTO UNIT_ERROR`);
    emit("SA");
    this.retract();
    if !this.job.changes_tools { this.spin(this.options.rpm); }
}

fn stop() { emit(if this.options.macros { "C7" } else { "SO,1,0" }); }

// The machine's macro 9 fetches the bit, or asks for it.
fn change_tool(bit) {
    this.stop();
    emit(`&Tool=${bit.number}`);
    emit("C9");
    this.retract();
    this.spin(bit.rpm ?? this.options.rpm);
}

fn spin(rpm) {
    emit(`TR,${rpm}`);
    emit(if this.options.macros { "C6" } else { "SO,1,1" });
    emit(`PAUSE ${fixed(this.options.spin_up, 1)}`);
}

fn lower(z) {
    emit(`JZ,${length(1.0)}`);
    move_at(speed(0.3 * this.job.feed));
    emit(`MZ,${length(z)}`);
}

// Down to the top face. The moves that follow ramp in.
fn torch_on(at) {
    this.lower(0.0);
    move_at(speed(this.job.feed));
}

fn spot(at) {
    this.lower(-this.options.spot_depth);
    this.retract();
}

fn begin(cut) { emit(`' ${comment_text(cut.label)}`); }
fn rapid(to) { emit(`J2,${to.x},${to.y}`); }
fn line(to) { emit(`M3,${to.x},${to.y},${to.z}`); }
fn arc(to) { emit(`CG, ,${to.x},${to.y},${to.i},${to.j},T,${if to.clockwise { 1 } else { -1 }}`); }
fn set_feed(to) { move_at(to.feed); }
fn torch_off(at) { this.retract(); }

// A comment before a pause is shown to the operator.
fn finish() {
    this.stop();
    emit("END");
    emit("UNIT_ERROR:");
    emit(`' This program is in ${if this.job.inches { "inches" } else { "millimetres" }} and the machine is not`);
    emit("PAUSE");
    emit("END");
}
