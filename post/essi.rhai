// ESSI (ISO 6582). Moves are steps of 0.1 mm from the last point, so the torch must stand at the origin when
// the program starts. Speed, pierce and height control are the controller's.

fn describe() {
    #{
        api: 2,
        title: "ESSI",
        process: "plasma",
        extension: "esi",
        verified: "functions from Hypertherm's and Thermal Dynamics' manuals, the arcs unconfirmed; read by no controller",
        step: 0.1,
        increments: true,
        lanes: true,
        options: #{
            plasma_codes: #{ value: false, help: "switch with 53 and 54, as ESAB's plasma needs, in place of 7 and 8" },
            hold: #{ value: false, enables: "hold_height", help: "switch the height control with 47 and 48" },
            end: #{ value: 0, help: "the function that ends a program: 0, 63 or 64" },
        },
        reads: #{ language: "essi", arc_tolerance: 0.2, probing_time: 1.8 },
    }
}

fn signed(number) {
    if number == "0" { "+" } else if number.starts_with("-") { number } else { `+${number}` }
}

fn start() {
    for line in ["3"] + this.job.header + ["4", "38"] { emit(line); }
    this.marking = false;
    if !("plasma_codes" in this.chosen) {
        warn("7 and 8 switch the torch, and on an ESAB control that is the oxy-fuel one: pass --option plasma_codes=yes there, or =no elsewhere");
    }
}

// 11 and 12 shift the marker to the torch's place, and back.
fn begin(cut) {
    if this.marking != (cut.kind == "mark") { emit(if this.marking { "12" } else { "11" }); }
    this.marking = cut.kind == "mark";
}

fn rapid(to) {
    emit("5");
    line(to);
    emit("6");
}

fn torch_on(at) { emit(if this.options.plasma_codes { "53" } else { "7" }); }
fn line(to) { emit(signed(to.dx) + signed(to.dy)); }
fn arc(to) { emit(signed(to.dx) + signed(to.dy) + signed(to.i) + signed(to.j) + if to.clockwise { "-" } else { "+" }); }
fn hold_height(held) { if this.options.hold { emit(if held { "48" } else { "47" }); } }
fn torch_off(at) { emit(if this.options.plasma_codes { "54" } else { "8" }); }

fn mark_on(at) {
    if this.job.zones > 0 && this.job.head_radius == () {
        warn("the controller shifts the head by the marker's offset, which the way round the clamps does not allow for: pass a --head-radius that takes in the marker");
    }
    emit("9");
}

fn mark_off(at) { emit("10"); }
fn finish() { emit(`${this.options.end}`); }
