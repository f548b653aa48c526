// Grbl 1.1 with a spindle ($32=0). Z0 is the top face of the sheet.

fn describe() {
    #{
        api: 2,
        title: "Grbl 1.1 router",
        process: "router",
        extension: "nc",
        verified: "read by Grbl 1.1h's own parser, and by LinuxCNC's interpreter",
        decimals: 3,
        inches: true,
        options: #{
            rpm: #{ value: 18000, range: [1, 100000], help: "the spindle's S value" },
            spin_up: #{ value: 4.0, range: [0, 120], help: "the wait for the spindle, in seconds" },
            clearance: #{ value: 10.0, range: [1, 500], length: true, help: "the height of rapids: above any clamp" },
            spot_depth: #{ value: 0.5, range: [0.01, 50], length: true, help: "how deep a spot goes" },
        },
        reads: #{
            rejects: ["G41", "G42", "G64", "G90.1", "M6", "M7", "M62", "M63", "M64", "M65", "M67", "M68", "%", "O", "H"],
            arc_tolerance: 0.005,
            longest_line: 79,
            comments_count: false,
            immediate: "!?~",
            needs_end: false,
            cuts_below_zero: true,
        },
    }
}

fn retract() { emit(`G0 Z${length(this.options.clearance)}`); }

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    this.retract();
    emit(`M3 S${this.options.rpm}`);
    emit(`G4 P${fixed(this.options.spin_up, 1)}`);
}

fn lower(z) {
    emit(`G0 Z${length(1.0)}`);
    emit(`G1 Z${length(z)} F${speed(0.3 * this.job.feed)}`);
}

// Down to the top face. The moves that follow ramp in.
fn torch_on(at) {
    this.lower(0.0);
    emit(`F${speed(this.job.feed)}`);
}

fn spot(at) {
    this.lower(-this.options.spot_depth);
    this.retract();
}

fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y} Z${to.z}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} Z${to.z} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn torch_off(at) { this.retract(); }

fn finish() {
    emit("M5");
    emit("M2");
}
