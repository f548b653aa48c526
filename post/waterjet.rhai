// An abrasive waterjet on a LinuxCNC-style control. M3 is the water and M8 the abrasive. Water comes first and
// goes last, or wet garnet would clog the feed. The nozzle's height is set by hand.

fn describe() {
    #{
        api: 2,
        title: "Abrasive waterjet",
        process: "waterjet",
        extension: "ngc",
        verified: "read by LinuxCNC's own interpreter; the codes for the valves differ between machines",
        decimals: 3,
        inches: true,
        pierces: true,
        lanes: true,
        options: #{
            lead_time: #{ value: 0.5, range: [0, 60], help: "how long the water runs without abrasive, in seconds" },
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G17 G40 G90 G91.1 G94`);
    emit("M9");
    emit("M5");
    emit(`F${speed(job.feed)}`);
}

fn torch_on(at) {
    emit("M3 S1");
    wait(this.options.lead_time);
    emit("M8");
    wait(this.job.pierce.delay);
}

// The foot of the jet trails behind, and needs time to finish the cut.
fn torch_off(at) {
    wait(0.15 * this.job.pierce.delay);
    emit("M9");
    wait(this.options.lead_time);
    emit("M5");
}

fn begin(cut) { emit(`(${comment_text(cut.label)})`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 2)}`); }
fn finish() { emit("M2"); }
