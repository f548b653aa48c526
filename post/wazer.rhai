// WAZER. It takes only millimetres and straight moves, from the bed's top left corner. M3 is the water and M8 the
// abrasive. Its own codes give the extents and the pierce time, and M1404 ends the program.

fn describe() {
    #{
        api: 2,
        title: "WAZER desktop waterjet",
        process: "waterjet",
        extension: "gcode",
        verified: "facts from another vendor's post and the maker's notes; read by no controller",
        decimals: 3,
        arcs: false,
        pierces: true,
        origin: "upper-left",
        consumable: "desktop",
        reads: #{
            headers: ["M1403", "M1404", "M1405", "M1406", "M1407", "M1410"],
            rejects: ["G2", "G3", "G20", "G91"],
            dwell: #{ S: 1 },
            needs_end: false,
        },
    }
}

fn start() {
    let job = this.job;
    let box = job.extents;
    if box[0] < -0.01 || box[3] > 0.01 {
        warn("the bed lies to the right of X0 and below Y0, and this program does not: pass --origin as upper-left");
    }
    for line in job.header { emit(`; ${line}`); }
    for line in ["G90", "G21", "M1403"] { emit(line); }
    emit(`M1405 X${length(box[0])} Y${length(box[3])}`);
    emit(`M1406 X${length(box[2])} Y${length(box[1])}`);
    emit(`M1407 S${fixed(job.pierce.delay, 1)}`);
    emit("M1410 1.2");
    this.feed = speed(job.feed);
}

fn torch_on(at) {
    emit("M3");
    emit("M8");
    wait(this.job.pierce.delay);
}

// The foot of the jet trails behind, and needs time to finish the cut.
fn torch_off(at) {
    wait(0.15 * this.job.pierce.delay);
    emit("M9");
    wait(1.0);
    emit("M5");
    wait(1.0);
}

fn begin(cut) { emit(`; ${comment_text(cut.label)}`); }
fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y} F${this.feed}`); }
fn set_feed(to) { this.feed = to.feed; }
fn wait(seconds) { emit(`G4 S${fixed(seconds, 1)}`); }
fn finish() { emit("M1404"); }
