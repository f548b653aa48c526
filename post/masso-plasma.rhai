// MASSO G3 with a floating head. Dwells are in whole milliseconds, and comments in capitals.

fn describe() {
    #{
        api: 2,
        title: "MASSO G3 plasma",
        process: "plasma",
        extension: "nc",
        verified: "facts from another vendor's post; read by no controller",
        decimals: 3,
        inches: true,
        pierces: true,
        largest_radius: 1000,
        options: #{
            clearance: #{ value: 15.0, range: [1, 500], length: true, help: "the height of rapids" },
            lift: #{ value: 40.0, range: [1, 500], length: true, help: "their height over parts that are cut" },
            switch_travel: #{ value: 2.0, range: [0, 50], length: true, help: "how far the head floats before its switch trips: measure it" },
            probe_feed: #{ value: 400.0, range: [1, 10000], length: true, help: "the speed of the probe, a minute" },
            probe: #{ value: true, help: "find the plate before each pierce; if not, Z0 must be set on its top face" },
            first_probe: #{ value: 50.0, range: [1, 500], length: true, help: "how far the first probe may go down from where the head stands" },
            probe_depth: #{ value: 10.0, range: [0.5, 200], length: true, help: "how far later ones may go below the plate as last found" },
            plunge_feed: #{ value: 1500.0, range: [1, 100000], length: true, help: "from the pierce height to the cut height, a minute" },
            height_control: #{ value: true, enables: "hold_height", help: "switch the height control with M667 and M666" },
            spot_time: #{ value: 0.05, range: [0, 10], help: "how long the torch burns for a spot, in seconds" },
        },
        reads: #{ ignores: [666, 667], dwell: #{ P: 0.001 } },
    }
}

fn comment(text) {
    let plain = comment_text(text).to_upper();
    for mark in [":", "/", "+"] { plain.replace(mark, "_"); }
    emit(`(${plain})`);
}

fn start() {
    let job = this.job;
    for line in job.header { comment(line); }
    emit(`G${if job.inches { 20 } else { 21 }} G17 G90`);
    emit(`F${speed(job.feed)}`);
    emit("M5");
    this.follow(false);
    this.lit = false;
    this.knows_z = !this.options.probe;
}

fn follow(is_on) { if this.options.height_control { emit(if is_on { "M667" } else { "M666" }); } }

// Until the first probe, Z0 is not the plate, and the head stays at the height where it was left.
fn begin(cut) {
    comment(cut.label);
    if this.knows_z { emit(`G0 Z${length(if cut.lift { this.options.lift } else { this.options.clearance })}`); }
}

// Sets Z0 on the plate, and rises to the pierce height.
fn find_plate(at) {
    let options = this.options;
    if options.probe {
        if !this.knows_z { emit(`G92 Z${length(0.0)}`); }
        let depth = if this.knows_z { options.switch_travel + options.probe_depth } else { options.first_probe };
        emit(`G38.2 Z${length(-depth)} F${speed(options.probe_feed)}`);
        emit(`G92 Z${length(-options.switch_travel)}`);
        this.knows_z = true;
    }
    emit(`G0 Z${length(this.job.pierce.height)}`);
}

fn torch_on(at) {
    this.find_plate(at);
    emit("M3");
    wait(this.job.pierce.delay);
    for stage in this.job.stages {
        emit(`G1 Z${length(stage.height)} F${speed(this.options.plunge_feed)}`);
        wait(stage.delay);
    }
    emit(`G1 Z${length(this.job.pierce.cut_height)} F${speed(this.options.plunge_feed)}`);
    emit(`F${speed(this.job.feed)}`);
    if !at.held { this.follow(true); }
    this.lit = true;
}

fn spot(at) {
    this.find_plate(at);
    emit("M3");
    wait(this.options.spot_time);
    emit("M5");
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn hold_height(held) { if this.lit { this.follow(!held); } }
fn set_feed(to) { emit(`F${to.feed}`); }
fn wait(seconds) { emit(`G4 P${fixed(1000.0 * seconds, 0)}`); }

fn torch_off(at) {
    this.follow(false);
    this.lit = false;
    if this.job.chart.end_delay != () { wait(this.job.chart.end_delay); }
    emit("M5");
}

fn finish() {
    emit(`G0 Z${length(this.options.lift)}`);
    emit("M30");
}
