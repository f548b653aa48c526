// Grbl 1.1 in laser mode ($32=1). The focus is set by hand, so Z moves only by an operation's steps, and back.

fn describe() {
    #{
        api: 2,
        title: "Grbl 1.1 laser",
        process: "laser",
        extension: "nc",
        verified: "read by Grbl 1.1h's own parser, and by LinuxCNC's interpreter",
        decimals: 3,
        inches: true,
        options: #{
            power: #{ value: 1000, range: [1, 100000], help: "the S value of full power, which is the machine's $30" },
            marking: #{ value: 15, range: [1, 99], help: "the power for marks in percent of a cut's, where the chart has none" },
            dynamic: #{ value: true, help: "lower the power as the head slows for corners (M4)" },
            air: #{ value: false, help: "switch air assist with M8 and M9" },
        },
        reads: #{
            rejects: ["G41", "G42", "G64", "G90.1", "M6", "M7", "M62", "M63", "M64", "M65", "M67", "M68", "%", "O", "H"],
            arc_tolerance: 0.005,
            longest_line: 79,
            comments_count: false,
            immediate: "!?~",
            needs_end: false,
            marks_by_power: true,
            dark_rapids: true,
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    emit("M5");
    emit(`F${speed(job.feed)}`);
    if this.options.air { emit("M8"); }
}

fn level(percent) { `S${fixed(this.options.power * percent / 100.0, 0)}` }

fn torch_on(at) {
    let power = this.level(at.power);
    let pierce = this.job.pierce;
    if pierce == () || pierce.delay <= 0.0 || at.is_pierced {
        emit(`${if this.options.dynamic { "M4" } else { "M3" }} ${power}`);
        return;
    }
    // The beam is dark while G0 is the mode, and under M4 while the head stands still.
    emit(`G1 X${at.x} Y${at.y}`);
    let level = this.level(this.job.chart.pierce_power ?? at.power);
    emit(`M3 ${level}`);
    emit(`G4 P${fixed(pierce.delay, 2)}`);
    for stage in this.job.stages {
        level = this.level(stage.power ?? at.power);
        emit(`M3 ${level}`);
        emit(`G4 P${fixed(stage.delay, 2)}`);
    }
    if this.options.dynamic { emit(`M4 ${power}`); } else if level != power { emit(`M3 ${power}`); }
}

fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn set_focus(to) { for line in ["G91", `G0 Z${to.dz}`, "G90"] { emit(line); } }
fn set_air(is_on) { emit(if is_on ?? this.options.air { "M8" } else { "M9" }); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 1)}`); }
fn torch_off(at) { emit("M5"); }

fn mark_on(at) {
    let chart = this.job.chart;
    let is_charted = at.power != () && (at.own_power || !("marking" in this.chosen));
    if chart.mark_feed != () { emit(`F${speed(chart.mark_feed)}`); }
    this.marking = this.level(if is_charted { at.power } else { chart.power * this.options.marking / 100 });
    emit(`M4 ${if at.kind == "fill" { "S0" } else { this.marking }}`);
}

fn scan(to) { emit(`G1 X${to.x} Y${to.y} ${if to.lit { this.marking } else { "S0" }}`); }

fn mark_off(at) {
    emit("M5");
    if this.job.chart.mark_feed != () { emit(`F${speed(this.job.feed)}`); }
}

fn spot(at) {
    for line in [`G1 X${at.x} Y${at.y}`, `M3 ${this.level(at.power)}`, "G4 P0.05", "M5"] { emit(line); }
}

fn finish() {
    if this.options.air { emit("M9"); }
    emit("M2");
}
