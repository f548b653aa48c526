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
            torch: #{ value: 0, range: [0, 99], help: "the torch's code for G59, as 43 for a Powermax65, 52 for a Powermax105 or 34 for an HPRXD; 0 leaves the choice of the process to the operator" },
            hold: #{ value: true, enables: "hold_height", help: "hold the height control with M50 and M51" },
        },
        reads: #{
            on: [7],
            off: [8],
            mark_on: [9],
            mark_off: [10],
            ignores: [11, 12, 19, 36],
            skips: ["G59 V"],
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
    this.select_chart();
    if this.options.process > 0 { emit(`M36 T${this.options.process}`); }
    emit(`F${speed(job.feed)}`);
    this.marking = false;
}

// G59 selects the controller's own cut chart, where its "EIA G59 Code Override" is on. The codes must come in this
// order. A row's free fields torch, material_code, gas_code and thickness_code go before what is worked out here.
fn select_chart() {
    let job = this.job;
    let free = job.chart.free;
    let torch = free.get("torch") ?? this.options.torch;
    if `${torch}` == "0" { return; }
    let metals = #{ "mild-steel": 1, stainless: 2, aluminium: 3, brass: 5, copper: 6 };
    let gases = #{ "air": 1, "air/air": 1, "o2/air": 2, "o2/o2": 3, "n2/air": 4, "n2/co2": 5, "o2/n2": 7, "h35/n2": 9, "n2/n2": 12, "f5/n2": 22 };
    let codes = [
        [502, "torch", torch],
        [503, "material_code", free.get("material_code") ?? metals.get(job.family ?? "")],
        [504, "amps", if job.amps != () { fixed(job.amps, 0) }],
        [505, "gas_code", free.get("gas_code") ?? gases.get((job.chart.gas ?? "air").to_lower())],
        [507, "thickness_code", free.get("thickness_code") ?? thickness_code(job.thickness ?? 0.0)],
    ];
    let second = if this.options.process == 2 { 10 } else { 0 };
    for code in codes {
        let text = `${code[2]}`;
        if text == "" || text.to_chars().some(|c| !"0123456789.".contains(c)) {
            refuse(`G59 cannot select the process, as its ${code[1]} is not known`, `give the chart's row a number for ${code[1]}, or pass --option torch=0`);
        }
        emit(`G59 V${code[0] + second} F${text}`);
    }
    // Starting values are no better than the controller's own.
    if job.volts != () && job.chart.starting_for == () && second == 0 { emit(`G59 V600 F${fixed(job.volts, 0)}`); }
}

// Each code stands for a metric thickness and, if it is not 0, for one in inches.
fn thickness_code(thickness) {
    let table = [
        [6, 0.5, 0.018], [8, 0.6, 0.024], [101, 0.7, 0], [10, 0.8, 0.03], [12, 0.9, 0.036], [14, 1, 0.04], [15, 1.2, 0.048],
        [17, 1.5, 0.06], [19, 1.6, 0.063], [20, 2, 0.075], [47, 2.2, 0.09], [23, 2.5, 0.105], [48, 3, 0.12], [25, 3.2, 0.125],
        [26, 3.5, 0.135], [49, 3.8, 0.15], [52, 4, 0.164], [50, 4.5, 0.18], [28, 4.8, 0.188], [53, 5, 0.194], [51, 5.5, 0.21],
        [29, 6, 0.25], [102, 7, 0], [30, 8, 0.313], [92, 9, 0], [31, 10, 0.375], [32, 11, 0.438], [33, 12, 0.5], [103, 13, 0],
        [34, 14, 0.563], [93, 15, 0], [35, 16, 0.625], [105, 18, 0], [36, 19, 0.75], [106, 20, 0], [37, 22, 0.875],
        [38, 25, 1], [39, 29, 1.125], [111, 30, 0], [40, 32, 1.25], [41, 35, 0], [42, 38, 1.5], [54, 40, 0], [43, 45, 1.75], [44, 50, 2],
    ];
    let nearest = ();
    let least = 0.05 * thickness;
    for row in table {
        let off = min(abs(row[1] - thickness), abs(25.4 * row[2] - thickness));
        if off < least {
            least = off;
            nearest = row[0];
        }
    }
    nearest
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
