// Burny word address. M04 is on and M03 is off. I and J give the centre itself, which setting SD51 must match.
// Straight moves have no G word, and there are no comments unless an option asks for the header.

fn describe() {
    #{
        api: 2,
        title: "Burny word address",
        process: "plasma",
        extension: "cnc",
        verified: "facts from another vendor's post; read by no controller",
        decimals: 3,
        inches: true,
        lanes: true,
        options: #{
            number: #{ value: 1, range: [1, 99999999], help: "the number of the first sheet's program; the others follow on, and restarts from a thousand higher" },
            header: #{ value: false, help: "name the job in comments, if the controller takes them" },
            height_sensor: #{ value: true, enables: "hold_height", help: "switch the height sensor with M15 and M14" },
        },
        reads: #{
            on: [4],
            off: [3],
            ignores: [14, 15],
            dwell: #{ F: 1 },
            absolute_centres: true,
            plain_moves: true,
            probing_time: 1.8,
        },
    }
}

fn start() {
    emit("%");
    let count = if this.job.restart == () { this.job.number } else { 1000 + this.job.restart };
    emit(`P${(this.options.number + count - 2) % 99999999 + 1}`);
    if this.options.header { for line in this.job.header { emit(`(${line})`); } }
    emit(if this.job.inches { "G70" } else { "G71" });
    emit("G90");
    emit(`F${speed(this.job.feed)}`);
    this.lit = false;
    if !("height_sensor" in this.chosen) {
        warn("M15 and M14 switch a height sensor: pass --option height_sensor=no if the table has none or uses them otherwise, or =yes if it has");
    }
}

fn sense(is_on) { if this.options.height_sensor { emit(if is_on { "M15" } else { "M14" }); } }

fn torch_on(at) {
    emit("M04");
    if !at.held { this.sense(true); }
    this.lit = true;
}

fn rapid(to) { emit(`X${to.x} Y${to.y}`); }
fn line(to) { emit(`X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G0${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.centre_x} J${to.centre_y}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn hold_height(held) { if this.lit { this.sense(!held); } }
fn wait(seconds) { emit(`G04 F${fixed(seconds, 1)}`); }

fn torch_off(at) {
    this.sense(false);
    emit("M03");
    this.lit = false;
}

fn finish() { emit("M30"); }
