// LinuxCNC with the QtPlasmaC screen. The controller probes, pierces and sets the torch height
// from its material record, so the program has no Z moves and no dwell.

fn describe() {
    #{
        api: 1,
        title: "LinuxCNC QtPlasmaC",
        process: "plasma",
        extension: "ngc",
        verified: "read by LinuxCNC's own interpreter, but not by QtPlasmaC's load filter; never run on a machine",
        decimals: 3,
        options: #{
            material: #{
                value: -1,
                help: "a material number of the machine's own table, in place of the job's feed and pierce settings",
            },
        },
        reads: #{ probing_time: 1.3 },
    }
}

fn modes() {
    emit("G21 G40 G49 G64 P0.1 G80 G90 G92.1 G94 G97");
}

fn start() {
    let job = this.job;
    emit(`(${comment_text(job.title)})`);
    emit(`(sheet ${fixed(job.width, 1)} x ${fixed(job.height, 1)} mm: kerf ${fixed(job.kerf, 2)} mm is in the path)`);
    modes();
    emit("G17 G91.1");
    emit("M52 P1");
    emit("M65 P2");
    emit("M65 P3");
    emit("M68 E3 Q0");
    if this.options.material >= 0 {
        emit(`M190 P${this.options.material}`);
        emit("M66 P3 L3 Q1");
        emit("F#<_hal[plasmac.cut-feed-rate]>");
        return;
    }
    if job.pierce != () {
        // This comment creates a temporary material and selects it.
        let heights = `ph=${fixed(job.pierce.height, 2)}, pd=${fixed(job.pierce.delay, 2)}, ch=${fixed(job.pierce.cut_height, 2)}`;
        emit(`(o=0, kw=${fixed(job.kerf, 2)}, ${heights}, fr=${fixed(job.feed, 0)})`);
    }
    emit(`F${fixed(job.feed, 0)}`);
}

fn rapid(to) {
    emit(`(${comment_text(to.label)})`);
    emit(`G0 X${to.x} Y${to.y}`);
}

fn torch_on(at) {
    emit("M3 $0 S1");
}

fn line(to) {
    emit(`G1 X${to.x} Y${to.y}`);
}

fn arc(to) {
    emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`);
}

// M62 waits for the next move, so the cut does not stop. M65 acts at once, with the torch off.
fn hold_height(held) {
    emit(if held { "M62 P2" } else { "M65 P2" });
}

fn torch_off(at) {
    emit("M5 $0");
}

fn finish() {
    emit("M5 $-1");
    modes();
    emit("M2");
}
