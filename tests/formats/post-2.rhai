// A shop's own post for a laser, which reads what the second interface has added.

fn describe() {
    #{
        api: 2,
        title: "The old laser",
        process: "laser",
        extension: "cnc",
        decimals: 3,
        inches: true,
        widest_arc: 90,
        largest_radius: 1000,
        helices: false,
        crlf: true,
        origin: "lower-left",
        options: #{ park: #{ value: 10.0, range: [0, 500], length: true, help: "where the head waits" } },
        reads: #{ headers: ["JOB"] },
    }
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    emit(`JOB ${comment_text(job.name)} ${job.family} ${job.consumable} ${job.chart.gas} ${job.chart.free.get("lens")}`);
    emit(`(to ${length(job.extents[2])} in ${job.stages.len()} more stages)`);
    emit(`G${if job.inches { 20 } else { 21 }} G90 F${speed(job.feed)}`);
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn torch_on(at) { emit(`M3 S${fixed(at.power, 0)} (${at.size} ${at.condition})`); }
fn torch_off(at) { emit("M5"); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }

fn finish() {
    emit(`G0 X${length(this.options.park)}`);
    emit("M2");
}
