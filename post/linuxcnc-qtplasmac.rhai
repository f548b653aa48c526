// LinuxCNC with the QtPlasmaC screen. The controller probes, pierces, sets the torch height and lifts
// between cuts from its own settings, so the program has no Z moves and no pierce delay.

fn describe() {
    #{
        api: 2,
        title: "LinuxCNC QtPlasmaC",
        process: "plasma",
        extension: "ngc",
        verified: "read by LinuxCNC's own interpreter, and by QtPlasmaC's load filter",
        decimals: 3,
        inches: true,
        before_marking: "marks use the scribe, and its place is not known: pass --scribe-offset, or pass --option scribe_tool=1; if the machine has no scribe, pass --marks=no",
        options: #{
            material: #{ value: -1, help: "a material number of the machine's own table, in place of the job's" },
            amps: #{ value: 0.0, range: [0, 1000], help: "the cutter's current; 0 takes the cut chart's" },
            volts: #{ value: 0.0, range: [0, 300], help: "the arc voltage for the height control; 0 takes the cut chart's" },
            height_control: #{ value: true, help: "let the height control follow that voltage" },
            scribe_tool: #{ value: -1, help: "the scribe's number in the tool table, to use the offsets there" },
        },
        reads: #{ probing_time: 1.3, ignores: ["G43"] },
    }
}

fn modes() {
    emit(if this.job.inches { "G20 G64 P0.004" } else { "G21 G64 P0.1" });
    emit("G17 G40 G49 G80 G90 G91.1 G92.1 G94 G97");
    emit("M65 P2");
    emit("M65 P3");
    emit("M68 E3 Q0");
}

fn start() {
    let job = this.job;
    for line in job.header { emit(`(${line})`); }
    this.scribing = false;
    this.coasting = false;
    this.modes();
    emit("M52 P1");
    let is_given = this.options.amps > 0.0 || this.options.volts > 0.0;
    if is_given && (this.options.material >= 0 || job.pierce == ()) {
        warn("the options amps and volts make no difference, as the machine's own material is used");
    }
    if this.options.material >= 0 {
        emit(`M190 P${this.options.material}`);
        emit("M66 P3 L3 Q1");
        emit("F#<_hal[plasmac.cut-feed-rate]>");
        return;
    }
    if job.pierce == () {
        warn(`with no row of the cut chart, the pierce, amps and volts are those of the material that is selected at the machine. Select one whose feed is ${speed(job.feed)}, or QtPlasmaC warns on loading; or pass --option material=N, or --pierce-delay with --option amps= and volts=`);
    } else {
        this.create_material();
    }
    emit(`F${speed(job.feed)}`);
}

// The comment creates a temporary material and selects it. It must come after the unit. For what it leaves out,
// QtPlasmaC takes 15 A and 100 V.
fn create_material() {
    let job = this.job;
    let amps = if this.options.amps > 0.0 { this.options.amps } else { job.amps };
    let volts = if this.options.volts > 0.0 { this.options.volts } else { job.volts };
    let fields = `kw=${length(job.kerf)}, ph=${length(job.pierce.height)}, pd=${fixed(job.pierce.delay, 2)}`;
    fields += `, ch=${length(job.pierce.cut_height)}, fr=${speed(job.feed)}`;
    for stage in job.stages.extract(0, 1) {
        if job.pierce.height > 0.0 {
            fields += `, jh=${fixed(100.0 * stage.height / job.pierce.height, 0)}, jd=${fixed(stage.delay, 2)}`;
        }
    }
    if job.stages.len() > 1 { warn("QtPlasmaC has one puddle jump, so the pierce's third stage is left out"); }
    if job.chart.end_delay != () { fields += `, pe=${fixed(job.chart.end_delay, 2)}`; }
    if job.chart.pressure != () { fields += `, gp=${fixed(job.chart.pressure, 1)}`; }
    if job.chart.cut_mode != () { fields += `, cm=${fixed(job.chart.cut_mode, 0)}`; }
    if amps == () {
        warn("the current is not known, so QtPlasmaC takes 15 A and may set the cutter to that: put amps in the cut chart, or pass --option amps=");
    } else {
        fields += `, ca=${fixed(amps, 0)}`;
    }
    if volts == () {
        warn("the arc voltage is not known, so the height control is left off: put volts in the cut chart, or pass --option volts=");
    } else {
        fields += `, cv=${fixed(volts, 1)}`;
    }
    fields += `, th=${if volts != () && this.options.height_control { 1 } else { 0 }}`;
    for line in job.header {
        if line.starts_with("material ") { fields += `, na=${line.sub_string(9)}`; }
    }
    emit(`(o=0, ${fields})`);
}

fn begin(cut) {
    emit(`(${comment_text(cut.label)})`);
    if this.options.scribe_tool >= 0 && this.scribing != (cut.kind == "mark") {
        if this.job.zones > 0 && this.job.head_radius == () {
            refuse(
                "only the machine's tool table knows where the scribe is, so the head cannot be kept off the clamps",
                "pass a --head-radius that takes in the scribe, or --scribe-offset in place of the option scribe_tool",
            );
        }
        this.scribing = !this.scribing;
        emit(`T${if this.scribing { this.options.scribe_tool } else { 0 }} M6`);
        emit("G43 H0");
    }
}

fn rapid(to) { emit(`G0 X${to.x} Y${to.y}`); }
fn torch_on(at) { emit("M3 $0 S1"); }
fn line(to) { emit(`G1 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn wait(seconds) { emit(`G4 P${fixed(seconds, 1)}`); }
fn mark_on(at) { emit("M3 $1 S1"); }
fn mark_off(at) { emit("M5 $1"); }

// M62, M63 and M67 wait for the next move, so the cut does not stop. F stays as it is, since height
// control compares the speed with the material's.
fn hold_height(held) { emit(if held { "M62 P2" } else { "M63 P2" }); }
fn set_feed(to) { emit(`M67 E3 Q${to.percent % 100}`); }

fn coast() {
    emit("M62 P3");
    this.coasting = true;
}

fn torch_off(at) {
    emit("M5 $0");
    if this.coasting { emit("M65 P3"); }
    this.coasting = false;
}

// The torch fires only once there is a move.
fn spot(at) {
    for line in ["M3 $2 S1", "G91", "G1 X0.000001", "G90", "M5 $2"] { emit(line); }
}

fn finish() {
    emit("M5 $-1");
    this.modes();
    emit("M2");
}
