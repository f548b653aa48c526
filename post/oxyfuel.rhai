// An oxy-fuel torch on a LinuxCNC-style control. M8 is the strong preheating flame and M3 the cutting oxygen.
// Z0 is the top of the plate.

fn describe() {
    #{
        api: 2,
        title: "Oxy-fuel with preheating",
        process: "oxy-fuel",
        extension: "ngc",
        verified: "read by LinuxCNC's own interpreter; the codes for the gases differ between machines",
        decimals: 3,
        inches: true,
        pierces: true,
        lanes: true,
        options: #{
            clearance: #{ value: 25.0, range: [1, 500], length: true, help: "the height of rapids" },
            lift: #{ value: 50.0, range: [1, 500], length: true, help: "their height over parts that are cut" },
            pierce_time: #{ value: 1.5, range: [0, 600], help: "from opening the oxygen until the torch moves, in seconds" },
        },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`G${if job.inches { 20 } else { 21 }} G17 G40 G90 G91.1 G94`);
    emit("M5");
    emit(`F${speed(job.feed)}`);
}

fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    emit(`G0 Z${length(if cut.lift { this.options.lift } else { this.options.clearance })}`);
}

// It preheats close to the plate, and rises clear of the slag to pierce.
fn torch_on(at) {
    let pierce = this.job.pierce;
    emit(`G0 Z${length(pierce.cut_height)}`);
    emit("M8");
    wait(pierce.delay);
    emit(`G0 Z${length(pierce.height)}`);
    emit("M3 S1");
    wait(this.options.pierce_time);
    emit("M9");
    emit(`G1 Z${length(pierce.cut_height)}`);
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 1)}`); }
fn torch_off(at) { emit("M5"); }

fn finish() {
    emit(`G0 Z${length(this.options.lift)}`);
    emit("M2");
}
