// LinuxCNC with a knife on the A axis. Z0 is the top face of the sheet. At A0 the blade cuts towards +X, and A grows
// anticlockwise, seen from above. The axis must be free to make several turns.
fn describe() {
    #{
        api: 2,
        title: "LinuxCNC tangential knife",
        process: "knife",
        extension: "ngc",
        verified: "read by LinuxCNC's own interpreter",
        decimals: 3,
        inches: true,
        options: #{
            clearance: #{ value: 5.0, range: [1, 500], length: true, help: "the height of rapids: above any clamp" },
            oscillates: #{ value: false, help: "run the blade's motor with M3 and M5" },
        },
        reads: #{ cuts_below_zero: true, knife: true, tangential: true },
    }
}

fn retract() { emit(`G0 Z${length(this.options.clearance)}`); }

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(if job.inches { "G20 G64 P0.001" } else { "G21 G64 P0.025" });
    emit("G17 G40 G80 G90 G91.1 G94");
    this.retract();
    if this.options.oscillates { emit("M3 S1"); }
}

fn torch_on(at) {
    emit(`G0 Z${length(1.0)}`);
    emit(`G1 Z${length(0.0)} F${speed(this.job.feed)}`);
}

fn turn(to) { emit(`G${if to.is_up { 0 } else { 1 }} A${to.a}`); }
fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y} Z${to.z} A${to.a}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} Z${to.z} A${to.a} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn torch_off(at) { this.retract(); }

fn finish() {
    emit("G0 A0");
    emit("M5");
    emit("M2");
}
