// A saw on a gantry, whose head turns on the C axis. M64 P0 lowers the blade and M65 P0 lifts it. A round blade
// reaches past the ends of its pass, so the program stops until the pieces there have been taken away.

fn describe() {
    #{
        api: 2,
        title: "Gantry saw, straight passes",
        process: "saw",
        extension: "nc",
        verified: "plain G-code, which no maker's own format is; read by LinuxCNC's interpreter",
        decimals: 3,
        inches: true,
        arcs: false,
        options: #{
            rpm: #{ value: 4000, range: [1, 100000], help: "the blade's S value" },
            settle: #{ value: 1.0, range: [0, 60], help: "the wait for the blade to go down or up, in seconds" },
            pause: #{ value: true, help: "stop before each pass that ends against another piece" },
        },
        reads: #{ on: ["M64 P0"], off: ["M65 P0"], ignores: [3, 5] },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    emit("M65 P0");
    emit(`F${speed(job.feed)}`);
    this.turning = false;
}

fn settle() { emit(`G4 P${fixed(this.options.settle, 2)}`); }

fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    if cut.stopped && this.options.pause {
        emit("M5");
        emit("M0 (clear the pieces beyond both ends of this cut)");
        this.turning = false;
    }
    if !this.turning { emit(`M3 S${this.options.rpm}`); }
    this.turning = true;
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y} C${fixed(to.heading, 3)}`); }
fn torch_on(at) { emit("M64 P0"); this.settle(); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn torch_off(at) { emit("M65 P0"); this.settle(); }

fn finish() {
    emit("M5");
    emit("M2");
}
