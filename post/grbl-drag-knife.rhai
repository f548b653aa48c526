// Grbl 1.1 with a drag knife in place of the spindle. Z0 is the top face of the sheet. The moves are those of the
// holder's middle, with the swings round each corner in them.
fn describe() {
    #{
        api: 2,
        title: "Grbl 1.1 drag knife",
        process: "knife",
        extension: "nc",
        verified: "read by Grbl 1.1h's own parser, and by LinuxCNC's interpreter",
        decimals: 3,
        inches: true,
        options: #{
            clearance: #{ value: 5.0, range: [1, 500], length: true, help: "the height of rapids: above any clamp" },
        },
        reads: #{
            rejects: ["G41", "G42", "G64", "G90.1", "M6", "M7", "M62", "M63", "M64", "M65", "M67", "M68", "%", "O", "H"],
            arc_tolerance: 0.005,
            longest_line: 79,
            comments_count: false,
            immediate: "!?~",
            needs_end: false,
            cuts_below_zero: true,
            knife: true,
        },
    }
}

fn retract() { emit(`G0 Z${length(this.options.clearance)}`); }

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit("(turn the blade to cut towards +X)");
    warn("before each program, turn the blade so that it cuts towards +X, with its tip trailing on the -X side");
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    emit("M5");
    this.retract();
}

fn torch_on(at) {
    emit(`G0 Z${length(1.0)}`);
    emit(`G1 Z${length(0.0)} F${speed(this.job.feed)}`);
}

fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y} Z${to.z}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} Z${to.z} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn torch_off(at) { this.retract(); }
fn finish() { emit("M2"); }
