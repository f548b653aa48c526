// Fangling F2000 series. Speed, pierce and height control are the controller's. It demands G92, so the torch
// must stand at the origin when the program starts. Set its kerf to 0.
// Moves are incremental, since under G90 the maker's parser takes I and J for the centre itself.

fn describe() {
    #{
        api: 2,
        title: "Fangling F2000 series",
        process: "plasma",
        extension: "txt",
        verified: "codes from a copy of the maker's manual, and arcs and dwells from its parser's source; read by no controller",
        decimals: 3,
        inches: true,
        increments: true,
        lanes: true,
        options: #{
            header: #{ value: false, help: "name the job in comments, if the controller takes them" },
        },
        reads: #{ on: [7], off: [8], own_feed: true, centres_follow_mode: true, dwell: #{ P: 0.01 }, probing_time: 1.8 },
    }
}

fn start() {
    if this.options.header { for line in this.job.header { emit(`(${line})`); } }
    emit(if this.job.inches { "G20" } else { "G21" });
    emit("G91");
    emit(`G92 X${length(0.0)} Y${length(0.0)}`);
    emit("G40");
}

fn rapid(to) { emit(`G00 X${to.dx} Y${to.dy}`); }
fn torch_on(at) { emit("M07"); }
fn line(to) { emit(`G01 X${to.dx} Y${to.dy}`); }
fn arc(to) { emit(`G0${if to.clockwise { 2 } else { 3 }} X${to.dx} Y${to.dy} I${to.i} J${to.j}`); }
fn torch_off(at) { emit("M08"); }
fn wait(seconds) { emit(`G04 P${fixed(100.0 * seconds, 0)}`); }
fn finish() { emit("M02"); }
