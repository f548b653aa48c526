// A laser with a Fanuc-style control. The beam, gas and height belong to the machine's builder: this calls
// subprogram 9100 to pierce and 9000 to stop. If yours differ, change them in `reads` too.

fn describe() {
    #{
        api: 2,
        title: "Fanuc-style laser",
        process: "laser",
        extension: "nc",
        verified: "facts from another vendor's post; read by no controller",
        decimals: 3,
        inches: true,
        options: #{
            number: #{ value: 1, range: [1, 7999], help: "the O number of the first sheet; the others follow on, and restarts from a thousand higher" },
        },
        reads: #{
            on: ["M98 P9100"],
            off: ["M98 P9000"],
            dwell: #{ X: 1, P: 0.001 },
            needs_point: true,
            arc_tolerance: 0.01,
            probing_time: 0.8,
        },
    }
}

fn comment(text) { emit(`(${comment_text(text).to_upper()})`); }

fn start() {
    let job = this.job;
    emit("%");
    let count = if job.restart == () { job.number } else { 1000 + job.restart };
    // The numbers from 8000 on belong to the machine's builder.
    emit(`O${(this.options.number + count - 2) % 7999 + 1}`);
    for line in job.header { comment(line); }
    emit(`G${if job.inches { 20 } else { 21 }} G17 G40 G90`);
    emit(`F${speed(job.feed)}`);
}

fn begin(cut) { comment(cut.label); }
fn rapid(to) { emit(`G00 X${to.x} Y${to.y}`); }
fn torch_on(at) { emit("M98 P9100"); }
fn line(to) { emit(`G01 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G0${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn torch_off(at) { emit("M98 P9000"); }
fn wait(seconds) { emit(`G04 X${fixed(seconds, 1)}`); }

fn finish() {
    emit("M30");
    emit("%");
}
