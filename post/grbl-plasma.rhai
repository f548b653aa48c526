// Plain Grbl or FluidNC with a floating head, as on OpenBuilds tables. Any height control works by itself.

fn describe() {
    #{
        api: 2,
        title: "Grbl or FluidNC plasma",
        process: "plasma",
        extension: "gcode",
        verified: "facts from FluidNC's source and OpenBuilds' post; read by Grbl 1.1h's own parser and LinuxCNC's, but not by FluidNC's",
        decimals: 3,
        inches: true,
        pierces: true,
        options: #{
            clearance: #{ value: 15.0, range: [1, 500], length: true, help: "the height of rapids" },
            lift: #{ value: 40.0, range: [1, 500], length: true, help: "their height over parts that are cut" },
            switch_travel: #{ value: 2.0, range: [0, 50], length: true, help: "how far the head floats before its switch trips: measure it" },
            probe_feed: #{ value: 100.0, range: [1, 10000], length: true, help: "the speed of the probe, a minute" },
            probe: #{ value: true, help: "find the plate before each pierce; if not, Z0 must be set on its top face" },
            first_probe: #{ value: 50.0, range: [1, 500], length: true, help: "how far the first probe may go down from where the head stands" },
            probe_depth: #{ value: 10.0, range: [0.5, 200], length: true, help: "how far later ones may go below the plate as last found" },
            plunge_feed: #{ value: 1500.0, range: [1, 100000], length: true, help: "from the pierce height to the cut height, a minute" },
            power: #{ value: 1000, range: [1, 100000], help: "the S value that closes the torch's relay, which is the machine's $30" },
            spot_time: #{ value: 0.05, range: [0, 10], help: "how long the torch burns for a spot, in seconds" },
        },
        reads: #{
            rejects: ["G41", "G42", "G64", "G90.1", "M6", "M7", "M62", "M63", "M64", "M65", "M67", "M68", "%", "O", "H"],
            longest_line: 79,
            comments_count: false,
            arc_tolerance: 0.005,
            immediate: "!?~",
            needs_end: false,
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    emit("M5");
    this.knows_z = !this.options.probe;
}

// Until the first probe, Z0 is not the plate, and the head stays at the height where it was left.
fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    if this.knows_z { emit(`G0 Z${length(if cut.lift { this.options.lift } else { this.options.clearance })}`); }
}

// Sets Z0 on the plate, and rises to the pierce height. A probe rounds X and Y to whole steps, after which
// an arc can be refused, so the rise names them again.
fn find_plate(at) {
    let options = this.options;
    if options.probe {
        if !this.knows_z { emit(`G92 Z${length(0.0)}`); }
        let depth = if this.knows_z { options.switch_travel + options.probe_depth } else { options.first_probe };
        emit(`G38.2 Z${length(-depth)} F${speed(options.probe_feed)}`);
        emit(`G92 Z${length(-options.switch_travel)}`);
        this.knows_z = true;
    }
    emit(`G0 X${at.x} Y${at.y} Z${length(this.job.pierce.height)}`);
}

fn torch_on(at) {
    this.find_plate(at);
    emit(`M3 S${this.options.power}`);
    emit(`G4 P${fixed(this.job.pierce.delay, 2)}`);
    for stage in this.job.stages {
        emit(`G1 Z${length(stage.height)} F${speed(this.options.plunge_feed)}`);
        emit(`G4 P${fixed(stage.delay, 2)}`);
    }
    emit(`G1 Z${length(this.job.pierce.cut_height)} F${speed(this.options.plunge_feed)}`);
    emit(`F${speed(this.job.feed)}`);
}

fn spot(at) {
    this.find_plate(at);
    emit(`M3 S${this.options.power}`);
    emit(`G4 P${fixed(this.options.spot_time, 2)}`);
    emit("M5");
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 1)}`); }
fn set_feed(to) { emit(`F${to.feed}`); }

fn torch_off(at) {
    if this.job.chart.end_delay != () { wait(this.job.chart.end_delay); }
    emit("M5");
}

fn finish() {
    emit(`G0 Z${length(this.options.lift)}`);
    if this.options.probe { emit("G92.1"); }
    emit("M2");
}
