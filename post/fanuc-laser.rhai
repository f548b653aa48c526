// A laser with a Fanuc-style control. The beam, gas and height belong to the machine's builder: this calls
// subprogram 9100 to pierce and 9000 to stop. If yours differ, change them in `reads` too.
// Where the chart gives them, an E word selects a condition, and G32 the gas. Marks call 9200 and 9201.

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
            marks: #{ value: false, enables: "mark_on", help: "the machine has subprograms 9200 and 9201, to start and stop a mark" },
            power: #{ value: 0, range: [0, 100000], help: "the S value of full power; 0 leaves the power to the conditions" },
            oxygen: #{ value: 1, range: [1, 9], help: "its number for G32" },
            nitrogen: #{ value: 2, range: [1, 9], help: "its number for G32" },
            air: #{ value: 3, range: [1, 9], help: "its number for G32" },
        },
        reads: #{
            on: ["M98 P9100"],
            off: ["M98 P9000"],
            mark_on: ["M98 P9200"],
            mark_off: ["M98 P9201"],
            ignores: ["G32"],
            skips: ["E"],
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
    if job.chart.gas != () { this.set_gas(()); }
    if job.chart.focus != () { comment(`focus at ${length(job.chart.focus)}`); }
    emit(`F${speed(job.feed)}`);
    this.condition = ();
    let others = [job.chart.small_condition, job.chart.medium_condition, job.chart.mark_condition, job.chart.pierce_condition];
    if job.chart.condition == () && others.some(|own| own != ()) {
        refuse("the chart has some conditions, and none for large contours", "give its row a condition");
    }
}

fn set_gas(own) {
    let chart = this.job.chart;
    if chart.gas == () { refuse("an operation has a gas, and the chart has none to go back to", "give its row a gas"); }
    let gas = own ?? chart.gas;
    let options = this.options;
    let numbers = #{ o2: options.oxygen, oxygen: options.oxygen, n2: options.nitrogen, nitrogen: options.nitrogen, air: options.air };
    let number = numbers.get(gas.to_lower());
    if number == () { refuse(`${if own == () { "the chart's" } else { "an operation's" }} gas is ${gas}`, "make it O2, N2 or air"); }
    emit(`G32 P${number}${if chart.pressure != () { ` R${fixed(chart.pressure, 2)}` }}`);
}

fn select(condition, power) {
    if condition != () && condition != this.condition {
        emit(`E${fixed(condition, 0)}`);
        this.condition = condition;
    }
    if power != () && this.options.power > 0 { emit(`S${fixed(this.options.power * power / 100.0, 0)}`); }
}

fn torch_on(at) {
    let chart = this.job.chart;
    this.check_power(at);
    let power = if at.is_pierced { at.power } else { chart.pierce_power ?? at.power };
    this.select(if at.is_pierced { at.condition } else { chart.pierce_condition ?? at.condition }, power);
    emit("M98 P9100");
    this.select(at.condition, if power != at.power { at.power });
}

fn check_power(at) {
    if at.own_power && this.options.power == 0 {
        refuse("an operation has a power, and the post leaves power to the conditions", "pass --option power=1000, with the S value of full power");
    }
}

fn mark_on(at) {
    this.check_power(at);
    if this.job.chart.condition != () && at.condition == () {
        refuse("the chart has conditions for cuts, and none for marks", "give its row a mark-condition, or pass --marks=no");
    }
    this.select(at.condition, at.power);
    if this.job.chart.mark_feed != () { emit(`F${speed(this.job.chart.mark_feed)}`); }
    emit("M98 P9200");
}

fn mark_off(at) {
    emit("M98 P9201");
    if this.job.chart.mark_feed != () { emit(`F${speed(this.job.feed)}`); }
}

fn begin(cut) { comment(cut.label); }
fn rapid(to) { emit(`G00 X${to.x} Y${to.y}`); }
fn line(to) { emit(`G01 X${to.x} Y${to.y}`); }
fn arc(to) { emit(`G0${if to.clockwise { 2 } else { 3 }} X${to.x} Y${to.y} I${to.i} J${to.j}`); }
fn set_feed(to) { emit(`F${to.feed}`); }
fn torch_off(at) { emit("M98 P9000"); }
fn wait(seconds) { emit(`G04 X${fixed(seconds, 1)}`); }

fn finish() {
    emit("M30");
    emit("%");
}
