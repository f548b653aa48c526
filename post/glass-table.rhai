// A glass table that takes plain G-code. M3 lowers the wheel and M5 lifts it. Each score is one straight line,
// numbered as it is to be broken out.

fn describe() {
    #{
        api: 2,
        title: "Glass table, straight scores",
        process: "glass",
        extension: "nc",
        verified: "plain G-code, which no maker's own format is; read by LinuxCNC's interpreter",
        decimals: 3,
        inches: true,
        arcs: false,
        options: #{
            steer: #{ value: false, help: "turn the wheel with the C axis; one that trails needs none" },
            settle: #{ value: 0.2, range: [0, 10], help: "the wait for the wheel to come down, in seconds" },
            oil: #{ value: true, help: "switch the cutting oil with M8 and M9" },
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G90 G17 G94`);
    emit("M5");
    emit(`F${speed(job.feed)}`);
    if this.options.oil { emit("M8"); }
}

fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}${if this.options.steer { ` C${fixed(to.heading, 3)}` } else { "" }}`); }
fn torch_on(at) { emit("M3 S1"); emit(`G4 P${fixed(this.options.settle, 2)}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn torch_off(at) { emit("M5"); }

fn finish() {
    if this.options.oil { emit("M9"); }
    emit("M2");
}
