// Marlin with LASER_FEATURE, ARC_SUPPORT, and for inches INCH_MODE_SUPPORT. Dwells are in milliseconds, and
// there is no M30, which would delete a file. Marlin puts out a beam that stands still for a second.

fn describe() {
    #{
        api: 2,
        title: "Marlin laser",
        process: "laser",
        extension: "gcode",
        verified: "facts from Marlin's documentation; read by no controller",
        decimals: 3,
        inches: true,
        options: #{
            power: #{ value: 255, range: [1, 100000], help: "the S value of full power" },
            marking: #{ value: 15, range: [1, 99], help: "the power for marks in percent of a cut's, where the chart has none" },
            rapid_feed: #{ value: 6000.0, range: [1, 1000000], length: true, help: "the speed of rapids, a minute" },
        },
        reads: #{
            rejects: ["M2", "M30", "M190", "G64", "%"],
            dwell: #{ P: 0.001, S: 1 },
            longest_line: 95,
            needs_end: false,
            marks_by_power: true,
            beam_timeout: 1,
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`; ${line}`); }
    for line in [`G${if job.inches { 20 } else { 21 }}`, "G90", "M5"] { emit(line); }
    this.feed = speed(job.feed);
}

fn level(percent) { `S${fixed(this.options.power * percent / 100.0, 0)}` }

// Each M3 starts the safety timeout afresh, so a long pierce is a row of short ones.
fn torch_on(at) {
    let power = `M3 ${this.level(at.power)}`;
    let left = if this.job.pierce == () || at.is_pierced { 0.0 } else { this.job.pierce.delay };
    emit(power);
    while left > 0.0 {
        wait(if left < 0.5 { left } else { 0.5 });
        emit(power);
        left -= 0.5;
    }
}

// G0 shares its feed with G1, so every move has one.
fn rapid(to) { emit(`G0 X${to.x} Y${to.y} F${speed(this.options.rapid_feed)}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y} F${this.feed}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j} F${this.feed}`); }
fn set_feed(to) { this.feed = to.feed; }
fn set_focus(to) { for line in ["G91", `G0 Z${to.dz}`, "G90"] { emit(line); } }
// With AIR_ASSIST in the firmware.
fn set_air(is_on) { emit(if is_on ?? false { "M8" } else { "M9" }); }
fn begin(cut) { emit(`; ${comment_text(cut.label)}`); }
fn torch_off(at) { emit("M5"); }
fn wait(seconds) { emit(`G4 P${fixed(seconds * 1000.0, 0)}`); }
fn finish() { emit("M5"); }

fn mark_on(at) {
    let chart = this.job.chart;
    let is_charted = at.power != () && (at.own_power || !("marking" in this.chosen));
    emit(`M3 ${this.level(if is_charted { at.power } else { chart.power * this.options.marking / 100 })}`);
    if chart.mark_feed != () { this.feed = speed(chart.mark_feed); }
}

fn mark_off(at) {
    emit("M5");
    this.feed = speed(this.job.feed);
}
