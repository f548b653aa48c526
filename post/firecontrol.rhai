// Langmuir FireControl with height sensing. H1 and H0 switch the height control. FireControl reads the first
// and the last comment, so neither may be stripped.

fn describe() {
    #{
        api: 2,
        title: "Langmuir FireControl",
        process: "plasma",
        extension: "nc",
        verified: "facts from users' copies of the maker's post; read by Grbl 1.1h's parser without its H lines, but not by FireControl's",
        decimals: 3,
        inches: true,
        pierces: true,
        options: #{
            clearance: #{ value: 25.4, range: [1, 500], length: true, help: "the height of rapids" },
            lift: #{ value: 40.0, range: [1, 500], length: true, help: "their height over parts that are cut" },
            springback: #{ value: 0.5, range: [0, 20], length: true, help: "how far the plate rises as the torch leaves it" },
            probe: #{ value: true, help: "find the plate before each pierce; if not, Z0 must be set on its top face" },
            first_probe: #{ value: 127.0, range: [1, 500], length: true, help: "how far the first probe may go down from where the head stands" },
            probe_depth: #{ value: 25.4, range: [0.5, 200], length: true, help: "how far later ones may go below the plate as last found" },
            plunge_feed: #{ value: 2540.0, range: [1, 100000], length: true, help: "from the pierce height to the cut height, a minute" },
        },
        reads: #{
            rejects: ["G41", "G42", "G64", "G90.1", "M6", "M7", "M62", "M63", "M64", "M65", "M67", "M68", "%", "O"],
            arc_tolerance: 0.005,
            longest_line: 79,
            comments_count: false,
            immediate: "!?~",
            needs_end: false,
        },
    }
}

fn start() {
    emit("(v1.6-af)");
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit("G90 G94");
    emit("G17");
    emit(`G${if job.inches { 20 } else { 21 }}`);
    emit("H0");
    this.lit = false;
    this.knows_z = !this.options.probe;
}

// Until the first probe, Z0 is not the plate.
fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    if this.knows_z { emit(`G0 Z${length(if cut.lift { this.options.lift } else { this.options.clearance })}`); }
}

// Sets Z0 on the plate.
fn find_plate() {
    let zero = `G92 Z${length(0.0)}`;
    let backlash = 0.508;
    if !this.knows_z { emit(zero); }
    let depth = if this.knows_z { this.options.probe_depth } else { this.options.first_probe };
    emit(`G38.2 Z${length(-depth)} F${speed(2540.0)}`);
    emit(zero);
    emit(`G38.4 Z${length(12.7)} F${speed(508.0)}`);
    emit(zero);
    emit(`G0 Z${length(this.options.springback + backlash)}`);
    emit(zero);
    this.knows_z = true;
}

// A probe rounds X and Y to whole steps, after which an arc can be refused, so the rise names them again.
fn torch_on(at) {
    if this.options.probe { this.find_plate(); }
    emit(`G0 X${at.x} Y${at.y} Z${length(this.job.pierce.height)}`);
    emit("M3");
    emit(`G4 P${fixed(this.job.pierce.delay, 2)}`);
    for stage in this.job.stages {
        emit(`G1 Z${length(stage.height)} F${speed(this.options.plunge_feed)}`);
        emit(`G4 P${fixed(stage.delay, 2)}`);
    }
    emit(`G1 Z${length(this.job.pierce.cut_height)} F${speed(this.options.plunge_feed)}`);
    emit(`F${speed(this.job.feed)}`);
    if !at.held { emit("H1"); }
    this.lit = true;
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 1)}`); }
fn hold_height(held) { if this.lit { emit(if held { "H0" } else { "H1" }); } }

fn torch_off(at) {
    emit("H0");
    if this.job.chart.end_delay != () { wait(this.job.chart.end_delay); }
    emit("M5");
    this.lit = false;
}

fn finish() {
    emit(`G0 Z${length(this.options.clearance)}`);
    emit("M30");
    emit(`(PS${fixed(this.job.feed / if this.job.inches { 25.4 } else { 1.0 }, 0)})`);
}
