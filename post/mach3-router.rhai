// Mach3 with a spindle. Z0 is the top face of the sheet. Mach3 must be set to read dwells in seconds.

fn describe() {
    #{
        api: 2,
        title: "Mach3 router",
        process: "router",
        extension: "tap",
        verified: "facts from another vendor's post; read by LinuxCNC's interpreter, but not by Mach3's",
        decimals: 3,
        inches: true,
        options: #{
            rpm: #{ value: 18000, range: [1, 100000], help: "the spindle's S value" },
            tool: #{ value: 0, range: [0, 9999], help: "the bit's number in the tool table, to change to it; 0 takes the bit that is in the spindle" },
            spin_up: #{ value: 4.0, range: [0, 120], help: "the wait for the spindle, in seconds" },
            clearance: #{ value: 10.0, range: [1, 500], length: true, help: "the height of rapids: above any clamp" },
            spot_depth: #{ value: 0.5, range: [0.01, 50], length: true, help: "how deep a spot goes" },
        },
        reads: #{ cuts_below_zero: true },
    }
}

fn retract() { emit(`G0 Z${length(this.options.clearance)}`); }

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G17 G40 G80 G90 G91.1 G94`);
    if !job.changes_tools { this.fit(this.options.tool, this.options.rpm); }
}

fn fit(tool, rpm) {
    if tool > 0 {
        emit(`T${tool} M6`);
        emit(`G43 H${tool}`);
    }
    this.retract();
    emit(`M3 S${rpm}`);
    emit(`G4 P${fixed(this.options.spin_up, 1)}`);
}

fn change_tool(bit) {
    emit("M5");
    this.fit(bit.number, bit.rpm ?? this.options.rpm);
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
    emit("M30");
}
